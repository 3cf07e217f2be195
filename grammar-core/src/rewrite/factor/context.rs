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
use crate::ids::TypeId;
use crate::rewrite::form::{Form, Item};

pub(super) struct Parted {
    pub inner: State,
    /// The type of the inner state's value.
    pub ty: TypeId,
    /// One continuation, with a slot for that value just before its dot.
    pub outer: State,
}

/// Every way to part the state, the one with the smallest inner part first.
pub(super) fn partings<'a>(state: &'a State, form: &'a Form) -> impl Iterator<Item = Parted> + 'a {
    let all = &state.continuations;
    // What an end settles depends on the continuations around it, so those stay together.
    let is_plain = |it: &Continuation| {
        !it.to_come().iter().any(|item| matches!(item, Item::End(_) | Item::Refuse(_)))
    };
    let shared = |it: &Continuation| {
        it.to_come()
            .iter()
            .rev()
            .zip(all[0].to_come().iter().rev())
            .take_while(|(a, b)| a == b)
            .count()
    };
    let longest = if all.len() > 1 && all.iter().all(is_plain) {
        all.iter().map(shared).min().unwrap_or(0)
    } else {
        0
    };
    (1..=longest).rev().filter_map(move |suffix| part(state, suffix, form))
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
        state.slots.split_at(before.iter().filter(|item| matches!(item, Item::Slot)).count());
    let outer = Continuation::new([before, &[Item::Slot], after].concat(), before.len());
    Some(Parted {
        inner: State { slots: own.to_vec(), continuations },
        ty,
        outer: State { slots: [below, &[ty]].concat(), continuations: vec![outer] },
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
