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

use crate::diagnostic::{Conflict, Diagnostic, Fix, Problem};
use crate::ids::{Id, RuleId};
use crate::rewrite::factor::Factored;
use crate::sets::{self, Skeleton};
use crate::{TerminalSet, graph, plain};
use examples::{Cause, Explainer};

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
    let (copies, originals): (Vec<usize>, Vec<usize>) =
        factored.failures.iter().partition(|&&node| is_copy[factored.nodes[node].root.index()]);
    for (index, &failure) in originals.iter().chain(&copies).enumerate() {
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
    let starts: Vec<usize> = form.plain.starts().iter().map(|start| start.index()).collect();
    let as_written = reached(&form.plain.skeleton(), starts.clone());
    let apart = (0..as_written.len()).filter(|&id| !as_written[id]);
    reached(&form.skeleton(), apart.chain(starts).collect())
        .iter()
        .map(|is_used| !is_used)
        .collect()
}

/// A conflict for which no example could be found within the bounds.
pub(crate) fn bare(plain: &plain::Grammar, rule: RuleId, terminals: &TerminalSet) -> Diagnostic {
    let rule = &plain.rules[rule];
    Problem::Unsettled { rule: rule.name.clone(), terminals: plain.names(terminals) }
        .at(rule.used_at.unwrap_or(rule.at))
}
