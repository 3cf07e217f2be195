//! Checks the rewritten grammar, and warns of each attribute that settles nothing.

use super::factor::Factored;
use crate::base::ids::{Id, RuleId, TerminalId};
use crate::base::{CollectVec, TerminalSet};
use crate::diagnostic::{Diagnostic, Problem};
use crate::model::form::MarkerId;
use crate::model::{ll, plain};

pub(super) fn verify(factored: &Factored, grammar: &ll::Grammar) -> Vec<Diagnostic> {
    let form = &factored.knowledge.form;
    // `EOF` takes nothing, so it never keeps a token from what follows.
    let mut settled = TerminalSet::of(TerminalId::END);
    for (_, terminals) in &factored.gave_way {
        settled.add(&form.without_twins(terminals));
    }
    // What is left as written settles its overlaps where they are, and keeps no account of it.
    let mut marked = TerminalSet::default();
    if !factored.licences.is_empty() {
        marked.insert(TerminalId::END);
        form.markers.iter().for_each(|it| _ = marked.add(&form.without_twins(&it.terminals)));
    }
    let (mut problems, mut contested) = (Vec::new(), TerminalSet::default());
    for overlap in grammar.overlaps() {
        let nonterminal = &grammar.nonterminals[overlap.nonterminal];
        contested.add(&overlap.with_follow);
        contested.add(&overlap.between_firsts);
        let mut open = overlap.with_follow.without(&settled);
        open.add(&overlap.between_firsts);
        let open = open.without(&nonterminal.raced()).without(&marked);
        if !open.is_empty() {
            problems.push(bare(form.plain, nonterminal.rule, &open));
        }
    }
    problems.extend(needless_greedy(factored, &contested, &contested.common(&marked)));
    problems.extend(needless_lookahead(factored, grammar));
    problems
}

fn needless_lookahead(factored: &Factored, grammar: &ll::Grammar) -> Vec<Diagnostic> {
    let plain = factored.knowledge.form.plain;
    // The uses of a rule with parameters share one attribute.
    let mut needed = factored.licences.iter().map(|&rule| plain.rules[rule].written).collect_vec();
    for nonterminal in grammar.nonterminals.iter() {
        if !nonterminal.races.is_empty() {
            needed.push(plain.rules[nonterminal.rule].written);
        }
    }
    let warning = |rule: &plain::Rule| {
        let at = rule.lookahead_at.filter(|_| !needed.contains(&rule.written))?;
        Some(
            Problem::NeedlessLookahead {
                rule: rule.name.clone(),
                attribute: rule.lookahead?.name(),
            }
            .at(at),
        )
    };
    plain.rules.iter().filter_map(warning).collect_vec()
}

/// `contested` are the terminals of all overlaps, and `excused` those that any `#[greedy]` may have settled.
fn needless_greedy(
    factored: &Factored,
    contested: &TerminalSet,
    excused: &TerminalSet,
) -> Vec<Diagnostic> {
    let (form, mut problems) = (&factored.knowledge.form, Vec::new());
    let mut needed = vec![excused.clone(); form.plain.rules.len()];
    let mut need = |marker: MarkerId, terminals: TerminalSet| {
        for rule in &form.markers[marker].greedy_rules {
            needed[rule.index()].add(&terminals);
        }
    };
    for (marker, terminals) in &factored.cuts {
        need(*marker, form.without_twins(terminals));
    }
    for (marker, terminals) in &factored.gave_way {
        need(*marker, form.without_twins(terminals).common(contested));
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
