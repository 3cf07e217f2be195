//! Plans the automaton for short tokens, which stands in front of logos where a first byte tells
//! nothing and starts no word.
//!
//! It is the part of the automaton of all the patterns that lies nearest its start, so it gives the same
//! tokens. It gives up beyond that part and beyond ASCII, on skipped text, and wherever the longest
//! match is not simply all that it has read.

use super::Pattern;
use super::automaton::{Accept, Automaton};
use super::bytes::Bytes;
use crate::base::CollectVec;

/// Each state is a row of 128 bytes in the program.
const MOST_STATES: usize = 64;
/// The runtime's numbers for what is no next state.
const GIVE_UP: u8 = 0;
const STOP: u8 = u8::MAX;

/// The fields of the runtime's `ShortTokens`.
#[derive(Debug, Default)]
pub(crate) struct ShortTokens {
    pub rows: Vec<[u8; 128]>,
    /// The pattern that stops in each state.
    pub patterns: Vec<Option<usize>>,
    /// The patterns that match in each state, or none for one that the whole lexer must weigh.
    pub rivals: Vec<Vec<Option<usize>>>,
}

impl ShortTokens {
    /// That of the tokens which start with these bytes, unless it could read none.
    pub(super) fn new(patterns: &[Pattern], automaton: &Automaton, first: Bytes) -> Option<Self> {
        let is_worth_entering = |state: usize| {
            let alive = || automaton.states[state].alive.iter().map(|&it| &patterns[it]);
            // White space may give way to a token that starts within it.
            alive().all(|it| it.is_told_by_its_states() && !it.yields)
                && alive().any(Pattern::is_plain_token)
        };
        let (mut states, mut short) = (vec![0], Self::default());
        while let Some(&state) = states.get(short.rows.len()) {
            let is_start = short.rows.is_empty();
            let best = automaton.states[state].accepts.first().copied();
            let best = best.filter(|it| patterns[it.pattern].is_plain_token());
            let mut row = [GIVE_UP; 128];
            for byte in (0..128).filter(|&byte| !is_start || first.contains(byte)) {
                let letter = automaton.alphabet.letter(byte.into());
                row[usize::from(byte)] = match automaton.next(state, letter) {
                    None if best.is_some_and(|it| automaton.holds_before(it, letter)) => STOP,
                    None => GIVE_UP,
                    Some(next) => match states[1..].iter().position(|&it| it == next) {
                        Some(place) => place as u8 + 1,
                        None if states.len() < MOST_STATES && is_worth_entering(next) => {
                            states.push(next);
                            states.len() as u8 - 1
                        }
                        None => GIVE_UP,
                    },
                };
            }
            short.rows.push(row);
            short.patterns.push(best.map(|it| it.pattern));
            short.rivals.push(rivals(patterns, &automaton.states[state].accepts));
        }
        short.rows.iter().any(|row| row.contains(&STOP)).then_some(short)
    }
}

fn rivals(patterns: &[Pattern], accepts: &[Accept]) -> Vec<Option<usize>> {
    // A reserved word rules out others even where it cannot stand.
    let is_reserved = accepts.iter().any(|it| patterns[it.pattern].is_reserved);
    let is_plain = |it: &Accept| it.is_sure && patterns[it.pattern].is_plain_token();
    accepts.iter().map(|it| (is_plain(it) && !is_reserved).then_some(it.pattern)).collect_vec()
}
