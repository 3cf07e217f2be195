//! The analysis behind Foretell, usable without the macro.
//!
//! ```
//! use foretell_core::{Analysis, read};
//!
//! let text = "E -> E + T | T; T -> ( E ) | id;";
//! let analysis = Analysis::new(read::text("sums.grammar", text, ".".as_ref()));
//! assert!(analysis.diagnostics.is_empty());
//!
//! let plain = analysis.plain.as_ref().unwrap();
//! let follow = &plain.sets().follow[plain.starts()[0]];
//! assert_eq!(plain.names(follow), [r#"")""#, r#""+""#, "end of input"]);
//!
//! let names: Vec<_> = analysis.ll.iter().flat_map(|ll| ll.nonterminals.iter()).map(|it| &it.name).collect();
//! assert_eq!(names, ["E", "E_tail", "T"]);
//! ```
//!
//! Each pass is a function from one value to the next, and [`Analysis::new`] runs them in order:
//!
//! | pass | gives |
//! |---|---|
//! | [`read`] | the [`written`] grammar |
//! | [`lower`] | the [`plain`] grammar, which [`check`] and [`sets`] examine |
//! | [`lexicon`] | the lexer's patterns |
//! | [`rewrite`] | the [`ll`] grammar, or explained conflicts |
//!
//! Items that are hidden from these pages serve the macro and the command, and may change.

extern crate proc_macro;

mod base;
pub mod diagnostic;
mod driver;
mod model;
mod passes;

#[doc(hidden)]
pub use base::graph;
pub use base::{File, LineColumn, Location, Sources, TerminalSet, ids, limits};
pub use diagnostic::Diagnostic;
#[doc(hidden)]
pub use driver::expand;
#[doc(hidden)]
pub use model::{built_in::BUILT_IN, outline};
pub use model::{ll, plain, sets, written};
#[doc(hidden)]
pub use passes::hints;
pub use passes::{Analysis, check, lexicon, lower, read};

/// From the plain grammar to the [LL(1) grammar](crate::ll), or to explained conflicts.
pub mod rewrite {
    pub use crate::driver::rewrite;
    pub use crate::passes::rewrite::{Outline, Pass, Stage, keeping_conflicts, stages};
}
