//! Written rules as text, for messages and documentation. Labels and actions are left out.

use std::fmt::{self, Display, Formatter};

use crate::model::written::{Alternative, Form, Part, Rule, TerminalName};

/// The items as text, with `separator` between them.
fn joined<T: Display>(items: &[T], separator: &str) -> String {
    items.iter().map(T::to_string).collect::<Vec<_>>().join(separator)
}

impl Rule {
    /// The arrow that the rule was written with.
    pub fn arrow(&self) -> &'static str {
        if self.ebnf { "=" } else { "->" }
    }
}

impl Display for Rule {
    /// One line; with `{:#}`, one line for each alternative.
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut head = self.name.text.clone();
        if !self.parameters.is_empty() {
            let names: Vec<_> = self.parameters.iter().map(|name| name.text.clone()).collect();
            head = format!("{head}<{}>", names.join(", "));
        }
        head = format!("{head} {}", self.arrow());
        let bar = if f.alternate() {
            format!("\n{:>1$} ", "|", head.chars().count())
        } else {
            " | ".to_owned()
        };
        write!(f, "{head} {};", joined(&self.alternatives, &bar))
    }
}

impl Display for Alternative {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.parts.is_empty() {
            f.write_str("ε")
        } else {
            f.write_str(&joined(&self.parts, " "))
        }
    }
}

impl Display for Part {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.form {
            Form::Literal(text) => write!(f, "{text:?}"),
            Form::Name(name, arguments) if !arguments.is_empty() => {
                write!(f, "{name}<{}>", joined(arguments, ", "))
            }
            Form::Mark(name) | Form::Bare(name) | Form::Name(name, _) => f.write_str(name),
            Form::Group(alternatives) => write!(f, "({})", joined(alternatives, " | ")),
            Form::Optional(item) => write!(f, "{item}?"),
            Form::Repeat { item, separator, at_least_one } => {
                let mark = if *at_least_one { '+' } else { '*' };
                match separator {
                    Some(separator) => write!(f, "{item} {mark}{mark} {separator}"),
                    None => write!(f, "{item}{mark}"),
                }
            }
        }
    }
}

impl Display for TerminalName {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.quoted { write!(f, "{:?}", self.word.text) } else { f.write_str(&self.word.text) }
    }
}
