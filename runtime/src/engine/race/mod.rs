//! Settles a choice that one token cannot, by reading on.
//!
//! The rivals run in step over the coming tokens, on top of the parser's real stack, and build
//! nothing (`threads`). So do the rivals of every race that they meet. The run ends when a single
//! reading is left. All its choices are then known (`paths`), and the parser follows them. So no
//! token is raced over twice, however deeply the races nest.

mod paths;
mod prefix;
mod stacks;
mod threads;

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::{Race, Table, Token};
pub(super) use paths::Tie;
pub use prefix::Prefix;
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
    /// It has used up its steps.
    OutOfSteps(&'static Race),
}

/// Gives the next terminal, and may ask which can stand.
pub(super) type Ahead<'a> = dyn FnMut(&mut dyn FnMut(u16) -> bool) -> u16 + 'a;

/// Runs the races of one parse.
pub(super) struct Racer {
    readings: Readings,
    threads: Vec<Thread>,
    /// The count of steps at which races give up.
    deadline: u64,
}

impl Racer {
    #[inline]
    pub fn new(table: &'static Table) -> Self {
        Self { readings: Readings::new(table), threads: Vec::new(), deadline: MOST_SAVED }
    }

    /// Runs a race that starts on `terminal`, and adds its winner and those of the races within it.
    #[inline]
    pub fn run(
        &mut self,
        frames: &[u32],
        (race, mut terminal): (&'static Race, u16),
        ahead: &mut Ahead,
        winners: &mut VecDeque<u32>,
    ) -> Result<Option<Tie>, Loss> {
        let Self { readings, threads, deadline } = self;
        readings.start(frames, race, threads);
        loop {
            if !readings.step(frames, threads, terminal) {
                return Err(Loss::Refused);
            }
            *deadline = (*deadline + STEPS_PER_TOKEN).min(readings.work + MOST_SAVED);
            if let [only] = threads[..]
                && (readings.stacks.is_single(only.stack) || terminal == Token::END)
            {
                return Ok(readings.paths.decide(only.node, winners));
            }
            if readings.work > *deadline || readings.paths.size().1 > MOST_NODES {
                return Err(Loss::OutOfSteps(race));
            }
            terminal = ahead(&mut |terminal| readings.accepts(frames, threads, terminal));
        }
    }

    /// Whether a parse can take the terminal, by any of the races on its way there.
    #[inline]
    pub fn can_take(&mut self, frames: &[u32], place: Place, terminal: u16) -> bool {
        let stack = self.readings.real(frames).below(frames.len());
        self.readings.accepts(frames, &[Thread { place, stack, node: 0 }], terminal)
    }

    /// The steps taken so far.
    #[inline]
    pub fn work(&self) -> u64 {
        self.readings.work
    }
}
