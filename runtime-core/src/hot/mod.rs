//! The state that the generated functions share.
//!
//! On the way to success they keep no record for errors: a failure is the empty value [`Stop`].
//! Only then does the table-driven parser run up to the same token, to say what was expected.

pub(crate) mod fast_path;
pub(crate) mod guided;
pub(crate) mod input;
mod prospects;
pub mod scan;
pub(crate) mod short;
mod stack;
pub(crate) mod words;

use alloc::format;
use core::ops::Range;

use crate::engine::{Table, Token, Tokens};
use crate::error::cause::Cause;
use crate::error::position::{Locator, mark_length};
use crate::tree::{Builder, Tag, Tree};
use crate::{ErrorKind, ParseError};
use input::{Eager, Input, Scanned};
pub(crate) use stack::Stack;

/// The parse has failed.
pub struct Stop;

/// A place between two tokens.
#[derive(Clone, Copy)]
pub struct Mark {
    /// Where the token before it ends.
    end: usize,
    /// Where the token after it starts.
    start: usize,
}

impl Mark {
    /// The span of the tokens between two marks. With none between them it is empty.
    #[inline]
    pub fn to(self, other: Self) -> Range<usize> {
        self.start.min(other.end)..other.end
    }
}

/// What a parse makes of its tokens.
pub trait Output {
    /// Whether the user's code runs during the parse.
    const RUNS_ACTIONS: bool;

    /// Notes a token that has been taken.
    fn token(&mut self, token: Token);
}

/// The output of a typed grammar. The values are in the generated functions; this keeps the error of an action.
pub struct Values<E> {
    failure: Option<(Range<usize>, E)>,
}

impl<E> Output for Values<E> {
    const RUNS_ACTIONS: bool = true;

    #[inline]
    fn token(&mut self, _: Token) {}
}

impl Output for Builder {
    const RUNS_ACTIONS: bool = false;

    #[inline]
    fn token(&mut self, token: Token) {
        Builder::token(self, Tag::Token, token.terminal, token.start, token.end);
    }
}

/// The limit that a parse has run into.
enum Limit {
    Depth,
    Stack,
}

/// A parse by the generated functions.
// The fields that every token touches stay together at the front, which gives shorter instructions.
#[repr(C)]
pub struct Parser<'src, I, O> {
    source: &'src str,
    /// With [`Scanned`] input, its end may not have been measured yet.
    lookahead: Token,
    last_end: usize,
    depth_left: usize,
    stack: Stack,
    limit: Option<Limit>,
    input: I,
    /// What the parse makes.
    pub output: O,
}

impl<'src, I: Input, O: Output> Parser<'src, I, O> {
    fn new(table: &Table, source: &'src str, input: I, output: O) -> Self {
        let mut parser = Self {
            source,
            lookahead: Token { terminal: Token::END, start: 0, end: 0 },
            last_end: 0,
            depth_left: table.max_depth,
            stack: Stack::new(table.max_stack),
            limit: None,
            input,
            output,
        };
        parser.input.advance(source, mark_length(source), &mut parser.lookahead);
        parser
    }

    /// The terminal of the lookahead.
    #[inline(always)]
    pub fn peek(&self) -> u16 {
        self.lookahead.terminal
    }

    /// Stops unless the lookahead is this terminal.
    #[inline(always)]
    pub fn expect(&self, terminal: u16) -> Result<(), Stop> {
        if self.lookahead.terminal == terminal { Ok(()) } else { Err(Stop) }
    }

    /// Takes a lookahead whose end is known.
    #[inline]
    pub fn take(&mut self) -> Range<usize> {
        self.take_until(self.lookahead.end)
    }

    /// Takes a lookahead of this many bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_bytes(&mut self, length: usize) -> Range<usize> {
        self.take_until(self.lookahead.start + length)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_until(&mut self, end: usize) -> Range<usize> {
        let start = self.lookahead.start;
        self.output.token(Token { end, ..self.lookahead });
        self.last_end = end;
        self.input.advance(self.source, end, &mut self.lookahead);
        start..end
    }

