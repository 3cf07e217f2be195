//! Gives [`Item::End`] its meaning: what has just ended may not be followed by a terminal of its
//! marker, if the same node could have gone on with that terminal.

use super::decide::{Branch, Knowledge, Ledger};
use super::state::Continuation;
use crate::base::{CollectVec, TerminalSet};
use crate::model::form::{Item, MarkerId, symbols};
use crate::model::sets::Symbol;

/// The node that an end belongs to.
#[derive(PartialEq)]
struct Ending {
    marker: MarkerId,
    /// How many values come before it. This tells two nested `if`s apart, which end together.
    start: usize,
    /// The symbols after it. These tell an operand from the expression that starts with it.
    after: Vec<Symbol>,
}

impl Knowledge<'_> {
    /// Moves each dot past its ends, and drops the branches that then stand at a barred token.
    pub fn pass_ends(&self, branches: &mut Vec<Branch>, ledger: &mut Ledger) {
        if self.form.markers.is_empty() {
            return;
        }
        let mut bars = Vec::new();
        let mut known: Vec<(Ending, TerminalSet)> = Vec::new();
        for (index, Branch { continuation, .. }) in branches.iter().enumerate() {
            for place in continuation.dot..continuation.items.len() {
                let marker = match continuation.items[place] {
                    Item::End(marker) => marker,
                    Item::Slot | Item::Reduce(_) => continue,
                    Item::Token(_) | Item::Refuse(_) | Item::Call(_) => break,
                };
                let start = self.start_of_node(continuation, place);
                let ending = Ending { marker, start, after: symbols(&continuation.items[place..]) };
                let found = known.iter().position(|it| it.0 == ending).unwrap_or(known.len());
                if found == known.len() {
                    let terminals = self.going_on(&ending, branches, ledger);
                    known.push((ending, terminals));
                }
                bars.push((index, found));
            }
        }
        for &(index, found) in &bars {
            let (branch, (ending, terminals)) = (&mut branches[index], &known[found]);
            branch.continuation.items.remove(branch.continuation.dot);
            branch.continuation.settle_dot();
            if !terminals.is_empty() {
                branch.barred.push((ending.marker, terminals.clone()));
            }
        }
        *branches = std::mem::take(branches)
            .into_iter()
            .filter(|branch| {
                let Some(Item::Token(id) | Item::Refuse(id)) = branch.continuation.head() else {
                    return true;
                };
                let bar = branch.barred.iter().find(|(_, terminals)| terminals.contains(id));
                if let Some(&(marker, _)) = bar {
                    ledger.cuts.push((marker, TerminalSet::of(id)));
                }
                bar.is_none()
            })
            .collect_vec();
    }

    /// How many slots and symbols come before the node whose end is at `place`.
    fn start_of_node(&self, continuation: &Continuation, place: usize) -> usize {
        let before = &continuation.items[..self.form.start_of_value(&continuation.items, place)];
        before.iter().filter(|&item| !matches!(item, Item::Reduce(_) | Item::End(_))).count()
    }

    /// The marker's terminals with which some branch goes on in the same node.
    fn going_on(&self, ending: &Ending, branches: &[Branch], ledger: &mut Ledger) -> TerminalSet {
        let mut first = TerminalSet::default();
        for branch in branches {
            let Continuation { items, dot } = &branch.continuation;
            ledger.work = ledger.work.saturating_sub(1 + (items.len() - dot) / 8);
            // Counting rules out most ends at once. Finding where each starts would take quadratic time.
            let mut symbols_left =
                items[*dot..].iter().filter(|&item| item.symbol().is_some()).count();
            for place in *dot..items.len() {
                symbols_left -= usize::from(items[place].symbol().is_some());
                if symbols_left == ending.after.len()
                    && matches!(items[place], Item::End(marker) if marker == ending.marker)
                    && self.start_of_node(&branch.continuation, place) == ending.start
                    && symbols(&items[place..]) == ending.after
                {
                    first.add(&self.first(&items[*dot..place]).0.without(&branch.all_barred()));
                }
            }
        }
        self.form.with_twins(&first).common(&self.form.markers[ending.marker].terminals)
    }
}
