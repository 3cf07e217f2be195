//! Gives each conflict the attribute that its help names, and tries them all together.
//!
//! Each conflict has a list of candidates, the mildest first. The first of each is written into a copy
//! of the grammar. A conflict that stays moves on to its next candidate, and one that the others were
//! hiding joins them, until the copy compiles.

use super::lossless::Tails;
use super::{Case, fix};
use crate::base::{CollectVec, lists};
use crate::diagnostic::{Cure, Fix, Remedy, count_errors};
use crate::model::plain::Grammar;
use crate::model::written::Lookahead;
use crate::passes::rewrite::factor_strictly;

/// The work that may go into trials, and what each costs beyond factoring.
const WORK: usize = 2_500_000;
const PER_TRIAL: usize = 150_000;

/// A conflict, and the cures that have not failed yet.
struct Patient {
    case: Case,
    candidates: Vec<Cure>,
}

/// The conflicts with their cures. `errors` is how many errors the grammar has besides.
pub(super) fn prescribe(
    plain: &Grammar,
    cases: Vec<Case>,
    errors: usize,
) -> Vec<(Case, Option<Cure>)> {
    let tails = Tails::new(plain);
    let admit = |case: Case| Patient { candidates: candidates(plain, &tails, &case), case };
    // Factoring that runs into an ambiguity fails in the callers too, so theirs wait for its cure.
    let has_ambiguity = cases.iter().any(Case::is_ambiguous);
    let (mut patients, mut waiting) = (Vec::new(), Vec::new());
    for case in cases {
        match case.is_ambiguous() == has_ambiguity {
            true => patients.push(admit(case)),
            false => waiting.push(case),
        }
    }
    let mut work = 0;
    while work < WORK && patients.iter().all(|it| !it.candidates.is_empty()) {
        let cures = first_candidates(&patients);
        let (left, spent) = trial(plain, &cures, errors);
        work += spent + PER_TRIAL;
        let mut has_failed = vec![false; patients.len()];
        match left {
            Some(left) if left.is_empty() => return discharge(patients),
            Some(left) => {
                let mut hidden = Vec::new();
                for case in left {
                    let stays =
                        patients.iter().map(|it| it.is_to_blame(plain, &case)).collect_vec();
                    match stays.iter().position(|&it| it) {
                        Some(index) => has_failed[index] = true,
                        None => hidden.push(admit(as_first_found(case, &mut waiting))),
                    }
                }
                patients.append(&mut hidden);
            }
            // Only levels can make a sound grammar unsound.
            None => {
                let has_levels =
                    |it: &Patient| matches!(it.candidates[0].remedy, Remedy::Precedence(_));
                has_failed = patients.iter().map(has_levels).collect_vec();
                if !has_failed.contains(&true) {
                    break;
                }
            }
        }
        for (index, &has_failed) in has_failed.iter().enumerate() {
            if has_failed {
                patients[index].candidates.remove(0);
            }
        }
    }
    let cure = for_the_whole_grammar(plain, errors);
    let mut cured = Vec::new();
    for patient in patients {
        cured.push((patient.case, cure.clone()));
    }
    for case in waiting {
        cured.push((case, cure.clone()));
    }
    cured
}

/// A conflict of the cured grammar, as the written one has it if it does. Otherwise its fix is untried.
fn as_first_found(mut case: Case, waiting: &mut Vec<Case>) -> Case {
    if let Some(place) = waiting.iter().position(|it| it.is_like(&case)) {
        return waiting.remove(place);
    }
    if let Some(cause) = &mut case.cause {
        cause.conflict.fix = None;
    }
    case
}

impl Patient {
    /// Whether a conflict of the cured grammar shows that this one's cure has not worked.
    fn is_to_blame(&self, plain: &Grammar, left: &Case) -> bool {
        let cure = &self.candidates[0];
        let is_on_its_rule =
            cure.rule.as_deref() == Some(&fix::plain_name(&plain.rules[left.rule].name));
        self.case.is_like(left)
            || is_on_its_rule && matches!(cure.remedy, Remedy::Lookahead | Remedy::Ordered)
    }
}

fn first_candidates(patients: &[Patient]) -> Vec<Cure> {
    patients.iter().map(|it| it.candidates[0].clone()).collect_vec()
}

