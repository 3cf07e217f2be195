//! What a parse that has failed was waiting for: terminals, named rules, and a closer.

use alloc::vec::Vec;

use super::hints::{CLOSES, OPENS};
use super::{Table, Token};

/// How many openers that were never paired may hide one that is.
const SEARCHED: usize = 64;

/// All that could come next.
#[derive(Default)]
pub(crate) struct Outlook {
    pub expected: Vec<u16>,
    /// Places in [`Hints::names`](super::Hints::names).
    pub names: Vec<u32>,
    /// The innermost opener whose closer is expected, and that closer.
    pub open: Option<(Token, u16)>,
}

impl Outlook {
    /// `land` tries a terminal, and tells where it was taken.
    pub(super) fn new(
        table: &Table,
        names: Vec<u32>,
        openers: &Openers,
        land: &mut dyn FnMut(u16) -> Option<Landing>,
    ) -> Self {
        let (mut outlook, mut innermost) = (Self { names, ..Self::default() }, None);
        for terminal in 0..table.terminals.len() as u16 {
            let Some(landing) = land(terminal) else { continue };
            outlook.expected.push(terminal);
            let partner =
                openers.partner(table, terminal, landing).filter(|_| terminal != Token::END);
            if let Some(index) = partner.filter(|_| partner > innermost) {
                (innermost, outlook.open) = (partner, Some((openers.0[index].0, terminal)));
            }
        }
        // Recovery may have supplied it, and then there is nothing to point at.
        outlook.open.take_if(|(opener, _)| opener.start == usize::MAX);
        outlook
    }
}

/// Where in the table a token was taken.
#[derive(Clone, Copy)]
pub(super) struct Landing {
    pub role: u8,
    /// How many calls were open, unless the input has several readings.
    pub height: Option<usize>,
}

/// The openers that are not yet closed, each with its height.
///
/// Where alternatives start alike, a token may be noted and then turn out to open nothing. Its height
/// gives it away, since a closer never stands lower than its opener.
#[derive(Clone, Debug, Default)]
pub(super) struct Openers(Vec<(Token, usize)>);

impl Openers {
    /// Notes a token that has been taken.
    #[inline]
    pub fn take(&mut self, table: &Table, token: Token, landing: Landing) {
        if landing.role != 0 {
            self.take_half(table, token, landing);
        }
    }

    /// Notes a token that the input does not hold.
    #[inline]
    pub fn supply(&mut self, table: &Table, terminal: u16, landing: Landing) {
        self.take(table, Token { terminal, start: usize::MAX, end: usize::MAX }, landing);
    }

    #[inline]
    fn take_half(&mut self, table: &Table, token: Token, landing: Landing) {
        while self.0.last().is_some_and(|&(_, height)| height > landing.height.unwrap_or(height)) {
            self.0.pop();
        }
        match self.partner(table, token.terminal, landing) {
            Some(index) => self.0.truncate(index),
            None if landing.role & OPENS != 0 => self.0.push((token, landing.height.unwrap_or(0))),
            None => {}
        }
    }

    /// The place of the opener that a token closes.
    #[inline]
    fn partner(&self, table: &Table, closer: u16, landing: Landing) -> Option<usize> {
        if landing.role & CLOSES == 0 {
            return None;
        }
        (self.0.len().saturating_sub(SEARCHED)..self.0.len()).rfind(|&index| {
            let (opener, height) = self.0[index];
            height <= landing.height.unwrap_or(height)
                && table.hints.pairs.contains(&[opener.terminal, closer])
        })
    }

    /// A copy that serves for so many more tokens, and takes no longer to make than they take to read.
    #[inline]
    pub fn for_tokens(&self, count: usize) -> Self {
        Self(self.0[self.0.len().saturating_sub(count + SEARCHED)..].into())
    }
}
