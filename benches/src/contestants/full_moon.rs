//! The `full_moon` crate: a hand-written, lossless Lua parser.

use full_moon::LuaVersion;
use full_moon::ast::Ast;
use full_moon::node::Node;

use crate::digest::{self, Digest};

/// Parses a Lua 5.4 chunk to a tree.
pub fn lua(source: &str) -> Option<Ast> {
    full_moon::parse_fallible(source, LuaVersion::lua54()).into_result().ok()
}

impl Digest for Ast {
    fn digest(&self) -> u64 {
        digest::of_tokens(self.nodes().tokens().map(|reference| {
            let token = reference.token();
            token.start_position().bytes()..token.end_position().bytes()
        }))
    }
}
