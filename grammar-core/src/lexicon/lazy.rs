//! Gives a lazy repetition its meaning. logos would match it greedily, without a word.
//!
//! `start C*? end` becomes the pattern of "characters of C, up to the first `end`", built from the
//! automaton that searches for `end`.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};

use super::regex::ranges;

/// The pattern grows fast with a closer that overlaps itself.
const LONGEST_CLOSER: usize = 12;

/// An equal pattern without the lazy repetition, if that is of one class and only text follows it.
pub(super) fn as_greedy(hir: &Hir) -> Option<Hir> {
    let HirKind::Concat(parts) = bare(hir).kind() else { return None };
    let [start @ .., body, end] = parts.as_slice() else { return None };
    let (HirKind::Repetition(body), HirKind::Literal(end)) = (bare(body).kind(), bare(end).kind())
    else {
        return None;
    };
    let closer: Vec<char> = std::str::from_utf8(&end.0).ok()?.chars().collect();
    if body.greedy || body.max.is_some() || closer.len() > LONGEST_CLOSER {
        return None;
    }
    let class = one_character(&body.sub)?;
    let mut parts = start.to_vec();
    let item = Hir::class(Class::Unicode(class.clone()));
    parts.push(Hir::repetition(Repetition {
        min: body.min,
        max: Some(body.min),
        greedy: true,
        sub: Box::new(item.clone()),
    }));
    let in_class =
        |letter: &char| class.iter().any(|range| (range.start()..=range.end()).contains(letter));
    if closer.iter().all(in_class) {
        parts.push(through_first(&closer, &class));
    } else {
        // The repetition cannot run past a closer that it cannot match, so lazy and greedy agree.
        parts.extend([star(item), Hir::literal(end.0.clone())]);
    }
    Some(Hir::concat(parts))
}

fn bare(hir: &Hir) -> &Hir {
    match hir.kind() {
        HirKind::Capture(capture) => bare(&capture.sub),
        _ => hir,
    }
}

/// The class that a pattern amounts to, such as `(.|\n)`.
fn one_character(hir: &Hir) -> Option<ClassUnicode> {
    let mut union = ClassUnicode::empty();
    match bare(hir).kind() {
        HirKind::Class(class) => {
            for (start, end) in ranges(class) {
                union.push(ClassUnicodeRange::new(char::from_u32(start)?, char::from_u32(end)?));
            }
        }
        HirKind::Literal(text) => union = only(std::str::from_utf8(&text.0).ok()?.parse().ok()?),
        HirKind::Alternation(options) => {
            for option in options {
                union.union(&one_character(option)?);
            }
        }
        _ => return None,
    }
    Some(union)
}

fn only(letter: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(letter, letter)])
}

fn star(hir: Hir) -> Hir {
    Hir::repetition(Repetition { min: 0, max: None, greedy: true, sub: Box::new(hir) })
}

/// State `i` has seen the first `i` characters of the closer. The states are eliminated from the
/// last down, since only state `i - 1` leads up to state `i`.
fn through_first(closer: &[char], class: &ClassUnicode) -> Hir {
    let done = closer.len();
    let mut edges: Vec<Vec<Vec<Hir>>> = vec![vec![Vec::new(); done + 1]; done];
    for (state, edges) in edges.iter_mut().enumerate() {
        let mut others = class.clone();
        for (index, &letter) in closer.iter().enumerate() {
            let seen = [&closer[..state], &[letter]].concat();
            let target = (1..=seen.len()).rev().find(|&length| seen.ends_with(&closer[..length]));
            if let Some(target) = target.filter(|_| !closer[..index].contains(&letter)) {
                edges[target].push(Hir::class(Class::Unicode(only(letter))));
                others.difference(&only(letter));
            }
        }
        if !others.ranges().is_empty() {
            edges[0].push(Hir::class(Class::Unicode(others)));
        }
    }
    loop {
        let mut last = edges.pop().unwrap_or_default();
        let state = edges.len();
        let again = std::mem::take(&mut last[state]);
        let again = if again.is_empty() { Hir::empty() } else { star(Hir::alternation(again)) };
        let Some(before) = edges.last_mut() else {
            return Hir::concat(vec![again, Hir::alternation(std::mem::take(&mut last[done]))]);
        };
        let enter = Hir::alternation(std::mem::take(&mut before[state]));
        for (target, leave) in last.into_iter().enumerate().filter(|(_, leave)| !leave.is_empty()) {
            before[target].push(Hir::concat(vec![
                enter.clone(),
                again.clone(),
                Hir::alternation(leave),
            ]));
        }
    }
}
