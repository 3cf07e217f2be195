//! Where the rival repairs have been lately. The next repair may build on any of those states, so a
//! choice that a second error hides stays open.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::cost;
use super::rivals::Runner;

/// How many tokens before an error a repair may lie.
pub(super) const BACK: usize = 100;

/// The states since the latest repair, as far as they are within [`BACK`] tokens.
#[derive(Default)]
pub(super) struct Trail {
    /// Each with its round, oldest first.
    visits: VecDeque<(Runner, usize)>,
    /// The rank of each runner that has failed, and the round in which it did.
    failures: Vec<(usize, usize)>,
    /// How many tokens have gone by.
    pub round: usize,
}

/// A runner as it stood before a token, for a repair to build on.
pub(super) struct Parent {
    pub runner: Runner,
    /// How many more tokens it went on to take.
    pub distance: usize,
}

impl Trail {
    #[inline]
    pub fn next_round(&mut self) {
        self.round += 1;
        while self.visits.front().is_some_and(|(_, round)| round + BACK < self.round) {
            self.visits.pop_front();
        }
    }

    #[inline]
    pub fn visit(&mut self, runner: Runner) {
        self.visits.push_back((runner, self.round));
    }

    #[inline]
    pub fn fail(&mut self, runner: &Runner) {
        self.failures.push((runner.rank, self.round));
    }

    /// Every state, the likeliest place for the next slip first.
    #[inline]
    pub fn into_parents(self) -> Vec<Parent> {
        let parent = |(runner, round): (Runner, usize)| {
            // One that has not failed has met another, and gone on as that one.
            let failure = self.failures.iter().find(|(rank, _)| *rank == runner.rank);
            Parent { distance: failure.map_or(self.round, |it| it.1) - round, runner }
        };
        let mut parents: Vec<Parent> = self.visits.into_iter().map(parent).collect();
        parents
            .sort_by_key(|it| (it.runner.cost + cost::DISTANCE * it.distance as u64, it.distance));
        parents
    }
}
