//! A short, harmless copy of the source around an error, for miette to draw from.

use alloc::boxed::Box;
use alloc::string::String;
use core::ops::Range;

use miette::{MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};

use super::is_unprintable;
use super::position::{Locator, visible};

/// How many bytes of a label are drawn.
pub(super) const INSIDE: usize = 240;
/// How many bytes of its line an excerpt has on each side of the labels.
const MARGIN: usize = 60;
/// How many lines on each side must be fit. miette shows one, unless it is told otherwise.
const CONTEXT: usize = 2;
/// The longest line that is fit, in bytes.
const LONGEST: usize = 1000;

/// Whether the lines around a span are short, and hold nothing that could steer a terminal.
pub(super) fn is_fit(source: &str, span: Range<usize>) -> bool {
    let reach = (CONTEXT + 1) * (LONGEST + 2);
    let before =
        &source[visible(source, span.start.saturating_sub(reach)).min(span.start)..span.start];
    let after = &source[span.end..visible(source, span.end + reach).max(span.end)];
    let start = before.rmatch_indices('\n').nth(CONTEXT).map_or(0, |(at, _)| at + 1);
    let end = after.match_indices('\n').nth(CONTEXT).map_or(after.len(), |(at, _)| at + 1);
    let is_fit = |line: &str| {
        line.len() <= LONGEST && !line.contains(|letter| letter != '\t' && is_unprintable(letter))
    };
    source[span.start - before.len() + start..span.end + end].lines().all(is_fit)
}

/// Part of a source. Every byte keeps its offset, so the labels need no change.
#[derive(Clone, Debug)]
pub(super) struct Excerpt {
    text: String,
    offset: usize,
    line_column: (usize, usize),
}

impl Excerpt {
    pub fn new(span: Range<usize>, locator: &mut Locator) -> Self {
        let source = locator.source();
        let mut start = visible(source, span.start.saturating_sub(MARGIN)).min(span.start);
        start += source[start..span.start].rfind('\n').map_or(0, |at| at + 1);
        let mut end = visible(source, span.end + MARGIN).max(span.end);
        end = source[span.end..end].find('\n').map_or(end, |at| span.end + at + 1);
        let mut text = String::new();
        for (at, letter) in source[start..end].char_indices() {
            let is_layout =
                matches!(letter, '\t' | '\n') || source[start + at..].starts_with("\r\n");
            text.push(match letter.len_utf8() {
                _ if is_layout || !is_unprintable(letter) => letter,
                1 => '?',
                2 => '¿',
                _ => char::REPLACEMENT_CHARACTER,
            });
        }
        Self { text, offset: start, line_column: locator.line_column(start) }
    }
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        before: usize,
        after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let start = span.offset().checked_sub(self.offset).ok_or(MietteError::OutOfBounds)?;
        let found = self.text.as_str().read_span(&(start, span.len()).into(), before, after)?;
        let (line, column) = self.line_column;
        let cut = if found.line() == 0 { column - 1 } else { 0 };
        Ok(Box::new(MietteSpanContents::new(
            found.data(),
            (found.span().offset() + self.offset, found.span().len()).into(),
            found.line() + line - 1,
            found.column() + cut,
            found.line_count(),
        )))
    }
}
