//! The word scanner: it finds the end of a keyword or a name eight bytes at a time, and looks the
//! word up with one multiplication. No branch depends on a single letter, so few are mispredicted.
//!
//! `foretell_core::lexicon::words` plans it, and says when it gives up.

use super::fast_path::{ASK, IN_QUESTION};
use super::scan::{HIGH, ONES, in_range};

/// The bytes of a word that are looked up.
const KEY_BYTES: usize = 16;

/// The words of one grammar. Each is a constant, so that the compiler folds it into the code.
pub struct Words {
    /// The ranges of bytes that words are made of.
    pub ranges: &'static [(u8, u8)],
    /// Whether they include the letters of both cases, which `ranges` then leaves out.
    pub has_letters: bool,
    /// By the byte after a word: whether the scanner gives up.
    pub doubts: &'static [bool; 256],
    /// Whether words are looked up without regard to letter case.
    pub folds: bool,
    /// What the two halves of a key are multiplied by.
    pub multipliers: [u64; 2],
    /// What the slots of each group of keys are moved by, if there are many keys.
    pub moves: &'static [u16],
    /// The key in each slot. Their number is a power of two.
    pub keys: &'static [[u64; 2]],
    /// The terminal in each slot, or [`ASK`].
    pub terminals: &'static [u16],
}

impl Words {
    /// For [`Self::doubts`]: the ASCII bytes whose bits are set, and all the others.
    pub const fn doubts(ascii: u128) -> [bool; 256] {
        let (mut doubts, mut byte) = ([true; 256], 0);
        while byte < 128 {
            doubts[byte] = ascii >> byte & 1 == 1;
            byte += 1;
        }
        doubts
    }

    /// The terminal and the end of the word at `start`, or else [`ASK`]. A word that is not listed
    /// is a `name`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub fn scan(&self, bytes: &[u8], start: usize, name: u16) -> (u16, usize) {
        let padded;
        let window = match bytes.get(start..).and_then(<[u8]>::first_chunk::<KEY_BYTES>) {
            Some(window) => window,
            None => {
                padded = last_bytes(bytes, start);
                &padded
            }
        };
        let both = u128::from_le_bytes(*window);
        let (low, high) = (both as u64, (both >> 64) as u64);
        let (slot, length, is_listed);
        if let stops @ 1.. = self.stops(low) {
            let key = self.key(low, stops);
            (slot, length) = (self.slot([key, 0]), stops.trailing_zeros() as usize / 8);
            is_listed = self.keys[slot][0] == key;
        } else if let stops @ 1.. = self.stops(high) {
            let key = [self.fold(low), self.key(high, stops)];
            (slot, length) = (self.slot(key), 8 + stops.trailing_zeros() as usize / 8);
            is_listed = self.keys[slot] == key;
        } else {
            return self.scan_long(bytes, start, [self.fold(low), self.fold(high)], name);
        }
        let terminal = core::hint::select_unpredictable(is_listed, self.terminals[slot], name);
        (if self.doubts[usize::from(window[length])] { ASK } else { terminal }, start + length)
    }

    #[cold]
    #[inline]
    fn scan_long(&self, bytes: &[u8], start: usize, key: [u64; 2], name: u16) -> (u16, usize) {
        // A name that may not be the token must not read far.
        if name & IN_QUESTION != 0 || self.keys[self.slot(key)] == key {
            return (ASK, start);
        }
        let rest = &bytes[start + KEY_BYTES..];
        match rest.iter().position(|&byte| self.stops(byte.into()) & 0x80 != 0) {
            Some(length) if self.doubts[usize::from(rest[length])] => (ASK, start),
            Some(length) => (name, start + KEY_BYTES + length),
            None => (if self.doubts[0] { ASK } else { name }, bytes.len()),
        }
    }

    /// Sets the high bit of each byte that is no part of a word.
    #[inline]
    fn stops(&self, eight: u64) -> u64 {
        let mut members =
            if self.has_letters { in_range(eight | (ONES * 0x20), (b'a', b'z')) } else { 0 };
        for &range in self.ranges {
            members |= in_range(eight, range);
        }
        !members & HIGH
    }

    /// The bytes before the first stop.
    #[inline]
    fn key(&self, eight: u64, stops: u64) -> u64 {
        self.fold(eight) & ((stops ^ (stops - 1)) >> 8)
    }

    #[inline]
    fn fold(&self, eight: u64) -> u64 {
        if self.folds { eight | (ONES * 0x20) } else { eight }
    }

    #[inline]
    fn slot(&self, [low, high]: [u64; 2]) -> usize {
        let [first, second] = self.multipliers;
        let sum = low.wrapping_mul(first).wrapping_add(high.wrapping_mul(second));
        let bits = self.keys.len().ilog2();
        let by = match self.moves.len() {
            0 => 0,
            groups => self.moves[(sum >> (65 - 2 * bits)) as usize % groups],
        };
        ((sum >> (64 - bits)) as usize ^ usize::from(by)) % self.keys.len()
    }
}

/// The end of the input, and then zeros, which are no part of any word.
#[cold]
#[inline]
fn last_bytes(bytes: &[u8], start: usize) -> [u8; KEY_BYTES] {
    let mut padded = [0; KEY_BYTES];
    padded[..bytes.len() - start].copy_from_slice(&bytes[start..]);
    padded
}
