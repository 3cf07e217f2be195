//! The recogniser that trials run on. Its states are cheap to copy and to compare, and it counts
//! its steps.

use alloc::vec::Vec;
use core::cell::Cell;

use super::list::List;
use crate::engine::machine::{Point, Stack};
use crate::engine::{Halt, Instruction, Table, Token};

/// A parse between two tokens.
#[derive(Clone)]
pub(super) struct State {
    point: Point,
    /// Each frame, with a hash of it and all below it.
    stack: List<(u32, u64)>,
}

impl State {
    /// Equal for equal states. A collision only costs the search one of its candidates.
    #[inline]
    pub fn key(&self) -> u64 {
        hash(&self.stack, self.point.next)
    }
}

#[inline]
fn hash(stack: &List<(u32, u64)>, top: u32) -> u64 {
    let below = stack.top().map_or(1, |&(_, hash)| hash);
    (below.rotate_left(29) ^ u64::from(top)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// A stack whose every use is a step.
struct Counted<'a> {
    stack: &'a mut List<(u32, u64)>,
    recogniser: &'a Recogniser,
}

impl Stack for Counted<'_> {
    #[inline]
    fn push(&mut self, frame: u32) {
        self.recogniser.step();
        self.stack.push((frame, hash(self.stack, frame)));
    }

    #[inline]
    fn pop(&mut self) -> Option<u32> {
        self.recogniser.step();
        self.stack.pop().map(|(frame, _)| frame)
    }
}

/// What the cheapest way to the end holds next.
pub(super) enum Forced {
    Terminal(u16),
    End,
    /// There is no way, or none within the steps allowed.
    Stuck,
}

pub(super) struct Recogniser {
    pub table: &'static Table,
    pub entry: u32,
    work: Cell<u64>,
}

impl Recogniser {
    #[inline]
    pub fn new(table: &'static Table, entry: u32) -> Self {
        Self { table, entry, work: Cell::new(0) }
    }

    #[inline]
    pub fn start(&self) -> State {
        State { point: Point::new(self.entry), stack: List::EMPTY }
    }

    /// The steps taken so far.
    #[inline]
    pub fn work(&self) -> u64 {
        self.work.get()
    }

    #[inline]
    fn step(&self) {
        self.work.set(self.work.get() + 1);
    }

    /// The state after exactly this terminal.
    #[inline]
    pub fn shift(&self, state: State, terminal: u16) -> Result<State, Halt> {
        // Forcing can lead past the limit on depth. From there a parse may only come back.
        let limit = state.point.depth.max(self.table.max_depth);
        let state = self.advance(state, terminal)?;
        if state.point.depth > limit { Err(Halt::TooDeep) } else { Ok(state) }
    }

    #[inline]
    fn advance(&self, mut state: State, terminal: u16) -> Result<State, Halt> {
        self.step();
        let mut stack = Counted { stack: &mut state.stack, recogniser: self };
        state.point = state.point.shift(self.table, &mut stack, terminal)?;
        Ok(state)
    }

    /// Whether the terminal can stand here, the limit on depth aside.
    #[inline]
    pub fn accepts(&self, state: &State, terminal: u16) -> bool {
        let mut state = state.clone();
        state.point.depth += self.table.max_depth.saturating_add(1).min(usize::MAX / 2);
        self.advance(state, terminal).is_ok()
    }

    #[inline]
    pub fn expected(&self, state: &State) -> Vec<u16> {
        (0..self.table.terminals.len() as u16).filter(|&it| self.accepts(state, it)).collect()
    }

    /// The state after a token of the input, which may be read as another or as several. `each` is
    /// told of every part that is taken.
    ///
    /// # Errors
    /// The part that is not taken, and why.
    #[inline]
    pub fn read(
        &self,
        mut state: State,
        mut token: Token,
        mut each: impl FnMut(Token, &State),
    ) -> Result<State, (Token, Halt)> {
        loop {
            let mut rest = None;
            if let Some(fallback) = self.table.fallback(token.terminal)
                && !self.accepts(&state, token.terminal)
                && self.accepts(&state, fallback.instead)
            {
                token.terminal = fallback.instead;
                if let Some((length, terminal)) = fallback.rest {
                    let cut = token.end.min(token.start + length);
                    rest = Some(Token { terminal, start: cut, end: token.end });
                    token.end = cut;
                }
            }
            state = self.shift(state, token.terminal).map_err(|halt| (token, halt))?;
            each(token, &state);
            let Some(rest) = rest else { return Ok(state) };
            token = rest;
        }
    }

    /// The state after these tokens of the input.
    #[inline]
    pub fn run(&self, state: State, tokens: &[Token]) -> Option<State> {
        tokens.iter().try_fold(state, |state, &token| self.read(state, token, |_, _| ()).ok())
    }

    /// Goes past the next terminal of the cheapest way to the end, unless the count of steps
    /// reaches `deadline` first. That way can be exponentially long in the size of the grammar.
    #[inline]
    pub fn force(&self, state: &mut State, deadline: u64) -> Forced {
        let State { point, stack } = state;
        let mut stack = Counted { stack, recogniser: self };
        while self.work() < deadline {
            self.step();
            let instruction = point.instruction.unpack();
            let position = match instruction {
                Instruction::Match(_) => Some(point.next),
                Instruction::Jump(callee) => self.table.cheapest(callee),
                Instruction::Call(callee) | Instruction::Nest(callee) => {
                    let nests = matches!(instruction, Instruction::Nest(_));
                    stack.push(point.next * 2 + u32::from(nests));
                    point.depth += usize::from(nests);
                    self.table.cheapest(callee)
                }
                Instruction::Return => {
                    let Some(frame) = stack.pop() else { return Forced::End };
                    point.depth -= frame as usize % 2;
                    Some(frame / 2)
                }
            };
            let Some(position) = position else { break };
            point.go_to(self.table, position);
            if let Instruction::Match(terminal) = instruction {
                return Forced::Terminal(terminal);
            }
        }
        Forced::Stuck
    }

    /// How many levels forcing has led past the limit on depth.
    #[inline]
    pub fn excess_depth(&self, state: &State) -> usize {
        state.point.depth.saturating_sub(self.table.max_depth)
    }
}
