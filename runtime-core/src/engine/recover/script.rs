//! The repaired input, from which a tree or a value is made.

use alloc::vec::Vec;

use super::input::Input;
use crate::engine::build::Assembler;
use crate::engine::walk::Choice;
use crate::engine::{Course, Table, Token, Tokens};
use crate::tree::{Tag, Tree};
use crate::{ErrorKind, ParseError};

pub(super) struct Script {
    /// Every token of the input and of the repairs, in order.
    pub tokens: Vec<(Token, Part)>,
    /// How the parse is completed after them, if it can be.
    pub ending: Option<Choice>,
    /// The winners of the races among them.
    pub winners: Vec<u32>,
    pub errors: Vec<ParseError>,
}

/// What a token has to do with the parse.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Taken,
    PassedOver,
    /// It is supplied, and parsed like any other.
    Chosen,
    /// It is supplied, as the next on the cheapest way to the end. It may be an `EOF`.
    Forced,
}

impl Script {
    /// The script of an input that needs no repair, or that none would help.
    #[inline]
    pub fn of(course: Course, error: Option<ParseError>, input: &Input) -> Self {
        let taken = course.tokens[..course.taken].iter().filter(|it| it.terminal != Token::END);
        let mut script = Self {
            tokens: taken.map(|&token| (token, Part::Taken)).collect(),
            ending: Some(Choice::Lookahead(Token::END)),
            winners: course.winners,
            errors: Vec::from_iter(error),
        };
        if script.errors.iter().any(|error| error.kind() != ErrorKind::Ambiguous) {
            script.give_up(input);
        }
        script
    }

    /// Passes over the rest of the input, and leaves the parse unfinished.
    #[inline]
    pub fn give_up(&mut self, input: &Input) {
        let from = self.tokens.last().map_or(input.offset(input.start()), |it| it.0.end);
        self.tokens.extend(input.rest(from).into_iter().map(|token| (token, Part::PassedOver)));
        self.ending = None;
    }

    /// Runs the races, now that the tokens are known. They may yet meet a limit, on depth or on steps.
    #[inline]
    pub fn run_races(&mut self, table: &'static Table, entry: u32, source: &str) {
        let mut parsed = Parsed { tokens: self.tokens.iter(), end: source.len() };
        let (course, error) = Course::run(table, entry, source, &mut parsed);
        self.split_as(&course.tokens[..course.taken], table);
        self.winners = course.winners;
        // As in a plain parse, an ambiguity is an error only if there is no other.
        let Some(error) = error.filter(|error| error.kind() != ErrorKind::Ambiguous) else {
            return;
        };
        let mut left = course.taken;
        self.tokens.retain_mut(|(_, part)| match *part {
            Part::PassedOver => true,
            _ if left > 0 => {
                left -= 1;
                true
            }
            supplied => {
                *part = Part::PassedOver;
                supplied == Part::Taken
            }
        });
        self.ending = None;
        let place = self.errors.partition_point(|other| other.span().start <= error.span().start);
        if place > 0 && matches!(error.kind(), ErrorKind::TooDeep | ErrorKind::TooManyReadings) {
            self.errors.insert(place, error);
        }
    }

    /// Splits the tokens that the races have split, among those that they have taken.
    #[inline]
    fn split_as(&mut self, taken: &[Token], table: &Table) {
        let mut taken = taken.iter();
        for (mut token, part) in core::mem::take(&mut self.tokens) {
            while part != Part::PassedOver
                && taken.next().is_some_and(|it| it.terminal != token.terminal)
                && let Some(second) =
                    table.fallback(token.terminal).and_then(|it| it.apply(&mut token))
            {
                self.tokens.push((token, part));
                token = second;
            }
            self.tokens.push((token, part));
        }
    }

    pub fn tree<'src, R>(
        self,
        (table, entry): (&'static Table, u32),
        source: &'src str,
    ) -> (Tree<'src, R>, Vec<ParseError>) {
        let mut assembler = Assembler::new(table, entry, self.winners);
        for (token, part) in self.tokens {
            match part {
                Part::Taken => assembler.take(token, Tag::Token),
                Part::PassedOver => assembler.pass_over(token),
                Part::Chosen => assembler.take(token, Tag::Missing),
                Part::Forced => assembler.force(token),
            }
        }
        let tree = match self.ending {
            Some(choice) => assembler.finish(choice, source),
            None => assembler.abandon(source),
        };
        (tree, self.errors)
    }
}

/// The tokens of a script that the grammar sees.
struct Parsed<'a> {
    tokens: core::slice::Iter<'a, (Token, Part)>,
    end: usize,
}

impl Tokens for Parsed<'_> {
    type Payload = ();

    #[inline]
    fn next(&mut self) -> Token {
        let end = Token { terminal: Token::END, start: self.end, end: self.end };
        self.tokens.find(|(_, part)| *part != Part::PassedOver).map_or(end, |(token, _)| *token)
    }
}
