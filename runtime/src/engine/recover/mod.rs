//! Error recovery, in two passes over the tokens.
//!
//! The first only recognises, and finds edits that make the input a sentence. At an error it tries
//! single tokens (`local`), then a few at once, then skipping (`skip`). Repairs that work for a few
//! tokens are not ranked on the spot: they run on side by side (`race`), since a wrong one may show
//! only at a far closing token. The second pass (`replay`) follows the winner's edits, and makes
//! the tree and the errors.

mod brackets;
mod list;
mod local;
mod race;
mod replay;
mod skip;
mod state;
mod wording;

use alloc::string::String;
use alloc::vec::Vec;

use super::build::Assembler;
use super::{Table, Token, Tokens};
use crate::ParseError;
use crate::tree::{Builder, Tree};
use state::Recogniser;

/// Parses any tokens as the nonterminal `entry`, and gives a lossless tree and every error. The
/// table must have its reductions.
pub fn recover<'src, R>(
    table: &'static Table,
    entry: u32,
    source: &'src str,
    tokens: impl Tokens,
) -> (Tree<'src, R>, Vec<ParseError>) {
    if !Builder::can_hold(source) {
        return (Assembler::new(table, entry).abandon(source), alloc::vec![ParseError::too_long()]);
    }
    let (recogniser, input) = (Recogniser::new(table, entry), Input::read(tokens));
    let edits = race::edits(&recogniser, source, &input.tokens);
    replay::run(&recogniser, source, &input, &edits).tree()
}

/// How many steps [`recover`] takes: a measure of its time that is the same on every run.
pub fn recovery_work(table: &'static Table, entry: u32, source: &str, tokens: impl Tokens) -> u64 {
    let (recogniser, input) = (Recogniser::new(table, entry), Input::read(tokens));
    replay::run(&recogniser, source, &input, &race::edits(&recogniser, source, &input.tokens));
    recogniser.work()
}

/// All that the lexer gave.
struct Input {
    /// The last is the end of the input.
    tokens: Vec<Token>,
    /// What the user's lexer said of invalid tokens, by their rising places in `tokens`.
    details: Vec<(usize, String)>,
}

impl Input {
    fn read(mut stream: impl Tokens) -> Self {
        let (mut tokens, mut details) = (Vec::<Token>::new(), Vec::new());
        while tokens.last().is_none_or(|token| token.terminal != Token::END) {
            let token = stream.next();
            if token.terminal == Token::INVALID {
                details.extend(stream.detail().map(|detail| (tokens.len(), detail.into())));
            }
            tokens.push(token);
        }
        Self { tokens, details }
    }

    #[inline]
    fn detail(&self, index: usize) -> Option<&str> {
        let found = self.details.binary_search_by_key(&index, |(index, _)| *index).ok()?;
        Some(&self.details[found].1)
    }
}

/// The repair of one error: `removed` tokens from the place `at` on give way to `supply`.
#[derive(Clone, Copy)]
struct Edit {
    at: usize,
    removed: usize,
    supply: Supply,
}

/// The tokens that an edit puts in.
#[derive(Clone, Copy)]
enum Supply {
    /// These, each parsed like any other token.
    Chosen(Few),
    /// So many of the cheapest way to the end. They bypass the lookahead, with which a greedy rule
    /// could take them for its own and never end.
    Closing(usize),
    /// All of that way.
    Ending,
}

/// A few terminals.
#[derive(Clone, Copy, Default)]
struct Few {
    terminals: [u16; Self::MOST],
    length: u8,
}

impl Few {
    const MOST: usize = 3;

    #[inline]
    fn and(mut self, terminal: u16) -> Self {
        self.terminals[usize::from(self.length)] = terminal;
        self.length += 1;
        self
    }

    #[inline]
    fn as_slice(&self) -> &[u16] {
        &self.terminals[..self.length.into()]
    }
}
