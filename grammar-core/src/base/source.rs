//! Where each piece of a grammar was written: in a macro call or in a file.

use std::ops::Range;

use proc_macro2::Span;

/// A stretch of grammar text. [`Sources`] turns it into spans, or into lines and columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    pub(crate) first: u32,
    pub(crate) last: u32,
}

impl Location {
    /// From the start of this stretch to the end of `other`.
    #[must_use]
    pub fn to(self, other: Self) -> Self {
        Self { first: self.first, last: other.last }
    }
}

/// A text that a grammar was read from.
#[derive(Debug)]
#[non_exhaustive]
pub struct File {
    /// The name to show in messages.
    pub name: String,
    /// The decoded text.
    pub text: String,
}

/// A line and a column, both from 1, the column in characters.
pub type LineColumn = (usize, usize);

#[derive(Debug)]
pub(crate) struct Place {
    /// For text from a file, this is the span of the `include`.
    pub span: Span,
    pub file: Option<usize>,
    pub bytes: Range<usize>,
    pub start: LineColumn,
    pub end: LineColumn,
}

/// Everything that a grammar was read from.
#[derive(Debug, Default)]
pub struct Sources {
    pub(crate) files: Vec<File>,
    places: Vec<Place>,
}

impl Sources {
    /// The files that were read, in order.
    pub fn files(&self) -> &[File] {
        &self.files
    }

    /// The spans of the first and last token. Text from a file has the span of its `include`.
    pub fn spans(&self, location: Location) -> (Span, Span) {
        (self.first(location).span, self.last(location).span)
    }

    /// The file and the bytes in it, unless the text stood in a macro call.
    pub fn in_file(&self, location: Location) -> Option<(&File, Range<usize>)> {
        let (first, last) = (self.first(location), self.last(location));
        let end = if first.file == last.file {
            last.bytes.end.max(first.bytes.end)
        } else {
            first.bytes.end
        };
        Some((&self.files[first.file?], first.bytes.start..end))
    }

    /// Where the stretch starts.
    pub fn line_column(&self, location: Location) -> LineColumn {
        self.first(location).start
    }

    pub(crate) fn add(&mut self, place: Place) -> Location {
        let index = self.places.len() as u32;
        self.places.push(place);
        Location { first: index, last: index }
    }

    pub(crate) fn first(&self, location: Location) -> &Place {
        &self.places[location.first as usize]
    }

    pub(crate) fn last(&self, location: Location) -> &Place {
        &self.places[location.last as usize]
    }

    /// Whether `right` is known to start just where `left` ends.
    pub(crate) fn touch(&self, left: Location, right: Location) -> bool {
        let (left, right) = (self.last(left), self.first(right));
        left.end == right.start && left.start != right.start
    }
}
