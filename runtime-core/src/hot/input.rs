//! The two ways that the generated functions get their lookahead, unless they need a guide.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::fast_path::{ASK, BLANK, FastPath, WORD, ask, first, go_on};
use crate::ParseError;
use crate::engine::{Lexed, Machine, Memo, Table, Token, Tokens, lex_with};
use crate::error::position::Locator;

/// A source of lookaheads.
pub trait Input {
    /// Whether a glance at wrong input may lead the functions where the table would not go. Only the table
    /// can then tell whether the input is too deep.
    const MAY_GUESS: bool = false;

    /// Sets `lookahead` to the token at or after `from`.
    fn advance(&mut self, source: &str, from: usize, lookahead: &mut Token);

    /// The whole token behind a lookahead.
    fn measure(&mut self, source: &str, lookahead: Token) -> Token;

    /// The error of a parse of the nonterminal `entry` that has stopped at `token`.
    fn explain<E>(
        &mut self,
        start: (&'static Table, u32),
        source: &str,
        token: Token,
    ) -> ParseError<E>;
}

/// An input that may tell a lookahead by its first byte, and leave it to be measured when it is taken.
pub trait Scanned: Input {
    /// The end of a lookahead, if it has been measured and a scanner might not agree.
    #[inline(always)]
    fn known_end(_lookahead: &Token) -> Option<usize> {
        None
    }

    /// Where a token ends whose scanner gave up, if it is of its terminal at all.
    #[cold]
    #[inline(never)]
    fn rescan(&mut self, source: &str, lookahead: Token) -> Option<usize> {
        Some(self.measure(source, lookahead))
            .filter(|it| it.terminal == lookahead.terminal)
            .map(|it| it.end)
    }
}

/// Reads the text through a generated lexer's fast path.
pub struct Lazy<L> {
    memo: Memo,
    lexer: PhantomData<L>,
}

impl<L: FastPath> Lazy<L> {
    /// One that has read nothing.
    pub const NEW: Self = Self { memo: Memo::new(), lexer: PhantomData };

    /// What `advance` leaves out, so that the part that is inlined at every token stays small.
    #[inline(never)]
    fn advance_slowly(&mut self, source: &str, told: (u16, usize), lookahead: &mut Token) {
        if let Err(token) = go_on::<L>(source.as_bytes(), told, lookahead) {
            self.ask(source, token.start, lookahead);
        }
    }

    /// Apart, so that its caller needs no frame.
    #[inline(never)]
    fn ask(&mut self, source: &str, at: usize, lookahead: &mut Token) {
        *lookahead = lex_with(&L::default(), source, at, &mut self.memo);
    }
}

impl<L: FastPath> Scanned for Lazy<L> {}

impl<L: FastPath> Input for Lazy<L> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self, source: &str, from: usize, lookahead: &mut Token) {
        match first::<L>(source.as_bytes(), from) {
            told @ (WORD.., _) if L::HAS_WORDS => self.advance_slowly(source, told, lookahead),
            // A constant needs no register. What is no blank is simply told again.
            (ASK.., at) => self.advance_slowly(source, (BLANK, at), lookahead),
            told => (lookahead.terminal, lookahead.start) = told,
        }
    }

    fn measure(&mut self, source: &str, lookahead: Token) -> Token {
        ask::<L>(source, lookahead.start, &mut self.memo)
    }

    fn explain<E>(
        &mut self,
        (table, entry): (&'static Table, u32),
        source: &str,
        lookahead: Token,
    ) -> ParseError<E> {
        let (mut machine, mut tokens) =
            (Machine::new(table, entry), Lexed::new(L::default(), source));
        machine.run(|| Some(tokens.next()).filter(|token| token.start < lookahead.start));
        machine.error(lookahead, tokens.complaint(), &mut Locator::new(source))
    }
}

/// Takes whole tokens from a stream. The stream cannot be read again, so their terminals are kept, and
/// the spans of those that may be openers.
pub struct Eager<T> {
    pub(super) tokens: T,
    seen: Vec<u16>,
    /// The [`bit`] of each opener.
    openers: u64,
    spans: Vec<[usize; 2]>,
}

#[inline]
fn bit(terminal: u16) -> u64 {
    1 << (terminal % 64)
}

impl<T> Eager<T> {
    /// Reads from `tokens`.
    #[inline]
    pub fn new(table: &Table, tokens: T) -> Self {
        let openers = table.hints.pairs.iter().fold(0, |bits, pair| bits | bit(pair[0]));
        Self { tokens, seen: Vec::new(), openers, spans: Vec::new() }
    }
}

impl<T: Tokens> Input for Eager<T> {
    #[inline]
    fn advance(&mut self, _: &str, _: usize, lookahead: &mut Token) {
        *lookahead = self.tokens.next();
        self.seen.push(lookahead.terminal);
        if self.openers & bit(lookahead.terminal) != 0 {
            self.spans.push([lookahead.start, lookahead.end]);
        }
    }

    fn measure(&mut self, _: &str, lookahead: Token) -> Token {
        lookahead
    }

    fn explain<E>(
        &mut self,
        (table, entry): (&'static Table, u32),
        source: &str,
        token: Token,
    ) -> ParseError<E> {
        let (mut taken, mut spans) = (self.seen[..self.seen.len() - 1].iter(), self.spans.iter());
        let mut machine = Machine::new(table, entry);
        machine.run(|| {
            let terminal = *taken.next()?;
            let [start, end] =
                if self.openers & bit(terminal) == 0 { [0; 2] } else { *spans.next()? };
            Some(Token { terminal, start, end })
        });
        machine.error(token, self.tokens.complaint(), &mut Locator::new(source))
    }
}
