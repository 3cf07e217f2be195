//! Nullable, FIRST and FOLLOW by naive fixpoint, and the LL(1) check that rests on them.

use std::collections::BTreeSet;

use crate::grammar::Grammar;
use crate::plain::{Loops, Plain, Production, Symbol};

/// The textbook sets of one rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleSets {
    /// Whether the rule derives the empty string.
    pub nullable: bool,
    /// The terminals that can start the rule.
    pub first: BTreeSet<String>,
    /// The terminals that can follow the rule.
    pub follow: BTreeSet<String>,
    /// Whether the end of input can follow the rule.
    pub end_follows: bool,
}

impl Grammar {
    /// The sets of each rule, in the order of [`Grammar::rules`], with the first as start rule.
    ///
    /// Every alternative contributes, even an unreachable or unproductive one.
    pub fn sets(&self) -> Vec<RuleSets> {
        let plain = Plain::new(self, Loops::Right);
        let first = First::new(&plain);
        let follow = follow(&plain, &first);
        let texts = |set: &Lookaheads| {
            let terminals = plain.terminals.iter().enumerate();
            let members = terminals.filter(|&(terminal, _)| set.contains(terminal));
            members.map(|(_, text)| text.clone()).collect()
        };
        (0..self.rules.len())
            .map(|rule| RuleSets {
                nullable: first.nullable[rule],
                first: texts(&first.sets[rule]),
                follow: texts(&follow[rule]),
                end_follows: follow[rule].meets(&Lookaheads::end(&plain)),
            })
            .collect()
    }

    /// Whether the grammar is LL(1) as written: no two productions of a nonterminal share a
    /// lookahead. Repetitions are read as right recursion. Meant for reduced grammars.
    pub fn is_ll1(&self) -> bool {
        let plain = Plain::new(self, Loops::Right);
        let first = First::new(&plain);
        let follow = follow(&plain, &first);
        let mut taken = vec![Lookaheads::none(&plain); plain.nonterminals()];
        for Production { head, body } in &plain.productions {
            let select = first.of(body, &follow[*head]);
            if taken[*head].meets(&select) {
                return false;
            }
            taken[*head].add(&select);
        }
        true
    }
}

/// A bit for each terminal, and one more for the end of input.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Lookaheads(Vec<u64>);

impl Lookaheads {
    pub fn none(plain: &Plain) -> Self {
        Self(vec![0; plain.terminals.len() / 64 + 1])
    }

    pub fn end(plain: &Plain) -> Self {
        let mut set = Self::none(plain);
        set.insert(plain.terminals.len());
        set
    }

    pub fn insert(&mut self, terminal: usize) {
        self.0[terminal / 64] |= 1 << (terminal % 64);
    }

    pub fn contains(&self, terminal: usize) -> bool {
        self.0[terminal / 64] & (1 << (terminal % 64)) != 0
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(ours, theirs)| ours & theirs != 0)
    }

    /// Returns whether the set grew.
    pub fn add(&mut self, other: &Self) -> bool {
        let mut grew = false;
        for (ours, theirs) in self.0.iter_mut().zip(&other.0) {
            grew |= theirs & !*ours != 0;
            *ours |= theirs;
        }
        grew
    }
}

/// FIRST of every nonterminal.
pub(crate) struct First {
    nullable: Vec<bool>,
    sets: Vec<Lookaheads>,
    none: Lookaheads,
}

impl First {
    pub fn new(plain: &Plain) -> Self {
        let none = Lookaheads::none(plain);
        let mut first = Self {
            nullable: plain.nullable(),
            sets: vec![none.clone(); plain.nonterminals()],
            none,
        };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for Production { head, body } in &plain.productions {
                let starts = first.of(body, &first.none);
                changed |= first.sets[*head].add(&starts);
            }
        }
        first
    }

    /// What can come first in `symbols` followed by one of `after`.
    pub fn of(&self, symbols: &[Symbol], after: &Lookaheads) -> Lookaheads {
        let mut set = self.none.clone();
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(terminal) => {
                    set.insert(terminal);
                    return set;
                }
                Symbol::Nonterminal(inner) => {
                    set.add(&self.sets[inner]);
                    if !self.nullable[inner] {
                        return set;
                    }
                }
            }
        }
        set.add(after);
        set
    }
}

fn follow(plain: &Plain, first: &First) -> Vec<Lookaheads> {
    let mut follow = vec![Lookaheads::none(plain); plain.nonterminals()];
    follow[0] = Lookaheads::end(plain);
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for Production { head, body } in &plain.productions {
            for (at, &symbol) in body.iter().enumerate() {
                if let Symbol::Nonterminal(inner) = symbol {
                    let next = first.of(&body[at + 1..], &follow[*head]);
                    changed |= follow[inner].add(&next);
                }
            }
        }
    }
    follow
}
