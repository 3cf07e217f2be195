//! What stands in front of logos: a table of first bytes, the scanners, the word scanner, and a small
//! automaton for short tokens.

use super::scan;
use super::short::ShortTokens;
use crate::engine::{Memo, Patterns, Token, lex_with};

/// In [`FastPath::FIRST`]: the byte is skipped.
pub const BLANK: u16 = u16::MAX;
/// In [`FastPath::FIRST`]: only logos can tell.
pub const ASK: u16 = u16::MAX - 1;
/// In [`FastPath::FIRST`]: the byte starts a word. The other bits say what it is if it is not listed.
pub const WORD: u16 = 1 << 15;
/// Set on the terminal of a match that is the token only if it can stand.
pub(super) const IN_QUESTION: u16 = 1 << 14;

/// A generated lexer, with its fast path.
pub trait FastPath: Patterns + Default {
    /// The terminal that each first byte starts, or [`BLANK`], [`ASK`] or a [`WORD`].
    const FIRST: &'static [u16; 256];
    /// Whether some byte starts a [`WORD`].
    const HAS_WORDS: bool = false;
    /// Those that start with a byte at which [`Self::FIRST`] says [`ASK`].
    const SHORT: Option<ShortTokens> = None;
    /// Whether a token can depend on what can stand.
    const IN_CONTEXT: bool = false;
    /// The rows of prospects of all the places after a token, one after another.
    const PROSPECTS: &'static [u8] = &[];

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

    /// The terminal, which may be in question, and the end of the longest match at a
    /// byte that has told so much, if the fast path is sure of them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn told_match(bytes: &[u8], told: u16, at: usize) -> Option<(u16, usize)> {
        match told {
            BLANK => None,
            WORD.. => Some(read_on::<Self>(bytes, told, at)).filter(|it| it.0 != ASK),
            terminal => Some((terminal, Self::end(terminal, bytes, at)?)),
        }
    }

    /// For [`Patterns::quick_match`].
    #[inline]
    fn fast_match(
        bytes: &[u8],
        at: usize,
        can_stand: &mut dyn FnMut(u16) -> bool,
    ) -> Option<(u16, usize)> {
        let found = Self::told_match(bytes, tells::<Self>(bytes, at), at)?;
        let (terminal, end) = settled::<Self>(bytes, at, found, |it| Some(can_stand(it)))?;
        Some((terminal, end - at))
    }

    /// The whole token at or after `at`: the same as [`lex`](crate::engine::lex) gives.
    #[inline]
    fn fast_token(source: &str, at: usize, memo: &mut Memo) -> Token {
        let bytes = source.as_bytes();
        let (told, start) = first_past_blanks::<Self>(bytes, at);
        match Self::told_match(bytes, told, start) {
            Some((terminal, end)) => Token { terminal: terminal & !IN_QUESTION, start, end },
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

/// The same, past any number of blanks.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn first_past_blanks<L: FastPath>(bytes: &[u8], at: usize) -> (u16, usize) {
    match first::<L>(bytes, at) {
        (BLANK, at) => past_blanks::<L>(bytes, at),
        told => told,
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

/// The terminal and the end of a word or a short token, or else [`ASK`].
#[cfg_attr(not(debug_assertions), inline(always))]
fn read_on<L: FastPath>(bytes: &[u8], told: u16, start: usize) -> (u16, usize) {
    match L::SHORT {
        _ if L::HAS_WORDS && told != ASK => L::word(bytes, start, told - WORD),
        Some(short) => short.scan(bytes, start),
        None => (ASK, start),
    }
}

/// Goes on where [`first`] has told no terminal: past more blanks, and through a word or a short token. It
/// sets the lookahead, or else gives a token whose terminal is [in question](IN_QUESTION) or is [`ASK`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn go_on<L: FastPath>(
    bytes: &[u8],
    (mut told, mut start): (u16, usize),
    lookahead: &mut Token,
) -> Result<(), Token> {
    if told == BLANK {
        (told, start) = past_blanks::<L>(bytes, start);
    }
    if told < WORD {
        (lookahead.terminal, lookahead.start) = (told, start);
        return Ok(());
    }
    let (terminal, end) = read_on::<L>(bytes, told, start);
    if terminal >= IN_QUESTION {
        return Err(Token { terminal, start, end });
    }
    *lookahead = Token { terminal, start, end };
    Ok(())
}

/// The terminal and the end of the token at `start`, given the longest match there. One that is in question
/// is the token if it can stand. There is none if the fast path or `can_stand` cannot tell.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn settled<L: FastPath>(
    bytes: &[u8],
    start: usize,
    (terminal, end): (u16, usize),
    mut can_stand: impl FnMut(u16) -> Option<bool>,
) -> Option<(u16, usize)> {
    if !L::IN_CONTEXT || terminal < IN_QUESTION || can_stand(terminal - IN_QUESTION)? {
        return Some((terminal & !IN_QUESTION, end));
    }
    let (terminal, length) = L::SHORT?.next_best(&bytes[start..end], &mut can_stand)?;
    Some((terminal, start + length))
}

/// The token at or after `at`, without the fast path.
#[inline(never)]
pub(super) fn ask<L: FastPath>(source: &str, at: usize, memo: &mut Memo) -> Token {
    lex_with(&L::default(), source, at, memo)
}
