//! From the states of factoring, one symbol to a step, to whole productions.
//!
//! A state or helper that has no choice to make is written into the production that leads to it.

use super::factor::{Edge, Factored};
use super::names::{self, Namer};
use super::select;
use crate::base::CollectVec;
use crate::base::graph;
use crate::base::ids::{Id, IdVec, NonterminalId};
use crate::model::ll::{Grammar, Nonterminal, Origin, Production, Step};
use crate::model::plain::Role;

/// A helper with at most this many symbols is copied into every caller.
const SMALL: usize = 2;
/// How many helpers deep one production is written out, which keeps copies of copies bounded.
const DEEPEST: usize = 4;

pub(crate) fn compact(factored: &Factored) -> Grammar {
    let plain = factored.knowledge.form.plain;
    let entries =
        plain.whole_rules().iter().filter_map(|id| factored.roots[id.index()]).collect_vec();
    let mut compactor = Compactor { factored, uses: vec![0; factored.nodes.len()] };
    let mut successors = vec![Vec::new(); factored.nodes.len()];
    for (id, node) in factored.nodes.iter().enumerate() {
        for edge in &node.edges {
            successors[id].append(&mut callees(&compactor.steps(edge)));
        }
    }
    let live = graph::reachable(&successors, entries.clone());
    for (id, successors) in successors.iter().enumerate() {
        for &next in successors {
            compactor.uses[next] += usize::from(live[id]);
        }
    }

    // Until they are renumbered, calls name nodes.
    let mut productions = factored.nodes.iter().map(|_| Vec::new()).collect_vec();
    let mut is_done = vec![false; factored.nodes.len()];
    let mut by_rule = vec![Vec::new(); plain.rules.len()];
    let (mut open, mut next) = (entries, 0);
    while let Some(&id) = open.get(next) {
        next += 1;
        if !std::mem::replace(&mut is_done[id], true) {
            let node = &factored.nodes[id];
            for edge in &node.edges {
                let steps = compactor.production(edge, DEEPEST);
                open.append(&mut callees(&steps));
                let (first, select) = Default::default();
                productions[id].push(Production { steps, first, select });
            }
            by_rule[factored.knowledge.form.nonterminals[node.root].rule.index()].push(id);
        }
    }
    finish(factored, &by_rule.concat(), productions)
}

fn callees(steps: &[Step]) -> Vec<usize> {
    steps
        .iter()
        .filter_map(|step| match step {
            Step::Call { callee, .. } => Some(callee.index()),
            _ => None,
        })
        .collect_vec()
}

struct Compactor<'f, 'a> {
    factored: &'f Factored<'a>,
    uses: Vec<usize>,
}

impl Compactor<'_, '_> {
    /// An edge's steps, with calls that name nodes, and a last call to the node that takes over.
    fn steps(&self, edge: &Edge) -> Vec<Step> {
        let call = |node: usize| Step::Call { callee: NonterminalId::new(node), nests: false };
        let mut steps = Vec::new();
        if let Some(inner) = edge.inner {
            steps.push(call(inner));
        }
        for step in &edge.steps {
            steps.push(match *step {
                Step::Call { callee, .. } => call(self.factored.roots[callee.index()].unwrap_or(0)),
                other => other,
            });
        }
        if let Some(next) = edge.next {
            steps.push(call(next));
        }
        steps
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
        for &step in &self.chain(edge) {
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
fn finish(factored: &Factored, order: &[usize], mut productions: Vec<Vec<Production>>) -> Grammar {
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
        for production in &mut productions[id] {
            for step in &mut production.steps {
                if let Step::Call { callee, .. } = step {
                    *callee = numbers[callee.index()].unwrap_or(*callee);
                }
            }
        }
        nonterminals.push(Nonterminal {
            name: namer.name(names::stem(form, root.rule, origin), form.plain, origin),
            rule: root.rule,
            origin,
            parameters: node.state.slots.clone(),
            ty: node.ty,
            productions: std::mem::take(&mut productions[id]),
            default: None,
            refused: node.refused.clone(),
            cycle: None,
            races: Vec::new(),
        });
    }
    let entry = |id: NonterminalId| factored.roots[id.index()].and_then(|node| numbers[node]);
    let entries =
        IdVec::from(form.plain.rules.iter().map(|rule| entry(rule.nonterminal)).collect_vec());
    let starts = form.plain.starts().iter().filter_map(|&id| entry(id)).collect_vec();
    select::with_lookaheads(Grammar { nonterminals, entries, starts }, factored, order)
}
