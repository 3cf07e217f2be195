//! Left factoring, also through other rules. After it one token of lookahead settles every choice.
//!
//! A nonterminal is seen as a set of continuations. Where one token could start two of them, or
//! could both prolong a nonterminal and start what follows it, that nonterminal is substituted.
//! The rest after each first symbol is a new state, and equal states are one, which closes loops:
//!
//! ```text
//! S -> X c a | Y c b      S      -> i c S_rest
//! X -> i                  S_rest -> (X, late) a | (Y, late) b
//! Y -> i
//! ```
//!
//! This need not end, so it is bounded by the work done and never by the clock.

pub(crate) mod alike;
pub(super) mod bounds;
mod context;
pub(crate) mod decide;
mod ends;
pub(crate) mod leeway;
mod node;
mod prolong;
mod rivals;
pub(crate) mod state;

use crate::base::ids::{Id, NonterminalId, RuleId, TypeId};
use crate::base::{CollectVec, Numbering, TerminalSet};
use crate::model::form::{Form, MarkerId};
use crate::model::sets::Symbol;
use bounds::Bounds;
use decide::{Branch, Group, Knowledge, Ledger, branches_of};
use leeway::{Leeway, Manner};
use node::Claim;
pub(crate) use node::{CallSite, Edge, Node};
use state::State;

/// The outcome of factoring.
pub(crate) struct Factored<'a> {
    pub knowledge: Knowledge<'a>,
    pub nodes: Vec<Node>,
    /// The node of each nonterminal that is ever called.
    pub roots: Vec<Option<usize>>,
    /// The nodes at which factoring gave up.
    pub failures: Vec<usize>,
    /// Those of them at which it had run out of work.
    pub exhausted: Vec<usize>,
    /// What was left to races.
    pub leeway: Leeway,
    /// Earlier rounds, whose failures `#[lookahead]` has left to races. An ambiguity among them is still an error.
    pub doubts: Vec<Factored<'a>>,
    /// The rules whose `#[lookahead]` or `#[ordered]` was called for.
    pub licences: Vec<RuleId>,
    /// How much work it took.
    pub work: usize,
    /// The markers that cut off a continuation.
    pub cuts: Vec<(MarkerId, TerminalSet)>,
    /// The markers that kept a nonterminal from being substituted, should those terminals follow it.
    pub gave_way: Vec<(MarkerId, TerminalSet)>,
}

/// Factors the nonterminals in `entries` and all that they call. What the `leeway` leaves to a race
/// gets only its common prefixes factored, and keeps its conflicts.
pub(crate) fn factor<'a>(
    form: Form<'a>,
    entries: &[NonterminalId],
    leeway: &Leeway,
) -> Factored<'a> {
    let (plainly, is_ambiguous) = attempt(form, entries, leeway, Contexts::Carried);
    if plainly.failures.is_empty() || is_ambiguous {
        return plainly;
    }
    // Parting contexts settles more, but makes more functions, and its failures are harder to explain.
    let (parted, _) = attempt(plainly.knowledge.form.clone(), entries, leeway, Contexts::Parted);
    if parted.failures.is_empty() { parted } else { plainly }
}

/// What becomes of the [`context`] that all continuations of a state share.
#[derive(Clone, Copy, PartialEq)]
enum Contexts {
    Carried,
    Parted,
}

/// Also tells whether it came upon proof of an ambiguity.
fn attempt<'a>(
    form: Form<'a>,
    entries: &[NonterminalId],
    leeway: &Leeway,
    contexts: Contexts,
) -> (Factored<'a>, bool) {
    let roots = vec![None; form.nonterminals.len()];
    let mut factoring = Factoring {
        bounds: Bounds::new(&form),
        out: Factored {
            knowledge: Knowledge::new(form),
            nodes: Vec::new(),
            roots,
            failures: Vec::new(),
            exhausted: Vec::new(),
            leeway: leeway.clone(),
            doubts: Vec::new(),
            licences: Vec::new(),
            work: 0,
            cuts: Vec::new(),
            gave_way: Vec::new(),
        },
        keys: Numbering::default(),
        known: Vec::new(),
        open: Vec::new(),
        open_roots: Vec::new(),
        may_race: leeway.iter().any(|it| it.lookahead.is_some()),
        contexts,
        is_ambiguous: false,
    };
    let entries = entries.iter().map(|&id| factoring.root(id)).collect_vec();
    // What prolongs a nonterminal is known only once it is factored, so its callers may need another round.
    while !factoring.open_roots.is_empty() {
        factoring.open_roots.reverse();
        while let Some(node) = factoring.open.pop().or_else(|| factoring.open_roots.pop()) {
            factoring.visit(node);
            if contexts == Contexts::Parted && !factoring.out.failures.is_empty() {
                return (factoring.out, factoring.is_ambiguous);
            }
        }
        factoring.bounds.spend_round(factoring.out.nodes.len());
        factoring.open_roots = prolong::stale_nodes(&mut factoring.out, &entries);
    }
    (factoring.out, factoring.is_ambiguous)
}

