//! Shows that a `#[greedy]` loses no sentence.
//!
//! `#[greedy("else")]` forbids a statement to end before an `else` that it could take. That loses
//! nothing if the `else` can always be moved: whoever had it can do without it, and the statement can
//! take all that came with it. So every place where the terminal can come after the rule's last token
//! must be one and the same optional *tail*, which ends its alternative.

use crate::base::TerminalSet;
use crate::base::ids::{NonterminalId, RuleId, TerminalId};
use crate::model::plain::Grammar;
use crate::model::sets::{Sets, Skeleton, Symbol};
use crate::model::written::Fixity;

pub(super) struct Tails<'a> {
    plain: &'a Grammar,
    sets: Sets,
    /// The sets of the grammar read backwards, where FIRST is what a symbol can end with.
    backwards: Sets,
}

impl<'a> Tails<'a> {
    pub fn new(plain: &'a Grammar) -> Self {
        let mirrored = plain
            .nonterminals
            .iter()
            .map(|it| it.productions.iter().map(|it| reversed(&it.body)).collect::<Vec<_>>());
        let backwards = Sets::new(&Skeleton::from(mirrored.collect::<Vec<_>>()), &[]);
        Self { plain, sets: plain.sets(), backwards }
    }

    /// Whether `#[greedy(terminal)]` on the rule is known to keep the language.
    pub fn loses_nothing(&self, rule: RuleId, terminal: TerminalId) -> bool {
        let itself = [Symbol::Nonterminal(self.plain.rules[rule].nonterminal)];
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
                    it.productions.iter().map(|it| it.body.len()).collect::<Vec<_>>()
                };
                a.rule == b.rule && a.text == b.text && shape(a) == shape(b)
            }
            (a, b) => a == b,
        };
        ours.len() == theirs.len() && ours.iter().zip(theirs).all(is_alike)
    }

    /// A `nonassoc` operator cannot join an expression that has one already.
    fn can_chain(&self, terminal: TerminalId) -> bool {
        let mut levels = self.plain.rules.iter().flat_map(|it| &it.precedence).flat_map(|it| &it.1);
        !levels.any(|level| {
            level.fixity == Fixity::Nonassoc
                && (!level.names.is_empty() || level.operators.iter().any(|it| it.0 == terminal))
        })
    }
}

fn reversed(symbols: &[Symbol]) -> Vec<Symbol> {
    symbols.iter().rev().copied().collect()
}
