//! The tokens that recovery works on, and how they are laid out in lines.
//!
//! As a rule they are read once, into a list. Under `#![contextual]` each repair may change the tokens
//! after it, so each is read when a state asks for it.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use crate::engine::{Complaint, Token, Tokens};
use crate::error::position::mark_length;
use crate::error::unclosed;

/// A point between two tokens: how many come before it, or for contextual tokens how many bytes.
pub(super) type Place = usize;

/// Tells whether a terminal can stand at a place.
pub(super) type CanStand<'a> = dyn FnMut(u16) -> bool + 'a;

/// How many bytes are taken for one token, where those cannot be counted.
const TOKEN_BYTES: usize = 4;

pub(super) struct Input<'a> {
    pub source: &'a str,
    /// The last is the end of the input. There are none if they are contextual.
    pub tokens: Vec<Token>,
    /// What the lexer said of invalid tokens, by their rising places.
    complaints: Vec<(Place, Complaint)>,
    lexer: Option<RefCell<Lexer<'a>>>,
    /// How many bytes contextual tokens have had read.
    pub bytes_read: Cell<u64>,
}

type Lex<'a> = dyn FnMut(usize, &mut CanStand) -> (Token, Option<Complaint>) + 'a;

/// A function after `=>` may read all the rest before it refuses. As in [`Lexed`](crate::engine::Lexed),
/// too many of those make the rest invalid, but here only from a place that no state has come to yet.
struct Lexer<'a> {
    lex: Box<Lex<'a>>,
    furthest: Place,
    wasted: u64,
}

impl<'a> Input<'a> {
    /// `each` is told of every token that goes into the list, just after the stream has given it.
    pub fn read<T: Tokens + 'a>(
        source: &'a str,
        mut stream: T,
        mut each: impl FnMut(&mut T, Token),
    ) -> Self {
        let (tokens, complaints) = (Vec::new(), Vec::new());
        let mut input = Self { source, tokens, complaints, lexer: None, bytes_read: Cell::new(0) };
        if stream.is_contextual() {
            let lex = Box::new(move |at, mut can_stand: &mut CanStand| {
                stream.seek(at);
                let token = stream.next_where(&mut can_stand);
                (token, (token.terminal == Token::INVALID).then(|| stream.complaint()).flatten())
            });
            input.lexer = Some(RefCell::new(Lexer { lex, furthest: 0, wasted: 0 }));
            return input;
        }
        while input.tokens.last().is_none_or(|token| token.terminal != Token::END) {
            let token = stream.next();
            if token.terminal == Token::INVALID {
                input.complaints.extend(stream.complaint().map(|it| (input.tokens.len(), it)));
            }
            each(&mut stream, token);
            input.tokens.push(token);
        }
        input
    }

    /// The token at a place, and the place after it.
    #[inline]
    pub fn token(&self, place: Place, can_stand: &mut CanStand) -> (Token, Place) {
        let Some(lexer) = &self.lexer else { return (self.tokens[place], place + 1) };
        let token = self.lex(&mut lexer.borrow_mut(), place, can_stand).0;
        (token, token.end + usize::from(token.terminal == Token::END))
    }

    #[inline]
    pub fn complaint(&self, place: Place, can_stand: &mut CanStand) -> Option<Complaint> {
        if let Some(lexer) = &self.lexer {
            return self.lex(&mut lexer.borrow_mut(), place, can_stand).1;
        }
        let found = self.complaints.binary_search_by_key(&place, |(place, _)| *place).ok()?;
        Some(self.complaints[found].1.clone())
    }

    #[inline]
    fn lex(
        &self,
        lexer: &mut Lexer,
        at: Place,
        can_stand: &mut CanStand,
    ) -> (Token, Option<Complaint>) {
        let (length, is_new) = (self.source.len(), at > lexer.furthest);
        if is_new && at < length && lexer.wasted > (1 << 24) + 256 * length as u64 {
            return (Token { terminal: Token::INVALID, start: at, end: length }, None);
        }
        let (token, complaint) = (lexer.lex)(at, can_stand);
        if is_new && at < length {
            lexer.furthest = at;
            lexer.wasted += complaint.as_ref().map_or(0, |_| (length - at) as u64);
        }
        let text = &self.source[token.start..token.end];
        let reach =
            if complaint.is_some() && unclosed::is_opener(text) { length } else { token.end };
        self.bytes_read.set(self.bytes_read.get() + (reach - at) as u64);
        (token, complaint)
    }

    #[inline]
    pub fn start(&self) -> Place {
        if self.lexer.is_some() { mark_length(self.source) } else { 0 }
    }

    /// The last place. Only a parse that has taken the end of the input is past it.
    #[inline]
    pub fn end(&self) -> Place {
        if self.lexer.is_some() { self.source.len() } else { self.tokens.len() - 1 }
    }

    /// Roughly how many tokens come before a place.
    #[inline]
    pub fn count(&self, place: Place) -> u64 {
        (if self.lexer.is_some() { place / TOKEN_BYTES } else { place }) as u64
    }

    /// The byte at which a token that is missing at a place belongs: the end of the one before.
    #[inline]
    pub fn offset(&self, place: Place) -> usize {
        if self.lexer.is_some() {
            return place;
        }
        self.tokens[..place].last().map_or(self.tokens[0].start, |token| token.end)
    }

    /// Whether the token at a place is the first of its line, or the end of the input.
    #[inline]
    pub fn starts_line(&self, place: Place, token: Token) -> bool {
        // A line end may itself be a token, or the last byte of one.
        let gap = self.offset(place).saturating_sub(1).min(token.start)..token.start;
        token.terminal == Token::END
            || self.source.as_bytes()[gap].iter().rev().any(|&it| it == b'\n')
    }

    /// Whether the token at a place is of the same terminal as the one before it.
    #[inline]
    pub fn repeats(&self, place: Place, token: Token) -> bool {
        if self.lexer.is_some() {
            return self.source[..place].ends_with(&self.source[token.start..token.end]);
        }
        self.tokens[..place].last().is_some_and(|before| before.terminal == token.terminal)
    }

    /// The tokens from a byte on, for when no parse is left to read them.
    #[inline]
    pub fn rest(&self, from: usize) -> Vec<Token> {
        let Some((_, tokens)) = self.tokens.split_last() else {
            let rest = Token { terminal: Token::INVALID, start: from, end: self.source.len() };
            return Vec::from_iter((from < rest.end).then_some(rest));
        };
        // The first may be what is left of a split token.
        let rest = tokens.iter().filter(|token| token.end > from);
        rest.map(|&token| Token { start: token.start.max(from), ..token }).collect()
    }
}

/// An input as a stream once more.
pub(super) struct Cursor<'a, 'b>(pub &'a Input<'b>, pub Place);

impl Tokens for Cursor<'_, '_> {
    type Payload = ();

    #[inline]
    fn next(&mut self) -> Token {
        self.next_where(&mut |_| true)
    }

    #[inline]
    fn next_where(&mut self, can_stand: &mut impl FnMut(u16) -> bool) -> Token {
        let (token, next) = self.0.token(self.1, can_stand);
        self.1 = next.min(self.0.end());
        token
    }
}
