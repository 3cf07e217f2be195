//! Reads a pattern: the syntax of the `regex` crate, and at its end a test of what comes next.

use regex_syntax::ast::ErrorKind;
use regex_syntax::hir::{Hir, HirKind, Look};
use regex_syntax::{Error, ParserBuilder};

use super::ranges::{self, ranges};
use super::regex::{Regex, Test};
use crate::base::limits;
use crate::diagnostic::{Limit, PatternFault, Problem};

/// The parser of the `regex` crate has no look-ahead, so it is given a group with such a name.
const IS: &str = "__foretell_is";
const IS_NOT: &str = "__foretell_not";

/// The pattern is parsed once more for each test in it.
const MOST_TESTS: usize = 200;

pub(super) fn parse(source: &str) -> Result<Regex, Problem> {
    let regex = convert(&with_tests_as_groups(source)?, true).map_err(Problem::BadPattern)?;
    if regex.size() > limits::PATTERN_SIZE {
        return Err(Problem::Limit(Limit::PatternSize));
    }
    if regex.is_nullable() {
        return Err(Problem::BadPattern(PatternFault::MatchesEmpty));
    }
    Ok(without_laziness(&regex).unwrap_or(regex))
}

fn with_tests_as_groups(source: &str) -> Result<Hir, Problem> {
    let parse = |text: &str| {
        ParserBuilder::new()
            .nest_limit(limits::NESTING as u32)
            .build()
            .parse(text)
            .map_err(Box::new)
    };
    // `(?:` is as long as `(?=`, so any other mistake is still found at its written place.
    let (mut text, mut marks) = (source.to_owned(), Vec::new());
    loop {
        match parse(&text).map_err(|error| *error) {
            Ok(hir) if marks.is_empty() => return Ok(hir),
            Ok(_) => break,
            Err(Error::Parse(error)) if *error.kind() == ErrorKind::UnsupportedLookAround => {
                let mark = error.span().end.offset - 1;
                if text[..mark].ends_with('<') {
                    return Err(Problem::BadPattern(PatternFault::LookAround));
                } else if marks.len() == MOST_TESTS {
                    return Err(Problem::Limit(Limit::PatternSize));
                }
                text = format!("{}:{}", &text[..mark], &text[mark + 1..]);
                marks.push(mark);
            }
            Err(error) => return Err(syntax_error(source, &error)),
        }
    }
    for &mark in marks.iter().rev() {
        let name = if source[mark..].starts_with('=') { IS } else { IS_NOT };
        text = format!("{}P<{name}{mark}>{}", &text[..mark], &text[mark + 1..]);
    }
    parse(&text).map_err(|error| syntax_error(source, &error))
}

fn syntax_error(source: &str, error: &Error) -> Problem {
    let (reason, offset) = match error {
        Error::Parse(error) => (error.kind().to_string(), error.span().start.offset),
        Error::Translate(error) => (error.kind().to_string(), error.span().start.offset),
        other => (other.to_string(), 0),
    };
    let is_marks = source.chars().all(|mark| mark.is_ascii_punctuation() && mark != '\\');
    Problem::BadPattern(PatternFault::Syntax {
        reason,
        character: source.get(..offset).map_or(0, |before| before.chars().count()) + 1,
        escaped: is_marks.then(|| regex_syntax::escape(source)),
    })
}

/// `is_last` says that nothing of the pattern can come after this part.
fn convert(hir: &Hir, is_last: bool) -> Result<Regex, PatternFault> {
    let ahead = |test, next| match is_last {
        true => Ok(Regex::Ahead(test, Box::new(next))),
        false => Err(PatternFault::TestNotLast),
    };
    Ok(match hir.kind() {
        HirKind::Empty => Regex::Sequence(Vec::new()),
        HirKind::Literal(text) => sequence(vec![Regex::text(&String::from_utf8_lossy(&text.0))]),
        HirKind::Class(class) if class.is_empty() => return Err(PatternFault::EmptyClass),
        HirKind::Class(class) => Regex::Class(ranges(class)),
        HirKind::Look(Look::WordUnicode) => {
            ahead(Test::Boundary, Regex::Class(ranges::class(r"\w")))?
        }
        HirKind::Look(Look::WordAscii) => {
            ahead(Test::Boundary, Regex::Class(ranges::class("[0-9A-Za-z_]")))?
        }
        HirKind::Look(_) => return Err(PatternFault::LookAround),
        HirKind::Capture(group) => {
            let test = match group.name.as_deref() {
                Some(name) if name.starts_with(IS) => Test::Is,
                Some(name) if name.starts_with(IS_NOT) => Test::IsNot,
                _ => return convert(&group.sub, is_last),
            };
            let next = convert(&group.sub, false)?;
            if next.is_nullable() || next.is_unbounded() {
                return Err(PatternFault::TestOfAnyLength);
            }
            ahead(test, next)?
        }
        HirKind::Concat(parts) => {
            let mut all = Vec::new();
            for (index, part) in parts.iter().enumerate() {
                all.push(convert(part, is_last && index + 1 == parts.len())?);
            }
            sequence(all)
        }
        HirKind::Alternation(options) => {
            let mut all = Vec::new();
            for option in options {
                match (all.last_mut(), convert(option, is_last)?) {
                    (Some(Regex::Class(class)), Regex::Class(more)) => {
                        *class = ranges::union([&class[..], &more].concat());
                    }
                    (_, option) => all.push(option),
                }
            }
            if all.len() == 1 { all.remove(0) } else { Regex::Choice(all) }
        }
        HirKind::Repetition(it) => Regex::Repeat {
            item: Box::new(convert(&it.sub, is_last && it.max == Some(1))?),
            min: it.min as usize,
            max: it.max.map(|max| max as usize),
            is_lazy: !it.greedy && it.max != Some(it.min),
        },
    })
}

/// A sequence with no sequence in it, or its only part.
fn sequence(parts: Vec<Regex>) -> Regex {
    let mut flat = Vec::new();
    for part in parts {
        match part {
            Regex::Sequence(mut inner) => flat.append(&mut inner),
            part => flat.push(part),
        }
    }
    if flat.len() == 1 { flat.remove(0) } else { Regex::Sequence(flat) }
}

/// `'.*?'` is `'[^'\n]*'`, which logos and the fast path can match.
fn without_laziness(regex: &Regex) -> Option<Regex> {
    let Regex::Sequence(parts) = regex else { return None };
    let [start @ .., Regex::Repeat { item, min, max: None, is_lazy: true }, Regex::Class(end)] =
        parts.as_slice()
    else {
        return None;
    };
    let Regex::Class(class) = &**item else { return None };
    let closer = ranges::only(end)?;
    let others = ranges::without(class, closer);
    if others.is_empty() || !start.iter().all(|part| matches!(part, Regex::Class(_))) {
        return None;
    }
    let mut parts = start.to_vec();
    for _ in 0..*min {
        parts.push((**item).clone());
    }
    parts.push(Regex::at_least(0, others));
    parts.push(Regex::Class(end.clone()));
    Some(Regex::Sequence(parts))
}
