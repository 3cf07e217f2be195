//! One node or token, in 16 bytes.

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
///
/// Once the tree is finished, each entry holds its parent's index in place of a field that it can
/// do without. A token gives up its size, which is 1. A node gives up its end, which is that of its
/// last descendant.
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

    #[inline(always)]
    pub fn with_span(self, start: usize, end: usize) -> Self {
        Self { span: (end as u64) << 32 | start as u64, ..self }
    }

    #[inline(always)]
    pub fn size(self) -> usize {
        self.shape as u32 as usize
    }

    /// The finished form of a token.
    #[inline(always)]
    pub fn token_under(self, parent: usize) -> Self {
        Self { shape: self.shape >> 32 << 32 | parent as u64, ..self }
    }

    /// The finished form of a node.
    #[inline(always)]
    pub fn node_under(self, parent: usize, start: usize) -> Self {
        self.with_span(start, parent)
    }

    /// In a finished tree, the index of its parent. The root has its own.
    #[inline]
    pub fn parent(self) -> usize {
        if self.is_node() { self.end() } else { self.size() }
    }

    /// In a finished tree, how many entries it and its descendants fill.
    #[inline]
    pub fn extent(self) -> usize {
        if self.is_node() { self.size() } else { 1 }
    }

    /// In a finished tree, where it ends if it has no children.
    #[inline]
    pub fn leaf_end(self) -> usize {
        if self.is_node() { self.start() } else { self.end() }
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
