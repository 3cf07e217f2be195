//! The last resort: pass over tokens and close open constructs, until the two fit together.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use super::cost::{INSERT, REMOVE};
use super::local::Trial;
use super::parse::Forced;
use super::rivals::{Runner, Search};
use super::state::State;
use super::{Edit, Place, Supply};
use crate::engine::Token;

/// How many tokens may be supplied to close constructs in the middle of the input.
const CLOSING: usize = 32;
/// How many steps may go into finding them.
const CLOSING_STEPS: u64 = 1 << 14;
/// How many more places are tried after the first that works. That one may close a construct whose
/// own end is still to come, which only running on shows.
const FURTHER: usize = 16;
/// How many tokens or bracketed stretches ahead a closing bracket is in sight.
const SIGHT: usize = 32;

impl Search<'_, '_> {
    /// The ways for `parent`, which failed at the error, to go on at one of these places.
    #[inline]
    pub(super) fn skips(&self, parent: &Runner, places: RangeInclusive<Place>) -> Vec<Runner> {
        let (mut resume, last) = places.into_inner();
        let (terminals, closings) = self.closings(&parent.state, CLOSING);
        // A bracket whose own closing token is in sight is not closed before that token.
        let closer = self.brackets.enclosing(resume, SIGHT);
        let inside = closer
            .and_then(|place| {
                terminals.iter().position(|&it| it == self.recogniser.input.tokens[place].terminal)
            })
            .unwrap_or(terminals.len());
        let mut found = Vec::new();
        // The first runner found, as it runs on. It is gone once it has failed.
        let mut scout: Option<State> = None;
        let (mut hops, mut last_hop) = (0, usize::MAX);
        while resume <= last && hops <= last_hop {
            if let Some(state) = scout.take() {
                scout = self.recogniser.run_to(state, resume);
                // To skip past where it fails might hide an error of its own.
                if scout.is_none() {
                    break;
                }
            }
            let most = if Some(resume) <= closer { inside } else { terminals.len() };
            for (count, state) in closings[..=most].iter().enumerate() {
                if !self.can_afford(resume) {
                    break;
                }
                let edit = Edit { at: self.error, resume, supply: Supply::Closing(count) };
                let cost = INSERT * count as u64 + REMOVE * hops as u64;
                found.extend(self.prove(parent, Trial { edit, cost, state: state.at(resume) }));
            }
            if let (None, Some(first)) = (&scout, found.first()) {
                scout = Some(first.state.clone());
                last_hop = hops + FURTHER;
            }
            if scout.is_some() && (self.brackets.closes(resume) || !self.can_widen()) {
                break;
            }
            let next = || self.recogniser.peek(&parent.state.at(resume)).1;
            (resume, hops) = (self.brackets.after(resume).unwrap_or_else(next), hops + 1);
        }
        found
    }

    /// The first terminals of the cheapest way to the end, and the states before, between and
    /// after them.
    #[inline]
    pub(super) fn closings(&self, state: &State, most: usize) -> (Vec<u16>, Vec<State>) {
        let deadline = self.recogniser.work() + CLOSING_STEPS;
        let (mut terminals, mut states) = (Vec::new(), alloc::vec![state.clone()]);
        let mut state = state.clone();
        while terminals.len() < most
            && let Forced::Terminal(terminal) = self.recogniser.force(&mut state, deadline)
            && terminal != Token::END
            && state.parse.depth().saturating_sub(self.recogniser.table.max_depth) <= CLOSING
        {
            terminals.push(terminal);
            states.push(state.clone());
        }
        (terminals, states)
    }
}
