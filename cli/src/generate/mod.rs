//! Random sentences. A derivation in the rewritten grammar proposes one, and the parser judges it,
//! which is how `nonassoc`, `#[greedy]` and the limit on depth are respected.

mod random;
mod samples;

use foretell::engine::{Prefix, Thread, Token};
use foretell_core::ids::{Id, NonterminalId, TerminalId};
use foretell_core::ll;
use foretell_core::sets::{Skeleton, Symbol};

use crate::output::{Failure, Outcome};
use crate::parser::Parser;
use random::Random;
use samples::Samples;

/// The derivations that are tried for one sentence, and the steps that they may take in all.
const TRIES: usize = 1000;
const STEPS: usize = 2_000_000;

pub(crate) struct Generator<'a> {
    parser: &'a Parser<'a>,
    grammar: &'a ll::Grammar,
    bodies: Skeleton,
    samples: Samples<'a>,
    prefix: Prefix,
    /// For each nonterminal that can be spelt, the steps of its shortest derivation, and the
    /// production that this starts with.
    shortest: Vec<Option<(usize, usize)>>,
    random: Random,
    size: usize,
    steps: usize,
}

impl<'a> Generator<'a> {
    pub fn new(parser: &'a Parser<'a>, seed: u64, size: usize) -> Outcome<Self> {
        let (grammar, mut random) = (parser.document.rewritten()?, Random::new(seed));
        let (bodies, samples) = (grammar.skeleton(), Samples::new(parser, &mut random));
        let shortest = vec![None; bodies.len()];
        let prefix = Prefix::new(parser.table);
        let mut generator =
            Self { parser, grammar, bodies, samples, prefix, shortest, random, size, steps: 0 };
        generator.find_shortest();
        match generator.shortest[parser.start.index()] {
            Some((..STEPS, _)) => Ok(generator),
            Some(_) => Err(Failure::Bad(format!(
                "even the shortest sentence takes more than the limit of {STEPS} steps to derive"
            ))),
            None => Err(Failure::Bad(generator.why_nothing_can_be_spelt())),
        }
    }

    pub fn sentence(&mut self) -> Outcome<String> {
        self.steps = 0;
        for attempt in 0..TRIES {
            // A shorter sentence has fewer ways to go wrong, but some grammars have no short one.
            let size = if attempt % 2 == 0 {
                self.size
            } else {
                self.random.below(self.size + attempt / 16)
            };
            let Some(terminals) = self.derive(size) else { continue };
            // Many grammars can end at once, which would otherwise be half of all their sentences.
            if attempt == 0 && terminals.len() < size / 4 {
                continue;
            }
            let text = self.samples.spell(&terminals, &mut self.random);
            if self.parser.parse(&text).is_ok() {
                return Ok(text);
            }
        }
        Err(Failure::Bad(
            "found no sentence that parses: the tokens may run together with nothing to part them, \
             or #[greedy] or #![max_depth] may leave no way to end"
                .to_owned(),
        ))
    }

    fn derive(&mut self, size: usize) -> Option<Vec<TerminalId>> {
        self.prefix = Prefix::new(self.parser.table);
        let (mut readings, mut has_ended) = (Prefix::start(self.parser.entry()), false);
        let (mut stack, mut terminals) = (vec![Symbol::Nonterminal(self.parser.start)], Vec::new());
        while let Some(symbol) = stack.pop() {
            self.steps += 1;
            match symbol {
                _ if self.steps > STEPS => return None,
                Symbol::Terminal(TerminalId::END) => has_ended = true,
                Symbol::Terminal(_) if has_ended => return None,
                Symbol::Terminal(id) => {
                    self.prefix.step(&mut readings, id.index() as u16).then_some(())?;
                    terminals.push(id);
                }
                Symbol::Nonterminal(id) => {
                    let room = if has_ended { 0 } else { size.saturating_sub(terminals.len()) };
                    let production = self.choose(id, &readings, room, stack.len())?;
                    stack.extend(self.bodies[id][production].iter().rev());
                }
            }
        }
        self.prefix.accepts(&readings, Token::END).then_some(terminals)
    }

    /// The more symbols are pending, and the less room is left, the likelier the shortest production.
    fn choose(
        &mut self,
        id: NonterminalId,
        readings: &[Thread],
        room: usize,
        pending: usize,
    ) -> Option<usize> {
        let (_, shortest) = self.shortest[id.index()]?;
        let count = self.bodies[id].len();
        if count == 1 || self.random.below(room.clamp(1, 40)) < pending || room == 0 {
            return Some(shortest);
        }
        // With nothing pending, the shortest production would end the sentence.
        let mut passes_over_shortest = if pending == 0 { 2 } else { 0 };
        for _ in 0..2 * count + 2 {
            let index = self.random.below(count);
            if index == shortest && passes_over_shortest > 0 {
                passes_over_shortest -= 1;
                continue;
            }
            let first = self.grammar.nonterminals[id].productions[index].first.to_vec();
            let can_stand = self
                .random
                .pick(&first)
                .is_none_or(|it| self.prefix.accepts(readings, it.index() as u16));
            if can_stand && self.cost(&self.bodies[id][index]).is_some_and(|cost| cost < STEPS) {
                return Some(index);
            }
        }
        Some(shortest)
    }

    /// The steps of the shortest known derivation that starts with this body.
    fn cost(&self, body: &[Symbol]) -> Option<usize> {
        body.iter().try_fold(1_usize, |sum, symbol| {
            Some(sum.saturating_add(match symbol {
                // Dearer than a token, since nothing can come after it.
                Symbol::Terminal(TerminalId::END) => 2,
                Symbol::Terminal(id) => self.samples.has(*id).then_some(1)?,
                Symbol::Nonterminal(id) => self.shortest[id.index()]?.0,
            }))
        })
    }

    fn find_shortest(&mut self) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for id in self.bodies.ids().rev() {
                let costs = self.bodies[id].iter().zip(0..);
                let best = costs.filter_map(|(body, index)| Some((self.cost(body)?, index))).min();
                changed |= best != std::mem::replace(&mut self.shortest[id.index()], best);
            }
        }
    }

    fn why_nothing_can_be_spelt(&self) -> String {
        // Follow what cannot be spelt from the start rule down to a terminal.
        let (mut open, mut seen) = (vec![self.parser.start], vec![false; self.bodies.len()]);
        let mut blocked = None;
        while let Some(id) = open.pop().filter(|_| blocked.is_none()) {
            for symbol in self.bodies[id].iter().flatten() {
                match *symbol {
                    Symbol::Terminal(TerminalId::END) => {}
                    Symbol::Terminal(id) if !self.samples.has(id) => blocked = blocked.or(Some(id)),
                    Symbol::Nonterminal(id) if self.shortest[id.index()].is_none() => {
                        open.extend(
                            (!std::mem::replace(&mut seen[id.index()], true)).then_some(id),
                        );
                    }
                    _ => {}
                }
            }
        }
        let mut patterns = self.parser.lexicon.patterns.iter();
        let reason = match patterns.position(|it| it.terminal == blocked && it.hook.is_some()) {
            Some(pattern) => self.parser.hook_message(pattern),
            None => {
                let name = blocked.map(|id| self.parser.document.plain.terminals[id].name());
                format!("no text was found that is read as `{}`", name.unwrap_or_default())
            }
        };
        format!("no sentence can be written out, because {reason}")
    }
}
