//! What each pass of the rewriting changed, and why.

use std::collections::HashMap;

use foretell_core::TerminalSet;
use foretell_core::graph::{self, Components};
use foretell_core::ids::{Id, NonterminalId, RuleId};
use foretell_core::rewrite::{self, Pass};
use foretell_core::sets::{self, Symbol};

use crate::document::Document;
use crate::listing::Listing;
use crate::output::some_of;

/// One kind of rewrite, and where it applied.
#[derive(Clone)]
pub(crate) struct Step {
    pub title: &'static str,
    pub reason: &'static str,
    pub changes: Vec<Change>,
}

/// What a step did to one written rule.
#[derive(Clone)]
pub(crate) struct Change {
    pub rule: RuleId,
    pub reasons: Vec<String>,
    pub removed: Vec<String>,
    pub added: Vec<String>,
}

/// The passes that change the grammar.
pub(crate) fn of(document: &Document) -> Vec<Step> {
    let (mut steps, mut previous) = (Vec::new(), None);
    for stage in rewrite::stages(&document.plain) {
        let mut after = Listing::new(&document.plain, stage.outline);
        after.drop_absorbed(document.start);
        let changes = match &previous {
            None => lowered(document),
            Some(before) => {
                let mut reasons = reasons(stage.pass, before);
                for (rule, name, terminals) in &stage.substitutions {
                    let purpose = match some_of(&after.terminals(terminals)) {
                        none if none.is_empty() => "to bring out what it starts with".to_owned(),
                        terminals => format!("to put off the choice on {terminals}"),
                    };
                    reasons[rule.index()].push(format!("{name} is substituted, {purpose}"));
                }
                differences(before, &after, reasons)
            }
        };
        steps.extend(Step::of_pass(stage.pass, changes));
        previous = Some(after);
    }
    steps
}

/// The first pass alone, which the classic steps need too.
pub(crate) fn lowering(document: &Document) -> Option<Step> {
    Step::of_pass(Pass::Lowering, lowered(document))
}

impl Step {
    fn of_pass(pass: Pass, changes: Vec<Change>) -> Option<Self> {
        let (title, reason) = match pass {
            Pass::Lowering => (
                "Expand EBNF",
                "Each group, option, repetition and use of a rule with parameters becomes a rule.",
            ),
            Pass::Precedence => (
                "Apply precedence",
                "An operand is followed by a loop over the operators that bind tightly enough.",
            ),
            Pass::HiddenRecursion => (
                "Expose hidden left recursion",
                "A prefix that can be empty is split into its empty and its other cases.",
            ),
            Pass::LeftRecursion => (
                "Remove left recursion",
                "A rule that starts with itself would call itself for ever, so it parses a start and then loops.",
            ),
            _ => (
                "Factor",
                "Alternatives that start alike share their start, and helpers with no choice to make are written in place.",
            ),
        };
        (!changes.is_empty()).then_some(Self { title, reason, changes })
    }
}

fn lowered(document: &Document) -> Vec<Change> {
    let listing = Listing::as_written(&document.plain);
    let mut changes = Vec::new();
    for group in by_rule(&listing) {
        let part = |&id: &NonterminalId| {
            let text = listing.nonterminals[id].written_as.as_ref()?;
            Some(format!("{} comes from {text}", listing.name(id)))
        };
        let reasons: Vec<String> = group.iter().filter_map(part).collect();
        if !reasons.is_empty() {
            let rule = listing.nonterminals[group[0]].rule;
            let written = &document.analysis.written.rules[document.plain.rules[rule].written];
            let added = group.iter().map(|&id| listing.rule(id)).collect();
            changes.push(Change { rule, reasons, removed: vec![written_text(written)], added });
        }
    }
    changes
}

/// A written rule without labels and actions, on one line if that is short.
pub(crate) fn written_text(rule: &foretell_core::written::Rule) -> String {
    Some(rule.to_string()).filter(|line| line.len() <= 90).unwrap_or_else(|| format!("{rule:#}"))
}

/// The nonterminals of each rule.
fn by_rule(listing: &Listing) -> Vec<Vec<NonterminalId>> {
    let mut groups = vec![Vec::new(); listing.plain.rules.len()];
    for &id in &listing.shown {
        groups[listing.nonterminals[id].rule.index()].push(id);
    }
    groups
}

fn differences(before: &Listing, after: &Listing, reasons: Vec<Vec<String>>) -> Vec<Change> {
    // The order of alternatives means nothing, so a change of order alone is not shown.
    let meanings = |listing: &Listing| -> HashMap<String, Vec<String>> {
        let meaning = |&id: &NonterminalId| {
            let mut bodies: Vec<_> = listing.bodies[id].iter().map(|it| listing.body(it)).collect();
            bodies.sort_unstable();
            (listing.name(id).to_owned(), bodies)
        };
        listing.shown.iter().map(meaning).collect()
    };
    let (old, new) = (meanings(before), meanings(after));
    let changed = |listing: &Listing, group: Vec<NonterminalId>| -> Vec<String> {
        let differs = |&id: &NonterminalId| old.get(listing.name(id)) != new.get(listing.name(id));
        group.into_iter().filter(differs).map(|id| listing.rule(id)).collect()
    };
    let groups = by_rule(before).into_iter().zip(by_rule(after));
    let mut changes = Vec::new();
    for ((rule, (old, new)), mut reasons) in before.plain.rules.ids().zip(groups).zip(reasons) {
        if new.is_empty() {
            reasons.push("nothing calls it any more".to_owned());
        }
        let (removed, added) = (changed(before, old), changed(after, new));
        if !removed.is_empty() || !added.is_empty() {
            changes.push(Change { rule, reasons, removed, added });
        }
    }
    changes
}

/// For each rule, what in it calls for a pass.
fn reasons(pass: Pass, before: &Listing) -> Vec<Vec<String>> {
    let mut reasons = vec![Vec::new(); before.plain.rules.len()];
    let sets = before.sets();
    let corners = sets::left_corners(&before.bodies, &sets.nullable);
    let components = Components::new(&corners);
    for &id in &before.shown {
        let name = before.name(id);
        let reason = match pass {
            Pass::HiddenRecursion | Pass::LeftRecursion
                if components.is_cyclic(&corners, id.index()) =>
            {
                let cycle = graph::shortest_cycle(&corners, id.index());
                let others: Vec<_> =
                    cycle[1..].iter().map(|&it| before.name(NonterminalId::new(it))).collect();
                let way = if others.is_empty() { "" } else { ", by way of " };
                format!("{name} can start with itself{way}{}", some_of(&others))
            }
            Pass::Factoring => {
                let shared = shared_lookaheads(&sets, &before.bodies[id]);
                if shared.is_empty() {
                    continue;
                }
                let shared = some_of(&before.terminals(&shared));
                format!("more than one alternative of {name} can start with {shared}")
            }
            _ => continue,
        };
        reasons[before.nonterminals[id].rule.index()].push(reason);
    }
    reasons
}

fn shared_lookaheads(sets: &sets::Sets, bodies: &[Vec<Symbol>]) -> TerminalSet {
    let (mut seen, mut shared) = (TerminalSet::default(), TerminalSet::default());
    for body in bodies {
        let (first, _) = sets.first_of(body);
        shared.add(&first.common(&seen));
        seen.add(&first);
    }
    shared
}
