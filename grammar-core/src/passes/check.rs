//! Finds what makes a plain grammar unfit to rewrite, and what in it is never used.

use crate::base::CollectVec;
use crate::base::graph::{self, Components};
use crate::base::ids::{Id, NonterminalId};
use crate::diagnostic::{Diagnostic, Problem};
use crate::model::plain::{Grammar, Role};
use crate::model::sets::{self, Skeleton, Symbol, is_nullable};
use crate::model::written;

/// The rules with no base case, the loops over nothing, and the cycles.
pub fn faults(grammar: &Grammar) -> Vec<Diagnostic> {
    let skeleton = grammar.skeleton();
    let mut problems = unproductive(grammar, &skeleton);
    problems.append(&mut cycles(grammar, &skeleton));
    problems
}

/// The nonterminals with two productions that match nothing. Unless nobody can tell the two apart,
/// such a grammar is ambiguous.
pub fn twice_empty(grammar: &Grammar) -> Vec<NonterminalId> {
    let nullable = sets::nullable(&grammar.skeleton());
    let empty_productions = |id: NonterminalId| {
        let productions = grammar.nonterminals[id].productions.iter();
        productions
            .filter(|&it| it.body.iter().all(|&symbol| is_nullable(symbol, &nullable)))
            .count()
    };
    grammar.nonterminals.ids().filter(|&id| empty_productions(id) > 1).collect_vec()
}

/// The options and attributes that could have no effect in this grammar.
pub(crate) fn misplaced(written: &written::Grammar) -> Vec<Diagnostic> {
    let place = "above a rule that has a type, in a grammar with #![recover(values)]";
    let mut problems = Vec::new();
    for rule in &written.rules {
        if let Some(code) = &rule.attributes.on_error
            && (rule.ty.is_none() || written.options.recover_values.is_none())
        {
            problems.push(Problem::MisplacedAttribute { attribute: "on_error", place }.at(code.at));
        }
    }
    if let Some(at) = written.options.ast
        && !written.has_trees()
    {
        problems.push(Problem::AstWithoutTree.at(at));
    }
    problems
}

/// Warnings for the rules that no start rule reaches and the tokens that no rule uses.
pub fn unused(written: &written::Grammar, grammar: &Grammar) -> Vec<Diagnostic> {
    let edges = sets::graph_of(&grammar.skeleton(), &|body| body);
    let reached =
        graph::reachable(&edges, grammar.starts().iter().map(|start| start.index()).collect_vec());
    let mut used = vec![false; written.rules.len()];
    for rule in grammar.rules.iter() {
        used[rule.written] |= reached[rule.nonterminal.index()];
    }
    let mut warnings = Vec::new();
    for (index, rule) in written.rules.iter().enumerate() {
        if !used[index] {
            let problem = Problem::Unreachable {
                rule: rule.name.text.clone(),
                has_parameters: !rule.parameters.is_empty(),
            };
            warnings.push(problem.at(rule.name.at));
        }
    }
    for terminal in grammar.terminals.iter() {
        if terminal.used_at.is_none()
            && let Some(index) = terminal.declaration
            && let Some(name) = &written.tokens[index].name
        {
            warnings.push(Problem::UnusedToken(terminal.name()).at(name.word.at));
        }
    }
    warnings
}

/// Reports only the groups of rules that are at fault themselves, not those that depend on them.
fn unproductive(grammar: &Grammar, skeleton: &Skeleton) -> Vec<Diagnostic> {
    let productive = sets::productive(skeleton);
    let mut edges = sets::graph_of(skeleton, &|body| body);
    for node in skeleton.ids() {
        let is_needed = |&next: &usize| {
            (!productive[node] && !productive[NonterminalId::new(next)]).then_some(next)
        };
        edges[node.index()] = edges[node.index()].iter().filter_map(is_needed).collect_vec();
    }
    let components = Components::new(&edges);
    let mut problems = Vec::new();
    for (index, members) in components.members.iter().enumerate() {
        let is_closed = members
            .iter()
            .all(|&member| edges[member].iter().all(|&next| components.of[next] == index));
        if is_closed && !productive[NonterminalId::new(members[0])] {
            let rules = rules_among(grammar, members);
            let at = grammar.nonterminals[NonterminalId::new(least(members))].at;
            problems.push(Problem::Unproductive(rules).at(at));
        }
    }
    problems
}

fn least(nodes: &[usize]) -> usize {
    nodes.iter().copied().min().unwrap_or(0)
}

fn rules_among(grammar: &Grammar, nodes: &[usize]) -> Vec<String> {
    nodes
        .iter()
        .filter_map(|&node| {
            let nonterminal = &grammar.nonterminals[NonterminalId::new(node)];
            (nonterminal.role == Role::Rule).then_some(nonterminal.text.clone())
        })
        .collect_vec()
}

fn cycles(grammar: &Grammar, skeleton: &Skeleton) -> Vec<Diagnostic> {
    let nullable = sets::nullable(skeleton);
    let mut edges = vec![Vec::new(); skeleton.len()];
    let mut problems = Vec::new();
    for head in skeleton.ids() {
        let nonterminal = &grammar.nonterminals[head];
        for body in &skeleton[head] {
            let whole = can_be_the_whole(body, &nullable);
            if nonterminal.role == Role::Repeat && whole.contains(&head.index()) {
                problems.push(Problem::EmptyLoop(nonterminal.text.clone()).at(nonterminal.at));
            } else {
                edges[head.index()].extend_from_slice(&whole);
            }
        }
    }
    let components = Components::new(&edges);
    for members in &components.members {
        // Rules are numbered before the parts that stand in them, so the least member is a rule.
        let first = least(members);
        if !components.is_cyclic(&edges, first) {
            continue;
        }
        let path = graph::shortest_cycle(&edges, first);
        let (mut steps, mut place) = (Vec::new(), None);
        for (index, &node) in path.iter().enumerate() {
            let (nonterminal, next) =
                (&grammar.nonterminals[NonterminalId::new(node)], path[(index + 1) % path.len()]);
            let production = nonterminal
                .productions
                .iter()
                .find(|it| can_be_the_whole(&it.body, &nullable).contains(&next));
            if nonterminal.role == Role::Rule
                && let Some(production) = production
            {
                steps.push(grammar.show(production.alternative, None));
                place.get_or_insert(grammar.alternatives[production.alternative].at);
            }
        }
        let at = place.unwrap_or(grammar.nonterminals[NonterminalId::new(first)].at);
        problems.push(Problem::Cycle { rules: rules_among(grammar, &path), steps }.at(at));
    }
    problems
}

/// The nonterminals of a body that can match all that the body matches.
fn can_be_the_whole(body: &[Symbol], nullable: &[bool]) -> Vec<usize> {
    let solid = body.iter().filter(|&&symbol| !is_nullable(symbol, nullable)).count();
    let mut whole = Vec::new();
    for &symbol in body {
        match symbol {
            Symbol::Nonterminal(id) if solid == usize::from(!nullable[id.index()]) => {
                whole.push(id.index())
            }
            _ => {}
        }
    }
    whole
}
