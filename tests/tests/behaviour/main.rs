//! What a user of `grammar!` sees of a grammar that compiles.

mod allocation;
mod attributes;
mod bad_input;
mod classics;
mod generated;
mod groups;
mod hygiene;
mod late_nodes;
pub mod lints;
mod manual;
mod pages;
mod rules;
mod settling;
mod slips;
mod tokens;
mod values;

use std::fmt::Display;

/// The value or the error, as it is displayed.
fn shown<E>(outcome: Result<impl Display, foretell::ParseError<E>>) -> String {
    outcome.map_or_else(|error| error.to_string(), |value| value.to_string())
}
