//! Finds the nonterminals that the levels above a rule govern: those that it can start or end with.

use super::super::operators::{index_of_symbol, taken_apart};
use crate::base::graph::{self, Components};
use crate::base::ids::{AlternativeId, Id, IdVec, NonterminalId, TerminalId};
use crate::base::{CollectVec, TerminalSet};
use crate::model::form::{Form, Item, symbols};
use crate::model::ll::Origin;
use crate::model::plain::{self, Role};
use crate::model::sets::{self, Sets, Skeleton, Symbol};

/// What is known of one production of a written nonterminal.
#[derive(Clone, Copy)]
pub(super) struct Note {
    pub alternative: AlternativeId,
    /// If it goes round the loop of the rule that it starts with, on which rung.
    pub rung: Option<usize>,
}

/// A [`Note`] for each production, kept in step as productions are taken apart.
pub(super) struct Notes(pub IdVec<NonterminalId, Vec<Note>>);

impl Notes {
    pub fn new(plain: &plain::Grammar) -> Self {
        let note = |it: &plain::Production| Note { alternative: it.alternative, rung: None };
        let notes = |it: &plain::Nonterminal| it.productions.iter().map(note).collect_vec();
        Self(plain.nonterminals.iter().map(notes).collect_vec().into())
    }
}

pub(super) struct Scope {
    /// The nonterminal that has the levels.
    pub rule: NonterminalId,
    /// It, and then the other written nonterminals that it can start or end with.
    pub governed: Vec<NonterminalId>,
    /// By nonterminal: whether it and the rule start with each other, and so share one loop.
    is_member: Vec<bool>,
    /// By nonterminal: whether the rule can end with it.
    is_ending: Vec<bool>,
    /// By nonterminal: whether it can start with itself.
    is_left_recursive: Vec<bool>,
    /// Whether an operator could start the rule, behind an operand that matches nothing.
    pub has_hidden_operator: bool,
    /// Whether a member other than the rule is parsed for its own sake, and not on the way to an `E`.
    pub has_other_goal: bool,
    sets: Sets,
}

impl Scope {
    /// Also writes out each group and option that stands first and can start with the rule, so that
    /// `E? ".." E` is two alternatives with an operator each.
    pub fn new(form: &mut Form, notes: &mut Notes, rule: NonterminalId) -> Self {
        let is_member = members(&form.skeleton(), rule);
        open_leading_parts(form, notes, &is_member);
        let skeleton = form.skeleton();
        let sets = Sets::without_follow(&skeleton);
        let corners = sets::left_corners(&skeleton, &sets.nullable);
        let groups = Components::new(&corners);
        let mut is_member = members(&skeleton, rule);
        let in_group = |symbol: &Symbol| matches!(symbol, Symbol::Nonterminal(id) if groups.of[id.index()] == groups.of[rule.index()]);
        let hides = |body: &Vec<Symbol>| match sets::leading(body, &sets.nullable) {
            [Symbol::Nonterminal(first), rest @ ..] => {
                is_member[first.index()] && rest.iter().any(in_group)
            }
            _ => false,
        };
        let has_hidden_operator =
            skeleton.ids().any(|id| is_member[id.index()] && skeleton[id].iter().any(hides));
        if has_hidden_operator {
            is_member = skeleton.ids().map(|id| id == rule).collect_vec();
        }
        let ends = sets::graph_of(&skeleton, &|body| trailing(body, &sets.nullable));
        let is_ending = graph::reachable(&ends, vec![rule.index()]);
        let mut governed = vec![rule];
        for id in form.plain.nonterminals.ids() {
            if id != rule && (is_member[id.index()] || is_ending[id.index()]) {
                governed.push(id);
            }
        }
        let is_other = |symbol: &Symbol| matches!(*symbol, Symbol::Nonterminal(id) if id != rule && is_member[id.index()]);
        let calls_other = |id: NonterminalId| {
            let after_corner = usize::from(is_member[id.index()]);
            skeleton[id].iter().any(|body| body.iter().skip(after_corner).any(is_other))
        };
        let has_other_goal = skeleton.ids().any(calls_other)
            || form.plain.starts().iter().any(|&id| is_other(&Symbol::Nonterminal(id)));
        Self {
            rule,
            has_other_goal,
            governed,
            is_left_recursive: (0..corners.len())
                .map(|id| groups.is_cyclic(&corners, id))
                .collect_vec(),
            is_member,
            is_ending,
            has_hidden_operator,
            sets,
        }
    }

