//! From byte offsets to lines and columns.

/// Finds lines and columns in one source. Offsets in rising order cost one pass over it in all.
pub(crate) struct Locator<'src> {
    source: &'src str,
    offset: usize,
    line_column: (usize, usize),
}

/// The length of a leading byte-order mark, which is no token and fills no column.
#[inline]
pub(crate) fn mark_length(source: &str) -> usize {
    if source.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 }
}

/// The offset, or the nearest before it that is in the source and starts a character.
pub(crate) fn boundary(source: &str, offset: usize) -> usize {
    (0..=offset.min(source.len())).rev().find(|&at| source.is_char_boundary(at)).unwrap_or(0)
}

/// As [`boundary`], but also never inside a byte-order mark or between the CR and LF of a line end.
pub(crate) fn visible(source: &str, offset: usize) -> usize {
    let offset = boundary(source, offset).max(mark_length(source));
    offset - usize::from(source[..offset].ends_with('\r') && source[offset..].starts_with('\n'))
}

impl<'src> Locator<'src> {
    pub fn new(source: &'src str) -> Self {
        Self { source, offset: mark_length(source), line_column: (1, 1) }
    }

    pub fn source(&self) -> &'src str {
        self.source
    }

    pub fn line_column(&mut self, offset: usize) -> (usize, usize) {
        let offset = visible(self.source, offset);
        if offset < self.offset {
            *self = Self::new(self.source);
        }
        let mut passed = &self.source[self.offset..offset];
        if let Some(line_end) = passed.rfind('\n') {
            // Counting into bytes, a chunk at a time, lets the compiler use vector instructions.
            let count = |chunk: &[u8]| {
                usize::from(chunk.iter().fold(0_u8, |count, &byte| count + u8::from(byte == b'\n')))
            };
            self.line_column =
                (self.line_column.0 + passed.as_bytes().chunks(128).map(count).sum::<usize>(), 1);
            passed = &passed[line_end + 1..];
        }
        self.line_column.1 += passed.chars().count();
        self.offset = offset;
        self.line_column
    }
}
