//! Explains each place where factoring gave up, in terms of the rules as written.
//!
//! Nothing is read off the rewritten grammar. It only suggests sentences; each is then parsed in
//! every possible way from the start rule, and what the message says comes from those trees. So an
//! example is always a sentence, and "ambiguous" always has two trees behind it.

mod cure;
mod decision;
mod derive;
mod examples;
mod fix;
mod lossless;
mod reach;
mod search;
mod shortest;
mod starved;
mod tree;
mod trial;

use crate::base::ids::{Id, RuleId};
use crate::base::{CollectVec, TerminalSet, graph, lists};
use crate::diagnostic::{Conflict, Cure, Detail, Diagnostic, Evidence, Fix, Problem, Remedy};
use crate::model::plain;
use crate::model::sets::{self, Skeleton};
use crate::model::written::Lookahead;
use crate::passes::rewrite::bare;
use crate::passes::rewrite::factor::Factored;
use examples::{Cause, Explainer};
pub(crate) use starved::starved;

/// With more conflicts than this, only the first [`IN_FULL`] are explained.
const MANY: usize = 6;
const IN_FULL: usize = 3;

/// A conflict, with its example if one was found.
struct Case {
    /// The rule in which the choice falls, and the one that was being factored.
    rule: RuleId,
    root: RuleId,
    terminals: TerminalSet,
    cause: Option<Cause>,
}

impl Case {
    fn is_ambiguous(&self) -> bool {
        self.cause.as_ref().is_some_and(|it| matches!(it.conflict.evidence, Evidence::TwoTrees(_)))
    }

    /// Whether both are the same choice, on some same terminal.
    fn is_like(&self, other: &Self) -> bool {
        let is_the_same_choice = match (&self.cause, &other.cause) {
            (Some(ours), Some(theirs)) => ours.conflict.has_the_choices_of(&theirs.conflict),
            _ => self.rule == other.rule,
        };
        is_the_same_choice && self.terminals.meets(&other.terminals)
    }
}

impl From<Cause> for Case {
    fn from(cause: Cause) -> Self {
        Self {
            rule: cause.rule,
            root: cause.root,
            terminals: cause.terminals.clone(),
            cause: Some(cause),
        }
    }
}

/// One value for each of the two sides of a conflict.
fn both<T>(side: impl Fn(usize) -> T) -> [T; 2] {
    [side(0), side(1)]
}

/// One error for each independent cause, each with its cure. `errors` is how many others the grammar has.
pub(crate) fn conflicts(factored: &Factored, errors: usize) -> Vec<Diagnostic> {
    let plain = factored.knowledge.form.plain;
    let cases = cases_with(factored, &|causes| trial::try_fixes(plain, causes));
    if cases.is_empty() {
        return Vec::new();
    }
    let cured = cure::prescribe(plain, cases, errors);
    let mut problems =
        cured.into_iter().map(|(case, cure)| diagnostic(plain, case, cure)).collect_vec();
    if problems.len() > MANY {
        lists::sort_by_key(&mut problems, |it| it.at.first);
        let needs_order = problems
            .iter()
            .any(|it| matches!(&it.cure, Some(cure) if cure.remedy == Remedy::Ordered));
        problems[0].detail = Detail::Leading { others: problems.len() - 1, needs_order };
        problems[IN_FULL..].iter_mut().for_each(|it| it.detail = Detail::OneLine);
    }
    problems
}

fn diagnostic(plain: &plain::Grammar, case: Case, cure: Option<Cure>) -> Diagnostic {
    let diagnostic = match case.cause {
        Some(Cause { conflict, .. }) => {
            let at = conflict.choices[0].at;
            let conflict = Conflict { terminals: plain.names(&case.terminals), ..conflict };
            Problem::Conflict(Box::new(conflict)).at(at)
        }
        None => bare(plain, case.rule, &case.terminals),
    };
    Diagnostic { cure: cure.map(Box::new), ..diagnostic }
}

/// All that keeps a factored grammar from compiling.
fn cases(factored: &Factored) -> Vec<Case> {
    cases_with(factored, &|_| {})
}

/// The same, with the explained failures passed through `refine`.
fn cases_with(factored: &Factored, refine: &dyn Fn(&mut Vec<Cause>)) -> Vec<Case> {
    let mut cases = ambiguities(factored).into_iter().map(Case::from).collect_vec();
    if !factored.failures.is_empty() {
        let (mut explained, unexplained) = causes(factored);
        refine(&mut explained);
        // What could not be explained is most likely an echo of what could.
        if let Some(case) = unexplained
            && explained.is_empty()
        {
            cases.push(case);
        }
        for cause in explained {
            cases.push(Case::from(cause));
        }
    }
    cases
}

/// The conflicts that `#[lookahead]` cannot settle: those with two trees, outside `#[ordered]` rules.
fn ambiguities(factored: &Factored) -> Vec<Cause> {
    let rules = &factored.knowledge.form.plain.rules;
    let mut found: Vec<Cause> = Vec::new();
    let is_exact = |rule: RuleId| rules[rule].lookahead != Some(Lookahead::Ordered);
    for round in &factored.doubts {
        for cause in causes(round).0 {
            if matches!(cause.conflict.evidence, Evidence::TwoTrees(_))
                && is_exact(cause.rule)
                && is_exact(cause.going)
                && !found.iter().any(|it| it.conflict.has_the_cause_of(&cause.conflict))
            {
                found.push(cause);
            }
        }
    }
    found
}

/// The conflicts, one for each cause, and the first failure that found no example.
fn causes(factored: &Factored) -> (Vec<Cause>, Option<Case>) {
    let form = &factored.knowledge.form;
    let mut explainer = Explainer::new(factored);
    let mut found: Vec<Cause> = Vec::new();
    let mut unexplained = None;
    let is_copy = copies(factored);
    let of_copies = |wanted: bool| {
        let is_wanted =
            |&node: &usize| (is_copy[factored.nodes[node].root.index()] == wanted).then_some(node);
        factored.failures.iter().filter_map(is_wanted).collect_vec()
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
            let rule = form.nonterminals[node.root].rule;
            unexplained.get_or_insert(Case { rule, root: rule, terminals, cause: None });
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
    let mut roots = form.plain.starts().iter().map(|start| start.index()).collect_vec();
    let as_written = reached(&form.plain.skeleton(), roots.clone());
    roots.append(&mut (0..as_written.len()).filter(|&id| !as_written[id]).collect_vec());
    reached(&form.skeleton(), roots).iter().map(|is_used| !is_used).collect_vec()
}
