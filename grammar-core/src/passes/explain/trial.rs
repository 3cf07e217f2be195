//! Tries the fixes that are about to be suggested, on a copy of the grammar.

use super::examples::{Cause, Explainer};
use super::fix;
use crate::diagnostic::{Diagnostic, Fix, Problem};
use crate::model::plain;

/// The work that may go into uncovering further conflicts, and what each trial costs beyond factoring.
const WORK: usize = 800_000;
const PER_TRIAL: usize = 40_000;

/// Drops the fixes that do not work, and adds the conflicts that others were hiding.
///
/// Factoring gives up at the first conflict behind each substitution. Where several rules need the
/// same `#[greedy]`, the next shows only once the last has it.
pub(super) fn try_fixes(plain: &plain::Grammar, causes: &mut Vec<Cause>) {
    let (mut work, mut has_dropped) = (0, false);
    while causes.iter().any(|it| it.conflict.fix.is_some()) {
        let (mut cured, mut problems) = (plain.clone(), Vec::new());
        for cause in causes.iter() {
            if let Some(fix) = &cause.conflict.fix {
                fix::apply(fix, &mut cured);
            }
        }
        let Some(factored) = crate::passes::rewrite::factor_strictly(&cured, &mut problems) else {
            break;
        };
        if drop_unfit_levels(plain, causes, &problems) {
            continue;
        }
        let (mut hidden, mut left) = (Vec::new(), Vec::new());
        for other in super::causes(&factored).0 {
            let is_incurable = |it: &Cause| {
                it.conflict.fix.is_none() && it.conflict.has_the_cause_of(&other.conflict)
            };
            if was_hidden(&other, causes) {
                hidden.push(other);
            } else if !causes.iter().any(is_incurable) {
                left.push(other);
            }
        }
        work += factored.work + PER_TRIAL;
        if !hidden.is_empty() && work < WORK {
            causes.append(&mut hidden);
            continue;
        }

        if !drop_useless(causes, &left, Explainer::new(&factored)) {
            return;
        }
        // A fix may have worked only beside one that is now dropped, so the rest get one more trial.
        if std::mem::replace(&mut has_dropped, true) {
            break;
        }
    }
    for cause in causes {
        cause.conflict.fix = None;
    }
}

/// Drops each `#[precedence]` that an alternative of its rule cannot take. Factoring goes on as if that
/// alternative were settled, so no conflict shows it. Tells whether any was dropped.
fn drop_unfit_levels(
    plain: &plain::Grammar,
    causes: &mut [Cause],
    problems: &[Diagnostic],
) -> bool {
    let mut has_dropped = false;
    for cause in causes {
        let is_about_its_rule = |error: &Diagnostic| {
            matches!(error.problem, Problem::NoSingleOperator(_))
                && plain.alternatives.iter().any(|it| it.at == error.at && it.rule == cause.rule)
        };
        if matches!(cause.conflict.fix, Some(Fix::Precedence { .. }))
            && problems.iter().any(is_about_its_rule)
        {
            (cause.conflict.fix, has_dropped) = (None, true);
        }
    }
    has_dropped
}

/// Whether a conflict of the cured grammar is a new one, of another rule, that a `#[greedy]` cures.
fn was_hidden(other: &Cause, known: &[Cause]) -> bool {
    let is_apart = |it: &Cause| {
        // A rule that has been rewritten as a repetition is no longer what the user wrote.
        !matches!(it.conflict.fix, Some(Fix::Repetition { .. }))
            && it.conflict.rule != other.conflict.rule
            && !it.conflict.has_the_cause_of(&other.conflict)
    };
    matches!(other.conflict.fix, Some(Fix::Greedy { .. })) && known.iter().all(is_apart)
}

/// Drops each fix whose conflict stays, or whose own example is no sentence any more: then the rule
/// has to end there in every reading but one. Tells whether any was dropped.
fn drop_useless(causes: &mut [Cause], left: &[Cause], mut explainer: Explainer) -> bool {
    let mut has_dropped = false;
    for cause in causes {
        if cause.conflict.fix.is_some()
            && (left.iter().any(|other| other.terminals.contains(cause.terminal))
                || explainer.refuses(cause.start, &cause.tokens))
        {
            (cause.conflict.fix, has_dropped) = (None, true);
        }
    }
    has_dropped
}
