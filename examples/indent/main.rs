//! A language with significant indentation and interpolated strings, to show `#![tokens]`:
//! `cargo run --example indent -- FILE`.

mod lexer;
mod parser;
mod run;
#[cfg(test)]
mod tests;

const SAMPLE: &str = include_str!("sample.indent");
const USAGE: &str = "usage: indent [FILE]
Runs a program whose blocks are indented, or with no file examples/indent/sample.indent.";

fn main() -> std::process::ExitCode {
    foretell_examples::interpreter::main(USAGE, SAMPLE, run::interpret)
}
