//! Settles a race by the next few terminals alone, without a look at the stack.
//!
//! In `name ,` the rivals that want `.` or `(` are out, and the one that ends after `name` is left. A
//! whole race would go down the stack to see whether `,` may follow here. For a glance it is enough that
//! it may follow somewhere: if not here, the input is wrong whoever wins, and the table finds the exact
//! error afterwards. A loser's action could then run, so only a parser that builds a tree glances.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::memory::{Edge, Memory, Note};
use super::{Judge, Racer, Thread};
use crate::engine::Race;

/// A token's terminal and its end.
pub(crate) type Glimpse = (u16, usize);

/// The text that a glance reads.
pub(crate) trait Sight: Copy {
    /// The token after this one, if it is quickly told. `can_stand` gives `None` if it does not know.
    fn after(&self, last: Glimpse, can_stand: impl FnMut(u16) -> Option<bool>) -> Option<Glimpse>;
}

impl Judge {
    /// The winner of a race that starts with `first`, if a glance is enough. The winners of the races
    /// within it are added to `later`.
    #[inline]
    pub fn glance(
        &mut self,
        (race, first): (u32, Glimpse),
        sight: impl Sight,
        later: &mut VecDeque<u32>,
    ) -> Option<u32> {
        let memory = self.memory?;
        let (mut edge, mut token) = (Edge::Glance(race, first.0), first);
        while let Some((node, note)) = memory.get(edge) {
            self.earn();
            if note != Note::YES {
                return memory.winners(node, note, later);
            }
            let mut is_known = true;
            let next = sight.after(
                token,
                #[inline(always)]
                |terminal| {
                    let answer = memory.get(Edge::Ask(node, terminal));
                    is_known = answer.is_some();
                    answer?.1.as_answer()
                },
            );
            if !is_known {
                break;
            }
            token = next?;
            edge = Edge::Step(node, token.0);
        }
        self.learn(memory, (race, first), sight, later)
    }

    #[cold]
    #[inline(never)]
    fn learn(
        &mut self,
        memory: &Memory,
        (number, first): (u32, Glimpse),
        sight: impl Sight,
        later: &mut VecDeque<u32>,
    ) -> Option<u32> {
        let race = &self.table.races[number as usize];
        let racer = self.racer();
        // A glance is short, and must not use up the steps of the races that follow it.
        let work = racer.readings.work;
        racer.start(&[], number);
        Glance { racer, race, ended: None }.run(memory, (number, first), sight, later);
        racer.readings.work = work;
        later.pop_front()
    }
}

/// A race on an empty stack.
struct Glance<'a> {
    racer: &'a mut Racer,
    race: &'static Race,
    /// The reading that has left a token to the rest of the stack. Nothing can rule it out.
    ended: Option<Thread>,
}

impl Glance<'_> {
    /// Notes each step, and fills in the winners if there are any. It gives up if the memory is full.
    fn run(
        &mut self,
        memory: &Memory,
        (number, mut token): (u32, Glimpse),
        sight: impl Sight,
        winners: &mut VecDeque<u32>,
    ) -> Option<()> {
        let mut edge = Edge::Glance(number, token.0);
        for _ in (0..).take_while(|&taken| memory.has_room_after(taken)) {
            let Some(is_over) = self.step(token.0) else { break };
            if is_over {
                if self.racer.decide(winners).is_some() {
                    winners.clear();
                    break;
                }
                memory.note_winners(edge, (&[], 0..0), winners);
                return Some(());
            }
            let node = memory.put(edge, Note::YES)?;
            token = sight.after(token, |terminal| {
                let answer = self.can_stand(terminal);
                memory
                    .put(Edge::Ask(node, terminal), answer.map_or(Note::NEEDS_FRAME, Note::answer));
                answer
            })?;
            edge = Edge::Step(node, token.0);
        }
        memory.put(edge, Note::NEEDS_FRAME);
        None
    }

    /// Takes the readings past a terminal, and tells whether one is left, unless only the stack can tell.
    #[inline]
    fn step(&mut self, terminal: u16) -> Option<bool> {
        self.racer.earn(1);
        let mut threads = self.after(terminal);
        if let Some(place) = threads.iter().position(|it| it.has_ended())
            && self.ended.replace(threads.swap_remove(place)).is_some()
        {
            return None;
        }
        let goes_on = !threads.is_empty();
        self.racer.threads = if goes_on { threads } else { alloc::vec![self.ended?] };
        Some(!goes_on || self.ended.is_none() && self.racer.is_over(terminal))
    }

    /// A reading that has ended may yet win, and read the same text as another token.
    #[inline]
    fn can_stand(&mut self, terminal: u16) -> Option<bool> {
        let threads = self.after(terminal);
        let depends_on_stack = self.ended.is_some() || threads.iter().any(|it| it.has_ended());
        (!depends_on_stack).then_some(!threads.is_empty())
    }

    #[inline]
    fn after(&mut self, terminal: u16) -> Vec<Thread> {
        let Racer { readings, threads, .. } = self.racer;
        let mut threads = threads.clone();
        readings.is_open_ended = self.race.may_precede(terminal);
        if !readings.step(&[], &mut threads, terminal) {
            threads.clear();
        }
        readings.is_open_ended = false;
        threads
    }
}
