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
mod lines;
mod order;
mod relatives;
#[cfg(feature = "serde")]
mod serialize;
mod skipped;
#[doc(hidden)]
pub mod view;
mod walk;

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Range;

pub use builder::Builder;
use entry::Entry;
pub(crate) use entry::Tag;
use lines::Bookmark;
pub use skipped::Skipped;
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
    bookmark: Bookmark,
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

    /// The length and the name of the first skipped match in `gap`, which is not empty and ends at
    /// a token or with the input. A grammar without a named skip need not cut its gaps up.
    #[doc(hidden)]
    fn skip(_source: &str, gap: Range<usize>) -> (usize, Option<&'static str>) {
        (gap.len(), None)
    }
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

    /// The token that holds the byte at `offset`, found by a binary search. There is none in
    /// skipped text or at the end of the input.
    pub fn token_at(&self, offset: usize) -> Option<Token<'_, 'src, R>> {
        // Starts never fall, and all that follows a token starts at or after its end.
        let index = self.entries.partition_point(|entry| entry.start() <= offset).checked_sub(1)?;
        Node::new(self, index).element().as_token().filter(|token| offset < token.span().end)
    }
}

/// Two trees are equal if they have the same source and the same nodes.
impl<R> PartialEq for Tree<'_, R> {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source && self.entries == other.entries
    }
}

impl<R> Eq for Tree<'_, R> {}
