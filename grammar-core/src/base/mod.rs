//! Containers and helpers that know nothing of how a grammar is represented. They import nothing else.

#[doc(hidden)]
pub mod graph;
pub mod ids;
pub mod limits;
pub(crate) mod lists;
pub(crate) mod numbering;
pub(crate) mod source;
pub(crate) mod spelling;
pub(crate) mod terminal_set;

pub(crate) use lists::CollectVec;
pub(crate) use numbering::Numbering;
pub use source::{File, LineColumn, Location, Sources};
pub use terminal_set::TerminalSet;
