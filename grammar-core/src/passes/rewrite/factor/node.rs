//! The graph that factoring builds: a node for each state, and an edge for each of its productions.

use super::decide::{Branch, Knowledge};
use super::leeway::Manner;
use super::state::State;
use crate::base::TerminalSet;
use crate::base::ids::{AlternativeId, NonterminalId, TypeId};
use crate::model::form::{Item, MarkerId};
use crate::model::ll::Step;
use crate::model::sets::Symbol;

/// A state, and the ways out of it.
pub(crate) struct Node {
    pub state: State,
    /// The type of its value.
    pub ty: TypeId,
    /// The nonterminal from which it was first reached.
    pub root: NonterminalId,
    /// The node and the symbol by which it was first reached.
    pub parent: Option<(usize, Symbol)>,
    pub edges: Vec<Edge>,
    pub refused: TerminalSet,
    /// The first node on its path that was reached through a substitution.
    pub source: Option<usize>,
    /// What was substituted to reach it, and for which terminals.
    pub opened: Vec<(NonterminalId, TerminalSet)>,
    pub manner: Manner,
    /// Whether factoring gave up on it, through its own fault or another's.
    pub is_dead: bool,
    pub(super) is_expanded: bool,
    /// How many ways to part it from its context have been tried.
    pub(super) partings: usize,
    /// The terminals with which it can go on where it can also end.
    pub(super) goes_on: TerminalSet,
    /// The markers that have made it give way, and on which terminals.
    pub(super) gave_way: Vec<(MarkerId, TerminalSet)>,
}

/// One production of a node.
pub(crate) struct Edge {
    /// A node that is called before the steps.
    pub inner: Option<usize>,
    /// Calls name nonterminals of the [`Form`].
    pub steps: Vec<Step>,
    /// The node that takes over, or `None` if the value is complete.
    pub next: Option<usize>,
    pub call: Option<CallSite>,
    /// Whether it was left as written.
    pub is_raced: bool,
    /// Whether it serves more than one continuation.
    pub is_shared: bool,
    /// The lookaheads on which it could be taken. Only a grammar that may look ahead needs them.
    pub claim: Claim,
}

impl Edge {
    /// The node that takes over and the node that is called, where there are such.
    pub fn used_nodes(&self) -> impl Iterator<Item = usize> {
        self.next.into_iter().chain(self.call.as_ref().map(|it| it.callee))
    }
}

/// The lookaheads on which an edge could be taken, with operators as their twins.
#[derive(Default)]
pub(crate) struct Claim {
    /// The terminals that it can start with.
    pub first: TerminalSet,
    /// If it can be empty, the terminals on which it then gives way.
    pub yields: Option<TerminalSet>,
    /// The written alternative of its first continuation.
    pub alternative: Option<AlternativeId>,
}

impl Claim {
    pub(super) fn new(knowledge: &Knowledge, branches: &[&Branch]) -> Self {
        let node = |item: &Item| match *item {
            Item::Reduce(id) => knowledge.form.plain.reductions[id].node,
            _ => None,
        };
        let alternative = branches[0].continuation.items.iter().rev().find_map(node);
        let mut claim = Self { alternative, ..Self::default() };
        for branch in branches {
            let (barred, rest) = (branch.all_barred(), branch.continuation.to_come());
            claim.first.add(&knowledge.first(rest).0.without(&barred));
            if let Some(mut settled) = knowledge.following(rest).settled_at_end {
                settled.add(&barred);
                claim.yields = Some(claim.yields.map_or(settled.clone(), |it| it.common(&settled)));
            }
        }
        claim
    }
}

/// What follows a call, over all the continuations that make it.
pub(crate) struct CallSite {
    /// The node that is called.
    pub callee: usize,
    pub first: TerminalSet,
    pub markers: Vec<MarkerId>,
    /// If the call can be the last thing matched, the terminals that are settled after it.
    pub settled_at_end: Option<TerminalSet>,
}

impl CallSite {
    /// `rests` holds what each continuation has after the call.
    pub fn new(knowledge: &Knowledge, callee: usize, rests: &[&[Item]]) -> Self {
        let mut site = Self {
            callee,
            first: TerminalSet::default(),
            markers: Vec::new(),
            settled_at_end: None,
        };
        for rest in rests {
            let mut following = knowledge.following(rest);
            site.first.add(&following.first);
            site.markers.append(&mut following.markers);
            site.settled_at_end = match (site.settled_at_end, following.settled_at_end) {
                (Some(ours), Some(theirs)) => Some(ours.common(&theirs)),
                (ours, theirs) => ours.or(theirs),
            };
        }
        site
    }
}

impl Node {
    pub(super) fn new(state: State, root: NonterminalId, ty: TypeId) -> Self {
        Self {
            state,
            ty,
            partings: 0,
            root,
            parent: None,
            edges: Vec::new(),
            refused: TerminalSet::default(),
            source: None,
            opened: Vec::new(),
            manner: Manner::Factored,
            is_dead: false,
            is_expanded: false,
            goes_on: TerminalSet::default(),
            gave_way: Vec::new(),
        }
    }
}
