//! Reads the symbols of a `->` rule, where marks stand for themselves.

use super::Body;
use crate::model::written::{Form, Part};
use crate::passes::read::cursor::{Cursor, Read, marks};
use crate::passes::read::lexeme::Kind;
use crate::passes::read::slips;

/// What has been read of one alternative.
pub(super) struct Sequence {
    /// For each open bracket, whether a separator comes first in it, as in `("," X)`.
    pub brackets: Vec<bool>,
    pub is_first: bool,
}

impl Body<'_> {
    pub(super) fn bnf_part(self, cursor: &mut Cursor, sequence: &mut Sequence) -> Read<Part> {
        let start = cursor.here();
        let mut closes_list = false;
        let (form, length) = match cursor.kind() {
            Some(Kind::Name(name)) if self.heads.with_parameters.has(name) => {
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
                slips::check_terminal(*cursor, sequence.is_first)?;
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
        let item = cursor.peek().and_then(|lexeme| lexeme.name());
        cursor.skip(length);
        sequence.is_first = false;
        if repeatable {
            slips::check_repetition(*cursor, item, closes_list)?;
        }
        Ok(Part::new(form, start.to(cursor.last)))
    }
}
