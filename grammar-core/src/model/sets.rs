//! Nullable, FIRST, FOLLOW and SELECT, for any grammar. Every computation is linear in its size.

use crate::base::graph::Components;
use crate::base::ids::{Id, IdVec, NonterminalId, TerminalId};
use crate::base::{CollectVec, TerminalSet};

/// A symbol in the body of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// Matches one token.
    Terminal(TerminalId),
    /// Matches one of its productions.
    Nonterminal(NonterminalId),
}

/// A grammar with nothing but its symbols: for each nonterminal, the bodies of its productions.
pub type Skeleton = IdVec<NonterminalId, Vec<Vec<Symbol>>>;

/// The classic sets of a grammar.
#[derive(Debug)]
#[non_exhaustive]
pub struct Sets {
    /// Whether the nonterminal can match nothing.
    pub nullable: IdVec<NonterminalId, bool>,
    /// The terminals that it can start with.
    pub first: IdVec<NonterminalId, TerminalSet>,
    /// The terminals that can come after it. [`TerminalId::END`] follows a start symbol.
    pub follow: IdVec<NonterminalId, TerminalSet>,
}

impl Sets {
    /// Computes the sets of a grammar with the given start symbols.
    pub fn new(grammar: &Skeleton, starts: &[NonterminalId]) -> Self {
        let mut sets = Self::without_follow(grammar);
        sets.follow = sets.follow_sets(grammar, starts);
        sets
    }

    /// Leaves `follow` without entries, which saves half the work.
    pub(crate) fn without_follow(grammar: &Skeleton) -> Self {
        let nullable = nullable(grammar);
        let mut first = vec![TerminalSet::default(); grammar.len()];
        for head in grammar.ids() {
            for body in &grammar[head] {
                if let Some(Symbol::Terminal(terminal)) = leading(body, &nullable).last() {
                    first[head.index()].insert(*terminal);
                }
            }
        }
        let first = close(first, &left_corners(grammar, &nullable));
        Self { nullable, first, follow: IdVec::default() }
    }

    /// The terminals that a run of symbols can start with, and whether it can match nothing.
    pub fn first_of(&self, symbols: &[Symbol]) -> (TerminalSet, bool) {
        let mut first = TerminalSet::default();
        for symbol in symbols {
            if !self.add_first(&mut first, *symbol) {
                return (first, false);
            }
        }
        (first, true)
    }

    /// The lookaheads on which a predictive parser takes the production `head -> body`.
    pub fn select(&self, head: NonterminalId, body: &[Symbol]) -> TerminalSet {
        let (mut select, nullable) = self.first_of(body);
        if nullable {
            select.add(&self.follow[head]);
        }
        select
    }

    /// Adds the symbol's FIRST set to `set`, and tells whether the symbol is nullable.
    pub(crate) fn add_first(&self, set: &mut TerminalSet, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Terminal(terminal) => {
                set.insert(terminal);
                false
            }
            Symbol::Nonterminal(id) => {
                set.add(&self.first[id]);
                self.nullable[id]
            }
        }
    }

    fn follow_sets(
        &self,
        grammar: &Skeleton,
        starts: &[NonterminalId],
    ) -> IdVec<NonterminalId, TerminalSet> {
        let mut follow = vec![TerminalSet::default(); grammar.len()];
        let mut ends = vec![Vec::new(); grammar.len()];
        for start in starts {
            follow[start.index()].insert(TerminalId::END);
        }
        for head in grammar.ids() {
            for body in &grammar[head] {
                let (mut after, mut at_end) = (TerminalSet::default(), true);
                for &symbol in body.iter().rev() {
                    if let Symbol::Nonterminal(id) = symbol {
                        follow[id.index()].add(&after);
                        if at_end {
                            ends[id.index()].push(head.index());
                        }
                    }
                    if !is_nullable(symbol, &self.nullable) {
                        (after, at_end) = (TerminalSet::default(), false);
                    }
                    self.add_first(&mut after, symbol);
                }
            }
        }
        close(follow, &ends)
    }
}

/// Which nonterminals can match nothing.
pub fn nullable(grammar: &Skeleton) -> IdVec<NonterminalId, bool> {
    holds(&witnesses(grammar, false))
}

/// Which nonterminals match some finite input.
pub fn productive(grammar: &Skeleton) -> IdVec<NonterminalId, bool> {
    holds(&witnesses(grammar, true))
}

fn holds(witnesses: &[Option<usize>]) -> IdVec<NonterminalId, bool> {
    IdVec::from(witnesses.iter().map(Option::is_some).collect_vec())
}

/// For each nonterminal, the first production of a shallowest derivation, if it has one.
/// Without `terminals`, only derivations of nothing count.
pub(crate) fn witnesses(grammar: &Skeleton, terminals: bool) -> Vec<Option<usize>> {
    let mut productions = Vec::new();
    let mut missing = Vec::new();
    let mut users = vec![Vec::new(); grammar.len()];
    let mut ready = Vec::new();
    for head in grammar.ids() {
        for (index, body) in grammar[head].iter().enumerate() {
            let mut needs = 0_usize;
            for symbol in body {
                match symbol {
                    Symbol::Nonterminal(id) => users[id.index()].push(productions.len()),
                    Symbol::Terminal(_) if terminals => continue,
                    Symbol::Terminal(_) => {}
                }
                needs += 1;
            }
            if needs == 0 {
                ready.push(productions.len());
            }
            productions.push((head.index(), index));
            missing.push(needs);
        }
    }
    let (mut found, mut next) = (vec![None; grammar.len()], 0);
    while let Some(&production) = ready.get(next) {
        next += 1;
        let (head, index) = productions[production];
        if found[head].is_none() {
            found[head] = Some(index);
            for &user in &users[head] {
                missing[user] -= 1;
                if missing[user] == 0 {
                    ready.push(user);
                }
            }
        }
    }
    found
}

pub(crate) fn is_nullable(symbol: Symbol, nullable: &[bool]) -> bool {
    matches!(symbol, Symbol::Nonterminal(id) if nullable[id.index()])
}

/// The symbols of a body that can stand at the very start of its match.
pub(crate) fn leading<'a>(body: &'a [Symbol], nullable: &[bool]) -> &'a [Symbol] {
    match body.iter().position(|&symbol| !is_nullable(symbol, nullable)) {
        Some(last) => &body[..=last],
        None => body,
    }
}

/// The graph of "can start with", among nonterminals.
pub fn left_corners(grammar: &Skeleton, nullable: &[bool]) -> Vec<Vec<usize>> {
    graph_of(grammar, &|body| leading(body, nullable))
}

/// The graph from each nonterminal to those in the chosen part of each of its bodies.
pub(crate) fn graph_of(
    grammar: &Skeleton,
    part: &dyn Fn(&[Symbol]) -> &[Symbol],
) -> Vec<Vec<usize>> {
    let mut edges = vec![Vec::new(); grammar.len()];
    for head in grammar.ids() {
        for body in &grammar[head] {
            for symbol in part(body) {
                if let Symbol::Nonterminal(id) = symbol {
                    edges[head.index()].push(id.index());
                }
            }
        }
    }
    edges
}

/// Gives each node the members of every node that it reaches.
fn close(mut sets: Vec<TerminalSet>, edges: &[Vec<usize>]) -> IdVec<NonterminalId, TerminalSet> {
    for members in &Components::new(edges).members {
        let mut union = TerminalSet::default();
        for &member in members {
            union.add(&sets[member]);
            for &next in &edges[member] {
                union.add(&sets[next]);
            }
        }
        for &member in members {
            sets[member] = union.clone();
        }
    }
    sets.into()
}
