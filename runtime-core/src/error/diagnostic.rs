//! `ParseError` as a `miette` diagnostic. Attach the source with `Report::with_source_code`.
//!
//! miette prints whole lines as they are, and panics on a very long one. So an error looks at the lines
//! around it when it is made. If they are unfit, it keeps a safe [`Excerpt`] to show in their place.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt::{self, Display};
use core::ops::Range;

use miette::{Diagnostic, LabeledSpan, Severity, SourceCode};

use super::excerpt::{self, Excerpt};
use super::position::{Locator, visible};
use super::{ErrorKind, OPENED, ParseError};

/// miette may print every line between two labels, so an opener further off gets a note of its own.
const NEAR: usize = 1000;
const END: &str = "the input ends here";

/// What miette is handed.
#[derive(Clone, Debug)]
pub(super) struct Picture {
    labels: Vec<LabeledSpan>,
    excerpt: Option<Excerpt>,
    /// The picture of an opener that is far off.
    note: Option<Box<Picture>>,
}

impl Picture {
    pub fn new(
        kind: ErrorKind,
        span: Range<usize>,
        opener: Option<Range<usize>>,
        locator: &mut Locator,
    ) -> Self {
        let source = locator.source();
        let words = match kind {
            ErrorKind::UnexpectedToken => "unexpected token",
            ErrorKind::UnexpectedEnd => END,
            ErrorKind::InvalidText => "invalid text",
            ErrorKind::TooDeep => "nested too deep",
            _ => "here",
        };
        let primary = LabeledSpan::new_primary_with_span(Some(words.into()), head(source, &span));
        let mut labels = alloc::vec![primary];
        // The graphical handler draws nothing past the last byte.
        if span.start == source.len() && !source.is_empty() {
            labels.push(LabeledSpan::at(last_place(source), END));
        }
        let opener = opener.filter(|opener| opener.start < span.start);
        let opener = opener.map(|opener| LabeledSpan::at(head(source, &opener), OPENED));
        let far = opener.clone().filter(|opener| span.start - opener.offset() > NEAR);
        labels.extend(opener.filter(|_| far.is_none()));

        let mut picture = Self::of(labels, false, locator);
        // A note without an excerpt would be drawn from that of its error.
        let has_excerpt = picture.excerpt.is_some();
        picture.note = far.map(|far| Box::new(Self::of(alloc::vec![far], has_excerpt, locator)));
        picture
    }

    fn of(labels: Vec<LabeledSpan>, needs_excerpt: bool, locator: &mut Locator) -> Self {
        let from = labels.iter().map(LabeledSpan::offset).min().unwrap_or(0);
        let to = labels.iter().map(|it| it.offset() + it.len()).max().unwrap_or(0);
        let needs_excerpt = needs_excerpt || !excerpt::is_fit(locator.source(), from..to);
        Self { labels, excerpt: needs_excerpt.then(|| Excerpt::new(from..to, locator)), note: None }
    }
}

/// As much of a span as is drawn: the start of its first line.
fn head(source: &str, span: &Range<usize>) -> Range<usize> {
    let start = visible(source, span.start);
    let text = &source[start..visible(source, span.end.min(start + excerpt::INSIDE)).max(start)];
    start..start + text.find(['\r', '\n']).map_or(text.len(), |end| end.max(1))
}

/// The place just after the last visible character, or that character if nothing follows it.
fn last_place(source: &str) -> Range<usize> {
    let tail = visible(source, source.len().saturating_sub(NEAR));
    match tail + source[tail..].trim_end().len() {
        end if end < source.len() => end..end,
        end => end - source.chars().next_back().map_or(0, char::len_utf8)..end,
    }
}

impl Display for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("this is still open")
    }
}

impl core::error::Error for Picture {}

impl Diagnostic for Picture {
    fn severity(&self) -> Option<Severity> {
        Some(Severity::Advice)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self.excerpt.as_ref()?)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.labels.iter().cloned()))
    }
}

impl<E> Diagnostic for ParseError<E> {
    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(self.repair()?))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.0.facts.picture.source_code()
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        self.0.facts.picture.labels()
    }

    fn related<'a>(&'a self) -> Option<Box<dyn Iterator<Item = &'a dyn Diagnostic> + 'a>> {
        let note: &dyn Diagnostic = self.0.facts.picture.note.as_deref()?;
        Some(Box::new(core::iter::once(note)))
    }
}
