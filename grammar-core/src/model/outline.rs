//! The items of a grammar one by one, as they stand in the source.
//!
//! The written grammar merges the rules of one name, and lacks what `#[cfg]` leaves out. An editor
//! needs every place where a name stands, and `#[allow]` needs to know what it covers.

use crate::base::Location;
use crate::model::written::{Alternative, Form, Part, Word};

/// One rule, `token`, `skip` or `include`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Declaration {
    /// What it declares.
    pub kind: Declares,
    /// Its name, its literal or its path. A `skip` without a name has its pattern.
    pub name: Word,
    /// All of it, with its attributes.
    pub at: Location,
    /// The names in `<...>`.
    pub parameters: Vec<Word>,
    /// The names in its alternatives, whether or not they are declared.
    pub uses: Vec<Word>,
    /// The names in `#[greedy]` and `#[precedence]`.
    pub operators: Vec<Word>,
    /// The lints in `#[allow]`.
    pub(crate) allowed: Vec<String>,
}

/// What a [`Declaration`] declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Declares {
    /// A rule, or more alternatives of one.
    Rule,
    /// A token with a name.
    Token,
    /// A literal of the user's own lexer.
    Literal,
    /// Text to skip.
    Skip,
    /// A file.
    Include,
}

impl Declaration {
    /// Whether rules can use its name.
    pub fn is_symbol(&self) -> bool {
        matches!(self.kind, Declares::Rule | Declares::Token)
    }

    /// Whether the name is one of its parameters.
    pub fn has_parameter(&self, name: &str) -> bool {
        self.parameters.iter().any(|it| it.text == name)
    }

    /// Whether the place is part of it.
    pub fn holds(&self, at: Location) -> bool {
        self.at.first <= at.first && at.first <= self.at.last
    }
}

/// Adds the names that stand in these alternatives.
pub(crate) fn add_uses(alternatives: &[Alternative], uses: &mut Vec<Word>) {
    for alternative in alternatives {
        for part in &alternative.parts {
            add_part(part, uses);
        }
    }
}

/// Adds the names that stand in this part.
pub(crate) fn add_part(part: &Part, uses: &mut Vec<Word>) {
    let at = Location { last: part.at.first, ..part.at };
    match &part.form {
        Form::Literal(_) | Form::Mark(_) => {}
        Form::Bare(name) => uses.push(Word { text: name.clone(), at }),
        Form::Name(name, arguments) => {
            uses.push(Word { text: name.clone(), at });
            for argument in arguments {
                add_part(argument, uses);
            }
        }
        Form::Group(alternatives) => add_uses(alternatives, uses),
        Form::Optional(item) => add_part(item, uses),
        Form::Repeat { item, separator, .. } => {
            add_part(item, uses);
            if let Some(separator) = separator {
                add_part(separator, uses);
            }
        }
    }
}
