//! `nested("/*", "*/")`: balanced pairs.

use alloc::vec::Vec;

use super::memo::{Memo, next_stop};
use crate::hot::scan;

/// The count of open pairs, on its way through the source.
struct Count<'a> {
    open: &'a [u8],
    close: &'a [u8],
    bytes: &'a [u8],
    at: usize,
    depth: usize,
    /// The least that `depth` has been lately.
    lowest: usize,
}

/// Where the pair ends whose opener stands at `at`, if it is ever closed.
///
/// A note under `key` says by how much the depth can still fall after its position.
#[inline]
pub(super) fn end(
    [open, close]: [&str; 2],
    (source, at): (&str, usize),
    key: u32,
    memo: &mut Memo,
) -> Option<usize> {
    let start = || Count {
        open: open.as_bytes(),
        close: close.as_bytes(),
        bytes: source.as_bytes(),
        at: at + open.len(),
        depth: 1,
        lowest: 1,
    };
    if !memo.reaches(at) {
        let mut count = start();
        if count.closes_before(source.len()) {
            return Some(count.at);
        }
    }
    let (mut count, mut stretches, mut lowest) = (start(), Vec::new(), usize::MAX);
    while count.at < source.len() {
        let (from, depth) = (count.at, count.depth);
        if let Some(fall) = memo.get(from, key).filter(|&fall| fall < depth) {
            lowest = depth - fall;
            break;
        }
        if count.closes_before(next_stop(from).min(source.len())) {
            return Some(count.at);
        }
        stretches.push((from, depth, count.lowest));
    }
    for &(from, depth, low) in stretches.iter().rev() {
        lowest = lowest.min(low);
        memo.note(from, key, depth - lowest);
    }
    None
}

impl Count<'_> {
    /// Counts the openers and closers that start before `limit`, until none is open.
    #[inline]
    fn closes_before(&mut self, limit: usize) -> bool {
        let (open, close) = (self.open[0], self.close[0]);
        self.lowest = self.depth;
        while self.at < limit {
            let rest = &self.bytes[self.at..];
            let opens = rest[0] == open && rest.starts_with(self.open);
            let closes = rest[0] == close && rest.starts_with(self.close);
            // Where one begins with the other, the longer counts.
            if closes && !(opens && self.open.len() > self.close.len()) {
                (self.at, self.depth) = (self.at + self.close.len(), self.depth - 1);
                self.lowest = self.lowest.min(self.depth);
                if self.depth == 0 {
                    return true;
                }
            } else if opens {
                (self.at, self.depth) = (self.at + self.open.len(), self.depth + 1);
            } else {
                self.at = scan::find(&self.bytes[..limit], self.at + 1, [open, close], false);
            }
        }
        false
    }
}
