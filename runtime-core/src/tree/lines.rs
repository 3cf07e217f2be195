//! Lines and columns, counted from the place that was last asked for.

use crate::error::position::{mark_length, visible};

/// Two answers that are known. A tree is shared between threads, which may each write one of them,
/// so each holds its own offset and is true by itself.
#[derive(Clone, Default)]
pub(super) struct Bookmark {
    /// How many lines end before an offset.
    lines: Known,
    /// How many characters stand before an offset on its line.
    characters: Known,
}

impl Bookmark {
    pub fn line_column(&self, source: &str, offset: usize) -> (usize, usize) {
        let offset = visible(source, offset) - mark_length(source);
        let text = &source[mark_length(source)..];

        let (known, lines) = self.lines.get();
        let line_ends = |text: &str| text.bytes().filter(|&byte| byte == b'\n').count();
        let lines = match text.get(known..offset) {
            Some(passed) => lines + line_ends(passed),
            None => lines - line_ends(&text[offset..known]),
        };
        self.lines.set(offset, lines);

        let (known, characters) = self.characters.get();
        let passed = &text[known.min(offset)..known.max(offset)];
        let characters = if passed.contains('\n') {
            text[..offset].rsplit('\n').next().map_or(0, |line| line.chars().count())
        } else if known <= offset {
            characters + passed.chars().count()
        } else {
            characters - passed.chars().count()
        };
        self.characters.set(offset, characters);
        (lines + 1, characters + 1)
    }
}

#[cfg(target_has_atomic = "64")]
use remembered::Known;

#[cfg(target_has_atomic = "64")]
mod remembered {
    use core::sync::atomic::{AtomicU64, Ordering};

    /// An offset and a count, in one word. The offsets of a tree fit in 32 bits.
    #[derive(Default)]
    pub(super) struct Known(AtomicU64);

    impl Known {
        pub fn get(&self) -> (usize, usize) {
            let word = self.0.load(Ordering::Relaxed);
            ((word >> 32) as usize, word as u32 as usize)
        }

        pub fn set(&self, offset: usize, count: usize) {
            self.0.store((offset as u64) << 32 | count as u64, Ordering::Relaxed);
        }
    }

    impl Clone for Known {
        fn clone(&self) -> Self {
            Self::default()
        }
    }
}

/// Without such a word, every count starts from the beginning.
#[cfg(not(target_has_atomic = "64"))]
#[derive(Clone, Default)]
struct Known;

#[cfg(not(target_has_atomic = "64"))]
impl Known {
    fn get(&self) -> (usize, usize) {
        (0, 0)
    }

    fn set(&self, _offset: usize, _count: usize) {}
}