    /// The text of a span.
    #[inline]
    pub fn text(&self, span: Range<usize>) -> &'src str {
        &self.source[span]
    }

    /// Counts a call that nests.
    #[inline]
    pub fn enter(&mut self) -> Result<(), Stop> {
        if self.depth_left == 0 || !self.stack.has_room() {
            return Err(self.too_deep());
        }
        self.depth_left -= 1;
        Ok(())
    }

    /// Ends a call that nests.
    #[inline]
    pub fn leave(&mut self) {
        self.depth_left += 1;
    }

    /// Whether a list may recurse for its next item.
    #[inline]
    pub fn is_shallow(&self) -> bool {
        self.stack.is_shallow()
    }

    #[cold]
    fn too_deep(&mut self) -> Stop {
        self.limit = Some(if self.depth_left == 0 { Limit::Depth } else { Limit::Stack });
        Stop
    }

    #[cold]
    #[inline(never)]
    fn error<E>(&mut self, table: &'static Table, entry: u32) -> ParseError<E> {
        let mut locator = Locator::new(self.source);
        let token = self.input.measure(self.source, self.lookahead);
        match self.limit {
            Some(Limit::Depth) if O::RUNS_ACTIONS || !I::MAY_GUESS => {
                ParseError::too_deep(table, token, &mut locator)
            }
            Some(Limit::Stack) => {
                let message =
                    format!("nesting is too deep: the limit is {} bytes of stack", table.max_stack);
                ParseError::new(ErrorKind::TooDeep, token.start..token.end, message, &mut locator)
            }
            _ => self.input.explain((table, entry), self.source, token),
        }
    }
}

impl<I: Scanned, O: Output> Parser<'_, I, O> {
    /// Takes a lookahead that only its first byte has been seen of.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_scanned(
        &mut self,
        scanner: fn(&[u8], usize) -> Option<usize>,
    ) -> Result<Range<usize>, Stop> {
        // A closure would come between the scanner and its caller, and keep it from being inlined.
        let found = match I::known_end(&self.lookahead) {
            None => scanner(self.source.as_bytes(), self.lookahead.start),
            known => known,
        };
        let end = match found {
            Some(end) => end,
            None => self.input.rescan(self.source, self.lookahead).ok_or(Stop)?,
        };
        Ok(self.take_until(end))
    }
}

impl<T: Tokens, O> Parser<'_, Eager<T>, O> {
    /// Takes the user's token behind the lookahead.
    #[inline]
    pub fn payload(&mut self) -> Option<T::Payload> {
        self.input.tokens.payload()
    }
}

impl<'src, I: Input, E> Parser<'src, I, Values<E>> {
    /// Parses the whole source with `rule`, the function of the nonterminal `entry`.
    #[inline]
    pub fn value<T>(
        (table, entry): (&'static Table, u32),
        source: &'src str,
        input: I,
        wrap: fn(E) -> Cause<E>,
        rule: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<T, ParseError<E>> {
        let mut parser = Self::new(table, source, input, Values { failure: None });
        match rule(&mut parser) {
            Ok(value) if parser.peek() == Token::END => Ok(value),
            _ => Err(match parser.output.failure.take() {
                Some((span, cause)) => {
                    ParseError::failed_action(span, wrap(cause), &mut Locator::new(source))
                }
                None => parser.error(table, entry),
            }),
        }
    }

    /// The place before the lookahead.
    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { end: self.last_end, start: self.lookahead.start }
    }

    /// The value of an action between two marks, unless it has failed.
    #[inline]
    pub fn check<T>(&mut self, outcome: Result<T, E>, from: Mark, to: Mark) -> Result<T, Stop> {
        outcome.map_err(|cause| self.fail(from.to(to), cause))
    }

    #[cold]
    fn fail(&mut self, span: Range<usize>, cause: E) -> Stop {
        self.output.failure = Some((span, cause));
        Stop
    }
}

impl<'src, I: Input> Parser<'src, I, Builder> {
    /// Parses the whole source with `rule`, the function of the nonterminal `entry`.
    pub fn tree<R>(
        (table, entry): (&'static Table, u32),
        source: &'src str,
        input: I,
        rule: impl FnOnce(&mut Self) -> Result<(), Stop>,
    ) -> Result<Tree<'src, R>, ParseError> {
        if !Builder::can_hold(source) {
            return Err(ParseError::too_long());
        }
        let mut parser = Self::new(table, source, input, Builder::for_source(table, source));
        match rule(&mut parser) {
            Ok(()) if parser.peek() == Token::END => Ok(parser.output.finish(source)),
            _ => Err(parser.error(table, entry)),
        }
    }

    /// The place before the lookahead.
    #[inline]
    pub fn mark(&self) -> usize {
        self.output.mark()
    }
}
