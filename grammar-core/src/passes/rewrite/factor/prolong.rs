//! Finds the terminals that can prolong each nonterminal, and the calls where one could also follow.
//!
//! This is the FOLLOW half of the LL(1) condition, judged at each call and not for the grammar as a
//! whole, so that only the call at fault is substituted.

use super::Factored;
use super::decide::Group;
use crate::base::ids::{Id, NonterminalId, TerminalId};
use crate::base::{CollectVec, TerminalSet, graph};
use crate::model::form::MarkerId;
use crate::passes::rewrite::flow::Flow;

/// The terminals with which a state goes on although it could end, and the bars that excuse others.
pub(super) fn going_on(groups: &[Group]) -> (TerminalSet, Vec<(MarkerId, TerminalSet)>) {
    let mut goes_on = TerminalSet::default();
    let Some(ending) = groups.iter().find(|group| group.nullable) else {
        return (goes_on, Vec::new());
    };
    // What a nullable head adds comes through its call site, where the ends after it are known.
    for group in groups {
        if group.head != ending.head {
            goes_on.add(&group.first);
        }
    }
    // `EOF` takes nothing, so to go on with it is to end.
    let goes_on = goes_on.without(&TerminalSet::of(TerminalId::END));
    match ending.head {
        Some(_) => (goes_on, Vec::new()),
        None => {
            (goes_on.without(&ending.branches[0].all_barred()), ending.branches[0].barred.clone())
        }
    }
}

/// Brings what is known of prolonging up to date, and returns the nodes whose calls it spoils.
pub(super) fn stale_nodes(factored: &mut Factored, entries: &[usize]) -> Vec<usize> {
    let Factored { knowledge, nodes, roots, gave_way, .. } = factored;
    let mut successors = vec![Vec::new(); nodes.len()];
    // From each node to those that can end with it.
    let mut flow = Flow::new(nodes.len());
    for (id, node) in nodes.iter().enumerate() {
        for edge in &node.edges {
            if let Some(next) = edge.next {
                successors[id].push(next);
                flow.connect(next, id, TerminalSet::default());
            }
            if let Some(call) = &edge.call {
                successors[id].push(call.callee);
                if let Some(terminals) = &call.settled_at_end {
                    flow.connect(call.callee, id, terminals.clone());
                }
            }
        }
    }
    let prolongs = flow.spread(nodes.iter().map(|node| node.goes_on.clone()).collect_vec());
    for (id, node) in roots.iter().enumerate() {
        if let Some(node) = node {
            knowledge.prolongs[NonterminalId::new(id)].add(&prolongs[*node]);
        }
    }
    gave_way.clear();
    let live = graph::reachable(&successors, entries.to_vec());
    let mut stale = Vec::new();
    for (id, node) in nodes.iter().enumerate() {
        if !live[id] || !node.is_expanded {
            continue;
        }
        gave_way.append(&mut node.gave_way.clone());
        for edge in &node.edges {
            let Some(call) = &edge.call else { continue };
            let prolongs = &prolongs[call.callee];
            for &marker in &call.markers {
                gave_way.push((marker, prolongs.common(&knowledge.form.markers[marker].terminals)));
            }
            if !edge.is_raced && call.first.meets(prolongs) && stale.last() != Some(&id) {
                stale.push(id);
            }
        }
    }
    stale
}
