//! Looks up the levels of one `#[precedence]`, and finds the entries that are at fault.

use super::super::operators::Shape;
use crate::base::ids::TerminalId;
use crate::base::{Location, TerminalSet};
use crate::diagnostic::{Diagnostic, Problem};
use crate::model::plain::{self, Level};
use crate::model::written::Fixity;

/// A terminal or a name, as one level lists it.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// Its place among the levels.
    pub level: usize,
    pub fixity: Fixity,
    pub at: Location,
}

pub(super) struct Table<'a> {
    levels: &'a [Level],
    /// The terminals that are infix operators.
    pub infix: TerminalSet,
    /// Where the entries stand that some alternative has.
    pub used: Vec<Location>,
}

impl<'a> Table<'a> {
    pub fn new(levels: &'a [Level]) -> Self {
        Self { levels, infix: TerminalSet::default(), used: Vec::new() }
    }

    /// Manuals list `[` as left-associative and `!` as right-associative, so any such level will do
    /// for a terminal that is not also an infix operator. After an operand the two can share one, as
    /// `is null` and `is distinct from E` do.
    pub fn of_terminal(&self, terminal: TerminalId, shape: Shape) -> Option<Entry> {
        let place = |level: &Level| Some(level.operators.iter().find(|it| it.0 == terminal)?.1);
        let is_free = shape == Shape::Postfix || !self.infix.contains(terminal);
        let lenient = |fixity| is_free && Shape::Infix.fits(fixity);
        self.search(&place, &|fixity| shape.fits(fixity)).or_else(|| self.search(&place, &lenient))
    }

    /// A name says which level is meant, so any kind will do.
    pub fn of_name(&self, name: Option<&String>, shape: Shape) -> Option<Entry> {
        let name = name?;
        let place = |level: &Level| Some(level.names.iter().find(|it| it.text == *name)?.at);
        self.search(&place, &|fixity| shape.fits(fixity)).or_else(|| self.search(&place, &|_| true))
    }

    fn search(
        &self,
        place: &dyn Fn(&Level) -> Option<Location>,
        fits: &dyn Fn(Fixity) -> bool,
    ) -> Option<Entry> {
        for (level, it) in self.levels.iter().enumerate() {
            if fits(it.fixity)
                && let Some(at) = place(it)
            {
                return Some(Entry { level, fixity: it.fixity, at });
            }
        }
        None
    }

    /// Finds the entries that are listed twice, and those that no alternative uses.
    pub fn check(&self, plain: &plain::Grammar, problems: &mut Vec<Diagnostic>) {
        // An alternative with an error may be the one that a level is meant for.
        let knows_all_uses = !self.used.is_empty() && !problems.iter().any(Diagnostic::is_error);
        for shape in [Shape::Infix, Shape::Prefix, Shape::Postfix] {
            let mut seen = Vec::new();
            for level in self.levels.iter().filter(|level| shape.fits(level.fixity)) {
                let terminals =
                    level.operators.iter().map(|&(id, at)| (plain.terminals[id].name(), at));
                let names = level.names.iter().map(|it| (format!("`{}`", it.text), it.at));
                for (name, at) in terminals.chain(names) {
                    if seen.contains(&name) {
                        problems.push(Problem::TwoLevels(name).at(at));
                        continue;
                    }
                    if knows_all_uses && !self.used.contains(&at) {
                        problems.push(Problem::NeedlessOperator(name.clone()).at(at));
                    }
                    seen.push(name);
                }
            }
        }
    }
}
