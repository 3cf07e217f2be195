//! Leaves to a race each choice that factoring cannot settle, where an attribute allows it.
//!
//! The grammar is factored in rounds. After each, the clusters of productions that failed are
//! marked to be left as written, and so are those whose order factoring would change:
//!
//! ```text
//! S -> ( P ) => S | ( S ) | id x | id y       S      -> ( S_race | id S_rest
//!                                             S_race -> P ) => S | S )       races on ( and id
//!                                             S_rest -> x | y
//! ```
//!
//! [`contests`] then finds the lookaheads on which the productions of the result race.

pub(super) mod contests;

use super::factor::decide::{Branch, Ledger};
use super::factor::leeway::{self, Leeway, Manner};
use super::factor::{self, Factored, Node, bounds};
use crate::base::ids::{Id, NonterminalId, RuleId, TerminalId};
use crate::base::{CollectVec, TerminalSet, graph};
use crate::model::form::{Form, Item};
use crate::model::written::Lookahead;

/// After this many rounds, all that may be left as written is.
const ROUNDS: usize = 10;
/// The failures of this many rounds are searched for an ambiguity.
const DOUBTED_ROUNDS: usize = 2;

/// Factors what can be factored. The failures that are left have no attribute to excuse them.
pub(super) fn factor_or_race<'a>(form: Form<'a>, entries: &[NonterminalId]) -> Factored<'a> {
    let mut leeway = leeway::allowed(&form);
    if leeway.iter().all(|it| it.lookahead.is_none()) {
        return factor::factor(form, entries, &leeway);
    }
    let (mut doubts, mut licences) = (Vec::new(), Vec::new());
    for round in 1.. {
        let mut factored = factor::factor(form.clone(), entries, &leeway);
        let has_changed = match factored.failures.is_empty() {
            true => keep_order(&factored, &mut leeway),
            false => leave_failures(&factored, &mut leeway, &mut licences),
        };
        if !has_changed {
            return Factored { doubts: still_open(doubts, &factored), licences, ..factored };
        }
        let is_exact = |&node: &usize| {
            let terms = &leeway[factored.nodes[node].root];
            !terms.is_ordered && (terms.is_all_raced || !terms.raced.is_empty())
        };
        factored.failures = factored.failures.iter().copied().filter(is_exact).collect_vec();
        if !factored.failures.is_empty() && doubts.len() < DOUBTED_ROUNDS {
            doubts.push(factored);
        }
        if round == ROUNDS {
            for id in leeway.ids() {
                leeway[id].is_all_raced |= leeway[id].lookahead.is_some();
                leeway[id].holds_race = true;
            }
        }
    }
    unreachable!("each round leaves more to races, or is the last")
}

/// The doubts without the failures that order has settled since. A rule fails where it substitutes
/// another, but the race may then fall to that other, which may be `#[ordered]`.
fn still_open<'a>(mut doubts: Vec<Factored<'a>>, last: &Factored) -> Vec<Factored<'a>> {
    if doubts.is_empty() || !last.failures.is_empty() {
        return doubts;
    }
    let mut unordered = TerminalSet::default();
    for contests in &contests::find(last) {
        for contest in contests.iter().filter(|it| !it.is_ordered) {
            unordered.add(&contest.terminals);
        }
    }
    let unordered = last.knowledge.form.with_twins(&unordered);
    for Factored { nodes, failures, .. } in &mut doubts {
        let is_open =
            |(_, terminals): &(_, TerminalSet)| terminals.is_empty() || terminals.meets(&unordered);
        failures
            .retain(|&id| nodes[id].source.is_none_or(|it| nodes[it].opened.iter().any(is_open)));
    }
    doubts.retain(|it| !it.failures.is_empty());
    doubts
}

