//! Sets of terminals, as bits.

use crate::base::ids::{Id, TerminalId};

/// A set of terminals.
// The loops are indexed by hand because macros run unoptimised, where iterator adapters are calls.
#[derive(Clone, Debug, Default)]
pub struct TerminalSet(Vec<u64>);

impl TerminalSet {
    /// The set of one terminal.
    pub fn of(terminal: TerminalId) -> Self {
        let mut set = Self::default();
        set.insert(terminal);
        set
    }

    /// Adds a terminal.
    pub fn insert(&mut self, terminal: TerminalId) {
        let word = terminal.index() / 64;
        if word >= self.0.len() {
            self.0.resize(word + 1, 0);
        }
        self.0[word] |= 1 << (terminal.0 % 64);
    }

    /// Whether the terminal is a member.
    pub fn contains(&self, terminal: TerminalId) -> bool {
        let word = terminal.index() / 64;
        word < self.0.len() && self.0[word] & (1 << (terminal.0 % 64)) != 0
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        !self.meets(self)
    }

    /// Whether the two sets have a member in common.
    pub fn meets(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.0.as_slice(), other.0.as_slice());
        let mut word = 0;
        while word < ours.len() && word < theirs.len() {
            if ours[word] & theirs[word] != 0 {
                return true;
            }
            word += 1;
        }
        false
    }

    /// Adds the members of `other`, and tells whether any was new.
    pub fn add(&mut self, other: &Self) -> bool {
        if other.0.len() > self.0.len() {
            self.0.resize(other.0.len(), 0);
        }
        let (ours, theirs) = (self.0.as_mut_slice(), other.0.as_slice());
        let (mut word, mut gained) = (0, 0);
        while word < theirs.len() {
            gained |= theirs[word] & !ours[word];
            ours[word] |= theirs[word];
            word += 1;
        }
        gained != 0
    }

    /// The members that `other` lacks.
    #[must_use]
    pub fn without(&self, other: &Self) -> Self {
        let mut result = self.clone();
        let (ours, theirs) = (result.0.as_mut_slice(), other.0.as_slice());
        let mut word = 0;
        while word < ours.len() && word < theirs.len() {
            ours[word] &= !theirs[word];
            word += 1;
        }
        result
    }

    /// The members that `other` has too.
    #[must_use]
    pub fn common(&self, other: &Self) -> Self {
        self.without(&self.without(other))
    }

    /// A bit for each terminal, the first in the lowest bit of the first byte.
    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        for word in &self.0 {
            bytes.extend_from_slice(&word.to_le_bytes());
        }
        bytes
    }

    /// The members, in order.
    pub fn to_vec(&self) -> Vec<TerminalId> {
        let words = self.0.as_slice();
        let (mut members, mut word) = (Vec::new(), 0);
        while word < words.len() {
            let mut bits = words[word];
            while bits != 0 {
                members.push(TerminalId(word as u32 * 64 + bits.trailing_zeros()));
                bits &= bits - 1;
            }
            word += 1;
        }
        members
    }
}
