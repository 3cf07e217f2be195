//! Parts a state from the context that all its continuations share, so that it can be called.
//!
//! A recursion that needs a second token is substituted once more at each level, and the states
//! differ only in what waits around them. Called, the inner part is one that is already known:
//!
//! ```text
//! S -> A e | A S c        after A:      { A • e , A • S c }
//! A -> e a                after A e a:  A { A • e , A • S c } c
//! ```

use super::state::{Continuation, State};
use crate::base::ids::TypeId;
use crate::model::form::{Form, Item};

pub(super) struct Parted {
    pub inner: State,
    /// The type of the inner state's value.
    pub ty: TypeId,
    /// One continuation, with a slot for that value just before its dot.
    pub outer: State,
}

/// One of the ways to part the state. They are counted from the one with the smallest inner part.
pub(super) fn parting(state: &State, mut skipped: usize, form: &Form) -> Option<Parted> {
    let all = &state.continuations;
    // What an end settles depends on the continuations around it, so those stay together.
    if all.len() < 2 || !all.iter().all(Continuation::is_plain) {
        return None;
    }
    let (model, mut longest) = (all[0].to_come(), 0);
    while longest < model.len()
        && all
            .iter()
            .all(|it| it.to_come().iter().nth_back(longest) == model.iter().nth_back(longest))
    {
        longest += 1;
    }
    for suffix in (1..=longest).rev() {
        match part(state, suffix, form) {
            Some(parted) if skipped == 0 => return Some(parted),
            Some(_) => skipped -= 1,
            None => {}
        }
    }
    None
}

/// Parts the state if, before the last `suffix` items, each continuation has one value that holds
/// all that differs.
fn part(state: &State, suffix: usize, form: &Form) -> Option<Parted> {
    let first = &state.continuations[0].items;
    let (before, after) = (
        &first[..form.start_of_value(first, first.len() - suffix)],
        &first[first.len() - suffix..],
    );
    let ty = type_of(first[first.len() - suffix - 1], state, form);
    let mut continuations = Vec::new();
    for Continuation { items, dot } in &state.continuations {
        let end = items.len() - suffix;
        let start = form.start_of_value(items, end);
        if items[..start] != *before || start > *dot || type_of(items[end - 1], state, form) != ty {
            return None;
        }
        continuations.push(Continuation::new(items[start..end].to_vec(), dot - start));
    }
    let (below, own) =
        state.slots.split_at(before.iter().filter(|&item| matches!(item, Item::Slot)).count());
    let outer = Continuation::new([before, &[Item::Slot], after].concat(), before.len());
    let mut slots = below.to_vec();
    slots.push(ty);
    Some(Parted {
        inner: State { slots: own.to_vec(), continuations },
        ty,
        outer: State { slots, continuations: vec![outer] },
    })
}

/// The type of the value that this item completes. A slot there is the topmost.
fn type_of(item: Item, state: &State, form: &Form) -> TypeId {
    match item {
        Item::Reduce(id) => form.plain.reductions[id].ty,
        Item::Call(id) => form.nonterminals[id].ty,
        Item::Token(id) => form.plain.terminals[form.real(id)].ty,
        Item::Slot | Item::Refuse(_) | Item::End(_) => {
            state.slots.last().copied().unwrap_or(TypeId::UNIT)
        }
    }
}