/// Which nodes can lead to a wanted one while they parse the same nonterminal.
fn leading_to(nodes: &[Node], is_wanted: &dyn Fn(usize) -> bool) -> Vec<bool> {
    let mut before = vec![Vec::new(); nodes.len()];
    for (id, node) in nodes.iter().enumerate() {
        for edge in &node.edges {
            if let Some(next) = edge.next {
                before[next].push(id);
            }
            if let Some(inner) = edge.inner {
                before[inner].push(id);
            }
        }
    }
    graph::reachable_from(&before, is_wanted)
}

/// The openers of the edges of a root that are factored and `wanted`.
fn openers(
    factored: &Factored,
    root: usize,
    wanted: &dyn Fn(&factor::Edge) -> bool,
) -> TerminalSet {
    let mut openers = TerminalSet::default();
    for edge in factored.nodes[root].edges.iter().filter(|edge| !edge.is_raced && wanted(edge)) {
        openers.add(&factored.knowledge.form.with_twins(&edge.claim.first));
        if edge.claim.yields.is_some() {
            openers.insert(TerminalId::END);
        }
    }
    openers
}

/// Leaves more of a nonterminal as written, and tells whether there was more. If the terminals are
/// known already, their productions were not the cause, and all are left.
fn leave(leeway: &mut Leeway, id: NonterminalId, terminals: &TerminalSet) -> bool {
    leeway[id].raced.add(terminals) || !std::mem::replace(&mut leeway[id].is_all_raced, true)
}

/// Leaves as written each cluster that has failed and may race. Tells whether there was one.
fn leave_failures(factored: &Factored, leeway: &mut Leeway, licences: &mut Vec<RuleId>) -> bool {
    let (nodes, form) = (&factored.nodes, &factored.knowledge.form);
    let is_doomed = leading_to(nodes, &|id| nodes[id].is_dead);
    let mut has_changed = false;
    for id in form.nonterminals.ids() {
        let Some(root) = factored.roots[id.index()].filter(|&root| is_doomed[root]) else {
            continue;
        };
        let mut rules = leeway::rules_of(form, id);
        if leeway[id].lookahead.is_none() {
            rules = substituted_rules(factored, root, &is_doomed);
        }
        rules.retain(|&rule| form.plain.rules[rule].lookahead.is_some());
        if rules.is_empty() {
            continue;
        }
        licences.append(&mut rules);
        let failed = match nodes[root].is_dead {
            true => failing_clusters(factored, root),
            false => openers(factored, root, &|edge| edge.next.is_some_and(|next| is_doomed[next])),
        };
        has_changed |= leave(leeway, id, &failed);
    }
    has_changed
}

/// The rules that were substituted on the way from a root to its failures. A rule that looks ahead
/// cannot be factored into its caller, so its attribute covers that caller's choice too.
fn substituted_rules(factored: &Factored, root: usize, is_doomed: &[bool]) -> Vec<RuleId> {
    let form = &factored.knowledge.form;
    let (mut rules, mut open, mut is_seen) = (Vec::new(), vec![root], vec![false; is_doomed.len()]);
    while let Some(id) = open.pop() {
        if !is_doomed[id] || std::mem::replace(&mut is_seen[id], true) {
            continue;
        }
        let node = &factored.nodes[id];
        for next in node.edges.iter().filter_map(|edge| edge.next) {
            open.push(next);
        }
        for (opened, terminals) in &node.opened {
            let ends = prolonged_ends(factored, *opened, terminals);
            for id in ends {
                rules.push(form.nonterminals[id].rule);
            }
        }
        for continuation in node.state.continuations.iter().filter(|_| node.is_dead) {
            for rule in leeway::rules_in(form, &continuation.items) {
                rules.push(rule);
            }
        }
    }
    rules
}

/// A nonterminal, and those that it can end with and that one of the terminals prolongs. They would be
/// substituted next, but the work may run out before that.
fn prolonged_ends(
    factored: &Factored,
    id: NonterminalId,
    terminals: &TerminalSet,
) -> Vec<NonterminalId> {
    let knowledge = &factored.knowledge;
    let (mut found, mut next) = (vec![id], 0);
    while let Some(&id) = found.get(next) {
        next += 1;
        for items in &knowledge.form.nonterminals[id].productions {
            for (place, item) in items.iter().enumerate() {
                if let Item::Call(callee) = *item
                    && knowledge.prolongs[callee].meets(terminals)
                    && knowledge.first(&items[place + 1..]).1
                    && !found.contains(&callee)
                {
                    found.push(callee);
                }
            }
        }
    }
    found
}

