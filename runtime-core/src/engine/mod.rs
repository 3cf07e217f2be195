//! The table-driven parser. It runs the same LL(1) grammar as the generated functions, with an
//! explicit stack and no actions, so it can say exactly what was expected.
//!
//! It serves the generated code after a failure, `#![recover]`, and the `foretell` command, and may
//! change in any release.
//!
//! Races, recovery, tracing and building trees from the table are `#[inline]` throughout. That is not for
//! speed: such a function is compiled only by a crate that uses it, so no other build waits for it.

mod build;
mod course;
mod guide;
mod hints;
mod lex;
mod machine;
mod outlook;
mod race;
mod recover;
mod table;
mod tokens;
pub mod trace;
mod walk;

pub use build::parse;
pub use course::Course;
pub(crate) use guide::Guide;
pub use hints::{Enclosure, Hints};
pub(crate) use lex::lex_with;
pub use lex::{Automata, Hook, Memo, Patterns, Token, Verdict, judge, lex};
pub use machine::{Halt, Machine};
pub(crate) use outlook::Outlook;
pub(crate) use race::{Glimpse, Place, Sight};
pub use race::{Memory, Prefix, Thread};
pub use recover::{Evaluation, Lack, Recipe, Task, recover, recovery_work};
pub use table::{Fallback, Instruction, Race, Table};
pub use tokens::{Complaint, Lexed, Logged, Own, Restart, Tokens};
