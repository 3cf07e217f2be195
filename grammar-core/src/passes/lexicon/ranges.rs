//! Character classes, as numbers.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use crate::base::{CollectVec, lists};

/// Sorted, disjoint, inclusive ranges of characters.
pub(super) type Ranges = Vec<(u32, u32)>;

pub(super) fn ranges(class: &Class) -> Ranges {
    match class {
        Class::Unicode(class) => {
            class.iter().map(|range| (range.start() as u32, range.end() as u32)).collect_vec()
        }
        Class::Bytes(class) => {
            class.iter().map(|range| (range.start().into(), range.end().into())).collect_vec()
        }
    }
}

/// The members of a class that is written in this crate.
pub(super) fn class(source: &str) -> Ranges {
    match regex_syntax::parse(source).as_ref().map(|hir| hir.kind()) {
        Ok(HirKind::Class(class)) => ranges(class),
        _ => unreachable!("`{source}` is a class"),
    }
}

pub(super) fn of(characters: &[char]) -> Ranges {
    union(characters.iter().map(|&it| (it as u32, it as u32)).collect_vec())
}

/// Puts any ranges in order, and joins those that touch.
pub(super) fn union(mut pieces: Ranges) -> Ranges {
    lists::sort(&mut pieces);
    let mut joined = Ranges::new();
    for (start, end) in pieces {
        match joined.last_mut() {
            Some(last) if start <= last.1 + 1 => last.1 = last.1.max(end),
            _ => joined.push((start, end)),
        }
    }
    joined
}

pub(super) fn contains(ranges: &Ranges, character: u32) -> bool {
    let place = ranges.partition_point(|&(_, end)| end < character);
    ranges.get(place).is_some_and(|&(start, _)| start <= character)
}

pub(super) fn count(ranges: &Ranges) -> u32 {
    ranges.iter().map(|&(start, end)| end - start + 1).sum()
}

/// The member of a class that has just one.
pub(super) fn only(ranges: &Ranges) -> Option<char> {
    match ranges[..] {
        [(start, end)] if start == end => char::from_u32(start),
        _ => None,
    }
}

/// Whether all the members are white space.
pub(super) fn are_blank(ranges: &Ranges) -> bool {
    let is_blank = |member: u32| char::from_u32(member).is_none_or(char::is_whitespace);
    ranges.iter().all(|&(start, end)| (start..end + 1).all(is_blank))
}

pub(super) fn without(class: &Ranges, character: char) -> Ranges {
    let range = |&(start, end): &(u32, u32)| {
        Some(ClassUnicodeRange::new(char::from_u32(start)?, char::from_u32(end)?))
    };
    let mut rest = ClassUnicode::new(class.iter().filter_map(range).collect_vec());
    rest.difference(&ClassUnicode::new(vec![ClassUnicodeRange::new(character, character)]));
    ranges(&Class::Unicode(rest))
}
