//! Finds the choice at which two trees part, while their sentences still look the same.

use super::both;
use super::tree::Tree;
use crate::base::ids::{AlternativeId, RuleId, TerminalId};
use crate::diagnostic::{Choice, Move, Reason};
use crate::model::plain::Grammar;

/// A written alternative with a dot in it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Dotted {
    pub alternative: AlternativeId,
    pub dot: usize,
}

pub(super) struct Decision<'t> {
    /// The tree of each option.
    pub trees: [&'t Tree; 2],
    pub options: [Dotted; 2],
    pub rule: RuleId,
    /// How many tokens come before it.
    pub position: usize,
    pub kind: Kind,
}

#[derive(Clone, Copy)]
pub(super) enum Kind {
    /// The first option goes on where the second ends, and this is where the token stands then.
    GoOnOrFinish(Dotted),
    Either,
    /// Either, and both options match nothing.
    BothEmpty,
}

impl<'t> Decision<'t> {
    /// The choices at which the trees part, the plainest first. There are none if one token of
    /// lookahead does tell them apart.
    pub fn between(plain: &Grammar, one: &'t Tree, other: &'t Tree) -> Vec<Self> {
        let trees = [one, other];
        let (mut shared_tokens, mut shared_nodes) = (0, 0);
        while shared_tokens < one.tokens.len()
            && one.tokens.get(shared_tokens) == other.tokens.get(shared_tokens)
        {
            shared_tokens += 1;
        }
        while let (Some(a), Some(b)) = (one.nodes.get(shared_nodes), other.nodes.get(shared_nodes))
            && a.is_like(b)
        {
            shared_nodes += 1;
        }
        let mut decisions = Vec::new();
        if shared_nodes == one.nodes.len().max(other.nodes.len()) {
            decisions.extend(Self::within_an_alternative(plain, trees));
            return decisions;
        }
        let end = |tree: &Tree| tree.nodes.get(shared_nodes).map_or(usize::MAX, |node| node.end);
        let position = end(one).min(end(other)).min(shared_tokens);
        let fork = Fork { plain, trees, position, shared_nodes };
        decisions.extend(fork.finish(0).or_else(|| fork.finish(1)));
        decisions.extend(fork.either());
        for position in (0..=position).rev() {
            if fork.looks_the_same(position) {
                decisions.extend(fork.corner(0, position).or_else(|| fork.corner(1, position)));
            }
        }
        decisions
    }

    /// For trees with the same nodes, which differ in how an alternative's parts share its tokens.
    fn within_an_alternative(plain: &Grammar, trees: [&'t Tree; 2]) -> Option<Self> {
        let (node, position) = first_moved(trees[0], trees[1])?;
        let options = both(|side| dotted(trees[side], node, position));
        Some(Self {
            trees,
            options,
            rule: trees[0].rule_of(node, plain),
            position,
            kind: Kind::Either,
        })
    }

    pub fn lookahead(&self) -> TerminalId {
        self.trees[0].tokens.get(self.position).copied().unwrap_or(TerminalId::END)
    }

    pub fn choices(&self, plain: &Grammar) -> [Choice; 2] {
        let moves = if let Kind::GoOnOrFinish(_) = self.kind {
            [Move::GoOn, Move::Finish]
        } else {
            [Move::Take, Move::Take]
        };
        both(|index| {
            let Dotted { alternative, dot } = self.options[index];
            Choice {
                action: moves[index],
                item: plain.show(alternative, Some(dot)),
                at: plain.alternatives[alternative].at,
            }
        })
    }

    pub fn reason(&self, plain: &Grammar) -> Option<Reason> {
        match self.kind {
            Kind::GoOnOrFinish(Dotted { alternative, dot }) => {
                Some(Reason::Follows(plain.show(alternative, Some(dot))))
            }
            Kind::BothEmpty => Some(Reason::BothEmpty),
            Kind::Either => None,
        }
    }
}

/// The first node whose parts, or else the first reduction, the two trees place apart, and where.
fn first_moved(one: &Tree, other: &Tree) -> Option<(usize, usize)> {
    for (index, node) in one.nodes.iter().enumerate() {
        let (ours, theirs) = (&node.parts, &other.nodes[index].parts);
        for part in 0..ours.len().min(theirs.len()) {
            if ours[part] != theirs[part] {
                return Some((index, ours[part].min(theirs[part])));
            }
        }
    }
    for index in 0..one.reductions.len().min(other.reductions.len()) {
        let (ours, theirs) = (one.reductions[index], other.reductions[index]);
        if ours != theirs {
            let position = ours.1.min(theirs.1).saturating_sub(1);
            let node = one.around(position).first().copied().unwrap_or(one.nodes.len() - 1);
            return Some((node, position));
        }
    }
    None
}

fn dotted(tree: &Tree, node: usize, position: usize) -> Dotted {
    Dotted { alternative: tree.nodes[node].alternative, dot: tree.nodes[node].part_at(position) }
}

/// Two trees at the first point where they differ, reading both from left to right.
struct Fork<'p, 't> {
    plain: &'p Grammar,
    trees: [&'t Tree; 2],
    position: usize,
    /// How many nodes both have completed by then.
    shared_nodes: usize,
}

impl<'t> Fork<'_, 't> {
    fn looks_the_same(&self, position: usize) -> bool {
        let seen = |tree: &'t Tree| &tree.tokens[..tree.tokens.len().min(position + 1)];
        seen(self.trees[0]) == seen(self.trees[1])
    }

