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

/// Offsets and indices are kept in 32 bits.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Entry {
    /// A node has [`Self::NO_START`] until the tree is finished.
    start: u32,
    /// Where a token ends. A node ends with its last descendant, and keeps its size here.
    end: u32,
    /// How many entries it and its descendants fill. Once the tree is finished, the index of its parent.
    link: u32,
    /// From the low bits up: the rule or terminal in 16, the tag in 2, and the label plus one.
    kind: u32,
}

impl Entry {
    pub const NO_START: usize = u32::MAX as usize;

    #[inline(always)]
    pub fn token(tag: Tag, terminal: u16, start: usize, end: usize) -> Self {
        let kind = (tag as u32) << 16 | u32::from(terminal);
        Self { start: start as u32, end: end as u32, link: 1, kind }
    }

    #[inline(always)]
    pub fn node(rule: u16, size: usize) -> Self {
        Self { link: size as u32, ..Self::token(Tag::Node, rule, Self::NO_START, size) }
    }

    #[inline(always)]
    pub fn start(self) -> usize {
        self.start as usize
    }

    /// Where a token ends.
    #[inline(always)]
    pub fn end(self) -> usize {
        self.end as usize
    }

    /// Its size, until the tree is finished.
    #[inline(always)]
    pub fn size(self) -> usize {
        self.link as usize
    }

    /// Its finished form.
    #[inline(always)]
    pub fn finished(self, parent: usize, start: usize) -> Self {
        Self { start: start as u32, link: parent as u32, ..self }
    }

    /// In a finished tree, the index of its parent. The root has its own.
    #[inline]
    pub fn parent(self) -> usize {
        self.link as usize
    }

    /// Its size, also in a finished tree.
    #[inline]
    pub fn extent(self) -> usize {
        if self.is_node() { self.end() } else { 1 }
    }

    /// In a finished tree, where it ends if it has no children.
    #[inline]
    pub fn leaf_end(self) -> usize {
        if self.is_node() { self.start() } else { self.end() }
    }

    #[inline]
    pub fn kind(self) -> u16 {
        self.kind as u16
    }

    #[inline]
    pub fn tag(self) -> Tag {
        [Tag::Token, Tag::Node, Tag::Missing, Tag::Unexpected][(self.kind >> 16) as usize % 4]
    }

    #[inline(always)]
    pub fn is_node(self) -> bool {
        (self.kind >> 16) % 4 == Tag::Node as u32
    }

    #[inline]
    pub fn label(self) -> Option<usize> {
        ((self.kind >> 18) as usize).checked_sub(1)
    }

    /// Labels an entry that has no label.
    #[inline]
    pub fn set_label(&mut self, label: u16) {
        self.kind |= (u32::from(label) + 1) << 18;
    }
}
