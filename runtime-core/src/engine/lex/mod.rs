//! From longest matches to tokens: skipping, `=>` functions, and names beyond ASCII.
//!
//! logos matches the plain patterns. Those that it cannot match, or not in linear time, are *set
//! aside* for the [`Automata`], and the better of the two matches wins. All that belongs to those is
//! `#[inline]`, so that only a grammar that has them compiles it.

mod automata;
mod context;
mod memo;
mod nested;
mod walk;

use alloc::string::{String, ToString};
use core::fmt::Display;

use super::Complaint;
pub use automata::Automata;
pub use memo::Memo;

/// One token, by its terminal and its bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// Its place in [`Table::terminals`](super::Table::terminals), or one of the constants.
    pub terminal: u16,
    /// Its first byte.
    pub start: usize,
    /// The byte after its last.
    pub end: usize,
}

impl Token {
    /// The end of the input.
    pub const END: u16 = 0;
    /// Text that no pattern matches.
    pub const INVALID: u16 = u16::MAX;
    /// A token of the user's lexer that the grammar does not declare.
    pub const UNDECLARED: u16 = u16::MAX - 1;
    /// Skipped patterns are numbered from here up.
    pub const FIRST_SKIP: u16 = 1 << 15;
}

/// A function after `=>`: from the match and the text after it to how many more bytes belong, or to
/// a refusal, which may have a message.
pub type Hook = fn(&str, &str) -> Result<usize, Option<String>>;

/// What a user's function after `=>` may return.
#[diagnostic::on_unimplemented(
    message = "a function after `=>` returns `Option<usize>`, or `Result<usize, E>` with `E: Display`"
)]
pub trait Verdict {
    /// The same, as a [`Hook`] returns it.
    fn into_result(self) -> Result<usize, Option<String>>;
}

impl Verdict for Option<usize> {
    #[inline]
    fn into_result(self) -> Result<usize, Option<String>> {
        self.ok_or(None)
    }
}

impl<E: Display> Verdict for Result<usize, E> {
    fn into_result(self) -> Result<usize, Option<String>> {
        self.map_err(|error| Some(error.to_string()))
    }
}

/// Calls a user's function as a [`Hook`].
#[inline]
pub fn judge<'a, V: Verdict>(
    function: fn(&'a str, &'a str) -> V,
    opener: &'a str,
    rest: &'a str,
) -> Result<usize, Option<String>> {
    function(opener, rest).into_result()
}

/// The patterns of one grammar.
pub trait Patterns {
    /// The terminal or skip number of the longest match at the start of `text`, which is not empty,
    /// and its length. With no match, [`Token::INVALID`] and how far the attempt got.
    ///
    /// It need not know the patterns that are set aside.
    fn longest(&self, text: &str) -> (u16, usize);

    /// The same at `at`, among all the patterns but the verbatim ones.
    #[inline]
    fn longest_at(&self, source: &str, at: usize, _memo: &mut Memo) -> (u16, usize) {
        self.longest(&source[at..])
    }

    /// The function of a terminal or skip number.
    fn hook(&self, _pattern: u16) -> Option<Hook> {
        None
    }

    /// The built-in `id`, if the grammar uses it.
    fn identifier(&self) -> Option<u16> {
        None
    }

    /// Whether the grammar has `#![contextual]`.
    fn is_contextual(&self) -> bool {
        false
    }

    /// The terminal and the length of the token at `at`, where these terminals and no verbatim one can
    /// stand, if a fast path is sure of them.
    fn quick_match(
        &self,
        _bytes: &[u8],
        _at: usize,
        _can_stand: &mut dyn FnMut(u16) -> bool,
    ) -> Option<(u16, usize)> {
        None
    }

    /// The token at or after `at`, whatever can stand there. A lexer with a fast path overrides this.
    fn token_with(&self, source: &str, at: usize, memo: &mut Memo) -> Token {
        lex_with(self, source, at, memo)
    }

    /// The same for one token alone. A loop needs [`Self::token_with`] to stay linear.
    fn token(&self, source: &str, at: usize) -> Token {
        self.token_with(source, at, &mut Memo::new())
    }

