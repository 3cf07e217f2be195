//! One run of a race. It follows the [`Memory`] for as long as that knows the way, and only then starts
//! the rivals, takes them past the tokens so far, and notes what they go on to do.

use alloc::boxed::Box;
use alloc::collections::VecDeque;

use super::memory::{Edge, Memory, Node, Note, ROOT};
use super::{Ahead, Loss, Racer, Tie};
use crate::engine::Table;

/// A race is remembered for so many tokens. Longer ones seldom come again.
const REMEMBERED: usize = 8;

/// A node of the memory, and how many frames lie on the way to it. The bottom of the stack counts as one.
#[derive(Clone, Copy)]
struct Spot {
    memory: &'static Memory,
    node: Node,
    frames: usize,
}

pub(in crate::engine) struct Run<'a> {
    table: &'static Table,
    racer: &'a mut Option<Box<Racer>>,
    frames: &'a [u32],
    /// The race's place in the table.
    race: u32,
    /// The terminals that have been taken, and how many of them the rivals are past, once they have started.
    terminals: [u16; REMEMBERED],
    taken: usize,
    stepped: Option<usize>,
    spot: Option<Spot>,
}

impl<'a> Run<'a> {
    #[inline]
    pub fn new(
        (table, memory): (&'static Table, Option<&'static Memory>),
        racer: &'a mut Option<Box<Racer>>,
        frames: &'a [u32],
        race: u32,
    ) -> Self {
        let spot = memory.and_then(|memory| {
            let known = memory.get(ROOT, Edge::Race(race)).map(|it| it.0);
            let node = known.or_else(|| memory.put(ROOT, Edge::Race(race), Note::Yes))?;
            Some(Spot { memory, node, frames: 0 })
        });
        Self {
            table,
            racer,
            frames,
            race,
            terminals: [0; REMEMBERED],
            taken: 0,
            stepped: None,
            spot,
        }
    }

    /// Runs the race from its first terminal, and gives its winner and those of the races within it.
    #[inline]
    pub fn finish(
        mut self,
        mut terminal: u16,
        ahead: &mut Ahead,
        winners: &mut VecDeque<u32>,
    ) -> Result<Option<Tie>, Loss> {
        loop {
            self.spot = self.spot.filter(|_| self.taken < REMEMBERED);
            let known = self.recall(Edge::Step(terminal));
            // What earlier parses have seen must never make this one's budget smaller.
            if let (Some(_), Some(racer)) = (known, &mut self.racer) {
                racer.earn();
            }
            match known {
                Some((spot, Note::Yes)) => {
                    (self.spot, self.terminals[self.taken]) = (Some(spot), terminal)
                }
                Some((spot, note)) if spot.winners(note, winners) => return Ok(None),
                _ => {
                    if let Some(tie) = self.step(terminal, winners)? {
                        return Ok(tie);
                    }
                }
            }
            self.taken += 1;
            terminal = ahead(&mut |terminal| self.accepts(terminal));
        }
    }

    /// Takes the rivals past a terminal. If that ends the race, it gives its tie, if any.
    #[inline(never)]
    fn step(
        &mut self,
        terminal: u16,
        winners: &mut VecDeque<u32>,
    ) -> Result<Option<Option<Tie>>, Loss> {
        let frames = self.frames;
        let racer = self.rivals();
        let is_over = racer.step(frames, terminal)?;
        let (tie, seen) = (is_over.then(|| racer.decide(winners)), racer.frames_seen(frames));
        self.stepped = Some(self.taken + 1);
        match tie {
            None => self.spot = self.note(Edge::Step(terminal), seen, Note::Yes),
            Some(None) if self.spot.is_some() => {
                let mut notes = winners.iter().map(|&it| Note::Winner(it)).chain([Note::No]);
                let first =
                    notes.next().and_then(|note| self.note(Edge::Step(terminal), seen, note));
                first.and_then(|Spot { memory, node, .. }| {
                    notes.try_fold(node, |node, note| memory.put(node, Edge::Next, note))
                });
            }
            Some(_) => {}
        }
        Ok(tie)
    }

    #[inline]
    fn accepts(&mut self, terminal: u16) -> bool {
        if let Some((_, note)) = self.recall(Edge::Ask(terminal)) {
            return note == Note::Yes;
        }
        let frames = self.frames;
        let (is_accepted, seen) = self.rivals().accepts(frames, terminal);
        self.note(Edge::Ask(terminal), seen, if is_accepted { Note::Yes } else { Note::No });
        is_accepted
    }

    /// The rivals, past all the terminals so far.
    #[inline]
    fn rivals(&mut self) -> &mut Racer {
        let racer = self.racer.get_or_insert_with(|| Box::new(Racer::new(self.table)));
        let stepped = self.stepped.replace(self.taken).unwrap_or_else(|| {
            racer.start(self.frames, &self.table.races[self.race as usize]);
            0
        });
        for place in stepped..self.taken {
            // The memory says that these neither end the race nor are refused.
            let _ = racer.step(self.frames, self.terminals[place]);
        }
        racer
    }

    /// The frame under the top `count`.
    #[inline]
    fn frame(&self, count: usize) -> Edge {
        Edge::Frame(self.frames.len().checked_sub(count + 1).map(|place| self.frames[place]))
    }

    /// Follows an edge, and then the frames that its outcome depends on.
    #[inline]
    fn recall(&self, edge: Edge) -> Option<(Spot, Note)> {
        let Spot { memory, node, mut frames } = self.spot?;
        let (mut node, mut note) = memory.get(node, edge)?;
        while note == Note::NeedsFrame {
            (node, note) = memory.get(node, self.frame(frames))?;
            frames += 1;
        }
        Some((Spot { memory, node, frames }, note))
    }

    /// Notes the outcome of an edge, for which `seen` frames have been looked at in all.
    #[inline]
    fn note(&self, mut edge: Edge, seen: usize, note: Note) -> Option<Spot> {
        let Spot { memory, mut node, frames } = self.spot?;
        for count in frames..seen {
            (node, edge) = (memory.put(node, edge, Note::NeedsFrame)?, self.frame(count));
        }
        Some(Spot { memory, node: memory.put(node, edge, note)?, frames: seen })
    }
}

impl Spot {
    /// Fills in the winners from here on, and tells whether all of them are known.
    #[inline]
    fn winners(mut self, mut note: Note, winners: &mut VecDeque<u32>) -> bool {
        while let Note::Winner(production) = note {
            winners.push_back(production);
            let Some(next) = self.memory.get(self.node, Edge::Next) else {
                winners.clear();
                return false;
            };
            (self.node, note) = next;
        }
        true
    }
}
