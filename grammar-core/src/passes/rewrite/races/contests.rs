//! Finds the lookaheads on which more than one edge of a node could be taken.
//!
//! An edge that can be empty claims what can follow its node. That FOLLOW set leaves out what
//! `#[greedy]` and `#[precedence]` have settled on the way, since they come first.

use crate::base::ids::{Id, TerminalId};
use crate::base::{CollectVec, Numbering, TerminalSet, graph, lists};
use crate::model::written::Lookahead;
use crate::passes::rewrite::factor::leeway::Manner;
use crate::passes::rewrite::factor::{CallSite, Factored, Node};
use crate::passes::rewrite::flow::Flow;

/// The lookaheads on which the same edges of a node race.
pub(crate) struct Contest {
    pub terminals: TerminalSet,
    /// The places of the edges. If the race is ordered, the first that can win does.
    pub rivals: Vec<usize>,
    pub is_ordered: bool,
    /// Whether a rival leaves the token to a caller that is `#[ordered]`.
    pub is_for_an_ordered_caller: bool,
}

/// The contests of each node.
pub(crate) fn find(factored: &Factored) -> Vec<Vec<Contest>> {
    let is_ordered = |node: &Node| factored.leeway[node.root].lookahead == Some(Lookahead::Ordered);
    let (open, ordered) = (follow(factored, &|_| true), follow(factored, &is_ordered));
    let settled = settled(factored);
    let contests = |id: usize| {
        let follows = Follows { open: &open[id], ordered: &ordered[id], settled: &settled[id] };
        contests_of(factored, &factored.nodes[id], &follows)
    };
    (0..factored.nodes.len()).map(contests).collect_vec()
}

/// What can follow one node.
struct Follows<'a> {
    /// Where no attribute has settled it.
    open: &'a TerminalSet,
    /// The same, within a rule that is `#[ordered]`.
    ordered: &'a TerminalSet,
    /// The terminals on which the node must go on for some caller.
    settled: &'a TerminalSet,
}

fn contests_of(factored: &Factored, node: &Node, follows: &Follows) -> Vec<Contest> {
    if node.edges.len() < 2 {
        return Vec::new();
    }
    let form = &factored.knowledge.form;
    let is_ordered = match node.manner {
        Manner::Factored => factored.leeway[node.root].is_ordered,
        manner => manner == Manner::RacedInOrder,
    };
    // For each edge: the terminals that it takes, and those that it leaves to what follows.
    let mut claims = Vec::new();
    let (mut seen, mut twice, mut has_exit) =
        (TerminalSet::default(), TerminalSet::default(), false);
    for edge in &node.edges {
        // In order, a second way to match nothing never wins.
        let yields = edge.claim.yields.as_ref().filter(|_| !(is_ordered && has_exit));
        has_exit |= yields.is_some();
        let leaves = yields.map(|it| form.without_twins(&follows.open.without(it)));
        let takes = form.without_twins(&edge.claim.first);
        let mut all = leaves.unwrap_or_default();
        all.add(&takes);
        twice.add(&all.common(&seen));
        seen.add(&all);
        claims.push((all, takes));
    }
    let (settled, ordered) =
        (form.without_twins(follows.settled), form.without_twins(follows.ordered));
    let (mut contests, mut kinds): (Vec<Contest>, _) = (Vec::new(), Numbering::default());
    // At the end of the input there is nothing to look at, and every way to end is as good.
    for terminal in twice.without(&TerminalSet::of(TerminalId::END)).to_vec() {
        let mut rivals =
            (0..claims.len()).filter(|&it| claims[it].0.contains(terminal)).collect_vec();
        let is_exit = |&rival: &usize| !claims[rival].1.contains(terminal);
        let has_exit = rivals.iter().any(is_exit);
        // A race cannot tell the caller that has settled this from the one that has not. To go on
        // wherever that works obeys the one, and loses no sentence of the other.
        let goes_on_first = has_exit && settled.contains(terminal);
        if goes_on_first {
            lists::sort_by_key(&mut rivals, is_exit);
        }
        let is_for_an_ordered_caller = has_exit && ordered.contains(terminal);
        let is_ordered = is_ordered || goes_on_first;
        let flags = [usize::from(is_ordered), usize::from(is_for_an_ordered_caller)];
        let (place, is_new) = kinds.add_list(&[&flags[..], &rivals].concat());
        if is_new {
            let terminals = TerminalSet::default();
            contests.push(Contest { terminals, rivals, is_ordered, is_for_an_ordered_caller });
        }
        contests[place].terminals.insert(terminal);
    }
    contests
}

/// For each node, what can follow it unsettled at the calls in the nodes that `count`.
fn follow(factored: &Factored, counts: &dyn Fn(&Node) -> bool) -> Vec<TerminalSet> {
    let mut sets = vec![TerminalSet::default(); factored.nodes.len()];
    for call in live_calls(factored, counts) {
        sets[call.callee].add(&call.first);
    }
    pass_down(factored, sets)
}

/// For each node, the terminals of the markers that can come just after it.
fn settled(factored: &Factored) -> Vec<TerminalSet> {
    let mut sets = vec![TerminalSet::default(); factored.nodes.len()];
    for call in live_calls(factored, &|_| true) {
        for &marker in &call.markers {
            sets[call.callee].add(&factored.knowledge.form.markers[marker].terminals);
        }
    }
    pass_down(factored, sets)
}

/// The calls in the nodes that `count` and that a `parse_` function reaches. Other nodes are left over
/// from before a substitution.
fn live_calls<'f>(factored: &'f Factored, counts: &dyn Fn(&Node) -> bool) -> Vec<&'f CallSite> {
    let mut edges = vec![Vec::new(); factored.nodes.len()];
    for (id, node) in factored.nodes.iter().enumerate() {
        for edge in &node.edges {
            for used in edge.used_nodes() {
                edges[id].push(used);
            }
        }
    }
    let rules = factored.knowledge.form.plain.whole_rules();
    let is_live = graph::reachable(
        &edges,
        rules.iter().filter_map(|id| factored.roots[id.index()]).collect_vec(),
    );
    let mut calls = Vec::new();
    for (id, node) in factored.nodes.iter().enumerate() {
        if is_live[id] && counts(node) {
            for edge in &node.edges {
                if let Some(call) = &edge.call {
                    calls.push(call);
                }
            }
        }
    }
    calls
}

/// Hands each node's set to the nodes that it can end with, less what is settled in between.
fn pass_down(factored: &Factored, sets: Vec<TerminalSet>) -> Vec<TerminalSet> {
    let mut flow = Flow::new(sets.len());
    for (id, node) in factored.nodes.iter().enumerate() {
        for edge in &node.edges {
            if let Some(next) = edge.next {
                flow.connect(id, next, TerminalSet::default());
            }
            if let Some(CallSite { callee, settled_at_end: Some(settled), .. }) = &edge.call {
                flow.connect(id, *callee, settled.clone());
            }
        }
    }
    flow.spread(sets)
}