    /// The case where a rule ends here in one tree, and is longer in the other.
    fn finish(&self, side: usize) -> Option<Decision<'t>> {
        let (ends, goes_on, position) = (self.trees[side], self.trees[1 - side], self.position);
        let open = goes_on.around(position);
        let is_longer = |short: usize, long: usize| {
            ends.rule_of(short, self.plain) == goes_on.rule_of(long, self.plain)
                && ends.nodes[short].start == goes_on.nodes[long].start
        };
        let mut short = self.shared_nodes;
        let long = loop {
            if ends.nodes.get(short)?.end != position {
                return None;
            }
            match open.iter().find(|&&long| is_longer(short, long)) {
                Some(&long) => break long,
                None => short += 1,
            }
        };
        // If the rule ends here in both trees, it is only the left corner of a longer one.
        let also_ends = |node: usize| goes_on.nodes[node].end == position && is_longer(short, node);
        if !self.looks_the_same(position) || (self.shared_nodes..goes_on.nodes.len()).any(also_ends)
        {
            return None;
        }
        self.go_on_or_finish(side, position, short, long)
    }

    /// The case where a rule ends at `position` in both trees, and in only one of them is the left
    /// corner of a longer node of that rule.
    fn corner(&self, side: usize, position: usize) -> Option<Decision<'t>> {
        let (ends, goes_on) = (self.trees[side], self.trees[1 - side]);
        let longer = |tree: &Tree, short: usize| {
            let is_longer = |&&long: &&usize| {
                tree.rule_of(long, self.plain) == ends.rule_of(short, self.plain)
                    && tree.nodes[long].start == ends.nodes[short].start
            };
            tree.around(position).iter().find(is_longer).copied()
        };
        for short in (0..self.shared_nodes).rev() {
            if ends.nodes[short].end == position
                && longer(ends, short).is_none()
                && let Some(long) = longer(goes_on, short)
            {
                return self.go_on_or_finish(side, position, short, long);
            }
        }
        None
    }

    /// The choice between ending the node `short` of one tree and going on in `long` of the other.
    fn go_on_or_finish(
        &self,
        side: usize,
        position: usize,
        short: usize,
        long: usize,
    ) -> Option<Decision<'t>> {
        let (ends, goes_on) = (self.trees[side], self.trees[1 - side]);
        let going = *goes_on
            .around(position)
            .iter()
            .find(|&&node| node == long || goes_on.nodes[node].start < position)?;
        let follows =
            *ends.ancestors(short).iter().find(|&&node| ends.nodes[node].end > position)?;
        Some(Decision {
            trees: [goes_on, ends],
            options: [dotted(goes_on, going, position), dotted(ends, short, position)],
            rule: ends.rule_of(short, self.plain),
            position,
            kind: Kind::GoOnOrFinish(dotted(ends, follows, position)),
        })
    }

    /// The case where one rule, from one place, is matched in two ways.
    fn either(&self) -> Option<Decision<'t>> {
        let [one, other] = self.trees;
        let open = |tree: &Tree| match tree.nodes.get(self.shared_nodes) {
            Some(node) if node.end == self.position => tree.ancestors(self.shared_nodes),
            _ => tree.around(self.position),
        };
        let (ours, theirs) = (open(one), open(other));
        let (mut rivals, mut alike) = (Vec::new(), Vec::new());
        for &a in &ours {
            for &b in &theirs {
                if one.rule_of(a, self.plain) == other.rule_of(b, self.plain)
                    && one.nodes[a].start == other.nodes[b].start
                {
                    let is_alike = one.nodes[a].alternative == other.nodes[b].alternative;
                    if is_alike { &mut alike } else { &mut rivals }.push((a, b));
                }
            }
        }
        let first = |pairs: &[(usize, usize)], decide: &dyn Fn([usize; 2]) -> Decision<'t>| {
            pairs.iter().find_map(|&(a, b)| {
                let decision = decide([a, b]);
                self.looks_the_same(decision.position).then_some(decision)
            })
        };
        // Parts that are written alike may still differ in their labels or actions, so the last
        // resort is to take nothing as shared.
        first(&rivals, &|pair| self.alternatives(pair, self.position))
            .or_else(|| first(&alike, &|pair| self.parts(pair, [&ours, &theirs])))
            .or_else(|| first(&rivals, &|pair| self.alternatives(pair, one.nodes[pair[0]].start)))
    }

    /// Two alternatives of one rule, with the dot after the parts that they share up to `limit`.
    fn alternatives(&self, pair: [usize; 2], limit: usize) -> Decision<'t> {
        let (a, b) = (&self.trees[0].nodes[pair[0]], &self.trees[1].nodes[pair[1]]);
        let (ours, theirs) = (
            &self.plain.alternatives[a.alternative].parts,
            &self.plain.alternatives[b.alternative].parts,
        );
        let boundary =
            |node: &super::tree::Node, dot: usize| node.parts.get(dot).copied().unwrap_or(node.end);
        let mut dot = 0;
        while dot < ours.len().min(theirs.len())
            && ours[dot] == theirs[dot]
            && boundary(a, dot + 1) == boundary(b, dot + 1)
            && boundary(a, dot + 1) <= limit
        {
            dot += 1;
        }
        let position = boundary(a, dot);
        let mut sides = [(self.trees[0], a.alternative), (self.trees[1], b.alternative)];
        if a.alternative.0 > b.alternative.0 {
            sides = [sides[1], sides[0]];
        }
        Decision {
            trees: [sides[0].0, sides[1].0],
            options: both(|side| Dotted { alternative: sides[side].1, dot }),
            rule: self.trees[0].rule_of(pair[0], self.plain),
            position,
            kind: if a.start == a.end && b.start == b.end { Kind::BothEmpty } else { Kind::Either },
        }
    }

    /// One alternative in both trees, whose EBNF parts take different ways.
    fn parts(&self, pair: [usize; 2], chains: [&[usize]; 2]) -> Decision<'t> {
        let children = both(|side| {
            let place = chains[side].iter().position(|&node| node == pair[side])?;
            chains[side][..place].last().copied()
        });
        let starts = both(|side| {
            children[side].map_or(self.position, |child| self.trees[side].nodes[child].start)
        });
        let position = starts[0].min(starts[1]);
        let mut options = both(|side| dotted(self.trees[side], pair[side], position));
        if options[0] == options[1] {
            for side in 0..2 {
                if starts[side] == position
                    && let Some(child) = children[side]
                {
                    options[side] =
                        Dotted { alternative: self.trees[side].nodes[child].alternative, dot: 0 };
                }
            }
        }
        Decision {
            trees: self.trees,
            options,
            rule: self.trees[0].rule_of(pair[0], self.plain),
            position,
            kind: Kind::Either,
        }
    }
}
