//! From the states of factoring, one symbol to a step, to whole productions.
//!
//! A state or helper that has no choice to make is written into the production that leads to it.

use super::names::{self, Namer};
use super::{Grammar, Nonterminal, Origin, Production, Step};
use crate::ids::{Id, IdVec, NonterminalId};
use crate::plain::Role;
use crate::rewrite::factor::{Edge, Factored};
use crate::sets::Sets;
use crate::{TerminalSet, graph};

/// A helper with at most this many symbols is copied into every caller.
const SMALL: usize = 2;
/// How many helpers deep one production is written out, which keeps copies of copies bounded.
const DEEPEST: usize = 4;

pub(crate) fn compact(factored: &Factored) -> Grammar {
    let plain = factored.knowledge.form.plain;
    let whole_rules = plain.rules.iter().filter(|rule| rule.used_at.is_none());
    let entries: Vec<usize> =
        whole_rules.filter_map(|rule| factored.roots[rule.nonterminal.index()]).collect();
    let mut compactor = Compactor { factored, uses: vec![0; factored.nodes.len()] };
    let successors: Vec<Vec<usize>> = factored
        .nodes
        .iter()
        .map(|node| node.edges.iter().flat_map(|edge| callees(&compactor.steps(edge))).collect())
        .collect();
    for (successors, live) in successors.iter().zip(graph::reachable(&successors, entries.clone()))
    {
        successors.iter().for_each(|&next| compactor.uses[next] += usize::from(live));
    }

    // Until they are renumbered, calls name nodes.
    let mut productions: Vec<Option<Vec<Vec<Step>>>> = vec![None; factored.nodes.len()];
    let mut by_rule = vec![Vec::new(); plain.rules.len()];
    let (mut open, mut next) = (entries, 0);
    while let Some(&id) = open.get(next) {
        next += 1;
        if productions[id].is_none() {
            let node = &factored.nodes[id];
            let own: Vec<Vec<Step>> =
                node.edges.iter().map(|edge| compactor.production(edge, DEEPEST)).collect();
            open.extend(own.iter().flat_map(|steps| callees(steps)));
            productions[id] = Some(own);
            by_rule[factored.knowledge.form.nonterminals[node.root].rule.index()].push(id);
        }
    }
    finish(factored, &by_rule.concat(), productions)
}

fn callees(steps: &[Step]) -> Vec<usize> {
    steps
        .iter()
        .filter_map(
            |step| if let Step::Call { callee, .. } = step { Some(callee.index()) } else { None },
        )
        .collect()
}

struct Compactor<'f, 'a> {
    factored: &'f Factored<'a>,
    uses: Vec<usize>,
}

impl Compactor<'_, '_> {
    /// An edge's steps, with calls that name nodes, and a last call to the node that takes over.
    fn steps(&self, edge: &Edge) -> Vec<Step> {
        let call = |node: usize| Step::Call { callee: NonterminalId::new(node), nests: false };
        let step = |step: &Step| match *step {
            Step::Call { callee, .. } => call(self.factored.roots[callee.index()].unwrap_or(0)),
            other => other,
        };
        edge.inner
            .map(call)
            .into_iter()
            .chain(edge.steps.iter().map(step))
            .chain(edge.next.map(call))
            .collect()
    }

