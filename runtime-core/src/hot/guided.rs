//! The inputs of a parser that looks ahead, or reads its tokens in context.

use core::marker::PhantomData;

use super::fast_path::{
    ASK, FastPath, IN_QUESTION, WORD, ask, first, first_past_blanks, go_on, settled,
};
use super::input::{Input, Scanned};
use super::prospects::Prospects;
use super::{Output, Parser, Stop};
use crate::ParseError;
use crate::engine::{
    Course, Glimpse, Guide, Lexed, Logged, Memo, Memory, Outlook, Place, Restart, Sight, Table,
    Token, Tokens,
};
use crate::error::position::Locator;

/// Takes tokens through a guide, whose stack the generated functions keep.
pub struct Guided<T: Restart> {
    guide: Guide<T>,
    /// The position of the table at which the parse stands once the lookahead is taken. It is kept
    /// only if tokens depend on it.
    position: u32,
    /// Where the prospects of that position start.
    row: u32,
    entry: u32,
}

/// In place of a position: no token has been taken.
const AT_THE_START: u32 = u32::MAX;

impl<T: Restart> Guided<T> {
    /// Reads `tokens` as the nonterminal `entry`.
    #[inline]
    pub fn new(
        table: &'static Table,
        memory: Option<&'static Memory>,
        entry: u32,
        tokens: T,
    ) -> Self {
        Self {
            guide: Guide::new(table, memory, tokens),
            position: AT_THE_START,
            row: u32::MAX,
            entry,
        }
    }

    #[inline]
    fn place(&self) -> Place {
        match self.position {
            AT_THE_START => Place::Entering(self.entry),
            position => Place::At(position),
        }
    }

    #[inline]
    fn next(&mut self) -> Token {
        self.guide.next(self.place())
    }
}

/// How a guided parser gets the tokens that raise no question.
pub trait Reading: Restart + Sized {
    /// As `Input::advance`.
    #[inline]
    fn advance(input: &mut Guided<Self>, _source: &str, _from: usize, lookahead: &mut Token) {
        *lookahead = input.next();
    }

    /// As `Input::measure`. The guide then reads on from the end of that token.
    #[inline]
    fn catch_up(_input: &mut Guided<Self>, _source: &str, lookahead: Token) -> Token {
        lookahead
    }

    /// The winner of a race at a measured lookahead, if it is known for the text just after that.
    #[inline]
    fn foresee<O: Output>(
        _input: &mut Guided<Self>,
        _source: &str,
        _race: u32,
        _lookahead: Token,
    ) -> Option<u32> {
        None
    }
}

impl<T: Tokens> Reading for Logged<T> {}

/// A generated lexer keeps its fast path, and the guide sees only the tokens that it cannot tell.
impl<L: FastPath> Reading for Lexed<'_, L> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(input: &mut Guided<Self>, source: &str, from: usize, lookahead: &mut Token) {
        if input.guide.has_read_ahead() || L::may_precede_verbatim(lookahead.terminal) {
            return input.ask_the_guide(from, lookahead);
        }
        match first::<L>(source.as_bytes(), from) {
            told @ (WORD.., _) => input.advance_slowly(source, told, lookahead),
            told => (lookahead.terminal, lookahead.start) = told,
        }
    }

    #[inline]
    fn catch_up(input: &mut Guided<Self>, source: &str, mut lookahead: Token) -> Token {
        if Guided::<Self>::known_end(&lookahead).is_none() && lookahead.terminal != Token::END {
            lookahead = match L::end(lookahead.terminal, source.as_bytes(), lookahead.start) {
                Some(end) => Token { end, ..lookahead },
                None => ask::<L>(source, lookahead.start, &mut Memo::new()),
            };
        }
        if !input.guide.has_read_ahead() {
            input.guide.tokens().seek(lookahead.end);
        }
        lookahead
    }

    #[inline]
    fn foresee<O: Output>(
        input: &mut Guided<Self>,
        source: &str,
        race: u32,
        lookahead: Token,
    ) -> Option<u32> {
        if input.guide.has_read_ahead() {
            return None;
        }
        let Token { terminal, end, .. } = lookahead;
        let bytes = &source.as_bytes()[..source.len().min(end + SIGHT)];
        input.guide.foresee(
            (race, (terminal, end)),
            Nearby::<L>(bytes, input.guide.table, PhantomData),
            !O::RUNS_ACTIONS,
        )
    }
}

/// The source up to a little past the lookahead, as the fast path reads it.
struct Nearby<'src, L>(&'src [u8], &'static Table, PhantomData<L>);

impl<L> Copy for Nearby<'_, L> {}
impl<L> Clone for Nearby<'_, L> {
    fn clone(&self) -> Self {
        *self
    }
}

/// How many bytes a glance may read. Many races can end at one token, and each of them glances.
const SIGHT: usize = 256;

