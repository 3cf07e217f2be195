//! Between byte offsets and the protocol's positions, whose columns count UTF-16 units.

use std::sync::Arc;

use lsp_types::{Position, Range};

/// A text, and where its lines start. LF, CRLF and a lone CR each end one.
pub(super) struct Lines {
    pub text: Arc<str>,
    starts: Vec<usize>,
    is_ascii: bool,
}

impl Lines {
    pub fn new(text: Arc<str>) -> Self {
        let ends = text.match_indices(['\n', '\r']).map(|(at, _)| at);
        let ends = ends.filter(|&at| !text[at..].starts_with("\r\n"));
        let starts = [0].into_iter().chain(ends.map(|at| at + 1)).collect();
        Self { is_ascii: text.is_ascii(), text, starts }
    }

    /// The start of the line that holds an offset.
    pub fn line_start(&self, offset: usize) -> usize {
        self.starts[self.line(offset)]
    }

    fn line(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    pub fn position(&self, offset: usize) -> Position {
        let start = self.line_start(offset);
        let before = self.text[start..].char_indices().take_while(|(at, _)| start + at < offset);
        let column = match self.is_ascii {
            true => offset - start,
            false => before.map(|(_, letter)| letter.len_utf16()).sum(),
        };
        Position::new(self.line(offset) as u32, column as u32)
    }

    pub fn range(&self, bytes: std::ops::Range<usize>) -> Range {
        Range::new(self.position(bytes.start), self.position(bytes.end))
    }

    /// A position past the end of its line, or of the text, stands for that end.
    pub fn offset(&self, position: Position) -> usize {
        let Some(&start) = self.starts.get(position.line as usize) else { return self.text.len() };
        let mut column = 0;
        for (at, letter) in self.text[start..].char_indices() {
            column += letter.len_utf16();
            if column > position.character as usize || matches!(letter, '\n' | '\r') {
                return start + at;
            }
        }
        self.text.len()
    }
}
