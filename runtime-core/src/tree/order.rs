//! Turns a list in which each node follows its descendants into one in which it comes before them.
//!
//! Going backwards, a node waits on a stack, and is written just after its first leaf. Nothing is written
//! until it has been read, so the writing never overtakes the reading.

use alloc::vec;
use alloc::vec::Vec;

use super::Entry;

/// How far the entries have been moved.
#[derive(Clone, Copy)]
struct Sweep {
    unread: usize,
    /// Where the innermost waiting node will stand.
    parent: usize,
    /// How many nodes wait. So many places are free, between those that are unread and those that are written.
    height: usize,
}

/// Why a sweep has stopped.
enum Halt {
    Done,
    StackIsFull,
    /// It has written an empty node, which has no start to give to the nodes that it is the first leaf of.
    Empty,
}

/// Puts each node before its descendants, and gives it its start. Every entry gets its parent.
#[inline(never)]
pub(super) fn put_parents_first(entries: &mut [Entry]) {
    let mut sweep = Sweep { unread: entries.len(), parent: 0, height: 0 };
    // A waiting node has the index of its first leaf for a start. The bottom one waits for ever.
    let bottom = Entry::node(0, 1);
    let (mut waiting, mut empty) = (vec![bottom; 32], Vec::new());
    loop {
        match sweep.run(entries, &mut waiting) {
            Halt::Done => break,
            Halt::StackIsFull => waiting.resize(2 * waiting.len(), bottom),
            Halt::Empty => empty.push(sweep.unread + sweep.height),
        }
    }
    // From the front, since an empty node may take its start from its parent.
    let mut done = 0;
    for &place in empty.iter().rev() {
        if place >= done {
            done = start_nodes_around(entries, place);
        }
    }
}

impl Sweep {
    /// It stops for all that is rare: with a call in it, the loop would not keep its values in registers.
    #[inline(never)]
    fn run(&mut self, entries: &mut [Entry], waiting: &mut [Entry]) -> Halt {
        let Self { mut unread, mut parent, mut height } = *self;
        let halt = loop {
            let index = unread.wrapping_sub(1);
            let Some(&entry) = entries.get(index) else { break Halt::Done };
            if entry.size() > 1 {
                let Some(slot) = waiting.get_mut(height + 1) else { break Halt::StackIsFull };
                let first = unread - entry.size();
                *slot = entry.finished(parent, first);
                (parent, height, unread) = (first + height, height + 1, index);
                continue;
            }
            unread = index;
            entries[index + height] = entry.finished(parent, entry.start());
            while let Some(&node) = waiting.get(height)
                && node.start() == index
            {
                (parent, height) = (node.parent(), height - 1);
                let Some(slot) = entries.get_mut(index + height) else { break };
                *slot = node.finished(parent, entry.start());
            }
            if entry.start() == Entry::NO_START {
                break Halt::Empty;
            }
        };
        *self = Self { unread, parent, height };
        halt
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
