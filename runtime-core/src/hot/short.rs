//! Reads the short tokens whose first byte tells nothing, such as `<=` beside `<`, or a number that
//! may be hexadecimal. Setting logos up for one would take longer than reading it.
//!
//! `foretell_core::lexicon::short` plans the automaton, and says when it gives up.

use super::fast_path::ASK;

/// It gives up after so many bytes, so that no text is read far in vain.
const LONGEST: usize = 64;
/// In a row: the token has ended before this byte.
const STOP: u8 = u8::MAX;

/// An automaton over ASCII.
#[derive(Clone, Copy)]
pub struct ShortTokens {
    /// For each state and byte: the next state, `STOP`, or 0 to give up. The first state is the start.
    pub rows: &'static [[u8; 128]],
    /// The terminal that stops in each state.
    pub terminals: &'static [u16],
    /// With `#![contextual]`, all the terminals that match in each state, the best first. [`ASK`] is
    /// in place of one that only the whole lexer can weigh.
    pub rivals: &'static [&'static [u16]],
}

impl ShortTokens {
    /// The terminal and the end of the token at `start`, or else [`ASK`].
    #[inline]
    pub(super) fn scan(self, bytes: &[u8], start: usize) -> (u16, usize) {
        let mut state = 0;
        for (length, &byte) in bytes[start..].iter().take(LONGEST).enumerate() {
            match self.rows[state].get(usize::from(byte)) {
                None | Some(0) => break,
                Some(&STOP) => return (self.terminals[state], start + length),
                Some(&next) => state = next.into(),
            }
        }
        (ASK, start)
    }

    /// The terminal and the length of the best match that can stand in `text`, which is the longest match
    /// and cannot.
    #[inline]
    pub(super) fn next_best(
        self,
        text: &[u8],
        can_stand: &mut impl FnMut(u16) -> Option<bool>,
    ) -> Option<(u16, usize)> {
        let (mut states, mut state) = ([0; LONGEST], 0);
        for (reached, &byte) in states.get_mut(..text.len())?.iter_mut().zip(text) {
            state = *self.rows[usize::from(state)].get(usize::from(byte)).filter(|&&it| it != 0)?;
            *reached = state;
        }
        for (place, &state) in states[..text.len()].iter().enumerate().rev() {
            let rivals = self.rivals.get(usize::from(state))?;
            for &rival in rivals.iter().skip(usize::from(place + 1 == text.len())) {
                if rival == ASK {
                    return None;
                } else if can_stand(rival)? {
                    return Some((rival, place + 1));
                }
            }
        }
        None
    }
}
