//! Settles a choice that one token cannot, by reading on.
//!
//! The rivals run in step over the coming tokens, on top of the parser's real stack, and build
//! nothing (`threads`). So do the rivals of every race that they meet. The run ends when a single
//! reading is left. All its choices are then known (`paths`), and the parser follows them. So no
//! token is raced over twice, however deeply the races nest. A generated parser also remembers its shorter
//! races (`memory`), and runs each only once (`run`). One that builds a tree settles most at a `glance`.

mod glance;
mod memory;
mod paths;
mod prefix;
mod run;
mod split;
mod stacks;
mod standing;
mod threads;

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::{Table, Token};
pub(crate) use glance::{Glimpse, Sight};
pub use memory::Memory;
pub(super) use paths::Tie;
pub use prefix::Prefix;
pub(super) use run::Run;
pub(super) use split::HALVES;
pub(crate) use threads::Place;
use threads::Readings;
pub use threads::Thread;

/// The steps that races may take for each token, and how many they may save up.
const STEPS_PER_TOKEN: u64 = 1 << 10;
const MOST_SAVED: u64 = 1 << 23;
/// One run stops at this many nodes or arcs, well before their numbers overflow.
const MOST_NODES: usize = 1 << 28;

/// Why a race has no winner.
#[derive(Clone, Copy)]
pub(super) enum Loss {
    /// No rival can take the last token that was read.
    Refused,
    /// That of this rule has used up its steps.
    OutOfSteps(&'static str),
}

/// Gives the next terminal, and may ask which can stand.
pub(super) type Ahead<'a> = dyn FnMut(&mut dyn FnMut(u16) -> bool) -> u16 + 'a;

/// Answers the questions of one parse: from memory if it can, and otherwise by running the table.
pub(super) struct Judge {
    table: &'static Table,
    memory: Option<&'static Memory>,
    /// Made by the first race, so that a parse without one does not pay for it.
    racer: Option<Box<Racer>>,
    /// The tokens of remembered races, whose steps the racer has yet to be given.
    earned: u64,
    /// The calls on the way to a terminal that is asked about.
    trial: Vec<u32>,
}

impl Judge {
    #[inline]
    pub fn new(table: &'static Table, memory: Option<&'static Memory>) -> Self {
        Self { table, memory, racer: None, earned: 0, trial: Vec::new() }
    }

    #[inline]
    fn racer(&mut self) -> &mut Racer {
        let racer = self.racer.get_or_insert_with(|| Box::new(Racer::new(self.table)));
        racer.earn(core::mem::take(&mut self.earned));
        racer
    }

    /// Adds to the budget what a token of a race that is not run would have. What earlier parses have seen
    /// must never make this one's budget smaller.
    #[inline]
    fn earn(&mut self) {
        self.earned += 1;
    }

    /// The steps that races have taken.
    #[inline]
    pub fn work(&self) -> u64 {
        self.racer.as_ref().map_or(0, |racer| racer.readings.work)
    }
}

/// Runs one race after another, in the same memory.
struct Racer {
    readings: Readings,
    threads: Vec<Thread>,
    /// The name of the running race's rule.
    rule: &'static str,
    /// The count of steps at which races give up.
    deadline: u64,
}

impl Racer {
    #[inline]
    fn new(table: &'static Table) -> Self {
        Self { readings: Readings::new(table), threads: Vec::new(), rule: "", deadline: MOST_SAVED }
    }

    #[inline]
    fn start(&mut self, frames: &[u32], number: u32) {
        let race = &self.readings.table.races[number as usize];
        self.rule = race.rule;
        self.readings.start(frames, race, &mut self.threads);
    }

    /// Takes the rivals past a terminal, and tells whether a single reading is left.
    #[inline]
    fn step(&mut self, frames: &[u32], terminal: u16) -> Result<bool, Loss> {
        // The first token is the parser's lookahead, and has been read one way already.
        let is_first = self.readings.paths.is_at_the_start();
        let step = if is_first { Readings::step } else { Readings::read };
        if !step(&mut self.readings, frames, &mut self.threads, terminal) {
            return Err(Loss::Refused);
        }
        self.earn(1);
        let is_over = self.is_over(terminal);
        let Self { readings, deadline, rule, .. } = self;
        if !is_over && (readings.work > *deadline || readings.paths.size().1 > MOST_NODES) {
            return Err(Loss::OutOfSteps(rule));
        }
        Ok(is_over)
    }

    /// Whether a single reading has taken this terminal.
    #[inline]
    fn is_over(&self, terminal: u16) -> bool {
        self.readings.is_one(&self.threads) || self.threads.len() == 1 && terminal == Token::END
    }

    /// Adds the steps of so many tokens to the budget.
    #[inline]
    fn earn(&mut self, tokens: u64) {
        self.deadline =
            (self.deadline + tokens * STEPS_PER_TOKEN).min(self.readings.work + MOST_SAVED);
    }

    /// Adds the winners on the way of the one reading that is left.
    #[inline]
    fn decide(&mut self, winners: &mut VecDeque<u32>) -> Option<Tie> {
        self.readings.paths.decide(self.threads[0].node, winners)
    }

    /// Whether a rival can take the terminal, and how many frames that depends on.
    #[inline]
    fn accepts(&mut self, frames: &[u32], terminal: u16) -> (bool, usize) {
        let lowest = self.readings.lowest;
        let answer =
            (self.readings.accepts(frames, &self.threads, terminal), self.frames_seen(frames));
        self.readings.lowest = lowest;
        answer
    }

    /// How many frames the race has looked at, from the top. The bottom of the stack counts as one.
    #[inline]
    fn frames_seen(&self, frames: &[u32]) -> usize {
        frames.len() + 1 - self.readings.lowest as usize
    }

    /// Whether a parse can take the terminal, by any of the races on its way there, and how many
    /// frames that depends on.
    #[inline]
    fn can_take(&mut self, frames: &[u32], place: Place, terminal: u16) -> (bool, usize) {
        let thread = Thread { place, stack: self.readings.whole(frames), node: 0 };
        (self.readings.accepts(frames, &[thread], terminal), self.frames_seen(frames))
    }
}
