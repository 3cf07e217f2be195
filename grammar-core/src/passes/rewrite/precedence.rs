//! Turns each `#[precedence]` rule into precedence climbing. After it no alternative of such a rule
//! starts with the rule itself.
//!
//! ```text
//! E -> E + E | E ^ E | - E | num      E       -> Operand Climb(1)
//!                                     Operand -> - Operand Climb(3) | num
//! left("+"), prefix("-"), right("^")  Climb(k) -> Level(j) Climb(k), for each j >= k | ε
//!                                     Level(1) -> + Operand Climb(3)
//!                                     Level(3) -> ^ Operand (Level(3) | ε)
//! ```
//!
//! Each operand is followed by an [`Item::End`] for the operators that bind tighter, so the meaning
//! travels with the production wherever factoring substitutes it.

use super::operators::{self, Operator, Shape, Sorted, index_of_symbol};
use crate::base::TerminalSet;
use crate::base::ids::{NonterminalId, TerminalId};
use crate::diagnostic::{Diagnostic, Problem};
use crate::model::form::{Form, Item, Marker};
use crate::model::ll::Origin;
use crate::model::plain::Level;
use crate::model::written::Fixity;

pub(super) fn apply<'a>(mut form: Form<'a>, problems: &mut Vec<Diagnostic>) -> Form<'a> {
    let plain = form.plain;
    if plain.rules.iter().all(|rule| rule.precedence.is_none()) {
        return form;
    }
    let (sets, written) = (plain.sets(), form.clone());
    for rule in plain.rules.iter() {
        let Some((at, levels)) = &rule.precedence else { continue };
        let before = problems.len();
        let sorted = operators::sort(&written, &sets, rule.nonterminal, levels, problems);
        let has = |shape| sorted.operators.iter().any(|operator| operator.shape == shape);
        if !(has(Shape::Infix) || has(Shape::Prefix) && has(Shape::Postfix)) {
            if !problems[before..].iter().any(Diagnostic::is_error) {
                problems.truncate(before);
                problems.push(Problem::NeedlessPrecedence(rule.name.clone()).at(*at));
            }
            continue;
        }
        Climbing::new(&mut form, rule.nonterminal, levels).build(sorted);
    }
    form.update_greedy_markers();
    form
}

/// The infix and postfix operators of one strength.
struct Rung {
    strength: usize,
    fixity: Fixity,
    terminals: TerminalSet,
    level: NonterminalId,
    /// Takes the operators of this strength and above.
    climb: NonterminalId,
    /// An operand and then `climb`.
    expression: NonterminalId,
}

struct Climbing<'f, 'a> {
    form: &'f mut Form<'a>,
    rule: NonterminalId,
    operand: NonterminalId,
    levels: &'a [Level],
    rungs: Vec<Rung>,
    twins: Vec<(TerminalId, TerminalId)>,
}

impl<'f, 'a> Climbing<'f, 'a> {
    fn new(form: &'f mut Form<'a>, rule: NonterminalId, levels: &'a [Level]) -> Self {
        let operand = form.add(rule, Origin::Operand, None);
        Self { form, rule, operand, levels, rungs: Vec::new(), twins: Vec::new() }
    }

    /// Twice the level. A postfix operator listed as `right` binds just above that level's others.
    fn strength(&self, operator: &Operator) -> usize {
        let above =
            operator.shape == Shape::Postfix && self.levels[operator.level].fixity == Fixity::Right;
        operator.level * 2 + usize::from(above)
    }

    fn build(mut self, Sorted { mut operands, mut operators }: Sorted) {
        for strength in 0..self.levels.len() * 2 {
            let mut terminals = TerminalSet::default();
            for operator in &mut operators {
                if operator.shape != Shape::Prefix && self.strength(operator) == strength {
                    terminals.add(&self.claim(operator));
                }
            }
            if !terminals.is_empty() {
                self.add_rung(strength, terminals);
            }
        }
        for operator in operators.iter().filter(|operator| operator.shape == Shape::Prefix) {
            let loosest = self.strength(operator)
                + usize::from(self.levels[operator.level].fixity == Fixity::Left);
            operands.push(with_last_operand(&operator.items, &self.operand_of(loosest)));
        }
        self.form.nonterminals[self.operand].productions = operands;
        for rung in 0..self.rungs.len() {
            let on_rung = |it: &&Operator| {
                it.shape != Shape::Prefix && self.strength(it) == self.rungs[rung].strength
            };
            let operators: Vec<_> = operators.iter().filter(on_rung).collect();
            self.fill_rung(rung, &operators);
        }
    }

