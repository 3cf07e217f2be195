//! Holds the log of a typed parse against the tree of the same input.

use std::collections::HashMap;
use std::ops::Range;

use foretell::Tree;
use foretell::tree::Node;
use foretell_cli::table::Numbered;

use crate::values::{Leaf, Log, Part, Value};

/// Where an empty span lies is not promised.
fn solid(span: Range<usize>) -> Option<Range<usize>> {
    (!span.is_empty()).then_some(span)
}

fn key(node: Node<Numbered>) -> (u16, Option<Range<usize>>) {
    (node.rule().0, solid(node.span()))
}

/// Each node's action ran once, and after those of its children.
pub fn check_order(tree: &Tree<Numbered>, log: &Log) {
    let mut turns: HashMap<_, Vec<usize>> = HashMap::new();
    for (turn, made) in log.0.iter().enumerate() {
        turns.entry((made.rule, solid(made.span.clone()))).or_default().push(turn);
    }
    let (mut open, mut counts) = (vec![tree.root()], HashMap::new());
    while let Some(node) = open.pop() {
        *counts.entry(key(node)).or_insert(0) += 1;
        for child in node.nodes() {
            // Empty nodes of one rule cannot be told apart, so the most lenient turns are taken.
            assert!(turns[&key(child)].first() < turns[&key(node)].last(), "{child} ran too late");
            open.push(child);
        }
    }
    assert_eq!(counts, turns.into_iter().map(|(key, turns)| (key, turns.len())).collect());
}

/// Each label gave its action the values and the span of just the children that have it in the tree.
pub fn check_values(tree: &Tree<Numbered>, log: &Log, value: &Value) {
    let mut open = vec![(tree.root(), value)];
    while let Some((node, value)) = open.pop() {
        let made = &log.0[value.0];
        assert_eq!((made.rule, solid(made.span.clone())), key(node));
        for part in &made.parts {
            check_span(part, log, tree.source(), node);
            let nodes: Vec<_> = node.labelled(part.label).filter_map(|it| it.as_node()).collect();
            let values: Vec<&Value> = (part.leaves.iter())
                .filter_map(|leaf| if let Leaf::Node(value) = leaf { Some(value) } else { None })
                .collect();
            assert_eq!(nodes.len(), values.len(), "{} of {node}", part.label);
            open.extend(nodes.into_iter().zip(values));
        }
    }
}

fn check_span(part: &Part, log: &Log, source: &str, node: Node<Numbered>) {
    let base = source.as_ptr().addr();
    let span_of = |leaf: &Leaf| match leaf {
        Leaf::Text(addresses) => solid(addresses.start - base..addresses.end - base),
        Leaf::Node(value) => solid(log.0[value.0].span.clone()),
    };
    let spans: Vec<_> = part.leaves.iter().filter_map(span_of).collect();
    assert!(
        spans.is_sorted_by(|a, b| a.end <= b.start),
        "{} of {node} is out of order",
        part.label
    );
    let text = &source[part.span.clone()];
    assert_eq!(text, text.trim(), "{} of {node}", part.label);
    let labelled = node.labelled(part.label).filter_map(|child| solid(child.span()));
    for span in spans.iter().cloned().chain(labelled) {
        assert!(
            part.span.start <= span.start && span.end <= part.span.end,
            "{} of {node}",
            part.label
        );
    }
    if part.is_whole {
        let starts = spans.iter().map(|span| span.start).chain([part.span.end]);
        let ends = [part.span.start].into_iter().chain(spans.iter().map(|span| span.end));
        for (end, start) in ends.zip(starts) {
            assert_eq!(source[end..start].trim(), "", "{} of {node} lacks a value", part.label);
        }
    }
}