/// The openers of the clusters that cannot take even their first step, each tried apart.
fn failing_clusters(factored: &Factored, root: usize) -> TerminalSet {
    let (knowledge, state) = (&factored.knowledge, &factored.nodes[root].state);
    let mut branches = state.continuations.iter().cloned().map(Branch::new).collect_vec();
    let mut failed = TerminalSet::default();
    for cluster in knowledge.clusters(&branches) {
        let own: Vec<_>;
        (own, branches) =
            branches.into_iter().partition(|it| knowledge.openers(it).meets(&cluster));
        let mut ledger =
            Ledger { work: bounds::before_a_race(&knowledge.form), ..Ledger::default() };
        let groups = knowledge.decide_among(state, own, &mut ledger);
        if !groups.is_ok_and(|groups| {
            groups.iter().all(|it| it.head.is_some() || factor::ends_alike(knowledge, state, it))
        }) {
            failed.add(&cluster);
        }
    }
    failed
}

/// Leaves as written what must keep its order: each factored cluster with a race in it, and each that
/// shares a call with a race in it. Tells whether there was one.
fn keep_order(factored: &Factored, leeway: &mut Leeway) -> bool {
    if leeway.iter().all(|it| it.lookahead != Some(Lookahead::Ordered)) {
        return false;
    }
    let (nodes, found) = (&factored.nodes, contests::find(factored));
    let holds_race = holding_races(nodes, &|id| !found[id].is_empty());
    let shares_race = |edge: &factor::Edge| {
        edge.is_shared && edge.call.as_ref().is_some_and(|it| holds_race[it.callee])
    };
    let is_factored = |id: usize| nodes[id].manner == Manner::Factored;
    let is_disordered = leading_to(nodes, &|id| {
        is_factored(id) && (!found[id].is_empty() || nodes[id].edges.iter().any(shares_race))
    });
    let needs_order =
        leading_to(nodes, &|id| found[id].iter().any(|it| it.is_for_an_ordered_caller));
    let mut has_changed = false;
    for id in leeway.ids() {
        let Some(root) = factored.roots[id.index()] else { continue };
        has_changed |= needs_order[root] && !std::mem::replace(&mut leeway[id].is_ordered, true);
        leeway[id].holds_race |= holds_race[root];
        if !leeway[id].is_ordered {
            continue;
        }
        let mut terminals = openers(factored, root, &|edge| {
            shares_race(edge) || edge.next.is_some_and(|next| is_disordered[next])
        });
        for contest in &found[root] {
            let is_rival = |edge: &factor::Edge| {
                contest.rivals.iter().any(|&it| std::ptr::eq(edge, &nodes[root].edges[it]))
            };
            terminals.add(&openers(factored, root, &is_rival));
        }
        has_changed |= !terminals.is_empty() && leave(leeway, id, &terminals);
    }
    // What is left as written has shared each call that was not yet known to hold a race.
    let is_news = |edge: &factor::Edge| {
        edge.is_raced
            && shares_race(edge)
            && edge
                .call
                .as_ref()
                .is_some_and(|it| !factored.leeway[nodes[it.callee].root].holds_race)
    };
    has_changed || nodes.iter().any(|node| node.edges.iter().any(is_news))
}

/// Which nodes can come to a race before they end, also through their calls.
fn holding_races(nodes: &[Node], has_race: &dyn Fn(usize) -> bool) -> Vec<bool> {
    let mut users = vec![Vec::new(); nodes.len()];
    for (id, node) in nodes.iter().enumerate() {
        for edge in &node.edges {
            for used in edge.used_nodes() {
                users[used].push(id);
            }
        }
    }
    graph::reachable_from(&users, &has_race)
}
