//! The steps of the generated scanners that are worth more than a line. They take eight bytes at a time.

pub(super) const ONES: u64 = u64::from_ne_bytes([1; 8]);
const SHORT: usize = 3;
pub(super) const HIGH: u64 = ONES * 0x80;

/// The eight bytes from `at`, the first in the low bits.
#[inline]
fn word(bytes: &[u8], at: usize) -> Option<u64> {
    Some(u64::from_le_bytes(*bytes.get(at..at + 8)?.first_chunk()?))
}

/// Sets the high bit of each byte that is in the range of ASCII, and no other bit.
#[inline]
pub(super) fn in_range(word: u64, (low, high): (u8, u8)) -> u64 {
    // With the high bits cleared, no sum carries into the next byte.
    let seven = word & !HIGH;
    (seven + ONES * u64::from(0x80 - low)) & !(seven + ONES * u64::from(0x7f - high)) & !word & HIGH
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn run<const N: usize>(bytes: &[u8], mut at: usize, ranges: [(u8, u8); N], inside: bool) -> usize {
    while let Some(word) = word(bytes, at) {
        // In a large function, the optimiser would leave a `fold` as a call.
        let mut members = 0;
        for &range in &ranges {
            members |= in_range(word, range);
        }
        let stops = if inside { !members & HIGH } else { members };
        if stops != 0 {
            return at + stops.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    while at < bytes.len() && is_member(bytes[at], &ranges) == inside {
        at += 1;
    }
    at
}

#[inline]
fn is_member(byte: u8, mut ranges: &[(u8, u8)]) -> bool {
    while let [(low, high), rest @ ..] = ranges {
        if *low <= byte && byte <= *high {
            return true;
        }
        ranges = rest;
    }
    false
}

/// The end of the run of bytes from `at` that are in these ranges of ASCII.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn within<const N: usize>(bytes: &[u8], at: usize, ranges: [(u8, u8); N]) -> usize {
    // Such a run is a number or a name, and mostly short. Predicted branches get through a few
    // bytes sooner than the arithmetic on a word does.
    let mut end = at;
    while end < at + SHORT {
        if end >= bytes.len() || !is_member(bytes[end], &ranges) {
            return end;
        }
        end += 1;
    }
    run(bytes, end, ranges, true)
}

/// The end of the run of bytes from `at` that are not in these ranges of ASCII.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn until<const N: usize>(bytes: &[u8], at: usize, ranges: [(u8, u8); N]) -> usize {
    run(bytes, at, ranges, false)
}

/// The end of the run of spaces from `at`, or a place in it within a word of the end of the input.
#[inline]
pub(super) fn spaces(bytes: &[u8], mut at: usize) -> usize {
    while let Some(word) = word(bytes, at) {
        let others = word ^ (ONES * b' ' as u64);
        if others != 0 {
            return at + others.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    at
}

/// The end of the character that starts at `at`.
#[inline]
pub fn character(bytes: &[u8], at: usize) -> usize {
    at + (bytes[at].leading_ones() as usize).max(1)
}

/// The first place from `at` that holds one of these bytes, or one beyond ASCII if `or_others`, or else the end.
#[inline]
pub(crate) fn find<const N: usize>(
    bytes: &[u8],
    mut at: usize,
    wanted: [u8; N],
    or_others: bool,
) -> usize {
    while let Some(word) = word(bytes, at) {
        // A borrow may mark bytes above the first zero too, but never one below it.
        let zeros = |word: u64| word.wrapping_sub(ONES) & !word & HIGH;
        let others = if or_others { word & HIGH } else { 0 };
        let hits =
            wanted.iter().fold(others, |hits, &it| hits | zeros(word ^ (ONES * u64::from(it))));
        if hits != 0 {
            return at + hits.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    while at < bytes.len() && !wanted.contains(&bytes[at]) && (bytes[at].is_ascii() || !or_others) {
        at += 1;
    }
    at
}
