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

extern crate alloc;

#[doc(hidden)]
pub mod engine;
mod error;
mod hot;
pub mod tree;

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

pub use error::{BoxError, ErrorKind, ParseError};
/// Makes a parser, from a grammar in the notation of the [reference](manual::language).
///
pub use foretell_macros::grammar;
pub use tree::Tree;

/// What generated code refers to. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use alloc::vec::Vec;
    pub use core::ops::Range;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{str, u8, u16, usize};
    pub use core::result::Result::{self, Err, Ok};

    pub use logos;

    pub use crate::engine::{
        Automata, Enclosure, Evaluation, Fallback, Hints, Hook, Lack, Lexed, Logged, Memo, Memory,
        Own, Patterns, Race, Recipe, Table, Task, Token, Tokens, judge,
    };
    pub use crate::error::cause::{AsDebug, AsDisplay, AsError, Cause, Probe};
    pub use crate::hot::fast_path::{ASK, BLANK, FastPath, WORD};
    pub use crate::hot::guided::{Guided, Reading};
    pub use crate::hot::input::{Eager, Lazy};
    pub use crate::hot::short::ShortTokens;
    pub use crate::hot::words::Words;
    pub use crate::hot::{Mark, Parser, Stop, Values, scan};
    pub use crate::tree::Builder;
}
