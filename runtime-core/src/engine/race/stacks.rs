//! The stacks of a race, which share all that they can.
//!
//! At the bottom lies the parser's real stack, which a race only reads. Equal stacks on top of it are
//! one, so two readings with the same future meet. Where several readings call one nonterminal at
//! one token, that call is a single entry with several callers.

use alloc::vec::Vec;
use core::ops::Range;

use super::paths::{NONE, Node};
use crate::engine::{Instruction, Table};

/// What is left to do once a production ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stack {
    /// So many frames of the real stack.
    Real(u32),
    /// One of [`Stacks::entries`].
    Known(u32),
    /// A call that was made at the current token, and may yet get more callers.
    Open(u32),
}

/// Where a call returns to.
#[derive(Clone, Copy)]
pub(super) struct Caller {
    pub position: u32,
    pub below: Stack,
    pub node: Node,
}

pub(super) enum Top {
    One {
        position: u32,
        below: Stack,
    },
    /// A range of [`Stacks::callers`].
    Shared(Range<u32>),
}

pub(super) struct Entry {
    pub top: Top,
    /// Whether it is one stack, with no shared call in it.
    is_single: bool,
    /// The first entry with one caller that stands on this one, and the next that stands where this does.
    first_above: u32,
    next_beside: u32,
    /// For a shared call, the step at which it last ended, and the node of that.
    pub ended: (u64, Node),
}

#[derive(Default)]
pub(super) struct Stacks {
    pub entries: Vec<Entry>,
    pub callers: Vec<Caller>,
    /// As [`Entry::first_above`], for the real stack from its top down.
    above_real: Vec<u32>,
}

/// The parser's stack: where each open call returns to, times two, plus one if the call nests.
#[derive(Clone, Copy)]
pub(super) struct Real<'a> {
    pub table: &'a Table,
    pub frames: &'a [u32],
}

impl Real<'_> {
    /// A frame that only counts depth is no part of what is left to do.
    #[inline]
    fn is_idle(self, frame: u32) -> bool {
        self.table.instruction(frame / 2) == Instruction::Return
    }

    /// The lowest `height` frames.
    #[inline]
    pub fn below(self, height: usize) -> Stack {
        let last = self.frames[..height].iter().rposition(|&frame| !self.is_idle(frame));
        Stack::Real(last.map_or(0, |last| last as u32 + 1))
    }
}

impl Stacks {
    #[inline]
    pub fn clear(&mut self) {
        self.entries.clear();
        self.callers.clear();
        self.above_real.clear();
    }

    #[inline]
    pub fn is_single(&self, stack: Stack) -> bool {
        match stack {
            Stack::Known(id) => self.entries[id as usize].is_single,
            Stack::Real(_) => true,
            Stack::Open(_) => false,
        }
    }

    /// The stack that returns to `position`, and then goes on as `below`, which is not open.
    #[inline]
    pub fn push(&mut self, real: Real, position: u32, below: Stack) -> Stack {
        let first = match below {
            Stack::Real(height) => {
                let above = &real.frames[height as usize..];
                if let Some(next) = above.iter().position(|&frame| !real.is_idle(frame))
                    && above[next] / 2 == position
                {
                    return Stack::Real(height + next as u32 + 1);
                }
                if self.above_real.len() <= above.len() {
                    self.above_real.resize(above.len() + 1, NONE);
                }
                self.above_real[above.len()]
            }
            Stack::Known(id) | Stack::Open(id) => self.entries[id as usize].first_above,
        };
        let mut id = first;
        while let Some(entry) = self.entries.get(id as usize) {
            if matches!(entry.top, Top::One { position: it, .. } if it == position) {
                return Stack::Known(id);
            }
            id = entry.next_beside;
        }
        let id = self.add(Top::One { position, below }, self.is_single(below), first);
        match below {
            Stack::Real(height) => self.above_real[real.frames.len() - height as usize] = id,
            Stack::Known(below) | Stack::Open(below) => {
                self.entries[below as usize].first_above = id
            }
        }
        Stack::Known(id)
    }

    /// The stack that returns to every one of the callers from `first` on. If they are all alike it
    /// is an ordinary one, and they are dropped.
    #[inline]
    pub fn share(&mut self, real: Real, first: usize) -> (Stack, bool) {
        let Caller { position, below, .. } = self.callers[first];
        if self.callers[first..].iter().all(|it| (it.position, it.below) == (position, below)) {
            self.callers.truncate(first);
            return (self.push(real, position, below), false);
        }
        (
            Stack::Known(self.add(
                Top::Shared(first as u32..self.callers.len() as u32),
                false,
                NONE,
            )),
            true,
        )
    }

    #[inline]
    fn add(&mut self, top: Top, is_single: bool, next_beside: u32) -> u32 {
        self.entries.push(Entry {
            top,
            is_single,
            first_above: NONE,
            next_beside,
            ended: (0, NONE),
        });
        self.entries.len() as u32 - 1
    }
}
