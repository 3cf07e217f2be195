//! Tells lists from nesting. A recursion through last calls is a loop, however long it runs. Every
//! other recursion gets one call that counts towards the limit on depth.

use crate::base::CollectVec;
use crate::base::graph::Components;
use crate::base::ids::{Id, NonterminalId};
use crate::model::ll::{Grammar, Nonterminal, Origin, Step};

/// A call from one loop to another, or one that is not last.
struct Site {
    caller: NonterminalId,
    production: usize,
    step: usize,
    callee: NonterminalId,
}

pub(crate) fn mark_nesting(mut grammar: Grammar) -> Grammar {
    let last_callees = |it: &Nonterminal| {
        it.productions.iter().filter_map(|it| Some(it.last_call()?.1.index())).collect_vec()
    };
    let tails = grammar.nonterminals.iter().map(last_callees).collect_vec();
    let loops = Components::new(&tails);
    // For each loop, the places of its calls among the sites.
    let (mut sites, mut calls) = (Vec::new(), vec![Vec::new(); loops.members.len()]);
    for caller in grammar.nonterminals.ids() {
        let own = loops.of[caller.index()];
        grammar.nonterminals[caller].cycle = loops.is_cyclic(&tails, caller.index()).then_some(own);
        for (index, production) in grammar.nonterminals[caller].productions.iter().enumerate() {
            for (place, step) in production.steps.iter().enumerate() {
                let Step::Call { callee, .. } = *step else { continue };
                if loops.of[callee.index()] != own
                    || production.last_call() != Some((place, callee))
                {
                    calls[own].push(sites.len());
                    sites.push(Site { caller, production: index, step: place, callee });
                }
            }
        }
    }
    let targets = sites.iter().map(|site| loops.of[site.callee.index()]).collect_vec();
    let is_back = back_edges(&calls, &targets, &loops.of);
    // The climbs of one rule share their code, so they must count alike.
    let mut counted_levels = vec![false; grammar.nonterminals.len()];
    for (index, site) in sites.iter().enumerate() {
        let is_level = matches!(grammar.nonterminals[site.callee].origin, Origin::Level(_));
        counted_levels[site.callee.index()] |= is_back[index] && is_level;
    }
    for (index, &Site { caller, production, step, callee }) in sites.iter().enumerate() {
        let nests = is_back[index] || counted_levels[callee.index()];
        grammar.nonterminals[caller].productions[production].steps[step] =
            Step::Call { callee, nests };
    }
    grammar
}

/// Which calls close a cycle in a depth-first walk. The walk begins at the first rule, so they
/// are the calls that lead from a bracket back out to the top, and not those on the way down.
fn back_edges(calls: &[Vec<usize>], targets: &[usize], roots: &[usize]) -> Vec<bool> {
    let mut is_back = vec![false; targets.len()];
    let (mut next, mut on_path) = (vec![None; calls.len()], vec![false; calls.len()]);
    for &root in roots {
        let mut path = if next[root].is_none() { vec![root] } else { Vec::new() };
        while let Some(&node) = path.last() {
            on_path[node] = true;
            let index: &mut usize = next[node].get_or_insert(0);
            let Some(&call) = calls[node].get(*index) else {
                on_path[node] = false;
                path.pop();
                continue;
            };
            *index += 1;
            if on_path[targets[call]] {
                is_back[call] = true;
            } else if next[targets[call]].is_none() {
                path.push(targets[call]);
            }
        }
    }
    is_back
}
