//! The rungs of one rule: the strengths at which its infix and postfix operators are entered.

use super::super::operators::Shape;
use super::scope::Scope;
use super::sort::{Operator, Sorted};
use crate::base::ids::{NonterminalId, TerminalId};
use crate::base::{CollectVec, TerminalSet, lists};
use crate::model::form::{Form, Item};
use crate::model::ll::Origin;
use crate::model::plain::Level;
use crate::model::written::{Fixity, Lookahead};

/// The strength of the operators without a level. Any operand may take them.
const ALWAYS: usize = usize::MAX;

pub(super) struct Ladder {
    /// What an expression starts with.
    pub operand: NonterminalId,
    /// Loosest first.
    pub rungs: Vec<Rung>,
    pub is_ordered: bool,
    /// Whether what has no level goes on wherever it can.
    pub settles_the_rest: bool,
}

pub(super) struct Rung {
    pub strength: usize,
    /// The terminals on which an operand that may take its operators does so.
    pub terminals: TerminalSet,
    /// One of its operators and that operator's operands.
    pub level: NonterminalId,
    /// Takes the operators of this strength and above.
    pub climb: NonterminalId,
    /// An operand and then `climb`.
    pub expression: NonterminalId,
}

/// Twice the level. A postfix operator listed as `right` binds just above that level's others.
fn strength(operator: &Operator) -> usize {
    operator.entry.map_or(ALWAYS, |entry| {
        let is_above = operator.shape == Some(Shape::Postfix) && entry.fixity == Fixity::Right;
        entry.level * 2 + usize::from(is_above)
    })
}

impl Ladder {
    /// Also gives back the operators, each round with its rung, and its token swapped for a twin.
    pub fn new(
        form: &mut Form,
        scope: &Scope,
        levels: &[Level],
        Sorted { mut operators, settles_the_rest, .. }: Sorted,
    ) -> (Self, Vec<Operator>) {
        let (rule, ty) = (scope.rule, Some(form.nonterminals[scope.rule].ty));
        let lookahead = form.plain.rules[form.nonterminals[rule].rule].lookahead;
        let is_ordered = lookahead == Some(Lookahead::Ordered);
        let operand = stand_in(form, rule);
        let mut strengths = operators.iter().filter(|it| it.is_round).map(strength).collect_vec();
        lists::sort(&mut strengths);
        strengths.dedup();
        // A terminal that starts operators on two rungs is settled apart for each, which takes a
        // second token. Without names or lookahead it goes to the innermost operand that can take it.
        let is_exact = lookahead.is_some() || levels.iter().any(|it| !it.names.is_empty());
        let (mut rungs, mut twins) = (Vec::new(), Vec::new());
        for (rank, &own) in strengths.iter().enumerate() {
            if is_exact {
                twins.clear();
            }
            let mut terminals = TerminalSet::default();
            for round in operators.iter_mut().filter(|it| it.is_round && strength(it) == own) {
                round.note.rung = Some(rank);
                // Order prefers to go on, but only where that can lose no sentence.
                let is_safe =
                    round.token().is_some() && (round.head == rule || !scope.has_other_goal);
                if own != ALWAYS || settles_the_rest && (is_safe || !is_ordered) {
                    terminals.add(&claim(form, round, &mut twins));
                }
            }
            let level = form.add(rule, Origin::Level(rank), ty);
            let climb = form.add(rule, Origin::Climb(rank), ty);
            let expression = if rank == 0 { rule } else { stand_in(form, rule) };
            rungs.push(Rung { strength: own, terminals, level, climb, expression });
        }
        (Self { operand, rungs, is_ordered, settles_the_rest }, operators)
    }

    /// The nonterminal for an operand that takes every operator of this strength and above, and
    /// the terminals of those.
    pub fn operand_of(&self, strength: usize) -> (NonterminalId, TerminalSet) {
        let rungs = &self.rungs[self.rungs.partition_point(|it| it.strength < strength)..];
        let mut terminals = TerminalSet::default();
        for rung in rungs {
            terminals.add(&rung.terminals);
        }
        (rungs.first().map_or(self.operand, |it| it.expression), terminals)
    }

    /// The terminals that start the operators of this strength and of no other.
    pub fn only_at(&self, form: &Form, strength: usize) -> TerminalSet {
        let (mut own, mut others) = (TerminalSet::default(), TerminalSet::default());
        for rung in &self.rungs {
            if rung.strength == strength { &mut own } else { &mut others }.add(&rung.terminals);
        }
        own.without(&form.with_twins(&others.without(&own)))
    }
}

/// A nonterminal for some of the rule's matches. Until it is filled in, it stands for them all.
pub(super) fn stand_in(form: &mut Form, rule: NonterminalId) -> NonterminalId {
    let id = form.add(rule, Origin::Operand, None);
    form.nonterminals[id].productions.push(vec![Item::Call(rule)]);
    id
}

/// Swaps the operator's token for its twin, and returns the terminals that it starts with.
fn claim(
    form: &mut Form,
    operator: &mut Operator,
    twins: &mut Vec<(TerminalId, TerminalId)>,
) -> TerminalSet {
    let Some(Item::Token(terminal)) = operator.token().map(|index| &mut operator.items[index])
    else {
        return operator.first.clone();
    };
    let real = form.real(*terminal);
    let known = twins.iter().find(|(original, _)| *original == real).map(|&(_, twin)| twin);
    *terminal = known.unwrap_or_else(|| form.add_twin(real));
    twins.push((real, *terminal));
    TerminalSet::of(*terminal)
}
