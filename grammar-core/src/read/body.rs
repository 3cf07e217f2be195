//! Reads what both notations share: alternatives, labels and actions.

use super::bnf::{Sequence, marks};
use super::boundaries::Heads;
use super::cursor::{Cursor, Read};
use super::lexeme::Kind;
use crate::diagnostic::{Limit, Problem};
use crate::limits;
use crate::written::{Alternative, Part, Word};

/// How the body of one rule is being read.
#[derive(Clone, Copy)]
pub(super) struct Body<'a> {
    pub heads: &'a Heads,
    pub rule: &'a str,
    pub ebnf: bool,
    pub depth: usize,
}

impl Body<'_> {
    /// Reads all that is left of the cursor.
    pub fn alternatives(self, cursor: &mut Cursor) -> Read<Vec<Alternative>> {
        let mut alternatives = vec![self.alternative(cursor)?];
        while cursor.eat("|") {
            alternatives.push(self.alternative(cursor)?);
        }
        Ok(alternatives)
    }

    fn alternative(self, cursor: &mut Cursor) -> Read<Alternative> {
        let mut alternative = Alternative { parts: Vec::new(), action: None, at: cursor.last };
        let mut first = None;
        let mut sequence = Sequence { brackets: Vec::new(), is_first: true };
        while let Some(lexeme) = cursor.peek() {
            if matches!(lexeme.kind, Kind::Doc(_)) {
                cursor.skip(1);
                continue;
            }
            if sequence.brackets.is_empty() && self.at_bar(*cursor) {
                break;
            }
            if let Some(action) = &alternative.action {
                return Err(Problem::MisplacedBraces.at(action.at));
            }
            if lexeme.kind == Kind::Block {
                let start = *cursor;
                cursor.skip(1);
                alternative.action = Some(cursor.code_since(start, "an action")?);
                continue;
            }
            if matches!(lexeme.name(), Some("ε" | "ϵ")) {
                cursor.skip(1);
            } else {
                let label = self.label(cursor)?;
                let part = if self.ebnf {
                    self.ebnf_part(cursor)?
                } else {
                    self.bnf_part(cursor, &mut sequence)?
                };
                alternative.parts.push(Part { label, ..part });
            }
            alternative.at = first.get_or_insert(lexeme.at).to(cursor.last);
        }
        if alternative.parts.len() > limits::ALTERNATIVE_LENGTH {
            return Err(Problem::Limit(Limit::AlternativeLength).at(alternative.at));
        }
        Ok(alternative)
    }

    fn at_bar(self, cursor: Cursor) -> bool {
        cursor.sees("|") && (self.ebnf || marks(cursor) == "|")
    }

    fn label(self, cursor: &mut Cursor) -> Read<Option<Word>> {
        let colon = cursor.ahead(1);
        if !matches!(cursor.kind(), Some(Kind::Name(_))) || !colon.sees(":") || marks(colon) != ":"
        {
            return Ok(None);
        }
        let label = cursor.name("a label")?;
        cursor.skip(1);
        if cursor.rest.is_empty()
            || self.at_bar(*cursor)
            || matches!(cursor.kind(), Some(Kind::Block | Kind::Close(_)))
        {
            return Err(Problem::NeedsQuotes(":".to_owned()).at(cursor.last));
        }
        Ok(Some(label))
    }
}
