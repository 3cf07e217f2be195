//! Searches for repairs that insert, remove or replace a few tokens.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use super::race::{PROOF, Runner, Search};
use super::state::State;
use super::{Edit, Few, Supply};
use crate::engine::Token;

/// The cost of inserting a token. It is less than that of removing one, which loses what was typed.
pub(super) const INSERT: u64 = 4;
/// The cost of removing a token.
pub(super) const REMOVE: u64 = 5;
/// The cost of removing a keyword or mark that repeats the one before it.
const REMOVE_DOUBLE: u64 = 3;
/// What a replacement saves, against an insertion and a removal.
const REPLACE_SAVES: u64 = 2;
/// The cost of putting a misspelt keyword right, wherever it stands.
const RESPELL: u64 = 1;
/// The cost of each token between an edit and the error.
const DISTANCE: u64 = 2;
/// How many tokens one edit may insert and remove in all.
const LONGEST: usize = 4;

/// The lowest cost at which each state has been reached before each token.
type Reached = BTreeMap<(usize, u64), u64>;

impl Search<'_> {
    /// The edits of one token that work, at the error or anywhere on the trail.
    #[inline]
    pub(super) fn single_edits(&self) -> Vec<Runner> {
        let (mut found, mut reached) = (Vec::new(), Reached::new());
        let oldest = self.trail.front().map_or(self.error, |runner| runner.next);
        let parents = (oldest..=self.error).rev().flat_map(|place| self.at(place));
        for (index, parent) in parents.enumerate() {
            if index > 0 && !self.can_widen() {
                break;
            }
            // An edit that leads back to where a runner has been will fail as that runner did.
            reached.insert((parent.next, parent.state.key()), 0);
            let most_removed = usize::from(parent.next + 1 < self.tokens.len());
            let mut attempt = |few: Few, state: &State, least_removed: usize| {
                for removed in least_removed..=most_removed {
                    found.extend(self.follow(parent, (few, removed), state, &mut reached));
                }
            };
            attempt(Few::default(), &parent.state, 1);
            for &terminal in &self.terminals {
                if let Ok(state) = self.recogniser.shift(parent.state.clone(), terminal) {
                    attempt(Few::default().and(terminal), &state, 0);
                }
            }
        }
        found
    }

    /// Runs on from an edit to beyond the error, unless a cheaper one has gone the same way.
    #[inline]
    fn follow(
        &self,
        parent: &Runner,
        (few, removed): (Few, usize),
        state: &State,
        reached: &mut Reached,
    ) -> Option<Runner> {
        let (edit, cost) = self.edit(parent.next, few, removed);
        let (mut state, mut past_error) = (state.clone(), None);
        let goal = self.tokens.len().min(self.error + PROOF);
        for place in edit.at + removed..goal {
            if place == self.error + 1 {
                past_error = Some(state.clone());
            }
            state = self.recogniser.run(state, &self.tokens[place..=place])?;
            let lowest = reached.entry((place + 1, state.key())).or_insert(u64::MAX);
            if *lowest <= parent.cost + cost {
                return None;
            }
            *lowest = parent.cost + cost;
        }
        Some(parent.edited(edit, cost, past_error.unwrap_or(state), self.error + 1))
    }

    /// The edits of several tokens that work, at the error or one token before it.
    #[inline]
    pub(super) fn longer_edits(&self) -> Vec<Runner> {
        let mut found = Vec::new();
        let before = self.error.checked_sub(1).into_iter().flat_map(|place| self.at(place));
        // Breadth first, so that the shorter edits have been tried when the steps run out.
        let mut queue: Vec<(&Runner, Few, State)> = (self.at(self.error).chain(before))
            .map(|parent| (parent, Few::default(), parent.state.clone()))
            .collect();
        let (mut seen, mut index) = (BTreeSet::new(), 0);
        while let Some((parent, few, state)) = queue.get(index).cloned()
            && (index == 0 || self.can_widen())
        {
            index += 1;
            let inserted = few.as_slice().len();
            let most_removed = (LONGEST - inserted).min(self.tokens.len() - 1 - parent.next);
            for removed in (0..=most_removed).filter(|&removed| removed.max(inserted) > 1) {
                let (edit, cost) = self.edit(parent.next, few, removed);
                found.extend(self.prove(parent, edit, cost, &state));
            }
            if inserted == Few::MOST || !self.can_widen() {
                continue;
            }
            for &terminal in &self.terminals {
                if let Ok(state) = self.recogniser.shift(state.clone(), terminal)
                    && seen.insert((parent.next, state.key()))
                {
                    queue.push((parent, few.and(terminal), state));
                }
            }
        }
        found
    }

    /// An edit and its cost.
    #[inline]
    fn edit(&self, at: usize, few: Few, removed: usize) -> (Edit, u64) {
        let inserted = few.as_slice().len();
        let removal = |place: usize| {
            let Token { terminal, .. } = self.tokens[place];
            let is_double = self.tokens[..place].last().is_some_and(|it| it.terminal == terminal);
            if is_double && self.recogniser.table.is_literal(terminal) {
                REMOVE_DOUBLE
            } else {
                REMOVE
            }
        };
        let cost = INSERT * inserted as u64
            + (at..at + removed).map(removal).sum::<u64>()
            + DISTANCE * (self.error - at) as u64
            - REPLACE_SAVES * inserted.min(removed) as u64;
        let respells =
            matches!(few.as_slice(), &[terminal] if removed == 1 && self.is_misspelt(at, terminal));
        (Edit { at, removed, supply: Supply::Chosen(few) }, if respells { RESPELL } else { cost })
    }

    /// Whether a token is one slip from a keyword: a letter added, dropped, changed or swapped.
    #[inline]
    fn is_misspelt(&self, place: usize, terminal: u16) -> bool {
        let Token { start, end, .. } = self.tokens[place];
        let (mut typed, name) =
            (&self.source.as_bytes()[start..end], self.recogniser.table.name(terminal));
        let Some(mut keyword) =
            name.strip_prefix('"').and_then(|it| it.strip_suffix('"')).map(str::as_bytes)
        else {
            return false;
        };
        // Any short word is one slip from some keyword.
        if keyword.len() < 4 {
            return false;
        }
        while let ([a, typed_rest @ ..], [b, keyword_rest @ ..]) = (typed, keyword)
            && a.eq_ignore_ascii_case(b)
        {
            (typed, keyword) = (typed_rest, keyword_rest);
        }
        while let ([typed_rest @ .., a], [keyword_rest @ .., b]) = (typed, keyword)
            && a.eq_ignore_ascii_case(b)
        {
            (typed, keyword) = (typed_rest, keyword_rest);
        }
        match (typed, keyword) {
            ([a, b], [c, d]) => [*a, *b].eq_ignore_ascii_case(&[*d, *c]),
            _ => typed.len() < 2 && keyword.len() < 2,
        }
    }
}
