//! lelwel, which lexes into a vector with logos and then builds its own lossless tree.

// lelwel writes templates beside its grammar unless a `parser.rs` is there.
mod parser;

use crate::digest::{self, Digest};
use lexer::Token;
use parser::{Cst, Node, NodeRef, Parser};

lexer!(lexer, "json_lossless");

/// Parses a JSON document to a tree.
pub fn json_tree(source: &str) -> Option<Cst<'_>> {
    let mut errors = Vec::new();
    let tree = Parser::new(source, &mut errors).parse(&mut errors);
    errors.is_empty().then_some(tree)
}

impl Digest for Cst<'_> {
    fn digest(&self) -> u64 {
        let mut spans = Vec::new();
        let mut pending = vec![NodeRef::ROOT];
        while let Some(node) = pending.pop() {
            match self.get(node) {
                Node::Rule(..) => pending.extend(self.children(node)),
                Node::Token(Token::Whitespace, _) => {}
                Node::Token(..) => spans.push(self.span(node)),
            }
        }
        digest::of_tokens(spans)
    }
}
