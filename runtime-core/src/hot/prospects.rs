//! What a place in a `#![contextual]` grammar says of a contested token, whatever the stack holds.
//!
//! `foretell_core::lexicon::prospects` works it out, and says why it is enough.

/// The prospects of the terminals at one place, four to a byte.
#[derive(Clone, Copy)]
pub(super) struct Prospects(pub &'static [u8]);

const CANNOT: u8 = 1;
const UNRIVALLED: u8 = 2;

impl Prospects {
    /// Whether a match of this terminal is to be taken, unless only the stack can tell.
    #[inline]
    pub fn allow(self, terminal: u16) -> Option<bool> {
        match self.0.get(usize::from(terminal / 4))? >> (terminal % 4 * 2) & 3 {
            CANNOT => Some(false),
            UNRIVALLED => Some(true),
            _ => None,
        }
    }
}
