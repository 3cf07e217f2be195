//! Runs one automaton over the source.

use alloc::vec::Vec;

use super::automata::{Attempt, Automata, Match};
use super::memo::{Memo, STRIDE, next_stop};
use crate::hot::scan;

/// The kinds of test of what comes after a match.
mod test {
    pub const NONE: u32 = 0;
    /// `(?=…)`.
    pub const IS: u32 = 1;
    /// `(?!…)`.
    pub const IS_NOT: u32 = 2;
    // Any other is `\b`, and its automaton matches one word character.
}

/// In place of a state's first letter: its row is a list.
const LISTED: u32 = u32::MAX;

/// An automaton between two characters.
#[derive(Clone, Copy)]
pub(super) struct Walk {
    /// 0 once no move was left.
    pub state: u32,
    pub at: usize,
    pub found: Option<Match>,
}

impl Walk {
    #[inline]
    pub fn new(state: u32, at: usize) -> Self {
        Self { state, at, found: None }
    }
}

impl Automata {
    /// The last match of the automaton that starts in `state`.
    #[inline]
    pub(super) fn run(&self, state: u32, source: &str, at: usize, memo: &mut Memo) -> Attempt {
        if !memo.reaches(at) {
            let mut walk = Walk::new(state, at);
            self.advance(&mut walk, source, source.len());
            if walk.at - walk.found.map_or(at, |found| found.end) <= STRIDE {
                return Attempt { found: walk.found, reach: walk.at };
            }
        }
        self.run_with_notes(Walk::new(state, at), source, memo)
    }

    #[cold]
    #[inline]
    fn run_with_notes(&self, mut walk: Walk, source: &str, memo: &mut Memo) -> Attempt {
        let mut stops = Vec::new();
        let reach = loop {
            let limit = next_stop(walk.at).min(source.len());
            self.advance(&mut walk, source, limit);
            if walk.state == 0 || walk.at == source.len() {
                break walk.at;
            }
            if let Some(reach) = memo.get(walk.at, walk.state) {
                break reach;
            }
            stops.push((walk.at, walk.state));
        };
        let matched = walk.found.map_or(0, |found| found.end);
        for &(at, state) in stops.iter().filter(|(at, _)| *at > matched) {
            memo.note(at, state, reach);
        }
        Attempt { found: walk.found, reach }
    }

    /// Reads on until no move is left, or up to the first character that starts at or after `limit`.
    #[inline]
    pub(super) fn advance(&self, walk: &mut Walk, source: &str, limit: usize) {
        let Walk { mut state, mut at, mut found } = *walk;
        while at < limit {
            let next;
            (next, at) = self.step(state, source, at);
            if next == 0 {
                state = 0;
                break;
            }
            let [.., from, to, exits] = self.states[next as usize];
            let accepts = &self.accepts[from as usize..to as usize];
            if exits != 0 && at < limit {
                let [a, b, c, others] = exits.to_le_bytes();
                at = scan::find(&source.as_bytes()[..limit], at, [a, b, c], others == 0x80);
                while !source.is_char_boundary(at) {
                    at += 1;
                }
            } else if next == state && accepts.first().is_none_or(|it| it[1] == test::NONE) {
                at = self.stay(state, &source.as_bytes()[..limit], at);
            }
            state = next;
            if let Some(&[rank, _, _, then]) = accepts.iter().find(|it| self.holds(it, source, at))
            {
                (found, state) = (Some(Match { rank, end: at }), then);
            }
        }
        *walk = Walk { state, at, found };
    }

    /// The end of the ASCII characters from `at` that lead from a state back to it.
    #[inline]
    fn stay(&self, state: u32, bytes: &[u8], mut at: usize) -> usize {
        while let Some(&letter) = bytes.get(at).and_then(|&it| self.ascii.get(usize::from(it)))
            && self.next(state, letter) == state
        {
            at += 1;
        }
        at
    }

    #[inline]
    fn next(&self, state: u32, letter: u32) -> u32 {
        let [first, length, row, ..] = self.states[state as usize];
        let row = &self.moves[row as usize..][..length as usize];
        if first == LISTED {
            return row.chunks_exact(2).find(|it| it[0] == letter).map_or(0, |it| it[1]);
        }
        row.get(letter.wrapping_sub(first) as usize).copied().unwrap_or(0)
    }

    /// The state after the character at `at`, and how far the source has then been read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn step(&self, state: u32, source: &str, at: usize) -> (u32, usize) {
        let Some(&letter) = self.ascii.get(usize::from(source.as_bytes()[at])) else {
            return self.step_beyond_ascii(state, source, at);
        };
        let next = self.next(state, letter);
        (next, at + usize::from(next != 0))
    }

    #[inline]
    fn step_beyond_ascii(&self, state: u32, source: &str, at: usize) -> (u32, usize) {
        let character = source[at..].chars().next().unwrap_or_default();
        let (code, length) = (u32::from(character), character.len_utf8());
        let stretch = |code: u32| self.wide.partition_point(|it| it[0] <= code) - 1;
        let next = self.next(state, self.wide[stretch(code)][1]);
        // logos reads bytes, so its invalid text takes in a character whose first byte fitted.
        let starts_well = || {
            let tail = (1 << (6 * (length - 1))) - 1;
            let least = [0x80, 0x800, 0x1_0000][length - 2];
            let alike = &self.wide[stretch((code & !tail).max(least))..=stretch(code | tail)];
            alike.iter().any(|it| self.next(state, it[1]) != 0)
        };
        (next, if next != 0 || starts_well() { at + length } else { at })
    }

    /// The matches that end in a state, the best first. Each still has its test to pass.
    #[inline]
    pub(super) fn accepts(&self, state: u32) -> &[[u32; 4]] {
        let [.., from, to, _] = self.states[state as usize];
        &self.accepts[from as usize..to as usize]
    }

    /// Whether the text after `at` lets a match end there.
    #[inline]
    pub(super) fn holds(&self, &[_, kind, state, _]: &[u32; 4], source: &str, at: usize) -> bool {
        kind == test::NONE || self.passes(kind, state, source, at)
    }

    #[inline]
    fn passes(&self, kind: u32, state: u32, source: &str, at: usize) -> bool {
        match kind {
            test::IS => self.sees(state, source, at),
            test::IS_NOT => !self.sees(state, source, at),
            _ => {
                let last = source[..at].chars().next_back().map_or(0, char::len_utf8);
                self.sees(state, source, at - last) != self.sees(state, source, at)
            }
        }
    }

    /// Whether the automaton of a test matches at `at`.
    #[inline]
    fn sees(&self, mut state: u32, source: &str, mut at: usize) -> bool {
        while self.accepts(state).is_empty() {
            if state == 0 || at == source.len() {
                return false;
            }
            (state, at) = self.step(state, source, at);
        }
        true
    }
}
