//! Builds a tree from the bottom up.
//!
//! A left-recursive node is known only after its first child, so while building, each node comes
//! *after* its descendants. One pass at the end turns the list round, in place.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::journal::{self, Edit};
use super::lines::Bookmark;
use super::{Entry, Tag, Tree};
use crate::engine::Table;

/// A late node is put in its place at once if that moves at most this many entries.
const SHORT_MOVE: usize = 256;

/// A tree under construction. A *mark* is a position in it.
#[doc(hidden)]
pub struct Builder {
    entries: Vec<Entry>,
    /// Once it has an edit, `entries` is out of order until the end, and only grows.
    journal: Vec<Edit>,
    table: &'static Table,
    /// The length of the source, if it is known.
    length: usize,
}

/// A label for the outermost entries between two marks.
#[derive(Clone, Copy)]
pub(super) struct Label {
    pub name: u16,
    pub skips_literals: bool,
    pub from: usize,
    pub to: usize,
}

impl Label {
    #[inline]
    pub fn apply(self, entry: &mut Entry, table: &Table) {
        let is_passed_over = match entry.tag() {
            Tag::Node => false,
            Tag::Token | Tag::Missing => self.skips_literals && table.is_literal(entry.kind()),
            Tag::Unexpected => true,
        };
        if !is_passed_over && entry.label().is_none() {
            entry.set_label(self.name);
        }
    }
}

impl Builder {
    /// Offsets are kept in 32 bits.
    pub(crate) fn can_hold(source: &str) -> bool {
        u32::try_from(source.len()).is_ok()
    }

    pub(crate) fn new(table: &'static Table) -> Self {
        Self { entries: Vec::new(), journal: Vec::new(), table, length: 0 }
    }

    /// A builder that sizes itself for this source.
    pub(crate) fn for_source(table: &'static Table, source: &str) -> Self {
        Self { length: source.len(), ..Self::new(table) }
    }

    /// The position after all that has been added.
    #[inline]
    pub fn mark(&self) -> usize {
        self.entries.len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, entry: Entry) {
        if self.entries.len() == self.entries.capacity() {
            self.grow(entry.end());
        }
        self.entries.push(entry);
    }

    /// Doubling would copy the whole tree once over. The rest of a source is mostly like what has
    /// been read of it, so this reserves for that, within reason.
    #[cold]
    #[inline(never)]
    fn grow(&mut self, read: usize) {
        let count = self.entries.len();
        let estimate = (count as f64 * 1.1 * self.length as f64 / read.max(1) as f64) as usize;
        self.entries.reserve_exact(
            estimate.clamp(count + count / 2, count.saturating_mul(32)) + 32 - count,
        );
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn token(&mut self, tag: Tag, terminal: u16, start: usize, end: usize) {
        self.push(Entry::new(tag, terminal, start, end, 1));
    }

    /// Makes a node of everything since `from`.
    #[inline]
    pub fn node(&mut self, rule: u16, from: usize) {
        self.push(self.node_entry(rule, from, self.entries.len()));
    }

    /// Makes a node of `from..to`. Every mark from `to` on is then one too low.
    pub fn late_node(&mut self, rule: u16, from: usize, to: usize) {
        let (entry, end) = (self.node_entry(rule, from, to), self.entries.len());
        if to == end {
            self.push(entry);
        } else if self.journal.is_empty() && end - to <= SHORT_MOVE {
            self.entries.insert(to, entry);
        } else {
            self.journal.push(Edit::Move { index: end, to });
            self.entries.push(entry);
        }
    }

    /// Until the end, a node's span is empty and stands where its last token ends.
    #[inline]
    fn node_entry(&self, rule: u16, from: usize, to: usize) -> Entry {
        let end = self.entries.get(to.wrapping_sub(1)).map_or(0, |last| last.end());
        Entry::new(Tag::Node, rule, end, end, to - from + 1)
    }

    /// Labels the outermost entries of `from..to` that have no label yet.
    #[inline]
    pub fn label(&mut self, name: u16, skips_literals: bool, from: usize, mut to: usize) {
        let label = Label { name, skips_literals, from, to };
        if !self.journal.is_empty() {
            return self.journal.push(Edit::Label { before: self.entries.len(), label });
        }
        while to > from {
            let entry = &mut self.entries[to - 1];
            label.apply(entry, self.table);
            to -= entry.size();
        }
    }

    pub(crate) fn finish<R>(self, source: &str) -> Tree<'_, R> {
        let Self { mut entries, journal, table, .. } = self;
        if !journal.is_empty() {
            entries = journal::replay(entries, &journal, table);
        }
        put_parents_first(&mut entries);
        entries.shrink_to_fit();
        Tree { source, entries, table, bookmark: Bookmark::default(), rule: PhantomData }
    }
}

/// Puts each node before its descendants, and gives it its start. Every entry gets its parent.
///
/// Going backwards, a node is written just after its first descendant. Nothing is written until
/// it has been read, so the writing never overtakes the reading.
#[inline(never)]
fn put_parents_first(entries: &mut [Entry]) {
    const NEVER: usize = u32::MAX as usize;
    // The start of an open node holds the index at which the node around it closes.
    let mut open: Vec<Entry> = Vec::new();
    let (mut read, mut write, mut closes_at) = (entries.len(), entries.len(), NEVER);
    let (mut token_start, mut has_empty) = (NEVER, false);
    // The innermost open node will stand where its first descendant did, after all its ancestors.
    let parent = |closes_at: usize, open: usize| open.checked_sub(1).map_or(0, |it| closes_at + it);
    while read > 0 {
        read -= 1;
        let entry = entries[read];
        if entry.is_node() {
            open.push(entry.with_span(closes_at, entry.end()));
            closes_at = read + 1 - entry.size();
        } else {
            write -= 1;
            // A token is never the root.
            entries[write] = entry.token_under(closes_at + open.len() - 1);
            (token_start, has_empty) = (entry.start(), false);
        }
        while closes_at == read
            && let Some(node) = open.pop()
        {
            if node.end() < token_start {
                has_empty = true;
            } else if has_empty {
                move_empty_nodes(&mut entries[write..], token_start);
            }
            write -= 1;
            closes_at = node.start();
            entries[write] =
                node.node_under(parent(closes_at, open.len()), token_start.min(node.end()));
        }
    }
}

/// An empty node stands where the token before it ends, unless that is outside its parent.
#[inline(never)]
fn move_empty_nodes(children: &mut [Entry], start: usize) {
    for empty in children.iter_mut().take_while(|empty| empty.start() < start) {
        *empty = empty.node_under(empty.parent(), start);
    }
}
