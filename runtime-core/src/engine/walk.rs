//! Runs the table over tokens that are known to parse, and notes the reductions between them.

use alloc::vec::{IntoIter, Vec};

use super::{Instruction, Table};

/// How productions are chosen on the way to the next token.
#[derive(Clone, Copy)]
pub(super) enum Choice {
    /// As the parser does with this terminal ahead.
    Lookahead(u16),
    /// So as to end soon.
    Cheapest,
}

pub(super) struct Walk {
    table: &'static Table,
    /// The start symbol, until the walk has begun.
    entry: Option<u32>,
    /// Where to go on, innermost last.
    stack: Vec<u32>,
    /// The winners of the races to come.
    winners: IntoIter<u32>,
    /// The reductions that it has passed, as places in `Table::builds`.
    pub due: Vec<u32>,
}

impl Walk {
    /// `winners` are those of a [`Course`](super::Course) of the same tokens.
    #[inline]
    pub fn new(table: &'static Table, entry: u32, winners: Vec<u32>) -> Self {
        let winners = winners.into_iter();
        Self { table, entry: Some(entry), stack: Vec::new(), winners, due: Vec::new() }
    }

    /// Goes past the next terminal, which may be an `EOF`, or else to the end.
    #[inline]
    pub fn advance(&mut self, choice: Choice) -> Option<u16> {
        if let Some(entry) = self.entry.take() {
            self.enter(entry, choice);
        }
        while let Some(position) = self.stack.pop() {
            self.due.extend(self.table.builds_before(position));
            match self.table.instruction(position) {
                Instruction::Match(terminal) => {
                    self.stack.push(position + 1);
                    return Some(terminal);
                }
                Instruction::Call(callee)
                | Instruction::Nest(callee)
                | Instruction::Jump(callee) => {
                    self.stack.push(position + 1);
                    self.enter(callee, choice);
                }
                Instruction::Return => {}
            }
        }
        None
    }

    #[inline]
    fn enter(&mut self, nonterminal: u32, choice: Choice) {
        let production = match choice {
            Choice::Lookahead(terminal) => self.table.predict(nonterminal, terminal),
            Choice::Cheapest => self.table.cheapest(nonterminal),
        };
        match production.and_then(|it| self.table.race(it)) {
            Some(race) => self.stack.push(self.winners.next().unwrap_or(race.rivals[0])),
            None => self.stack.extend(production),
        }
    }
}