    /// The edge's steps, and those of the states after it for as long as they have no choice.
    fn chain<'e>(&'e self, mut edge: &'e Edge) -> Vec<Step> {
        let (mut steps, mut copied) = (self.steps(edge), 0);
        while let Some(next) = edge.next
            && let Some(only) = self.only_edge(next)
            && copied <= 2 * SMALL
            && (self.uses[next] == 1 || self.is_small(only))
        {
            copied += usize::from(self.uses[next] > 1);
            steps.pop();
            steps.append(&mut self.steps(only));
            edge = only;
        }
        steps
    }

    fn production(&self, edge: &Edge, depth: usize) -> Vec<Step> {
        let mut steps = Vec::new();
        for step in self.chain(edge) {
            match step {
                Step::Call { callee, .. } if depth > 0 && self.is_copied(callee.index()) => {
                    steps.append(
                        &mut self
                            .production(&self.factored.nodes[callee.index()].edges[0], depth - 1),
                    );
                }
                _ => steps.push(step),
            }
        }
        steps
    }

    fn only_edge(&self, node: usize) -> Option<&Edge> {
        let node = &self.factored.nodes[node];
        node.edges.first().filter(|_| node.edges.len() == 1 && node.refused.is_empty())
    }

    fn is_small<'e>(&'e self, mut edge: &'e Edge) -> bool {
        for _ in 0..=SMALL {
            match edge.next.and_then(|next| self.only_edge(next)) {
                Some(next) => edge = next,
                None => return true,
            }
        }
        false
    }

    /// Rules keep their functions, and so do the levels that one climbing loop shares.
    fn is_copied(&self, id: usize) -> bool {
        let (node, form) = (&self.factored.nodes[id], &self.factored.knowledge.form);
        let is_helper = match form.nonterminals[node.root].origin {
            _ if node.parent.is_some() => false,
            Origin::Written(id) => form.plain.nonterminals[id].role != Role::Rule,
            Origin::Level(_) => false,
            _ => true,
        };
        is_helper
            && self.only_edge(id).is_some_and(|edge| self.uses[id] == 1 || self.is_small(edge))
    }
}

/// Numbers and names the nodes that are left, and finds what selects each production.
fn finish(
    factored: &Factored,
    order: &[usize],
    mut productions: Vec<Option<Vec<Vec<Step>>>>,
) -> Grammar {
    let form = &factored.knowledge.form;
    let mut numbers = vec![None; factored.nodes.len()];
    for (number, &id) in order.iter().enumerate() {
        numbers[id] = Some(NonterminalId::new(number));
    }
    let mut namer = Namer::new(form.plain);
    let mut nonterminals = IdVec::default();
    for &id in order {
        let node = &factored.nodes[id];
        let root = &form.nonterminals[node.root];
        let origin = if node.parent.is_some() { Origin::Rest } else { root.origin };
        let production = |mut steps: Vec<Step>| {
            for step in &mut steps {
                if let Step::Call { callee, .. } = step {
                    *callee = numbers[callee.index()].unwrap_or(*callee);
                }
            }
            Production { steps, first: TerminalSet::default() }
        };
        nonterminals.push(Nonterminal {
            name: namer.name(names::stem(form, root.rule, origin), form.plain, origin),
            rule: root.rule,
            origin,
            parameters: node.state.slots.clone(),
            ty: node.ty,
            productions: productions[id]
                .take()
                .unwrap_or_default()
                .into_iter()
                .map(production)
                .collect(),
            default: None,
            refused: node.refused.clone(),
            cycle: None,
        });
    }
    let entry = |id: NonterminalId| factored.roots[id.index()].and_then(|node| numbers[node]);
    let entries =
        form.plain.rules.iter().map(|rule| entry(rule.nonterminal)).collect::<Vec<_>>().into();
    let starts = form.plain.starts().into_iter().filter_map(entry).collect();
    with_lookaheads(Grammar { nonterminals, entries, starts })
}

fn with_lookaheads(mut grammar: Grammar) -> Grammar {
    let sets = Sets::new(&grammar.skeleton(), &[]);
    for id in grammar.nonterminals.ids() {
        let Nonterminal { productions, default, .. } = &mut grammar.nonterminals[id];
        let is_alone = productions.len() == 1;
        for (index, production) in productions.iter_mut().enumerate() {
            let nullable;
            (production.first, nullable) = sets.first_of(&production.symbols());
            if nullable || is_alone {
                *default = Some(index);
            }
        }
    }
    grammar
}
