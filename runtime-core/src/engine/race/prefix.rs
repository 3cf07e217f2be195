//! Recognises input one terminal at a time, races and all, without a look at what is to come.

use alloc::vec::Vec;

use super::stacks::{Stack, Top};
use super::threads::{Place, Readings, Thread};
use crate::engine::hints::FIRST_ENTRY;
use crate::engine::outlook::{Landing, Openers, Outlook};
use crate::engine::{Instruction, Race, Table, Token};

/// Steps sets of [`Thread`]s. A set is every reading of the tokens so far. It stays valid for as long
/// as this does, so it can be copied and taken up again. Depth is not counted.
pub struct Prefix {
    table: &'static Table,
    /// The stack that lies beneath every thread.
    frames: Vec<u32>,
    readings: Readings,
}

impl Prefix {
    /// For the sets of one table.
    #[inline]
    pub fn new(table: &'static Table) -> Self {
        Self::over(table, Vec::new())
    }

    /// For the sets that go on from a parser with this stack.
    #[inline]
    pub(in crate::engine) fn over(table: &'static Table, frames: Vec<u32>) -> Self {
        Self { table, frames, readings: Readings::new(table) }
    }

    /// The set before the first token of the nonterminal `entry`.
    #[inline]
    pub fn start(entry: u32) -> Vec<Thread> {
        alloc::vec![Thread { place: Place::Entering(entry), stack: Stack::Real(0), node: 0 }]
    }

    /// The set of the parser itself, which stands at a place or else has come to a race.
    #[inline]
    pub(in crate::engine) fn take_over(&self, place: Place, race: Option<&Race>) -> Vec<Thread> {
        let stack = self.readings.real(&self.frames).below(self.frames.len());
        let thread = |place| Thread { place, stack, node: 0 };
        match race {
            Some(race) => race.rivals.iter().map(|&rival| thread(Place::At(rival))).collect(),
            None => alloc::vec![thread(place)],
        }
    }

    /// Whether the terminal can stand after a set.
    #[inline]
    pub fn accepts(&mut self, threads: &[Thread], terminal: u16) -> bool {
        self.readings.accepts(&self.frames, threads, terminal)
    }

    /// Takes a set past the terminal, if it can stand there.
    #[inline]
    pub fn step(&mut self, threads: &mut Vec<Thread>, terminal: u16) -> bool {
        self.readings.paths.clear();
        self.readings.step(&self.frames, threads, terminal)
    }

    /// The same for a token of the input, which is also split where a race would split it.
    #[inline]
    pub(in crate::engine) fn read(&mut self, threads: &mut Vec<Thread>, terminal: u16) -> bool {
        if self.readings.is_one(threads) {
            return self.step(threads, terminal);
        }
        self.readings.paths.clear();
        self.readings.read(&self.frames, threads, terminal)
    }

    /// The steps taken so far.
    #[inline]
    pub fn work(&self) -> u64 {
        self.readings.work
    }

    /// A number that equal sets share, and others most likely do not.
    #[inline]
    pub(in crate::engine) fn hash(threads: &[Thread]) -> u64 {
        let hash = |thread: &Thread| {
            let stack = match thread.stack {
                Stack::Real(height) => !height,
                Stack::Known(id) | Stack::Open(id) => id,
            };
            let mixed = (u64::from(stack) << 32 | u64::from(number(thread.place)))
                .wrapping_mul(0x9e37_79b9_7f4a_7c15);
            (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
        };
        threads.iter().map(hash).fold(0, u64::wrapping_add)
    }

    /// Where a set has taken its last token.
    #[inline]
    pub(in crate::engine) fn landing(&self, threads: &[Thread]) -> Landing {
        let role = |thread: &Thread| self.table.role_before(number(thread.place));
        Landing { role: threads.iter().fold(0, |all, it| all | role(it)), height: None }
    }

    /// All that can come after a set.
    #[inline]
    pub(in crate::engine) fn outlook(&mut self, threads: &[Thread], openers: &Openers) -> Outlook {
        Outlook::new(self.table, self.names(threads), openers, &mut |terminal| {
            if !self.table.hints.pairs.iter().any(|pair| pair[1] == terminal) {
                return self
                    .accepts(threads, terminal)
                    .then_some(Landing { role: 0, height: None });
            }
            let mut after = threads.to_vec();
            self.step(&mut after, terminal).then(|| self.landing(&after))
        })
    }

    #[inline]
    fn names(&mut self, threads: &[Thread]) -> Vec<u32> {
        let mut open: Vec<_> = threads.iter().map(|it| (number(it.place), it.stack)).collect();
        let (mut names, mut is_seen) = (Vec::new(), alloc::collections::BTreeSet::new());
        while let Some((place, stack)) = open.pop() {
            self.readings.work += 1;
            if self.table.add_names(place, &mut names) && is_seen.insert(stack) {
                open.extend((0..).map_while(|index| self.caller(stack, index)));
            }
        }
        names
    }

    /// One of the places that a stack returns to, and the stack beneath that.
    #[inline]
    fn caller(&self, stack: Stack, index: u32) -> Option<(u32, Stack)> {
        let stacks = &self.readings.stacks;
        match stack {
            Stack::Real(height @ 1..) if index == 0 => {
                let top = height as usize - 1;
                Some((self.frames[top] / 2, self.readings.real(&self.frames).below(top)))
            }
            Stack::Real(_) | Stack::Open(_) => None,
            Stack::Known(id) => match &stacks.entries[id as usize].top {
                &Top::One { position, below } => (index == 0).then_some((position, below)),
                Top::Shared(callers) => {
                    let caller = stacks.callers[callers.clone().nth(index as usize)? as usize];
                    Some((caller.position, caller.below))
                }
            },
        }
    }

    /// Takes one thread past the next terminal of its cheapest way to the end, which is
    /// [`Token::END`] if it needs no other. It gives up after so many steps.
    #[inline]
    pub(in crate::engine) fn force(&mut self, thread: &mut Thread, steps: u64) -> Option<u16> {
        let (table, Thread { place, stack, .. }) = (self.table, thread);
        for _ in 0..steps {
            self.readings.work += 1;
            let position = match *place {
                Place::At(position) => position,
                Place::Entering(nonterminal) => table.cheapest(nonterminal)?,
            };
            match table.instruction(position) {
                Instruction::Match(terminal) => {
                    *place = Place::At(position + 1);
                    return Some(terminal);
                }
                Instruction::Call(callee)
                | Instruction::Nest(callee)
                | Instruction::Jump(callee) => {
                    let real = self.readings.real(&self.frames);
                    *stack = self.readings.stacks.push(real, position + 1, *stack);
                    *place = Place::Entering(callee);
                }
                Instruction::Return => {
                    let Some((position, below)) = self.caller(*stack, 0) else {
                        return Some(Token::END);
                    };
                    (*place, *stack) = (Place::At(position), below);
                }
            }
        }
        None
    }
}

/// A place as [`Hints::starts`](crate::engine::Hints::starts) has it.
#[inline]
fn number(place: Place) -> u32 {
    match place {
        Place::At(position) => position,
        Place::Entering(nonterminal) => FIRST_ENTRY + nonterminal,
    }
}
