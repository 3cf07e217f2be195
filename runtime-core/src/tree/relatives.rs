//! From a node or token to its parent, its siblings and its line.

use super::{Element, Language, Node, Token};

impl<'tree, 'src, R: Language> Node<'tree, 'src, R> {
    /// The node that it is a child of. The root has none. This takes constant time.
    pub fn parent(&self) -> Option<Self> {
        let has_parent = self.index > 0 && !self.is_stand_in();
        has_parent.then(|| Self::new(self.tree, self.entry().parent()))
    }

    /// The child of its parent that comes after it.
    pub fn next_sibling(&self) -> Option<Element<'tree, 'src, R>> {
        (self.end() < self.parent()?.end()).then(|| Self::new(self.tree, self.end()).element())
    }

    /// The child of its parent that comes before it.
    pub fn previous_sibling(&self) -> Option<Element<'tree, 'src, R>> {
        let parent = self.parent().filter(|parent| parent.index + 1 < self.index)?;
        // This climbs from the sibling's last descendant. No two climbs pass the same node.
        let mut before = Self::new(self.tree, self.index - 1);
        while before.entry().parent() != parent.index {
            before.index = before.entry().parent();
        }
        Some(before.element())
    }

    /// Where it starts: from 1, in characters, as [`ParseError::line_column`] counts.
    ///
    /// The tree counts on from the place that it was last asked for, so a walk in either
    /// direction reads the input once.
    ///
    /// [`ParseError::line_column`]: crate::ParseError::line_column
    pub fn line_column(&self) -> (usize, usize) {
        self.tree.bookmark.line_column(self.tree.source, self.entry().start())
    }
}

macro_rules! as_for_a_node {
    ($($view:ident),*) => {$(
        impl<'tree, 'src, R: Language> $view<'tree, 'src, R> {
            /// As [`Node::parent`].
            pub fn parent(&self) -> Option<Node<'tree, 'src, R>> {
                Element::from(*self).view().parent()
            }

            /// As [`Node::next_sibling`].
            pub fn next_sibling(&self) -> Option<Element<'tree, 'src, R>> {
                Element::from(*self).view().next_sibling()
            }

            /// As [`Node::previous_sibling`].
            pub fn previous_sibling(&self) -> Option<Element<'tree, 'src, R>> {
                Element::from(*self).view().previous_sibling()
            }

            /// As [`Node::line_column`].
            pub fn line_column(&self) -> (usize, usize) {
                Element::from(*self).view().line_column()
            }
        }
    )*};
}
as_for_a_node!(Token, Element);
