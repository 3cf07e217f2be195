//! Tests of the `lua` example.
//!
//! The ignored ones need `luac5.4` and real Lua files:
//!
//! ```text
//! export FORETELL_LUA=$(dpkg -L lua-penlight luarocks | grep '\.lua$' | paste -sd:)
//! cargo test --release -p foretell-examples --test lua -- --ignored --nocapture
//! ```
//!
//! `FORETELL_SEED` changes which tokens they break.

#[path = "../../lua/command.rs"]
mod command;
#[path = "../../lua/parser.rs"]
mod parser;
#[path = "../../lua/source.rs"]
mod source;

mod cases;
mod corpus;
mod depth;
mod lints;
mod luac;
mod recovery;
mod reports;
