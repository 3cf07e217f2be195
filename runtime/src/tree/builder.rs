//! Builds a tree from the bottom up.
//!
//! A left-recursive node is known only after its first child, so while building, each node comes
//! *after* its descendants. One pass at the end turns the list round, in place.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::{Entry, Tag, Tree};
use crate::engine::Table;

/// A tree under construction. A *mark* is a position in it.
#[doc(hidden)]
pub struct Builder {
    entries: Vec<Entry>,
    table: &'static Table,
}

impl Builder {
    /// Offsets are kept in 32 bits.
    pub(crate) fn can_hold(source: &str) -> bool {
        u32::try_from(source.len()).is_ok()
    }

    pub(crate) fn new(table: &'static Table) -> Self {
        Self { entries: Vec::new(), table }
    }

    /// The position after all that has been added.
    #[inline]
    pub fn mark(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub(crate) fn token(&mut self, tag: Tag, terminal: u16, start: usize, end: usize) {
        self.entries.push(Entry {
            start: start as u32,
            end: end as u32,
            size: 1,
            kind: terminal,
            flags: tag as u16,
        });
    }

    /// Makes a node of everything since `from`.
    #[inline]
    pub fn node(&mut self, rule: u16, from: usize) {
        self.entries.push(self.node_entry(rule, from, self.entries.len()));
    }

    /// Makes a node of `from..to`. Every mark from `to` on is then one too low.
    pub fn late_node(&mut self, rule: u16, from: usize, to: usize) {
        self.entries.insert(to, self.node_entry(rule, from, to));
    }

    #[inline]
    fn node_entry(&self, rule: u16, from: usize, to: usize) -> Entry {
        let end = self.entries.get(to.wrapping_sub(1)).map_or(0, |last| last.end);
        Entry { start: end, end, size: (to - from) as u32 + 1, kind: rule, flags: Tag::Node as u16 }
    }

    /// Labels the outermost entries of `from..to` that have no label yet.
    #[inline]
    pub fn label(&mut self, label: u16, skips_literals: bool, from: usize, mut to: usize) {
        while to > from {
            let entry = &mut self.entries[to - 1];
            let is_passed_over = match entry.tag() {
                Tag::Node => false,
                Tag::Token | Tag::Missing => skips_literals && self.table.is_literal(entry.kind),
                Tag::Unexpected => true,
            };
            if !is_passed_over && entry.label().is_none() {
                entry.flags |= (label + 1) << Entry::TAG_BITS;
            }
            to -= entry.size as usize;
        }
    }

    /// Puts each node before its descendants, and gives it its start.
    pub(crate) fn finish<R>(self, source: &str) -> Tree<'_, R> {
        let Self { mut entries, table } = self;
        // Going backwards, a node is written when its first descendant has been. Each open node is
        // kept with the index of that descendant, and with how many tokens came before it.
        let mut open: Vec<(Entry, usize, usize)> = Vec::new();
        let (mut write, mut tokens, mut start) = (entries.len(), 0, 0);
        for read in (0..entries.len()).rev() {
            let entry = entries[read];
            if entry.flags % 4 == Tag::Node as u16 {
                open.push((entry, read + 1 - entry.size as usize, tokens));
            } else {
                (write, tokens, start) = (write - 1, tokens + 1, entry.start);
                entries[write] = entry;
            }
            while let Some(&(mut node, first, tokens_before)) = open.last()
                && first == read
            {
                open.pop();
                if tokens > tokens_before {
                    node.start = start;
                    // An empty node stands at the end of the token before it, unless that lies outside its parent.
                    for empty in entries[write..].iter_mut().take_while(|empty| empty.start < start)
                    {
                        (empty.start, empty.end) = (start, start);
                    }
                }
                write -= 1;
                entries[write] = node;
            }
        }
        entries.shrink_to_fit();
        Tree { source, entries, table, rule: PhantomData }
    }
}
