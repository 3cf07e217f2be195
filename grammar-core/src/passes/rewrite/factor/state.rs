//! A state of factoring, and the evaluation of the subterms that all its continuations share.

use super::alike::{first_alike, keep_firsts};
use crate::base::CollectVec;
use crate::base::ids::{Id, ReductionId, TypeId};
use crate::model::form::{Form, Item};
use crate::model::ll::Step;

const OPEN: Item = Item::Reduce(ReductionId::OPEN);
const JOIN: Item = Item::Reduce(ReductionId::JOIN);

/// One way that the parse may go on: pending terms over the slots, then what is still to come.
#[derive(Clone, Debug)]
pub(crate) struct Continuation {
    pub items: Vec<Item>,
    /// Before it stand only slots and reductions.
    pub dot: usize,
}

impl Continuation {
    /// The continuation with its dot at the first symbol or end from `from` on.
    pub fn new(items: Vec<Item>, from: usize) -> Self {
        let mut continuation = Self { items, dot: from };
        continuation.settle_dot();
        continuation
    }

    pub fn head(&self) -> Option<Item> {
        self.items.get(self.dot).copied()
    }

    pub fn to_come(&self) -> &[Item] {
        &self.items[self.dot..]
    }

    /// What is to come, without the reductions.
    pub fn future(&self) -> Vec<Item> {
        self.to_come()
            .iter()
            .filter_map(|&item| (!matches!(item, Item::Reduce(_))).then_some(item))
            .collect_vec()
    }

    /// Whether no attribute has a say in what is to come.
    pub fn is_plain(&self) -> bool {
        !self.to_come().iter().any(|item| matches!(item, Item::End(_) | Item::Refuse(_)))
    }

    /// Moves the dot over the reductions at it.
    pub fn settle_dot(&mut self) {
        while self.dot < self.items.len()
            && matches!(self.items[self.dot], Item::Reduce(_) | Item::Slot)
        {
            self.dot += 1;
        }
    }

    /// Flattens each run that is joined to another, so that equal runs are equal lists.
    pub fn flatten_runs(&mut self, form: &Form) {
        while self.items.contains(&JOIN) && self.flatten_one(form) {}
        self.dot = 0;
        self.settle_dot();
    }

    fn flatten_one(&mut self, form: &Form) -> bool {
        // For each value: if it is a run, the item that ends the first operand of its first join.
        let mut values: Vec<(usize, bool)> = Vec::new();
        for index in 0..self.items.len() {
            let item = self.items[index];
            let Some(operands) = form.operands(item) else { continue };
            if item != JOIN {
                values.truncate(values.len() - operands);
                values.push((index, item == OPEN));
            } else if let Some((root, true)) = values.pop() {
                self.items.remove(index);
                if self.items[root] == OPEN {
                    self.items.remove(root);
                } else {
                    self.items.insert(root + 1, JOIN);
                }
                return true;
            } else if let Some((_, is_run)) = values.last_mut() {
                *is_run = true;
            }
        }
        false
    }

    /// The index in `items` of each slot.
    fn slots(&self) -> Vec<usize> {
        (0..self.dot).filter(|&index| matches!(self.items[index], Item::Slot)).collect_vec()
    }
}

/// The values parsed so far, and every way that they may be continued.
#[derive(Clone)]
pub(crate) struct State {
    pub slots: Vec<TypeId>,
    pub continuations: Vec<Continuation>,
}

/// How one continuation stands to a reduction over some slots.
enum Stance {
    /// It has that very reduction, at this index.
    Has(usize),
    /// It joins all those slots to a run; these items give way to the one new slot.
    Drops(std::ops::Range<usize>),
}

impl State {
    /// Equal for two states with the same continuations in any order.
    pub fn key(&self) -> Vec<usize> {
        let mut codes: Vec<Vec<usize>> = Vec::new();
        for continuation in &self.continuations {
            let mut items = continuation.items.iter().map(|item| item.code()).collect_vec();
            items.push(usize::MAX);
            codes.insert(codes.partition_point(|other| *other < items), items);
        }
        codes.push(self.slots.iter().map(|ty| ty.index()).collect_vec());
        codes.concat()
    }

    /// Equal for two states with the same continuations in the same order.
    pub fn key_in_order(&self) -> Vec<usize> {
        let mut key = Vec::new();
        for continuation in &self.continuations {
            for item in &continuation.items {
                key.push(item.code());
            }
            key.push(usize::MAX);
        }
        for ty in &self.slots {
            key.push(ty.index());
        }
        key
    }

    /// Whether nothing is left but to give the value.
    pub fn is_complete(&self) -> bool {
        matches!(self.continuations.as_slice(), [only] if only.items == [Item::Slot])
    }

    pub fn size(&self) -> usize {
        self.continuations.iter().map(|continuation| continuation.items.len()).sum::<usize>()
    }

    /// Performs every reduction that the continuations agree on, and adds its step to `steps`.
    pub fn evaluate(&mut self, form: &Form, steps: &mut Vec<Step>) {
        while let Some(step) = self.evaluate_one(form) {
            steps.push(step);
        }
        if self.continuations.len() > 1 {
            let firsts = first_alike(&self.continuations.iter().map(|it| &*it.items).collect_vec());
            keep_firsts(&mut self.continuations, &firsts);
        }
    }