    /// The token at or after `at`, as it is read where just these terminals can stand.
    ///
    /// The result depends on nothing but `source`, `at` and the answers of `can_stand`. The memo
    /// only saves time, and serves every call on the same source, in any order.
    #[inline]
    fn token_where(
        &self,
        source: &str,
        at: usize,
        memo: &mut Memo,
        _can_stand: &mut dyn FnMut(u16) -> bool,
    ) -> Token {
        self.token_with(source, at, memo)
    }

    /// The skip number and the end of the match at `at`, where text is known to have been skipped.
    fn skip(&self, source: &str, at: usize) -> (u16, usize) {
        let memo = &mut Memo::new();
        let found = match self.is_contextual() {
            true => self.longest_skip(source, at, memo),
            false => self.longest_at(source, at, memo),
        };
        let token = finish(self, source, at, found, memo);
        (token.terminal, token.end)
    }

    /// In a contextual grammar, as [`Self::longest_at`] among the skips alone.
    fn longest_skip(&self, source: &str, at: usize, memo: &mut Memo) -> (u16, usize) {
        self.longest_at(source, at, memo)
    }
}

/// The first token at or after `at`, by the patterns alone.
#[inline]
pub fn lex<P: Patterns + ?Sized>(patterns: &P, source: &str, at: usize) -> Token {
    lex_with(patterns, source, at, &mut Memo::new())
}

/// The same, for one of many tokens of a source.
#[inline]
pub(crate) fn lex_with<P: Patterns + ?Sized>(
    patterns: &P,
    source: &str,
    mut at: usize,
    memo: &mut Memo,
) -> Token {
    loop {
        if at == source.len() {
            return Token { terminal: Token::END, start: at, end: at };
        }
        let token = finish(patterns, source, at, longest_match(patterns, source, at, memo), memo);
        if !is_skip(token.terminal) {
            return token;
        }
        at = token.end;
    }
}

/// As [`Patterns::longest_at`], with the whole of the built-in `id`.
#[inline]
fn longest_match<P: Patterns + ?Sized>(
    patterns: &P,
    source: &str,
    at: usize,
    memo: &mut Memo,
) -> (u16, usize) {
    let (text, (terminal, length)) = (&source[at..], patterns.longest_at(source, at, memo));
    if let Some(identifier) = patterns.identifier()
        && may_be_a_longer_name(text, terminal, length)
        && let Some(name) =
            name_length(text).filter(|&name| name > length || terminal == Token::INVALID)
    {
        return (identifier, name);
    }
    (terminal, length)
}

/// The token of a match that has won, once its function has had its say.
#[inline]
fn finish<P: Patterns + ?Sized>(
    patterns: &P,
    source: &str,
    start: usize,
    (mut terminal, mut length): (u16, usize),
    memo: &mut Memo,
) -> Token {
    if let Some(hook) = patterns.hook(terminal) {
        let (opener, rest) = source[start..].split_at(length);
        match hook(opener, rest) {
            Ok(more) if rest.is_char_boundary(more) => length += more,
            verdict => {
                let message = verdict.err().flatten();
                memo.refusal =
                    Some(message.map_or(Complaint::Refusal(terminal), Complaint::Message));
                terminal = Token::INVALID;
            }
        }
    }
    Token { terminal, start, end: start + length }
}

#[inline]
fn is_skip(number: u16) -> bool {
    (Token::FIRST_SKIP..Token::UNDECLARED).contains(&number)
}

/// The automaton knows only the ASCII part of `id`, and has already weighed that against the rest.
#[inline]
fn may_be_a_longer_name(text: &str, terminal: u16, length: usize) -> bool {
    terminal == Token::INVALID
        || text
            .as_bytes()
            .get(length)
            .is_some_and(|&next| !next.is_ascii() || next == b'_' || next.is_ascii_alphanumeric())
}

fn name_length(text: &str) -> Option<usize> {
    let rest = text.strip_prefix(|first| first == '_' || unicode_ident::is_xid_start(first))?;
    Some(text.len() - rest.trim_start_matches(unicode_ident::is_xid_continue).len())
}
