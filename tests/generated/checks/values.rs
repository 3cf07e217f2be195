//! What the actions of the typed grammars make. No value is `Clone`.

use std::ops::Range;

/// The value of a rule: its place in the log.
pub struct Value(pub usize);

/// The nodes whose actions have run, in that order.
#[derive(Default)]
pub struct Log(pub Vec<Made>);

impl Log {
    pub fn node(&mut self, rule: u16, span: Range<usize>, parts: Vec<Part>) -> Value {
        self.0.push(Made { rule, span, parts });
        Value(self.0.len() - 1)
    }
}

pub struct Made {
    pub rule: u16,
    pub span: Range<usize>,
    pub parts: Vec<Part>,
}

/// A labelled part of an alternative.
pub struct Part {
    pub label: &'static str,
    pub span: Range<usize>,
    pub leaves: Vec<Leaf>,
    /// Whether the leaves cover all of its tokens.
    pub is_whole: bool,
}

impl Part {
    pub fn new(
        label: &'static str,
        span: Range<usize>,
        value: impl Leaves,
        is_whole: bool,
    ) -> Self {
        Self { label, span, leaves: value.leaves(), is_whole }
    }
}

pub enum Leaf {
    /// The addresses of a piece of the input.
    Text(Range<usize>),
    Node(Value),
}

/// Flattens a value of any shape that EBNF gives.
pub trait Leaves {
    fn leaves(self) -> Vec<Leaf>;
}

impl Leaves for Leaf {
    fn leaves(self) -> Vec<Leaf> {
        vec![self]
    }
}

impl Leaves for Value {
    fn leaves(self) -> Vec<Leaf> {
        vec![Leaf::Node(self)]
    }
}

impl Leaves for &str {
    fn leaves(self) -> Vec<Leaf> {
        vec![Leaf::Text(self.as_ptr().addr()..self.as_ptr().addr() + self.len())]
    }
}

impl<T: Leaves> Leaves for Option<T> {
    fn leaves(self) -> Vec<Leaf> {
        self.map_or(Vec::new(), T::leaves)
    }
}

impl<T: Leaves> Leaves for Vec<T> {
    fn leaves(self) -> Vec<Leaf> {
        let mut leaves = Vec::new();
        for item in self {
            leaves.append(&mut item.leaves());
        }
        leaves
    }
}

impl<A: Leaves, B: Leaves> Leaves for (A, B) {
    fn leaves(self) -> Vec<Leaf> {
        vec![self.0.leaves(), self.1.leaves()].leaves()
    }
}
