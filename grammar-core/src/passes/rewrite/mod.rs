//! From the plain grammar to the [LL(1) grammar](crate::ll), or to the places where factoring gave up.

mod cases;
mod compact;
pub(crate) mod factor;
mod flow;
mod hidden_recursion;
mod left_recursion;
mod names;
mod nesting;
pub(crate) mod operators;
mod precedence;
mod races;
mod select;
mod stages;
mod verify;

pub use stages::{Outline, Pass, Stage, stages};

use crate::base::ids::{Id, NonterminalId, RuleId};
use crate::diagnostic::{Diagnostic, Limit, Problem};
use crate::model::form::Form;
use crate::model::{ll, plain};
use crate::passes::check;
use compact::compact;
use factor::Factored;
use nesting::mark_nesting;
use precedence::{Applied, Openers, Stops};
pub(crate) use verify::bare;
use verify::verify;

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
    let mut problems = Vec::new();
    let form = before_factoring(plain, &mut problems)?;
    if problems.iter().any(Diagnostic::is_error) {
        return None;
    }
    Some(mark_nesting(compact(&factor_leniently(&form))))
}

pub(crate) fn factor_strictly<'a>(
    plain: &'a plain::Grammar,
    problems: &mut Vec<Diagnostic>,
) -> Option<Factored<'a>> {
    let mut form = before_factoring(plain, problems)?;
    cases::add(&mut form);
    Some(races::factor_or_race(form, &entries(plain)))
}

#[inline]
fn factor_leniently<'a>(form: &Form<'a>) -> Factored<'a> {
    /// Each round may uncover failures that an earlier one stopped short of.
    const ROUNDS: usize = 4;
    let mut form = form.clone();
    cases::add(&mut form);
    let mut leeway = races::factor_or_race(form.clone(), &entries(form.plain)).leeway;
    let mut round = 0;
    loop {
        let mut factored = factor::factor(form.clone(), &entries(form.plain), &leeway);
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
            leeway[node.root].is_all_raced = true;
        }
        round += 1;
        if round == ROUNDS {
            leeway.ids().for_each(|id| leeway[id].is_all_raced = true);
        }
    }
}

fn before_factoring<'a>(
    plain: &'a plain::Grammar,
    problems: &mut Vec<Diagnostic>,
) -> Option<Form<'a>> {
    without_left_recursion(with_precedence(plain, problems))
        .map_err(|TooLarge(rule)| {
            problems.push(Problem::Limit(Limit::Rewriting).at(plain.rules[rule].at))
        })
        .ok()
}

fn without_left_recursion(form: Form<'_>) -> Result<Form<'_>, TooLarge> {
    hidden_recursion::expose(form).and_then(left_recursion::remove)
}

/// An operator that stays whole may lose sentences, so it does only where nothing else can be factored.
fn with_precedence<'a>(plain: &'a plain::Grammar, problems: &mut Vec<Diagnostic>) -> Form<'a> {
    let mut applied = with_closers(plain, Openers::Exact);
    if !applied.if_whole.is_empty() && !can_be_factored(&applied.form) {
        let mut whole = with_closers(plain, Openers::Whole);
        if can_be_factored(&whole.form) {
            whole.problems.append(&mut applied.if_whole);
            applied = whole;
        }
    }
    problems.append(&mut applied.problems);
    applied.form
}

/// So may an operand that stops at its closer. Where factoring can tell the closer from the operator,
/// the operand stays whole.
fn with_closers(plain: &plain::Grammar, openers: Openers) -> Applied<'_> {
    let applied = precedence::apply(Form::new(plain), Stops::Certain, openers);
    if !applied.could_stop_more || can_be_factored(&applied.form) {
        return applied;
    }
    precedence::apply(Form::new(plain), Stops::All, openers)
}

fn can_be_factored(form: &Form) -> bool {
    without_left_recursion(form.clone()).is_ok_and(|mut form| {
        cases::add(&mut form);
        let entries = entries(form.plain);
        races::factor_or_race(form, &entries).failures.is_empty()
    })
}

/// Every rule gets a `parse_` function. What can be empty in two ways is factored too, since
/// exposing hidden recursion takes one of the ways and might leave no call to it.
fn entries(plain: &plain::Grammar) -> Vec<NonterminalId> {
    let mut entries = plain.whole_rules();
    entries.append(&mut check::twice_empty(plain));
    entries
}
