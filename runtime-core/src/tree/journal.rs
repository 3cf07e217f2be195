//! Puts late nodes in their places, all in one pass.
//!
//! In `A -> N A x` with an empty `N`, every round adds an `N` before all that has been parsed.
//! Inserting each at once would take quadratic time, so the builder notes the edits, and they are
//! made here on a linked list.

use alloc::vec;
use alloc::vec::Vec;

use super::Entry;
use super::builder::Label;
use crate::engine::Table;

pub(super) enum Edit {
    /// The node at `index` belongs at the mark `to`.
    Move { index: usize, to: usize },
    /// The label was given just before the entry at index `before` was added.
    Label { before: usize, label: Label },
}

/// The entries in the order that they would have, had each edit been made at once.
#[inline]
pub(super) fn replay(mut entries: Vec<Entry>, journal: &[Edit], table: &Table) -> Vec<Entry> {
    let head = entries.len();
    let mut next = vec![head; head + 1];
    // The entries that have no parent yet, each with the mark after it.
    let mut roots: Vec<(usize, usize)> = Vec::new();
    let after =
        |roots: &[(usize, usize)], mark: usize| roots.partition_point(|&(_, end)| end <= mark);
    let mut edits = journal.iter().peekable();
    for index in 0..head {
        let mut to = index;
        while let Some(edit) = edits.next_if(|edit| matches!(**edit, Edit::Move { index: at, .. } | Edit::Label { before: at, .. } if at == index)) {
            match *edit {
                Edit::Move { to: mark, .. } => to = mark,
                Edit::Label { label, .. } => {
                    for &(root, _) in &roots[after(&roots, label.from)..after(&roots, label.to)] {
                        label.apply(&mut entries[root], table);
                    }
                }
            }
        }
        let children = after(&roots, to + 1 - entries[index].size())..after(&roots, to);
        let previous = children.end.checked_sub(1).map_or(head, |last| roots[last].0);
        next[index] = core::mem::replace(&mut next[previous], index);
        roots[children.end..].iter_mut().for_each(|(_, end)| *end += 1);
        roots.splice(children, [(index, to + 1)]);
    }
    let mut ordered: Vec<Entry> = Vec::with_capacity(head);
    let mut index = next[head];
    while let Some(&entry) = entries.get(index) {
        ordered.push(entry);
        index = next[index];
    }
    ordered
}
