//! Parses the tokens with their edits, and makes the tree and the errors.

use alloc::vec::Vec;

use super::state::{Forced, Recogniser, State};
use super::{Edit, Input, Supply, wording};
use crate::ParseError;
use crate::engine::build::{Assembler, Choice};
use crate::engine::{Halt, Token};
use crate::error::position::Locator;
use crate::tree::{Tag, Tree};

/// The steps that may go into closing what is open at the end of any input.
const ENDING_STEPS: u64 = 1 << 16;
/// What each token adds to that.
const ENDING_INCOME: u64 = 256;

pub(super) struct Replay<'a, 'src> {
    recogniser: &'a Recogniser,
    input: &'a Input,
    locator: Locator<'src>,
    state: State,
    assembler: Assembler,
    errors: Vec<ParseError>,
    /// How the tree is completed, if it can be.
    ending: Option<Choice>,
}

#[inline]
pub(super) fn run<'a, 'src>(
    recogniser: &'a Recogniser,
    source: &'src str,
    input: &'a Input,
    edits: &[Edit],
) -> Replay<'a, 'src> {
    let mut replay = Replay {
        recogniser,
        input,
        locator: Locator::new(source),
        state: recogniser.start(),
        assembler: Assembler::new(recogniser.table, recogniser.entry),
        errors: Vec::new(),
        ending: Some(Choice::Lookahead(Token::END)),
    };
    let mut next = 0;
    for edit in edits {
        replay.take(&input.tokens[next..edit.at]);
        replay.apply(edit);
        next = edit.at + edit.removed;
    }
    replay.take(&input.tokens[next..input.tokens.len() - 1]);
    replay
}

impl<'src> Replay<'_, 'src> {
    pub fn tree<R>(self) -> (Tree<'src, R>, Vec<ParseError>) {
        let source = self.locator.source();
        let tree = match self.ending {
            Some(choice) => self.assembler.finish(choice, source),
            None => self.assembler.abandon(source),
        };
        (tree, self.errors)
    }

    #[inline]
    fn take(&mut self, tokens: &[Token]) {
        for &token in tokens {
            let add = |part, _: &State| self.assembler.take(part, Tag::Token);
            let state = self.recogniser.read(self.state.clone(), token, add);
            self.state = state.expect("the search has taken these tokens");
        }
    }

    #[inline]
    fn apply(&mut self, edit: &Edit) {
        let tokens = &self.input.tokens;
        // Asked for before the error's own position, since the locator is fast only going forwards.
        let position = self.locator.line_column(tokens[edit.at].start);
        let (place, error) = self.error_from(edit.at);

        let resume = edit.at + edit.removed;
        let removed = &tokens[edit.at..resume];
        self.assembler.pass_over(removed);
        let offset = tokens[..resume].last().map_or(tokens[0].start, |token| token.end);
        let supplied = self.supply(edit.supply, offset);

        let (table, source) = (self.recogniser.table, self.locator.source());
        let position = (place != edit.at).then_some(position);
        self.errors.push(match wording::repair(table, source, removed, &supplied, position) {
            Some(repair) => error.with_repair(repair),
            None => error,
        });
    }

    /// The error that comes if the tokens from `start` on are left as they are, and its place.
    #[inline]
    fn error_from(&mut self, start: usize) -> (usize, ParseError) {
        let (recogniser, table) = (self.recogniser, self.recogniser.table);
        let mut state = self.state.clone();
        for (place, &token) in self.input.tokens.iter().enumerate().skip(start) {
            let before = state.clone();
            let keep = |_, after: &State| state = after.clone();
            let Err((part, halt)) = recogniser.read(before, token, keep) else { continue };
            let error = match halt {
                Halt::TooDeep => ParseError::too_deep(table, part, &mut self.locator),
                Halt::Unexpected => {
                    let (expected, detail) =
                        (recogniser.expected(&state), self.input.detail(place));
                    ParseError::unexpected(table, part, &expected, detail, &mut self.locator)
                }
            };
            return (place, error);
        }
        unreachable!("an edit is made only to a runner that has failed")
    }

    /// Adds missing tokens at a byte offset, and gives their terminals.
    #[inline]
    fn supply(&mut self, supply: Supply, offset: usize) -> Vec<u16> {
        let count = match supply {
            Supply::Chosen(few) => {
                for &terminal in few.as_slice() {
                    let state = self.recogniser.shift(self.state.clone(), terminal);
                    self.state = state.expect("the search has taken these terminals");
                    let token = Token { terminal, start: offset, end: offset };
                    self.assembler.take(token, Tag::Missing);
                }
                return few.as_slice().into();
            }
            Supply::Closing(count) => {
                (0..count).for_each(|_| _ = self.recogniser.force(&mut self.state, u64::MAX));
                count
            }
            Supply::Ending => {
                let ending = self.plan_ending();
                self.ending = ending.map(|(_, choice)| choice);
                ending.map_or(0, |(count, _)| count)
            }
        };
        (0..count).filter_map(|_| self.assembler.force(offset)).collect()
    }

    /// How many tokens close everything, and how the tree ends after them. `None` if that takes
    /// too long.
    #[inline]
    fn plan_ending(&mut self) -> Option<(usize, Choice)> {
        let steps = ENDING_STEPS + ENDING_INCOME * self.input.tokens.len() as u64;
        let (deadline, mut count) = (self.recogniser.work() + steps, 0);
        while !self.recogniser.accepts(&self.state, Token::END) {
            match self.recogniser.force(&mut self.state, deadline) {
                Forced::Terminal(_) => count += 1,
                Forced::End => return Some((count, Choice::Cheapest)),
                Forced::Stuck => return None,
            }
        }
        Some((count, Choice::Lookahead(Token::END)))
    }
}
