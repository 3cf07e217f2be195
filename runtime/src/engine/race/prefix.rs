//! Recognises input one terminal at a time, races and all, without a look at what is to come.

use alloc::vec::Vec;

use super::stacks::Stack;
use super::threads::{Place, Readings, Thread};
use crate::engine::Table;

/// Steps sets of [`Thread`]s. A set is every reading of the tokens so far. It stays valid for as long
/// as this does, so it can be copied and taken up again. Depth is not counted.
pub struct Prefix {
    readings: Readings,
}

impl Prefix {
    /// For the sets of one table.
    #[inline]
    pub fn new(table: &'static Table) -> Self {
        Self { readings: Readings::new(table) }
    }

    /// The set before the first token of the nonterminal `entry`.
    #[inline]
    pub fn start(entry: u32) -> Vec<Thread> {
        alloc::vec![Thread { place: Place::Entering(entry), stack: Stack::Real(0), node: 0 }]
    }

    /// Whether the terminal can stand after a set.
    #[inline]
    pub fn accepts(&mut self, threads: &[Thread], terminal: u16) -> bool {
        self.readings.accepts(&[], threads, terminal)
    }

    /// Takes a set past the terminal, if it can stand there.
    #[inline]
    pub fn step(&mut self, threads: &mut Vec<Thread>, terminal: u16) -> bool {
        self.readings.paths.clear();
        self.readings.step(&[], threads, terminal)
    }
}
