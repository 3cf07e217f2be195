//! Cheap forms of the two things whose standard forms take most of the time to compile this crate.
//!
//! Every user compiles the core. `collect` and the sorts are tuned for an optimised build, through
//! many layers of generic code, and each layer is compiled anew for each use.

use std::cmp::Ordering;

/// `collect::<Vec<_>>()`, under the name that itertools gives it.
pub(crate) trait CollectVec: Iterator + Sized {
    fn collect_vec(mut self) -> Vec<Self::Item> {
        let mut all = Vec::new();
        loop {
            let Some(item) = self.next() else { return all };
            all.push(item);
        }
    }
}

impl<I: Iterator> CollectVec for I {}

/// A stable sort.
pub(crate) fn sort<T: Ord>(items: &mut [T]) {
    let order = sorted_places(items.len(), &|one, other| items[one].cmp(&items[other]));
    rearrange(order, &mut |one, other| items.swap(one, other));
}

/// A stable sort by a key.
pub(crate) fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let order = sorted_places(items.len(), &|one, other| key(&items[one]).cmp(&key(&items[other])));
    rearrange(order, &mut |one, other| items.swap(one, other));
}

fn sorted_places(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order = (0..count).collect_vec();
    order.sort_unstable_by(|&one, &other| compare(one, other).then(one.cmp(&other)));
    order
}

/// Brings the item at `order[place]` to each place, by going round each cycle of the permutation.
fn rearrange(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for first in 0..order.len() {
        let mut place = first;
        while order[place] != first {
            let from = std::mem::replace(&mut order[place], place);
            swap(place, from);
            place = from;
        }
        order[place] = place;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sorts_as_the_standard_library_does() {
        for code in 0..4_usize.pow(6) {
            let items: Vec<_> = (0..6).map(|place| (code >> (2 * place) & 3, 6 - place)).collect();
            let [mut ours, mut theirs] = [items.clone(), items];
            sort_by_key(&mut ours, |it| it.0);
            theirs.sort_by_key(|it| it.0);
            assert_eq!(ours, theirs);
            sort(&mut ours);
            theirs.sort();
            assert_eq!(ours, theirs);
        }
    }
}
