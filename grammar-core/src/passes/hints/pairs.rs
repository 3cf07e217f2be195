//! Finds the terminals that the written grammar uses as openers and closers.
//!
//! ```text
//! "(" Args ")"                      (  )
//! "while" E "do" Block "end"        do end
//! "if" E "then" Block "end"         if end
//! "function" Body                   function end, where Body ends in an `end` that it does not open
//! ```

use super::spelling::{Look, look, spelling};
use crate::base::ids::{AlternativeId, Id, IdVec, NonterminalId, TerminalId};
use crate::base::{CollectVec, TerminalSet};
use crate::model::plain::{Grammar, Production, Role};
use crate::model::sets::{self, Symbol};
use crate::model::written;

/// How many rules may lie between an opener and its closer.
const ROUNDS: usize = 4;

#[derive(Default)]
pub(super) struct Pairs {
    /// An opener and a closer.
    pub all: Vec<[TerminalId; 2]>,
    /// By alternative of a rule, the terminals that open or close something in it.
    within: Vec<TerminalSet>,
    /// Those that do in a group, or apart from their partner.
    anywhere: TerminalSet,
}

impl Pairs {
    /// Whether a terminal is half of a pair in an alternative, and not, say, an operator.
    pub fn is_paired(&self, terminal: TerminalId, alternative: AlternativeId) -> bool {
        self.anywhere.contains(terminal) || self.within[alternative.index()].contains(terminal)
    }
}

pub(super) fn find(written: &written::Grammar, plain: &Grammar) -> Pairs {
    let spellings = plain.terminals.iter().map(|it| spelling(it, written)).collect_vec();
    let mut search = Search {
        plain,
        looks: spellings.iter().map(|it| look(it.as_deref())).collect_vec(),
        spellings,
        nullable: sets::nullable(&plain.skeleton()),
        loose: vec![TerminalSet::default(); plain.nonterminals.len()],
        has_grown: true,
        pairs: Pairs::default(),
    };
    search.pairs.within = vec![TerminalSet::default(); plain.alternatives.len()];
    for _ in 0..ROUNDS {
        if !std::mem::take(&mut search.has_grown) {
            break;
        }
        // Parts come after their rules, and most rules after those that use them.
        for head in (0..plain.nonterminals.len()).rev().map(NonterminalId::new) {
            for production in &plain.nonterminals[head].productions {
                search.production(head, production);
            }
        }
    }
    search.pairs
}

struct Search<'a> {
    plain: &'a Grammar,
    spellings: Vec<Option<String>>,
    looks: Vec<Look>,
    nullable: IdVec<NonterminalId, bool>,
    /// By nonterminal, the closers that it can end in and does not open.
    loose: Vec<TerminalSet>,
    has_grown: bool,
    pairs: Pairs,
}

/// A terminal that is not yet paired or enclosed, and its place in the body.
type Free = (TerminalId, usize);

impl Search<'_> {
    fn production(&mut self, head: NonterminalId, production: &Production) {
        let body = &production.body;
        let last = body.iter().rposition(|&it| !self.is(it, Look::Terminator)).unwrap_or(0);
        let mut free: Vec<Free> = Vec::new();
        for (place, &symbol) in body.iter().enumerate() {
            let closers = match symbol {
                Symbol::Terminal(id) => vec![id],
                Symbol::Nonterminal(id) if place == last || !self.is_rule(id) => {
                    self.loose[id.index()].to_vec()
                }
                Symbol::Nonterminal(_) => continue,
            };
            let mut closed = None;
            for closer in closers {
                let look = self.looks[closer.index()];
                if let Some(index) = self.opener(&free, closer, &body[..place], place == last) {
                    let is_own = self.is_rule(head).then_some(production.alternative);
                    self.note(free[index].0, is_own);
                    self.note(closer, is_own.filter(|_| symbol == Symbol::Terminal(closer)));
                    let pair = [free[index].0, closer];
                    if !self.pairs.all.contains(&pair) {
                        self.pairs.all.push(pair);
                    }
                    closed = Some(index);
                } else if place == last && matches!(look, Look::ClosingBracket | Look::ClosingWord)
                {
                    self.has_grown |= self.loose[head.index()].add(&TerminalSet::of(closer));
                }
            }
            match (closed, symbol) {
                (Some(index), _) => free.truncate(index),
                (None, Symbol::Terminal(id)) => free.push((id, place)),
                (None, Symbol::Nonterminal(_)) => {}
            }
        }
    }

    /// Which of the free terminals a terminal closes, if it stands after `before`.
    fn opener(
        &self,
        free: &[Free],
        closer: TerminalId,
        before: &[Symbol],
        is_last: bool,
    ) -> Option<usize> {
        let latest = |look| free.iter().rposition(|it| self.looks[it.0.index()] == look);
        let encloses = |&index: &usize| free[index].1 + 1 < before.len();
        let text = |id: TerminalId| self.spellings[id.index()].as_deref().unwrap_or("");
        // `| x |`, `/* x */`, `loop x pool`.
        let mirror = || {
            let is_mirror = |&(first, place): &Free| {
                place == 0 && text(first) == text(closer).chars().rev().collect::<String>()
            };
            free.first().is_some_and(is_mirror).then_some(0).filter(encloses)
        };
        match self.looks[closer.index()] {
            Look::ClosingBracket => latest(Look::OpeningBracket),
            Look::ClosingAngle => latest(Look::OpeningAngle).filter(encloses),
            Look::Quote => latest(Look::Quote),
            Look::ClosingWord => self.opening_word(free),
            Look::Word if is_last && before.last().is_some_and(|&it| self.is_list(it)) => {
                self.opening_word(free)
            }
            Look::Word if is_last => mirror(),
            Look::Mark => mirror(),
            _ => None,
        }
    }

    /// The `do` or `begin` of a block, or else the last of the words that it starts with.
    fn opening_word(&self, free: &[Free]) -> Option<usize> {
        let is = |index: usize, look: Look| self.looks[free[index].0.index()] == look;
        (0..free.len()).rfind(|&index| is(index, Look::OpeningWord)).or_else(|| {
            let first = (0..free.len()).find(|&index| is(index, Look::Word))?;
            let follows = |index: usize| free[index].1 - free[first].1 == index - first;
            let mut last = first;
            while last + 1 < free.len() && is(last + 1, Look::Word) && follows(last + 1) {
                last += 1;
            }
            Some(last)
        })
    }

    fn note(&mut self, terminal: TerminalId, within: Option<AlternativeId>) {
        match within {
            Some(alternative) => self.pairs.within[alternative.index()].insert(terminal),
            None => self.pairs.anywhere.insert(terminal),
        }
    }

    fn is(&self, symbol: Symbol, look: Look) -> bool {
        matches!(symbol, Symbol::Terminal(id) if self.looks[id.index()] == look)
    }

    fn is_rule(&self, id: NonterminalId) -> bool {
        self.plain.nonterminals[id].role == Role::Rule
    }

    /// Whether a symbol looks like the body of a block.
    fn is_list(&self, symbol: Symbol) -> bool {
        let Symbol::Nonterminal(id) = symbol else { return false };
        self.plain.nonterminals[id].role == Role::Repeat || self.is_rule(id) && self.nullable[id]
    }
}
