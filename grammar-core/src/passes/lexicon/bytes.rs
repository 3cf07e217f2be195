//! Sets of first bytes.

use super::ranges::Ranges;
use super::regex::Regex;

/// A set of ASCII bytes, with or without all the others.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bytes {
    /// Bit `n` is byte `n`.
    pub ascii: u128,
    /// Whether the bytes from 128 up belong.
    pub others: bool,
}

impl Bytes {
    /// The ASCII bytes that pass a test.
    pub(crate) fn ascii_where(passes: &dyn Fn(u8) -> bool) -> Self {
        let ascii = (0..128).filter(|&byte| passes(byte)).fold(0, |set, byte| set | 1 << byte);
        Self { ascii, others: false }
    }

    /// Whether the byte is a member.
    pub fn contains(self, byte: u8) -> bool {
        if byte < 128 { self.ascii >> byte & 1 == 1 } else { self.others }
    }

    /// The members as inclusive ranges.
    pub fn ranges(self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for byte in 0..=255 {
            match ranges.last_mut() {
                _ if !self.contains(byte) => {}
                Some((_, end)) if *end + 1 == byte => *end = byte,
                _ => ranges.push((byte, byte)),
            }
        }
        ranges
    }

    /// Every other byte.
    #[must_use]
    pub fn complement(self) -> Self {
        Self { ascii: !self.ascii, others: !self.others }
    }

    pub(super) fn or(self, other: Self) -> Self {
        Self { ascii: self.ascii | other.ascii, others: self.others || other.others }
    }

    pub(super) fn and(self, other: Self) -> Self {
        Self { ascii: self.ascii & other.ascii, others: self.others && other.others }
    }

    pub(super) fn meets(self, other: Self) -> bool {
        self.ascii & other.ascii != 0 || self.others && other.others
    }
}

/// The bytes that a match can start with.
pub(super) fn first_bytes(regex: &Regex) -> Bytes {
    let union = |all: &[Regex]| all.iter().map(first_bytes).fold(Bytes::default(), Bytes::or);
    match regex {
        Regex::Class(ranges) => Bytes { others: !is_ascii(ranges), ..certain(ranges) },
        Regex::Sequence(parts) => {
            let last = parts.iter().position(|part| !part.is_nullable());
            union(&parts[..last.map_or(parts.len(), |last| last + 1)])
        }
        Regex::Choice(options) => union(options),
        Regex::Repeat { item, .. } => first_bytes(item),
        Regex::Ahead(..) => Bytes::default(),
    }
}

pub(super) fn is_ascii(ranges: &Ranges) -> bool {
    ranges.last().is_none_or(|&(_, end)| end < 128)
}

/// The first bytes that prove a character to be in the class.
pub(super) fn certain(ranges: &Ranges) -> Bytes {
    let mut bytes = Bytes::default();
    for &(start, end) in ranges.iter().take_while(|range| range.0 <= 128) {
        if start < 128 {
            bytes.ascii |= (u128::MAX << start) & (u128::MAX >> (127 - end.min(127)));
        }
        bytes.others |= end == char::MAX as u32;
    }
    bytes
}
