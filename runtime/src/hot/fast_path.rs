//! What stands in front of logos: a table of first bytes, the scanners, and the word scanner.

use super::scan;
use crate::engine::{Memo, Patterns, Token, lex_with};

/// In [`FastPath::FIRST`]: the byte is skipped.
pub const BLANK: u16 = u16::MAX;
/// In [`FastPath::FIRST`]: only logos can tell.
pub const ASK: u16 = u16::MAX - 1;
/// In [`FastPath::FIRST`]: the byte starts a word. The other bits say what it is if it is not listed.
pub const WORD: u16 = 1 << 15;
/// Set on the terminal of a word that is the token only if it can stand.
pub(super) const IN_QUESTION: u16 = 1 << 14;

/// A generated lexer, with its fast path.
pub trait FastPath: Patterns + Default {
    /// The terminal that each first byte starts, or [`BLANK`], [`ASK`] or a [`WORD`].
    const FIRST: &'static [u16; 256];
    /// Whether some byte starts a [`WORD`].
    const HAS_WORDS: bool = false;
    /// Whether a token can depend on what can stand.
    const IN_CONTEXT: bool = false;

    /// Where a token ends that [`Self::FIRST`] has told, unless its scanner gives up.
    fn end(terminal: u16, bytes: &[u8], start: usize) -> Option<usize>;

    /// The terminal and the end of the word at `start`, or else [`ASK`].
    #[inline]
    fn word(_bytes: &[u8], start: usize, _name: u16) -> (u16, usize) {
        (ASK, start)
    }

    /// Whether a verbatim token can come after this terminal, so that not even a blank is certain.
    #[inline]
    fn may_precede_verbatim(_terminal: u16) -> bool {
        false
    }

    /// The terminal and the length of the longest match at `at`, if the fast path is sure of them.
    #[inline]
    fn fast_match(bytes: &[u8], at: usize) -> Option<(u16, usize)> {
        let (terminal, end) = match tells::<Self>(bytes, at) {
            ASK | BLANK => return None,
            word @ WORD.. => Some(Self::word(bytes, at, word - WORD)).filter(|it| it.0 != ASK)?,
            terminal => (terminal, Self::end(terminal, bytes, at)?),
        };
        Some((terminal & !IN_QUESTION, end - at))
    }

    /// The whole token at or after `at`: the same as [`lex`](crate::engine::lex) gives.
    #[inline]
    fn fast_token(source: &str, at: usize, memo: &mut Memo) -> Token {
        let bytes = source.as_bytes();
        let start = match first::<Self>(bytes, at) {
            (BLANK, start) => past_blanks::<Self>(bytes, start).1,
            (_, start) => start,
        };
        match Self::fast_match(bytes, start) {
            Some((terminal, length)) => Token { terminal, start, end: start + length },
            None => ask::<Self>(source, start, memo),
        }
    }
}

/// What the byte at `at` tells.
#[inline(always)]
pub(super) fn tells<L: FastPath>(bytes: &[u8], at: usize) -> u16 {
    if at < bytes.len() { L::FIRST[bytes[at] as usize] } else { ASK }
}

/// Skips at most one blank, which is all that most tokens have before them and needs no loop.
/// Returns what the next byte tells, and where it stands.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn first<L: FastPath>(bytes: &[u8], at: usize) -> (u16, usize) {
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

/// Goes on where [`first`] has told no terminal: past more blanks, and through a word. It sets the
/// lookahead, or else gives the place from which the whole lexer must read.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn go_on<L: FastPath>(
    bytes: &[u8],
    (mut told, mut start): (u16, usize),
    lookahead: &mut Token,
) -> Result<(), usize> {
    if told == BLANK {
        (told, start) = past_blanks::<L>(bytes, start);
    }
    if told < WORD {
        (lookahead.terminal, lookahead.start) = (told, start);
        return Ok(());
    }
    if L::HAS_WORDS
        && told != ASK
        && let (terminal @ ..IN_QUESTION, end) = L::word(bytes, start, told - WORD)
    {
        *lookahead = Token { terminal, start, end };
        return Ok(());
    }
    Err(start)
}

/// The token at or after `at`, without the fast path.
#[inline(never)]
pub(super) fn ask<L: FastPath>(source: &str, at: usize, memo: &mut Memo) -> Token {
    lex_with(&L::default(), source, at, memo)
}
