//! Shows that a `#[greedy]` or a `#[precedence]` loses no sentence.
//!
//! `#[greedy("else")]` forbids a statement to end before an `else` that it could take. That loses
//! nothing if the `else` can always be moved: whoever had it can do without it, and the statement can
//! take all that came with it. So every place where the terminal can come after the rule's last token
//! must be one and the same optional *tail*, which ends its alternative.

use super::fix;
use crate::base::graph::{self, Components};
use crate::base::ids::{Id, NonterminalId, RuleId, TerminalId};
use crate::base::{CollectVec, TerminalSet};
use crate::model::plain::{Grammar, Level};
use crate::model::sets::{self, Sets, Skeleton, Symbol};
use crate::model::written::Fixity;

pub(super) struct Tails<'a> {
    plain: &'a Grammar,
    sets: Sets,
    /// The sets of the grammar read backwards, where FIRST is what a symbol can end with.
    backwards: Sets,
    /// The left-recursive group of each nonterminal.
    groups: Vec<usize>,
    /// For each nonterminal, those that can end with it.
    ended: Vec<Vec<usize>>,
}

impl<'a> Tails<'a> {
    pub fn new(plain: &'a Grammar) -> Self {
        let mirrored = plain
            .nonterminals
            .iter()
            .map(|it| it.productions.iter().map(|it| reversed(&it.body)).collect_vec());
        let (skeleton, mirrored) = (plain.skeleton(), Skeleton::from(mirrored.collect_vec()));
        let nullable = sets::nullable(&skeleton);
        let groups = Components::new(&sets::left_corners(&skeleton, &nullable)).of;
        let mut ended = vec![Vec::new(); groups.len()];
        for (id, ends) in sets::left_corners(&mirrored, &nullable).iter().enumerate() {
            ends.iter().for_each(|&end| ended[end].push(id));
        }
        Self { plain, sets: plain.sets(), backwards: Sets::new(&mirrored, &[]), groups, ended }
    }

    /// Whether levels for the operators of a rule are known to keep the language. An operand then goes
    /// on with an operator wherever it can, so nothing else may wait for that terminal after it.
    pub fn can_take_levels(&self, rule: RuleId) -> bool {
        let itself = self.plain.rules[rule].nonterminal;
        let (operand, members) = (Symbol::Nonterminal(itself), fix::members(self.plain, itself));
        let bodies = fix::bodies_of(self.plain, &members);
        let operators = bodies.iter().filter_map(|it| it.strip_prefix(&[operand])).collect_vec();
        let (mut infix, mut postfix) = (TerminalSet::default(), TerminalSet::default());
        for tail in &operators {
            let kind = if tail.last() == Some(&operand) { &mut infix } else { &mut postfix };
            kind.add(&self.sets.first_of(tail).0);
        }
        let can_end_with_it = graph::reachable(&self.ended, vec![itself.index()]);
        let is_sound = |id: NonterminalId, body: &[Symbol], place: usize| {
            let Symbol::Nonterminal(used) = body[place] else { return true };
            let (is_member, rest) = (members.contains(&id), &body[place + 1..]);
            // Where a rule of operators is called by itself, its own operator must be left to it.
            if used != itself && self.groups[used.index()] == self.groups[itself.index()] {
                return is_member && body.len() == 1 && members.contains(&used);
            }
            // `E -> E + T | T` has its levels already.
            if place > 0
                && rest.is_empty()
                && body[0] == operand
                && used != itself
                && members.contains(&used)
            {
                return false;
            }
            let next = self.sets.first_of(rest).0;
            !can_end_with_it[used.index()]
                || !next.meets(&infix) && !next.meets(&postfix)
                || is_member && used == itself && operators.contains(&rest)
        };
        let is_entered = |&id: &NonterminalId| {
            id != itself && self.groups[id.index()] == self.groups[itself.index()]
        };
        !infix.meets(&postfix)
            && !self.plain.starts().iter().any(is_entered)
            && self.plain.nonterminals.ids().all(|id| {
                self.bodies(id).all(|body| (0..body.len()).all(|place| is_sound(id, body, place)))
            })
    }

