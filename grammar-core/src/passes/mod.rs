//! The passes. Each is a function from one value to the next, and may import those before it.
//!
//! | pass | gives |
//! |---|---|
//! | [`read`] | the written grammar |
//! | [`lower`] | the plain grammar |
//! | [`check`] | its faults |
//! | [`lexicon`] | the lexer's patterns |
//! | [`rewrite`] | the LL grammar, or the places where factoring gave up |
//! | [`explain`] | a conflict for each of those |
//! | [`plan`] | the parser's functions |
//! | [`emit`] | Rust, from the whole [`Analysis`] |

mod analysis;
pub mod check;
pub(crate) mod emit;
pub(crate) mod explain;
pub mod hints;
pub mod lexicon;
pub mod lower;
mod plan;
pub mod read;
pub(crate) mod rewrite;
pub(crate) mod views;

pub use analysis::Analysis;
