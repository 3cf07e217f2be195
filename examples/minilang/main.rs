//! A small C-like language, parsed to a typed syntax tree with spans and then run:
//! `cargo run --example minilang -- FILE`.

mod ast;
mod parser;
mod run;
#[cfg(test)]
mod slips;
#[cfg(test)]
mod tests;

const SAMPLE: &str = include_str!("sample.mini");
const USAGE: &str = "usage: minilang [FILE]
Runs a program in a small C-like language, or with no file examples/minilang/sample.mini.";

fn main() -> std::process::ExitCode {
    foretell_examples::interpreter::main(USAGE, SAMPLE, run::interpret)
}
