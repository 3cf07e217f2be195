//! Prints a tree, or part of one, without recursion.

use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};

use super::{Element, Node, Tag, Token, Tree};

/// Indentation stops growing here, or a long left-recursive list would print in quadratic space.
const DEEPEST_INDENT: usize = 64;

impl<R> Display for Node<'_, '_, R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Tree { source, entries, table, .. } = self.tree;
        // For each open node: where it ends, and whether its children get a line each.
        let mut open: Vec<(usize, bool)> = Vec::new();
        for index in self.index..self.end() {
            let entry = Node::new(self.tree, index).entry();
            let text = || &source[entry.start()..entry.end()];
            match open.last() {
                Some((_, true)) => write!(f, "\n{:1$}", "", 2 * open.len().min(DEEPEST_INDENT))?,
                Some((_, false)) => f.write_str(" ")?,
                None => {}
            }
            match entry.tag() {
                Tag::Token => write!(f, "{:?}", text())?,
                Tag::Missing => write!(f, "(MISSING {})", table.name(entry.kind()))?,
                Tag::Unexpected => write!(f, "(UNEXPECTED {:?})", text())?,
                Tag::Node => {
                    write!(f, "({}", table.rules[usize::from(entry.kind())])?;
                    let end = index + entry.extent();
                    let below = entries.get(index + 1..end).unwrap_or_default();
                    open.push((end, f.alternate() && below.iter().any(|it| it.is_node())));
                }
            }
            while open.pop_if(|(end, _)| *end == index + 1).is_some() {
                f.write_str(")")?;
            }
        }
        Ok(())
    }
}

impl<R> Display for Tree<'_, R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&Node::new(self, 0), f)
    }
}

impl<R> Display for Token<'_, '_, R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.0, f)
    }
}

impl<R> Display for Element<'_, '_, R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.view(), f)
    }
}

macro_rules! debug_as_display {
    ($($view:ty),*) => {$(
        impl<R> Debug for $view {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                Display::fmt(self, f)
            }
        }
    )*};
}
debug_as_display!(Tree<'_, R>, Node<'_, '_, R>, Token<'_, '_, R>, Element<'_, '_, R>);
