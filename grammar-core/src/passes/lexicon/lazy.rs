//! Gives a lazy repetition its meaning. logos would match it greedily, without a word.
//!
//! `start C*? end` becomes the pattern of "characters of C, up to the first `end`", built from the
//! automaton that searches for `end`.

use std::mem::take;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};

use super::ranges::ranges;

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
    let closer: Vec<_> = std::str::from_utf8(&end.0).ok()?.chars().collect();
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
        |&letter: &char| class.ranges().iter().any(|it| it.start() <= letter && letter <= it.end());
    if closer.iter().all(in_class) {
        parts.push(through_first(&closer, &class));
    } else {
        // The repetition cannot run past a closer that it cannot match, so lazy and greedy agree.
        parts.push(star(item));
        parts.push(Hir::literal(end.0.clone()));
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
            for &(start, end) in &ranges(class) {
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
    // The ways from each state to each, row by row.
    let mut edges: Vec<Vec<Hir>> = (0..done * (done + 1)).map(|_| Vec::new()).collect::<Vec<_>>();
    let edge = |from: usize, to: usize| from * (done + 1) + to;
    for state in 0..done {
        let mut others = class.clone();
        for (index, &letter) in closer.iter().enumerate() {
            let mut seen = closer[..state].to_vec();
            seen.push(letter);
            let mut target = seen.len();
            while !seen.ends_with(&closer[..target]) {
                target -= 1;
            }
            if target > 0 && !closer[..index].contains(&letter) {
                edges[edge(state, target)].push(Hir::class(Class::Unicode(only(letter))));
                others.difference(&only(letter));
            }
        }
        if !others.ranges().is_empty() {
            edges[edge(state, 0)].push(Hir::class(Class::Unicode(others)));
        }
    }
    let mut state = done - 1;
    loop {
        let again = take(&mut edges[edge(state, state)]);
        let again = if again.is_empty() { Hir::empty() } else { star(Hir::alternation(again)) };
        if state == 0 {
            return Hir::concat(vec![again, Hir::alternation(take(&mut edges[edge(0, done)]))]);
        }
        let enter = Hir::alternation(take(&mut edges[edge(state - 1, state)]));
        for target in 0..=done {
            let leave = take(&mut edges[edge(state, target)]);
            if !leave.is_empty() {
                let way = vec![enter.clone(), again.clone(), Hir::alternation(leave)];
                edges[edge(state - 1, target)].push(Hir::concat(way));
            }
        }
        state -= 1;
    }
}
