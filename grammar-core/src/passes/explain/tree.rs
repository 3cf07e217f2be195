//! A tree of the written grammar over an example sentence.

use std::ops::Range;

use super::both;
use crate::base::CollectVec;
use crate::base::ids::{AlternativeId, ReductionId, RuleId, TerminalId};
use crate::model::form::Item;
use crate::model::plain::Grammar;

pub(super) struct Tree {
    pub tokens: Vec<TerminalId>,
    /// Each after its children.
    pub nodes: Vec<Node>,
    /// Every reduction but those of runs, and how many tokens come before its end.
    pub reductions: Vec<(ReductionId, usize)>,
}

pub(super) struct Node {
    pub alternative: AlternativeId,
    pub start: usize,
    pub end: usize,
    /// Where each written part of the alternative starts.
    pub parts: Vec<usize>,
    /// The index of its first descendant, or its own.
    pub first: usize,
}

impl Node {
    pub fn is_like(&self, other: &Self) -> bool {
        (self.alternative, self.start, self.end) == (other.alternative, other.start, other.end)
    }

    /// The part that holds a token.
    pub fn part_at(&self, position: usize) -> usize {
        if position >= self.end {
            self.parts.len()
        } else {
            self.parts.iter().rposition(|&start| start <= position).unwrap_or(0)
        }
    }
}

/// A value while a term is read: where it starts in tokens and in nodes, and a run's parts.
struct Value {
    start: usize,
    first: usize,
    run: Option<Vec<usize>>,
}

impl Tree {
    /// Reads a term in which each slot is one token.
    pub fn new(plain: &Grammar, term: &[Item], tokens: &[TerminalId]) -> Self {
        let mut tree = Self { tokens: tokens.to_vec(), nodes: Vec::new(), reductions: Vec::new() };
        let (mut values, mut end): (Vec<Value>, _) = (Vec::new(), 0);
        for item in term {
            let mut value = Value { start: end, first: tree.nodes.len(), run: None };
            let Item::Reduce(id) = *item else {
                values.push(value);
                end += 1;
                continue;
            };
            let operands = values.split_off(values.len() - plain.reductions[id].arity);
            if let Some(first) = operands.first() {
                (value.start, value.first) = (first.start, first.first);
            }
            let mut parts = Vec::new();
            for (index, operand) in operands.iter().enumerate() {
                match &operand.run {
                    Some(run) if id != ReductionId::JOIN || index == 0 => {
                        parts.extend_from_slice(run)
                    }
                    _ => parts.push(operand.start),
                }
            }
            if matches!(id, ReductionId::OPEN | ReductionId::JOIN) {
                value.run = Some(parts);
            } else {
                tree.reductions.push((id, end));
                let (start, first) = (value.start, value.first);
                if let Some(alternative) = plain.reductions[id].node {
                    tree.nodes.push(Node { alternative, start, end, parts, first });
                }
            }
            values.push(value);
        }
        tree
    }

    pub fn rule_of(&self, node: usize, plain: &Grammar) -> RuleId {
        plain.alternatives[self.nodes[node].alternative].rule
    }

    /// A node and its ancestors, innermost first.
    pub fn ancestors(&self, node: usize) -> Vec<usize> {
        (node..self.nodes.len()).filter(|&other| self.nodes[other].first <= node).collect_vec()
    }

    /// The nodes that hold a token, innermost first.
    pub fn around(&self, position: usize) -> Vec<usize> {
        (0..self.nodes.len())
            .filter(|&node| self.nodes[node].start <= position && position < self.nodes[node].end)
            .collect_vec()
    }
}

/// How much a bracket has to say for two trees to look different.
#[derive(Clone, Copy, PartialEq)]
enum Detail {
    Extent,
    Rule,
    Alternative,
    Parts,
}

/// The sentence twice, each time with brackets round what only that tree has.
pub(super) fn contrast(plain: &Grammar, words: &[String], trees: [&Tree; 2]) -> [String; 2] {
    let mut drawings = [String::new(), String::new()];
    for &detail in &[Detail::Extent, Detail::Rule, Detail::Alternative, Detail::Parts] {
        drawings = both(|own| {
            draw(plain, words, &brackets(plain, trees[own], trees[1 - own], detail), detail)
        });
        let is_bracketed = |drawing: &String| *drawing != words.join(" ");
        if drawings[0] != drawings[1]
            && (detail != Detail::Extent || drawings.iter().all(is_bracketed))
        {
            break;
        }
    }
    drawings
}

