//! Searches for repairs that insert, remove or replace a few tokens.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use super::cost::Site;
use super::rivals::{PROOF, Runner, Search};
use super::state::State;
use super::trail::Parent;
use super::{Edit, Few, Supply};

/// How many tokens one edit may insert and remove in all.
const LONGEST: usize = 4;
/// How many places are tried for a single edit, however few steps are left.
const LEAST_PARENTS: usize = 3;

/// The lowest cost at which each state has been reached.
type Reached = BTreeMap<u64, u64>;

/// An edit that has yet to prove itself.
pub(super) struct Trial {
    pub edit: Edit,
    pub cost: u64,
    /// The state just after it.
    pub state: State,
}

impl Search<'_, '_> {
    /// The edits of one token that work, at the error or anywhere on the trail.
    #[inline]
    pub(super) fn single_edits(&self) -> Vec<Runner> {
        // An edit that leads back to where a runner has been will fail as that runner did.
        let mut reached: Reached =
            self.parents.iter().map(|it| (it.runner.state.key(), 0)).collect();
        let (mut found, failed) = (Vec::new(), self.failed());
        for (index, Parent { runner, distance }) in self.parents.iter().enumerate() {
            if index >= LEAST_PARENTS && !self.can_widen() && !core::ptr::eq(runner, failed) {
                continue;
            }
            for trial in self.single_trials(&runner.state, *distance) {
                found.extend(self.follow(runner, trial, &mut reached));
            }
        }
        found
    }

    /// Every way to insert, remove or replace one token before the next. Of two with the same cost,
    /// the likelier comes first.
    #[inline]
    pub(super) fn single_trials(&self, state: &State, distance: usize) -> Vec<Trial> {
        let (recogniser, site) = (self.recogniser, self.site(state, distance));
        let shift = |&it: &u16| Some((it, recogniser.shift(state.clone(), it).ok()?));
        let mut shifted: Vec<(u16, State)> = self.terminals.iter().filter_map(shift).collect();
        // With no spelling to go by, a separator shows in that it ends more calls than an operator.
        if shifted.iter().all(|(terminal, _)| !recogniser.table.is_literal(*terminal)) {
            shifted.sort_by_key(|(_, state)| state.parse.height());
        }
        let mut passed = state.clone();
        let removed = recogniser.pass_over(&mut passed);
        let trial = |few: Few, state: State, removed: &[_]| Trial {
            edit: Edit { at: site.at, resume: state.next, supply: Supply::Chosen(few) },
            cost: self.cost(site, few, removed),
            state,
        };
        let mut trials = Vec::new();
        trials.extend(removed.map(|token| trial(Few::default(), passed.clone(), &[token])));
        for (terminal, state) in shifted {
            let few = Few::default().and(terminal);
            trials.push(trial(few, state.clone(), &[]));
            trials.extend(removed.map(|token| trial(few, state.at(passed.next), &[token])));
        }
        trials
    }

    #[inline]
    pub(super) fn site(&self, state: &State, distance: usize) -> Site {
        let token = self.recogniser.peek(state).0;
        let starts_line = self.recogniser.input.starts_line(state.next, token);
        Site { at: state.next, distance, starts_line }
    }

    /// Runs on from an edit to beyond the error, unless a cheaper one has gone the same way.
    #[inline]
    fn follow(&self, parent: &Runner, trial: Trial, reached: &mut Reached) -> Option<Runner> {
        let Trial { edit, cost, mut state } = trial;
        let mut take = |state: State| {
            let state = self.recogniser.take(state)?;
            let lowest = reached.entry(state.key()).or_insert(u64::MAX);
            (parent.cost + cost < *lowest).then(|| {
                *lowest = parent.cost + cost;
                state
            })
        };
        while state.next <= self.error {
            state = take(state)?;
        }
        let past_error = state.clone();
        for _ in 1..PROOF {
            if !self.recogniser.is_done(&state) {
                state = take(state)?;
            }
        }
        Some(parent.edited(edit, cost, past_error))
    }

    /// The edits of several tokens that work, at the error or one token before it.
    #[inline]
    pub(super) fn longer_edits(&self) -> Vec<Runner> {
        let mut found = Vec::new();
        let near = self.parents.iter().filter(|it| it.distance < 2);
        // Breadth first, so that the shorter edits have been tried when the steps run out.
        let mut queue: Vec<(&Parent, Site, Few, State)> = (near.map(|it| (it, &it.runner.state)))
            .map(|(it, state)| (it, self.site(state, it.distance), Few::default(), state.clone()))
            .collect();
        let (mut seen, mut index) = (BTreeSet::new(), 0);
        while let Some((parent, site, few, state)) = queue.get(index).cloned()
            && (index == 0 || self.can_widen())
        {
            index += 1;
            let inserted = few.as_slice().len();
            // The tokens that go are those that the parent would have read.
            let (mut passed, mut removed) = (parent.runner.state.clone(), Vec::new());
            loop {
                if removed.len().max(inserted) > 1 {
                    let edit =
                        Edit { at: site.at, resume: passed.next, supply: Supply::Chosen(few) };
                    let (cost, state) = (self.cost(site, few, &removed), state.at(passed.next));
                    found.extend(self.prove(&parent.runner, Trial { edit, cost, state }));
                }
                match self.recogniser.pass_over(&mut passed) {
                    Some(token) if removed.len() + inserted < LONGEST => removed.push(token),
                    _ => break,
                }
            }
            if inserted == Few::MOST || !self.can_widen() {
                continue;
            }
            for &terminal in &self.terminals {
                if let Ok(state) = self.recogniser.shift(state.clone(), terminal)
                    && seen.insert(state.key())
                {
                    queue.push((parent, site, few.and(terminal), state));
                }
            }
        }
        found
    }

    /// Runs on from an edit to beyond the error.
    #[inline]
    pub(super) fn prove(&self, parent: &Runner, trial: Trial) -> Option<Runner> {
        let Trial { edit, cost, state } = trial;
        let left = PROOF - usize::from(state.next <= self.error);
        let state = self.recogniser.run_to(state, self.error + 1)?;
        let (_, taken) = self.recogniser.run(state.clone(), left);
        (taken == left).then(|| parent.edited(edit, cost, state))
    }
}
