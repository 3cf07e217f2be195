//! The text between the tokens. A tree does not store it, but cuts it up when it is asked for.

use core::iter;
use core::ops::Range;

use super::{Language, Tree};
use crate::error::position::{boundary, mark_length};

/// White space and comments between two tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Skipped<'src> {
    start: usize,
    text: &'src str,
    name: Option<&'static str>,
}

impl<'src> Skipped<'src> {
    /// Its bytes in the input.
    pub fn span(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// Its text.
    pub fn text(&self) -> &'src str {
        self.text
    }

    /// `comment`, if it is a match of `skip comment = …;`.
    pub fn name(&self) -> Option<&'static str> {
        self.name
    }
}

impl<'src, R: Language> Tree<'src, R> {
    /// The skipped text between the tokens, before them and after them, in order. Each match of a
    /// named skip comes apart, and whatever has no name comes in whole stretches.
    pub fn skipped(&self) -> impl Iterator<Item = Skipped<'src>> {
        let (source, mut from) = (self.source, 0);
        let tokens = self.entries.iter().filter(|entry| !entry.is_node());
        let spans = tokens.map(|token| token.start()..token.end());
        let gaps = spans
            .chain(iter::once(source.len()..source.len()))
            .map(move |token| core::mem::replace(&mut from, token.end)..token.start);
        gaps.flat_map(move |gap| pieces::<R>(source, gap))
    }
}

/// The matches in a gap, with neighbours that have no name joined.
fn pieces<R: Language>(source: &str, gap: Range<usize>) -> impl Iterator<Item = Skipped<'_>> {
    let mut matches = matches::<R>(source, gap).peekable();
    iter::from_fn(move || {
        let (mut span, name) = matches.next()?;
        while let Some((more, _)) = matches.next_if(|(_, next)| name.or(*next).is_none()) {
            span.end = more.end;
        }
        Some(Skipped { start: span.start, text: &source[span], name })
    })
}

fn matches<R: Language>(
    source: &str,
    mut gap: Range<usize>,
) -> impl Iterator<Item = (Range<usize>, Option<&'static str>)> {
    iter::from_fn(move || {
        let start = Some(gap.start).filter(|&start| start < gap.end)?;
        let (length, name) = match mark_length(source) {
            mark @ 1.. if start == 0 => (mark, None),
            _ => R::skip(source, gap.clone()),
        };
        // A user's function may answer differently the second time, and no text may get lost.
        let end = boundary(source, start.saturating_add(length).min(gap.end));
        gap.start = if end > start { end } else { gap.end };
        Some((start..gap.start, name))
    })
}
