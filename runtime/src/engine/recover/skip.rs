//! The last resort: pass over tokens and close open constructs, until the two fit together.

use alloc::vec::Vec;

use super::local::{INSERT, REMOVE};
use super::race::{Runner, Search};
use super::state::{Forced, State};
use super::{Edit, Supply};

/// How many tokens may be supplied to close constructs in the middle of the input.
const CLOSING: usize = 32;
/// How many steps may go into finding them.
const CLOSING_STEPS: u64 = 1 << 14;
/// How many more places are tried after the first that works. That one may close a bracket whose
/// own closing token is still to come, which only the race shows.
const FURTHER: usize = 16;

impl Search<'_> {
    /// The ways for `parent`, which failed at the error, to go on at the token `resume` or later.
    pub(super) fn skips(&self, parent: &Runner, mut resume: usize) -> Vec<Runner> {
        let closings = self.closings(&parent.state);
        let mut found = Vec::new();
        // The first runner found, as it runs on. It is gone once it has failed.
        let mut scout: Option<(State, usize)> = None;
        let (mut hops, mut last_hop) = (0, usize::MAX);
        while resume < self.tokens.len() && hops <= last_hop {
            if let Some((state, next)) = scout.take() {
                let next_now = next.max(resume);
                // To skip past where it fails might hide an error of its own.
                let Some(state) = self.recogniser.run(state, &self.tokens[next..next_now]) else {
                    break;
                };
                scout = Some((state, next_now));
            }
            for (count, state) in closings.iter().enumerate() {
                if !self.can_afford(resume) {
                    break;
                }
                let removed = resume - self.error;
                let edit = Edit { at: self.error, removed, supply: Supply::Closing(count) };
                let cost = INSERT * count as u64 + REMOVE * hops as u64;
                found.extend(self.prove(parent, edit, cost, state));
            }
            if let (None, Some(first)) = (&scout, found.first()) {
                scout = Some((first.state.clone(), first.next));
                last_hop = hops + FURTHER;
            }
            if scout.is_some() && (self.brackets.closes(resume) || !self.can_widen()) {
                break;
            }
            (resume, hops) = (self.brackets.after(resume), hops + 1);
        }
        found
    }

    /// The states after none, one, two and more tokens of the cheapest way to the end.
    fn closings(&self, state: &State) -> Vec<State> {
        let deadline = self.recogniser.work() + CLOSING_STEPS;
        let (mut closings, mut state) = (alloc::vec![state.clone()], state.clone());
        while closings.len() <= CLOSING
            && matches!(self.recogniser.force(&mut state, deadline), Forced::Terminal)
            && !self.recogniser.is_too_deep(&state)
        {
            closings.push(state.clone());
        }
        closings
    }
}
