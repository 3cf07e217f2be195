//! Reducing results to numbers, off the clock, so that results of different types compare.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use crate::json::Value;

/// A parser's result.
pub trait Digest {
    /// Equal for results that mean the same, whichever parser built them.
    fn digest(&self) -> u64;
}

impl Digest for Value<'_> {
    fn digest(&self) -> u64 {
        hash(self)
    }
}

impl Digest for i64 {
    fn digest(&self) -> u64 {
        hash(self)
    }
}

impl Digest for usize {
    fn digest(&self) -> u64 {
        hash(self)
    }
}

/// The digest of a syntax tree, from its tokens' byte ranges in any order.
///
/// Parsers differ in their inner nodes and in how they cut up whitespace and comments, so none
/// of those count, nor does a token for the end of input.
pub fn of_tokens(spans: impl IntoIterator<Item = Range<usize>>) -> u64 {
    let hashes = spans.into_iter().map(|span| hash(&span));
    hashes.fold(0, u64::wrapping_add)
}

fn hash(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
