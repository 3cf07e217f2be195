//! Decides the shape of each typed view of `#![ast]`.
//!
//! A node's children do not always tell which alternative it matched, nor with which arguments. So
//! this pass gives each variant of an enum, and each use of a rule with parameters, a *kind* of
//! node of its own. The tree stores the kind where it would store the rule, at no cost in size.

mod members;

pub(crate) use members::{Key, Member, Members};

use crate::base::CollectVec;
use crate::base::ids::{Id, RuleId, TerminalId};
use crate::base::limits;
use crate::diagnostic::{Diagnostic, Limit, Problem};
use crate::model::plain::{Grammar, Role};
use crate::model::sets::Symbol;
use crate::model::written;

/// One variant of an enum.
pub(crate) struct Variant<'a> {
    pub holds: Holds<'a>,
    /// The places of its alternatives in the rule.
    pub productions: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Holds<'a> {
    /// A view of the alternatives that have this name.
    Alternatives(&'a str),
    /// The one child.
    Symbol(Symbol),
}

/// The variants of a rule, if its view is an enum.
pub(crate) fn variants(plain: &Grammar, rule: RuleId) -> Option<Vec<Variant<'_>>> {
    let productions = &plain.nonterminals[plain.rules[rule].nonterminal].productions;
    let is_one_child = |symbol| match symbol {
        Symbol::Terminal(id) => id != TerminalId::END,
        Symbol::Nonterminal(id) => plain.nonterminals[id].role == Role::Rule,
    };
    let mut variants: Vec<Variant> = Vec::new();
    for (place, production) in productions.iter().enumerate() {
        let holds = match (&plain.alternatives[production.alternative].name, &production.body[..]) {
            (Some(name), _) => Holds::Alternatives(name),
            (None, &[symbol]) if is_one_child(symbol) => Holds::Symbol(symbol),
            _ => return None,
        };
        match variants.iter_mut().find(|it| it.holds == holds) {
            Some(variant) => variant.productions.push(place),
            None => variants.push(Variant { holds, productions: vec![place] }),
        }
    }
    (productions.len() > 1).then_some(variants)
}

/// Fills in the kinds of a grammar that has `#![ast]`.
pub(crate) fn number_kinds(written: &written::Grammar, plain: &mut Grammar) -> Vec<Diagnostic> {
    let Some(at) = written.options.ast else { return Vec::new() };
    let (mut kinds, mut further) = (vec![0; plain.alternatives.len()], Vec::new());
    let mut has_a_kind = vec![false; written.rules.len()];
    for id in plain.rules.ids() {
        let rule = &plain.rules[id];
        let productions = &plain.nonterminals[rule.nonterminal].productions;
        let views: Vec<Vec<usize>> = match variants(plain, id) {
            Some(variants) => variants.iter().map(|it| it.productions.clone()).collect_vec(),
            None => vec![(0..productions.len()).collect_vec()],
        };
        for places in views {
            let mut kind = rule.written;
            if std::mem::replace(&mut has_a_kind[kind], true) {
                kind = written.rules.len() + further.len();
                further.push(rule.written);
            }
            for place in places {
                kinds[productions[place].alternative.index()] = kind;
            }
        }
    }
    if written.rules.len() + further.len() > limits::VIEWS {
        return vec![Problem::Limit(Limit::Views).at(at)];
    }
    (plain.kinds, plain.further_kinds) = (kinds, further);
    Vec::new()
}
