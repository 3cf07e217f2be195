//! The input of a parser that looks ahead, or reads its tokens in context.

use core::ops::Range;

use super::input::Input;
use super::{Output, Parser, Stop};
use crate::ParseError;
use crate::engine::{Course, Guide, Place, Restart, Table, Token};
use crate::error::position::Locator;

/// Takes whole tokens through a guide, whose stack the generated functions keep.
pub struct Guided<T: Restart> {
    guide: Guide<T>,
    /// Where the parse stands once the lookahead is taken. It is kept only if tokens depend on it.
    place: Place,
}

impl<T: Restart> Guided<T> {
    /// Reads `tokens` as the nonterminal `entry`.
    #[inline]
    pub fn new(table: &'static Table, entry: u32, tokens: T) -> Self {
        Self { guide: Guide::new(table, tokens), place: Place::Entering(entry) }
    }
}

impl<T: Restart> Input for Guided<T> {
    fn advance(&mut self, _: &str, _: usize, lookahead: &mut Token) {
        *lookahead = self.guide.next(self.place);
    }

    fn measure(&self, _: &str, lookahead: Token) -> Token {
        lookahead
    }

    fn explain<E>(
        &mut self,
        (table, entry): (&'static Table, u32),
        source: &str,
        token: Token,
    ) -> ParseError<E> {
        let tokens = self.guide.tokens();
        tokens.restart();
        // The table finds nothing wrong if a token of the user's lacks the payload of its terminal.
        Course::run(table, entry, source, tokens).1.unwrap_or_else(|| {
            ParseError::unexpected(table, token, &[], None, &mut Locator::new(source))
        })
    }
}

impl<T: Restart, O: Output> Parser<'_, Guided<T>, O> {
    /// Takes the lookahead, and reads the next token as it can stand at this position of the table.
    #[inline]
    pub fn take_before(&mut self, position: u32) -> Range<usize> {
        self.input.place = Place::At(position);
        self.take()
    }

    /// Begins a call that returns to this position of the table.
    #[inline]
    pub fn call(&mut self, position: u32) {
        self.input.guide.stack.push(position * 2);
    }

    /// Ends that call.
    #[inline]
    pub fn back(&mut self) {
        self.input.guide.stack.pop();
    }

    /// The production that a nonterminal with races takes here.
    #[inline]
    pub fn choose(&mut self, nonterminal: u32) -> Result<u32, Stop> {
        let (guide, terminal) = (&mut self.input.guide, self.lookahead.terminal);
        let production = guide.table.predict(nonterminal, terminal).ok_or(Stop)?;
        let Some(race) = guide.table.race(production) else { return Ok(production) };
        guide.settle(race, terminal).filter(|_| !guide.is_ambiguous()).ok_or(Stop)
    }

    /// Takes the user's token behind the lookahead.
    #[inline]
    pub fn payload(&mut self) -> Option<T::Payload> {
        self.input.guide.payload.take()
    }
}
