//! What the typed views of `#![ast]` are made of. It serves generated code, and may change.

use super::Language;
pub use super::{Element, Node, Token};

/// What a method of a view can give.
pub trait View<'tree, 'src, R>: Sized {
    /// The element as this type, if it is of the right kind.
    fn of(element: Element<'tree, 'src, R>) -> Option<Self>;
}

impl<'tree, 'src, R: Language> View<'tree, 'src, R> for Element<'tree, 'src, R> {
    fn of(element: Self) -> Option<Self> {
        Some(element)
    }
}

impl<'tree, 'src, R: Language> View<'tree, 'src, R> for Node<'tree, 'src, R> {
    fn of(element: Element<'tree, 'src, R>) -> Option<Self> {
        element.as_node()
    }
}

impl<'tree, 'src, R: Language> View<'tree, 'src, R> for Token<'tree, 'src, R> {
    fn of(element: Element<'tree, 'src, R>) -> Option<Self> {
        element.as_token()
    }
}

/// Ties a module of views to its `Rule`, which it cannot name if the macro stands in a function.
pub trait Grammar {
    /// The grammar's `Rule`.
    type Rule;
}

/// Which children a method looks at. It gives those that are of its type.
#[derive(Clone, Copy)]
pub enum Wanted {
    /// Those with this label.
    Label(u16),
    /// Nodes without a label.
    Nodes,
    /// Tokens of this terminal without a label.
    Tokens(u16),
    /// Any node, with or without a label.
    AnyNode,
    /// Any token of this terminal.
    AnyToken(u16),
}

/// What stands in for a child that is always there, in a tree that recovery had to abandon.
#[derive(Clone, Copy)]
pub enum Absent {
    /// An empty node of this kind.
    Node(u16),
    /// A missing token of this terminal.
    Token(u16),
}

/// The number of a node's rule, or of its alternative if the rule's view is an enum.
pub fn kind<R>(node: Node<'_, '_, R>) -> u16 {
    node.entry().kind()
}

/// The wanted children.
pub fn all<'tree, 'src, R: Language, V: View<'tree, 'src, R>>(
    node: Node<'tree, 'src, R>,
    wanted: Wanted,
) -> impl Iterator<Item = V> + Clone + use<'tree, 'src, R, V> {
    node.children().filter(move |child| is_wanted(*child, wanted)).filter_map(V::of)
}

/// The wanted child, if it is there.
pub fn first<'tree, 'src, R: Language, V: View<'tree, 'src, R>>(
    node: Node<'tree, 'src, R>,
    wanted: Wanted,
) -> Option<V> {
    // A plain loop, since this is compiled once for each type of view.
    for child in node.children() {
        if is_wanted(child, wanted)
            && let Some(view) = V::of(child)
        {
            return Some(view);
        }
    }
    None
}

/// The wanted child, which the grammar promises.
pub fn one<'tree, 'src, R: Language, V: View<'tree, 'src, R>>(
    node: Node<'tree, 'src, R>,
    wanted: Wanted,
    absent: Absent,
) -> V {
    match first(node, wanted) {
        Some(view) => view,
        None => {
            V::of(stand_in(node, absent).element()).expect("a stand-in is of its method's type")
        }
    }
}

/// The child of a node whose alternative is one symbol.
pub fn only<'tree, 'src, R: Language, V: View<'tree, 'src, R>>(
    node: Node<'tree, 'src, R>,
    absent: Absent,
) -> V {
    match absent {
        Absent::Node(_) => one(node, Wanted::AnyNode, absent),
        Absent::Token(terminal) => one(node, Wanted::AnyToken(terminal), absent),
    }
}

/// The node of an enum's rule, from the one child that its variant holds.
pub fn around<'tree, 'src, R: Language>(
    child: impl Into<Element<'tree, 'src, R>>,
    kind: u16,
) -> Node<'tree, 'src, R> {
    let child = child.into();
    child.parent().unwrap_or_else(|| stand_in(child.view(), Absent::Node(kind)))
}

fn is_wanted<R: Language>(child: Element<'_, '_, R>, wanted: Wanted) -> bool {
    let entry = child.view().entry();
    let fits = match wanted {
        Wanted::Label(label) => entry.label() == Some(label.into()),
        Wanted::Nodes => entry.label().is_none() && entry.is_node(),
        Wanted::Tokens(kind) => entry.label().is_none() && !entry.is_node() && entry.kind() == kind,
        Wanted::AnyNode => entry.is_node(),
        Wanted::AnyToken(kind) => !entry.is_node() && entry.kind() == kind,
    };
    fits && !child.as_token().is_some_and(|token| token.is_unexpected())
}

fn stand_in<'tree, 'src, R>(beside: Node<'tree, 'src, R>, absent: Absent) -> Node<'tree, 'src, R> {
    match absent {
        Absent::Node(kind) => Node::stand_in(beside.tree, true, kind),
        Absent::Token(kind) => Node::stand_in(beside.tree, false, kind),
    }
}
