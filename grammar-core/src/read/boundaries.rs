//! Cuts a grammar into its items, and finds the items that lack their `;`.

use std::collections::HashSet;

use super::cursor::Cursor;
use super::lexeme::Kind;
use crate::diagnostic::{Diagnostic, Problem};
use crate::spelling;

/// The names that head a rule, found before any rule is read.
#[derive(Default)]
pub(super) struct Heads {
    pub all: HashSet<String>,
    pub with_parameters: HashSet<String>,
}

impl Heads {
    pub fn add(&mut self, mut cursor: Cursor) {
        while !cursor.rest.is_empty() {
            skip_attributes(&mut cursor);
            if let Some(Kind::Name(name)) = cursor.kind() {
                self.all.insert(name.clone());
                if cursor.ahead(1).sees("<") {
                    self.with_parameters.insert(name.clone());
                }
            }
            while !cursor.rest.is_empty() && !cursor.eat(";") {
                cursor.skip_tree();
            }
        }
    }
}

fn skip_attributes(cursor: &mut Cursor) {
    while matches!(cursor.kind(), Some(Kind::Doc(_))) || starts_attribute(*cursor) {
        if cursor.eat("#") {
            cursor.eat("!");
        }
        cursor.skip_tree();
    }
}

pub(super) fn starts_attribute(mut cursor: Cursor) -> bool {
    cursor.eat("#") && (cursor.sees("[") || cursor.eat("!") && cursor.sees("["))
}

/// Takes one item, and returns a cursor over it without the `;`.
///
/// Where the `;` is missing, the item ends where the next one seems to begin. That is always an
/// error, so the guess changes no grammar that compiles: it only keeps the later rules alive.
pub(super) fn item<'a>(
    cursor: &mut Cursor<'a>,
    heads: &Heads,
    problems: &mut Vec<Diagnostic>,
) -> Cursor<'a> {
    let start = *cursor;
    let mut arrow = None;
    while !cursor.rest.is_empty() && !cursor.sees(";") {
        if arrow.is_none() && (cursor.sees("->") || cursor.sees("=")) {
            let ebnf = cursor.sees("=");
            cursor.skip(if ebnf { 1 } else { 2 });
            arrow = Some((ebnf, cursor.rest.len()));
            continue;
        }
        let ebnf = match arrow {
            Some((ebnf, left)) if left > cursor.rest.len() || starts_line(*cursor, start) => {
                Some(ebnf)
            }
            None if cursor.rest.len() + 1 < start.rest.len() && starts_line(*cursor, start) => {
                Some(false)
            }
            _ => None,
        };
        if ebnf.is_some_and(|ebnf| starts_item(*cursor, start, ebnf, heads)) {
            break;
        }
        cursor.skip_tree();
    }
    let item = Cursor { rest: &start.rest[..start.rest.len() - cursor.rest.len()], ..start };
    if !cursor.eat(";") {
        problems.push(Problem::MissingSemicolon.at(cursor.last));
    }
    item
}

/// Whether the cursor is first on its line, and no further in than the item that is being read.
fn starts_line(cursor: Cursor, item: Cursor) -> bool {
    let (line, column) = cursor.sources.line_column(cursor.here());
    line > cursor.sources.last(cursor.last).end.0
        && column <= cursor.sources.line_column(item.here()).1
}

fn starts_item(mut cursor: Cursor, item: Cursor, ebnf: bool, heads: &Heads) -> bool {
    let on_its_line = starts_line(cursor, item);
    if starts_attribute(cursor) {
        return true;
    }
    while matches!(cursor.kind(), Some(Kind::Doc(_))) {
        cursor.skip(1);
    }
    let Some(Kind::Name(name)) = cursor.kind() else { return false };
    let mut next = cursor.ahead(1);
    let arrow = |cursor: Cursor| {
        cursor.sees("->") || cursor.sees("=") && !cursor.sees("==") && !cursor.sees("=>")
    };
    match name.as_str() {
        "token" if next.ahead(1).sees("=") && next.clone().terminal().is_ok() => {
            return ebnf || on_its_line;
        }
        "skip" | "include" if matches!(next.kind(), Some(Kind::Quoted(_))) => return on_its_line,
        _ => {}
    }
    let undeclared_rule = spelling::looks_like_a_rule(name) && !heads.all.contains(name);
    if !(on_its_line || undeclared_rule || ebnf && arrow(next)) {
        return false;
    }
    if next.eat("<") {
        while next.name("").is_ok() && next.eat(",") {}
        next.eat(">");
    }
    if next.eat(":") && next.ty().is_err() {
        return false;
    }
    // In a `=` rule an arrow may be a terminal that lacks its quotes, so one more sign is needed.
    arrow(next)
        && (on_its_line || undeclared_rule || !heads.all.contains(name) && !is_builtin(name))
}

fn is_builtin(name: &str) -> bool {
    crate::lexicon::BUILT_IN.iter().any(|(builtin, _)| *builtin == name)
}
