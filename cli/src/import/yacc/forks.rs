//! Finds where the two sides of a conflict part.
//!
//! An LR parser meets a conflict at the end of a phrase, and a top-down parser at its start. From
//! each side this climbs to the alternatives that the parser is inside of, along one stack that leads
//! to the conflict. The innermost rule that both sides reach is the one that has to choose.

use std::collections::{HashMap, HashSet, VecDeque};

use super::lalr::State;
use super::numbered::{Grammar, Item};

/// An alternative that one side is inside of.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Frame {
    /// The dot is before the symbol that is being parsed.
    pub item: Item,
    /// The height of the stack at which the alternative began.
    origin: usize,
    /// Whether the alternative ends before the terminal of the conflict.
    pub ends: bool,
}

/// A stack of states.
pub(super) struct Stack<'a> {
    grammar: &'a Grammar,
    /// For each height, the items that wait for each symbol.
    waiting: Vec<HashMap<usize, Vec<Item>>>,
}

impl<'a> Stack<'a> {
    pub fn leading_to(state: usize, states: &[State], grammar: &'a Grammar) -> Self {
        let by_next = |state: usize| {
            let mut items: HashMap<usize, Vec<Item>> = HashMap::new();
            for item in grammar.closure(&states[state].kernel) {
                grammar
                    .rest(item)
                    .first()
                    .into_iter()
                    .for_each(|&next| items.entry(next).or_default().push(item));
            }
            items
        };
        let mut waiting: Vec<_> =
            std::iter::successors(Some(state), |&it| states[it].parent).map(by_next).collect();
        waiting.reverse();
        Self { grammar, waiting }
    }

    /// The frames around a shift of the terminal, innermost first.
    pub fn around_shift(&self, terminal: usize) -> Vec<Frame> {
        let items = self.waiting.last().and_then(|top| top.get(&terminal));
        self.around(items.map_or(&[], Vec::as_slice), terminal)
    }

    /// The frames around a reduction before the terminal, innermost first.
    pub fn around_reduction(&self, production: usize, terminal: usize) -> Vec<Frame> {
        self.around(
            &[Item { production, dot: self.grammar.productions[production].body.len() }],
            terminal,
        )
    }

    fn around(&self, items: &[Item], terminal: usize) -> Vec<Frame> {
        let (grammar, top) = (self.grammar, self.waiting.len() - 1);
        let innermost = |&item: &Item| Frame {
            item,
            origin: top - item.dot,
            ends: grammar.rest(item).is_empty(),
        };
        let mut open: VecDeque<Frame> = items.iter().map(innermost).collect();
        let (mut frames, mut left) = (Vec::new(), HashSet::new());
        while let Some(frame) = open.pop_front() {
            frames.push(frame);
            let rule = grammar.productions[frame.item.production].rule;
            if !left.insert((frame.origin, rule, frame.ends)) {
                continue;
            }
            for &item in self.waiting[frame.origin].get(&rule).into_iter().flatten() {
                let (origin, rest) = (frame.origin - item.dot, &grammar.rest(item)[1..]);
                if frame.ends && grammar.is_nullable(rest) {
                    open.push_back(Frame { item, origin, ends: true });
                }
                if !frame.ends || grammar.can_open(rest, terminal) {
                    open.push_back(Frame { item, origin, ends: false });
                }
            }
        }
        frames
    }

    /// The innermost frames of the two sides that belong to one use of one rule.
    pub fn fork(&self, one: &[Frame], other: &[Frame]) -> Option<(Frame, Frame)> {
        let key =
            |frame: &Frame| (frame.origin, self.grammar.productions[frame.item.production].rule);
        let theirs: HashMap<_, &Frame> =
            other.iter().rev().map(|frame| (key(frame), frame)).collect();
        let shared = one.iter().filter_map(|frame| Some((*frame, **theirs.get(&key(frame))?)));
        shared.min_by_key(|(frame, _)| std::cmp::Reverse(frame.origin))
    }
}
