//! The predictive parser itself: it takes one terminal at a time, and builds nothing.

use alloc::vec::Vec;

use super::hints::FIRST_ENTRY;
use super::outlook::{Landing, Openers, Outlook};
use super::table::Packed;
use super::{Complaint, Instruction, Table, Token};
use crate::ParseError;
use crate::error::position::Locator;

/// A parse in progress, between two tokens, of a grammar without races.
#[derive(Clone, Debug)]
pub struct Machine {
    table: &'static Table,
    point: Point,
    /// Where to go on after each open call, times two, plus one if the call nests.
    stack: Vec<u32>,
    openers: Openers,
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

    /// The production that wins the race of a prediction. Only a stack that can see the coming tokens knows.
    fn settle(&mut self, _prediction: u32) -> Option<u32> {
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

    /// Where the token before this point was taken, with so many calls open.
    #[inline]
    pub fn landing(self, table: &Table, height: usize) -> Landing {
        Landing { role: table.role_before(self.next.wrapping_sub(1)), height: Some(height) }
    }

    /// The names that can start here, where `frames` gives the stack from its top down.
    pub fn names(self, table: &Table, frames: &mut dyn FnMut() -> Option<u32>) -> Vec<u32> {
        let mut place = match (self.next, self.instruction.unpack()) {
            (0, Instruction::Jump(entry)) => FIRST_ENTRY + entry,
            _ => self.next - 1,
        };
        let mut names = Vec::new();
        while table.add_names(place, &mut names)
            && let Some(frame) = frames()
        {
            place = frame / 2;
        }
        names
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
            if table.race(production).is_some() {
                production = stack.settle(production).ok_or(Halt::Unexpected)?;
            }
            self.go_to(table, production);
        }
    }
}

impl Machine {
    /// A parse of the nonterminal `entry`, before its first token.
    pub fn new(table: &'static Table, entry: u32) -> Self {
        Self { table, point: Point::new(entry), stack: Vec::new(), openers: Openers::default() }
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

    /// Takes tokens that are known to parse, until there are no more.
    #[inline]
    pub(crate) fn run(&mut self, mut tokens: impl FnMut() -> Option<Token>) {
        let (table, mut point) = (self.table, self.point);
        while let Some(token) = tokens()
            && let Ok(next) = point.shift(table, &mut self.stack, token.terminal)
        {
            point = next;
            self.openers.take(table, token, point.landing(table, self.stack.len()));
        }
        self.point = point;
    }

    /// Where the terminal would be taken, the limit on depth aside.
    fn land(&self, terminal: u16) -> Option<Landing> {
        let point = Point { depth: self.table.max_depth + self.stack.len() + 1, ..self.point };
        let mut stack = Overlay { below: &self.stack, above: Vec::new() };
        let point = point.shift(self.table, &mut stack, terminal).ok()?;
        Some(point.landing(self.table, stack.below.len() + stack.above.len()))
    }

    /// Whether the terminal can stand here, the limit on depth aside.
    pub fn accepts(&self, terminal: u16) -> bool {
        self.land(terminal).is_some()
    }

    /// Every terminal that can stand here.
    pub fn expected(&self) -> Vec<u16> {
        self.outlook().expected
    }

    pub(super) fn outlook(&self) -> Outlook {
        let mut frames = &self.stack[..];
        let names = self.point.names(self.table, &mut || frames.split_off_last().copied());
        Outlook::new(self.table, names, &self.openers, &mut |terminal| self.land(terminal))
    }

    /// The error for a token that this machine has not taken and cannot take.
    pub(crate) fn error<E>(
        &self,
        token: Token,
        complaint: Option<Complaint>,
        locator: &mut Locator,
    ) -> ParseError<E> {
        match self.point.shift(
            self.table,
            &mut Overlay { below: &self.stack, above: Vec::new() },
            token.terminal,
        ) {
            Err(Halt::TooDeep) => ParseError::too_deep(self.table, token, locator),
            _ => ParseError::unexpected(
                self.table,
                token,
                &self.outlook(),
                complaint.as_ref(),
                locator,
            ),
        }
    }
}
