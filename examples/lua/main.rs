//! Checks the syntax of Lua 5.4 files, and reports every error in each.
//!
//! ```text
//! cargo run --release --example lua -- [--tree] [--lint] FILE...
//! ```

mod command;
mod parser;
mod source;

use std::io::{BufWriter, stderr, stdout};
use std::process::ExitCode;

fn main() -> ExitCode {
    let (mut output, mut reports) = (BufWriter::new(stdout()), BufWriter::new(stderr()));
    ExitCode::from(command::run(std::env::args_os().skip(1), &mut output, &mut reports))
}
