//! Plans the fast path that stands in front of logos.
//!
//! Most tokens can be told by their first byte. The parser then branches on that byte alone, and
//! measures the token only when it takes it, in an arm that already knows which token it is. A
//! pattern gets such a scanner only if each of its choices is settled by one byte. Wherever a
//! scanner meets anything else it gives up, and logos reads the token from its start.

use super::ranges::Ranges;
use super::regex::Regex;
use super::{Lexicon, Pattern};
use crate::base::ids::{IdVec, TerminalId};
use crate::model::plain;

/// A scanner is inlined where its token is taken, so only a small pattern gets one.
const LARGEST_SCANNER: usize = 40;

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

    fn or(self, other: Self) -> Self {
        Self { ascii: self.ascii | other.ascii, others: self.others || other.others }
    }

    fn meets(self, other: Self) -> bool {
        self.ascii & other.ascii != 0 || self.others && other.others
    }
}

/// The fast path of one lexicon.
#[derive(Debug)]
#[non_exhaustive]
pub struct FastPath {
    /// What a token is, by its first byte. The bytes from 128 up go to logos.
    pub first: [First; 128],
    /// How the end of a token is found when the parser takes it.
    pub ends: IdVec<TerminalId, End>,
}

/// What a first byte tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum First {
    /// Nothing: ask logos.
    Unknown,
    /// It is skipped.
    Blank,
    /// Only this terminal can start here.
    Terminal(TerminalId),
}

/// How the end of a token is found.
#[derive(Clone, Debug)]
pub enum End {
    /// logos has already found it.
    Known,
    /// The token has this many bytes, and they have all been seen.
    Length(usize),
    /// By a scanner.
    Scan(Vec<Scan>),
}

/// One step of a scanner.
#[derive(Clone, Debug)]
pub enum Scan {
    /// Takes one character that starts with one of these bytes, or gives up.
    One(Bytes),
    /// Takes as many of these bytes as there are.
    Run(Bytes),
    /// Follows the branch that the next byte selects. With none, it goes on if `optional` and
    /// otherwise gives up.
    Branch {
        /// The bytes that select each branch, and its steps.
        branches: Vec<(Bytes, Vec<Scan>)>,
        /// Whether no branch at all will do.
        optional: bool,
    },
    /// Again and again, takes a run of `plain` and then a branch, until no branch is selected.
    Loop {
        /// The bytes that are a whole round by themselves.
        plain: Bytes,
        /// The bytes that select each longer round, and its steps.
        branches: Vec<(Bytes, Vec<Scan>)>,
    },
    /// Gives up if the next byte is not ASCII, since the pattern might have taken it.
    AsciiNext,
}

impl FastPath {
    /// Plans the fast path.
    pub fn new(lexicon: &Lexicon, grammar: &plain::Grammar) -> Self {
        let firsts: Vec<_> =
            lexicon.patterns.iter().map(|pattern| first_bytes(&pattern.regex)).collect();
        let (mut seen, mut shared) = (0, 0);
        for first in &firsts {
            shared |= seen & first.ascii;
            seen |= first.ascii;
        }
        let mut path = Self {
            first: [First::Unknown; 128],
            ends: grammar.terminals.iter().map(|_| End::Known).collect::<Vec<_>>().into(),
        };
        for (index, pattern) in lexicon.patterns.iter().enumerate() {
            let first = firsts[index];
            let alone = first.ascii != 0 && first.ascii & shared == 0 && pattern.hook.is_none();
            let tells = match pattern.terminal {
                None if alone && is_blank(&pattern.regex) => First::Blank,
                None => continue,
                Some(id) => {
                    let length = fixed_length(&pattern.regex)
                        .filter(|_| pattern.hook.is_none() && lexicon.identifier != Some(id));
                    let scanner =
                        if alone && length != Some(1) { scanner(pattern, lexicon) } else { None };
                    let tells = scanner.is_some() || alone && length == Some(1);
                    path.ends[id] = match (scanner, length) {
                        (Some(steps), _) => End::Scan(steps),
                        (None, Some(length)) => End::Length(length),
                        (None, None) => End::Known,
                    };
                    if !tells {
                        continue;
                    }
                    First::Terminal(id)
                }
            };
            for byte in 0..=127 {
                if first.contains(byte) {
                    path.first[usize::from(byte)] = tells;
                }
            }
        }
        path
    }
}

/// The bytes that a match can start with.
pub(super) fn first_bytes(regex: &Regex) -> Bytes {
    match regex {
        Regex::Class(ranges) => Bytes { others: !is_ascii(ranges), ..certain(ranges) },
        Regex::Sequence(parts) => {
            let leading = parts
                .iter()
                .position(|part| !part.is_nullable())
                .map_or(parts.len(), |last| last + 1);
            union(&parts[..leading])
        }
        Regex::Choice(options) => union(options),
        Regex::Optional(item) | Regex::Star(item) => first_bytes(item),
    }
}

