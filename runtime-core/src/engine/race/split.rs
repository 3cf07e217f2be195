//! Reads a token of `#![split]` both ways, while several readings are open.
//!
//! In `f<L<U>>()` the `>>` can stand, as a shift in a reading that fails later. So each reading goes on
//! twice, with the token whole and with its halves. That choice is a race like any other, and its winner
//! tells the parser what the token is.

use alloc::vec::Vec;

use super::paths::{Arc, Kind};
use super::threads::{Readings, Thread};
use crate::engine::Race;

/// The winners of that race.
const WHOLE: u32 = 0;
pub(in crate::engine) const HALVES: u32 = 1;

static HOW_TO_READ: Race = Race { rule: "", rivals: &[WHOLE, HALVES], readings: &[], follow: &[] };

impl Readings {
    /// As [`Self::step`], but a terminal that can be split is also taken as its halves.
    #[inline]
    pub fn read(&mut self, frames: &[u32], threads: &mut Vec<Thread>, terminal: u16) -> bool {
        self.paths.begin_token();
        self.take_either_way(frames, threads, terminal)
    }

    #[inline]
    fn take_either_way(
        &mut self,
        frames: &[u32],
        threads: &mut Vec<Thread>,
        terminal: u16,
    ) -> bool {
        let Some([first, second]) = self.table.halves(terminal) else {
            return self.take(frames, threads, terminal);
        };
        let [mut whole, mut halves] = [Vec::new(), Vec::new()];
        for &thread in threads.iter() {
            let race = self.paths.add(Kind::Race(&HOW_TO_READ));
            self.paths.link(race, Arc::From(thread.node));
            for (rival, copies) in [(WHOLE, &mut whole), (HALVES, &mut halves)] {
                let node = self.paths.add(Kind::Plain);
                self.paths.link(node, Arc::Rival(race, rival));
                copies.push(Thread { node, ..thread });
            }
        }
        if !self.take(frames, &mut whole, terminal) {
            whole.clear();
        }
        if self.take(frames, &mut halves, first)
            && self.take_either_way(frames, &mut halves, second)
        {
            whole.append(&mut halves);
        }
        if whole.is_empty() {
            return false;
        }
        self.merge(whole, threads);
        true
    }
}
