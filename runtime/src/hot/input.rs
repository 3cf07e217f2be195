//! The two ways that the generated functions get their lookahead, unless they need a guide.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::scan;
use crate::ParseError;
use crate::engine::{Lexed, Machine, Patterns, Table, Token, Tokens, lex};
use crate::error::position::Locator;

/// In [`FastPath::FIRST`]: the byte is skipped.
pub const BLANK: u16 = u16::MAX;
/// In [`FastPath::FIRST`]: only logos can tell.
pub const ASK: u16 = u16::MAX - 1;

/// A source of lookaheads.
pub trait Input {
    /// Sets `lookahead` to the token at or after `from`.
    fn advance(&mut self, source: &str, from: usize, lookahead: &mut Token);

    /// The whole token behind a lookahead.
    fn measure(&self, source: &str, lookahead: Token) -> Token;

    /// The error of a parse of the nonterminal `entry` that has stopped at `token`.
    fn explain<E>(
        &mut self,
        start: (&'static Table, u32),
        source: &str,
        token: Token,
    ) -> ParseError<E>;
}

/// A generated lexer, with the fast path that stands in front of logos.
pub trait FastPath: Patterns + Default {
    /// The terminal that each first byte starts, or [`BLANK`] or [`ASK`].
    const FIRST: &'static [u16; 256];

    /// Where a token ends that [`Self::FIRST`] has told, unless its scanner gives up.
    fn end(terminal: u16, bytes: &[u8], start: usize) -> Option<usize>;

    /// The whole token at or after `at`: the same as [`lex`] gives.
    #[inline]
    fn fast_token(source: &str, at: usize) -> Token {
        let bytes = source.as_bytes();
        let (mut terminal, mut start) = first::<Self>(bytes, at);
        if terminal == BLANK {
            (terminal, start) = past_blanks::<Self>(bytes, start);
        }
        match Some(terminal).filter(|&it| it != ASK).and_then(|_| Self::end(terminal, bytes, start))
        {
            Some(end) => Token { terminal, start, end },
            None => ask::<Self>(source, start),
        }
    }
}

/// What the byte at `at` tells.
#[inline(always)]
fn tells<L: FastPath>(bytes: &[u8], at: usize) -> u16 {
    if at < bytes.len() { L::FIRST[bytes[at] as usize] } else { ASK }
}

/// Skips at most one blank, which is all that most tokens have before them and needs no loop.
/// Returns what the next byte tells, and where it stands.
#[cfg_attr(not(debug_assertions), inline(always))]
fn first<L: FastPath>(bytes: &[u8], at: usize) -> (u16, usize) {
    match tells::<L>(bytes, at) {
        BLANK => (tells::<L>(bytes, at + 1), at + 1),
        terminal => (terminal, at),
    }
}

/// Skips every blank. A long run is mostly indentation, so spaces go a word at a time.
#[inline]
fn past_blanks<L: FastPath>(bytes: &[u8], mut at: usize) -> (u16, usize) {
    loop {
        if L::FIRST[b' ' as usize] == BLANK {
            at = scan::spaces(bytes, at);
        }
        match tells::<L>(bytes, at) {
            BLANK => at += 1,
            terminal => return (terminal, at),
        }
    }
}

/// What [`Lazy::advance`] leaves out, so that the part that is inlined at every token stays small.
#[inline(never)]
fn advance_slowly<L: FastPath>(source: &str, at: usize, lookahead: &mut Token) {
    match past_blanks::<L>(source.as_bytes(), at) {
        (ASK, start) => ask_into::<L>(source, start, lookahead),
        (terminal, start) => (lookahead.terminal, lookahead.start) = (terminal, start),
    }
}

#[inline(never)]
fn ask_into<L: FastPath>(source: &str, at: usize, token: &mut Token) {
    *token = lex(&L::default(), source, at);
}

#[inline]
fn ask<L: FastPath>(source: &str, at: usize) -> Token {
    let mut token = Token { terminal: Token::END, start: at, end: at };
    ask_into::<L>(source, at, &mut token);
    token
}

/// Where a token ends whose scanner gave up, if it is of its terminal at all.
#[cold]
#[inline(never)]
pub(super) fn rescan<L: FastPath>(source: &str, start: usize, terminal: u16) -> Option<usize> {
    Some(ask::<L>(source, start)).filter(|token| token.terminal == terminal).map(|token| token.end)
}

/// Tells a lookahead by its first byte where it can, and leaves it to be measured when it is taken.
pub struct Lazy<L>(PhantomData<L>);

impl<L> Lazy<L> {
    /// It has no state.
    pub const NEW: Self = Self(PhantomData);
}

impl<L: FastPath> Input for Lazy<L> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self, source: &str, from: usize, lookahead: &mut Token) {
        let (terminal, start) = first::<L>(source.as_bytes(), from);
        if terminal >= ASK {
            advance_slowly::<L>(source, start, lookahead);
        } else {
            (lookahead.terminal, lookahead.start) = (terminal, start);
        }
    }

    fn measure(&self, source: &str, lookahead: Token) -> Token {
        ask::<L>(source, lookahead.start)
    }

    fn explain<E>(
        &mut self,
        (table, entry): (&'static Table, u32),
        source: &str,
        lookahead: Token,
    ) -> ParseError<E> {
        let (mut machine, mut tokens) =
            (Machine::new(table, entry), Lexed::new(L::default(), source));
        machine.run(|| {
            Some(tokens.next())
                .filter(|token| token.start < lookahead.start)
                .map(|token| token.terminal)
        });
        machine.error(lookahead, None, &mut Locator::new(source))
    }
}

/// Takes whole tokens from a stream. The stream cannot be read again, so their terminals are kept.
pub struct Eager<T> {
    pub(super) tokens: T,
    seen: Vec<u16>,
}

impl<T> Eager<T> {
    /// Reads from `tokens`.
    pub fn new(tokens: T) -> Self {
        Self { tokens, seen: Vec::new() }
    }
}

impl<T: Tokens> Input for Eager<T> {
    #[inline]
    fn advance(&mut self, _: &str, _: usize, lookahead: &mut Token) {
        *lookahead = self.tokens.next();
        self.seen.push(lookahead.terminal);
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
        let (mut machine, mut taken) =
            (Machine::new(table, entry), self.seen[..self.seen.len() - 1].iter());
        machine.run(|| taken.next().copied());
        machine.error(token, self.tokens.detail(), &mut Locator::new(source))
    }
}