/// Names one attribute of a kind for each rule: `#[greedy]` with all its terminals, and `#[ordered]`
/// also where `#[lookahead]` would do.
fn discharge(patients: Vec<Patient>) -> Vec<(Case, Option<Cure>)> {
    let cures = first_candidates(&patients);
    let finally = |cure: &Cure| {
        let mut remedy = cure.remedy.clone();
        for other in cures.iter().filter(|it| it.rule == cure.rule) {
            match (&mut remedy, &other.remedy) {
                (Remedy::Lookahead, Remedy::Ordered) => remedy = Remedy::Ordered,
                (Remedy::Greedy(all), Remedy::Greedy(more)) => {
                    all.extend_from_slice(more);
                    lists::sort(all);
                    all.dedup();
                }
                _ => {}
            }
        }
        Cure { rule: cure.rule.clone(), remedy }
    };
    patients.into_iter().map(|it| (it.case, Some(finally(&it.candidates[0])))).collect_vec()
}

fn for_the_whole_grammar(plain: &Grammar, errors: usize) -> Option<Cure> {
    let tried = |remedy: Remedy| {
        let cure = Cure { rule: None, remedy };
        trial(plain, std::slice::from_ref(&cure), errors).0?.is_empty().then_some(cure)
    };
    tried(Remedy::Lookahead).or_else(|| tried(Remedy::Ordered))
}

/// The conflicts that are left with these cures, or `None` if they bring an error. Also the work done.
fn trial(plain: &Grammar, cures: &[Cure], errors: usize) -> (Option<Vec<Case>>, usize) {
    let (mut cured, mut problems) = (plain.clone(), Vec::new());
    for cure in cures {
        apply(cure, &mut cured);
    }
    match factor_strictly(&cured, &mut problems) {
        Some(factored) if count_errors(&problems) <= errors => {
            (Some(super::cases(&factored)), factored.work)
        }
        _ => (None, 0),
    }
}

fn apply(cure: &Cure, plain: &mut Grammar) {
    let rule = cure.rule.clone().unwrap_or_default();
    let lookahead = match &cure.remedy {
        Remedy::Precedence(levels) => {
            return fix::apply(&Fix::Precedence { rule, levels: levels.clone() }, plain);
        }
        Remedy::Greedy(terminals) => {
            let fix = |it: &String| Fix::Greedy { rule: rule.clone(), terminal: it.clone() };
            return terminals.iter().for_each(|it| fix::apply(&fix(it), plain));
        }
        Remedy::Lookahead => Lookahead::Exact,
        Remedy::Ordered => Lookahead::Ordered,
    };
    for id in plain.rules.ids() {
        let it = &mut plain.rules[id];
        if cure.rule.is_none() || fix::plain_name(&it.name) == rule {
            it.lookahead = it.lookahead.max(Some(lookahead));
        }
    }
}

fn candidates(plain: &Grammar, tails: &Tails, case: &Case) -> Vec<Cure> {
    let on = |rule: &str, remedy| Cure { rule: Some(fix::plain_name(rule)), remedy };
    let mut cures = Vec::new();
    if let Some(cause) = &case.cause {
        if let Some(rule) = cause.operand
            && tails.can_take_levels(rule)
            && let Some(levels) = fix::levels_around(plain, rule)
        {
            cures.push(on(&plain.rules[rule].name, Remedy::Precedence(levels)));
        }
        if let Some(rule) = cause.greedy {
            let name = fix::plain_name(&plain.rules[rule].name);
            let mut uses =
                plain.rules.ids().filter(|&it| fix::plain_name(&plain.rules[it].name) == name);
            let terminals = case.terminals.to_vec();
            if uses.all(|rule| terminals.iter().all(|&it| tails.loses_nothing(rule, it))) {
                cures.push(on(&name, Remedy::Greedy(plain.names(&case.terminals))));
            }
        }
    }
    for rule in [&plain.rules[case.rule], &plain.rules[case.root]] {
        for (remedy, lookahead) in
            [(Remedy::Lookahead, Lookahead::Exact), (Remedy::Ordered, Lookahead::Ordered)]
        {
            let cure = on(&rule.name, remedy);
            let can_help = lookahead == Lookahead::Ordered || !case.is_ambiguous();
            if can_help && rule.lookahead < Some(lookahead) && !cures.contains(&cure) {
                cures.push(cure);
            }
        }
    }
    cures
}
