//! What the questions of one grammar have come to, in any parse so far.
//!
//! A race depends on nothing but the terminals that it reads and the top few frames of the stack. So its
//! course is a path in a tree: each edge is a terminal or a frame, and each node says what the race did
//! next. The same goes for whether a terminal can stand. Real input takes the same few paths again and again.
//!
//! The tree is a hash table of fixed size that only ever gains entries. Each entry is one atomic word,
//! whole in itself, so threads share it without a lock. Long races come again less often, and may fill only
//! half of it. Once it is full, new questions are just worked out.

use alloc::collections::VecDeque;
use core::ops::Range;
#[cfg(target_has_atomic = "64")]
use core::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The entries take half a megabyte of address space, and memory only as they are used.
const SLOT_BITS: u32 = 16;
const SLOTS: usize = 1 << SLOT_BITS;
/// How many slots are tried for one edge.
const PROBES: usize = 8;
/// The most tokens of a race that is short, and of one that is remembered at all.
const SHORT: usize = 8;
pub(super) const LONGEST: usize = 16;
/// The bits of a terminal, a frame, a race or a position.
const VALUE_BITS: u32 = 21;
const NOTE_BITS: u32 = VALUE_BITS + 1;

/// A slot.
pub(super) type Node = u32;

/// What leads to a node.
#[derive(Clone, Copy)]
pub(super) enum Edge {
    /// The race of this number starts.
    Race(u32),
    /// A [glance](super::glance) at the race of this number starts with this terminal.
    Glance(u32, u16),
    /// The lexer asks whether this terminal can stand at this position of the table.
    Stand(u32, u16),
    /// The rivals take this terminal.
    Step(Node, u16),
    /// The lexer asks whether they could.
    Ask(Node, u16),
    /// The next frame down, or none at the bottom of the stack.
    Frame(Node, Option<u32>),
    /// To the next winner.
    Next(Node),
}

/// What a node says, as it stands in the low bits of an entry.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Note(u32);

/// A node, with its note. The bottom of the stack counts as one of the `frames` on the way to it.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub node: Node,
    pub note: Note,
    pub frames: usize,
}

impl Edge {
    /// The high bits of its entry. There are none if the value is too large.
    #[inline]
    fn key(self) -> Option<u64> {
        let (kind, from, value) = match self {
            Self::Race(number) => (1, 0, number),
            Self::Glance(number, terminal) => (2, terminal.into(), number),
            Self::Stand(position, terminal) => (3, terminal.into(), position),
            Self::Step(from, terminal) => (4, from, terminal.into()),
            Self::Ask(from, terminal) => (5, from, terminal.into()),
            Self::Frame(from, frame) => (6, from, frame.map_or(0, |it| it + 1)),
            Self::Next(from) => (7, from, 0),
        };
        (value < 1 << VALUE_BITS)
            .then(|| (u64::from(from) << 3 | kind) << VALUE_BITS | u64::from(value))
    }
}

impl Note {
    /// What comes next depends on one more frame. A glance ends there.
    pub const NEEDS_FRAME: Self = Self(0);
    /// The race goes on, or the terminal can stand.
    pub const YES: Self = Self(1);
    /// The terminal cannot stand.
    const NO: Self = Self(2);
    const FIRST_WINNER: u32 = 4;

    #[inline]
    pub fn answer(is_yes: bool) -> Self {
        if is_yes { Self::YES } else { Self::NO }
    }

    #[inline]
    pub fn as_answer(self) -> Option<bool> {
        (self != Self::NEEDS_FRAME).then_some(self == Self::YES)
    }

    /// The race is over, and this production is its next winner.
    #[inline]
    fn winner(production: u32, is_last: bool) -> Self {
        Self(Self::FIRST_WINNER + 2 * production + u32::from(is_last))
    }

    /// The production, and whether it is the last winner.
    #[inline]
    fn as_winner(self) -> Option<(u32, bool)> {
        self.0.checked_sub(Self::FIRST_WINNER).map(|bits| (bits / 2, bits % 2 == 1))
    }
}

/// The answers of one grammar. On a target without atomic words it remembers nothing.
pub struct Memory {
    #[cfg(target_has_atomic = "64")]
    slots: [AtomicU64; SLOTS],
    #[cfg(target_has_atomic = "64")]
    filled: AtomicU64,
}

impl Memory {
    /// One that knows nothing yet.
    #[expect(clippy::new_without_default, reason = "it is only ever a static")]
    pub const fn new() -> Self {
        Self {
            #[cfg(target_has_atomic = "64")]
            slots: [const { AtomicU64::new(0) }; SLOTS],
            #[cfg(target_has_atomic = "64")]
            filled: AtomicU64::new(0),
        }
    }

    /// Whether a race that has taken so many tokens is to be remembered for one more.
    #[inline]
    pub(super) fn has_room_after(&self, tokens: usize) -> bool {
        tokens < SHORT || tokens < LONGEST && self.filled() < SLOTS / 2
    }

