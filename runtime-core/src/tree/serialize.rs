//! `Serialize`, in the shape of the JSON that `foretell parse --json` prints for a tree.
//!
//! serde nests one call for each level, and a left-recursive list is as deep as it is long. So this
//! watches the stack as a parser does, and gives an error where it would overflow.

use core::cell::RefCell;

use serde::ser::{Error, Serialize, SerializeMap, SerializeSeq, Serializer};

use super::{Element, Language, Node, Token, Tree};
use crate::hot::Stack;

const TOO_DEEP: &str = "the tree is nested too deeply to serialize within `max_stack`";

/// A node, or the list of its children, and the stack that all the levels share.
struct Nested<'a, 'tree, 'src, R, const CHILDREN: bool> {
    node: Node<'tree, 'src, R>,
    stack: &'a RefCell<Stack>,
}

impl<R: Language> Serialize for Nested<'_, '_, '_, R, false> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { node, stack } = *self;
        if !stack.borrow_mut().has_room() {
            return Err(S::Error::custom(TOO_DEEP));
        }
        let mut map = serializer.serialize_map(Some(3 + usize::from(node.label().is_some())))?;
        map.serialize_entry("rule", node.name())?;
        label_and_span(&mut map, node.into())?;
        map.serialize_entry("children", &Nested::<R, true> { node, stack })?;
        map.end()
    }
}

impl<R: Language> Serialize for Nested<'_, '_, '_, R, true> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { node, stack } = *self;
        let mut list = serializer.serialize_seq(Some(node.children().count()))?;
        for child in node.children() {
            match child {
                Element::Node(node) => list.serialize_element(&Nested::<R, false> { node, stack }),
                Element::Token(token) => list.serialize_element(&token),
            }?;
        }
        list.end()
    }
}

fn label_and_span<M: SerializeMap, R: Language>(
    map: &mut M,
    element: Element<'_, '_, R>,
) -> Result<(), M::Error> {
    if let Some(label) = element.label() {
        map.serialize_entry("label", label)?;
    }
    map.serialize_entry("span", &[element.span().start, element.span().end])
}

impl<R: Language> Serialize for Token<'_, '_, R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let repairs = [("missing", self.is_missing()), ("unexpected", self.is_unexpected())];
        let repair = repairs.into_iter().find_map(|(key, holds)| holds.then_some(key));
        let length = 3 + usize::from(repair.is_some()) + usize::from(self.label().is_some());
        let mut map = serializer.serialize_map(Some(length))?;
        map.serialize_entry("terminal", self.name())?;
        map.serialize_entry("text", self.text())?;
        if let Some(key) = repair {
            map.serialize_entry(key, &true)?;
        }
        label_and_span(&mut map, Element::Token(*self))?;
        map.end()
    }
}

/// A node that is too deep for the grammar's `max_stack` gives an error.
impl<R: Language> Serialize for Node<'_, '_, R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stack = &RefCell::new(Stack::new(self.tree.table.max_stack));
        Nested::<R, false> { node: *self, stack }.serialize(serializer)
    }
}

impl<R: Language> Serialize for Element<'_, '_, R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Node(node) => node.serialize(serializer),
            Self::Token(token) => token.serialize(serializer),
        }
    }
}

/// A tree is written as its root.
impl<R: Language> Serialize for Tree<'_, R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.root().serialize(serializer)
    }
}
