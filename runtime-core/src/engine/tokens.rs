//! Streams of whole tokens: from the generated lexer, and from the user's.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Debug;
use core::ops::Range;

use super::{Memo, Patterns, Token};
use crate::error::position::{boundary, mark_length};

/// A stream of tokens. After the last it gives [`Token::END`] for ever.
pub trait Tokens {
    /// The user's own token type.
    type Payload;

    /// The next token. No token starts before the one before it ends.
    fn next(&mut self) -> Token;

    /// The next token, for a parser that can tell exactly which terminals can stand there. Asking
    /// costs a short walk of its stack.
    #[inline]
    fn next_where(&mut self, _can_stand: &mut impl FnMut(u16) -> bool) -> Token {
        self.next()
    }

    /// Takes the user's token behind the latest one.
    fn payload(&mut self) -> Option<Self::Payload> {
        None
    }

    /// What the lexer has to say of the latest invalid text.
    fn complaint(&self) -> Option<Complaint> {
        None
    }

    /// Whether tokens depend on what can stand, so that a repair may change those that follow it.
    fn is_contextual(&self) -> bool {
        false
    }

    /// Makes a stream that reads text go on from a byte, as if it had read nothing.
    fn seek(&mut self, _at: usize) {}
}

/// Why text is invalid.
#[derive(Clone, Debug)]
pub enum Complaint {
    /// The error of the user's own lexer, in its `Debug` form.
    Detail(String),
    /// The error of a function after `=>`.
    Message(String),
    /// The function of this terminal or skip number has given `None`.
    Refusal(u16),
}

/// The tokens of a source, by a grammar's patterns.
pub struct Lexed<'src, P> {
    patterns: P,
    source: &'src str,
    at: usize,
    memo: Memo,
    complaint: Option<Complaint>,
    /// How many bytes the functions after `=>` may have read only to refuse them.
    wasted: u64,
}

impl<'src, P> Lexed<'src, P> {
    /// Starts at the beginning.
    pub fn new(patterns: P, source: &'src str) -> Self {
        Self {
            patterns,
            source,
            at: mark_length(source),
            memo: Memo::new(),
            complaint: None,
            wasted: 0,
        }
    }
}

impl<P: Patterns> Lexed<'_, P> {
    #[inline]
    fn pass(&mut self, mut token: Token) -> Token {
        if token.terminal == Token::INVALID {
            token.end = self.end_of_invalid(token);
        }
        self.at = token.end;
        token
    }

    /// A function after `=>` may read all the rest before it refuses, and recovery then goes on just
    /// past its opener. So that this stays linear, once the waste could pass a fixed multiple of the
    /// source, the rest becomes part of the invalid text. The first refusal never does.
    #[cold]
    fn end_of_invalid(&mut self, token: Token) -> usize {
        let (source, rest) = (self.source, &self.source[token.start..]);
        self.complaint = self.memo.refusal.take();
        if self.complaint.is_some() {
            self.wasted += rest.len() as u64;
        }
        if self.wasted > (1 << 24) + 256 * source.len() as u64 { source.len() } else { token.end }
    }
}

impl<P: Patterns> Tokens for Lexed<'_, P> {
    type Payload = ();

    #[inline]
    fn next(&mut self) -> Token {
        let token = self.patterns.token_with(self.source, self.at, &mut self.memo);
        self.pass(token)
    }

    #[inline]
    fn next_where(&mut self, can_stand: &mut impl FnMut(u16) -> bool) -> Token {
        let token = self.patterns.token_where(self.source, self.at, &mut self.memo, can_stand);
        self.pass(token)
    }

    fn complaint(&self) -> Option<Complaint> {
        self.complaint.clone()
    }

    #[inline]
    fn is_contextual(&self) -> bool {
        self.patterns.is_contextual()
    }

    #[inline]
    fn seek(&mut self, at: usize) {
        self.at = at;
    }
}

/// The tokens of the user's own lexer.
pub struct Own<'src, I, T, C> {
    source: &'src str,
    tokens: Option<I>,
    classify: C,
    payload: Option<T>,
    detail: Option<String>,
    at: usize,
}

impl<'src, I, T, C: Fn(&T) -> u16> Own<'src, I, T, C> {
    /// `classify` gives each token's terminal.
    pub fn new(source: &'src str, tokens: I, classify: C) -> Self {
        Self { source, tokens: Some(tokens), classify, payload: None, detail: None, at: 0 }
    }
}

impl<I, T, E, C> Tokens for Own<'_, I, T, C>
where
    I: Iterator<Item = (Result<T, E>, Range<usize>)>,
    E: Debug,
    C: Fn(&T) -> u16,
{
    type Payload = T;

    #[inline]
    fn next(&mut self) -> Token {
        let Some((token, span)) = self.tokens.as_mut().and_then(Iterator::next) else {
            self.tokens = None;
            return Token {
                terminal: Token::END,
                start: self.source.len(),
                end: self.source.len(),
            };
        };
        // A span that overlaps the last, leaves the source or cuts a character must not cause a panic later.
        let start = boundary(self.source, span.start).max(self.at);
        self.at = boundary(self.source, span.end).max(start);
        let terminal = match token {
            Ok(token) => (self.classify)(self.payload.insert(token)),
            // A leading byte-order mark is skipped, as it is by a generated lexer.
            Err(_) if start == 0 && self.at > 0 && self.at == mark_length(self.source) => {
                return self.next();
            }
            Err(error) => {
                self.detail = Some(format!("{error:?}")).filter(|detail| detail != "()");
                Token::INVALID
            }
        };
        Token { terminal, start, end: self.at }
    }

    #[inline]
    fn payload(&mut self) -> Option<T> {
        self.payload.take()
    }

    fn complaint(&self) -> Option<Complaint> {
        self.detail.clone().map(Complaint::Detail)
    }
}

/// A stream that can be read once more, to explain a failure.
pub trait Restart: Tokens {
    /// Goes back to the first token. What is read again has no payloads.
    fn restart(&mut self);
}

impl<P: Patterns> Restart for Lexed<'_, P> {
    fn restart(&mut self) {
        (self.at, self.wasted) = (mark_length(self.source), 0);
    }
}

/// Keeps the tokens of a stream that cannot go back.
pub struct Logged<T> {
    tokens: T,
    log: Vec<Token>,
    /// The place in `log` of the next token.
    next: usize,
}

impl<T> Logged<T> {
    /// Reads from `tokens`.
    pub fn new(tokens: T) -> Self {
        Self { tokens, log: Vec::new(), next: 0 }
    }
}

impl<T: Tokens> Tokens for Logged<T> {
    type Payload = T::Payload;

    #[inline]
    fn next(&mut self) -> Token {
        if self.next == self.log.len() {
            self.log.push(self.tokens.next());
        }
        self.next += 1;
        self.log[self.next - 1]
    }

    #[inline]
    fn payload(&mut self) -> Option<T::Payload> {
        self.tokens.payload()
    }

    fn complaint(&self) -> Option<Complaint> {
        self.tokens.complaint()
    }
}

impl<T: Tokens> Restart for Logged<T> {
    fn restart(&mut self) {
        self.next = 0;
    }
}
