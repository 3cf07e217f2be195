//! The grammar as the user wrote it. It mirrors the source: no name is resolved yet.

use proc_macro2::TokenStream;

use crate::base::Location;
use crate::model::outline::Declaration;

/// A whole grammar, included files and all.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Grammar {
    /// The `#![...]` options.
    pub options: Options,
    /// The `token` and `skip` declarations, in order.
    pub tokens: Vec<Token>,
    /// The rules, in order. Repeats of a name are merged into its first rule.
    pub rules: Vec<Rule>,
    /// Every item as it stands in the source.
    #[doc(hidden)]
    pub outline: Vec<Declaration>,
}

impl Grammar {
    /// Whether any rule has a type. If none has, the parser builds a tree.
    pub fn is_typed(&self) -> bool {
        self.rules.iter().any(|rule| rule.ty.is_some())
    }

    /// Whether some function of its parser gives a tree.
    pub(crate) fn has_trees(&self) -> bool {
        !self.is_typed() || self.options.recover && self.options.recover_values.is_none()
    }
}

/// A name, or the text of a literal or pattern.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Word {
    /// The text, without quotes, escapes or `r#`.
    pub text: String,
    /// Where it stands.
    pub at: Location,
}

/// Rust code, which is passed through unread.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Code {
    /// The code.
    pub tokens: TokenStream,
    /// Where it stands.
    pub at: Location,
}

/// The `#![...]` options.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// `#![recover]`.
    pub recover: bool,
    /// `#![recover(values)]`, which sets `recover` too.
    pub recover_values: Option<Location>,
    /// `#![lookahead]` or `#![ordered]`.
    pub lookahead: Option<Lookahead>,
    /// Where `#![contextual]` stands.
    pub contextual: Option<Location>,
    /// Where `#![ast]` stands.
    pub ast: Option<Location>,
    /// `#![ignore_case]`.
    pub ignore_case: bool,
    /// `#![soft(...)]`.
    pub soft: Vec<Word>,
    /// `#![split(...)]`.
    pub split: Vec<Word>,
    /// `#![whitespace = ...]`.
    pub whitespace: Option<Word>,
    /// `#![tokens(...)]`: the user's own token type.
    pub tokens: Option<Code>,
    /// `#![error(...)]`.
    pub error: Option<Code>,
    /// `#![context(...)]`: names and their types.
    pub context: Vec<(Word, Code)>,
    /// `#![crate = ...]`.
    pub runtime: Option<Code>,
    /// `#![max_depth = ...]`.
    pub max_depth: Option<usize>,
    /// `#![max_stack = ...]`, in bytes.
    pub max_stack: Option<usize>,
    /// The lints of `#![allow(...)]`.
    pub allowed: Vec<Code>,
}

/// What a choice may do that one token cannot settle. The greater allows more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Lookahead {
    /// `lookahead`: it reads on, and an ambiguity is an error.
    Exact,
    /// `ordered`: it reads on, and of two readings the earlier wins.
    Ordered,
}

impl Lookahead {
    /// The name of its attribute.
    pub fn name(self) -> &'static str {
        match self {
            Self::Exact => "lookahead",
            Self::Ordered => "ordered",
        }
    }
}

/// A `token` or `skip` declaration.
#[derive(Debug)]
#[non_exhaustive]
pub struct Token {
    /// What it declares; nothing for `skip`.
    pub name: Option<TerminalName>,
    /// The type of its payload.
    pub ty: Option<Code>,
    /// What it matches.
    pub matcher: Matcher,
    /// The name in `skip name = ...`.
    pub skip_name: Option<Word>,
    /// Where `#[verbatim]` stands.
    pub verbatim: Option<Location>,
    /// For a skip, the terminals of `#[not_before(...)]`.
    pub not_before: Vec<TerminalName>,
    /// The text of `#[called(...)]`.
    pub called: Option<Word>,
}

/// A terminal, as a declaration or an attribute names it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TerminalName {
    /// The name, or the literal's text.
    pub word: Word,
    /// Whether it is a literal in quotes.
    pub quoted: bool,
}

/// What a declared token matches.
#[derive(Debug)]
#[non_exhaustive]
pub enum Matcher {
    /// Text.
    Pattern {
        /// A regular expression.
        pattern: Word,
        /// The function after `=>`.
        hook: Option<Code>,
    },
    /// Balanced pairs: `nested("/*", "*/")`.
    Nested {
        /// The text that opens a pair.
        open: Word,
        /// The text that closes one.
        close: Word,
        /// The function after `=>`.
        hook: Option<Code>,
    },
    /// Tokens of the user's own lexer that fit this Rust pattern.
    Variant(Code),
}

