//! Prints the tree of a small TypeScript-like language, to show choices that look ahead:
//! `cargo run --example script -- "let f = (a, b) => g<T>(a) < b;"`.

mod parser;
#[cfg(test)]
mod tests;

use std::process::ExitCode;

use foretell_examples::{Failure, file_or_text};

const SAMPLE: &str = include_str!("sample.ts");
const USAGE: &str = "usage: script [FILE | STATEMENT]
Prints the tree of a program, or with no argument of examples/script/sample.ts.
An argument that has white space and names no file is a statement.";

fn main() -> ExitCode {
    foretell_examples::main(USAGE, |arguments, out| {
        let (source, path) = file_or_text(arguments, SAMPLE)?;
        let tree = parser::parse_Program(&source)
            .map_err(|error| Failure::Input(error.render(&source, path.display())))?;
        Ok(writeln!(out, "{tree:#}")?)
    })
}
