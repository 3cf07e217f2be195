//! The recogniser that trials run on: a parse, at a place in the input.

use super::input::{Input, Place};
use super::parse::{Forced, Parse, Stepper};
use crate::engine::{Complaint, Halt, Table, Token};

/// How many bytes a lexer reads in the time of one step.
const STEP_BYTES: u64 = 8;

#[derive(Clone)]
pub(super) struct State {
    pub parse: Parse,
    /// The place of the token that it takes next.
    pub next: Place,
}

impl State {
    /// The same parse, before another token.
    #[inline]
    pub fn at(&self, next: Place) -> Self {
        Self { next, ..self.clone() }
    }

    /// Equal for equal states. A collision only costs the search one of its candidates.
    #[inline]
    pub fn key(&self) -> u64 {
        self.parse.hash() ^ self.next as u64
    }
}

pub(super) struct Recogniser<'a> {
    pub table: &'static Table,
    pub entry: u32,
    pub input: Input<'a>,
    pub stepper: Stepper,
}

impl<'a> Recogniser<'a> {
    #[inline]
    pub fn new(table: &'static Table, entry: u32, input: Input<'a>) -> Self {
        Self { table, entry, input, stepper: Stepper::new(table) }
    }

    #[inline]
    pub fn start(&self) -> State {
        State { parse: self.stepper.start(self.entry), next: self.input.start() }
    }

    /// The steps taken so far.
    #[inline]
    pub fn work(&self) -> u64 {
        self.stepper.work() + self.input.bytes_read.get() / STEP_BYTES
    }

    /// The state after exactly this terminal.
    #[inline]
    pub fn shift(&self, State { parse, next }: State, terminal: u16) -> Result<State, Halt> {
        // Forcing can lead past the limit on depth. From there a parse may only come back.
        let limit = parse.depth().max(self.table.max_depth);
        let parse = self.stepper.shift(parse, terminal)?;
        if parse.depth() > limit { Err(Halt::TooDeep) } else { Ok(State { parse, next }) }
    }

    /// Whether the terminal can stand here, the limit on depth aside.
    #[inline]
    pub fn accepts(&self, state: &State, terminal: u16) -> bool {
        self.stepper.accepts(&state.parse, terminal)
    }

    /// The next token, and the place after it.
    #[inline]
    pub fn peek(&self, state: &State) -> (Token, Place) {
        self.input.token(state.next, &mut |terminal| self.accepts(state, terminal))
    }

    /// What the lexer says of the next token.
    #[inline]
    pub fn complaint(&self, state: &State) -> Option<Complaint> {
        self.input.complaint(state.next, &mut |terminal| self.accepts(state, terminal))
    }

    /// Goes past the next token without taking it, unless it is the end of the input.
    #[inline]
    pub fn pass_over(&self, state: &mut State) -> Option<Token> {
        let (token, next) = Some(self.peek(state)).filter(|it| it.0.terminal != Token::END)?;
        state.next = next;
        Some(token)
    }

    /// Whether the parse has taken the end of the input.
    #[inline]
    pub fn is_done(&self, state: &State) -> bool {
        state.next > self.input.end()
    }

    /// The state after the next token, which may be read as another or as several. `each` is told
    /// of every part that is taken.
    ///
    /// # Errors
    /// The part that is not taken, and why.
    #[inline]
    pub fn read(
        &self,
        mut state: State,
        mut each: impl FnMut(Token, &State),
    ) -> Result<State, (Token, Halt)> {
        let mut token;
        (token, state.next) = self.peek(&state);
        loop {
            let mut rest = None;
            if let Some(fallback) = self.table.fallback(token.terminal)
                && !self.accepts(&state, token.terminal)
                && self.accepts(&state, fallback.instead)
            {
                rest = fallback.apply(&mut token);
            }
            state = self.shift(state, token.terminal).map_err(|halt| (token, halt))?;
            each(token, &state);
            let Some(rest) = rest else { return Ok(state) };
            token = rest;
        }
    }

    /// The state after the next token.
    #[inline]
    pub fn take(&self, state: State) -> Option<State> {
        self.read(state, |_, _| ()).ok()
    }

    /// How far a state gets within so many tokens, and how many it has taken. To take all that are left
    /// counts as that many.
    #[inline]
    pub fn run(&self, mut state: State, count: usize) -> (State, usize) {
        for taken in 0..count {
            if self.is_done(&state) {
                break;
            }
            match self.take(state.clone()) {
                Some(next) => state = next,
                None => return (state, taken),
            }
        }
        (state, count)
    }

    /// The state after every token before a place.
    #[inline]
    pub fn run_to(&self, mut state: State, place: Place) -> Option<State> {
        while state.next < place && !self.is_done(&state) {
            state = self.take(state)?;
        }
        Some(state)
    }

    /// Goes past the next terminal of the cheapest way to the end, unless the count of steps
    /// reaches `deadline` first.
    #[inline]
    pub fn force(&self, state: &mut State, deadline: u64) -> Forced {
        self.stepper.force(&mut state.parse, deadline.saturating_sub(self.work()))
    }
}
