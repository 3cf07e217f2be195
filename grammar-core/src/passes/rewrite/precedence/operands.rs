//! Lets each last operand take only the operators that bind tighter than its alternative.
//!
//! An operand is *last* if its alternative can end after it, or if another that is the same up to
//! there can. One in an EBNF part is bound in a copy of that part.

use super::super::operators::{Shape, index_of_symbol};
use super::closers::Closers;
use super::ladder::Ladder;
use super::scope::{Notes, Scope, is_part};
use super::sort::Operator;
use super::table::Entry;
use crate::base::ids::{Id, NonterminalId};
use crate::base::{CollectVec, TerminalSet};
use crate::model::form::{Form, Item, Marker, symbols};
use crate::model::ll::Origin;
use crate::model::sets::Symbol;
use crate::model::written::Fixity;

/// Writes the operators back into their nonterminals, with their operands bound.
pub(super) fn bind(
    form: &mut Form,
    notes: &mut Notes,
    scope: &Scope,
    ladder: &Ladder,
    operators: &[Operator],
    closers: &mut Closers,
) {
    let chains = (0..ladder.rungs.len()).map(|it| is_chain(scope, operators, it)).collect_vec();
    let mut binder = Binder { form, scope, ladder, operators, closers, chains, copies: Vec::new() };
    let bound = operators.iter().map(|operator| binder.operator(operator)).collect_vec();
    for &head in &scope.governed {
        form.nonterminals[head].productions.clear();
        notes.0[head].clear();
    }
    for (operator, items) in operators.iter().zip(bound) {
        form.nonterminals[operator.head].productions.push(items);
        notes.0[operator.head].push(operator.note);
    }
}

/// Whether a rung's operators all associate to the right, and end their `E` with their operand. A
/// run of them can then be a tail call, which is a loop and not nesting.
fn is_chain(scope: &Scope, operators: &[Operator], rank: usize) -> bool {
    let is_whole = |mut head: NonterminalId| {
        while head != scope.rule {
            let mut users = operators
                .iter()
                .filter(|it| scope.is_member(it.head) && scope.corner(&it.items) == Some(head));
            match (users.next(), users.next()) {
                (Some(only), None) if symbols(&only.items).len() == 1 => head = only.head,
                _ => return false,
            }
        }
        true
    };
    operators.iter().filter(|it| it.is_round && it.note.rung == Some(rank)).all(|it| {
        let is_right = |(a, b): (Entry, Entry)| a.level == b.level && a.fixity == Fixity::Right;
        it.entry.zip(it.binding).is_some_and(is_right)
            && Shape::of(&symbols(&it.items), scope.rule) == Some(Shape::Infix)
            && is_whole(it.head)
    })
}

struct Binder<'b, 'a> {
    form: &'b mut Form<'a>,
    scope: &'b Scope,
    ladder: &'b Ladder,
    operators: &'b [Operator],
    closers: &'b mut Closers,
    /// By rung: whether it [is a chain](is_chain).
    chains: Vec<bool>,
    /// The EBNF parts of the current operator that have been copied, and their copies.
    copies: Vec<(NonterminalId, NonterminalId)>,
}

impl Binder<'_, '_> {
    fn operator(&mut self, operator: &Operator) -> Vec<Item> {
        let (rule, body) = (self.scope.rule, symbols(&operator.items));
        let from = usize::from(self.scope.corner(&operator.items).is_some());
        let first_last = self.first_last(operator);
        let ends_the_rule =
            |place: usize| place + 1 == body.len() && !is_part(self.form, operator.head);
        let ends_with_operand = body.len().checked_sub(1).is_some_and(ends_the_rule)
            && body.last() == Some(&Symbol::Nonterminal(rule));
        let mut items = operator.items.clone();
        self.copies.clear();
        for place in (from..body.len()).rev() {
            let (Symbol::Nonterminal(id), Some(index)) =
                (body[place], index_of_symbol(&items, place))
            else {
                continue;
            };
            let bound = match id == rule {
                true if place >= first_last => {
                    let mut bound = self.last_operand(operator);
                    if !ends_with_operand {
                        bound.append(&mut self.refusal(operator, rule));
                    }
                    bound
                }
                true => self.inner_operand(operator, place),
                false if place >= first_last => vec![Item::Call(self.part(id, operator))],
                false => continue,
            };
            items = [&items[..index], &bound, &items[index + 1..]].concat();
        }
        // By its manual, `a is null is null` is no expression. By a name, it has no operand to refuse.
        let is_postfix = operator.shape == Some(Shape::Postfix)
            && !operator.is_named
            && !self.ladder.is_ordered
            && !is_part(self.form, operator.head);
        if is_postfix || ends_with_operand && first_last < body.len() {
            items.append(&mut self.refusal(operator, operator.head));
        }
        items
    }

    /// The place from which an operator's operands are last, and are to be bound.
    fn first_last(&self, operator: &Operator) -> usize {
        let is_bound = match operator.binding {
            Some(_) => operator.shape != Some(Shape::Postfix),
            None => self.ladder.settles_the_rest && self.scope.is_ending(operator.head),
        };
        if is_bound { self.scope.first_ending(&operator.items) } else { usize::MAX }
    }

