//! Java to tree-sitter's tree.

use std::cell::RefCell;

use tree_sitter::Parser;

thread_local! {
    /// One parser serves every file, as it would in an editor.
    static PARSER: RefCell<Parser> = RefCell::new(Parser::new());
}

fn main() -> contestant::Outcome {
    PARSER.with_borrow_mut(|parser| parser.set_language(&tree_sitter_java::LANGUAGE.into()))?;
    contestant::run(&[|text| {
        let tree = PARSER.with_borrow_mut(|parser| parser.parse(text, None))?;
        (!tree.root_node().has_error()).then_some(tree)
    }])
}