/// A rule.
#[derive(Debug)]
#[non_exhaustive]
pub struct Rule {
    /// Its name.
    pub name: Word,
    /// The names in `<...>`.
    pub parameters: Vec<Word>,
    /// The type of its value.
    pub ty: Option<Code>,
    /// Its attributes and doc comments.
    pub attributes: Attributes,
    /// Its alternatives.
    pub alternatives: Vec<Alternative>,
    /// Whether it was written with `=`.
    pub ebnf: bool,
    /// If a mistake hides some of its alternatives, the symbols that stand in them.
    pub unread: Option<Vec<Part>>,
    /// Whether a mistake hides its type, or whether it has one.
    pub type_is_unread: bool,
    /// Those of the hidden alternatives that have no mistake themselves.
    pub(crate) readable: Vec<Alternative>,
    /// The alternatives that `#[cfg]` leaves out, until the outline has their names.
    pub(crate) left_out: Vec<Alternative>,
}

impl Rule {
    pub(crate) fn new(name: Word, attributes: Attributes) -> Self {
        Self {
            name,
            parameters: Vec::new(),
            ty: None,
            attributes,
            alternatives: Vec::new(),
            ebnf: false,
            unread: None,
            type_is_unread: false,
            readable: Vec::new(),
            left_out: Vec::new(),
        }
    }
}

/// What stands above a rule.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Attributes {
    /// The lines of its doc comment.
    pub docs: Vec<String>,
    /// Where `#[start]` stands.
    pub start: Option<Location>,
    /// The terminals of `#[greedy(...)]`.
    pub greedy: Vec<TerminalName>,
    /// Where `#[precedence(...)]` stands, and its levels, loosest first.
    pub precedence: Option<(Location, Vec<Level>)>,
    /// `#[lookahead]` or `#[ordered]`, and where it stands.
    pub lookahead: Option<(Lookahead, Location)>,
    /// The text of `#[called(...)]`.
    pub called: Option<Word>,
    /// The expression of `#[on_error(...)]`.
    pub on_error: Option<Code>,
    /// The lints of `#[allow(...)]`.
    pub allowed: Vec<Code>,
    /// Where `#[verbatim]` stands, until the token below takes it.
    pub(crate) verbatim: Option<Location>,
    /// The terminals of `#[not_before(...)]`, until the skip below takes them.
    pub(crate) not_before: Vec<TerminalName>,
}

/// One level of `#[precedence(...)]`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Level {
    /// How its operators bind.
    pub fixity: Fixity,
    /// Its operators.
    pub operators: Vec<TerminalName>,
}

/// How the operators of a level bind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fixity {
    /// `a - b - c` is `(a - b) - c`.
    Left,
    /// `a ^ b ^ c` is `a ^ (b ^ c)`.
    Right,
    /// `a < b < c` is an error.
    Nonassoc,
    /// Before the operand.
    Prefix,
    /// After the operand.
    Postfix,
}

/// One alternative of a rule or group.
#[derive(Debug)]
#[non_exhaustive]
pub struct Alternative {
    /// The name in `#[alt(...)]`.
    pub name: Option<Word>,
    /// Its symbols.
    pub parts: Vec<Part>,
    /// Its action, braces included.
    pub action: Option<Code>,
    /// Where its symbols stand; for an empty one, the mark before it.
    pub at: Location,
}

/// A symbol or an EBNF form, perhaps labelled.
#[derive(Debug)]
#[non_exhaustive]
pub struct Part {
    /// The name before `:`.
    pub label: Option<Word>,
    /// What it matches.
    pub form: Form,
    /// Where it stands, without the label.
    pub at: Location,
    /// Whether it is in a `->` rule and has a space between its label and the `:`.
    pub(crate) label_stands_apart: bool,
    /// Whether it has `#[lazy]`, so that in order it ends as soon as it can.
    pub(crate) is_lazy: bool,
}

impl Part {
    pub(crate) fn new(form: Form, at: Location) -> Self {
        Self { label: None, form, at, label_stands_apart: false, is_lazy: false }
    }
}

/// What a part matches.
#[derive(Debug)]
#[non_exhaustive]
pub enum Form {
    /// This exact text, in quotes.
    Literal(String),
    /// This exact text, without quotes: marks or a number in a `->` rule.
    Mark(String),
    /// A name in a `->` rule: it stands for itself unless it is declared.
    Bare(String),
    /// A declared name, with its arguments.
    Name(String, Vec<Part>),
    /// `( a | b )`.
    Group(Vec<Alternative>),
    /// `X?`.
    Optional(Box<Part>),
    /// `X*`, `X+`, `X ** s` or `X ++ s`.
    Repeat {
        /// What is repeated.
        item: Box<Part>,
        /// What stands between two items.
        separator: Option<Box<Part>>,
        /// Whether there must be at least one item.
        at_least_one: bool,
    },
}
