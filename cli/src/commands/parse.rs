//! `foretell parse`.

use std::io::{self, Write};

use foretell::tree::Element;
use foretell::{ErrorKind, ParseError, Tree};
use serde_json::{Value, json};

use crate::arguments::Parse;
use crate::document::Text;
use crate::output::{Colour, Failure, Outcome, json, print, remark, visible};
use crate::parser::{NeedsRust, Parser};
use crate::table::Numbered;

pub(super) fn run(arguments: &Parse) -> Outcome {
    let (document, input) =
        super::grammar_and_input(&arguments.source, &arguments.input, arguments.json)?;
    let parser = Parser::new(&document)?;
    let (tree, errors) = match parser.parse(&input.text) {
        Ok(tree) => (Some(tree), Errors::none(&input)),
        Err(_) if document.analysis.written.options.recover => {
            let (tree, errors) = parser.recover(&input.text);
            let errors = Errors::all(&parser, &input, errors);
            (errors.needs_rust.is_none().then_some(tree), errors)
        }
        Err(error) => (None, Errors::first(&parser, &input, error)),
    };
    if arguments.json {
        print(|out| write_json(out, tree.as_ref(), &errors))?;
        return if errors.is_empty() { Ok(()) } else { Err(Failure::Shown) };
    }
    errors.show()?;
    print(|out| match &tree {
        Some(tree) if arguments.pretty => writeln!(out, "{tree:#}"),
        Some(tree) => writeln!(out, "{tree}"),
        None => Ok(()),
    })
}

/// The errors of an input. Past a token that needs Rust code nothing can be told.
pub(super) struct Errors<'a> {
    input: &'a Text,
    syntax: Vec<ParseError>,
    needs_rust: Option<NeedsRust>,
}

impl<'a> Errors<'a> {
    fn none(input: &'a Text) -> Self {
        Self { input, syntax: Vec::new(), needs_rust: None }
    }

    fn all(parser: &Parser, input: &'a Text, mut syntax: Vec<ParseError>) -> Self {
        let needs_rust = parser.needs_rust(&input.text);
        if let Some(token) = &needs_rust {
            syntax.retain(|error| error.span().start < token.span.start);
        }
        Self { input, syntax, needs_rust }
    }

    pub fn first(parser: &Parser, input: &'a Text, error: ParseError) -> Self {
        let mut errors = Self::all(parser, input, vec![error]);
        errors.needs_rust.take_if(|_| !errors.syntax.is_empty());
        errors
    }

    fn is_empty(&self) -> bool {
        self.syntax.is_empty() && self.needs_rust.is_none()
    }

    /// Writes the errors to standard error, and fails if there are any.
    pub fn show(&self) -> Outcome {
        let Text { name, text } = self.input;
        let red = Colour::of(&io::stderr()).red("error");
        for (index, error) in self.syntax.iter().enumerate() {
            let gap = if index == 0 { "" } else { "\n" };
            remark(&format!("{gap}{}", error.render(text, name).replacen("error", &red, 1)));
        }
        if let Some(token) = &self.needs_rust {
            let (line, column) = self.line_column(token);
            let (message, name) = (visible(&token.message), visible(name));
            remark(&format!("{red}: {message}\n --> {name}:{line}:{column}"));
        }
        if self.is_empty() { Ok(()) } else { Err(Failure::Shown) }
    }

    fn line_column(&self, token: &NeedsRust) -> (usize, usize) {
        let before = &self.input.text[..token.span.start];
        let column = before.chars().rev().take_while(|&letter| letter != '\n').count();
        (before.matches('\n').count() + 1, column + 1)
    }

    fn to_json(&self) -> impl Iterator<Item = Value> {
        let syntax = self.syntax.iter().map(|error| {
            let ((line, column), span) = (error.line_column(), error.span());
            json!({
                "kind": kind_name(error.kind()),
                "message": error.message(),
                "line": line,
                "column": column,
                "span": [span.start, span.end],
                "expected": error.expected(),
                "repair": error.repair(),
            })
        });
        syntax.chain(self.needs_rust.iter().map(|token| {
            let (line, column) = self.line_column(token);
            json!({
                "kind": "needs_rust",
                "message": token.message,
                "line": line,
                "column": column,
                "span": [token.span.start, token.span.end],
                "expected": [],
                "repair": null,
            })
        }))
    }
}

fn kind_name(kind: ErrorKind) -> &'static str {
    match kind {
        ErrorKind::UnexpectedToken => "unexpected_token",
        ErrorKind::UnexpectedEnd => "unexpected_end",
        ErrorKind::InvalidText => "invalid_text",
        ErrorKind::TooDeep => "too_deep",
        ErrorKind::Ambiguous => "ambiguous",
        ErrorKind::TooManyReadings => "too_many_readings",
        _ => "other",
    }
}

fn write_json(
    out: &mut dyn Write,
    tree: Option<&Tree<Numbered>>,
    errors: &Errors,
) -> io::Result<()> {
    write!(out, r#"{{"ok":{},"errors":["#, errors.is_empty())?;
    for (index, error) in errors.to_json().enumerate() {
        write!(out, "{}{}", if index == 0 { "" } else { "," }, json(&error))?;
    }
    write!(out, r#"],"tree":"#)?;
    match tree {
        Some(tree) => write_tree(out, tree)?,
        None => write!(out, "null")?,
    }
    writeln!(out, "}}")
}

/// A left-recursive list is as deep as it is long, so this keeps its own stack.
fn write_tree(out: &mut dyn Write, tree: &Tree<Numbered>) -> io::Result<()> {
    let root = Element::Node(tree.root());
    write_head(out, &root)?;
    let (mut open, mut is_first) = (vec![root.children()], true);
    while let Some(children) = open.last_mut() {
        let Some(child) = children.next() else {
            open.pop();
            is_first = false;
            write!(out, "]}}")?;
            continue;
        };
        if !is_first {
            write!(out, ",")?;
        }
        write_head(out, &child)?;
        is_first = child.as_node().is_some();
        open.extend(child.as_node().map(|node| node.children()));
    }
    Ok(())
}

/// Writes a whole token, or a node up to its first child.
fn write_head(out: &mut dyn Write, element: &Element<Numbered>) -> io::Result<()> {
    let string = |text: &str| json(&text.into());
    // Rules and labels are identifiers, which need no escapes.
    match element {
        Element::Node(node) => write!(out, r#"{{"rule":"{}""#, node.name())?,
        Element::Token(token) => {
            write!(
                out,
                r#"{{"terminal":{},"text":{}"#,
                string(token.name()),
                string(token.text())
            )?;
            if token.is_missing() {
                write!(out, r#","missing":true"#)?;
            } else if token.is_unexpected() {
                write!(out, r#","unexpected":true"#)?;
            }
        }
    }
    if let Some(label) = element.label() {
        write!(out, r#","label":"{label}""#)?;
    }
    let (span, end) = (element.span(), element.as_node().map_or("}", |_| r#","children":["#));
    write!(out, r#","span":[{},{}]{end}"#, span.start, span.end)
}
