//! Views of one node or token of a tree.

use core::ops::Range;

use super::{Entry, Language, Tag, Tree};

/// One match of a rule.
pub struct Node<'tree, 'src, R> {
    pub(super) tree: &'tree Tree<'src, R>,
    pub(super) index: usize,
}

/// One token.
pub struct Token<'tree, 'src, R>(pub(super) Node<'tree, 'src, R>);

/// A node or a token.
pub enum Element<'tree, 'src, R> {
    /// A match of a rule.
    Node(Node<'tree, 'src, R>),
    /// A token.
    Token(Token<'tree, 'src, R>),
}

/// The children of a node, in order.
#[derive(Clone)]
pub struct Children<'tree, 'src, R> {
    next: Node<'tree, 'src, R>,
    end: usize,
}

// `derive` would ask for `R: Copy` at every use.
macro_rules! handles {
    ($($view:ident),*) => {$(
        impl<R> Copy for $view<'_, '_, R> {}
        impl<R> Clone for $view<'_, '_, R> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<R> Eq for $view<'_, '_, R> {}
        /// Two are equal if they are the same place in the same tree.
        impl<R> PartialEq for $view<'_, '_, R> {
            fn eq(&self, other: &Self) -> bool {
                let (ours, theirs) = (Element::from(*self).view(), Element::from(*other).view());
                core::ptr::eq(ours.tree, theirs.tree) && ours.index == theirs.index
            }
        }
    )*};
}
handles!(Node, Token, Element);

impl<'tree, 'src, R> From<Node<'tree, 'src, R>> for Element<'tree, 'src, R> {
    fn from(node: Node<'tree, 'src, R>) -> Self {
        Self::Node(node)
    }
}

impl<'tree, 'src, R> From<Token<'tree, 'src, R>> for Element<'tree, 'src, R> {
    fn from(token: Token<'tree, 'src, R>) -> Self {
        Self::Token(token)
    }
}

impl<'tree, 'src, R> Node<'tree, 'src, R> {
    pub(super) fn new(tree: &'tree Tree<'src, R>, index: usize) -> Self {
        Self { tree, index }
    }

    /// What a typed view gives for a child that is not there: a missing token or an empty node, at
    /// the start of the input and under no parent. Its index is past the end, and holds its kind.
    pub(super) fn stand_in(tree: &'tree Tree<'src, R>, is_node: bool, kind: u16) -> Self {
        Self::new(tree, tree.entries.len() + 2 * usize::from(kind) + usize::from(is_node))
    }

    pub(super) fn is_stand_in(self) -> bool {
        self.index >= self.tree.entries.len()
    }

    #[inline]
    pub(super) fn entry(self) -> Entry {
        self.tree.entries.get(self.index).copied().unwrap_or_else(|| self.stand_in_entry())
    }

    #[cold]
    fn stand_in_entry(self) -> Entry {
        let past = self.index - self.tree.entries.len();
        let kind = (past / 2) as u16;
        if past % 2 == 1 {
            Entry::node(kind, 1).finished(0, 0)
        } else {
            Entry::token(Tag::Missing, kind, 0, 0)
        }
    }

    /// The index after its last descendant.
    pub(super) fn end(self) -> usize {
        self.index + self.entry().extent()
    }

    pub(super) fn element(self) -> Element<'tree, 'src, R> {
        if self.entry().tag() == Tag::Node {
            Element::Node(self)
        } else {
            Element::Token(Token(self))
        }
    }
}

impl<'tree, 'src, R: Language> Node<'tree, 'src, R> {
    /// The rule that it matches.
    pub fn rule(&self) -> R {
        R::rule(self.entry().kind())
    }

