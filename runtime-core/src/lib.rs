//! Errors, trees and all that a generated parser calls. Use them through the `foretell` crate.
//!
//! They are a crate of their own so that Cargo can build them while it builds the macro.

#![no_std]

extern crate alloc;

#[doc(hidden)]
pub mod engine;
mod error;
mod hot;
pub mod tree;

pub use error::{BoxError, ErrorKind, ParseError};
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