    /// Whether `#[greedy(terminal)]` on the rule is known to keep the language.
    pub fn loses_nothing(&self, rule: RuleId, terminal: TerminalId) -> bool {
        let itself = [Symbol::Nonterminal(self.plain.rules[rule].nonterminal)];
        // The attribute also binds the other rules of its left-recursive group, and this says nothing of those.
        let group = |id: RuleId| self.groups[self.plain.rules[id].nonterminal.index()];
        if self.plain.rules.ids().any(|other| other != rule && group(other) == group(rule)) {
            return false;
        }
        let (last, can_be_empty) = self.last_of(&itself);
        let mut tails: Vec<&[Symbol]> = Vec::new();
        if can_be_empty && self.sets.first_of(&itself).0.contains(terminal) {
            tails.push(&itself);
        }
        for id in self.plain.nonterminals.ids() {
            for body in self.bodies(id) {
                for place in 1..body.len() {
                    if self.sets.first_of(&body[place..=place]).0.contains(terminal)
                        && (can_be_empty || self.last_of(&body[..place]).0.meets(&last))
                    {
                        let Some(tail) = self.optional_tail(id, body, place) else { return false };
                        tails.push(tail);
                    }
                }
            }
        }
        tails.windows(2).all(|pair| self.are_alike(pair[0], pair[1])) && self.can_chain(terminal)
    }

    fn last_of(&self, symbols: &[Symbol]) -> (TerminalSet, bool) {
        self.backwards.first_of(&reversed(symbols))
    }

    fn bodies(&self, id: NonterminalId) -> impl Iterator<Item = &'a [Symbol]> + use<'a> {
        self.plain.nonterminals[id].productions.iter().map(|it| it.body.as_slice())
    }

    /// What starts at `place`, if the production can end after it and can also do without it.
    fn optional_tail(
        &self,
        id: NonterminalId,
        body: &'a [Symbol],
        place: usize,
    ) -> Option<&'a [Symbol]> {
        let (head, tail) = body.split_at(place);
        if self.sets.first_of(tail).1 {
            return Some(&tail[..1]);
        }
        let itself = [Symbol::Nonterminal(id)];
        let has_head = |id| self.bodies(id).any(|it| self.are_alike(it, head));
        // The short form may be a rule of its own, as in `S -> If | IfElse`.
        let offers_head = |user| {
            has_head(user)
                || self
                    .bodies(user)
                    .any(|it| matches!(*it, [Symbol::Nonterminal(id)] if has_head(id)))
        };
        let always_stands_beside_head = || {
            !self.plain.starts().contains(&id)
                && self.plain.nonterminals.ids().all(|user| {
                    self.bodies(user)
                        .all(|it| !it.contains(&itself[0]) || it == itself && offers_head(user))
                })
        };
        (head == itself || has_head(id) || always_stands_beside_head()).then_some(tail)
    }

    /// Each use of `(a | b)` is a nonterminal of its own, so they are compared as written.
    fn are_alike(&self, ours: &[Symbol], theirs: &[Symbol]) -> bool {
        let nonterminals = &self.plain.nonterminals;
        let is_alike = |pair: (&Symbol, &Symbol)| match pair {
            (&Symbol::Nonterminal(a), &Symbol::Nonterminal(b)) => {
                let (a, b) = (&nonterminals[a], &nonterminals[b]);
                let shape = |it: &crate::model::plain::Nonterminal| {
                    it.productions.iter().map(|it| it.body.len()).collect_vec()
                };
                a.rule == b.rule && a.text == b.text && shape(a) == shape(b)
            }
            (a, b) => a == b,
        };
        ours.len() == theirs.len() && ours.iter().zip(theirs).all(is_alike)
    }

    /// A `nonassoc` operator cannot join an expression that has one already.
    fn can_chain(&self, terminal: TerminalId) -> bool {
        let refuses = |level: &Level| {
            level.fixity == Fixity::Nonassoc
                && (!level.names.is_empty() || level.operators.iter().any(|it| it.0 == terminal))
        };
        !self
            .plain
            .rules
            .iter()
            .any(|rule| matches!(&rule.precedence, Some((_, levels)) if levels.iter().any(refuses)))
    }
}

fn reversed(symbols: &[Symbol]) -> Vec<Symbol> {
    symbols.iter().rev().copied().collect_vec()
}
