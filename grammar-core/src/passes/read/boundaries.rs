//! Cuts a grammar into its items, and finds the items that lack their `;`.

use super::cursor::{Cursor, Read};
use super::lexeme::{Kind, Lexeme};
use super::slips::is_on_a_new_line;
use crate::base::{Numbering, spelling};
use crate::diagnostic::Problem;
use crate::model::written::Word;

/// The names that head a rule or token, found before any rule is read.
#[derive(Default)]
pub(super) struct Heads {
    pub all: Numbering,
    pub with_parameters: Numbering,
}

impl Heads {
    /// Also gives the files that are included.
    pub fn add(&mut self, mut cursor: Cursor) -> Vec<Word> {
        let mut files = Vec::new();
        while !cursor.rest.is_empty() {
            let is_present = skip_attributes(&mut cursor);
            let mut next = cursor.ahead(1);
            match (cursor.peek().and_then(Lexeme::name), next.kind()) {
                _ if !is_present => {}
                (Some("include"), Some(Kind::Quoted(_))) => {
                    if let Ok(file) = next.quoted("") {
                        files.push(file);
                    }
                }
                (Some("token"), Some(Kind::Name(name))) => {
                    self.all.add(name);
                }
                (Some(name), _) => {
                    self.all.add(name);
                    if next.sees("<") {
                        self.with_parameters.add(name);
                    }
                }
                (None, _) => {}
            }
            while !cursor.rest.is_empty() && !cursor.eat(";") {
                cursor.skip_tree();
            }
        }
        files
    }
}

/// Steps to the head of an item, and tells whether `#[cfg]` keeps the item.
fn skip_attributes(cursor: &mut Cursor) -> bool {
    let mut is_present = true;
    loop {
        match cursor.kind() {
            Some(Kind::Doc(_)) => {}
            Some(Kind::Condition(holds)) => is_present &= holds,
            // A condition above an option is that option's.
            _ if starts_attribute(*cursor) => is_present |= cursor.eat("#") && cursor.eat("!"),
            _ => {
                *cursor = after_visibility(*cursor).unwrap_or(*cursor);
                return is_present;
            }
        }
        cursor.skip_tree();
    }
}

/// The cursor after a `pub` or `pub(...)` that stands before a name.
pub(super) fn after_visibility(mut cursor: Cursor) -> Option<Cursor> {
    cursor.peek()?.name().filter(|name| *name == "pub")?;
    cursor.skip(1);
    if cursor.sees("(") {
        cursor.skip_tree();
    }
    cursor.peek()?.name().map(|_| cursor)
}

pub(super) fn starts_attribute(mut cursor: Cursor) -> bool {
    cursor.eat("#") && (cursor.sees("[") || cursor.eat("!") && cursor.sees("["))
}

/// Whether `#[` and this name stand at the cursor.
pub(super) fn starts_attribute_named(cursor: Cursor, name: &str) -> bool {
    cursor.sees("#")
        && cursor.ahead(1).sees("[")
        && cursor.ahead(2).peek().and_then(Lexeme::name) == Some(name)
}

/// Takes one item, and returns a cursor over it without the `;`, and whether that is there.
///
/// Where the `;` is missing, the item ends where the next one seems to begin. That is always an
/// error, so the guess changes no grammar that compiles: it only keeps the later rules alive.
pub(super) fn item<'a>(cursor: &mut Cursor<'a>, heads: &Heads) -> (Cursor<'a>, Read<()>) {
    let start = *cursor;
    let mut arrow = None;
    while !cursor.rest.is_empty() {
        if cursor.sees(";") && !(matches!(arrow, Some((false, _))) && goes_on(cursor.ahead(1))) {
            break;
        }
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
        let problem = match cursor.peek().and_then(Lexeme::name) {
            Some(name) if !is_on_a_new_line(*cursor) && matches!(arrow, Some((false, _))) => {
                Problem::RuleInRule(name.to_owned())
            }
            _ => Problem::MissingSemicolon,
        };
        return (item, Err(problem.at(cursor.last)));
    }
    (item, Ok(()))
}

/// Whether what follows a `;` is more of the `->` rule before it, as in `L -> S ; L | S ;;`.
fn goes_on(cursor: Cursor) -> bool {
    let next = cursor.ahead(1);
    match cursor.kind() {
        _ if cursor.sees("|") => true,
        _ if is_on_a_new_line(cursor) || starts_attribute(cursor) => false,
        None | Some(Kind::Doc(_) | Kind::Condition(_)) => false,
        _ if after_visibility(cursor).is_some() => false,
        Some(Kind::Name(name)) => {
            !matches!(name.as_str(), "token" | "skip" | "include")
                && !["->", "=", ":", "<"].iter().any(|mark| next.sees(mark))
        }
        _ => true,
    }
}

/// Whether the cursor is first on its line, and no further in than the item that is being read.
fn starts_line(cursor: Cursor, item: Cursor) -> bool {
    let column = |cursor: Cursor| cursor.sources.line_column(cursor.here()).1;
    is_on_a_new_line(cursor) && column(cursor) <= column(item)
}

/// Whether a name that no item declares is, by its spelling or its place, that of a rule.
fn seems_a_rule(name: &str, cursor: Cursor, item: Cursor) -> bool {
    let [head, before @ .., last] = &item.rest[..item.rest.len() - cursor.rest.len()] else {
        return false;
    };
    if spelling::looks_like_a_rule(name) {
        return !last.is('|') || is_on_a_new_line(cursor);
    }
    if !cursor.ahead(1).sees("->") || is_builtin(name) || matches!(last.kind, Kind::Mark { .. }) {
        return false;
    }
    // `expr -> expr + term | term term -> id`, but not `expr -> var | fun var -> expr`.
    let is_used = name.len() >= 3 && before.iter().any(|it| it.name() == Some(name));
    is_on_a_new_line(cursor)
        || head.name().is_some_and(|it| it.chars().next().is_some_and(char::is_lowercase))
            && last.name().is_some_and(|it| it == name || is_used && !binds_a_variable(it))
}

fn binds_a_variable(word: &str) -> bool {
    spelling::is_common_keyword(word)
        || matches!(word, "λ" | "lambda" | "function" | "forall" | "when" | "with")
}

fn starts_item(mut cursor: Cursor, item: Cursor, ebnf: bool, heads: &Heads) -> bool {
    let on_its_line = starts_line(cursor, item);
    if starts_attribute(cursor) {
        // Unlike other attributes, these are part of a rule's body.
        return !starts_attribute_named(cursor, "alt") && !starts_attribute_named(cursor, "lazy");
    }
    while matches!(cursor.kind(), Some(Kind::Doc(_) | Kind::Condition(_))) {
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
    let undeclared_rule = !heads.all.has(name) && seems_a_rule(name, cursor, item);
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
    arrow(next) && (on_its_line || undeclared_rule || !heads.all.has(name) && !is_builtin(name))
}

fn is_builtin(name: &str) -> bool {
    crate::model::built_in::BUILT_IN.iter().any(|(builtin, _)| *builtin == name)
}
