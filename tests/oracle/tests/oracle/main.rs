//! The oracle against known answers, and its algorithms against each other.

mod analysis;
mod classics;
mod ebnf;
mod notation;
mod operators;
mod properties;

fn words(text: &str) -> Vec<&str> {
    text.split_whitespace().collect()
}
