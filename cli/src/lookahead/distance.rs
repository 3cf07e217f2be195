//! How far a race may read: the longest run of tokens that two of its rivals can both take.
//!
//! Past the end of the racing nonterminal, any of its callers may go on. So a bound that is found
//! holds for every input, though perhaps no input needs all of it.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use foretell_core::ids::{Id, NonterminalId, TerminalId};
use foretell_core::ll::{Grammar, Race};
use foretell_core::sets::{Skeleton, Symbol};

/// A race that is still open after so many tokens, or so many steps of the search, has no known bound.
const TOKENS: usize = 8;
const STEPS: usize = 200_000;

pub(super) struct Distance {
    /// The longest run that was found.
    pub undecided: Vec<TerminalId>,
    /// Whether there is none longer.
    pub is_bounded: bool,
}

/// A place in a production.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Dot {
    nonterminal: usize,
    production: usize,
    symbol: usize,
}

/// A rival, and where each of its open productions stands, innermost last.
type Reading = (usize, Vec<Dot>);
type Readings = BTreeSet<Reading>;

pub(super) struct Surveyor {
    bodies: Skeleton,
    /// By nonterminal: the place after each call of it.
    returns: Vec<Vec<Dot>>,
}

impl Surveyor {
    pub fn new(grammar: &Grammar) -> Self {
        let bodies = grammar.skeleton();
        let mut returns = vec![Vec::new(); bodies.len()];
        for (nonterminal, productions) in bodies.iter().enumerate() {
            for (production, body) in productions.iter().enumerate() {
                for (symbol, called) in (1..).zip(body) {
                    if let Symbol::Nonterminal(callee) = called {
                        returns[callee.index()].push(Dot { nonterminal, production, symbol });
                    }
                }
            }
        }
        Self { bodies, returns }
    }

    pub fn distance(&self, id: NonterminalId, race: &Race) -> Distance {
        let start = |&production: &usize| {
            (production, vec![Dot { nonterminal: id.index(), production, symbol: 0 }])
        };
        let mut search = Search { surveyor: self, steps: 0, known: HashMap::new() };
        let mut next = search.step(&race.rivals.iter().map(start).collect());
        next.retain(|&terminal, _| race.terminals.contains(TerminalId::new(terminal)));
        let undecided = search.longest(next, TOKENS);
        Distance { is_bounded: undecided.len() < TOKENS && search.steps <= STEPS, undecided }
    }
}

struct Search<'a> {
    surveyor: &'a Surveyor,
    steps: usize,
    /// The longest run from each set that has been searched to its end.
    known: HashMap<Readings, Vec<TerminalId>>,
}

impl Search<'_> {
    /// The longest run of at most `room` tokens that starts with one of these steps.
    fn longest(&mut self, next: BTreeMap<usize, Readings>, room: usize) -> Vec<TerminalId> {
        let mut longest = Vec::new();
        for (terminal, readings) in next {
            if readings.first().map(|it| it.0) == readings.last().map(|it| it.0) {
                continue;
            }
            let mut run = vec![TerminalId::new(terminal)];
            if let Some(rest) = self.known.get(&readings) {
                run.extend(rest.iter().take(room - 1));
            } else if room > 1 {
                let next = self.step(&readings);
                let rest = self.longest(next, room - 1);
                run.extend(&rest);
                self.known.insert(readings, rest);
            }
            if run.len() > longest.len() {
                longest = run;
            }
            if longest.len() == room || self.steps > STEPS {
                break;
            }
        }
        longest
    }

    /// By terminal, the readings that can take it, once they have.
    fn step(&mut self, readings: &Readings) -> BTreeMap<usize, Readings> {
        let Surveyor { bodies, returns } = self.surveyor;
        let (mut next, mut seen) = (BTreeMap::<_, Readings>::new(), Readings::new());
        let mut open: Vec<Reading> = readings.iter().cloned().collect();
        while let Some((rival, mut stack)) = open.pop().filter(|_| self.steps <= STEPS) {
            self.steps += 1;
            if !seen.insert((rival, stack.clone())) {
                continue;
            }
            let Some(dot) = stack.pop() else { continue };
            let body = &bodies[NonterminalId::new(dot.nonterminal)][dot.production];
            let Some(&symbol) = body.get(dot.symbol) else {
                match stack.is_empty() {
                    true => {
                        open.extend(returns[dot.nonterminal].iter().map(|&it| (rival, vec![it])))
                    }
                    false => open.push((rival, stack)),
                }
                continue;
            };
            // The outermost production stays, to say whose callers come next.
            if dot.symbol + 1 < body.len() || stack.is_empty() {
                stack.push(Dot { symbol: dot.symbol + 1, ..dot });
            }
            match symbol {
                Symbol::Terminal(TerminalId::END) => {}
                Symbol::Terminal(id) => {
                    _ = next.entry(id.index()).or_default().insert((rival, stack))
                }
                Symbol::Nonterminal(id) => open.extend((0..bodies[id].len()).map(|production| {
                    let dot = Dot { nonterminal: id.index(), production, symbol: 0 };
                    (rival, [&stack[..], &[dot]].concat())
                })),
            }
        }
        next
    }
}
