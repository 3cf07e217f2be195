//! Three lints, written over the typed views of `#![ast]`. They work on a recovered tree too.

use std::collections::HashSet;

use foretell::Tree;
use foretell::tree::{Node, Token};

use crate::parser::{Rule, ast};

/// A line and a column, and what is doubtful there.
pub type Finding = ((usize, usize), String);

pub fn findings(tree: &Tree<Rule>) -> Vec<Finding> {
    let comments: Vec<usize> =
        tree.skipped().filter(|it| it.name().is_some()).map(|it| it.span().start).collect();
    let mut found = Vec::new();
    for node in tree.root().descendants() {
        if let Some(parameters) = ast::parlist::cast(node) {
            // `_` is the custom for a parameter that is not used.
            let names = parameters.namelist().into_iter().flat_map(ast::namelist::name);
            found.extend(repeats(names.filter(|it| it.text() != "_"), "the parameter"));
        } else if let Some(fields) = ast::fieldlist::cast(node) {
            found.extend(repeats(fields.field().filter_map(ast::field::name), "the key"));
        } else if let Some(statement) = ast::stat::cast(node) {
            let is_empty =
                |block: &ast::block| block.stat().next().is_none() && block.retstat().is_none();
            found.extend(
                statement
                    .block()
                    .filter(is_empty)
                    .filter_map(|it| unexplained(it.node(), &comments)),
            );
        }
    }
    found.sort();
    found
}

fn repeats<'a>(names: impl Iterator<Item = Token<'a, 'a, Rule>>, what: &str) -> Vec<Finding> {
    let mut seen = HashSet::new();
    let again = names.filter(|name| !name.is_missing() && !seen.insert(name.text()));
    again
        .map(|name| (name.line_column(), format!("{what} `{}` is given twice", name.text())))
        .collect()
}

/// An empty block is fine if a comment in it says why.
fn unexplained(block: Node<Rule>, comments: &[usize]) -> Option<Finding> {
    let (opener, closer) = (block.previous_sibling()?, block.next_sibling()?);
    let first = comments.get(comments.partition_point(|&start| start < opener.span().end));
    let has_comment = first.is_some_and(|&start| start < closer.span().start);
    (!has_comment)
        .then(|| (opener.line_column(), "this block is empty, and no comment says why".to_owned()))
}
