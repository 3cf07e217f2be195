//! One node or token, in 16 bytes.

use core::ops::Range;

/// What an entry is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Tag {
    Token,
    Node,
    /// A token that recovery supplied.
    Missing,
    /// A token that recovery passed over.
    Unexpected,
}

/// The fields are packed by hand into two words, which are written and copied as such. Left to
/// the compiler, they are written one by one and read back together, and the processor stalls.
///
/// ```text
/// span:  | end: 32                          | start: 32 |
/// shape: | label + 1: 14 | tag: 2 | kind: 16 | size: 32  |
/// ```
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Entry {
    span: u64,
    shape: u64,
}

impl Entry {
    /// `kind` is its rule or terminal, and `size` how many entries it and its descendants fill.
    #[inline(always)]
    pub fn new(tag: Tag, kind: u16, start: usize, end: usize, size: usize) -> Self {
        Self {
            span: (end as u64) << 32 | start as u64,
            shape: (tag as u64) << 48 | (kind as u64) << 32 | size as u64,
        }
    }

    #[inline(always)]
    pub fn start(self) -> usize {
        self.span as u32 as usize
    }

    #[inline(always)]
    pub fn end(self) -> usize {
        (self.span >> 32) as usize
    }

    #[inline]
    pub fn span(self) -> Range<usize> {
        self.start()..self.end()
    }

    #[inline(always)]
    pub fn with_span(self, start: usize, end: usize) -> Self {
        Self { span: (end as u64) << 32 | start as u64, ..self }
    }

    #[inline(always)]
    pub fn size(self) -> usize {
        self.shape as u32 as usize
    }

    #[inline]
    pub fn kind(self) -> u16 {
        (self.shape >> 32) as u16
    }

    #[inline]
    pub fn tag(self) -> Tag {
        [Tag::Token, Tag::Node, Tag::Missing, Tag::Unexpected][(self.shape >> 48) as usize % 4]
    }

    #[inline(always)]
    pub fn is_node(self) -> bool {
        (self.shape >> 48) % 4 == Tag::Node as u64
    }

    #[inline]
    pub fn label(self) -> Option<usize> {
        ((self.shape >> 50) as usize).checked_sub(1)
    }

    /// Labels an entry that has no label.
    #[inline]
    pub fn set_label(&mut self, label: u16) {
        self.shape |= (u64::from(label) + 1) << 50;
    }
}
