//! The options of a grammar, and `ParseError`, through the macro.

mod context;
mod crate_path;
mod error_type;
mod keywords;
mod lookahead;
mod miette;
mod own_lexer;
mod parameters;
mod parse_error;
mod render;
mod trees;
mod views;
mod with_recovery;

use std::fmt::Display;

/// The value or the error, as it displays.
fn shown(outcome: Result<impl Display, impl Display>) -> String {
    outcome.map_or_else(|error| error.to_string(), |value| value.to_string())
}
