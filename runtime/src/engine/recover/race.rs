//! Runs rival repairs side by side, until the input ends or all have failed.
//!
//! Every runner has made the same number of repairs. When the last one fails, the next repair may
//! build on any runner of the recent past, so a choice that a second error hides stays open.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::brackets::Brackets;
use super::list::List;
use super::state::{Recogniser, State};
use super::{Edit, Supply};
use crate::engine::{Halt, Token};

/// How many tokens before an error a repair may lie.
const BACK: usize = 100;
/// How many runners there may be.
const WIDTH: usize = 24;
/// How many tokens a repair must let through to count as one.
pub(super) const PROOF: usize = 3;

/// The steps that any input may spend on searches that it could do without.
const ALLOWANCE: u64 = 1 << 20;
/// What each token adds to that.
const INCOME: u64 = 32;
/// What each token adds, for each terminal of the grammar, to the limit on all steps. Only input
/// that keeps a very deep stack busy reaches that limit, and is then skipped unseen.
const HARD_INCOME: u64 = 32;

/// One way to have repaired the input so far.
#[derive(Clone)]
pub(super) struct Runner {
    pub state: State,
    /// The place of the token that it takes next.
    pub next: usize,
    /// How unlikely its edits are. It decides between runners that get equally far.
    pub cost: u64,
    edits: List<Edit>,
}

impl Runner {
    /// This runner with one more edit, after which it is in `state` before the token `next`.
    #[inline]
    pub fn edited(&self, edit: Edit, cost: u64, state: State, next: usize) -> Self {
        let mut edits = self.edits.clone();
        edits.push(edit);
        Self { state, next, cost: self.cost + cost, edits }
    }
}

/// What the searches for a repair share.
pub(super) struct Search<'a> {
    pub recogniser: &'a Recogniser,
    pub source: &'a str,
    pub tokens: &'a [Token],
    /// Where each runner has been in the last [`BACK`] tokens, oldest first, and cheapest first
    /// at each token.
    pub trail: VecDeque<Runner>,
    /// The terminals to try, commonest in this input first.
    pub terminals: Vec<u16>,
    pub brackets: Brackets,
    /// The place of the token that no runner took.
    pub error: usize,
    /// The count of steps at which the search for this error stops widening.
    deadline: u64,
    /// The steps of all searches so far, as far as the allowance paid for them.
    spent: u64,
}

/// The edits that make the tokens a sentence, in order.
#[inline]
pub(super) fn edits(recogniser: &Recogniser, source: &str, tokens: &[Token]) -> Vec<Edit> {
    let first = Runner { state: recogniser.start(), next: 0, cost: 0, edits: List::EMPTY };
    let (mut runners, mut trail, mut search) = (alloc::vec![first], VecDeque::new(), None);
    let mut keys = Vec::new();
    for (place, &token) in tokens.iter().enumerate() {
        while trail.front().is_some_and(|old: &Runner| old.next + BACK < place) {
            trail.pop_front();
        }
        keys.clear();
        runners.retain_mut(|runner| {
            if runner.next > place {
                return true;
            }
            let key = runner.state.key();
            if keys.contains(&key) {
                return false;
            }
            keys.push(key);
            trail.push_back(runner.clone());
            runner.next += 1;
            recogniser.run(runner.state.clone(), &[token]).map(|it| runner.state = it).is_some()
        });
        if runners.is_empty() {
            let search = search.get_or_insert_with(|| Search::new(recogniser, source, tokens));
            runners = search.repair(place, core::mem::take(&mut trail));
        }
    }
    let mut winner = runners.swap_remove(0);
    let mut edits: Vec<Edit> = core::iter::from_fn(|| winner.edits.pop()).collect();
    edits.reverse();
    edits
}

impl<'a> Search<'a> {
    #[inline]
    fn new(recogniser: &'a Recogniser, source: &'a str, tokens: &'a [Token]) -> Self {
        let mut counts = alloc::vec![0_usize; recogniser.table.terminals.len()];
        for token in tokens {
            if let Some(count) = counts.get_mut(usize::from(token.terminal)) {
                *count += 1;
            }
        }
        let mut terminals: Vec<u16> = (1..counts.len() as u16).collect();
        terminals.sort_by_key(|&terminal| core::cmp::Reverse(counts[usize::from(terminal)]));
        let brackets = Brackets::new(recogniser.table, tokens);
        let trail = VecDeque::new();
        Self {
            recogniser,
            source,
            tokens,
            trail,
            terminals,
            brackets,
            error: 0,
            deadline: 0,
            spent: 0,
        }
    }

