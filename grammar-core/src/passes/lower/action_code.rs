//! Looks through an action for the little that the parser must know. It is never parsed as Rust.

use proc_macro2::{TokenStream, TokenTree};

use crate::base::CollectVec;

/// Macros that are known to hide no `?`.
const HARMLESS: &[&str] = &[
    "span",
    "vec",
    "format",
    "matches",
    "print",
    "println",
    "eprint",
    "eprintln",
    "write",
    "writeln",
    "dbg",
    "panic",
    "unreachable",
    "todo",
    "assert",
    "assert_eq",
    "assert_ne",
    "concat",
    "stringify",
];

#[derive(Default)]
pub(super) struct Uses {
    pub span: bool,
    pub label_spans: Vec<String>,
    pub may_fail: bool,
}

impl Uses {
    pub fn of(code: &TokenStream) -> Self {
        let mut uses = Self::default();
        let mut streams = vec![code.clone()];
        while let Some(stream) = streams.pop() {
            let trees = stream.into_iter().collect_vec();
            for (index, tree) in trees.iter().enumerate() {
                match (tree, span_call(&trees, index)) {
                    (_, Some(None)) => uses.span = true,
                    (_, Some(Some(label))) => uses.label_spans.push(label),
                    (TokenTree::Group(group), _) => streams.push(group.stream()),
                    (TokenTree::Punct(mark), _) => uses.may_fail |= mark.as_char() == '?',
                    (TokenTree::Ident(name), _) => {
                        let is_macro = is_mark(trees.get(index + 1), '!')
                            && matches!(trees.get(index + 2), Some(TokenTree::Group(_)));
                        uses.may_fail |= name == "return"
                            || is_macro && !HARMLESS.iter().any(|known| name == known);
                    }
                    (TokenTree::Literal(_), _) => {}
                }
            }
        }
        uses
    }
}

/// Whether the three trees at `index` are `span!()` or `span!(label)`, and if so the label.
pub fn span_call(trees: &[TokenTree], index: usize) -> Option<Option<String>> {
    let [TokenTree::Ident(name), bang, TokenTree::Group(group), ..] = &trees[index..] else {
        return None;
    };
    let in_path =
        index >= 2 && is_mark(trees.get(index - 1), ':') && is_mark(trees.get(index - 2), ':');
    if !is_mark(Some(bang), '!') || name != "span" || in_path {
        return None;
    }
    let mut inside = group.stream().into_iter();
    match (inside.next(), inside.next()) {
        (None, _) => Some(None),
        (Some(TokenTree::Ident(label)), None) => {
            Some(Some(label.to_string().trim_start_matches("r#").to_owned()))
        }
        _ => None,
    }
}

fn is_mark(tree: Option<&TokenTree>, wanted: char) -> bool {
    matches!(tree, Some(TokenTree::Punct(mark)) if mark.as_char() == wanted)
}