    /// The name of that rule.
    pub fn name(&self) -> &'static str {
        self.tree.table.rules[usize::from(self.entry().kind())]
    }

    /// Its bytes in the input, with no skipped text at either end.
    pub fn span(&self) -> Range<usize> {
        self.entry().start()..Self::new(self.tree, self.end() - 1).entry().leaf_end()
    }

    /// The text of its span.
    pub fn text(&self) -> &'src str {
        &self.tree.source[self.span()]
    }

    /// The label that its parent's alternative gives it.
    pub fn label(&self) -> Option<&'static str> {
        self.entry().label().map(|label| self.tree.table.labels[label])
    }

    /// Its nodes and tokens, one level down.
    pub fn children(&self) -> Children<'tree, 'src, R> {
        Children { next: Self::new(self.tree, self.index + 1), end: self.end() }
    }

    /// Its children that are nodes.
    pub fn nodes(&self) -> impl Iterator<Item = Self> + use<'tree, 'src, R> {
        self.children().filter_map(|child| child.as_node())
    }

    /// Every node and token below it, each node before its own descendants.
    pub fn descendants(
        &self,
    ) -> impl DoubleEndedIterator<Item = Element<'tree, 'src, R>> + ExactSizeIterator + use<'tree, 'src, R>
    {
        let tree = self.tree;
        (self.index + 1..self.end()).map(move |index| Self::new(tree, index).element())
    }

    /// Every token below it, in order.
    pub fn tokens(
        &self,
    ) -> impl DoubleEndedIterator<Item = Token<'tree, 'src, R>> + use<'tree, 'src, R> {
        self.descendants().filter_map(|element| element.as_token())
    }

    /// Its first child with this label.
    pub fn child(&self, label: &str) -> Option<Element<'tree, 'src, R>> {
        self.labelled(label).next()
    }

    /// All its children with this label, such as the items of a labelled repetition.
    pub fn labelled(
        &self,
        label: &str,
    ) -> impl Iterator<Item = Element<'tree, 'src, R>> + use<'tree, 'src, R> {
        let wanted = self.tree.table.labels.iter().position(|known| *known == label);
        self.children()
            .filter(move |child| wanted.is_some() && child.view().entry().label() == wanted)
    }
}

impl<'src, R: Language> Token<'_, 'src, R> {
    /// Its kind.
    pub fn terminal(&self) -> R::Terminal {
        R::terminal(self.0.entry().kind())
    }

    /// What errors call its kind: `"+"` in its quotes, `id` bare, or `invalid text`.
    pub fn name(&self) -> &'static str {
        self.0.tree.table.name(self.0.entry().kind())
    }

    /// Its bytes in the input.
    pub fn span(&self) -> Range<usize> {
        self.0.entry().start()..self.0.entry().end()
    }

    /// Its text.
    pub fn text(&self) -> &'src str {
        &self.0.tree.source[self.span()]
    }

    /// The label that its parent's alternative gives it.
    pub fn label(&self) -> Option<&'static str> {
        self.0.label()
    }

    /// Whether recovery supplied it. If so, it has no text.
    pub fn is_missing(&self) -> bool {
        self.0.entry().tag() == Tag::Missing
    }

    /// Whether recovery passed over it, so that it is no part of its parent's alternative.
    pub fn is_unexpected(&self) -> bool {
        self.0.entry().tag() == Tag::Unexpected
    }
}

impl<'tree, 'src, R> Element<'tree, 'src, R> {
    pub(super) fn view(self) -> Node<'tree, 'src, R> {
        match self {
            Self::Node(node) | Self::Token(Token(node)) => node,
        }
    }
}

impl<'tree, 'src, R: Language> Element<'tree, 'src, R> {
    /// The node, if it is one.
    pub fn as_node(&self) -> Option<Node<'tree, 'src, R>> {
        if let Self::Node(node) = *self { Some(node) } else { None }
    }

    /// The token, if it is one.
    pub fn as_token(&self) -> Option<Token<'tree, 'src, R>> {
        if let Self::Token(token) = *self { Some(token) } else { None }
    }

    /// A node's rule.
    pub fn rule(&self) -> Option<R> {
        self.as_node().map(|node| node.rule())
    }

    /// A token's kind.
    pub fn terminal(&self) -> Option<R::Terminal> {
        self.as_token().map(|token| token.terminal())
    }

    /// As [`Node::span`].
    pub fn span(&self) -> Range<usize> {
        self.view().span()
    }

    /// As [`Node::text`].
    pub fn text(&self) -> &'src str {
        self.view().text()
    }

    /// As [`Node::label`].
    pub fn label(&self) -> Option<&'static str> {
        self.view().label()
    }

    /// As [`Node::children`]. A token has none.
    pub fn children(&self) -> Children<'tree, 'src, R> {
        self.view().children()
    }

    /// As [`Node::descendants`]. A token has none.
    pub fn descendants(
        &self,
    ) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + use<'tree, 'src, R> {
        self.view().descendants()
    }

    /// As [`Node::child`]. A token has none.
    pub fn child(&self, label: &str) -> Option<Self> {
        self.view().child(label)
    }
}

impl<'tree, 'src, R> Iterator for Children<'tree, 'src, R> {
    type Item = Element<'tree, 'src, R>;

    fn next(&mut self) -> Option<Self::Item> {
        let child = Some(self.next).filter(|next| next.index < self.end)?;
        self.next.index = child.end();
        Some(child.element())
    }
}
