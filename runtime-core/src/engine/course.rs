//! Runs the table over a whole input, races and all, and explains where it fails.

use alloc::vec::Vec;

use super::machine::{Point, Stack};
use super::outlook::Openers;
use super::race::{Loss, Place};
use super::{Complaint, Guide, Halt, Machine, Outlook, Prefix, Race, Table, Token, Tokens};
use crate::ParseError;
use crate::error::position::Locator;

/// How the parse of an input goes.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Course {
    /// The tokens as they are read. The last is the end of the input, or the one at which the parse fails.
    pub tokens: Vec<Token>,
    /// How many of those the parse has taken.
    pub taken: usize,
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
            (Err(_), Some(Loss::OutOfSteps(rule))) => {
                Some(ParseError::too_many_readings(rule, lookahead, locator))
            }
            (Err(_), _) => {
                course.tokens.extend(guide.ahead());
                let (token, taken) = course.tokens.split_last().unwrap_or((&lookahead, &[]));
                let (outlook, complaint) =
                    (outlook(table, entry, taken), guide.tokens().complaint());
                Some(ParseError::unexpected(table, *token, &outlook, complaint.as_ref(), locator))
            }
        };
        (course, error)
    }
}

/// All that can come after tokens that are the start of a sentence.
#[inline]
fn outlook(table: &'static Table, entry: u32, taken: &[Token]) -> Outlook {
    if table.races.is_empty() {
        let (mut machine, mut tokens) = (Machine::new(table, entry), taken.iter());
        machine.run(|| tokens.next().copied());
        return machine.outlook();
    }
    let mut parse = Parse::new(table, entry, ThenInvalid(taken.iter()));
    let mut openers = Openers::default();
    while parse.course.taken < taken.len() && parse.take().is_ok() {
        openers.take(table, parse.lookahead, parse.point.landing(table, parse.guide.stack.len()));
    }
    // A race that reads past the last token is lost, so its rivals go over the rest together.
    let mut prefix = Prefix::over(table, parse.guide.stack);
    let mut threads = prefix.take_over(parse.place, parse.lost);
    for (place, &token) in taken[parse.course.taken..].iter().enumerate() {
        let step = if place == 0 { Prefix::step } else { Prefix::read };
        step(&mut prefix, &mut threads, token.terminal);
        openers.take(table, token, prefix.landing(&threads));
    }
    prefix.outlook(&threads, &openers)
}

struct Parse<T: Tokens> {
    guide: Guide<T>,
    point: Point,
    place: Place,
    lookahead: Token,
    course: Course,
    /// The race that had no winner.
    lost: Option<&'static Race>,
}

impl<T: Tokens> Parse<T> {
    fn new(table: &'static Table, entry: u32, tokens: T) -> Self {
        Self {
            guide: Guide::new(table, None, tokens),
            point: Point::new(entry),
            place: Place::Entering(entry),
            lookahead: Token { terminal: Token::END, start: 0, end: 0 },
            course: Course::default(),
            lost: None,
        }
    }

    /// Reads one token and takes it.
    fn take(&mut self) -> Result<(), Halt> {
        self.lookahead = self.guide.next(self.place);
        self.course.tokens.push(self.lookahead);
        let (table, terminal) = (self.guide.table, self.lookahead.terminal);
        self.point = self.point.shift(table, self, terminal)?;
        self.place = Place::At(self.point.next - 1);
        self.course.taken += 1;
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

    fn settle(&mut self, prediction: u32) -> Option<u32> {
        let winner = self.guide.settle(Table::race_number(prediction), self.lookahead.terminal);
        self.course.winners.extend(winner);
        self.lost = self.guide.table.race(prediction).filter(|_| winner.is_none());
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

    fn complaint(&self) -> Option<Complaint> {
        self.0.complaint()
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
