//! From the plain grammar to the [LL(1) grammar](crate::ll), or to the places where factoring gave up.

mod cases;
mod compact;
pub(crate) mod factor;
mod hidden_recursion;
mod left_recursion;
mod names;
mod nesting;
pub(crate) mod operators;
mod precedence;
mod stages;

pub use stages::{Outline, Pass, Stage, stages};

use crate::base::TerminalSet;
use crate::base::ids::{Id, NonterminalId, RuleId};
use crate::diagnostic::{Diagnostic, Limit, Problem};
use crate::model::form::{Form, MarkerId};
use crate::model::{ll, plain};
use crate::passes::check;
use compact::compact;
use factor::Factored;
use nesting::mark_nesting;

/// A rewrite of this rule would pass its bound.
pub(crate) struct TooLarge(RuleId);

/// The grammar that factoring has left no conflict in, unless the check of its SELECT sets fails.
pub(crate) fn finish(factored: &Factored, problems: &mut Vec<Diagnostic>) -> Option<ll::Grammar> {
    let grammar = compact(factored);
    problems.append(&mut verify(factored, &grammar));
    (!problems.iter().any(Diagnostic::is_error)).then(|| mark_nesting(grammar))
}

/// Rewrites as far as can be done. A nonterminal with a conflict keeps it, and gets only its common
/// prefixes factored. It gives nothing if there is another kind of error.
// Only the command calls it. `inline` keeps it out of the builds that do not.
#[inline]
pub fn keeping_conflicts(plain: &plain::Grammar) -> Option<ll::Grammar> {
    let form = before_factoring(plain, &mut Vec::new())?;
    Some(mark_nesting(compact(&factor_leniently(&form))))
}

pub(crate) fn factor_strictly<'a>(
    plain: &'a plain::Grammar,
    problems: &mut Vec<Diagnostic>,
) -> Option<Factored<'a>> {
    let mut form = before_factoring(plain, problems)?;
    cases::add(&mut form);
    let lenient = vec![false; form.nonterminals.len()];
    Some(factor::factor(form, &entries(plain), &lenient))
}

#[inline]
fn factor_leniently<'a>(form: &Form<'a>) -> Factored<'a> {
    /// Each round may uncover failures that an earlier one stopped short of.
    const ROUNDS: usize = 4;
    let mut form = form.clone();
    cases::add(&mut form);
    let mut lenient = vec![false; form.nonterminals.len()];
    let mut round = 0;
    loop {
        let mut factored = factor::factor(form.clone(), &entries(form.plain), &lenient);
        if factored.failures.is_empty() {
            // The caller's grammar has no cases, and what they substitute their rules do too.
            for node in
                factored.nodes.iter_mut().filter(|it| it.root.index() >= form.by_cases.len())
            {
                node.opened.clear();
            }
            return factored;
        }
        for node in factored.nodes.iter().filter(|node| node.edges.is_empty()) {
            lenient[node.root.index()] = true;
        }
        round += 1;
        if round == ROUNDS {
            lenient.fill(true);
        }
    }
}

fn before_factoring<'a>(
    plain: &'a plain::Grammar,
    problems: &mut Vec<Diagnostic>,
) -> Option<Form<'a>> {
    let form = precedence::apply(Form::new(plain), problems);
    if problems.iter().any(Diagnostic::is_error) {
        return None;
    }
    let form = hidden_recursion::expose(form).and_then(left_recursion::remove);
    form.map_err(|TooLarge(rule)| {
        problems.push(Problem::Limit(Limit::Rewriting).at(plain.rules[rule].at))
    })
    .ok()
}

/// Every rule gets a `parse_` function. What can be empty in two ways is factored too, since
/// exposing hidden recursion takes one of the ways and might leave no call to it.
fn entries(plain: &plain::Grammar) -> Vec<NonterminalId> {
    let mut entries = plain.whole_rules();
    entries.append(&mut check::twice_empty(plain));
    entries
}

/// Checks the SELECT sets, and warns of each `#[greedy]` terminal that settles nothing.
fn verify(factored: &Factored, grammar: &ll::Grammar) -> Vec<Diagnostic> {
    let form = &factored.knowledge.form;
    let mut settled = TerminalSet::default();
    for (_, terminals) in &factored.gave_way {
        settled.add(&form.without_twins(terminals));
    }
    let mut problems = Vec::new();
    let mut contested = TerminalSet::default();
    for overlap in &mut grammar.overlaps() {
        contested.add(&overlap.with_follow);
        overlap.between_firsts.add(&overlap.with_follow.without(&settled));
        if !overlap.between_firsts.is_empty() {
            problems.push(bare(
                form.plain,
                grammar.nonterminals[overlap.nonterminal].rule,
                &overlap.between_firsts,
            ));
        }
    }
    let mut needed = vec![TerminalSet::default(); form.plain.rules.len()];
    let mut need = |marker: MarkerId, terminals: TerminalSet| {
        for rule in &form.markers[marker].greedy_rules {
            needed[rule.index()].add(&terminals);
        }
    };
    for (marker, terminals) in &factored.cuts {
        need(*marker, form.without_twins(terminals));
    }
    for (marker, terminals) in &factored.gave_way {
        need(*marker, form.without_twins(terminals).common(&contested));
    }
    for id in form.plain.rules.ids() {
        let rule = &form.plain.rules[id];
        for &(terminal, at) in &rule.greedy {
            if !needed[id.index()].contains(terminal) {
                let terminal = form.plain.terminals[terminal].name();
                problems.push(Problem::NeedlessGreedy { rule: rule.name.clone(), terminal }.at(at));
            }
        }
    }
    problems
}

/// A conflict for which no example could be found within the bounds.
pub(crate) fn bare(plain: &plain::Grammar, rule: RuleId, terminals: &TerminalSet) -> Diagnostic {
    let rule = &plain.rules[rule];
    Problem::Unsettled { rule: rule.name.clone(), terminals: plain.names(terminals) }
        .at(rule.used_at.unwrap_or(rule.at))
}