    /// A continuation whose symbols to come are also those of another, with other nodes or actions.
    /// No token will ever part the two, so the grammar is ambiguous.
    pub fn ambiguous_continuation(&self, form: &Form) -> Option<&Continuation> {
        let candidates = self.continuations.iter().filter(|it| it.is_plain()).collect_vec();
        let futures = candidates.iter().map(|it| it.future()).collect_vec();
        let shown = |&item: &Item| match item {
            Item::Reduce(id) if form.plain.reductions[id].is_pure() => None,
            _ => Some(item),
        };
        let outcome = |index: usize| candidates[index].items.iter().filter_map(shown).collect_vec();
        for (index, &first) in
            first_alike(&futures.iter().map(Vec::as_slice).collect_vec()).iter().enumerate()
        {
            if first != index && outcome(index) != outcome(first) {
                return Some(candidates[index]);
            }
        }
        None
    }

    /// Replaces the head of each continuation with its value.
    pub fn shift(&mut self, operands: usize, ty: TypeId) {
        self.slots.truncate(self.slots.len() - operands);
        self.slots.push(ty);
        for continuation in &mut self.continuations {
            continuation.dot -= operands;
            continuation.items.drain(continuation.dot..continuation.dot + operands);
            continuation.items[continuation.dot] = Item::Slot;
            continuation.settle_dot();
        }
    }

    fn evaluate_one(&mut self, form: &Form) -> Option<Step> {
        let slots = self.continuations.iter().map(Continuation::slots).collect_vec();
        let mut tried = Vec::new();
        for (which, continuation) in self.continuations.iter().enumerate() {
            let (mut end, mut in_a_row) = (0, 0);
            for index in 0..continuation.dot {
                let Item::Reduce(id) = continuation.items[index] else {
                    (end, in_a_row) = (end + 1, in_a_row + 1);
                    continue;
                };
                let reduction = &form.plain.reductions[id];
                let is_ready = in_a_row >= reduction.arity
                    || id == ReductionId::JOIN && in_a_row == 1 && end > 1;
                in_a_row = 0;
                // What is not pure must be in every continuation, and so in the first.
                if !is_ready || which > 0 && !reduction.is_pure() || tried.contains(&(id, end)) {
                    continue;
                }
                tried.push((id, end));
                let mut stances = Vec::new();
                while let Some(other) = self.continuations.get(stances.len())
                    && let Some(stance) = stance(other, &slots[stances.len()], id, end, form)
                {
                    stances.push(stance);
                }
                if stances.len() == slots.len() {
                    return Some(self.reduce(id, end, &stances, form));
                }
            }
        }
        None
    }

    fn reduce(&mut self, id: ReductionId, end: usize, stances: &[Stance], form: &Form) -> Step {
        let reduction = &form.plain.reductions[id];
        for (index, stance) in stances.iter().enumerate() {
            let continuation = &mut self.continuations[index];
            let replaced = match stance {
                &Stance::Has(index) => index - reduction.arity..index + 1,
                Stance::Drops(range) if range.is_empty() => {
                    continuation.items.insert(range.start, JOIN);
                    range.clone()
                }
                Stance::Drops(range) => range.clone(),
            };
            continuation.items.drain(replaced.clone());
            continuation.items.insert(replaced.start, Item::Slot);
            continuation.dot = replaced.start;
            continuation.settle_dot();
        }
        let above = self.slots.len() - end;
        for _ in 0..reduction.arity {
            self.slots.remove(end - reduction.arity);
        }
        self.slots.insert(end - reduction.arity, reduction.ty);
        Step::Reduce { reduction: id, above }
    }
}

/// The stance of a continuation to the reduction `id` over the slots that come just before slot `end`.
fn stance(
    continuation: &Continuation,
    slots: &[usize],
    id: ReductionId,
    end: usize,
    form: &Form,
) -> Option<Stance> {
    let reduction = &form.plain.reductions[id];
    let items = &continuation.items[..continuation.dot];
    let may_drop = reduction.is_pure() && id != ReductionId::OPEN;
    let gap = end.checked_sub(1).map_or(0, |last| slots[last] + 1)
        ..slots.get(end).map_or(items.len(), |&next| next);
    if reduction.arity == 0 {
        let find = |wanted: &dyn Fn(Item) -> bool| gap.clone().find(|&index| wanted(items[index]));
        let in_run = || find(&|item| item == OPEN || item == JOIN).filter(|_| may_drop);
        return find(&|item| item == Item::Reduce(id))
            .map(Stance::Has)
            .or_else(|| in_run().map(|at| Stance::Drops(at + 1..at + 1)));
    }
    let operands = &slots[end - reduction.arity..end];
    if items.get(gap.start) == Some(&Item::Reduce(id)) && operands[0] + reduction.arity == gap.start
    {
        return Some(Stance::Has(gap.start));
    }
    let is_joined =
        |(i, &at): (usize, &usize)| at == operands[0] + 2 * i && items.get(at + 1) == Some(&JOIN);
    (may_drop && operands.iter().enumerate().all(is_joined))
        .then(|| Stance::Drops(operands[0]..gap.start))
}
