//! Error recovery, in two passes over the tokens.
//!
//! The first only recognises, and finds edits that make the input a sentence. At an error it tries
//! single tokens (`local`), then a few at once, then skipping (`skip`). Where the next slip comes too
//! soon for any of those to prove itself, it tries several small edits in a row (`dense`). Repairs
//! that work for a few tokens are not ranked on the spot: they run on side by side (`rivals`), since
//! a wrong one may show only at a far closing token. The second pass (`replay`) follows the winner's
//! edits, and gives the errors and a `script` of the repaired tokens. That becomes a tree, or `values`.

mod brackets;
mod cost;
mod dense;
mod input;
mod list;
mod local;
mod parse;
mod replay;
mod rivals;
mod script;
mod skip;
mod state;
mod trail;
mod values;
mod wording;

use alloc::vec::Vec;

use super::build::Assembler;
use super::{Course, Table, Token, Tokens};
use crate::tree::{Builder, Tree};
use crate::{ErrorKind, ParseError};
use input::{Cursor, Input, Place};
use script::Script;
use state::Recogniser;
pub use values::{Evaluation, Lack, Recipe, Task};

/// Parses any tokens as the nonterminal `entry`, and gives a lossless tree and every error. The
/// table must have its reductions.
pub fn recover<'src, R>(
    table: &'static Table,
    entry: u32,
    source: &'src str,
    tokens: impl Tokens,
) -> (Tree<'src, R>, Vec<ParseError>) {
    if !Builder::can_hold(source) {
        let tree = Assembler::new(table, entry, Vec::new()).abandon(source);
        return (tree, alloc::vec![ParseError::too_long()]);
    }
    repair(table, entry, source, tokens, |_, _| ()).tree((table, entry), source)
}

/// How many steps [`recover`] takes to find its repairs: a measure of its time that is the same on
/// every run.
pub fn recovery_work(table: &'static Table, entry: u32, source: &str, tokens: impl Tokens) -> u64 {
    let recogniser = Recogniser::new(table, entry, Input::read(source, tokens, |_, _| ()));
    script(&recogniser);
    recogniser.work()
}

/// `each` is told of every token that is read ahead, just after the stream has given it.
fn repair<T: Tokens>(
    table: &'static Table,
    entry: u32,
    source: &str,
    tokens: T,
    each: impl FnMut(&mut T, Token),
) -> Script {
    script(&Recogniser::new(table, entry, Input::read(source, tokens, each)))
}

#[inline]
fn script(recogniser: &Recogniser) -> Script {
    let &Recogniser { table, entry, ref input, .. } = recogniser;
    if table.races.is_empty() {
        return replay::run(recogniser, &rivals::repairs(recogniser));
    }
    // Only a real race can find an ambiguity, or meet a limit at the token where a plain parse does.
    let (course, error) =
        Course::run(table, entry, input.source, &mut Cursor(input, input.start()));
    let kind = error.as_ref().map(ParseError::kind);
    if matches!(
        kind,
        None | Some(ErrorKind::Ambiguous | ErrorKind::TooDeep | ErrorKind::TooManyReadings)
    ) {
        return Script::of(course, error, input);
    }
    let mut script = replay::run(recogniser, &rivals::repairs(recogniser));
    script.run_races(table, entry, input.source);
    script
}

/// The repair of one error: the tokens from the place `at` up to `resume` give way to `supply`.
#[derive(Clone, Copy)]
struct Edit {
    at: Place,
    resume: Place,
    supply: Supply,
}

/// The tokens that an edit puts in.
#[derive(Clone, Copy, PartialEq)]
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
#[derive(Clone, Copy, Default, PartialEq)]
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
