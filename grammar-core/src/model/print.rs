//! Written rules as text, for messages and documentation. Actions are left out, and so are labels
//! and the names of alternatives, unless the format is `{:+}`.

use std::fmt::{self, Display, Formatter};

use crate::base::CollectVec;
use crate::model::written::{Alternative, Form, Part, Rule, TerminalName};

/// The item as text, with labels if `f` asks for them.
fn shown(item: &dyn Display, f: &Formatter<'_>) -> String {
    if f.sign_plus() { format!("{item:+}") } else { item.to_string() }
}

/// The items as text, with `separator` between them.
fn joined<T: Display>(items: &[T], separator: &str, f: &Formatter<'_>) -> String {
    items.iter().map(|item| shown(item, f)).collect_vec().join(separator)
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
            let names = self.parameters.iter().map(|name| name.text.clone()).collect_vec();
            head = format!("{head}<{}>", names.join(", "));
        }
        head = format!("{head} {}", self.arrow());
        let bar = if f.alternate() {
            format!("\n{:>1$} ", "|", head.chars().count())
        } else {
            " | ".to_owned()
        };
        write!(f, "{head} {};", joined(&self.alternatives, &bar, f))
    }
}

impl Display for Alternative {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(name) = self.name.as_ref().filter(|_| f.sign_plus()) {
            write!(f, "#[alt({})] ", name.text)?;
        }
        if self.parts.is_empty() {
            f.write_str("ε")
        } else {
            f.write_str(&joined(&self.parts, " ", f))
        }
    }
}

impl Display for Part {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(label) = self.label.as_ref().filter(|_| f.sign_plus()) {
            write!(f, "{}:", label.text)?;
        }
        if self.is_lazy {
            f.write_str("#[lazy] ")?;
        }
        match &self.form {
            Form::Literal(text) => write!(f, "{text:?}"),
            Form::Name(name, arguments) if !arguments.is_empty() => {
                write!(f, "{name}<{}>", joined(arguments, ", ", f))
            }
            Form::Mark(name) | Form::Bare(name) | Form::Name(name, _) => f.write_str(name),
            Form::Group(alternatives) => write!(f, "({})", joined(alternatives, " | ", f)),
            Form::Optional(item) => write!(f, "{}?", shown(item, f)),
            Form::Repeat { item, separator, at_least_one } => {
                let (item, mark) = (shown(item, f), if *at_least_one { '+' } else { '*' });
                match separator {
                    Some(separator) => write!(f, "{item} {mark}{mark} {}", shown(separator, f)),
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
