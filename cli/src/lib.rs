//! The parts of the `foretell` command. They are public for its tests, and may change in any release.

mod arguments;
mod classic;
mod commands;
mod diagnostics;
mod document;
mod generate;
mod import;
#[doc(hidden)]
pub mod lexer;
mod listing;
mod lookahead;
mod lsp;
mod output;
mod parser;
mod prediction;
mod report;
mod steps;
#[doc(hidden)]
pub mod table;

use std::process::ExitCode;

use clap::Parser as _;

/// Runs the command with the arguments of the process.
#[doc(hidden)]
pub fn main() -> ExitCode {
    match commands::run(arguments::Arguments::parse().command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
