//! Stops an inner operand at the terminal that closes it, where that is an operator too.
//!
//! In `E "between" E "and" E`, the middle operand is a copy of `E` without the operator `"and"`. So
//! is everything that it can end with, but not what stands in brackets.

use super::ladder::stand_in;
use super::scope::{Scope, trailing};
use super::sort::Operator;
use crate::base::CollectVec;
use crate::base::graph;
use crate::base::ids::{Id, NonterminalId, TerminalId};
use crate::model::form::{Form, Item, symbols};
use crate::model::ll::Origin;
use crate::model::sets::{self, Symbol};

/// Which operands stop at their closers.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stops {
    /// Those for which no later token could tell the closer from the operator.
    Certain,
    /// Also those like the middle of `"|" E "|"`, where one might.
    All,
}

pub(super) struct Closers {
    stops: Stops,
    /// Each rule and closer, and the nonterminal for that rule without that operator.
    operands: Vec<(NonterminalId, TerminalId, NonterminalId)>,
    /// Whether an operand was left whole that [`Stops::All`] would stop.
    pub has_passed_over: bool,
}

impl Closers {
    pub fn new(stops: Stops) -> Self {
        Self { stops, operands: Vec::new(), has_passed_over: false }
    }

    /// The nonterminal for the inner operand at `place` in one of the `operators`.
    pub fn operand(
        &mut self,
        form: &mut Form,
        scope: &Scope,
        operators: &[Operator],
        operator: &Operator,
        place: usize,
    ) -> NonterminalId {
        let (rule, body) = (scope.rule, symbols(&operator.items));
        let Some(&Symbol::Terminal(closer)) = body.get(place + 1) else { return rule };
        let closer = form.real(closer);
        let is_rival = |it: &&Operator| {
            it.is_round && it.entry.is_some() && it.token().is_some() && it.first.contains(closer)
        };
        let rivals = operators.iter().filter(is_rival).collect_vec();
        let is_left_alone = operator.shape.is_some() && operator.binding.is_none();
        if rivals.is_empty() || is_left_alone {
            return rule;
        }
        let itself = Symbol::Nonterminal(rule);
        let is_certain = operator.binding.is_some()
            && scope
                .first(form, &[Item::Call(rule)], 0)
                .without(&scope.first(form, &operator.items, place + 2))
                .is_empty()
            && rivals.iter().any(|it| symbols(&it.items)[2..] == [itself]);
        // A rule that looks ahead can tell the two apart wherever the grammar does.
        let looks_ahead = form.plain.rules[form.nonterminals[rule].rule].lookahead.is_some();
        if !is_certain && (looks_ahead || self.stops == Stops::Certain) {
            self.has_passed_over |= !looks_ahead;
            return rule;
        }
        if let Some(known) = self.operands.iter().find(|it| (it.0, it.1) == (rule, closer)) {
            return known.2;
        }
        let operand = stand_in(form, rule);
        self.operands.push((rule, closer, operand));
        operand
    }

    /// Fills in the operands, once every loop is built.
    pub fn fill(&self, form: &mut Form) {
        for &(rule, closer, operand) in &self.operands {
            let copy = without(form, rule, closer);
            form.nonterminals[operand].productions = vec![vec![Item::Call(copy)]];
        }
    }
}

/// A copy of the rule that cannot end in a round whose operator is `closer`.
fn without(form: &mut Form, rule: NonterminalId, closer: TerminalId) -> NonterminalId {
    let skeleton = form.skeleton();
    let nullable = sets::nullable(&skeleton);
    let is_dropped = |form: &Form, head: NonterminalId, body: &[Symbol]| {
        matches!(form.nonterminals[head].origin, Origin::Level(_) | Origin::Chain)
            && matches!(body.first(), Some(&Symbol::Terminal(id)) if form.real(id) == closer)
    };
    let ends = sets::graph_of(&skeleton, &|body| trailing(body, &nullable));
    let mut users = vec![Vec::new(); ends.len()];
    for (user, ends) in ends.iter().enumerate() {
        ends.iter().for_each(|&end| users[end].push(user));
    }
    let drops = |id: NonterminalId| skeleton[id].iter().any(|body| is_dropped(form, id, body));
    let can_drop = graph::reachable_from(&users, &|id| drops(NonterminalId::new(id)));
    let is_reached = graph::reachable(&ends, vec![rule.index()]);
    let mut copies = vec![None; skeleton.len()];
    let mut endings: Vec<&[Symbol]> = Vec::new();
    for id in skeleton.ids().filter(|id| can_drop[id.index()] && is_reached[id.index()]) {
        // A copy shares no code with its original, and does not take a rule's name.
        let parameter = form.nonterminals[id].parameter;
        let origin = if parameter.is_some() { Origin::Chain } else { Origin::Operand };
        copies[id.index()] = Some(form.add(id, origin, parameter));
        // What is last in one production is last in another that is the same up to there.
        for body in &skeleton[id] {
            let first_last = body.len() - trailing(body, &nullable).len();
            for place in first_last.max(1)..body.len() {
                endings.push(&body[..=place]);
            }
        }
    }
    let is_gone = |form: &Form, symbol: &Symbol| matches!(*symbol, Symbol::Nonterminal(id) if skeleton[id].iter().all(|body| is_dropped(form, id, body)));
    for id in skeleton.ids() {
        let Some(copy) = copies[id.index()] else { continue };
        for (index, body) in skeleton[id].iter().enumerate() {
            if is_dropped(form, id, body) || body.iter().any(|it| is_gone(form, it)) {
                continue;
            }
            let first_last = body.len() - trailing(body, &nullable).len();
            let mut items = form.nonterminals[id].productions[index].clone();
            for (place, item) in items.iter_mut().filter(|it| it.symbol().is_some()).enumerate() {
                if let Item::Call(callee) = item
                    && let Some(own) = copies[callee.index()]
                    && (place >= first_last
                        || place == 0 && *callee == id
                        || endings.contains(&&body[..=place]))
                {
                    *callee = own;
                }
            }
            form.nonterminals[copy].productions.push(items);
        }
    }
    copies[rule.index()].unwrap_or(rule)
}