fn union(regexes: &[Regex]) -> Bytes {
    let mut union = Bytes::default();
    for regex in regexes {
        union = union.or(first_bytes(regex));
    }
    union
}

fn is_ascii(ranges: &Ranges) -> bool {
    ranges.iter().all(|&(_, end)| end < 128)
}

/// The first bytes that prove a character to be in the class.
fn certain(ranges: &Ranges) -> Bytes {
    let mut bytes = Bytes::default();
    for &(start, end) in ranges {
        if start < 128 {
            bytes.ascii |= (u128::MAX << start) & (u128::MAX >> (127 - end.min(127)));
        }
        bytes.others |= start <= 128 && end == char::MAX as u32;
    }
    bytes
}

/// Whether the pattern is `C` or `C+`, so that skipping one byte at a time comes to the same.
fn is_blank(regex: &Regex) -> bool {
    match regex {
        Regex::Class(_) => true,
        Regex::Sequence(parts) => match parts.as_slice() {
            [only] => is_blank(only),
            [first, Regex::Star(more)] => {
                let class = |regex: &Regex| {
                    steps(regex, Bytes::default(), &mut false)
                        .filter(|steps| matches!(steps[..], [Scan::One(_)]))
                };
                class(first).is_some()
                    && class(more).is_some()
                    && first_bytes(first) == first_bytes(more)
                    && !first_bytes(first).others
            }
            _ => false,
        },
        _ => false,
    }
}

/// The length of every match, if the pattern is a plain run of ASCII classes.
fn fixed_length(regex: &Regex) -> Option<usize> {
    match regex {
        Regex::Class(ranges) => is_ascii(ranges).then_some(1),
        Regex::Sequence(parts) => {
            let mut length = 0;
            for part in parts {
                length += fixed_length(part)?;
            }
            Some(length)
        }
        _ => None,
    }
}

fn size(regex: &Regex) -> usize {
    match regex {
        Regex::Class(_) => 1,
        Regex::Sequence(parts) | Regex::Choice(parts) => {
            parts.iter().map(size).fold(0, usize::saturating_add)
        }
        Regex::Optional(item) | Regex::Star(item) => size(item),
    }
}

fn scanner(pattern: &Pattern, lexicon: &Lexicon) -> Option<Vec<Scan>> {
    if size(&pattern.regex) > LARGEST_SCANNER {
        return None;
    }
    let mut partial = lexicon.identifier == pattern.terminal;
    let mut steps = steps(&pattern.regex, Bytes::default(), &mut partial)?;
    if partial {
        steps.push(Scan::AsciiNext);
    }
    Some(steps)
}

/// The steps for `regex` where `follow` can come next, if one byte settles each of its choices.
/// Sets `partial` on meeting a class with only some of the characters beyond ASCII.
fn steps(regex: &Regex, follow: Bytes, partial: &mut bool) -> Option<Vec<Scan>> {
    Some(match regex {
        Regex::Class(ranges) => {
            *partial |= certain(ranges) != first_bytes(regex);
            vec![Scan::One(certain(ranges))]
        }
        Regex::Sequence(parts) => {
            let (mut all, mut follow) = (Vec::new(), follow);
            for part in parts.iter().rev() {
                let mut own = steps(part, follow, partial)?;
                own.append(&mut all);
                all = own;
                follow = first_bytes(part).or(if part.is_nullable() {
                    follow
                } else {
                    Bytes::default()
                });
            }
            all
        }
        Regex::Choice(_) => {
            vec![Scan::Branch { branches: branches(regex, follow, partial)?, optional: false }]
        }
        Regex::Optional(_) | Regex::Star(_) if first_bytes(regex).meets(follow) => return None,
        Regex::Optional(item) => {
            vec![Scan::Branch { branches: branches(item, follow, partial)?, optional: true }]
        }
        Regex::Star(item) => {
            let (mut plain, mut longer) = (Bytes::default(), Vec::new());
            for (first, steps) in branches(item, follow.or(first_bytes(item)), partial)? {
                match steps[..] {
                    [Scan::One(bytes)] => plain = plain.or(bytes),
                    _ => longer.push((first, steps)),
                }
            }
            vec![if longer.is_empty() {
                Scan::Run(plain)
            } else {
                Scan::Loop { plain, branches: longer }
            }]
        }
    })
}

fn branches(regex: &Regex, follow: Bytes, partial: &mut bool) -> Option<Vec<(Bytes, Vec<Scan>)>> {
    let options = match regex {
        Regex::Choice(options) => options.as_slice(),
        _ => std::slice::from_ref(regex),
    };
    let (mut all, mut seen) = (Vec::new(), Bytes::default());
    for option in options {
        let first = first_bytes(option);
        if option.is_nullable() || first.meets(seen) {
            return None;
        }
        seen = seen.or(first);
        all.push((first, steps(option, follow, partial)?));
    }
    Some(all)
}
