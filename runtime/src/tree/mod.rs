//! The tree of a grammar as written, and the ways to walk it.
//!
//! ```
//! foretell::grammar! { Pair = key:id "=" values:num ++ ","; }
//!
//! let tree = parse_Pair("size = 3, 4").unwrap();
//! let pair = tree.root();
//! assert_eq!(pair.rule(), Rule::Pair);
//! assert_eq!(pair.child("key").unwrap().text(), "size");
//! assert_eq!(pair.labelled("values").map(|it| it.text()).collect::<Vec<_>>(), ["3", "4"]);
//! assert_eq!(pair.tokens().nth(1).unwrap().terminal(), Terminal::Equals);
//! ```

mod builder;
mod display;
mod entry;
mod journal;
mod walk;

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Range;

pub use builder::Builder;
use entry::Entry;
pub(crate) use entry::Tag;
pub use walk::{Children, Element, Node, Token};

use crate::engine::Table;

/// A lossless tree: its tokens and its skipped text, in order, are the whole input.
///
/// It is one flat list of 16 bytes for each node and token, so nothing about it recurses. `R` is
/// the grammar's `Rule`.
///
/// It displays on one line, as `(E (T "a") "+" (T "b"))`, and with `{:#}` indented.
#[derive(Clone)]
pub struct Tree<'src, R> {
    source: &'src str,
    /// Each node comes just before its descendants.
    entries: Vec<Entry>,
    table: &'static Table,
    rule: PhantomData<R>,
}

/// Implemented by each grammar's `Rule`, to name its `Terminal`.
pub trait Language: Copy {
    /// The grammar's `Terminal`.
    type Terminal: Copy;
    #[doc(hidden)]
    fn rule(index: u16) -> Self;
    #[doc(hidden)]
    fn terminal(index: u16) -> Self::Terminal;
}

impl<'src, R: Language> Tree<'src, R> {
    /// The node of the rule that was parsed.
    pub fn root(&self) -> Node<'_, 'src, R> {
        Node::new(self, 0)
    }

    /// The whole input.
    pub fn source(&self) -> &'src str {
        self.source
    }

    /// Every token, in order.
    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = Token<'_, 'src, R>> {
        self.root().tokens()
    }

    /// Each stretch of skipped text between the tokens, before them or after them, in order.
    pub fn skipped(&self) -> impl Iterator<Item = Skipped<'src>> {
        let (source, mut from) = (self.source, 0);
        let tokens =
            self.entries.iter().filter(|entry| entry.tag() != Tag::Node).map(|entry| entry.span());
        tokens.chain(core::iter::once(source.len()..source.len())).filter_map(move |token| {
            let start = core::mem::replace(&mut from, token.end);
            (start < token.start).then(|| Skipped { start, text: &source[start..token.start] })
        })
    }
}

/// Two trees are equal if they have the same source and the same nodes.
impl<R> PartialEq for Tree<'_, R> {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source && self.entries == other.entries
    }
}

impl<R> Eq for Tree<'_, R> {}

/// White space and comments between two tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Skipped<'src> {
    start: usize,
    text: &'src str,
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
}
