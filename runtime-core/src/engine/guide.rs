//! What a parser needs to ask exact questions: its stack, and the tokens that were read ahead.
//!
//! The generated functions and the table-driven parser keep the stack alike. It serves races,
//! `#![contextual]`, `#![soft]` and `#![split]`, and is looked at only when one of those asks.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::race::{Glimpse, HALVES, Judge, Loss, Memory, Place, Run, Sight, Tie};
use super::{Table, Token, Tokens};

pub(crate) struct Guide<T: Tokens> {
    pub table: &'static Table,
    /// Where each open call returns to, times two, plus one if the call nests.
    pub stack: Vec<u32>,
    /// The user's token behind the parser's lookahead.
    pub payload: Option<T::Payload>,
    reader: Reader<T>,
    /// What a race has read past the lookahead.
    ahead: VecDeque<(Token, Option<T::Payload>)>,
    /// The winners of the races that the parser has yet to come to.
    winners: VecDeque<u32>,
    judge: Judge,
    pub(super) loss: Option<Loss>,
    /// The ambiguity that the latest race has found.
    pub(super) tie: Option<Tie>,
}

impl<T: Tokens> Guide<T> {
    #[inline]
    pub fn new(table: &'static Table, memory: Option<&'static Memory>, tokens: T) -> Self {
        let has_fallback = table.fallbacks.iter().fold(0, |bits, it| bits | bit(it.terminal));
        Self {
            table,
            stack: Vec::with_capacity(64),
            payload: None,
            reader: Reader { table, tokens, has_fallback, second_part: None },
            ahead: VecDeque::new(),
            winners: VecDeque::new(),
            judge: Judge::new(table, memory),
            loss: None,
            tie: None,
        }
    }

    #[inline]
    pub fn tokens(&mut self) -> &mut T {
        &mut self.reader.tokens
    }

    /// The next token of a parse that stands at `place`.
    #[inline]
    pub fn next(&mut self, place: Place) -> Token {
        let Self { stack, judge, table, .. } = self;
        let mut token;
        let Some(known) = self.ahead.pop_front() else {
            (token, self.payload) =
                self.reader.read(&mut |terminal| judge.can_stand(stack, place, terminal));
            return token;
        };
        (token, self.payload) = known;
        // The race has tried such a token both ways.
        if table.halves(token.terminal).is_some()
            && self.winners.pop_front() == Some(HALVES)
            && let Some(second) = table.fallback(token.terminal).and_then(|it| it.apply(&mut token))
        {
            self.ahead.push_front((second, None));
        }
        token
    }

    /// Whether a parse that stands at `place` can take the terminal.
    #[inline]
    pub fn can_stand(&mut self, place: Place, terminal: u16) -> bool {
        self.judge.can_stand(&self.stack, place, terminal)
    }

    /// The winner of a race, if the memory knows it for the tokens in sight. If it `may_guess`, it
    /// tries a glance first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn foresee(
        &mut self,
        start: (u32, Glimpse),
        sight: impl Sight,
        may_guess: bool,
    ) -> Option<u32> {
        let Self { judge, stack, winners, .. } = self;
        if may_guess && let winner @ Some(_) = judge.glance(start, sight, winners) {
            return winner;
        }
        judge.recall(start, stack, sight, winners)
    }

    /// Whether the next token has been read already.
    #[inline(always)]
    pub fn has_read_ahead(&self) -> bool {
        !self.ahead.is_empty() || self.reader.second_part.is_some()
    }

    /// The production that wins the race of this number, on the parser's lookahead.
    #[inline]
    pub fn settle(&mut self, race: u32, lookahead: u16) -> Option<u32> {
        if self.winners.is_empty() {
            self.run(race, lookahead);
        }
        self.winners.pop_front()
    }

    #[inline(never)]
    fn run(&mut self, race: u32, lookahead: u16) {
        let Self { reader, ahead, .. } = self;
        let mut read = |mut can_stand: &mut dyn FnMut(u16) -> bool| {
            let (token, payload) = reader.read(&mut can_stand);
            ahead.push_back((token, payload));
            token.terminal
        };
        let run = Run::new(&mut self.judge, &self.stack, race);
        match run.finish(lookahead, &mut read, &mut self.winners) {
            Ok(tie) => self.tie = tie,
            Err(loss) => self.loss = Some(loss),
        }
    }

    /// The winner of the next race, if an earlier run has settled it.
    #[inline]
    pub fn known_winner(&mut self) -> Option<u32> {
        self.winners.pop_front()
    }

    /// Whether the latest race has found two readings.
    #[inline]
    pub fn is_ambiguous(&self) -> bool {
        self.tie.is_some()
    }

    /// The rule whose race has used up its steps, if one has.
    #[inline]
    pub fn out_of_steps(&self) -> Option<&'static str> {
        if let Some(Loss::OutOfSteps(rule)) = self.loss { Some(rule) } else { None }
    }

    /// The tokens that were read past the lookahead.
    #[inline]
    pub(super) fn ahead(&self) -> impl Iterator<Item = Token> {
        self.ahead.iter().map(|(token, _)| *token)
    }

    /// The steps that races have taken.
    #[inline]
    pub(super) fn work(&self) -> u64 {
        self.judge.work()
    }
}

/// Reads tokens, and gives a second reading to those of `#![soft]` and `#![split]`.
struct Reader<T> {
    table: &'static Table,
    tokens: T,
    /// The [`bit`] of each terminal that has a second reading.
    has_fallback: u128,
    second_part: Option<Token>,
}

/// Rules out most terminals without a search.
#[inline]
fn bit(terminal: u16) -> u128 {
    1 << (terminal % 128)
}

impl<T: Tokens> Reader<T> {
    #[inline]
    fn read(&mut self, can_stand: &mut impl FnMut(u16) -> bool) -> (Token, Option<T::Payload>) {
        let mut token = match self.second_part.take() {
            Some(token) => token,
            None => self.tokens.next_where(can_stand),
        };
        if self.has_fallback & bit(token.terminal) != 0
            && !can_stand(token.terminal)
            && let Some(fallback) = self.table.fallback(token.terminal)
            && can_stand(fallback.instead)
        {
            self.second_part = fallback.apply(&mut token);
        }
        (token, self.tokens.payload())
    }
}
