//! Thompson's construction. Its forks prefer their ways in the order that the `regex` crate does,
//! which is what gives a lazy repetition its meaning.

use super::ranges::Ranges;
use super::regex::{Regex, Test};
use crate::base::CollectVec;

/// The pattern that the nodes of a test belong to.
pub(super) const NO_PATTERN: usize = usize::MAX;

pub(super) enum Node {
    /// A place in [`Nfa::classes`], and the next node.
    Class(usize, usize),
    Fork(Vec<usize>),
    /// A match, if this one of [`Nfa::tests`] passes.
    Accept(Option<usize>),
}

#[derive(Default)]
pub(super) struct Nfa<'a> {
    /// Each node, with the pattern that it belongs to.
    pub nodes: Vec<(Node, usize)>,
    pub classes: Vec<&'a Ranges>,
    /// The distinct tests of what comes next.
    pub tests: Vec<(Test, &'a Regex)>,
    /// The last round of [`Self::closure`] in which each node was visited.
    seen: Vec<usize>,
    round: usize,
    /// The nodes that have been visited in all.
    pub work: usize,
}

impl<'a> Nfa<'a> {
    /// Adds a pattern, and returns its first node.
    pub fn pattern(&mut self, regex: &'a Regex, pattern: usize) -> usize {
        let accept = self.add(Node::Accept(None), pattern);
        self.compile(regex, accept, pattern)
    }

    fn add(&mut self, node: Node, pattern: usize) -> usize {
        self.nodes.push((node, pattern));
        self.seen.push(0);
        self.nodes.len() - 1
    }

    /// The node that matches `regex` and goes on to `next`.
    fn compile(&mut self, regex: &'a Regex, next: usize, pattern: usize) -> usize {
        let node = match regex {
            Regex::Class(class) => Node::Class(place(&mut self.classes, class), next),
            Regex::Sequence(parts) => {
                return parts.iter().rfold(next, |next, part| self.compile(part, next, pattern));
            }
            Regex::Choice(options) => {
                Node::Fork(options.iter().map(|it| self.compile(it, next, pattern)).collect_vec())
            }
            Regex::Repeat { item, min, max, is_lazy } => {
                let fork =
                    |more| Node::Fork(if *is_lazy { vec![next, more] } else { vec![more, next] });
                let (mut start, mut copies) = (next, *min);
                if let Some(max) = *max {
                    for _ in *min..max {
                        let more = self.compile(item, start, pattern);
                        start = self.add(fork(more), pattern);
                    }
                } else {
                    let again = self.add(Node::Fork(Vec::new()), pattern);
                    let more = self.compile(item, again, pattern);
                    self.nodes[again].0 = fork(more);
                    (start, copies) = match min {
                        0 if item.is_nullable() => (self.add(fork(more), pattern), 0),
                        0 => (again, 0),
                        _ => (more, min - 1),
                    };
                }
                return (0..copies).fold(start, |next, _| self.compile(item, next, pattern));
            }
            Regex::Ahead(test, text) => Node::Accept(Some(place(&mut self.tests, (*test, text)))),
        };
        self.add(node, pattern)
    }

    /// The nodes other than forks that these lead to, in the order of preference, and so by pattern.
    ///
    /// Sorting them would give fewer states. But logos tells two orders apart, and it is the size
    /// of its automaton that must be bounded.
    pub fn closure(&mut self, mut open: Vec<usize>) -> Vec<usize> {
        open.reverse();
        self.round += 1;
        let mut found = Vec::new();
        while let Some(node) = open.pop() {
            self.work += 1;
            if std::mem::replace(&mut self.seen[node], self.round) != self.round {
                match &self.nodes[node].0 {
                    Node::Fork(targets) => {
                        for &target in targets.iter().rev() {
                            open.push(target);
                        }
                    }
                    _ => found.push(node),
                }
            }
        }
        found
    }
}

fn place<T: PartialEq>(known: &mut Vec<T>, item: T) -> usize {
    known.iter().position(|it| *it == item).unwrap_or_else(|| {
        known.push(item);
        known.len() - 1
    })
}
