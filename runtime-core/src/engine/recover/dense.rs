//! Repairs slips that lie so close together that no one edit lets enough tokens through.
//!
//! ```text
//! use a      `;` lets only `use b` through, which proves nothing. But the same holds for the next
//! use b      line, and the next. So a chain of small edits is weighed against the one large edit
//! use c      that would swallow them all.
//! ```

use alloc::vec::Vec;

use super::cost::{INSERT, INSERT_AT_LINE_END, REMOVE};
use super::local::Trial;
use super::rivals::{PROOF, Runner, Search};
use super::state::State;
use super::{Edit, Supply};

/// A chain of so many edits needs no other proof.
const LINKS: usize = 4;
/// How many chains are followed, where there are steps to spare.
const BEAM: usize = 4;
/// How many tokens a link may pass over to reach the next line.
const LINE: usize = 8;
/// How many tokens it may then supply.
const CLOSING: usize = 4;

/// Several edits in a row.
pub(super) struct Chain {
    /// The runner after all but the last, at the token where it fails. The last edit is left to the
    /// next search, which will find its rivals too.
    pub runner: Runner,
    /// The cost with the last edit.
    pub cost: u64,
    /// Whether that edit supplies what the one before it does.
    pub repeats_itself: bool,
}

impl Search<'_, '_> {
    /// The cheapest chains from the error on, if they cost less than `bound`.
    #[inline]
    pub(super) fn chains(&self, mut bound: u64) -> Vec<Chain> {
        let at_error = self.parents.iter().filter(|it| it.runner.state.next == self.error);
        let mut beam: Vec<Runner> = at_error.take(BEAM).map(|it| it.runner.clone()).collect();
        let mut best: Vec<Chain> = Vec::new();
        for link in 1..=LINKS {
            beam.truncate(if self.can_widen() { BEAM } else { 1 });
            let least = if link == 1 { 2 * INSERT_AT_LINE_END } else { INSERT_AT_LINE_END };
            let mut longer = Vec::new();
            for parent in &beam {
                if parent.cost + least >= bound {
                    continue;
                }
                let mut trials = self.single_trials(&parent.state, 0);
                trials.extend(self.line_endings(&parent.state));
                for trial in trials {
                    let cost = parent.cost + trial.cost;
                    let Some((state, taken)) =
                        (cost < bound).then(|| self.recogniser.run(trial.state.clone(), PROOF))
                    else {
                        continue;
                    };
                    let is_proven = taken == PROOF;
                    if !is_proven && !self.is_plausible(&trial, &state, taken) {
                        continue;
                    }
                    if link > 1 && (is_proven || link == LINKS) {
                        best.retain(|it| {
                            it.cost == cost && it.runner.state.key() != parent.state.key()
                        });
                        let repeats_itself = parent.has_just_supplied(trial.edit);
                        best.push(Chain { runner: parent.clone(), cost, repeats_itself });
                        bound = cost + 1;
                    } else if !is_proven {
                        longer.push(parent.edited(trial.edit, trial.cost, state));
                    }
                }
            }
            longer.sort_by_key(|runner| runner.cost);
            beam.clear();
            for runner in longer {
                if beam.iter().all(|it| it.state.key() != runner.state.key()) {
                    beam.push(runner);
                }
            }
        }
        best
    }

    /// Whether a failure so soon after an edit looks like another slip. In garbage, some edit lets
    /// one token through almost anywhere.
    #[inline]
    fn is_plausible(&self, Trial { edit, .. }: &Trial, failed: &State, taken: usize) -> bool {
        let only_punctuates = edit.at == edit.resume
            && matches!(edit.supply, Supply::Chosen(few)
                if few.as_slice().iter().all(|&it| self.punctuation[usize::from(it)]));
        let meets_a_line = || {
            self.site(failed, 0).starts_line || self.site(&failed.at(edit.resume), 0).starts_line
        };
        taken > 1 || taken == 1 && (only_punctuates || meets_a_line())
    }

    /// The ways to drop what is left of the line and to close what it has opened.
    #[inline]
    fn line_endings(&self, state: &State) -> Vec<Trial> {
        let (mut passed, mut removed) = (state.clone(), 0);
        while !self.site(&passed, 0).starts_line {
            if removed == LINE || self.recogniser.pass_over(&mut passed).is_none() {
                return Vec::new();
            }
            removed += 1;
        }
        let trial = |(count, closed): (usize, State)| Trial {
            edit: Edit { at: state.next, resume: passed.next, supply: Supply::Closing(count) },
            cost: INSERT * count as u64 + REMOVE * removed as u64,
            state: closed.at(passed.next),
        };
        let closings = self.closings(state, CLOSING).1.into_iter().enumerate();
        closings.filter(|(count, _)| count + removed > 1).map(trial).collect()
    }
}
