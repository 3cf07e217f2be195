//! A parser generator in one macro. Write the grammar as a textbook or a manual prints it:
//!
//! ```
//! foretell::grammar! {
//!     Sum: i64  -> l:Sum + r:Term { l + r } | l:Sum - r:Term { l - r } | Term;
//!     Term: i64 -> n:num { n.parse()? } | ( Sum );
//! }
//!
//! assert_eq!(parse_Sum("8 - 3 - 2").unwrap(), 3);
//! assert_eq!(parse_Sum("8 - -").unwrap_err().to_string(), r#"1:5: expected "(" or num, found "-""#);
//! ```
//!
//! At compile time [`grammar!`] removes left recursion, factors common prefixes and proves that one
//! token of lookahead settles every choice. It then emits a recursive-descent parser, with a
//! function `parse_X` for each rule `X`. That gives the rule's value, or a [`Tree`] if no rule has a
//! type, or a [`ParseError`].
//!
//! The [`manual`] has the rest. Start with the [tutorial](manual::tutorial), and look things up in the
//! [reference](manual::language).
//!
//! # Features
//!
//! | feature | adds |
//! |---|---|
//! | `render` (default) | `ParseError::render`, which draws the error under its line |
//! | `miette` | `miette::Diagnostic` for [`ParseError`] |
//! | `serde` | `Serialize` for a [`Tree`] and its parts |
//!
//! Only `miette` needs `std`. Without it the crate is `no_std` with `alloc`.

#![no_std]

/// The manual. These modules hold nothing but documentation.
///
/// The [tutorial](manual::tutorial) goes from a one-line grammar to a typed AST with good errors. The
/// [reference](manual::language) describes the whole notation. If a grammar does not compile, see
/// [conflicts](manual::conflicts).
// The pages' code is run by the `foretell-tests` crate, which has the dependencies that it needs.
#[cfg(not(doctest))]
pub mod manual {
    foretell_macros::manual_pages!();
}

/// Makes a parser, from a grammar in the notation of the [reference](manual::language).
///
pub use foretell_macros::grammar;
#[doc(hidden)]
pub use foretell_runtime::{__private, engine};
#[doc(inline)]
pub use foretell_runtime::{BoxError, ErrorKind, ParseError, tree, tree::Tree};