    pub fn is_member(&self, id: NonterminalId) -> bool {
        self.is_member.get(id.index()) == Some(&true)
    }

    pub fn is_ending(&self, id: NonterminalId) -> bool {
        self.is_ending[id.index()]
    }

    pub fn is_left_recursive(&self, id: NonterminalId) -> bool {
        self.is_left_recursive[id.index()]
    }

    pub fn is_nullable(&self) -> bool {
        self.sets.nullable[self.rule]
    }

    /// The member that the items start with.
    pub fn corner(&self, items: &[Item]) -> Option<NonterminalId> {
        match items[index_of_symbol(items, 0)?] {
            Item::Call(id) if self.is_member(id) => Some(id),
            _ => None,
        }
    }

    /// The terminals that the symbols from `place` on can start with.
    pub fn first(&self, form: &Form, items: &[Item], place: usize) -> TerminalSet {
        form.without_twins(&self.sets.first_of(&symbols(items)[place..]).0)
    }

    /// The terminals that can follow the rule without starting one of its operators.
    pub fn follow_outside(&self, form: &Form) -> TerminalSet {
        let mut skeleton = form.skeleton();
        for &head in self.governed.iter().filter(|&&it| self.is_member(it)) {
            for body in &mut skeleton[head] {
                if body.first() == Some(&Symbol::Nonterminal(self.rule)) && body.len() > 1 {
                    body[0] = Symbol::Terminal(TerminalId::END);
                }
            }
        }
        form.without_twins(&Sets::new(&skeleton, &form.plain.starts()).follow[self.rule])
    }

    /// The place of the first symbol after which the items can end.
    pub fn first_ending(&self, items: &[Item]) -> usize {
        let body = symbols(items);
        body.len() - trailing(&body, &self.sets.nullable).len()
    }

    /// Whether the items can end with the rule at `from` or later, written there or in an EBNF part.
    pub fn has_last_operand(&self, form: &Form, items: &[Item], from: usize) -> bool {
        let (mut open, mut seen) = (vec![(items, from)], Vec::new());
        while let Some((items, from)) = open.pop() {
            for symbol in symbols(items).into_iter().skip(from.max(self.first_ending(items))) {
                let Symbol::Nonterminal(id) = symbol else { continue };
                if id == self.rule {
                    return true;
                }
                if is_part(form, id) && !seen.contains(&id) {
                    seen.push(id);
                    for items in &form.nonterminals[id].productions {
                        open.push((&items[..], 0));
                    }
                }
            }
        }
        false
    }
}

/// What the nonterminal was written as, unless a rewrite made it.
pub(super) fn role(form: &Form, id: NonterminalId) -> Option<Role> {
    form.plain.nonterminals.get(id.index()).map(|it| it.role)
}

/// Whether it is an EBNF part, or a copy of one.
pub(super) fn is_part(form: &Form, id: NonterminalId) -> bool {
    match form.nonterminals[id].origin {
        Origin::Written(written) => role(form, written) != Some(Role::Rule),
        _ => false,
    }
}

/// The symbols of a body that can stand at the very end of its match.
pub(super) fn trailing<'a>(body: &'a [Symbol], nullable: &[bool]) -> &'a [Symbol] {
    &body[body.iter().rposition(|&it| !sets::is_nullable(it, nullable)).unwrap_or(0)..]
}

fn members(skeleton: &Skeleton, rule: NonterminalId) -> Vec<bool> {
    let groups = Components::new(&sets::graph_of(skeleton, &|body| &body[..body.len().min(1)])).of;
    groups.iter().map(|&group| group == groups[rule.index()]).collect_vec()
}

fn open_leading_parts(form: &mut Form, notes: &mut Notes, is_member: &[bool]) {
    for head in form.plain.nonterminals.ids().filter(|id| is_member[id.index()]) {
        let is_wanted = |id: NonterminalId, _: &[Item]| {
            is_member[id.index()] && matches!(role(form, id), Some(Role::Group | Role::Optional))
        };
        let (mut productions, mut own) = (Vec::new(), Vec::new());
        for (items, &note) in form.nonterminals[head].productions.iter().zip(&notes.0[head]) {
            productions.append(&mut taken_apart(form, items, 0, &is_wanted));
            own.resize(productions.len(), note);
        }
        (form.nonterminals[head].productions, notes.0[head]) = (productions, own);
    }
}
