//! Splits one state into groups that a single token tells apart, substituting only where it must.

use super::alike::{first_alike, keep_firsts};
use super::state::{Continuation, State};
use crate::base::graph::Components;
use crate::base::ids::{Id, IdVec, NonterminalId};
use crate::base::{CollectVec, TerminalSet};
use crate::model::form::{Form, Item, MarkerId};
use crate::model::ll::Step;
use crate::model::sets::{self, Sets, Symbol};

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

    /// Whether it does not stand at a token that it claims only to refuse it.
    pub fn is_taken(&self) -> bool {
        !matches!(self.continuation.head(), Some(Item::Refuse(_)))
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
            .collect_vec();
        State { slots: nonterminal.parameter.as_slice().to_vec(), continuations }
    }

    /// The groups of a state. No token selects two, and only those that end here can both be nullable.
    pub fn decide(&self, state: &State, ledger: &mut Ledger) -> Result<Vec<Group>, OutOfWork> {
        self.decide_among(state, branches_of(state), ledger)
    }

    /// The same, for some of the state's branches.
    pub fn decide_among(
        &self,
        state: &State,
        mut branches: Vec<Branch>,
        ledger: &mut Ledger,
    ) -> Result<Vec<Group>, OutOfWork> {
        let mut groups: Vec<Group> = Vec::new();
        loop {
            // An end is judged against every branch. Otherwise the groups that were left alone stand.
            if branches.iter().any(|it| matches!(it.continuation.head(), Some(Item::End(_)))) {
                let mut all = Vec::new();
                for mut group in std::mem::take(&mut groups) {
                    all.append(&mut group.branches);
                }
                all.append(&mut branches);
                branches = all;
            }
            ledger.spend(groups.len())?;
            self.pass_ends(&mut branches, ledger);
            let work = self.group(&mut groups, branches);
            ledger.spend(work)?;
            let clashes = self.clashes(state, &groups);
            if clashes.iter().all(Option::is_none) {
                return Ok(groups);
            }
            // The outermost go first: they may well start with one of the others.
            let outermost = (0..groups.len())
                .map(|index| match groups[index].head {
                    Some(Symbol::Nonterminal(id)) if clashes[index].is_some() => {
                        self.heights[id.index()]
                    }
                    _ => 0,
                })
                .max()
                .unwrap_or(0);
            branches = Vec::new();
            for (index, group) in std::mem::take(&mut groups).into_iter().enumerate() {
                match (group.head, &clashes[index]) {
                    (Some(Symbol::Nonterminal(id)), Some(clash))
                        if self.heights[id.index()] == outermost =>
                    {
                        let productions = self.substitutes(id, &group.branches);
                        for mut branch in group.branches {
                            ledger.spend(productions.len() * branch.continuation.items.len())?;
                            branch.opened.get_or_insert_with(|| (id, clash.clone()));
                            self.open(&branch, productions, &mut branches);
                        }
                    }
                    _ => groups.push(group),
                }
            }
        }
    }

    /// The steps that take a group's head, and the state after them.
    pub fn advance(
        &self,
        slots: &[crate::base::ids::TypeId],
        head: Option<Symbol>,
        branches: &[&Branch],
    ) -> (Vec<Step>, State) {
        let continuations = branches.iter().map(|branch| branch.continuation.clone()).collect_vec();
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

    /// The productions to write in the place of `id`, which is the head of these branches.
    fn substitutes(&self, id: NonterminalId, branches: &[Branch]) -> &[Vec<Item>] {
        let is_prolonged =
            |branch: &Branch| self.after_head(&branch.continuation).first.meets(&self.prolongs[id]);
        match self.form.by_cases.get(id.index()) {
            Some(cases) if !cases.is_empty() && branches.iter().any(is_prolonged) => cases,
            _ => &self.form.nonterminals[id].productions,
        }
    }

    fn open(&self, branch: &Branch, productions: &[Vec<Item>], out: &mut Vec<Branch>) {
        let Continuation { items, dot } = &branch.continuation;
        for production in productions {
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

    /// The terminals that the items can start with, and whether they can match nothing.
    pub fn first(&self, items: &[Item]) -> (TerminalSet, bool) {
        let mut first = TerminalSet::default();
        for item in items {
            if let Some(symbol) = item.symbol()
                && !self.sets.add_first(&mut first, symbol)
            {
                return (first, false);
            }
        }
        (first, true)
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

    /// Adds each branch to the group of its first symbol, and returns the work that this took.
    pub(super) fn group(&self, groups: &mut Vec<Group>, branches: Vec<Branch>) -> usize {
        let head = |branch: &Branch| match branch.continuation.head() {
            Some(Item::Token(id) | Item::Refuse(id)) => Item::Token(self.form.real(id)),
            other => other.unwrap_or(Item::Slot),
        };
        let mut heads = groups.iter().map(|group| head(&group.branches[0])).collect_vec();
        heads.append(&mut branches.iter().map(head).collect_vec());
        let mut places = first_alike(&heads.iter().map(std::slice::from_ref).collect_vec());
        let mut has_grown = vec![false; heads.len()];
        let known = groups.len();
        for (offset, branch) in branches.into_iter().enumerate() {
            let index = known + offset;
            if places[index] == index {
                places[index] = groups.len();
                let (head, first) = (heads[index].symbol(), TerminalSet::default());
                groups.push(Group { head, branches: Vec::new(), first, nullable: false });
            } else {
                places[index] = places[places[index]];
            }
            let group = &mut groups[places[index]];
            let (first, nullable) = self.first(branch.continuation.to_come());
            group.first.add(&first);
            group.nullable |= nullable;
            group.branches.push(branch);
            has_grown[places[index]] = true;
        }
        let mut work = 0;
        for (index, group) in groups.iter_mut().enumerate() {
            if has_grown[index] {
                work +=
                    group.branches.iter().map(|it| it.continuation.items.len() + 4).sum::<usize>();
                group.first = self.form.with_twins(&group.first);
                merge_equal(&mut group.branches);
            }
        }
        work
    }

    /// For each group whose head must be substituted, the terminals that call for it.
    fn clashes(&self, state: &State, groups: &[Group]) -> Vec<Option<TerminalSet>> {
        let (mut seen, mut twice) = (TerminalSet::default(), TerminalSet::default());
        for group in groups {
            if seen.meets(&group.first) {
                twice.add(&seen.common(&group.first));
            }
            seen.add(&group.first);
        }
        let nullables = groups.iter().filter(|&group| group.nullable).count();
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
        groups.iter().map(clash).collect_vec()
    }

    /// Whether the head takes no parameter, or every branch hands it the same value.
    pub(super) fn has_its_argument(&self, state: &State, group: &Group) -> bool {
        let Some(Symbol::Nonterminal(id)) = group.head else { return true };
        if self.form.nonterminals[id].parameter.is_none() || group.branches.len() == 1 {
            return true;
        }
        let continuations =
            group.branches.iter().map(|branch| branch.continuation.clone()).collect_vec();
        let mut trial = State { slots: state.slots.clone(), continuations };
        trial.evaluate(&self.form, &mut Vec::new());
        trial.continuations.iter().all(|it| it.items[it.dot - 1] == Item::Slot)
    }
}

pub(super) fn branches_of(state: &State) -> Vec<Branch> {
    state.continuations.iter().map(|it| Branch::new(it.clone())).collect_vec()
}

/// Keeps one of each continuation. Reached in two ways, it is barred only from what both ways bar.
fn merge_equal(branches: &mut Vec<Branch>) {
    if branches.len() == 1 {
        return;
    }
    let firsts = first_alike(&branches.iter().map(|it| &*it.continuation.items).collect_vec());
    for (index, &first) in firsts.iter().enumerate() {
        if index != first {
            let barred = branches[index].all_barred();
            for (_, bar) in &mut branches[first].barred {
                *bar = bar.common(&barred);
            }
        }
    }
    keep_firsts(branches, &firsts);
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
