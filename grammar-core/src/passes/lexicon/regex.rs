//! Patterns, reduced to the five forms that the automata and the fast path need.

use std::fmt::{self, Write};

use super::ranges::{self, Ranges};
use crate::base::{CollectVec, lists};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Regex {
    Class(Ranges),
    Sequence(Vec<Regex>),
    /// The earlier option is preferred, which matters only beside a lazy repetition.
    Choice(Vec<Regex>),
    Repeat {
        item: Box<Regex>,
        min: usize,
        max: Option<usize>,
        is_lazy: bool,
    },
    /// A test of what comes next. The match ends with it.
    Ahead(Test, Box<Regex>),
}

/// How the text after a match is tested. The runtime knows these by their numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Test {
    /// `(?=…)`.
    Is = 1,
    /// `(?!…)`.
    IsNot = 2,
    /// `\b`, with the class of word characters.
    Boundary = 3,
}

impl Regex {
    pub fn text(text: &str) -> Self {
        Self::Sequence(
            text.chars().map(|it| Self::Class(vec![(it as u32, it as u32)])).collect_vec(),
        )
    }

    pub fn at_least(min: usize, class: Ranges) -> Self {
        Self::Repeat { item: Box::new(Self::Class(class)), min, max: None, is_lazy: false }
    }

    /// The parts that take text.
    fn parts(&self) -> &[Self] {
        match self {
            Self::Class(_) | Self::Ahead(..) => &[],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat { item, .. } => std::slice::from_ref(item),
        }
    }

    /// Whether it, or a part of it at any depth, passes a test.
    pub fn any(&self, passes: &dyn Fn(&Self) -> bool) -> bool {
        passes(self) || self.parts().iter().any(|part| part.any(passes))
    }

    pub fn is_nullable(&self) -> bool {
        match self {
            Self::Class(_) => false,
            Self::Sequence(parts) => parts.iter().all(Self::is_nullable),
            Self::Choice(options) => options.iter().any(Self::is_nullable),
            Self::Repeat { item, min, .. } => *min == 0 || item.is_nullable(),
            Self::Ahead(..) => true,
        }
    }

    pub fn is_lazy(&self) -> bool {
        self.any(&|part| matches!(part, Self::Repeat { is_lazy: true, .. }))
    }

    pub fn looks_ahead(&self) -> bool {
        self.any(&|part| matches!(part, Self::Ahead(..)))
    }

    pub fn is_unbounded(&self) -> bool {
        self.any(&|part| matches!(part, Self::Repeat { max: None, .. }))
    }

    /// Whether it spells out a few texts, in whatever letter case.
    pub fn is_spelled(&self) -> bool {
        const MOST_CASES: u32 = 4;
        !self.any(&|part| match part {
            Self::Class(class) => ranges::count(class) > MOST_CASES,
            Self::Repeat { .. } | Self::Ahead(..) => true,
            _ => false,
        })
    }

    /// Whether it takes nothing but white space.
    pub fn is_blank(&self) -> bool {
        !self.any(&|it| matches!(it, Self::Class(it) if !ranges::are_blank(it)))
    }

    /// The class `C`, if the pattern is `C` or `C+`, and whether it repeats.
    pub fn as_run(&self) -> Option<(&Ranges, bool)> {
        match self {
            Self::Class(class) => Some((class, false)),
            Self::Sequence(parts) => match parts.as_slice() {
                [only] => only.as_run(),
                [Self::Class(first), Self::Repeat { item, min: 0, max: None, is_lazy: false }] => {
                    matches!(&**item, Self::Class(more) if more == first).then_some((first, true))
                }
                _ => None,
            },
            Self::Repeat { item, min: 1, max: None, is_lazy: false } => {
                Some((item.as_run()?.0, true))
            }
            _ => None,
        }
    }

    /// Whether it matches all of a short text, with no regard to laziness or to what comes next.
    pub fn matches(&self, text: &str) -> bool {
        let text: Vec<char> = text.chars().collect_vec();
        self.ends(&text, vec![0]).contains(&text.len())
    }

    /// Where a match can end that begins at one of `starts`.
    fn ends(&self, text: &[char], mut starts: Vec<usize>) -> Vec<usize> {
        match self {
            Self::Class(class) => {
                starts.retain(|&at| {
                    text.get(at).is_some_and(|&it| ranges::contains(class, it as u32))
                });
                starts.iter_mut().for_each(|at| *at += 1);
                starts
            }
            _ if starts.is_empty() => starts,
            Self::Sequence(parts) => parts.iter().fold(starts, |at, part| part.ends(text, at)),
            Self::Choice(options) => {
                let mut ends = Vec::new();
                for option in options {
                    ends.append(&mut option.ends(text, starts.clone()));
                }
                lists::sort(&mut ends);
                ends.dedup();
                ends
            }
            Self::Repeat { item, min, max, .. } => {
                let mut latest = (0..*min).fold(starts, |at, _| item.ends(text, at));
                let mut ends = latest.clone();
                for _ in *min..max.unwrap_or(usize::MAX) {
                    latest = item.ends(text, latest);
                    latest.retain(|at| !ends.contains(at));
                    if latest.is_empty() {
                        break;
                    }
                    ends.extend(&latest);
                }
                ends
            }
            Self::Ahead(..) => starts,
        }
    }

    /// How much it weighs once it is written out. A Unicode class costs logos many states.
    pub fn size(&self) -> usize {
        match self {
            Self::Class(class) => 1 + class.len() / 8,
            Self::Repeat { item, min, max, .. } => {
                item.size().saturating_mul(max.unwrap_or(min.saturating_add(1)))
            }
            Self::Ahead(_, next) => next.size(),
            _ => self.parts().iter().map(Self::size).fold(0, usize::saturating_add),
        }
    }
}

/// The syntax of the `regex` crate, without the tests of what comes next.
///
/// Every mark is escaped and every repeated part is grouped, so no two parts can run together into
/// something else, such as a lazy `x+?` or the `(?&name)` of logos.
impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Class(class) if ranges::count(class) == 1 => character(f, class[0].0),
            Self::Class(class) => {
                f.write_char('[')?;
                for &(start, end) in class {
                    character(f, start)?;
                    if end > start {
                        f.write_char('-')?;
                        character(f, end)?;
                    }
                }
                f.write_char(']')
            }
            Self::Sequence(parts) => parts.iter().try_for_each(|part| part.fmt(f)),
            Self::Choice(options) => {
                for (index, option) in options.iter().enumerate() {
                    write!(f, "{}{option}", if index == 0 { "(?:" } else { "|" })?;
                }
                f.write_char(')')
            }
            Self::Repeat { item, min, max, is_lazy } => {
                match **item {
                    Self::Class(_) | Self::Choice(_) => item.fmt(f)?,
                    _ => write!(f, "(?:{item})")?,
                }
                match (min, max) {
                    (0, None) => f.write_char('*')?,
                    (1, None) => f.write_char('+')?,
                    (_, None) => write!(f, "{{{min},}}")?,
                    (_, Some(max)) => write!(f, "{{{min},{max}}}")?,
                }
                f.write_str(if *is_lazy { "?" } else { "" })
            }
            Self::Ahead(..) => Ok(()),
        }
    }
}

fn character(f: &mut fmt::Formatter<'_>, code: u32) -> fmt::Result {
    match char::from_u32(code) {
        Some(letter) if letter.is_ascii_alphanumeric() => f.write_char(letter),
        _ => write!(f, "\\x{{{code:x}}}"),
    }
}
