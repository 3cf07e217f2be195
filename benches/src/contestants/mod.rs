//! The parsers, one module each.
//!
//! An entry point takes the source and returns `Some` result, or `None` for a syntax error.

/// Declares a module that holds the `Token` of `src/lexers/$file.rs`, as the build script
/// expanded it.
///
/// Each contestant takes its own copy. A shared lexer would have several callers, and would then
/// be inlined differently than in a program with one parser.
macro_rules! lexer {
    ($module:ident, $file:literal) => {
        // A derive's output is spared these lints; the same code in an included file is not.
        #[allow(unused, clippy::all)]
        mod $module {
            include!(concat!(env!("OUT_DIR"), "/", $file, "_lexer.rs"));
        }
    };
}

pub mod foretell;
pub mod hand_written;
pub mod logos_alone;
pub mod nesting;
pub mod sql;
pub mod winnow;

#[cfg(feature = "field")]
pub mod chumsky;
#[cfg(feature = "field")]
pub mod full_moon;
#[cfg(feature = "field")]
pub mod lalrpop;
#[cfg(feature = "field")]
pub mod lelwel;
#[cfg(feature = "field")]
pub mod peg;
#[cfg(feature = "field")]
pub mod pest;

#[cfg(test)]
mod tests;
