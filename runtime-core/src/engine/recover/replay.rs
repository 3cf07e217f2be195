//! Parses the tokens with their edits, and writes down the script and the errors.

use alloc::vec::Vec;

use super::parse::Forced;
use super::rivals::Repairs;
use super::script::{Part, Script};
use super::state::{Recogniser, State};
use super::trail::BACK;
use super::{Edit, Place, Supply, wording};
use crate::engine::outlook::Openers;
use crate::engine::walk::Choice;
use crate::engine::{Halt, Token};
use crate::error::position::Locator;
use crate::{ErrorKind, ParseError};

/// The steps that may go into closing what is open at the end of any input.
const ENDING_STEPS: u64 = 1 << 16;
/// What each token adds to that.
const ENDING_INCOME: u64 = 256;

struct Replay<'a, 'src> {
    recogniser: &'a Recogniser<'src>,
    locator: Locator<'src>,
    state: State,
    openers: Openers,
    script: Script,
}

#[inline]
pub(super) fn run(recogniser: &Recogniser, repairs: &Repairs) -> Script {
    let mut replay = Replay {
        recogniser,
        locator: Locator::new(recogniser.input.source),
        state: recogniser.start(),
        openers: Openers::default(),
        script: Script {
            tokens: Vec::with_capacity(recogniser.input.tokens.len()),
            ending: Some(Choice::Lookahead(Token::END)),
            winners: Vec::new(),
            errors: Vec::new(),
        },
    };
    for edit in &repairs.edits {
        replay.take_to(edit.at);
        replay.apply(edit);
    }
    if let Some(place) = repairs.out_of_steps {
        replay.take_to(place);
        replay.give_up();
    } else if !matches!(repairs.edits.last(), Some(Edit { supply: Supply::Ending, .. })) {
        replay.take_to(recogniser.input.end() + 1);
    }
    replay.script
}

impl Replay<'_, '_> {
    #[inline]
    fn take_to(&mut self, place: Place) {
        let Recogniser { table, stepper, .. } = self.recogniser;
        while self.state.next < place {
            let state = self.recogniser.read(self.state.clone(), |token, after| {
                if token.terminal != Token::END {
                    self.script.tokens.push((token, Part::Taken));
                    self.openers.take(table, token, stepper.landing(&after.parse));
                }
            });
            self.state = state.expect("the search has taken these tokens");
        }
    }

    #[inline]
    fn give_up(&mut self) {
        let Token { start, end, .. } = self.recogniser.peek(&self.state).0;
        let message = "from here the input can be read in too many ways to go on".into();
        let error =
            ParseError::new(ErrorKind::TooManyReadings, start..end, message, &mut self.locator);
        self.script.errors.push(error);
        self.script.give_up(&self.recogniser.input);
    }

    #[inline]
    fn apply(&mut self, edit: &Edit) {
        let Recogniser { table, input, .. } = self.recogniser;
        // Asked for before the error's own position, since the locator is fastest going forwards.
        let position = self.locator.line_column(self.recogniser.peek(&self.state).0.start);
        let (place, error) = self.next_error();

        let mut removed = Vec::new();
        while self.state.next < edit.resume
            && let Some(token) = self.recogniser.pass_over(&mut self.state)
        {
            removed.push(token);
        }
        self.script.tokens.extend(removed.iter().map(|&token| (token, Part::PassedOver)));
        let (mut supplied, part) = self.supply(edit.supply);
        let at = input.offset(self.state.next);
        let token = |&terminal: &u16| (Token { terminal, start: at, end: at }, part);
        self.script.tokens.extend(supplied.iter().map(token));
        supplied.retain(|&terminal| terminal != Token::END);

        let position = (place != edit.at).then_some(position);
        let repair = wording::repair(table, input.source, &removed, &supplied, position);
        self.script.errors.push(match repair {
            Some(repair) => error.with_repair(repair),
            None => error,
        });
    }

    /// The error that comes if the tokens ahead are left as they are, and its place.
    #[inline]
    fn next_error(&mut self) -> (Place, ParseError) {
        let (recogniser @ Recogniser { table, stepper, .. }, locator) =
            (self.recogniser, &mut self.locator);
        let (mut state, mut openers) = (self.state.clone(), self.openers.for_tokens(BACK));
        while !recogniser.is_done(&state) {
            let before = state.clone();
            let keep = |token, after: &State| {
                openers.take(table, token, stepper.landing(&after.parse));
                state = after.clone();
            };
            let Err((part, halt)) = recogniser.read(before.clone(), keep) else { continue };
            let error = match halt {
                Halt::TooDeep => ParseError::too_deep(table, part, locator),
                Halt::Unexpected => {
                    let outlook = stepper.outlook(&state.parse, &openers);
                    let complaint = recogniser.complaint(&before);
                    ParseError::unexpected(table, part, &outlook, complaint.as_ref(), locator)
                }
            };
            return (before.next, error);
        }
        unreachable!("an edit is made only to a runner that has failed")
    }

    /// Takes the parse past the missing tokens, and gives their terminals.
    #[inline]
    fn supply(&mut self, supply: Supply) -> (Vec<u16>, Part) {
        let mut terminals = Vec::new();
        match supply {
            Supply::Chosen(few) => {
                for &terminal in few.as_slice() {
                    let state = self.recogniser.shift(self.state.clone(), terminal);
                    self.state = state.expect("the search has taken these terminals");
                    self.note(terminal, &mut terminals);
                }
                return (terminals, Part::Chosen);
            }
            Supply::Closing(count) => {
                for _ in 0..count {
                    if let Forced::Terminal(it) = self.recogniser.force(&mut self.state, u64::MAX) {
                        self.note(it, &mut terminals);
                    }
                }
            }
            Supply::Ending => {
                self.script.ending = self.end(&mut terminals);
                terminals.retain(|_| self.script.ending.is_some());
            }
        }
        (
            terminals,
            if self.recogniser.table.races.is_empty() { Part::Forced } else { Part::Chosen },
        )
    }

    #[inline]
    fn note(&mut self, terminal: u16, terminals: &mut Vec<u16>) {
        let Recogniser { table, stepper, .. } = self.recogniser;
        self.openers.supply(table, terminal, stepper.landing(&self.state.parse));
        terminals.push(terminal);
    }

    /// Adds the terminals that close everything, and tells how the parse ends after them, unless that
    /// takes too long.
    #[inline]
    fn end(&mut self, terminals: &mut Vec<u16>) -> Option<Choice> {
        let recogniser @ Recogniser { input, .. } = self.recogniser;
        let deadline = recogniser.work() + ENDING_STEPS + ENDING_INCOME * input.count(input.end());
        while !recogniser.accepts(&self.state, Token::END) {
            match recogniser.force(&mut self.state, deadline) {
                Forced::Terminal(terminal) => terminals.push(terminal),
                Forced::End => return Some(Choice::Cheapest),
                Forced::Stuck => return None,
            }
        }
        Some(Choice::Lookahead(Token::END))
    }
}
