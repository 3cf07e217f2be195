//! Builds a tree from the bottom up.
//!
//! A left-recursive node is known only after its first child, so while building, each node comes
//! *after* its descendants. At the end, [`put_parents_first`] turns the list round.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::journal::{self, Edit};
use super::lines::Bookmark;
use super::order::put_parents_first;
use super::{Entry, Tag, Tree};
use crate::engine::Table;

/// A late node is put in its place at once if that moves at most this many entries.
const SHORT_MOVE: usize = 256;
/// A short source gets an entry for each byte at once. A longer one shows by then how many it needs.
const FIRST_GUESS: usize = 4096;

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
        let entries = Vec::with_capacity(source.len().min(FIRST_GUESS) + 32);
        Self { entries, length: source.len(), ..Self::new(table) }
    }

    /// The position after all that has been added.
    #[inline]
    pub fn mark(&self) -> usize {
        self.entries.len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, entry: Entry) {
        if self.entries.len() == self.entries.capacity() {
            self.grow();
        }
        self.entries.push(entry);
    }

    /// Doubling would copy the whole tree once over. The rest of a source is mostly like what has
    /// been read of it, so this reserves for that, within reason.
    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        let read = self.entries.iter().rfind(|it| !it.is_node()).map_or(0, |it| it.end());
        let count = self.entries.len();
        let estimate = (count as f64 * 1.1 * self.length as f64 / read.max(1) as f64) as usize;
        self.entries.reserve_exact(
            estimate.clamp(count + count / 2, count.saturating_mul(32)) + 32 - count,
        );
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn token(&mut self, tag: Tag, terminal: u16, start: usize, end: usize) {
        self.push(Entry::token(tag, terminal, start, end));
    }

    /// Makes a node of everything since `from`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn node(&mut self, rule: u16, from: usize) {
        self.push(Entry::node(rule, self.entries.len() - from + 1));
    }

    /// Makes a node of `from..to`. Every mark from `to` on is then one too low.
    pub fn late_node(&mut self, rule: u16, from: usize, to: usize) {
        let (entry, end) = (Entry::node(rule, to - from + 1), self.entries.len());
        if to == end {
            self.push(entry);
        } else if self.journal.is_empty() && end - to <= SHORT_MOVE {
            self.entries.insert(to, entry);
        } else {
            self.journal.push(Edit::Move { index: end, to });
            self.entries.push(entry);
        }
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
