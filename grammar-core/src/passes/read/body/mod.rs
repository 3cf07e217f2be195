//! Reads what both notations share: alternatives, labels and actions. A group holds alternatives
//! again, so this and the two notations are one recursive job.

mod bnf;
mod ebnf;

use std::cell::RefCell;

use super::boundaries::{Heads, starts_attribute_named};
use super::cursor::{Cursor, Read, marks};
use super::lexeme::Kind;
use super::{options, slips};
use crate::base::limits;
use crate::diagnostic::{Diagnostic, Limit, Problem};
use crate::model::written::{Alternative, Form, Part, Word};
use bnf::Sequence;

/// How the body of one rule is being read.
#[derive(Clone, Copy)]
pub(super) struct Body<'a> {
    pub heads: &'a Heads,
    pub rule: &'a str,
    pub ebnf: bool,
    pub depth: usize,
    pub warnings: &'a RefCell<Vec<Diagnostic>>,
    /// The alternatives that `#[cfg]` leaves out.
    pub left_out: &'a RefCell<Vec<Alternative>>,
}

impl Body<'_> {
    /// Reads all that is left of the cursor.
    pub fn alternatives(self, cursor: &mut Cursor) -> Read<Vec<Alternative>> {
        if self.at_bar(*cursor) && slips::is_on_a_new_line(*cursor) {
            self.warnings.borrow_mut().push(Problem::LeadingBar.at(cursor.here()));
        }
        let mut alternatives = Vec::new();
        loop {
            if let Some(alternative) = self.conditional(cursor)? {
                alternatives.push(alternative);
            }
            if !cursor.eat("|") {
                break;
            }
        }
        if alternatives.is_empty() && self.depth > 0 {
            return Err(Problem::GroupLeftOut.at(cursor.last));
        }
        Ok(alternatives)
    }

    /// Those alternatives of a body with a mistake that can be read.
    pub fn readable(self, mut cursor: Cursor) -> Vec<Alternative> {
        let mut alternatives = Vec::new();
        loop {
            if let Ok(Some(alternative)) = self.conditional(&mut cursor.clone()) {
                alternatives.push(alternative);
            }
            while !cursor.rest.is_empty() && !self.at_bar(cursor) {
                match marks(cursor).chars().count() {
                    length @ 2.. if !self.ebnf => cursor.skip(length),
                    _ => cursor.skip_tree(),
                }
            }
            if !cursor.eat("|") {
                return alternatives;
            }
        }
    }

    /// Reads an alternative, and gives it unless `#[cfg]` leaves it out.
    fn conditional(self, cursor: &mut Cursor) -> Read<Option<Alternative>> {
        let mut is_present = true;
        let alternative = self.alternative(cursor, &mut is_present)?;
        if is_present {
            return Ok(Some(alternative));
        }
        self.left_out.borrow_mut().push(alternative);
        Ok(None)
    }

    fn alternative(self, cursor: &mut Cursor, is_present: &mut bool) -> Read<Alternative> {
        let mut alternative =
            Alternative { name: None, parts: Vec::new(), action: None, at: cursor.last };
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
            if let Kind::Condition(holds) = lexeme.kind {
                if first.is_some() {
                    let place = "above a rule or token, or before a whole alternative";
                    return Err(options::misplaced("cfg", place, lexeme.at));
                }
                *is_present &= holds;
                cursor.skip(1);
                continue;
            }
            if starts_attribute_named(*cursor, "alt") {
                if self.depth > 0 || first.is_some() || alternative.name.is_some() {
                    return Err(options::misplaced(
                        "alt",
                        "once, before an alternative of a rule",
                        lexeme.at,
                    ));
                }
                alternative.name = Some(alternative_name(cursor)?);
                continue;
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
                let label_stands_apart = !self.ebnf
                    && label.is_some()
                    && slips::apart(cursor.sources, lexeme.at, cursor.last);
                let part = if starts_attribute_named(*cursor, "lazy") {
                    self.lazy_part(cursor)?
                } else if self.ebnf {
                    self.ebnf_part(cursor)?
                } else {
                    self.bnf_part(cursor, &mut sequence)?
                };
                alternative.parts.push(Part { label, label_stands_apart, ..part });
            }
            alternative.at = first.get_or_insert(lexeme.at).to(cursor.last);
        }
        if alternative.parts.len() > limits::ALTERNATIVE_LENGTH {
            return Err(Problem::Limit(Limit::AlternativeLength).at(alternative.at));
        }
        Ok(alternative)
    }

    /// The symbols of a body that cannot be read, in no structure.
    pub fn salvage(self, mut cursor: Cursor) -> Vec<Part> {
        let mut parts = Vec::new();
        while let Some(lexeme) = cursor.peek() {
            let marks = marks(cursor);
            cursor.skip(marks.chars().count().max(1));
            let form = match &lexeme.kind {
                Kind::Quoted(text) => Form::Literal(text.clone()),
                Kind::Name(name) if self.ebnf => Form::Name(name.clone(), Vec::new()),
                _ if self.ebnf => continue,
                Kind::Name(name) if name != "ε" => Form::Bare(name.clone()),
                Kind::Number(text) => Form::Mark(text.clone()),
                Kind::Open(bracket) | Kind::Close(bracket) => Form::Mark(bracket.to_string()),
                Kind::Mark { .. } if marks != "|" => Form::Mark(marks),
                _ => continue,
            };
            parts.push(Part::new(form, lexeme.at));
        }
        parts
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

/// Reads `#[alt(Name)]`.
fn alternative_name(cursor: &mut Cursor) -> Read<Word> {
    cursor.skip(1);
    let mut attribute = cursor.bracket("[", "`[`")?;
    attribute.skip(1);
    let mut inside = attribute.bracket("(", "a name in parentheses")?;
    let name = inside.name("the alternative's name")?;
    inside.finish("`)`")?;
    attribute.finish("`]`")?;
    Ok(name)
}
