//! Splits one state into groups that a single token tells apart, substituting only where it must.

use super::state::{Continuation, State};
use crate::TerminalSet;
use crate::graph::Components;
use crate::ids::{Id, IdVec, NonterminalId};
use crate::ll::Step;
use crate::rewrite::form::{Form, Item, MarkerId, symbols};
use crate::sets::{self, Sets, Symbol};

/// What is known about the nonterminals of a grammar without left recursion.
pub(crate) struct Knowledge<'a> {
    pub form: Form<'a>,
    pub sets: Sets,
    /// Greater for a nonterminal than for any that it can start with.
    heights: Vec<usize>,
    /// The terminals that could come after a whole match and could also make it longer.
    pub prolongs: IdVec<NonterminalId, TerminalSet>,
}

/// A continuation while its state is being decided.
#[derive(Clone)]
pub(crate) struct Branch {
    pub continuation: Continuation,
    /// What it may not take next, because it has just ended something that goes on instead.
    pub barred: Vec<(MarkerId, TerminalSet)>,
    /// The first nonterminal that was substituted in it, and the terminals that called for that.
    pub opened: Option<(NonterminalId, TerminalSet)>,
}

/// The branches that start with one symbol, or that end here.
pub(crate) struct Group {
    pub head: Option<Symbol>,
    pub branches: Vec<Branch>,
    /// The terminals that select it, with their twins.
    pub first: TerminalSet,
    pub nullable: bool,
}

/// How much more work may be done, and what the markers have done so far.
#[derive(Default)]
pub(crate) struct Ledger {
    pub work: usize,
    /// The markers that have cut off a continuation, and on which terminals.
    pub cuts: Vec<(MarkerId, TerminalSet)>,
}

pub(crate) struct OutOfWork;

impl Ledger {
    pub fn spend(&mut self, work: usize) -> Result<(), OutOfWork> {
        self.work = self.work.saturating_sub(work);
        if self.work == 0 { Err(OutOfWork) } else { Ok(()) }
    }
}

impl Branch {
    pub fn new(continuation: Continuation) -> Self {
        Self { continuation, barred: Vec::new(), opened: None }
    }

    pub fn all_barred(&self) -> TerminalSet {
        let mut all = TerminalSet::default();
        for (_, terminals) in &self.barred {
            all.add(terminals);
        }
        all
    }
}

impl<'a> Knowledge<'a> {
    pub fn new(form: Form<'a>) -> Self {
        let skeleton = form.skeleton();
        let sets = Sets::new(&skeleton, &[]);
        let corners = sets::left_corners(&skeleton, &sets.nullable);
        let mut heights = vec![0; corners.len()];
        for member in Components::new(&corners).members.concat() {
            heights[member] =
                corners[member].iter().map(|&corner| heights[corner] + 1).max().unwrap_or(0);
        }
        let prolongs = vec![TerminalSet::default(); corners.len()].into();
        Self { form, sets, heights, prolongs }
    }

    /// The state in which a nonterminal is called.
    pub fn root(&self, id: NonterminalId) -> State {
        let nonterminal = &self.form.nonterminals[id];
        let continuations = nonterminal
            .productions
            .iter()
            .map(|items| Continuation::new(items.clone(), 0))
            .collect();
        State { slots: nonterminal.parameter.into_iter().collect(), continuations }
    }

    /// The groups of a state. No token selects two, and only those that end here can both be nullable.
    pub fn decide(&self, state: &State, ledger: &mut Ledger) -> Result<Vec<Group>, OutOfWork> {
        let mut branches: Vec<Branch> =
            state.continuations.iter().cloned().map(Branch::new).collect();
        loop {
            ledger
                .spend(branches.iter().map(|branch| branch.continuation.items.len() + 4).sum())?;
            self.pass_ends(&mut branches, ledger);
            let groups = self.group(branches);
            let clashes = self.clashes(state, &groups);
            let height = |index: usize| match groups[index].head {
                Some(Symbol::Nonterminal(id)) => self.heights[id.index()],
                _ => 0,
            };
            // The outermost go first: they may well start with one of the others.
            let Some(outermost) =
                (0..groups.len()).filter(|&index| clashes[index].is_some()).map(height).max()
            else {
                return Ok(groups);
            };
            branches = Vec::new();
            for (group, clash) in groups.into_iter().zip(clashes) {
                match (group.head, clash) {
                    (Some(Symbol::Nonterminal(id)), Some(clash))
                        if self.heights[id.index()] == outermost =>
                    {
                        for mut branch in group.branches {
                            ledger.spend(
                                self.form.nonterminals[id].productions.len()
                                    * branch.continuation.items.len(),
                            )?;
                            branch.opened.get_or_insert_with(|| (id, clash.clone()));
                            self.open(&branch, id, &mut branches);
                        }
                    }
                    _ => branches.extend(group.branches),
                }
            }
        }
    }

