//! What keeps lexing linear when a pattern reads far and fails.
//!
//! In `/* /* /* …` each `/*` would read to the end of the input before `/` wins. So an attempt that
//! fails leaves a note every [`STRIDE`] bytes, and a later one that passes there in the same state
//! stops (after Reps, "Maximal-munch tokenization in linear time", 1998).

use alloc::vec::Vec;

use crate::engine::Complaint;

/// The bytes from one note to the next.
pub(super) const STRIDE: usize = 64;

/// The failed attempts on one source. It allocates nothing until one has read far in vain.
#[derive(Debug, Default)]
pub struct Memo {
    /// For each stride of the source, its notes: a position, a state, and what the rest of the
    /// attempt came to.
    notes: Vec<Vec<(usize, u32, usize)>>,
    /// Why a function has refused its match, until that is taken.
    pub(crate) refusal: Option<Complaint>,
}

impl Memo {
    /// One that knows nothing yet.
    #[inline]
    pub const fn new() -> Self {
        Self { notes: Vec::new(), refusal: None }
    }

    /// Whether an attempt from `at` could meet a note.
    #[inline]
    pub(super) fn reaches(&self, at: usize) -> bool {
        at / STRIDE < self.notes.len()
    }

    #[inline]
    pub(super) fn get(&self, at: usize, state: u32) -> Option<usize> {
        self.notes.get(at / STRIDE)?.iter().find(|it| (it.0, it.1) == (at, state)).map(|it| it.2)
    }

    #[inline]
    pub(super) fn note(&mut self, at: usize, state: u32, outcome: usize) {
        if !self.reaches(at) {
            self.notes.resize(at / STRIDE + 1, Vec::new());
        }
        if self.get(at, state).is_none() {
            self.notes[at / STRIDE].push((at, state, outcome));
        }
    }
}

/// The first place for a note after `at`.
#[inline]
pub(super) fn next_stop(at: usize) -> usize {
    (at / STRIDE + 1) * STRIDE
}