struct Factoring<'a> {
    out: Factored<'a>,
    bounds: Bounds,
    keys: Numbering,
    /// The node of each of the `keys`.
    known: Vec<usize>,
    /// Depth first, so that a path that grows without end meets its bound soon.
    open: Vec<usize>,
    open_roots: Vec<usize>,
    may_race: bool,
    contexts: Contexts,
    is_ambiguous: bool,
}

impl Factoring<'_> {
    fn root(&mut self, id: NonterminalId) -> usize {
        *self.out.roots[id.index()].get_or_insert_with(|| {
            self.open_roots.push(self.out.nodes.len());
            let ty = self.out.knowledge.form.nonterminals[id].ty;
            self.out.nodes.push(Node::new(self.out.knowledge.root(id), id, ty));
            self.out.nodes.len() - 1
        })
    }

    fn visit(&mut self, id: usize) {
        let Factored { knowledge, nodes, leeway, work: done, .. } = &mut self.out;
        nodes[id].edges.clear();
        nodes[id].is_dead = true;
        let (node, mut cuts) = (&nodes[id], Ledger::default());
        let terms = &leeway[node.root];
        let (mut branches, mut rivals) = (branches_of(&node.state), Vec::new());
        let is_root = node.parent.is_none();
        let is_all_raced = node.manner != Manner::Factored || is_root && terms.is_all_raced;
        if is_all_raced || is_root && !terms.raced.is_empty() {
            knowledge.pass_ends(&mut branches, &mut cuts);
            let raced;
            (raced, branches) = match is_all_raced {
                true => (branches, Vec::new()),
                false => knowledge.part_by_cluster(branches, &terms.raced),
            };
            let manner = if is_root { terms.manner_of_races() } else { node.manner };
            rivals = knowledge.rivals(&node.state, raced, manner, leeway);
            if branches.is_empty() {
                self.out.cuts.append(&mut cuts.cuts);
                return self.expand(id, rivals, Vec::new());
            }
        }
        let may_race = terms.lookahead.is_some();
        let Some(work) = self.bounds.allowance(nodes, id, may_race) else { return };
        let mut ledger = Ledger { work, ..cuts };
        // Without a source the other ways out of the node may hold conflicts of their own.
        let is_ambiguous =
            node.source.is_some() && node.state.ambiguous_continuation(&knowledge.form).is_some();
        let is_hopeless = is_ambiguous
            || node.source.is_some() && self.bounds.has_run_away(&node.state, &knowledge.form);
        if self.contexts == Contexts::Parted
            && node.source.is_some()
            && !is_hopeless
            && work > 0
            && let Some(parted) = context::parting(&node.state, node.partings, &knowledge.form)
        {
            return self.call_inner(id, parted);
        }
        let groups = if is_hopeless {
            None
        } else {
            knowledge.decide_among(&node.state, branches, &mut ledger).ok()
        };
        self.bounds.spend(node, work - ledger.work, may_race);
        *done += work - ledger.work;
        let ends_twice = |groups: &Vec<Group>| {
            groups
                .iter()
                .any(|group| group.head.is_none() && !ends_alike(knowledge, &node.state, group))
        };
        let ends_twice = groups.as_ref().is_some_and(ends_twice);
        self.is_ambiguous |= is_ambiguous || ends_twice;
        match groups {
            Some(groups) if !ends_twice => {
                self.out.cuts.append(&mut ledger.cuts);
                self.expand(id, rivals, groups);
            }
            _ => {
                let is_at_fault = self.bounds.give_up(nodes, id, may_race);
                self.out.failures.extend(is_at_fault.then_some(id));
                self.out.exhausted.extend((!is_hopeless && !ends_twice).then_some(id));
            }
        }
    }

    /// Gives the node an edge for each group: those that race, and those that one token tells apart.
    fn expand(&mut self, id: usize, mut groups: Vec<Group>, mut factored: Vec<Group>) {
        let (node, raced) = (&self.out.nodes[id], groups.len());
        let manner_of_races = match node.manner {
            Manner::Factored => self.out.leeway[node.root].manner_of_races(),
            manner => manner,
        };
        groups.append(&mut factored);
        let (mut edges, mut refused) = (Vec::new(), TerminalSet::default());
        let first_child = self.open.len();
        for (index, group) in groups.iter().enumerate() {
            let branches = group.branches.iter().filter(|branch| branch.is_taken()).collect_vec();
            if branches.is_empty() {
                refused.add(&group.first);
                continue;
            }
            let (steps, state) =
                self.out.knowledge.advance(&self.out.nodes[id].state.slots, group.head, &branches);
            let claim = if self.may_race {
                Claim::new(&self.out.knowledge, &branches)
            } else {
                Claim::default()
            };
            let (is_raced, is_shared) = (index < raced, branches.len() > 1);
            let mut edge =
                Edge { inner: None, steps, next: None, call: None, is_raced, is_shared, claim };
            if let Some(Symbol::Nonterminal(callee)) = group.head {
                let callee = self.root(callee);
                let rests =
                    branches.iter().map(|branch| &branch.continuation.to_come()[1..]).collect_vec();
                edge.call = Some(CallSite::new(&self.out.knowledge, callee, &rests));
            }
            let ty = self.out.nodes[id].ty;
            if !state.is_complete()
                && let Some(head) = group.head
            {
                let manner = if is_raced { manner_of_races } else { Manner::Factored };
                edge.next = Some(self.child(state, ty, (id, head), &branches, manner));
            }
            edges.push(edge);
        }
        self.open[first_child..].reverse();
        let node = &mut self.out.nodes[id];
        (node.goes_on, node.gave_way) = prolong::going_on(&groups);
        node.is_dead = false;
        (node.edges, node.refused, node.is_expanded) =
            (edges, self.out.knowledge.form.without_twins(&refused), true);
    }

    /// Makes the node a call of its inner part, and then its context. Should a token both prolong
    /// the one and start the other, the node is visited again and tries its next parting.
    fn call_inner(&mut self, id: usize, context::Parted { inner, ty, mut outer }: context::Parted) {
        let Node { parent: Some((_, symbol)), ty: own_ty, .. } = self.out.nodes[id] else { return };
        let inner = self.child(inner, ty, (id, symbol), &[], Manner::Factored);
        let (knowledge, mut steps) = (&self.out.knowledge, Vec::new());
        let call = CallSite::new(knowledge, inner, &[outer.continuations[0].to_come()]);
        outer.evaluate(&knowledge.form, &mut steps);
        let next = (!outer.is_complete())
            .then(|| self.child(outer, own_ty, (id, symbol), &[], Manner::Factored));
        let node = &mut self.out.nodes[id];
        let (inner, call, claim) = (Some(inner), Some(call), Claim::default());
        node.edges =
            vec![Edge { inner, steps, next, call, is_raced: false, is_shared: true, claim }];
        node.is_dead = false;
        (node.partings, node.is_expanded) = (node.partings + 1, true);
    }

    fn child(
        &mut self,
        state: State,
        ty: TypeId,
        parent: (usize, Symbol),
        branches: &[&Branch],
        manner: Manner,
    ) -> usize {
        let nodes = &mut self.out.nodes;
        let (root, source) = (nodes[parent.0].root, nodes[parent.0].source);
        let mut key =
            if manner == Manner::RacedInOrder { state.key_in_order() } else { state.key() };
        key.push(manner as usize);
        if manner == Manner::Factored {
            self.bounds.spend(
                &nodes[parent.0],
                key.len(),
                self.out.leeway[root].lookahead.is_some(),
            );
        }
        let (number, is_new) = self.keys.add_list(&key);
        if is_new {
            let mut opened: Vec<(NonterminalId, TerminalSet)> = Vec::new();
            for branch in branches {
                if let Some((id, terminals)) = &branch.opened
                    && !opened.iter().any(|(other, _)| other == id)
                {
                    opened.push((*id, terminals.clone()));
                }
            }
            let source = source.or((!opened.is_empty()).then_some(nodes.len()));
            self.open.push(nodes.len());
            self.known.push(nodes.len());
            nodes.push(Node {
                parent: Some(parent),
                source,
                opened,
                manner,
                ..Node::new(state, root, ty)
            });
        }
        self.known[number]
    }
}

/// Whether all the branches that end here give one and the same value.
pub(crate) fn ends_alike(knowledge: &Knowledge, state: &State, group: &Group) -> bool {
    group.branches.len() == 1
        || knowledge
            .advance(&state.slots, None, &group.branches.iter().collect_vec())
            .1
            .continuations
            .len()
            == 1
}
