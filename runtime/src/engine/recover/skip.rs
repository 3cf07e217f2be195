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
/// How many more places are tried after the first that works. That one may close a construct whose
/// own end is still to come, which only the race shows.
const FURTHER: usize = 16;
/// How many tokens or bracketed stretches ahead a closing bracket is in sight.
const SIGHT: usize = 32;

impl Search<'_> {
    /// The ways for `parent`, which failed at the error, to go on at the token `resume` or later.
    #[inline]
    pub(super) fn skips(&self, parent: &Runner, mut resume: usize) -> Vec<Runner> {
        let (terminals, closings) = self.closings(&parent.state);
        // A bracket whose own closing token is in sight is not closed before that token.
        let closer = self.brackets.enclosing(resume, SIGHT);
        let inside = closer
            .and_then(|place| terminals.iter().position(|&it| it == self.tokens[place].terminal))
            .unwrap_or(terminals.len());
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
            let most = if Some(resume) <= closer { inside } else { terminals.len() };
            for (count, state) in closings[..=most].iter().enumerate() {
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

    /// The first terminals of the cheapest way to the end, and the states before, between and
    /// after them.
    #[inline]
    fn closings(&self, state: &State) -> (Vec<u16>, Vec<State>) {
        let deadline = self.recogniser.work() + CLOSING_STEPS;
        let (mut terminals, mut states) = (Vec::new(), alloc::vec![state.clone()]);
        let mut state = state.clone();
        while terminals.len() < CLOSING
            && let Forced::Terminal(terminal) = self.recogniser.force(&mut state, deadline)
            && self.recogniser.excess_depth(&state) <= CLOSING
        {
            terminals.push(terminal);
            states.push(state.clone());
        }
        (terminals, states)
    }
}
