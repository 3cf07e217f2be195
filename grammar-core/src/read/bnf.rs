//! Reads the symbols of a `->` rule, where marks stand for themselves.

use super::body::Body;
use super::cursor::{Cursor, Read};
use super::lexeme::Kind;
use crate::diagnostic::Problem;
use crate::written::{Form, Part};

/// What has been read of one alternative.
pub(super) struct Sequence {
    /// For each open bracket, whether a separator comes first in it, as in `("," X)`.
    pub brackets: Vec<bool>,
    pub is_first: bool,
}

impl Body<'_> {
    pub fn bnf_part(self, cursor: &mut Cursor, sequence: &mut Sequence) -> Read<Part> {
        let start = cursor.here();
        let mut closes_list = false;
        let (form, length) = match cursor.kind() {
            Some(Kind::Name(name)) if self.heads.with_parameters.contains(name) => {
                return self.primary(cursor);
            }
            Some(Kind::Name(name)) => (Form::Bare(name.clone()), 1),
            Some(Kind::Quoted(text)) => (Form::Literal(text.clone()), 1),
            Some(Kind::Number(text)) => (Form::Mark(text.clone()), 1),
            Some(Kind::Open(bracket)) => {
                let next = cursor.ahead(1);
                sequence
                    .brackets
                    .push(next.sees(",") || matches!(next.kind(), Some(Kind::Quoted(_))));
                (Form::Mark(bracket.to_string()), 1)
            }
            Some(Kind::Close(bracket)) => {
                closes_list = sequence.brackets.pop() == Some(true);
                (Form::Mark(bracket.to_string()), 1)
            }
            Some(Kind::Mark { .. }) => {
                let marks = marks(*cursor);
                let length = marks.chars().count();
                let at = start.to(cursor.ahead(length).last);
                if marks == "|" {
                    return Err(Problem::MeantAsEbnf(marks).at(at));
                }
                // `op:+` is a label to the eye, and the terminal `:+` by the rules.
                let hides_label = marks.starts_with(':')
                    && !matches!(marks.as_str(), "::" | ":=" | "::=" | ":-" | ":>");
                if hides_label || marks == ";" || marks.contains('#') || marks == "'" {
                    return Err(Problem::NeedsQuotes(marks).at(at));
                }
                (Form::Mark(marks), length)
            }
            _ => return Err(cursor.unexpected("a symbol")),
        };
        // `R -> R*` repeats nothing as EBNF, so there the star is the regular expression's own.
        let repeatable = match cursor.kind() {
            Some(Kind::Name(name)) => name != self.rule || !sequence.is_first,
            Some(Kind::Mark { .. } | Kind::Open(_)) => false,
            _ => true,
        };
        cursor.skip(length);
        sequence.is_first = false;
        if repeatable {
            check_repetition_mark(*cursor, closes_list)?;
        }
        Ok(Part { label: None, form, at: start.to(cursor.last) })
    }
}

/// The touching marks at the cursor. A `;` touches nothing.
pub(super) fn marks(cursor: Cursor) -> String {
    let mut marks = String::new();
    for lexeme in cursor.rest {
        let Kind::Mark { mark, joint } = lexeme.kind else { break };
        if mark == ';' && !marks.is_empty() {
            break;
        }
        marks.push(mark);
        if !joint || mark == ';' {
            break;
        }
    }
    marks
}

/// Refuses a `*`, `+` or `?` that plainly repeats what stands before it.
///
/// An operator is spaced alike on both sides (`T * F`, `E+T`), while a repetition mark clings to
/// its left side alone (`Decl+ Body`).
fn check_repetition_mark(cursor: Cursor, closes_list: bool) -> Read<()> {
    let marks = marks(cursor);
    let after = cursor.ahead(marks.chars().count());
    let clings = cursor.sources.touch(cursor.last, cursor.here());
    let is_last = after.rest.is_empty()
        || after.sees("|")
        || matches!(after.kind(), Some(Kind::Block | Kind::Close(_)));
    let repeats = match marks.as_str() {
        "*" | "+" | "?" => {
            clings && (is_last || !cursor.sources.touch(after.last, after.here()))
                || closes_list && is_last
        }
        "*|" | "+|" | "?|" => clings,
        "**" | "++" => {
            matches!(after.kind(), Some(Kind::Quoted(text)) if text == "," || text == ";")
        }
        _ => false,
    };
    if repeats {
        return Err(Problem::MeantAsEbnf(marks.trim_end_matches('|').to_owned()).at(cursor.here()));
    }
    Ok(())
}
