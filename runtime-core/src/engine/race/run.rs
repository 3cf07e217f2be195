//! One run of a race. It follows the [`Memory`] for as long as that knows the way, and only then starts
//! the rivals, takes them past the tokens so far, and notes what they go on to do.

use alloc::collections::VecDeque;

use super::memory::{Edge, LONGEST, Memory, Node, Note, Spot};
use super::{Ahead, Glimpse, Judge, Loss, Racer, Sight, Tie};

impl Judge {
    /// The winner of a race that starts with `first`, if the memory holds its whole run. The winners of the
    /// races within it are added to `later`. No token is queued, since reading one again costs less.
    #[inline(never)]
    pub fn recall(
        &mut self,
        (race, mut token): (u32, Glimpse),
        frames: &[u32],
        sight: impl Sight,
        later: &mut VecDeque<u32>,
    ) -> Option<u32> {
        let memory = self.memory?;
        let mut spot = memory.recall(Edge::Race(race), frames, 0)?;
        loop {
            spot = memory.recall(Edge::Step(spot.node, token.0), frames, spot.frames)?;
            self.earn();
            if spot.note != Note::YES {
                return memory.winners(spot.node, spot.note, later);
            }
            token = sight.after(token, |terminal| {
                memory.recall(Edge::Ask(spot.node, terminal), frames, spot.frames)?.note.as_answer()
            })?;
        }
    }
}

pub(in crate::engine) struct Run<'a> {
    judge: &'a mut Judge,
    frames: &'a [u32],
    /// The race's place in the table.
    race: u32,
    /// The terminals that have been taken, and how many of them the rivals are past, once they have started.
    terminals: [u16; LONGEST],
    taken: usize,
    stepped: Option<usize>,
    spot: Option<(&'static Memory, Spot)>,
}

impl<'a> Run<'a> {
    #[inline]
    pub fn new(judge: &'a mut Judge, frames: &'a [u32], race: u32) -> Self {
        let spot = judge.memory.and_then(|memory| {
            let known = memory.recall(Edge::Race(race), frames, 0);
            Some((
                memory,
                known.or_else(|| memory.note(Edge::Race(race), (frames, 0..0), Note::YES))?,
            ))
        });
        Self { judge, frames, race, terminals: [0; LONGEST], taken: 0, stepped: None, spot }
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
            self.spot = self.spot.filter(|(memory, _)| memory.has_room_after(self.taken));
            let known = self.recall(Edge::Step, terminal);
            if known.is_some() {
                self.judge.earn();
            }
            if let Some((_, Spot { note: Note::YES, .. })) = known {
                (self.spot, self.terminals[self.taken]) = (known, terminal);
            } else if let Some((memory, Spot { node, note, .. })) = known
                && let Some(first) = memory.winners(node, note, winners)
            {
                winners.push_front(first);
                return Ok(None);
            } else if let Some(tie) = self.step(terminal, winners)? {
                return Ok(tie);
            }
            self.taken += 1;
            terminal = ahead(&mut |terminal| self.accepts(terminal));
        }
    }

    /// Takes the rivals past a terminal. If that ends the race, it gives its tie, if any.
    #[cold]
    #[inline]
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
        if let Some((memory, spot)) = self.spot {
            let (edge, seen) = (Edge::Step(spot.node, terminal), (frames, spot.frames..seen));
            match tie {
                None => self.spot = memory.note(edge, seen, Note::YES).map(|it| (memory, it)),
                Some(None) => memory.note_winners(edge, seen, winners),
                Some(Some(_)) => {}
            }
        }
        Ok(tie)
    }

    #[inline]
    fn accepts(&mut self, terminal: u16) -> bool {
        if let Some((_, spot)) = self.recall(Edge::Ask, terminal) {
            return spot.note == Note::YES;
        }
        let frames = self.frames;
        let (is_accepted, seen) = self.rivals().accepts(frames, terminal);
        if let Some((memory, spot)) = self.spot {
            let edge = Edge::Ask(spot.node, terminal);
            memory.note(edge, (frames, spot.frames..seen), Note::answer(is_accepted));
        }
        is_accepted
    }

    /// The rivals, past all the terminals so far.
    #[inline]
    fn rivals(&mut self) -> &mut Racer {
        let racer = self.judge.racer();
        let stepped = self.stepped.replace(self.taken).unwrap_or_else(|| {
            racer.start(self.frames, self.race);
            0
        });
        for place in stepped..self.taken {
            // The memory says that these neither end the race nor are refused.
            let _ = racer.step(self.frames, self.terminals[place]);
        }
        racer
    }

    #[inline]
    fn recall(
        &self,
        edge: fn(Node, u16) -> Edge,
        terminal: u16,
    ) -> Option<(&'static Memory, Spot)> {
        let (memory, spot) = self.spot?;
        Some((memory, memory.recall(edge(spot.node, terminal), self.frames, spot.frames)?))
    }
}
