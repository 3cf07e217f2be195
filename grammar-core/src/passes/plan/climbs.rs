//! Finds the climbs of a `#[precedence]` rule that can share one function.
//!
//! The climb from level `k` is the climb from any looser level, less the arms below `k`. So the
//! loosest one serves them all, with `k` as a parameter.

use super::Grammars;
use crate::base::CollectVec;
use crate::base::ids::{Id, NonterminalId};
use crate::model::ll::{Grammar, Origin, Production, Step};

/// The function that runs a climb, and the level to pass it.
#[derive(Clone, Copy)]
pub(super) struct Shared {
    pub function: NonterminalId,
    pub level: usize,
}

/// By nonterminal.
pub(super) fn share(&Grammars { ll, guidance, .. }: &Grammars) -> Vec<Option<Shared>> {
    // By rule: the level and the nonterminal of each climb.
    let mut climbs: Vec<Vec<(usize, usize)>> = vec![Vec::new(); ll.entries.len()];
    // To the guide each climb is a place of its own to come back to.
    for id in ll.nonterminals.ids() {
        if guidance.is_none()
            && let Origin::Climb(level) = ll.nonterminals[id].origin
            && is_intact(ll, id)
        {
            climbs[ll.nonterminals[id].rule.index()].push((level, id.index()));
        }
    }
    let mut shared = ll.nonterminals.iter().map(|_| None).collect_vec();
    for climbs in &climbs {
        let [mut loosest, _, ..] = climbs[..] else { continue };
        for &climb in climbs {
            loosest = if climb.0 < loosest.0 { climb } else { loosest };
        }
        for &(level, id) in climbs {
            shared[id] = Some(Shared { function: NonterminalId::new(loosest.1), level });
        }
    }
    shared
}

/// The level of the operators that a production of a climb takes.
pub(super) fn level_of(ll: &Grammar, production: &Production) -> Option<usize> {
    match production.steps.first() {
        Some(&Step::Call { callee, .. }) => match ll.nonterminals[callee].origin {
            Origin::Level(level) => Some(level),
            _ => None,
        },
        _ => None,
    }
}

/// Whether factoring has left the climb as it was made.
fn is_intact(ll: &Grammar, id: NonterminalId) -> bool {
    let climb = &ll.nonterminals[id];
    let is_round = |it: &Production| {
        level_of(ll, it).is_some() && it.steps.len() == 2 && it.last_call() == Some((1, id))
    };
    climb.refused.is_empty()
        && climb.productions.iter().all(|it| it.steps.is_empty() || is_round(it))
}