    /// Where an edge leads.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn get(&self, edge: Edge) -> Option<(Node, Note)> {
        let key = edge.key()?;
        for slot in probes(key) {
            match self.load(slot) {
                entry if entry >> NOTE_BITS == key => {
                    return Some((slot as Node, Note(entry as u32 % (1 << NOTE_BITS))));
                }
                0 => break,
                _ => {}
            }
        }
        None
    }

    /// Adds an edge, unless it is known, and gives the node that it leads to.
    #[inline]
    pub(super) fn put(&self, edge: Edge, note: Note) -> Option<Node> {
        let key = edge.key().filter(|_| note.0 < 1 << NOTE_BITS)?;
        let entry = key << NOTE_BITS | u64::from(note.0);
        probes(key).find(|&slot| self.fill(slot, entry)).map(|slot| slot as Node)
    }

    /// Follows an edge, and then those of the stack's frames, past the top few, that its outcome depends on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn recall(&self, edge: Edge, stack: &[u32], mut frames: usize) -> Option<Spot> {
        let (mut node, mut note) = self.get(edge)?;
        while note == Note::NEEDS_FRAME {
            (node, note) = self.get(Edge::Frame(node, frame_under(stack, frames)))?;
            frames += 1;
        }
        Some(Spot { node, note, frames })
    }

    /// Notes the outcome of an edge, for which these further frames from the top have been looked at.
    #[inline]
    pub(super) fn note(
        &self,
        mut edge: Edge,
        (stack, seen): (&[u32], Range<usize>),
        note: Note,
    ) -> Option<Spot> {
        let frames = seen.end;
        for count in seen {
            edge = Edge::Frame(self.put(edge, Note::NEEDS_FRAME)?, frame_under(stack, count));
        }
        Some(Spot { node: self.put(edge, note)?, note, frames })
    }

    /// As [`Self::note`], for an edge that ends a race.
    #[inline]
    pub(super) fn note_winners(
        &self,
        mut edge: Edge,
        (stack, mut seen): (&[u32], Range<usize>),
        winners: &VecDeque<u32>,
    ) {
        for (index, &production) in winners.iter().enumerate() {
            let note = Note::winner(production, index + 1 == winners.len());
            let Some(spot) = self.note(edge, (stack, core::mem::take(&mut seen)), note) else {
                break;
            };
            edge = Edge::Next(spot.node);
        }
    }

    /// The winner at a node, if those after it are known too. They are added to `later`, which was empty.
    #[inline]
    pub(super) fn winners(&self, node: Node, note: Note, later: &mut VecDeque<u32>) -> Option<u32> {
        let (first, mut is_last) = note.as_winner()?;
        let mut edge = Edge::Next(node);
        while !is_last {
            let next = self.get(edge).and_then(|(node, note)| Some((node, note.as_winner()?)));
            let Some((node, (production, ends))) = next else {
                later.clear();
                return None;
            };
            later.push_back(production);
            (edge, is_last) = (Edge::Next(node), ends);
        }
        Some(first)
    }
}

/// The frame under the top `count`.
#[inline]
fn frame_under(stack: &[u32], count: usize) -> Option<u32> {
    stack.len().checked_sub(count + 1).map(|place| stack[place])
}

#[cfg(target_has_atomic = "64")]
impl Memory {
    #[inline]
    fn load(&self, slot: usize) -> u64 {
        self.slots[slot].load(Relaxed)
    }

    /// Fills a slot if it is empty, and tells whether it now holds the entry.
    #[inline]
    fn fill(&self, slot: usize, entry: u64) -> bool {
        match self.slots[slot].compare_exchange(0, entry, Relaxed, Relaxed) {
            Ok(_) => {
                self.filled.fetch_add(1, Relaxed);
                true
            }
            Err(known) => known == entry,
        }
    }

    #[inline]
    fn filled(&self) -> usize {
        self.filled.load(Relaxed) as usize
    }
}

#[cfg(not(target_has_atomic = "64"))]
impl Memory {
    fn load(&self, _slot: usize) -> u64 {
        0
    }

    fn fill(&self, _slot: usize, _entry: u64) -> bool {
        false
    }

    fn filled(&self) -> usize {
        SLOTS
    }
}

#[inline]
fn probes(key: u64) -> impl Iterator<Item = usize> {
    let first = (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - SLOT_BITS)) as usize;
    (first..first + PROBES).map(|slot| slot % SLOTS)
}

#[cfg(all(test, target_has_atomic = "64"))]
mod tests {
    use super::*;

    #[test]
    fn long_races_leave_half_of_the_room_to_short_ones() {
        static MEMORY: Memory = Memory::new();
        assert!(!MEMORY.has_room_after(LONGEST));
        let with_room = (0..).take_while(|_| MEMORY.has_room_after(SHORT));
        let noted = with_room.filter_map(|race| MEMORY.put(Edge::Race(race), Note::YES));
        assert_eq!(noted.count(), SLOTS / 2);
        assert!(MEMORY.has_room_after(SHORT - 1));
    }
}
