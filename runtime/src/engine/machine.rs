//! The predictive parser itself: it takes one terminal at a time, and builds nothing.

use alloc::vec::Vec;

use super::table::Packed;
use super::{Instruction, Race, Table, Token};
use crate::ParseError;
use crate::error::position::Locator;

/// A parse in progress, between two tokens, of a grammar without races.
#[derive(Clone, Debug)]
pub struct Machine {
    table: &'static Table,
    point: Point,
    /// Where to go on after each open call, times two, plus one if the call nests.
    stack: Vec<u32>,
}

/// All of a parse but its stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Point {
    /// Unpacked only where it is matched on, so that a step branches on its kind once and not twice.
    pub instruction: Packed,
    /// The position after that instruction.
    pub next: u32,
    pub depth: usize,
}

/// Why a terminal was not taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// It cannot stand here.
    Unexpected,
    /// It would nest past the limit.
    TooDeep,
}

/// Where a parse keeps its open calls.
pub(super) trait Stack {
    fn push(&mut self, frame: u32);
    fn pop(&mut self) -> Option<u32>;

    /// The production that wins a race. Only a stack that can see the coming tokens knows.
    fn settle(&mut self, _race: &'static Race) -> Option<u32> {
        None
    }
}

impl Stack for Vec<u32> {
    #[inline]
    fn push(&mut self, frame: u32) {
        Vec::push(self, frame);
    }

    #[inline]
    fn pop(&mut self) -> Option<u32> {
        Vec::pop(self)
    }
}

/// A stack that starts as a copy of another, and leaves that one as it is.
struct Overlay<'a> {
    below: &'a [u32],
    above: Vec<u32>,
}

impl Stack for Overlay<'_> {
    fn push(&mut self, frame: u32) {
        self.above.push(frame);
    }

    fn pop(&mut self) -> Option<u32> {
        self.above.pop().or_else(|| self.below.split_off_last().copied())
    }
}

impl Point {
    pub fn new(entry: u32) -> Self {
        Self { instruction: Packed::jump(entry), next: 0, depth: 0 }
    }

    #[inline]
    pub fn go_to(&mut self, table: &Table, position: u32) {
        (self.instruction, self.next) = (table.packed(position), position + 1);
    }

    /// The point after one more terminal. After a halt the stack is of no further use.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift(
        mut self,
        table: &Table,
        stack: &mut impl Stack,
        terminal: u16,
    ) -> Result<Self, Halt> {
        loop {
            let nonterminal = match self.instruction.unpack() {
                Instruction::Match(wanted) if wanted == terminal => {
                    self.go_to(table, self.next);
                    // `EOF` takes nothing, so the end of the input is still to come.
                    if terminal == Token::END {
                        continue;
                    }
                    return Ok(self);
                }
                Instruction::Match(_) => return Err(Halt::Unexpected),
                Instruction::Jump(nonterminal) => nonterminal,
                Instruction::Call(nonterminal) => {
                    stack.push(self.next * 2);
                    nonterminal
                }
                Instruction::Nest(_) if self.depth == table.max_depth => return Err(Halt::TooDeep),
                Instruction::Nest(nonterminal) => {
                    stack.push(self.next * 2 + 1);
                    self.depth += 1;
                    nonterminal
                }
                Instruction::Return => {
                    let Some(frame) = stack.pop() else {
                        return if terminal == Token::END {
                            Ok(self)
                        } else {
                            Err(Halt::Unexpected)
                        };
                    };
                    self.depth -= frame as usize % 2;
                    self.go_to(table, frame / 2);
                    continue;
                }
            };
            let mut production = table.predict(nonterminal, terminal).ok_or(Halt::Unexpected)?;
            if let Some(race) = table.race(production) {
                production = stack.settle(race).ok_or(Halt::Unexpected)?;
            }
            self.go_to(table, production);
        }
    }
}

impl Machine {
    /// A parse of the nonterminal `entry`, before its first token.
    pub fn new(table: &'static Table, entry: u32) -> Self {
        Self { table, point: Point::new(entry), stack: Vec::new() }
    }

    /// Takes a terminal. [`Token::END`] ends the parse.
    ///
    /// # Errors
    /// If the terminal cannot be taken. The machine is then of no further use.
    #[inline]
    pub fn shift(&mut self, terminal: u16) -> Result<(), Halt> {
        self.point = self.point.shift(self.table, &mut self.stack, terminal)?;
        Ok(())
    }

    /// Takes terminals that are known to parse, until there are no more.
    #[inline]
    pub(crate) fn run(&mut self, mut terminals: impl FnMut() -> Option<u16>) {
        let mut point = self.point;
        while let Some(Ok(next)) =
            terminals().map(|terminal| point.shift(self.table, &mut self.stack, terminal))
        {
            point = next;
        }
        self.point = point;
    }

    /// Whether the terminal can stand here, the limit on depth aside.
    pub fn accepts(&self, terminal: u16) -> bool {
        let point = Point { depth: self.table.max_depth + self.stack.len() + 1, ..self.point };
        point
            .shift(self.table, &mut Overlay { below: &self.stack, above: Vec::new() }, terminal)
            .is_ok()
    }

    /// Every terminal that can stand here.
    pub fn expected(&self) -> Vec<u16> {
        (0..self.table.terminals.len() as u16).filter(|&terminal| self.accepts(terminal)).collect()
    }

    /// The error for a token that this machine has not taken and cannot take.
    pub(crate) fn error<E>(
        &self,
        token: Token,
        detail: Option<&str>,
        locator: &mut Locator,
    ) -> ParseError<E> {
        match self.point.shift(
            self.table,
            &mut Overlay { below: &self.stack, above: Vec::new() },
            token.terminal,
        ) {
            Err(Halt::TooDeep) => ParseError::too_deep(self.table, token, locator),
            _ => ParseError::unexpected(self.table, token, &self.expected(), detail, locator),
        }
    }
}
