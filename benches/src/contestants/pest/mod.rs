//! pest, which has no actions: it builds a queue of pairs, and a second pass reads that.

mod arithmetic;
mod json;

pub use arithmetic::arithmetic;
pub use json::json;