    /// Swaps the operator's token for its twin, and returns the terminals that it starts with.
    fn claim(&mut self, operator: &mut Operator) -> TerminalSet {
        let Some(Item::Token(terminal)) = operator.token.map(|index| &mut operator.items[index])
        else {
            return operator.first.clone();
        };
        let known =
            self.twins.iter().find(|(original, _)| original == terminal).map(|&(_, twin)| twin);
        let twin = known.unwrap_or_else(|| self.form.add_twin(*terminal));
        self.twins.push((*terminal, twin));
        *terminal = twin;
        TerminalSet::of(twin)
    }

    fn add_rung(&mut self, strength: usize, terminals: TerminalSet) {
        let ty = Some(self.form.nonterminals[self.rule].ty);
        let rank = self.rungs.len();
        let fixity =
            if strength % 2 == 1 { Fixity::Postfix } else { self.levels[strength / 2].fixity };
        let level = self.form.add(self.rule, Origin::Level(rank), ty);
        let climb = self.form.add(self.rule, Origin::Climb(rank), ty);
        let expression =
            if rank == 0 { self.rule } else { self.form.add(self.rule, Origin::Operand, None) };
        self.rungs.push(Rung { strength, fixity, terminals, level, climb, expression });
    }

    fn fill_rung(&mut self, rank: usize, operators: &[&Operator]) {
        let Rung { strength, fixity, level, climb, expression, .. } = self.rungs[rank];
        let own = self.rungs[rank].terminals.clone();
        let mut right_operand = self.operand_of(strength + 1);
        let mut after = Vec::new();
        match fixity {
            // A tail call, so that a long chain is a loop and not nesting.
            Fixity::Right => right_operand.extend_from_slice(
                &self.optionally(vec![vec![Item::Slot, Item::Call(level)]], own),
            ),
            Fixity::Nonassoc => {
                let refusals: Vec<_> =
                    own.to_vec().iter().map(|&id| vec![Item::Slot, Item::Refuse(id)]).collect();
                after.extend_from_slice(&self.optionally(refusals, own));
            }
            Fixity::Left | Fixity::Prefix | Fixity::Postfix => {}
        }
        for operator in operators {
            let mut items = match operator.shape {
                Shape::Infix => with_last_operand(&operator.items, &right_operand),
                _ => operator.items.clone(),
            };
            let left = index_of_symbol(&items, 0).unwrap_or(0);
            items[left] = Item::Slot;
            items.extend_from_slice(&after);
            self.form.nonterminals[level].productions.push(items);
        }
        let mut rounds: Vec<_> = self.rungs[rank..]
            .iter()
            .map(|rung| vec![Item::Slot, Item::Call(rung.level), Item::Call(climb)])
            .collect();
        rounds.push(vec![Item::Slot]);
        self.form.nonterminals[climb].productions = rounds;
        let mut whole = vec![Item::Call(self.operand), Item::Call(climb)];
        whole.extend(self.form.greedy[self.form.nonterminals[self.rule].rule].map(Item::End));
        self.form.nonterminals[expression].productions = vec![whole];
    }

    /// The items for an operand that takes in every operator of this strength and above.
    fn operand_of(&mut self, strength: usize) -> Vec<Item> {
        let Some(rank) = self.rungs.iter().position(|rung| rung.strength >= strength) else {
            return vec![Item::Call(self.operand)];
        };
        let mut terminals = TerminalSet::default();
        for rung in &self.rungs[rank..] {
            terminals.add(&rung.terminals);
        }
        vec![Item::Call(self.rungs[rank].expression), self.end(terminals)]
    }

    /// The items for one of these productions or nothing, where nothing gives way on `terminals`.
    fn optionally(&mut self, mut productions: Vec<Vec<Item>>, terminals: TerminalSet) -> [Item; 2] {
        let id =
            self.form.add(self.rule, Origin::Chain, Some(self.form.nonterminals[self.rule].ty));
        productions.push(vec![Item::Slot]);
        self.form.nonterminals[id].productions = productions;
        [Item::Call(id), self.end(terminals)]
    }

    fn end(&mut self, terminals: TerminalSet) -> Item {
        Item::End(self.form.markers.push(Marker { terminals, greedy_rules: Vec::new() }))
    }
}

fn with_last_operand(items: &[Item], operand: &[Item]) -> Vec<Item> {
    let last = items.iter().rposition(|item| item.symbol().is_some()).unwrap_or(0);
    [&items[..last], operand, &items[last + 1..]].concat()
}
