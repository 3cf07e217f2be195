//! Looks for an ambiguity: two continuations that take the same symbols and both end.
//!
//! This is factoring again, but on pairs of continuations and shortest sentence first. A pair stays
//! small where the whole set would grow, and precedence levels that play no part are never opened.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::shortest::Shortest;
use crate::base::{CollectVec, Numbering, TerminalSet};
use crate::model::form::{Item, symbols};
use crate::model::sets::Symbol;
use crate::passes::rewrite::factor::decide::{Branch, Group, Knowledge, Ledger, OutOfWork};
use crate::passes::rewrite::factor::state::State;
use crate::passes::rewrite::factor::{Node, ends_alike};

/// The work for each step of one explanation.
pub(super) const WORK_EACH: usize = 100_000;

/// A candidate may turn out to be settled by an attribute, so a few are collected.
const CANDIDATES: usize = 3;
/// How many branches of one group are paired.
const PAIRED: usize = 24;
/// The tokens added to the estimate for a pair that has yet to meet the clash. Without them the
/// search wanders among the many harmless ways to begin a sentence.
const DETOUR: usize = 4;

/// What the search has come across.
#[derive(Default)]
pub(super) struct Found {
    /// Runs of symbols that may have two trees.
    pub ends: Vec<Vec<Symbol>>,
    /// Runs of symbols that take in the clash, each with two continuations that are still open after it.
    pub forks: Vec<(Vec<Symbol>, State)>,
}

/// Searches from `state`, through the substitution that led to `source`.
pub(super) fn two_ends(
    knowledge: &Knowledge,
    shortest: &Shortest,
    state: &State,
    source: &Node,
    ledger: &mut Ledger,
) -> Found {
    let mut clash = TerminalSet::default();
    for (_, terminals) in &source.opened {
        clash.add(terminals);
    }
    let mut search = Search {
        knowledge,
        shortest,
        clash,
        pairs: Vec::new(),
        queue: BinaryHeap::new(),
        seen: Numbering::default(),
        found: Found::default(),
        splits: Vec::new(),
    };
    // Running out of work only ends the search.
    let _ = search.run(state, source, ledger);
    search.found.forks.append(&mut search.splits);
    search.found
}

struct Search<'s, 'f, 'a> {
    knowledge: &'s Knowledge<'a>,
    shortest: &'s Shortest<'f, 'a>,
    clash: TerminalSet,
    pairs: Vec<Pair>,
    /// The estimated length of the sentence, the detour in that, the tokens left, and the pair.
    queue: BinaryHeap<Reverse<[usize; 4]>>,
    seen: Numbering,
    found: Found,
    /// The forks that the very next token settles. Only nesting can have made these a conflict.
    splits: Vec<(Vec<Symbol>, State)>,
}

/// Two continuations, or one that has yet to split.
#[derive(Clone)]
struct Pair {
    state: State,
    path: Vec<Symbol>,
    has_met_clash: bool,
}

impl Search<'_, '_, '_> {
    fn run(&mut self, state: &State, source: &Node, ledger: &mut Ledger) -> Result<(), OutOfWork> {
        let shares_cause = |branch: &Branch| {
            branch
                .opened
                .as_ref()
                .is_some_and(|(id, _)| source.opened.iter().any(|(other, _)| other == id))
        };
        let start = Pair { state: state.clone(), path: Vec::new(), has_met_clash: false };
        for group in self.knowledge.decide(state, ledger)? {
            if group.branches.iter().any(shares_cause) {
                self.add_pairs(&start, &group, ledger)?;
            }
        }
        let mut stop_at = 0;
        while self.found.ends.len() < CANDIDATES
            && ledger.work > stop_at
            && let Some(Reverse([.., pair])) = self.queue.pop()
        {
            let pair = self.pairs[pair].clone();
            if pair.has_met_clash && self.found.forks.len() < CANDIDATES {
                self.found.forks.push((pair.path.clone(), pair.state.clone()));
            }
            for group in self.knowledge.decide(&pair.state, ledger)? {
                if group.head.is_some() {
                    self.add_pairs(&pair, &group, ledger)?;
                } else if !ends_alike(self.knowledge, &pair.state, &group) {
                    self.found.ends.push(pair.path.clone());
                    // The rest is only a reserve, and gets little time.
                    stop_at = stop_at.max(ledger.work.saturating_sub(WORK_EACH / 20));
                }
            }
        }
        Ok(())
    }

    fn add_pairs(
        &mut self,
        from: &Pair,
        group: &Group,
        ledger: &mut Ledger,
    ) -> Result<(), OutOfWork> {
        let path = [&from.path, group.head.as_slice()].concat();
        let mut branches = group
            .branches
            .iter()
            .filter(|it| it.is_taken() && it.continuation.head().is_some())
            .collect_vec();
        branches.truncate(PAIRED);
        for (index, &one) in branches.iter().enumerate() {
            for &other in &branches[index..] {
                ledger.spend(4)?;
                let rests = [&one.continuation.to_come()[1..], &other.continuation.to_come()[1..]];
                let is_single = std::ptr::eq(one, other);
                let is_hopeful = if is_single {
                    self.can_split(rests[0])
                } else {
                    self.can_stay_together(rests)
                };
                let is_split = !is_single && !from.has_met_clash;
                if !is_hopeful
                    && is_split
                    && group.first.meets(&self.clash)
                    && self.splits.len() < CANDIDATES
                {
                    let (_, state) =
                        self.knowledge.advance(&from.state.slots, group.head, &[one, other]);
                    self.splits.push((path.clone(), state));
                }
                if !is_hopeful || !self.seen.add_list(&futures(rests, is_single)).1 {
                    continue;
                }
                let (_, state) =
                    self.knowledge.advance(&from.state.slots, group.head, &[one, other]);
                ledger.spend(state.size() * 2 + path.len())?;
                let has_met_clash =
                    !is_single && (from.has_met_clash || group.first.meets(&self.clash));
                let detour = if has_met_clash { 0 } else { DETOUR };
                let left = self
                    .shortest
                    .length(&symbols(rests[0]))
                    .max(self.shortest.length(&symbols(rests[1])));
                let length =
                    self.shortest.length(&path).saturating_add(left).saturating_add(detour);
                self.queue.push(Reverse([length, detour, left, self.pairs.len()]));
                self.pairs.push(Pair { state, path: path.clone(), has_met_clash });
            }
        }
        Ok(())
    }

    /// One continuation becomes two only where a token can both prolong a symbol and follow it.
    fn can_split(&self, rest: &[Item]) -> bool {
        (0..rest.len()).any(|place| match rest[place] {
            Item::Call(id) => self
                .knowledge
                .following(&rest[place + 1..])
                .first
                .meets(&self.knowledge.prolongs[id]),
            _ => false,
        })
    }

    fn can_stay_together(&self, rests: [&[Item]; 2]) -> bool {
        let (ours, we_end) = self.knowledge.first(rests[0]);
        let (theirs, they_end) = self.knowledge.first(rests[1]);
        we_end && they_end || self.knowledge.form.with_twins(&ours).meets(&theirs)
    }
}

/// Equal for two pairs that have the same symbols to come, whatever their terms.
fn futures(rests: [&[Item]; 2], is_single: bool) -> Vec<usize> {
    let mut key = vec![usize::from(is_single)];
    for &rest in &rests {
        for item in rest {
            if !matches!(item, Item::Reduce(_)) {
                key.push(item.code());
            }
        }
        key.push(Item::Slot.code());
    }
    key
}
