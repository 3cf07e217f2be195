//! Tells lists from nesting. A recursion through last calls is a loop, however long it runs. Every
//! other recursion gets one call that counts towards the limit on depth.

use super::{Grammar, Origin, Step};
use crate::graph::Components;
use crate::ids::{Id, NonterminalId};

/// A call: the caller, the production and the step.
type Site = (NonterminalId, usize, usize);

pub(crate) fn mark_nesting(mut grammar: Grammar) -> Grammar {
    let last_callees = |it: &super::Nonterminal| {
        it.productions.iter().filter_map(|it| Some(it.last_call()?.1.index())).collect()
    };
    let tails: Vec<Vec<usize>> = grammar.nonterminals.iter().map(last_callees).collect();
    let loops = Components::new(&tails);
    let mut calls: Vec<Vec<(usize, Site)>> = vec![Vec::new(); loops.members.len()];
    for id in grammar.nonterminals.ids() {
        let own = loops.of[id.index()];
        grammar.nonterminals[id].cycle = loops.is_cyclic(&tails, id.index()).then_some(own);
        for (index, production) in grammar.nonterminals[id].productions.iter().enumerate() {
            for (place, step) in production.steps.iter().enumerate() {
                let Step::Call { callee, .. } = *step else { continue };
                if loops.of[callee.index()] != own
                    || production.last_call() != Some((place, callee))
                {
                    calls[own].push((loops.of[callee.index()], (id, index, place)));
                }
            }
        }
    }
    let mut counted_levels = vec![false; grammar.nonterminals.len()];
    for (id, production, place) in back_edges(&calls, &loops.of) {
        if let Step::Call { callee, nests } =
            &mut grammar.nonterminals[id].productions[production].steps[place]
        {
            *nests = true;
            counted_levels[callee.index()] = true;
        }
    }
    // The climbs of one rule share their code, so they must count alike.
    for id in grammar.nonterminals.ids() {
        counted_levels[id.index()] &= matches!(grammar.nonterminals[id].origin, Origin::Level(_));
    }
    for (_, (id, production, place)) in calls.concat() {
        if let Step::Call { callee, nests } =
            &mut grammar.nonterminals[id].productions[production].steps[place]
        {
            *nests |= counted_levels[callee.index()];
        }
    }
    grammar
}

/// The calls that close a cycle in a depth-first walk. The walk begins at the first rule, so they
/// are the calls that lead from a bracket back out to the top, and not those on the way down.
fn back_edges(calls: &[Vec<(usize, Site)>], roots: &[usize]) -> Vec<Site> {
    let mut back = Vec::new();
    let (mut next, mut on_path) = (vec![None; calls.len()], vec![false; calls.len()]);
    for &root in roots {
        let mut path = if next[root].is_none() { vec![root] } else { Vec::new() };
        while let Some(&node) = path.last() {
            on_path[node] = true;
            let index: &mut usize = next[node].get_or_insert(0);
            let Some(&(callee, site)) = calls[node].get(*index) else {
                on_path[node] = false;
                path.pop();
                continue;
            };
            *index += 1;
            if on_path[callee] {
                back.push(site);
            } else if next[callee].is_none() {
                path.push(callee);
            }
        }
    }
    back
}
