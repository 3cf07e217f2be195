//! Reads the parts of a `=` rule: groups, repetitions and uses of rules with parameters.

use super::Body;
use crate::base::limits;
use crate::diagnostic::{Limit, Problem};
use crate::model::written::{Form, Part};
use crate::passes::read::cursor::{Cursor, Read, marks};
use crate::passes::read::lexeme::Kind;
use crate::passes::read::{options, slips};

impl Body<'_> {
    pub(super) fn ebnf_part(mut self, cursor: &mut Cursor) -> Read<Part> {
        let mut part = self.primary(cursor)?;
        while cursor.sees("?") || cursor.sees("*") || cursor.sees("+") {
            self = self.deeper(*cursor)?;
            if let (Form::Name(..), Some(&Kind::Mark { mark, .. })) = (&part.form, cursor.kind())
                && slips::is_spaced_as_an_operator(*cursor)
            {
                let warning = Problem::SpacedRepetition { item: part.to_string(), mark };
                self.warnings.borrow_mut().push(warning.at(cursor.here()));
            }
            let (start, item) = (part.at, Box::new(part));
            let at_least_one = cursor.sees("+");
            let form = if cursor.eat("?") {
                Form::Optional(item)
            } else if cursor.eat("**") || cursor.eat("++") {
                Form::Repeat {
                    item,
                    separator: Some(Box::new(self.primary(cursor)?)),
                    at_least_one,
                }
            } else {
                cursor.skip(1);
                Form::Repeat { item, separator: None, at_least_one }
            };
            part = Part::new(form, start.to(cursor.last));
        }
        Ok(part)
    }

    /// Reads `#[lazy]` and the part after it.
    pub(super) fn lazy_part(self, cursor: &mut Cursor) -> Read<Part> {
        let start = cursor.here();
        cursor.skip(1);
        let mut attribute = cursor.bracket("[", "`[`")?;
        attribute.skip(1);
        attribute.finish("`]`")?;
        let at = start.to(cursor.last);
        match self.ebnf.then(|| self.ebnf_part(cursor)).transpose()? {
            Some(
                part @ Part {
                    form: Form::Optional(_) | Form::Repeat { separator: None, .. }, ..
                },
            ) => Ok(Part { is_lazy: true, ..part }),
            _ => Err(options::misplaced("lazy", "before `X?`, `X*` or `X+`, in a `=` rule", at)),
        }
    }

    pub(super) fn primary(self, cursor: &mut Cursor) -> Read<Part> {
        let start = cursor.here();
        let form = match cursor.kind() {
            Some(Kind::Quoted(_)) => Form::Literal(cursor.quoted("a terminal")?.text),
            Some(Kind::Name(_)) => Form::Name(cursor.name("a name")?.text, self.arguments(cursor)?),
            Some(Kind::Open('(')) => {
                let inner = Self { ebnf: true, ..self.deeper(*cursor)? };
                Form::Group(inner.alternatives(&mut cursor.bracket("(", "`(`")?)?)
            }
            Some(Kind::Open(_)) => return Err(Problem::SquareBrackets.at(start)),
            Some(Kind::Number(text)) => return Err(Problem::MeantAsBnf(text.clone()).at(start)),
            Some(Kind::Mark { mark, .. }) if *mark != '|' => {
                return Err(Problem::MeantAsBnf(marks(*cursor)).at(start));
            }
            _ => return Err(cursor.unexpected("a name, a terminal in quotes or a group")),
        };
        Ok(Part::new(form, start.to(cursor.last)))
    }

    fn arguments(self, cursor: &mut Cursor) -> Read<Vec<Part>> {
        let mut arguments = Vec::new();
        let open = *cursor;
        if !cursor.eat("<") {
            return Ok(arguments);
        }
        loop {
            arguments.push(self.deeper(*cursor)?.ebnf_part(cursor)?);
            let more = cursor.eat(",");
            if cursor.eat(">") {
                return Ok(arguments);
            }
            if !more && cursor.rest.iter().any(|lexeme| lexeme.is('>')) {
                return Err(cursor
                    .unexpected("`,` or `>`; an argument of several symbols needs parentheses"));
            }
            if !more {
                return Err(Problem::MeantAsBnf(marks(open)).at(open.here()));
            }
        }
    }

    fn deeper(self, cursor: Cursor) -> Read<Self> {
        if self.depth >= limits::NESTING {
            return Err(Problem::Limit(Limit::Nesting).at(cursor.here()));
        }
        Ok(Self { depth: self.depth + 1, ..self })
    }
}