/// A pair of brackets in a drawing.
struct Bracket {
    tokens: Range<usize>,
    /// Its node, last, and the descendants of that.
    nodes: Range<usize>,
    alternative: AlternativeId,
}

fn brackets(plain: &Grammar, tree: &Tree, other: &Tree, detail: Detail) -> Vec<Bracket> {
    let mut brackets: Vec<Bracket> = Vec::new();
    for (index, node) in tree.nodes.iter().enumerate() {
        let rule = |node: &Node| plain.alternatives[node.alternative].rule;
        let is_alike = |it: &Node| {
            (it.start, it.end) == (node.start, node.end)
                && match detail {
                    Detail::Extent => true,
                    Detail::Rule => rule(it) == rule(node),
                    Detail::Alternative => it.alternative == node.alternative,
                    Detail::Parts => it.alternative == node.alternative && it.parts == node.parts,
                }
        };
        // Empty nodes can be alike and still be several.
        let alike = |nodes: &[Node]| nodes.iter().filter(|&it| is_alike(it)).count();
        let earlier = if detail == Detail::Extent { 0 } else { alike(&tree.nodes[..index]) };
        let is_shared = alike(&other.nodes) > earlier;
        let range = node.start..node.end;
        let bracket = |tokens| Bracket {
            tokens,
            nodes: node.first..index + 1,
            alternative: node.alternative,
        };
        match detail {
            _ if is_shared => {}
            Detail::Extent
                if range.len() < 2 || brackets.iter().any(|known| known.tokens == range) => {}
            Detail::Parts => {
                for (part, &start) in node.parts.iter().enumerate() {
                    brackets.push(bracket(
                        start..node.parts.get(part + 1).copied().unwrap_or(node.end),
                    ));
                }
            }
            _ => brackets.push(bracket(range)),
        }
    }
    brackets
}

fn draw(plain: &Grammar, words: &[String], brackets: &[Bracket], detail: Detail) -> String {
    let (open, close) = if words.iter().any(|word| word.contains('[') || word.contains(']')) {
        ("⟦", "⟧")
    } else {
        ("[", "]")
    };
    let opener = |bracket: &Bracket| {
        let rule = &plain.rules[plain.alternatives[bracket.alternative].rule];
        let productions = &plain.nonterminals[rule.nonterminal].productions;
        let number =
            productions.iter().position(|it| it.alternative == bracket.alternative).unwrap_or(0)
                + 1;
        match detail {
            Detail::Extent | Detail::Parts => open.to_owned(),
            Detail::Rule => format!("{open}{}: ", rule.name),
            Detail::Alternative => format!("{open}{} #{number}: ", rule.name),
        }
    };
    let mut text = String::new();
    for position in 0..=words.len() {
        // Brackets come after those inside them, so what is empty may belong before a closing one.
        let ending = brackets.iter().filter(|it| it.tokens.end == position).collect_vec();
        let closed = ending.iter().rposition(|it| !it.tokens.is_empty()).map_or(0, |last| last + 1);
        for bracket in &ending[..closed] {
            if bracket.tokens.is_empty() {
                text += &format!(" {}ε", opener(bracket));
            }
            text += close;
        }
        if position > 0 {
            text += " ";
        }
        let empty = |bracket: &Bracket| format!("{}ε{close} ", opener(bracket));
        let mut waiting = &ending[closed..];
        for next in brackets.iter().rev() {
            if next.tokens.start == position && !next.tokens.is_empty() {
                while let [first, rest @ ..] = waiting
                    && (detail == Detail::Parts || first.nodes.end <= next.nodes.start)
                {
                    text += &empty(first);
                    waiting = rest;
                }
                text += &opener(next);
            }
        }
        for bracket in waiting {
            text += &empty(bracket);
        }
        text += words.get(position).map_or("", String::as_str);
    }
    text.trim_ascii_end().to_owned()
}
