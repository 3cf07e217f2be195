//! The pieces that grammar text is cut into, whether it came as Rust tokens or from a file.

use proc_macro2::TokenTree;

use crate::base::Location;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Name(String),
    Number(String),
    /// A string or character literal, decoded.
    Quoted(String),
    /// One character of punctuation. It is `joint` when another mark touches its right side.
    Mark {
        mark: char,
        joint: bool,
    },
    /// `(` or `[`. Brackets always balance.
    Open(char),
    Close(char),
    /// Braces and all that they hold.
    Block,
    Doc(String),
    /// A whole `#[cfg(...)]`, and whether it holds.
    Condition(bool),
}

pub(super) struct Lexeme {
    pub kind: Kind,
    pub at: Location,
    /// The Rust token, if the text came as tokens. An opening bracket holds its whole group.
    pub tree: Option<TokenTree>,
}

impl Lexeme {
    pub fn is(&self, wanted: char) -> bool {
        matches!(self.kind, Kind::Mark { mark, .. } | Kind::Open(mark) | Kind::Close(mark) if mark == wanted)
    }

    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            Kind::Name(name) => Some(name),
            _ => None,
        }
    }

    /// How a message refers to it.
    pub fn describe(&self) -> String {
        match &self.kind {
            Kind::Name(text) | Kind::Number(text) => format!("`{text}`"),
            Kind::Quoted(text) => format!("{text:?}"),
            Kind::Mark { mark, .. } | Kind::Open(mark) | Kind::Close(mark) => format!("`{mark}`"),
            Kind::Block => "`{`".to_owned(),
            Kind::Doc(_) => "a doc comment".to_owned(),
            Kind::Condition(_) => "`#[cfg]`".to_owned(),
        }
    }
}

/// Reads a Rust literal: a string, a character or a number.
pub(super) fn literal(literal: &proc_macro2::Literal) -> Option<Kind> {
    match syn::Lit::new(literal.clone()) {
        syn::Lit::Str(text) if text.suffix().is_empty() => Some(Kind::Quoted(text.value())),
        syn::Lit::Char(text) if text.suffix().is_empty() => {
            Some(Kind::Quoted(text.value().to_string()))
        }
        syn::Lit::Int(_) | syn::Lit::Float(_) => Some(Kind::Number(literal.to_string())),
        _ => None,
    }
}

/// Rust hands a doc comment over as `#[doc = "..."]`, or with `#!` for `//!`.
pub(super) fn fold_doc_comment(out: &mut Vec<Lexeme>) {
    let [before @ .., open, doc, equals, Lexeme { kind: Kind::Quoted(text), .. }, _] =
        out.as_slice()
    else {
        return;
    };
    if !(open.is('[') && doc.name() == Some("doc") && equals.is('=')) {
        return;
    }
    match before {
        [rest @ .., hash] if hash.is('#') => {
            let doc = Lexeme { kind: Kind::Doc(text.clone()), at: hash.at, tree: None };
            out.truncate(rest.len());
            out.push(doc);
        }
        [rest @ .., hash, bang] if hash.is('#') && bang.is('!') => out.truncate(rest.len()),
        _ => {}
    }
}
