//! Finds marks that probably do not mean what the notation makes of them.
//!
//! Only these checks look at spacing. They refuse or warn, and never change a reading.

use super::cursor::{Cursor, Read, marks};
use super::lexeme::Kind;
use crate::base::{Location, Sources};
use crate::diagnostic::{PatternFault, Problem};
use crate::model::written::Word;

/// Whether spaces are known to stand between the two, on one line.
pub(super) fn apart(sources: &Sources, left: Location, right: Location) -> bool {
    let (end, start) = (sources.last(left).end, sources.first(right).start);
    end.0 == start.0 && end.1 < start.1
}

/// Whether the cursor is known to be first on its line.
pub(super) fn is_on_a_new_line(cursor: Cursor) -> bool {
    cursor.sources.line_column(cursor.here()).0 > cursor.sources.last(cursor.last).end.0
}

fn ends_alternative(cursor: Cursor) -> bool {
    cursor.rest.is_empty()
        || cursor.sees("|")
        || matches!(cursor.kind(), Some(Kind::Block | Kind::Close(_)))
}

/// Refuses the touching marks at the cursor, in a `->` rule, if they are not meant as one terminal.
pub(super) fn check_terminal(cursor: Cursor, is_first: bool) -> Read<()> {
    let marks = marks(cursor);
    let after = cursor.ahead(marks.chars().count());
    let at = cursor.here().to(after.last);
    let problem = match marks.as_str() {
        "|" => Problem::MeantAsEbnf(marks),
        ",?" | "-?" | "+?" => Problem::MeantAsEbnf("?".to_owned()),
        "::" | ":=" | "::=" | ":-" | ":>" | "||" | "|||" | "|>" | "<|" | "|=" | "||=" => {
            return Ok(());
        }
        // `op:+` is a label to the eye, and the terminal `:+` by the rules.
        _ if marks.starts_with(':') || marks.contains([';', '#']) || marks == "'" => {
            Problem::NeedsQuotes(marks)
        }
        // `Env |- E` has an operator, while `+|-` and `(E)|-F` have two alternatives.
        _ if marks.contains('|') => {
            let touches =
                cursor.sources.touch(cursor.last, at) || cursor.sources.touch(at, after.here());
            if !(touches || is_first || ends_alternative(after)) {
                return Ok(());
            }
            Problem::BarInMarks(marks)
        }
        _ => return Ok(()),
    };
    Err(problem.at(at))
}

/// Refuses a `*`, `+` or `?` in a `->` rule that plainly repeats `item`, which stands before it.
///
/// An operator is spaced alike on both sides (`T * F`, `E+T`), while a repetition mark clings to
/// its left side alone (`Decl+ Body`).
pub(super) fn check_repetition(cursor: Cursor, item: Option<&str>, closes_list: bool) -> Read<()> {
    let marks = marks(cursor);
    let after = cursor.ahead(marks.chars().count());
    let clings = cursor.sources.touch(cursor.last, cursor.here());
    let separator = match after.kind() {
        Some(Kind::Quoted(text)) => text.as_str(),
        _ => "",
    };
    let mark = match marks.as_str() {
        "*" | "+" | "?"
            if ends_alternative(after) && (clings || closes_list)
                || clings && !cursor.sources.touch(after.last, after.here()) =>
        {
            &marks
        }
        "*|" | "+|" | "?|" | "*," | "+," | "?," if clings => &marks[..1],
        // This is the statement `i++;`.
        "++" if separator == ";" && item == Some("id") => return Ok(()),
        "**" | "++" if matches!(separator, "," | ";" | "|" | "." | "::") => &marks,
        "**" | "++" if after.sees(",") && ends_alternative(after.ahead(1)) => &marks,
        _ => return Ok(()),
    };
    let last = cursor.ahead(mark.len()).last;
    Err(Problem::MeantAsEbnf(mark.to_owned()).at(cursor.here().to(last)))
}

/// Whether the mark at the cursor, in a `=` rule, stands between two names as in `Term + Term`.
pub(super) fn is_spaced_as_an_operator(cursor: Cursor) -> bool {
    let after = cursor.ahead(1);
    matches!(after.kind(), Some(Kind::Name(_)))
        && apart(cursor.sources, cursor.last, cursor.here())
        && apart(cursor.sources, after.last, after.here())
}

/// Reads a pattern. One such as `"."` or `"..="` is refused, unless a raw string shows that it is
/// known for a regular expression and the token's name does not say otherwise.
pub(super) fn check_pattern(cursor: Cursor, pattern: &Word, token: &str) -> Read<()> {
    let is_raw = match cursor.sources.in_file(pattern.at) {
        Some((file, bytes)) => file.text[bytes].starts_with('r'),
        None => cursor
            .peek()
            .and_then(|it| it.tree.as_ref())
            .is_some_and(|it| it.to_string().starts_with('r')),
    };
    let is_plain = |mark: char| mark.is_ascii_punctuation() && !r"\[(*+?|".contains(mark);
    let token = token.to_lowercase();
    let names_dots = ["dot", "period", "point", "ellipsis"].iter().any(|word| token.contains(word));
    if pattern.text.contains('.') && pattern.text.chars().all(is_plain) && (!is_raw || names_dots) {
        return Err(Problem::BadPattern(PatternFault::BareDot(pattern.text.clone())).at(pattern.at));
    }
    Ok(())
}
