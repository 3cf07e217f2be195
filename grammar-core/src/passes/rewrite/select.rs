//! Finds what selects each production of the LL grammar: a terminal, the default, or a race.

use super::factor::{Edge, Factored, Node};
use super::races::contests::{self, Contest};
use crate::base::graph::Components;
use crate::base::ids::{Id, TerminalId};
use crate::base::{CollectVec, TerminalSet};
use crate::model::ll::{Grammar, Origin, Race, Step};
use crate::model::sets::{self, Sets, Skeleton, Symbol};

/// `nodes` holds the node that each nonterminal was made from.
pub(super) fn with_lookaheads(
    mut grammar: Grammar,
    factored: &Factored,
    nodes: &[usize],
) -> Grammar {
    let form = &factored.knowledge.form;
    let sets = Sets::new(&grammar.skeleton(), &[]);
    let mut contests = (!factored.licences.is_empty()).then(|| contests::find(factored));
    for id in grammar.nonterminals.ids() {
        let place = nodes[id.index()];
        let (nonterminal, node) = (&mut grammar.nonterminals[id], &factored.nodes[place]);
        if let Some(contests) = &mut contests {
            let contests = std::mem::take(&mut contests[place]);
            nonterminal.races =
                contests.into_iter().map(|it| race(it, node, factored)).collect_vec();
        }
        let (is_alone, raced) = (nonterminal.productions.len() == 1, nonterminal.raced());
        for (index, production) in nonterminal.productions.iter_mut().enumerate() {
            let nullable;
            (production.first, nullable) = sets.first_of(&production.symbols());
            production.select = match contests {
                Some(_) if !is_alone => {
                    form.without_twins(&node.edges[index].claim.first).without(&raced)
                }
                _ => production.first.clone(),
            };
            if nullable || is_alone {
                nonterminal.default.get_or_insert(index);
            }
        }
    }
    if form.plain.terminals[TerminalId::END].used_at.is_some() {
        select_at_the_end(&mut grammar);
    }
    grammar
}

fn race(
    Contest { terminals, rivals, is_ordered, .. }: Contest,
    node: &Node,
    factored: &Factored,
) -> Race {
    let readings =
        rivals.iter().map(|&rival| reading(&node.edges[rival], node, factored)).collect_vec();
    Race { terminals, rivals, is_ordered, readings }
}

/// What to take an edge means, in terms of the grammar as written.
fn reading(edge: &Edge, node: &Node, factored: &Factored) -> String {
    let form = &factored.knowledge.form;
    if let Some(alternative) = edge.claim.alternative {
        return format!("`{}`", form.plain.show(alternative, None));
    }
    let text = |id| match form.nonterminals[id].origin {
        Origin::Written(id) | Origin::Corner { goal: id, .. }
            if id.index() < form.plain.nonterminals.len() =>
        {
            form.plain.nonterminals[id].text.clone()
        }
        _ => form.plain.rules[form.nonterminals[id].rule].name.clone(),
    };
    let whole = text(node.root);
    match edge.steps.iter().find(|step| step.symbol().is_some()) {
        Some(&Step::Match(id)) => format!("`{}` in `{whole}`", form.plain.terminals[id].name()),
        Some(&Step::Call { callee, .. }) => format!("`{}` in `{whole}`", text(callee)),
        _ => format!("the end of `{whole}`"),
    }
}

/// At the end of the input, `EOF` matches any number of times. So every production that needs
/// nothing else is as good there, and the first is taken that cannot come round again.
fn select_at_the_end(grammar: &mut Grammar) {
    let end = Symbol::Terminal(TerminalId::END);
    let mut skeleton: Skeleton = grammar.skeleton();
    for id in skeleton.ids() {
        for body in &mut skeleton[id] {
            body.retain(|&symbol| symbol != end);
        }
    }
    let (shallowest, can_end) = (sets::witnesses(&skeleton, false), sets::nullable(&skeleton));
    let ends = |body: &[Symbol]| body.iter().all(|&it| sets::is_nullable(it, &can_end));
    let groups =
        Components::new(&sets::graph_of(&skeleton, &|body| if ends(body) { body } else { &[] })).of;
    for id in skeleton.ids() {
        let comes_round = |symbol: &Symbol| matches!(symbol, Symbol::Nonterminal(it) if groups[it.index()] == groups[id.index()]);
        let first =
            skeleton[id].iter().position(|body| ends(body) && !body.iter().any(comes_round));
        let chosen = first.or(shallowest[id.index()]);
        for (index, production) in grammar.nonterminals[id].productions.iter_mut().enumerate() {
            production.select = production.select.without(&TerminalSet::of(TerminalId::END));
            if chosen == Some(index) {
                production.select.insert(TerminalId::END);
            }
        }
    }
}