    /// The groups of a state by first symbol alone, clashes and all.
    pub fn group_only(&self, state: &State) -> Vec<Group> {
        let mut branches: Vec<Branch> =
            state.continuations.iter().cloned().map(Branch::new).collect();
        self.pass_ends(&mut branches, &mut Ledger::default());
        let mut groups = Vec::new();
        for group in self.group(branches) {
            if group.head.is_some() && self.has_its_argument(state, &group) {
                groups.push(group);
            } else {
                group
                    .branches
                    .into_iter()
                    .for_each(|branch| groups.extend(self.group(vec![branch])));
            }
        }
        groups
    }

    /// The steps that take a group's head, and the state after them.
    pub fn advance(
        &self,
        slots: &[crate::ids::TypeId],
        head: Option<Symbol>,
        branches: &[&Branch],
    ) -> (Vec<Step>, State) {
        let continuations = branches.iter().map(|branch| branch.continuation.clone()).collect();
        let (mut steps, mut state) = (Vec::new(), State { slots: slots.to_vec(), continuations });
        state.evaluate(&self.form, &mut steps);
        match head {
            None => return (steps, state),
            Some(Symbol::Terminal(id)) => {
                steps.push(Step::Match(id));
                state.shift(0, self.form.plain.terminals[id].ty);
            }
            Some(Symbol::Nonterminal(callee)) => {
                let nonterminal = &self.form.nonterminals[callee];
                steps.push(Step::Call { callee, nests: false });
                state.shift(usize::from(nonterminal.parameter.is_some()), nonterminal.ty);
            }
        }
        state.evaluate(&self.form, &mut steps);
        (steps, state)
    }

    fn open(&self, branch: &Branch, id: NonterminalId, out: &mut Vec<Branch>) {
        let Continuation { items, dot } = &branch.continuation;
        for production in &self.form.nonterminals[id].productions {
            let (items, resume) = self.form.substitute(items, *dot, production);
            let mut continuation = Continuation::new(items, resume);
            continuation.flatten_runs(&self.form);
            out.push(Branch {
                continuation,
                barred: branch.barred.clone(),
                opened: branch.opened.clone(),
            });
        }
    }

    /// Moves each dot past its ends, and drops the branches that then stand at a barred token.
    pub fn pass_ends(&self, branches: &mut Vec<Branch>, ledger: &mut Ledger) {
        let mut bars = Vec::new();
        for (index, branch) in branches.iter().enumerate() {
            let to_come = branch.continuation.to_come();
            for (place, item) in
                to_come.iter().enumerate().take_while(|(_, item)| item.symbol().is_none())
            {
                if let Item::End(marker) = *item {
                    ledger.work = ledger.work.saturating_sub(branches.len());
                    bars.push((index, marker, self.going_on(marker, &to_come[place..], branches)));
                }
            }
        }
        for (index, marker, terminals) in bars {
            let branch = &mut branches[index];
            branch.continuation.items.remove(branch.continuation.dot);
            branch.continuation.settle_dot();
            if !terminals.is_empty() {
                branch.barred.push((marker, terminals));
            }
        }
        branches.retain(|branch| {
            let Some(Item::Token(id) | Item::Refuse(id)) = branch.continuation.head() else {
                return true;
            };
            let bar = branch.barred.iter().find(|(_, terminals)| terminals.contains(id));
            ledger.cuts.extend(bar.map(|&(marker, _)| (marker, TerminalSet::of(id))));
            bar.is_none()
        });
    }

    /// The marker's terminals with which some branch goes on towards the same end.
    fn going_on(&self, marker: MarkerId, from_end: &[Item], branches: &[Branch]) -> TerminalSet {
        let after = symbols(from_end);
        let mut first = TerminalSet::default();
        for branch in branches {
            let to_come = branch.continuation.to_come();
            for place in (0..to_come.len())
                .filter(|&place| matches!(to_come[place], Item::End(id) if id == marker))
            {
                if symbols(&to_come[place..]) == after {
                    first.add(&self.first(&to_come[..place]).0.without(&branch.all_barred()));
                }
            }
        }
        self.form.with_twins(&first).common(&self.form.markers[marker].terminals)
    }

    /// The terminals that the items can start with, and whether they can match nothing.
    pub fn first(&self, items: &[Item]) -> (TerminalSet, bool) {
        let mut first = TerminalSet::default();
        let nullable = items
            .iter()
            .filter_map(|item| item.symbol())
            .all(|symbol| self.sets.add_first(&mut first, symbol));
        (first, nullable)
    }

    /// What can follow the head of a continuation.
    pub fn after_head(&self, continuation: &Continuation) -> Following {
        self.following(&continuation.to_come()[1..])
    }

