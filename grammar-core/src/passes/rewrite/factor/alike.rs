//! Finds the equal ones among lists of items, in linear time.

use crate::model::form::Item;

/// For each list, the index of the first that equals it.
// The table is made by hand because macros run unoptimised, where a `HashMap` is many times slower.
pub(crate) fn first_alike(lists: &[&[Item]]) -> Vec<usize> {
    const FREE: usize = usize::MAX;
    if lists.len() < 2 {
        return vec![0; lists.len()];
    }
    let mut table = vec![(0, FREE); lists.len() * 2];
    let mut firsts = Vec::with_capacity(lists.len());
    for (index, &list) in lists.iter().enumerate() {
        let (mut mixed, mut at) = (0_u64, 0);
        while at < list.len() {
            mixed = (mixed ^ (list[at].code() as u64 + 1)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            mixed ^= mixed >> 29;
            at += 1;
        }
        let hash = (mixed >> 32) as usize;
        let mut cell = hash % table.len();
        while table[cell].1 != FREE && (table[cell].0 != hash || lists[table[cell].1] != list) {
            cell = (cell + 1) % table.len();
        }
        if table[cell].1 == FREE {
            table[cell] = (hash, index);
        }
        firsts.push(table[cell].1);
    }
    firsts
}

/// Drops each item that is not the first of its kind, by the result of [`first_alike`].
pub(super) fn keep_firsts<T>(items: &mut Vec<T>, firsts: &[usize]) {
    let mut kept = 0;
    for (index, &first) in firsts.iter().enumerate() {
        if index == first {
            items.swap(kept, index);
            kept += 1;
        }
    }
    items.truncate(kept);
}
