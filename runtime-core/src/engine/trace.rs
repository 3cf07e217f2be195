//! A parse, one move at a time, as a textbook shows it.

use alloc::vec::Vec;

use super::{Instruction, Table};

/// A symbol on the stack of a [`Trace`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pending {
    /// A terminal to match.
    Terminal(u16),
    /// A nonterminal to expand.
    Nonterminal(u32),
}

/// One move of a [`Trace`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Replaced the nonterminal on top of the stack.
    Predict {
        /// The nonterminal.
        nonterminal: u32,
        /// Where its production starts in [`Table::code`].
        production: u32,
        /// Whether it has won a race.
        has_raced: bool,
    },
    /// Took the lookahead.
    Match,
}

/// Runs a table with the stack in view. It counts no depth and makes no errors: whether an input
/// parses is for [`parse`](super::parse) to say.
#[derive(Debug)]
pub struct Trace {
    table: &'static Table,
    /// The start symbol, until it is expanded.
    entry: Option<u32>,
    /// The position of the next symbol of each production that has one left, innermost last.
    stack: Vec<u32>,
    /// The winners of the races to come.
    winners: alloc::vec::IntoIter<u32>,
}

impl Trace {
    /// A parse of the nonterminal `entry`, before its first move. `winners` are those of its
    /// [`Course`](super::Course).
    #[inline]
    pub fn new(table: &'static Table, entry: u32, winners: Vec<u32>) -> Self {
        Self { table, entry: Some(entry), stack: Vec::new(), winners: winners.into_iter() }
    }

    /// The symbols still to be parsed, from the top of the stack down.
    #[inline]
    pub fn pending(&self) -> impl Iterator<Item = Pending> {
        let rest = |&from: &u32| (from..).map_while(|position| self.symbol(position));
        let entry = self.entry.map(Pending::Nonterminal);
        entry.into_iter().chain(self.stack.iter().rev().flat_map(rest))
    }

    /// Makes the move that a lookahead calls for. There is none at the end, or after an error.
    #[inline]
    pub fn step(&mut self, lookahead: u16) -> Option<Move> {
        let top = self.pending().next()?;
        let made = match top {
            Pending::Terminal(wanted) => (wanted == lookahead).then_some(Move::Match)?,
            Pending::Nonterminal(nonterminal) => {
                let production = self.table.predict(nonterminal, lookahead)?;
                let has_raced = self.table.race(production).is_some();
                let production = if has_raced { self.winners.next()? } else { production };
                Move::Predict { nonterminal, production, has_raced }
            }
        };
        self.entry = None;
        if let Some(position) = self.stack.pop() {
            self.push(position + 1);
        }
        if let Move::Predict { production, .. } = made {
            self.push(production);
        }
        Some(made)
    }

    #[inline]
    fn push(&mut self, position: u32) {
        if self.symbol(position).is_some() {
            self.stack.push(position);
        }
    }

    #[inline]
    fn symbol(&self, position: u32) -> Option<Pending> {
        match self.table.instruction(position) {
            Instruction::Match(terminal) => Some(Pending::Terminal(terminal)),
            Instruction::Call(callee) | Instruction::Nest(callee) | Instruction::Jump(callee) => {
                Some(Pending::Nonterminal(callee))
            }
            Instruction::Return => None,
        }
    }
}