    /// What can follow the symbol that stands before these items.
    pub fn following(&self, items: &[Item]) -> Following {
        let mut following = Following::default();
        let mut settled = TerminalSet::default();
        for item in items {
            if let Item::End(marker) = *item {
                settled.add(&self.form.markers[marker].terminals);
                following.markers.push(marker);
            } else if let Some(symbol) = item.symbol() {
                let mut first = TerminalSet::default();
                let nullable = self.sets.add_first(&mut first, symbol);
                following.first.add(&first.without(&settled));
                if !nullable {
                    return following;
                }
            }
        }
        following.settled_at_end = Some(settled);
        following
    }

    fn group(&self, branches: Vec<Branch>) -> Vec<Group> {
        let mut groups: Vec<Group> = Vec::new();
        let mut places = std::collections::HashMap::new();
        let is_many = branches.len() > 16;
        for branch in branches {
            let head = match branch.continuation.head().and_then(Item::symbol) {
                Some(Symbol::Terminal(id)) => Some(Symbol::Terminal(self.form.real(id))),
                other => other,
            };
            let place = match head {
                _ if !is_many => {
                    groups.iter().position(|group| group.head == head).unwrap_or(groups.len())
                }
                Some(Symbol::Terminal(id)) => {
                    *places.entry(vec![id.index(), 0]).or_insert(groups.len())
                }
                Some(Symbol::Nonterminal(id)) => {
                    *places.entry(vec![id.index()]).or_insert(groups.len())
                }
                None => *places.entry(Vec::new()).or_insert(groups.len()),
            };
            if place == groups.len() {
                groups.push(Group {
                    head,
                    branches: Vec::new(),
                    first: TerminalSet::default(),
                    nullable: false,
                });
            }
            let group = &mut groups[place];
            let (first, nullable) = self.first(branch.continuation.to_come());
            group.first.add(&first);
            group.nullable |= nullable;
            match group.branches.iter_mut().find(|other| other.continuation == branch.continuation)
            {
                // Reached in two ways, it is barred only from what both ways bar.
                Some(other) => other
                    .barred
                    .iter_mut()
                    .for_each(|(_, bar)| *bar = bar.common(&branch.all_barred())),
                None => group.branches.push(branch),
            }
        }
        for group in &mut groups {
            group.first = self.form.with_twins(&group.first);
        }
        groups
    }

    /// For each group whose head must be substituted, the terminals that call for it.
    fn clashes(&self, state: &State, groups: &[Group]) -> Vec<Option<TerminalSet>> {
        let (mut seen, mut twice) = (TerminalSet::default(), TerminalSet::default());
        for group in groups.iter().filter(|_| groups.len() > 1) {
            if seen.meets(&group.first) {
                twice.add(&seen.common(&group.first));
            }
            seen.add(&group.first);
        }
        let nullables = groups.iter().filter(|group| group.nullable).count();
        let clash = |group: &Group| {
            let Some(Symbol::Nonterminal(id)) = group.head else { return None };
            let mut terminals = group.first.common(&twice);
            let mut must = group.nullable && nullables > 1 || !self.has_its_argument(state, group);
            for branch in &group.branches {
                let following = self.after_head(&branch.continuation);
                terminals.add(&following.first.common(&self.prolongs[id]));
                // Whether an end gives way depends on the other groups, so the dot must reach it here.
                must |= self.sets.nullable[id] && groups.len() > 1 && !following.markers.is_empty();
                must |= !branch.barred.is_empty()
                    && (self.sets.nullable[id] || branch.all_barred().meets(&group.first));
            }
            (must || !terminals.is_empty()).then_some(terminals)
        };
        groups.iter().map(clash).collect()
    }

    /// Whether the head takes no parameter, or every branch hands it the same value.
    fn has_its_argument(&self, state: &State, group: &Group) -> bool {
        let Some(Symbol::Nonterminal(id)) = group.head else { return true };
        if self.form.nonterminals[id].parameter.is_none() || group.branches.len() == 1 {
            return true;
        }
        let continuations =
            group.branches.iter().map(|branch| branch.continuation.clone()).collect();
        let mut trial = State { slots: state.slots.clone(), continuations };
        trial.evaluate(&self.form, &mut Vec::new());
        trial.continuations.iter().all(|it| it.items[it.dot - 1] == Item::Slot)
    }
}

/// What can follow the head of a continuation, within that continuation.
#[derive(Default)]
pub(crate) struct Following {
    /// The terminals that can, less those on which an end in between gives way.
    pub first: TerminalSet,
    /// The ends that can come before any token.
    pub markers: Vec<MarkerId>,
    /// If nothing at all need follow, the terminals on which those ends give way.
    pub settled_at_end: Option<TerminalSet>,
}
