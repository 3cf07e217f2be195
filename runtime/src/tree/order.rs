//! Turns a list in which each node follows its descendants into one in which it comes before them.
//!
//! An entry belongs where its first leaf stood, after all its ancestors. Going backwards, those have been
//! seen, so each entry moves once, straight to its place. The shape of a tree is hard to predict, so the
//! loop chooses between values and hardly ever branches.

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use super::Entry;

/// Entries are first written up to so much too late, so that only a larger node could land on one that is
/// still unread.
const SLACK: usize = 512;

/// A node whose first child is still to be read.
#[derive(Clone, Copy, Default)]
struct Open {
    /// Where its first leaf stood.
    first: u32,
    /// Where it belongs.
    place: u32,
}

/// How far the entries have been moved.
#[derive(Clone, Copy)]
struct Sweep {
    unread: usize,
    /// The parent of the next entry.
    parent: Open,
    /// The place in a stack of the next open node around that.
    height: usize,
}

/// Puts each node before its descendants, and gives it its start. Every entry gets its parent.
#[inline(never)]
pub(super) fn put_parents_first(entries: &mut Vec<Entry>) {
    let count = entries.len();
    // The root's parent stands just before the list.
    let mut sweep = Sweep { unread: count, parent: Open { first: 0, place: u32::MAX }, height: 1 };
    let (mut stack, mut large, mut empty) = (Vec::new(), Vec::new(), Vec::new());
    let slack = count.min(SLACK);
    entries.reserve_exact(slack);
    entries.resize(count + slack, Entry::node(0, 1));
    while sweep.unread > 0 {
        if sweep.height + 1 >= stack.len() {
            stack.resize(2 * sweep.height + 30, Open::default());
        }
        let Some(place) = sweep.run(entries, slack, &mut stack) else { continue };
        let entry = entries[sweep.unread.max(place + slack)];
        if place + slack < sweep.unread {
            large.push((place, entry));
        } else if entry.is_node() && entry.extent() == 1 {
            empty.push(place);
        }
    }
    entries.drain(..slack);
    for (place, node) in large {
        entries[place] = node;
    }
    entries[0] = entries[0].finished(0, entries[0].start());
    // Parents first, since an empty node may take its start from one.
    let mut done = 0;
    for &place in empty.iter().rev() {
        if place >= done {
            done = start_nodes_around(entries, place);
        }
    }
}

impl Sweep {
    /// Moves entries until the stack is full, or else gives the place of one that needs more: it has no
    /// start, or is so large that it has stayed where it was. A call in this loop would cost it its registers.
    #[inline(never)]
    fn run(&mut self, entries: &mut [Entry], slack: usize, stack: &mut [Open]) -> Option<usize> {
        let Self { mut unread, mut parent, mut height } = *self;
        let mut odd = None;
        while unread > 0
            && let Some([outer, spare]) = stack.get_mut(height..height + 2)
        {
            let entry = entries[unread - 1];
            let first = unread - entry.size();
            unread -= 1;
            let place = parent.place.wrapping_add(first as u32 - parent.first + 1);
            let (start, target) = (entries[first].start(), place as usize + slack);
            entries[target.max(unread)] = entry.finished(parent.place as usize, start);

            // A first child takes over from its parent, which has no other left. So one step is enough.
            let (is_first, has_children) = (first as u32 == parent.first, first < unread);
            *spare = parent;
            parent = select_unpredictable(is_first, *outer, parent);
            parent =
                select_unpredictable(has_children, Open { first: first as u32, place }, parent);
            height = height + usize::from(has_children) - usize::from(is_first);
            if target < unread || start == Entry::NO_START {
                odd = Some(place as usize);
                break;
            }
        }
        *self = Self { unread, parent, height };
        odd
    }
}

/// Gives their starts to the nodes between the two tokens around an empty node, and tells where they end.
/// A node without a token stands where the token before it ends, unless that is outside its parent.
fn start_nodes_around(entries: &mut [Entry], empty: usize) -> usize {
    let is_token = |entry: &Entry| !entry.is_node();
    let before = entries[..empty].iter().rposition(is_token);
    let after = entries[empty..].iter().position(is_token).map_or(entries.len(), |it| empty + it);
    let (first, last_end) = before.map_or((0, 0), |it| (it + 1, entries[it].end()));
    for index in first..after {
        let node = entries[index];
        let start = match index + node.extent() > after {
            true => entries[after].start(),
            false if index == 0 => 0,
            false => last_end.max(entries[node.parent()].start()),
        };
        entries[index] = node.finished(node.parent(), start);
    }
    after
}
