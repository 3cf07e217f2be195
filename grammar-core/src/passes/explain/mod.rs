//! Explains each place where factoring gave up, in terms of the rules as written.
//!
//! Nothing is read off the rewritten grammar. It only suggests sentences; each is then parsed in
//! every possible way from the start rule, and what the message says comes from those trees. So an
//! example is always a sentence, and "ambiguous" always has two trees behind it.

mod decision;
mod derive;
mod examples;
mod fix;
mod reach;
mod search;
mod shortest;
mod tree;
mod trial;

use crate::base::ids::Id;
use crate::base::{TerminalSet, graph};
use crate::diagnostic::{Conflict, Diagnostic, Fix, Problem};
use crate::model::sets::{self, Skeleton};
use crate::passes::rewrite::bare;
use crate::passes::rewrite::factor::Factored;
use examples::{Cause, Explainer};

/// One value for each of the two sides of a conflict.
fn both<T>(side: impl Fn(usize) -> T) -> [T; 2] {
    [side(0), side(1)]
}

/// One error for each independent cause.
pub(crate) fn conflicts(factored: &Factored) -> Vec<Diagnostic> {
    let plain = factored.knowledge.form.plain;
    let (mut causes, unexplained) = causes(factored);
    trial::try_fixes(plain, &mut causes);
    let mut problems = Vec::new();
    for Cause { conflict, terminals, .. } in causes {
        let at = conflict.choices[0].at;
        let conflict = Conflict { terminals: plain.names(&terminals), ..conflict };
        problems.push(Problem::Conflict(Box::new(conflict)).at(at));
    }
    // What could not be explained is most likely an echo of what could.
    if problems.is_empty() {
        problems.extend(unexplained);
    }
    problems
}

/// The conflicts, one for each cause, and the first failure that found no example.
fn causes(factored: &Factored) -> (Vec<Cause>, Option<Diagnostic>) {
    let form = &factored.knowledge.form;
    let mut explainer = Explainer::new(factored);
    let mut found: Vec<Cause> = Vec::new();
    let mut unexplained = None;
    let is_copy = copies(factored);
    let of_copies = |wanted: bool| {
        let is_wanted =
            |&node: &usize| (is_copy[factored.nodes[node].root.index()] == wanted).then_some(node);
        factored.failures.iter().filter_map(is_wanted).collect::<Vec<_>>()
    };
    let originals = of_copies(false);
    for (index, &failure) in [originals.clone(), of_copies(true)].concat().iter().enumerate() {
        if index == originals.len() && !found.is_empty() {
            break;
        }
        let node = &factored.nodes[failure];
        let mut terminals = TerminalSet::default();
        for (_, clash) in node.source.map_or(&[][..], |source| &factored.nodes[source].opened) {
            terminals.add(&form.without_twins(clash));
        }
        let Some(mut cause) =
            explainer.explain(failure, originals.len().saturating_sub(index).max(1))
        else {
            unexplained.get_or_insert_with(|| {
                bare(form.plain, form.nonterminals[node.root].rule, &terminals)
            });
            continue;
        };
        // The other terminals of the clash belong to this cause only if its fix covers them too.
        if terminals.contains(cause.terminal)
            && !matches!(cause.conflict.fix, Some(Fix::Greedy { .. }))
        {
            cause.terminals = terminals;
        }
        match found.iter_mut().find(|known| known.conflict.has_the_cause_of(&cause.conflict)) {
            Some(known) => {
                if cause.conflict.is_plainer_than(&known.conflict) {
                    std::mem::swap(known, &mut cause);
                }
                known.terminals.add(&cause.terminals);
            }
            None => found.push(cause),
        }
    }
    (found, unexplained)
}

/// Which nonterminals serve only the `parse_` function of a rule that a start rule does reach. They
/// are copies of its left-recursive group, and repeat the conflicts of that.
fn copies(factored: &Factored) -> Vec<bool> {
    let form = &factored.knowledge.form;
    let reached = |skeleton: &Skeleton, roots: Vec<usize>| {
        graph::reachable(&sets::graph_of(skeleton, &|body| body), roots)
    };
    let mut roots: Vec<_> = form.plain.starts().iter().map(|start| start.index()).collect();
    let as_written = reached(&form.plain.skeleton(), roots.clone());
    roots.append(&mut (0..as_written.len()).filter(|&id| !as_written[id]).collect::<Vec<_>>());
    reached(&form.skeleton(), roots).iter().map(|is_used| !is_used).collect()
}
