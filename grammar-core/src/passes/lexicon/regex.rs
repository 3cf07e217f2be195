//! Patterns, reduced to the five forms that the checks and the fast path need.

use regex_syntax::hir::{Hir, HirKind};

use super::lazy;
use super::ranges::{Ranges, ranges};
use crate::base::limits;
use crate::diagnostic::{Limit, PatternFault, Problem};

#[derive(Clone, Debug)]
pub(super) enum Regex {
    Class(Ranges),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Optional(Box<Regex>),
    Star(Box<Regex>),
}

impl Regex {
    pub fn is_nullable(&self) -> bool {
        match self {
            Self::Class(_) => false,
            Self::Sequence(parts) => parts.iter().all(Self::is_nullable),
            Self::Choice(options) => options.iter().any(Self::is_nullable),
            Self::Optional(_) | Self::Star(_) => true,
        }
    }
}

/// The pattern that matches exactly this text, and its source.
pub(super) fn literal(text: &str, ignore_case: bool) -> (String, Regex) {
    let (mut source, mut parts) = (String::new(), Vec::new());
    for letter in text.chars() {
        let cases = if ignore_case { cases(letter) } else { letter.to_string() };
        let escaped = regex_syntax::escape(&cases);
        let class: Vec<_> = cases.chars().map(|case| (case as u32, case as u32)).collect();
        source += &if class.len() > 1 { format!("[{escaped}]") } else { escaped };
        parts.push(Regex::Class(class));
    }
    (source, Regex::Sequence(parts))
}

/// The letter and its other cases, in order. A case of several letters, such as `SS` for `ß`, is none.
fn cases(letter: char) -> String {
    let single = |mapped: String| mapped.parse::<char>().ok();
    let upper = single(letter.to_string().to_uppercase()).unwrap_or(letter);
    let lower = single(upper.to_string().to_lowercase()).unwrap_or(letter);
    let mut cases = letter.to_string();
    for &case in &[upper, lower] {
        if !cases.contains(case) {
            let place = cases
                .chars()
                .map(|other| if other < case { other.len_utf8() } else { 0 })
                .sum::<usize>();
            cases.insert(place, case);
        }
    }
    cases
}

/// Checks a pattern, and returns it with the source that logos is to see.
pub(super) fn parse(source: &str) -> Result<(String, Regex), Problem> {
    let hir = regex_syntax::ParserBuilder::new()
        .nest_limit(limits::NESTING as u32)
        .build()
        .parse(source)
        .map_err(|error| {
            let (reason, offset) = match &error {
                regex_syntax::Error::Parse(error) => {
                    (error.kind().to_string(), error.span().start.offset)
                }
                regex_syntax::Error::Translate(error) => {
                    (error.kind().to_string(), error.span().start.offset)
                }
                other => (other.to_string(), 0),
            };
            let is_marks = source.chars().all(|mark| mark.is_ascii_punctuation() && mark != '\\');
            let character = source.get(..offset).map_or(0, |before| before.chars().count()) + 1;
            Problem::BadPattern(PatternFault::Syntax {
                reason,
                character,
                escaped: is_marks.then(|| regex_syntax::escape(source)),
            })
        })?;
    let (source, hir) = match lazy::as_greedy(&hir) {
        Some(greedy) => (greedy.to_string(), greedy),
        None => (source.to_owned(), hir),
    };
    if size(&hir) > limits::PATTERN_SIZE {
        return Err(Problem::Limit(Limit::PatternSize));
    }
    let regex = convert(&hir).map_err(Problem::BadPattern)?;
    if regex.is_nullable() {
        return Err(Problem::BadPattern(PatternFault::MatchesEmpty));
    }
    Ok((source, regex))
}

/// How much the pattern weighs once it is written out. A Unicode class costs logos many states.
fn size(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Class(class) => 1 + ranges(class).len() / 8,
        HirKind::Repetition(it) => {
            size(&it.sub).saturating_mul(it.max.unwrap_or(it.min.saturating_add(1)) as usize)
        }
        kind if kind.subs().is_empty() => 1,
        kind => kind.subs().iter().map(size).fold(0, usize::saturating_add),
    }
}

fn convert(hir: &Hir) -> Result<Regex, PatternFault> {
    let all = |subs: &[Hir]| {
        let mut all = Vec::new();
        for sub in subs {
            all.push(convert(sub)?);
        }
        Ok(all)
    };
    Ok(match hir.kind() {
        HirKind::Empty => Regex::Sequence(Vec::new()),
        HirKind::Literal(text) => literal(&String::from_utf8_lossy(&text.0), false).1,
        HirKind::Class(class) if class.is_empty() => return Err(PatternFault::EmptyClass),
        HirKind::Class(class) => Regex::Class(ranges(class)),
        HirKind::Look(_) => return Err(PatternFault::LookAround),
        HirKind::Capture(capture) => convert(&capture.sub)?,
        HirKind::Concat(subs) => Regex::Sequence(all(subs)?),
        HirKind::Alternation(subs) => Regex::Choice(all(subs)?),
        HirKind::Repetition(it) if !it.greedy && it.max != Some(it.min) => {
            return Err(PatternFault::Lazy);
        }
        HirKind::Repetition(it) => {
            let item = convert(&it.sub)?;
            let mut parts: Vec<_> = (0..it.min as usize).map(|_| item.clone()).collect();
            match it.max {
                Some(max) => {
                    while parts.len() < max as usize {
                        parts.push(Regex::Optional(Box::new(item.clone())));
                    }
                }
                None => parts.push(Regex::Star(Box::new(item))),
            }
            Regex::Sequence(parts)
        }
    })
}