    /// The runners that get past an error, cheapest first. There is always one.
    #[inline]
    fn repair(&mut self, error: usize, trail: VecDeque<Runner>) -> Vec<Runner> {
        let before = self.recogniser.work();
        // One error gets half of what is left, so that the next has some too.
        let share = (ALLOWANCE + INCOME * error as u64 - self.spent).min(ALLOWANCE) / 2;
        (self.error, self.trail, self.deadline) = (error, trail, before + share);
        let mut found = self.candidates();
        self.spent += share.min(self.recogniser.work() - before);

        found.sort_by_key(|runner| runner.cost);
        let mut kept: Vec<Runner> = Vec::new();
        // Runners that were alike only a token or two later would crowd out the rest.
        let mut keys = Vec::new();
        let meeting = found.iter().map(|runner| runner.next).max().unwrap_or(0);
        let meeting = self.tokens.len().min(meeting.min(error + BACK) + PROOF - 1);
        for runner in found {
            let ahead = self.tokens.get(runner.next..meeting);
            let later = ahead.and_then(|ahead| self.recogniser.run(runner.state.clone(), ahead));
            let key = later.map(|state| state.key());
            if key.is_none_or(|key| !keys.contains(&key)) {
                keys.extend(key);
                kept.push(runner);
            }
            if kept.len() == WIDTH || kept.len() > 1 && !self.can_widen() && share < ALLOWANCE / 64
            {
                break;
            }
        }
        kept
    }

    #[inline]
    fn candidates(&self) -> Vec<Runner> {
        let best = self.at(self.error).next().expect("a runner has just failed here");
        let token = self.tokens[self.error];
        let halt = self.recogniser.read(best.state.clone(), token, |_, _| ()).err();
        let mut found = Vec::new();
        let mut resume = self.error;
        if matches!(halt, Some((_, Halt::TooDeep))) {
            // No small edit helps, and what lies deeper would only give the same error again.
            let closer = self.brackets.enclosing(self.error, usize::MAX);
            resume = closer.unwrap_or(self.tokens.len() - 1);
        } else if self.can_afford(self.error) {
            found = self.single_edits();
            if found.is_empty() {
                found = self.longer_edits();
            }
        }
        if found.is_empty() {
            found = self.skips(best, resume);
        }
        if found.is_empty() {
            let (at, end) = (self.error, self.tokens.len());
            let edit = Edit { at, removed: end - 1 - at, supply: Supply::Ending };
            found.push(best.edited(edit, 0, best.state.clone(), end));
        }
        found
    }

    /// The runners as they stood before a token, cheapest first.
    #[inline]
    pub fn at(&self, place: usize) -> impl Iterator<Item = &Runner> {
        let first = self.trail.partition_point(|runner| runner.next < place);
        self.trail.range(first..).take_while(move |runner| runner.next == place)
    }

    /// Whether the search for this error may try more than the least.
    #[inline]
    pub fn can_widen(&self) -> bool {
        self.recogniser.work() < self.deadline
    }

    /// Whether all the steps so far are few enough for the input up to this token.
    #[inline]
    pub fn can_afford(&self, place: usize) -> bool {
        let income = HARD_INCOME * (self.terminals.len() + WIDTH) as u64;
        self.recogniser.work() < 2 * ALLOWANCE + income * place as u64
    }

    /// Tries an edit at or just before the error. `state` has taken what the edit supplies.
    #[inline]
    pub fn prove(&self, parent: &Runner, edit: Edit, cost: u64, state: &State) -> Option<Runner> {
        let resume = edit.at + edit.removed;
        let next = resume.max(self.error + 1);
        let goal = self.tokens.len().min(resume.max(self.error) + PROOF);
        let state = self.recogniser.run(state.clone(), &self.tokens[resume..next])?;
        self.recogniser.run(state.clone(), &self.tokens[next..goal])?;
        Some(parent.edited(edit, cost, state, next))
    }
}