    /// The items for an operand after which this operator can end.
    fn last_operand(&mut self, operator: &Operator) -> Vec<Item> {
        let Some(Entry { level, fixity, .. }) = operator.binding else {
            return self.operand_of(0);
        };
        if let Some(rank) =
            operator.note.rung.filter(|&rank| operator.is_round && self.chains[rank])
        {
            let rung = &self.ladder.rungs[rank];
            let again = vec![vec![Item::Slot, Item::Call(rung.level)]];
            let mut items = self.operand_of(level * 2 + 1);
            items.append(&mut self.optionally(self.scope.rule, again, rung.terminals.clone()));
            return items;
        }
        let stops_at_its_own = match fixity {
            Fixity::Left | Fixity::Postfix => true,
            Fixity::Nonassoc => operator.is_round || operator.is_named,
            Fixity::Right | Fixity::Prefix => false,
        };
        self.operand_of(level * 2 + usize::from(stops_at_its_own))
    }

    /// The items for an operand after which this operator must go on.
    fn inner_operand(&mut self, operator: &Operator, place: usize) -> Vec<Item> {
        let (body, operators) = (symbols(&operator.items), self.operators);
        let ends_there = |other: &&Operator| {
            other.binding.is_some() && self.first_last(other) <= place && {
                let theirs = symbols(&other.items);
                theirs.len() > place && (0..=place).all(|it| self.are_alike(body[it], theirs[it]))
            }
        };
        if let Some(shorter) = operators.iter().find(ends_there) {
            return self.last_operand(shorter);
        }
        let operand = self.closers.operand(self.form, self.scope, operators, operator, place);
        vec![Item::Call(operand)]
    }

    fn are_alike(&self, one: Symbol, other: Symbol) -> bool {
        let text =
            |id: NonterminalId| self.form.plain.nonterminals.get(id.index()).map(|it| &it.text);
        match (one, other) {
            (Symbol::Terminal(a), Symbol::Terminal(b)) => self.form.real(a) == self.form.real(b),
            (Symbol::Nonterminal(a), Symbol::Nonterminal(b)) => {
                a == b || text(a).is_some() && text(a) == text(b)
            }
            _ => false,
        }
    }

    /// The nonterminal to call for one that can end the operator: if it is an EBNF part with a last
    /// operand, a copy in which that is bound.
    fn part(&mut self, id: NonterminalId, operator: &Operator) -> NonterminalId {
        if let Some(&(_, copy)) = self.copies.iter().find(|it| it.0 == id) {
            return copy;
        }
        if !is_part(self.form, id) || !self.scope.has_last_operand(self.form, &[Item::Call(id)], 0)
        {
            return id;
        }
        let copy = self.form.nonterminals.push(self.form.nonterminals[id].clone());
        self.copies.push((id, copy));
        for mut items in std::mem::take(&mut self.form.nonterminals[copy].productions) {
            let first_last = self.scope.first_ending(&items);
            for (place, symbol) in symbols(&items).into_iter().enumerate().rev() {
                let (Symbol::Nonterminal(callee), Some(index)) =
                    (symbol, index_of_symbol(&items, place))
                else {
                    continue;
                };
                // A list is its earlier items and one more, and it can end after any of them.
                if callee == id || place >= first_last && callee != self.scope.rule {
                    items[index] = Item::Call(self.part(callee, operator));
                } else if place >= first_last {
                    let (operand, refusal) =
                        (self.last_operand(operator), self.refusal(operator, callee));
                    items = [&items[..index], &operand, &refusal, &items[index + 1..]].concat();
                }
            }
            self.form.nonterminals[copy].productions.push(items);
        }
        copy
    }

    /// The items for an operand that takes in every operator of this strength and above.
    fn operand_of(&mut self, strength: usize) -> Vec<Item> {
        let (operand, terminals) = self.ladder.operand_of(strength);
        let mut items = vec![Item::Call(operand)];
        if !terminals.is_empty() {
            items.push(self.end(terminals));
        }
        items
    }

    /// If the operator does not associate, the items that refuse another of its level after a `value`.
    fn refusal(&mut self, operator: &Operator, value: NonterminalId) -> Vec<Item> {
        let is_refusing =
            |it: &Entry| it.fixity == Fixity::Nonassoc && (operator.is_round || operator.is_named);
        let Some(entry) = operator.binding.filter(is_refusing) else { return Vec::new() };
        let terminals = self.ladder.only_at(self.form, entry.level * 2);
        let refusals =
            terminals.to_vec().iter().map(|&id| vec![Item::Slot, Item::Refuse(id)]).collect_vec();
        if refusals.is_empty() { Vec::new() } else { self.optionally(value, refusals, terminals) }
    }

    /// The items for one of these productions or nothing, after a `value`. Nothing gives way on `terminals`.
    fn optionally(
        &mut self,
        value: NonterminalId,
        mut productions: Vec<Vec<Item>>,
        terminals: TerminalSet,
    ) -> Vec<Item> {
        let id = self.form.add(value, Origin::Chain, Some(self.form.nonterminals[value].ty));
        productions.push(vec![Item::Slot]);
        self.form.nonterminals[id].productions = productions;
        vec![Item::Call(id), self.end(terminals)]
    }

    fn end(&mut self, terminals: TerminalSet) -> Item {
        Item::End(self.form.markers.push(Marker { terminals, greedy_rules: Vec::new() }))
    }
}
