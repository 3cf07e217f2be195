//! Finds the choice at which two trees part, while their sentences still look the same.

use super::tree::Tree;
use crate::diagnostic::{Choice, Move, Reason};
use crate::ids::{AlternativeId, RuleId, TerminalId};
use crate::plain::Grammar;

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

#[derive(Clone, Copy, PartialEq)]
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
        let shared_tokens =
            one.tokens.iter().zip(&other.tokens).take_while(|(a, b)| a == b).count();
        let shared_nodes =
            one.nodes.iter().zip(&other.nodes).take_while(|(a, b)| a.is_like(b)).count();
        let Some(end) =
            trees.iter().filter_map(|tree| tree.nodes.get(shared_nodes)).map(|node| node.end).min()
        else {
            return Self::within_an_alternative(plain, trees).into_iter().collect();
        };
        let fork = Fork { plain, trees, position: end.min(shared_tokens), shared_nodes };
        let mut decisions: Vec<Self> =
            fork.finish(0).or_else(|| fork.finish(1)).into_iter().collect();
        decisions.extend(fork.either());
        for position in (0..=fork.position).rev().filter(|&it| fork.looks_the_same(it)) {
            decisions.extend(fork.corner(0, position).or_else(|| fork.corner(1, position)));
        }
        decisions
    }

    /// For trees with the same nodes, which differ in how an alternative's parts share its tokens.
    fn within_an_alternative(plain: &Grammar, trees: [&'t Tree; 2]) -> Option<Self> {
        let [one, other] = trees;
        let moved = one.nodes.iter().zip(&other.nodes).enumerate().find_map(|(index, (a, b))| {
            a.parts.iter().zip(&b.parts).find(|(a, b)| a != b).map(|(&a, &b)| (index, a.min(b)))
        });
        let (node, position) = moved.or_else(|| {
            let (a, b) = one.reductions.iter().zip(&other.reductions).find(|(a, b)| a != b)?;
            let position = a.1.min(b.1).saturating_sub(1);
            Some((one.around(position).first().copied().unwrap_or(one.nodes.len() - 1), position))
        })?;
        let options = trees.map(|tree| dotted(tree, node, position));
        Some(Self { trees, options, rule: one.rule_of(node, plain), position, kind: Kind::Either })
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
        [0, 1].map(|index| {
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
        let [one, other] =
            self.trees.map(|tree| &tree.tokens[..tree.tokens.len().min(position + 1)]);
        one == other
    }

    /// The case where a rule ends here in one tree, and is longer in the other.
    fn finish(&self, side: usize) -> Option<Decision<'t>> {
        let (ends, goes_on, position) = (self.trees[side], self.trees[1 - side], self.position);
        let open = goes_on.around(position);
        let is_longer = |short: usize, long: usize| {
            ends.rule_of(short, self.plain) == goes_on.rule_of(long, self.plain)
                && ends.nodes[short].start == goes_on.nodes[long].start
        };
        let mut ending = (self.shared_nodes..ends.nodes.len())
            .take_while(|&node| ends.nodes[node].end == position);
        let (short, long) = ending
            .find_map(|short| Some((short, *open.iter().find(|&&long| is_longer(short, long))?)))?;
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
            tree.around(position).into_iter().find(|&long| {
                tree.rule_of(long, self.plain) == ends.rule_of(short, self.plain)
                    && tree.nodes[long].start == ends.nodes[short].start
            })
        };
        let (short, long) = (0..self.shared_nodes)
            .rev()
            .filter(|&short| ends.nodes[short].end == position && longer(ends, short).is_none())
            .find_map(|short| Some((short, longer(goes_on, short)?)))?;
        self.go_on_or_finish(side, position, short, long)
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
        let going = goes_on
            .around(position)
            .into_iter()
            .find(|&node| node == long || goes_on.nodes[node].start < position)?;
        let follows =
            ends.ancestors(short).into_iter().find(|&node| ends.nodes[node].end > position)?;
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
        let [ours, theirs] = self.trees.map(|tree| match tree.nodes.get(self.shared_nodes) {
            Some(node) if node.end == self.position => tree.ancestors(self.shared_nodes),
            _ => tree.around(self.position),
        });
        let mut pairs = Vec::new();
        for &a in &ours {
            let is_rival = |&&b: &&usize| {
                one.rule_of(a, self.plain) == other.rule_of(b, self.plain)
                    && one.nodes[a].start == other.nodes[b].start
            };
            pairs.extend(theirs.iter().filter(is_rival).map(|&b| [a, b]));
        }
        let differs =
            |&&[a, b]: &&[usize; 2]| one.nodes[a].alternative != other.nodes[b].alternative;
        let (rivals, alike) =
            (pairs.iter().filter(differs), pairs.iter().filter(|it| !differs(it)));
        // Parts that are written alike may still differ in their labels or actions, so the last
        // resort is to take nothing as shared.
        (rivals.clone().map(|&pair| self.alternatives(pair, self.position)))
            .chain(alike.map(|&pair| self.parts(pair, [&ours, &theirs])))
            .chain(rivals.map(|&pair| self.alternatives(pair, one.nodes[pair[0]].start)))
            .find(|it| self.looks_the_same(it.position))
    }

    /// Two alternatives of one rule, with the dot after the parts that they share up to `limit`.
    fn alternatives(&self, pair: [usize; 2], limit: usize) -> Decision<'t> {
        let [a, b] = [0, 1].map(|side| &self.trees[side].nodes[pair[side]]);
        let texts = [a, b].map(|node| &self.plain.alternatives[node.alternative].parts);
        let boundary =
            |node: &super::tree::Node, dot: usize| node.parts.get(dot).copied().unwrap_or(node.end);
        let is_shared = |&dot: &usize| {
            texts[0].get(dot).is_some_and(|text| Some(text) == texts[1].get(dot))
                && boundary(a, dot + 1) == boundary(b, dot + 1)
                && boundary(a, dot + 1) <= limit
        };
        let dot = (0..).take_while(is_shared).count();
        let position = boundary(a, dot);
        let mut decision = Decision {
            trees: self.trees,
            options: [a, b].map(|node| Dotted { alternative: node.alternative, dot }),
            rule: self.trees[0].rule_of(pair[0], self.plain),
            position,
            kind: if a.start == a.end && b.start == b.end { Kind::BothEmpty } else { Kind::Either },
        };
        if a.alternative.0 > b.alternative.0 {
            decision.trees.reverse();
            decision.options.reverse();
        }
        decision
    }

    /// One alternative in both trees, whose EBNF parts take different ways.
    fn parts(&self, pair: [usize; 2], chains: [&[usize]; 2]) -> Decision<'t> {
        let children = [0, 1]
            .map(|side| chains[side].iter().copied().take_while(|&node| node != pair[side]).last());
        let starts = [0, 1].map(|side| {
            children[side].map_or(self.position, |child| self.trees[side].nodes[child].start)
        });
        let position = starts[0].min(starts[1]);
        let mut options = [0, 1].map(|side| dotted(self.trees[side], pair[side], position));
        if options[0] == options[1] {
            for side in [0, 1] {
                if let Some(child) = children[side].filter(|_| starts[side] == position) {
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
