//! Reads TOML 1.0.0 to a value, to show tokens in context: `cargo run --example toml -- FILE`.

mod document;
mod parser;
mod scalars;
#[cfg(test)]
mod tests;

use std::process::ExitCode;

use document::{Document, Table};
use foretell::ParseError;
use foretell_examples::{Failure, file_or_text};

const SAMPLE: &str = include_str!("sample.toml");
const USAGE: &str = "usage: toml [FILE | TEXT]
Prints the value of a TOML 1.0.0 document, or with no argument of examples/toml/sample.toml.
An argument that has white space and names no file is a document.";

fn parse(source: &str) -> Result<Table, ParseError> {
    let mut document = Document::new();
    parser::parse_Toml(source, &mut document).map(|()| document.root)
}

fn main() -> ExitCode {
    foretell_examples::main(USAGE, |arguments, out| {
        let (source, path) = file_or_text(arguments, SAMPLE)?;
        let table = parse(&source)
            .map_err(|error| Failure::Input(error.render(&source, path.display())))?;
        Ok(writeln!(out, "{:#?}", table.entries)?)
    })
}
