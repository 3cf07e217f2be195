//! What the short races of one grammar have come to, in any parse so far.
//!
//! A race depends on nothing but the terminals that it reads and the top few frames of the stack. So its
//! course is a path in a tree: each edge is a terminal or a frame, and each node says what the race did
//! next. Real input takes the same few paths again and again.
//!
//! The tree is a hash table of fixed size that only ever gains entries. Each entry is one atomic word,
//! whole in itself, so threads share it without a lock. Once it is full, new races are just run.

#[cfg(target_has_atomic = "64")]
use core::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The entries take half a megabyte of address space, and memory only as they are used.
const SLOT_BITS: u32 = 16;
const SLOTS: usize = 1 << SLOT_BITS;
/// How many slots are tried for one edge.
const PROBES: usize = 8;
/// The bits of a terminal, a frame, a race or a production.
const VALUE_BITS: u32 = 21;
const NOTE_BITS: u32 = VALUE_BITS + 1;

/// A slot, or [`ROOT`].
pub(super) type Node = u32;
pub(super) const ROOT: Node = SLOTS as Node;

/// What leads from one node to the next.
#[derive(Clone, Copy)]
pub(super) enum Edge {
    /// From the root: the race of this number.
    Race(u32),
    /// The rivals take this terminal.
    Step(u16),
    /// The lexer asks whether they could.
    Ask(u16),
    /// The next frame down, or none at the bottom of the stack.
    Frame(Option<u32>),
    /// To the next winner.
    Next,
}

/// What a node says.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Note {
    /// What comes next depends on one more frame.
    NeedsFrame,
    /// The race goes on, or the terminal can stand.
    Yes,
    /// The terminal cannot stand, or there is no further winner.
    No,
    /// The race is over, and this production is its next winner.
    Winner(u32),
}

impl Edge {
    /// With its node, as the high bits of an entry. There is none if the value is too large.
    #[inline]
    fn key(self, from: Node) -> Option<u64> {
        let (kind, value) = match self {
            Self::Race(number) => (1, number),
            Self::Step(terminal) => (2, terminal.into()),
            Self::Ask(terminal) => (3, terminal.into()),
            Self::Frame(frame) => (4, frame.map_or(0, |it| it + 1)),
            Self::Next => (5, 0),
        };
        (value < 1 << VALUE_BITS)
            .then(|| (u64::from(from) << 3 | kind) << VALUE_BITS | u64::from(value))
    }
}

impl Note {
    #[inline]
    fn pack(self) -> Option<u64> {
        match self {
            Self::NeedsFrame => Some(0),
            Self::Yes => Some(1),
            Self::No => Some(2),
            Self::Winner(production) => {
                (production < 1 << VALUE_BITS).then(|| u64::from(production) + 3)
            }
        }
    }

    #[inline]
    fn unpack(entry: u64) -> Self {
        match entry % (1 << NOTE_BITS) {
            0 => Self::NeedsFrame,
            1 => Self::Yes,
            2 => Self::No,
            winner => Self::Winner(winner as u32 - 3),
        }
    }
}

/// The races of one grammar. On a target without atomic words it remembers nothing.
pub struct Memory {
    #[cfg(target_has_atomic = "64")]
    slots: [AtomicU64; SLOTS],
}

impl Memory {
    /// One that knows nothing yet.
    #[expect(clippy::new_without_default, reason = "it is only ever a static")]
    pub const fn new() -> Self {
        Self {
            #[cfg(target_has_atomic = "64")]
            slots: [const { AtomicU64::new(0) }; SLOTS],
        }
    }

    /// Where an edge leads.
    #[inline]
    pub(super) fn get(&self, from: Node, edge: Edge) -> Option<(Node, Note)> {
        let key = edge.key(from)?;
        let mut entries =
            probes(key).map(|slot| (slot, self.load(slot))).take_while(|it| it.1 != 0);
        entries
            .find(|it| it.1 >> NOTE_BITS == key)
            .map(|(slot, entry)| (slot as Node, Note::unpack(entry)))
    }

    /// Adds an edge, unless it is known, and gives the node that it leads to.
    #[inline]
    pub(super) fn put(&self, from: Node, edge: Edge, note: Note) -> Option<Node> {
        let key = edge.key(from)?;
        let entry = key << NOTE_BITS | note.pack()?;
        probes(key).find(|&slot| self.fill(slot, entry)).map(|slot| slot as Node)
    }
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
        self.slots[slot]
            .compare_exchange(0, entry, Relaxed, Relaxed)
            .map_or_else(|known| known == entry, |_| true)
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
}

#[inline]
fn probes(key: u64) -> impl Iterator<Item = usize> {
    let first = (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - SLOT_BITS)) as usize;
    (first..first + PROBES).map(|slot| slot % SLOTS)
}
