//! Runs the table over a whole input, races and all, and explains where it fails.

use alloc::vec::Vec;

use super::machine::{Point, Stack};
use super::race::{Loss, Place};
use super::{Guide, Halt, Race, Table, Token, Tokens};
use crate::ParseError;
use crate::error::position::Locator;

/// How the parse of an input goes.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Course {
    /// The tokens as they are read. The last is the end of the input, or the one at which the parse fails.
    pub tokens: Vec<Token>,
    /// The production that wins each race, in order.
    pub winners: Vec<u32>,
    /// The steps that races have taken: a measure of their time that is the same on every run.
    pub work: u64,
}

impl Course {
    /// Parses tokens as the nonterminal `entry`, and builds nothing. An ambiguity is an error only if
    /// there is no other, and the course is then whole.
    pub fn run<E>(
        table: &'static Table,
        entry: u32,
        source: &str,
        tokens: &mut impl Tokens,
    ) -> (Self, Option<ParseError<E>>) {
        let mut parse = Parse::new(table, entry, Lent(tokens));
        let mut ambiguity = None;
        let outcome = loop {
            let outcome = parse.take();
            let Course { tokens, .. } = &parse.course;
            if let Some(tie) = parse.guide.tie.take().filter(|_| ambiguity.is_none()) {
                let read = |index: usize| {
                    tokens
                        .last()
                        .copied()
                        .into_iter()
                        .chain(parse.guide.ahead())
                        .take(index + 1)
                        .last()
                };
                let (first, last) =
                    (read(tie.first), read(tie.end.saturating_sub(1).max(tie.first)));
                ambiguity =
                    first.zip(last).map(|(first, last)| (first.start..last.end, tie.readings));
            }
            if outcome.is_err() || tokens.last().is_some_and(|token| token.terminal == Token::END) {
                break outcome;
            }
        };
        let Parse { mut guide, mut course, lookahead, .. } = parse;
        course.work = guide.work();
        let locator = &mut Locator::new(source);
        let error = match (outcome, guide.loss) {
            (Ok(()), _) => {
                ambiguity.map(|(span, readings)| ParseError::ambiguous(span, readings, locator))
            }
            (Err(Halt::TooDeep), _) => Some(ParseError::too_deep(table, lookahead, locator)),
            (Err(_), Some(Loss::OutOfSteps(race))) => {
                Some(ParseError::too_many_readings(race.rule, lookahead, locator))
            }
            (Err(_), _) => {
                course.tokens.extend(guide.ahead());
                let (token, taken) = course.tokens.split_last().unwrap_or((&lookahead, &[]));
                let expected = expected_after(table, entry, taken);
                Some(ParseError::unexpected(
                    table,
                    *token,
                    &expected,
                    guide.tokens().detail(),
                    locator,
                ))
            }
        };
        (course, error)
    }
}

/// Every terminal that can stand after tokens that are the start of a sentence.
#[inline]
fn expected_after(table: &'static Table, entry: u32, taken: &[Token]) -> Vec<u16> {
    let mut parse = Parse::new(table, entry, ThenInvalid(taken.iter()));
    // A race that reads past the last token is refused there, and keeps the rivals that came so far.
    let _ = taken.iter().try_for_each(|_| parse.take());
    let terminals = 0..table.terminals.len() as u16;
    terminals.filter(|&terminal| parse.guide.accepts(parse.place, terminal)).collect()
}

struct Parse<T: Tokens> {
    guide: Guide<T>,
    point: Point,
    place: Place,
    lookahead: Token,
    course: Course,
}

impl<T: Tokens> Parse<T> {
    fn new(table: &'static Table, entry: u32, tokens: T) -> Self {
        Self {
            guide: Guide::new(table, tokens),
            point: Point::new(entry),
            place: Place::Entering(entry),
            lookahead: Token { terminal: Token::END, start: 0, end: 0 },
            course: Course::default(),
        }
    }

    /// Reads one token and takes it.
    fn take(&mut self) -> Result<(), Halt> {
        self.lookahead = self.guide.next(self.place);
        self.course.tokens.push(self.lookahead);
        let (table, terminal) = (self.guide.table, self.lookahead.terminal);
        self.point = self.point.shift(table, self, terminal)?;
        self.place = Place::At(self.point.next - 1);
        Ok(())
    }
}

impl<T: Tokens> Stack for Parse<T> {
    #[inline]
    fn push(&mut self, frame: u32) {
        self.guide.stack.push(frame);
    }

    #[inline]
    fn pop(&mut self) -> Option<u32> {
        self.guide.stack.pop()
    }

    fn settle(&mut self, race: &'static Race) -> Option<u32> {
        let winner = self.guide.settle(race, self.lookahead.terminal);
        self.course.winners.extend(winner);
        winner
    }
}

/// A stream whose owner keeps it.
struct Lent<'a, T>(&'a mut T);

impl<T: Tokens> Tokens for Lent<'_, T> {
    type Payload = ();

    fn next(&mut self) -> Token {
        self.0.next()
    }

    fn next_where(&mut self, can_stand: &mut impl FnMut(u16) -> bool) -> Token {
        self.0.next_where(can_stand)
    }

    fn detail(&self) -> Option<&str> {
        self.0.detail()
    }
}

/// Some tokens, and then one that can stand nowhere.
struct ThenInvalid<'a>(core::slice::Iter<'a, Token>);

impl Tokens for ThenInvalid<'_> {
    type Payload = ();

    #[inline]
    fn next(&mut self) -> Token {
        self.0.next().copied().unwrap_or(Token { terminal: Token::INVALID, start: 0, end: 0 })
    }
}
