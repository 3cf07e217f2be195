//! From byte offsets to lines and columns.

use alloc::vec::Vec;

/// The bytes from one milestone to the next.
const STRIDE: usize = 1024;

/// An offset, and its line and column.
type Position = (usize, (usize, usize));

/// Finds lines and columns in one source. However many are asked for, in whatever order, it counts the
/// whole source only twice.
pub(crate) struct Locator<'src> {
    source: &'src str,
    latest: Position,
    /// A position for every [`STRIDE`] bytes, as far as one was needed to go back to.
    milestones: Vec<Position>,
}

/// The length of a leading byte-order mark, which is no token and fills no column.
#[inline]
pub(crate) fn mark_length(source: &str) -> usize {
    if source.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 }
}

/// The offset, or the nearest before it that is in the source and starts a character.
#[inline]
pub(crate) fn boundary(source: &str, offset: usize) -> usize {
    if source.is_char_boundary(offset) { offset } else { boundary_before(source, offset) }
}

#[cold]
fn boundary_before(source: &str, offset: usize) -> usize {
    (0..=offset.min(source.len())).rev().find(|&at| source.is_char_boundary(at)).unwrap_or(0)
}

/// As [`boundary`], but also never inside a byte-order mark or between the CR and LF of a line end.
pub(crate) fn visible(source: &str, offset: usize) -> usize {
    let offset = boundary(source, offset).max(mark_length(source));
    offset - usize::from(source[..offset].ends_with('\r') && source[offset..].starts_with('\n'))
}

impl<'src> Locator<'src> {
    pub fn new(source: &'src str) -> Self {
        Self { source, latest: (mark_length(source), (1, 1)), milestones: Vec::new() }
    }

    pub fn source(&self) -> &'src str {
        self.source
    }

    pub fn line_column(&mut self, offset: usize) -> (usize, usize) {
        let offset = visible(self.source, offset);
        let is_far = offset > self.latest.0 + STRIDE && !self.milestones.is_empty();
        if offset < self.latest.0 || is_far {
            while self.milestones.len() <= offset / STRIDE {
                let last = self.milestones.last().copied().unwrap_or(Self::new(self.source).latest);
                let next = visible(self.source, self.milestones.len() * STRIDE);
                self.milestones.push(self.count(last, next));
            }
            self.latest = self.milestones[offset / STRIDE];
        }
        self.latest = self.count(self.latest, offset);
        self.latest.1
    }

    fn count(&self, (from, (mut line, mut column)): Position, to: usize) -> Position {
        let mut passed = &self.source[from..to];
        if let Some(line_end) = passed.rfind('\n') {
            // Counting into bytes, a chunk at a time, lets the compiler use vector instructions.
            let count = |chunk: &[u8]| {
                usize::from(chunk.iter().fold(0_u8, |count, &byte| count + u8::from(byte == b'\n')))
            };
            (line, column) = (line + passed.as_bytes().chunks(128).map(count).sum::<usize>(), 1);
            passed = &passed[line_end + 1..];
        }
        (to, (line, column + passed.chars().count()))
    }
}