impl<L: FastPath> Sight for Nearby<'_, L> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn after(
        &self,
        (last, end): Glimpse,
        can_stand: impl FnMut(u16) -> Option<bool>,
    ) -> Option<Glimpse> {
        let Self(bytes, table, _) = *self;
        if L::may_precede_verbatim(last) {
            return None;
        }
        let (told, start) = first_past_blanks::<L>(bytes, end);
        let found = Some(L::told_match(bytes, told, start)?).filter(|it| it.1 < bytes.len())?;
        // Only a real race tries a token both whole and split.
        let may_split = L::IN_CONTEXT && found.0 >= IN_QUESTION;
        settled::<L>(bytes, start, found, can_stand)
            .filter(|it| !may_split || table.halves(it.0).is_none())
    }
}

impl<L: FastPath> Guided<Lexed<'_, L>> {
    #[inline(never)]
    fn advance_slowly(&mut self, source: &str, told: (u16, usize), lookahead: &mut Token) {
        match go_on::<L>(source.as_bytes(), told, lookahead) {
            Ok(()) => {}
            Err(token) if L::IN_CONTEXT && token.terminal != ASK => {
                let terminal = token.terminal - IN_QUESTION;
                match self.prospects().allow(terminal) {
                    Some(true) => *lookahead = Token { terminal, ..token },
                    _ => self.confirm(source, token, lookahead),
                }
            }
            Err(token) => self.ask_the_guide(token.start, lookahead),
        }
    }

    #[inline]
    fn prospects(&self) -> Prospects {
        Prospects(L::PROSPECTS.get(self.row as usize..).unwrap_or_default())
    }

    /// Settles a token that is in question.
    #[inline(never)]
    fn confirm(
        &mut self,
        source: &str,
        Token { terminal, start, end }: Token,
        lookahead: &mut Token,
    ) {
        let (place, prospects) = (self.place(), self.prospects());
        let can_stand = |it| prospects.allow(it).or_else(|| Some(self.guide.can_stand(place, it)));
        match settled::<L>(source.as_bytes(), start, (terminal, end), can_stand) {
            Some((terminal, end)) => *lookahead = Token { terminal, start, end },
            None => self.ask_the_guide(start, lookahead),
        }
    }

    #[inline(never)]
    fn ask_the_guide(&mut self, from: usize, lookahead: &mut Token) {
        if !self.guide.has_read_ahead() {
            self.guide.tokens().seek(from);
        }
        *lookahead = self.next();
    }
}

impl<L: FastPath> Scanned for Guided<Lexed<'_, L>> {
    /// A lookahead that is told by its first byte keeps the end of an earlier token.
    #[inline(always)]
    fn known_end(lookahead: &Token) -> Option<usize> {
        (lookahead.end > lookahead.start).then_some(lookahead.end)
    }
}

impl<T: Reading> Input for Guided<T> {
    const MAY_GUESS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self, source: &str, from: usize, lookahead: &mut Token) {
        T::advance(self, source, from, lookahead);
    }

    fn measure(&mut self, source: &str, lookahead: Token) -> Token {
        T::catch_up(self, source, lookahead)
    }

    fn explain<E>(
        &mut self,
        (table, entry): (&'static Table, u32),
        source: &str,
        token: Token,
    ) -> ParseError<E> {
        let tokens = self.guide.tokens();
        tokens.restart();
        let error = Course::run(table, entry, source, tokens).1;
        // The table finds nothing wrong if a token of the user's lacks the payload of its terminal. Nor need
        // its races, which are cut differently, run out at just the same step.
        let locator = &mut Locator::new(source);
        error.unwrap_or_else(|| match self.guide.out_of_steps() {
            Some(rule) => ParseError::too_many_readings(rule, token, locator),
            None => ParseError::unexpected(table, token, &Outlook::default(), None, locator),
        })
    }
}

impl<T: Reading, O: Output> Parser<'_, Guided<T>, O> {
    /// Notes that the token after the lookahead is read as it can stand at this position of the table,
    /// whose prospects start at `row`.
    #[inline(always)]
    pub fn before(&mut self, position: u32, row: u32) -> &mut Self {
        (self.input.position, self.input.row) = (position, row);
        self
    }

    /// Begins a call that returns to this position of the table.
    #[inline]
    pub fn call(&mut self, position: u32) {
        self.input.guide.stack.push(position * 2);
    }

    /// Ends that call.
    #[inline]
    pub fn back(&mut self) {
        self.input.guide.stack.pop();
    }

    /// The production that wins the race of this number here.
    #[inline]
    pub fn race(&mut self, race: u32) -> Result<u32, Stop> {
        self.input.guide.known_winner().map_or_else(|| self.settle(race), Ok)
    }

    #[inline(never)]
    fn settle(&mut self, race: u32) -> Result<u32, Stop> {
        let terminal = self.lookahead.terminal;
        self.lookahead = T::catch_up(&mut self.input, self.source, self.lookahead);
        if self.lookahead.terminal != terminal {
            return Err(Stop);
        }
        if let Some(winner) = T::foresee::<O>(&mut self.input, self.source, race, self.lookahead) {
            return Ok(winner);
        }
        let guide = &mut self.input.guide;
        guide.settle(race, terminal).filter(|_| !guide.is_ambiguous()).ok_or(Stop)
    }

    /// Takes the user's token behind the lookahead.
    #[inline]
    pub fn payload(&mut self) -> Option<T::Payload> {
        self.input.guide.payload.take()
    }
}
