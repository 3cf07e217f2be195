//! The shapes of operators, and the taking apart of one that is written as a rule or a group.

use crate::base::ids::NonterminalId;
use crate::model::form::{Form, Item, symbols};
use crate::model::sets::Symbol;
use crate::model::written::Fixity;

/// A rule that stands for more operators than this is not taken apart.
const MOST_OPERATORS: usize = 1000;

/// Where an alternative has the rule of its operands: at both ends, last, or first.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    Infix,
    Prefix,
    Postfix,
}

impl Shape {
    pub fn of(body: &[Symbol], rule: NonterminalId) -> Option<Self> {
        let itself = Some(&Symbol::Nonterminal(rule));
        Self::with_ends(body.first() == itself, body.last() == itself)
    }

    pub fn with_ends(is_first: bool, is_last: bool) -> Option<Self> {
        match (is_first, is_last) {
            (true, true) => Some(Self::Infix),
            (true, false) => Some(Self::Postfix),
            (false, true) => Some(Self::Prefix),
            (false, false) => None,
        }
    }

    pub fn fits(self, fixity: Fixity) -> bool {
        match fixity {
            Fixity::Prefix => self == Self::Prefix,
            Fixity::Postfix => self == Self::Postfix,
            Fixity::Left | Fixity::Right | Fixity::Nonassoc => self == Self::Infix,
        }
    }

    /// The kind of level to suggest.
    pub fn level_name(self) -> &'static str {
        match self {
            Self::Infix => "left",
            Self::Prefix => "prefix",
            Self::Postfix => "postfix",
        }
    }
}

pub(super) fn index_of_symbol(items: &[Item], place: usize) -> Option<usize> {
    let mut symbols = 0;
    items.iter().position(|item| {
        symbols += usize::from(item.symbol().is_some());
        symbols > place
    })
}

/// One copy of the production for each terminal of the rule at `place`, if that rule is made of
/// single terminals. Otherwise the production as it is.
pub(super) fn single_tokens(form: &Form, production: &[Item], place: usize) -> Vec<Vec<Item>> {
    let is_single = |id: NonterminalId| {
        form.nonterminals[id].productions.iter().all(|it| symbols(it).len() == 1)
    };
    let pieces = taken_apart(form, production, place, &|id, _| is_single(id));
    let has_token = |items: &Vec<Item>| {
        index_of_symbol(items, place).is_some_and(|index| matches!(items[index], Item::Token(_)))
    };
    if pieces.iter().all(has_token) { pieces } else { vec![production.to_vec()] }
}

/// The production with the call at `place` substituted, again and again while it is `wanted` in
/// the piece that it stands in. The pieces keep their written order.
pub(super) fn taken_apart(
    form: &Form,
    production: &[Item],
    place: usize,
    wanted: &dyn Fn(NonterminalId, &[Item]) -> bool,
) -> Vec<Vec<Item>> {
    let (mut open, mut done) = (vec![production.to_vec()], Vec::new());
    for _ in 0..MOST_OPERATORS * 4 {
        let Some(items) = open.pop() else { return done };
        match index_of_symbol(&items, place).map(|index| (index, items[index])) {
            Some((index, Item::Call(id))) if wanted(id, &items) => {
                if done.len() > MOST_OPERATORS {
                    break;
                }
                for inner in form.nonterminals[id].productions.iter().rev() {
                    open.push(form.substitute(&items, index, inner).0);
                }
            }
            _ => done.push(items),
        }
    }
    vec![production.to_vec()]
}
