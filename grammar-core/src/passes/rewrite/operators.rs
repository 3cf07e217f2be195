//! Sorts the alternatives of a `#[precedence]` rule into operands and operators, and finds each
//! operator's level.

use crate::base::ids::{NonterminalId, TerminalId};
use crate::base::{Location, TerminalSet};
use crate::diagnostic::{Diagnostic, Problem};
use crate::model::form::{Form, Item, symbols};
use crate::model::plain::Level;
use crate::model::sets::{Sets, Symbol};
use crate::model::written::Fixity;

/// A rule of single terminals that stands for more operators than this is not taken apart.
const MOST_OPERATORS: usize = 1000;

/// Where an alternative has its own rule: at both ends, last, or first.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    Infix,
    Prefix,
    Postfix,
}

impl Shape {
    pub fn of(body: &[Symbol], rule: NonterminalId) -> Option<Self> {
        let itself = Some(&Symbol::Nonterminal(rule));
        match (body.first() == itself, body.last() == itself) {
            (true, true) => Some(Self::Infix),
            (true, false) => Some(Self::Postfix),
            (false, true) => Some(Self::Prefix),
            (false, false) => None,
        }
    }

    fn fits(self, fixity: Fixity) -> bool {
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

pub(super) struct Operator {
    pub shape: Shape,
    pub items: Vec<Item>,
    /// Its place among the levels.
    pub level: usize,
    /// The index in `items` of the one token that is the operator, if there is such a token.
    pub token: Option<usize>,
    /// The terminals that the operator can start with.
    pub first: TerminalSet,
}

#[derive(Default)]
pub(super) struct Sorted {
    pub operands: Vec<Vec<Item>>,
    pub operators: Vec<Operator>,
}

pub(super) fn sort(
    form: &Form,
    sets: &Sets,
    rule: NonterminalId,
    levels: &[Level],
    problems: &mut Vec<Diagnostic>,
) -> Sorted {
    let mut sorted = Sorted::default();
    let mut candidates = Vec::new();
    let mut table = Table { levels, infix: TerminalSet::default(), used: Vec::new() };
    for (index, production) in form.plain.nonterminals[rule].productions.iter().enumerate() {
        let items = &form.nonterminals[rule].productions[index];
        let Some(shape) = Shape::of(&production.body, rule) else {
            sorted.operands.push(items.clone());
            continue;
        };
        let place = usize::from(shape != Shape::Prefix);
        for items in single_tokens(form, items, place) {
            let token = index_of_symbol(&items, place)
                .filter(|&index| matches!(items[index], Item::Token(_)));
            let first = sets.first_of(&symbols(&items)[place..]).0;
            if shape == Shape::Infix {
                table.infix.add(&first);
            }
            candidates
                .push((Operator { shape, items, level: 0, token, first }, production.alternative));
        }
    }
    let mut reported = TerminalSet::default();
    for (operator, alternative) in candidates {
        let at = form.plain.alternatives[alternative].at;
        // If the operand can be empty, an operator that is not a token could start the rule.
        let is_usable =
            operator.token.is_some() || operator.shape == Shape::Prefix || !sets.nullable[rule];
        match table.level_of(&operator) {
            Ok(level) if is_usable => sorted.operators.push(Operator { level, ..operator }),
            Err(0) if reported.add(&operator.first) => {
                let (operators, level) =
                    (form.plain.names(&operator.first), operator.shape.level_name());
                problems.push(
                    Problem::NoLevel {
                        operators,
                        level,
                        rule: form.plain.nonterminals[rule].text.clone(),
                    }
                    .at(at),
                );
            }
            Err(0) => {}
            _ => {
                problems.push(Problem::NoSingleOperator(form.plain.show(alternative, None)).at(at))
            }
        }
    }
    table.check(form, &sorted, problems);
    sorted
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
fn single_tokens(form: &Form, production: &[Item], place: usize) -> Vec<Vec<Item>> {
    let (mut open, mut done) = (vec![production.to_vec()], Vec::new());
    for _ in 0..MOST_OPERATORS * 4 {
        let Some(items) = open.pop() else { return done };
        match index_of_symbol(&items, place).map(|index| (index, items[index])) {
            Some((index, Item::Call(id))) => {
                let productions = &form.nonterminals[id].productions;
                if productions.iter().any(|it| symbols(it).len() != 1)
                    || done.len() > MOST_OPERATORS
                {
                    break;
                }
                for inner in productions.iter().rev() {
                    open.push(form.substitute(&items, index, inner).0);
                }
            }
            _ => done.push(items),
        }
    }
    vec![production.to_vec()]
}

struct Table<'a> {
    levels: &'a [Level],
    /// The terminals that are infix operators.
    infix: TerminalSet,
    used: Vec<Location>,
}

impl Table<'_> {
    /// The operator's level, or else how many it has.
    fn level_of(&mut self, operator: &Operator) -> Result<usize, usize> {
        let mut levels: Vec<_> = operator
            .first
            .to_vec()
            .iter()
            .filter_map(|&id| self.find(id, operator.shape))
            .collect();
        levels.dedup();
        // In `id "=" E`, the operator is the first terminal that has a level.
        if levels.is_empty() && (operator.shape == Shape::Prefix || operator.token.is_none()) {
            levels.extend(operator.items.iter().find_map(|item| match *item {
                Item::Token(id) => self.find(id, operator.shape),
                _ => None,
            }));
        }
        if let [level] = levels[..] { Ok(level) } else { Err(levels.len()) }
    }

    /// Manuals list `[` as left-associative and `!` as right-associative, so any level will do for
    /// a terminal that is not also an infix operator.
    fn find(&mut self, terminal: TerminalId, shape: Shape) -> Option<usize> {
        let lenient = |fixity| !self.infix.contains(terminal) && Shape::Infix.fits(fixity);
        let search = |fits: &dyn Fn(Fixity) -> bool| {
            for (index, level) in self.levels.iter().enumerate() {
                let listed = level.operators.iter().find(|(id, _)| *id == terminal);
                if fits(level.fixity)
                    && let Some(&(_, at)) = listed
                {
                    return Some((index, at));
                }
            }
            None
        };
        let (level, at) = search(&|fixity| shape.fits(fixity)).or_else(|| search(&lenient))?;
        self.used.push(at);
        Some(level)
    }

    /// Finds the entries that are listed twice, and those that no alternative uses.
    fn check(&self, form: &Form, sorted: &Sorted, problems: &mut Vec<Diagnostic>) {
        for shape in &[Shape::Infix, Shape::Prefix, Shape::Postfix] {
            let mut seen = TerminalSet::default();
            for level in self.levels.iter().filter(|level| shape.fits(level.fixity)) {
                for &(id, at) in &level.operators {
                    let name = form.plain.terminals[id].name();
                    if !seen.add(&TerminalSet::of(id)) {
                        problems.push(Problem::TwoLevels(name).at(at));
                    } else if !self.used.contains(&at) && !sorted.operators.is_empty() {
                        problems.push(Problem::NeedlessOperator(name).at(at));
                    }
                }
            }
        }
    }
}
