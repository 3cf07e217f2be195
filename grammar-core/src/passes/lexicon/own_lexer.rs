//! Checks the declarations of a grammar that uses `#![tokens(...)]`.

use proc_macro2::{TokenStream, TokenTree};

use crate::base::ids::TerminalId;
use crate::diagnostic::{Diagnostic, Problem};
use crate::model::plain;
use crate::model::written::{self, Code, Matcher};

/// The Rust pattern of each declared terminal.
pub(super) fn variants(
    written: &written::Grammar,
    grammar: &plain::Grammar,
    problems: &mut Vec<Diagnostic>,
) -> Vec<(TerminalId, Code)> {
    let options = &written.options;
    problems.extend(
        options
            .whitespace
            .as_ref()
            .map(|it| Problem::NotWithOwnLexer("`#![whitespace]`").at(it.at)),
    );
    if let Some(tokens) = options.tokens.as_ref().filter(|_| options.ignore_case) {
        problems.push(Problem::NotWithOwnLexer("`#![ignore_case]`").at(tokens.at));
    }
    problems
        .extend(options.contextual.map(|at| Problem::NotWithOwnLexer("`#![contextual]`").at(at)));
    for token in &written.tokens {
        problems.extend(token.verbatim.map(|at| Problem::NotWithOwnLexer("`#[verbatim]`").at(at)));
        match &token.matcher {
            Matcher::Pattern { pattern, .. } => {
                problems.push(Problem::NotWithOwnLexer("a text pattern").at(pattern.at))
            }
            Matcher::Nested { open, .. } => {
                problems.push(Problem::NotWithOwnLexer("`nested`").at(open.at))
            }
            Matcher::Variant(code) if !is_pattern(&code.tokens) => {
                problems.push(Problem::BadRust("pattern").at(code.at))
            }
            Matcher::Variant(code) if token.ty.is_some() && holes(&code.tokens) != 1 => {
                problems.push(Problem::PayloadPattern.at(code.at))
            }
            Matcher::Variant(_) => {}
        }
    }
    let mut variants = Vec::new();
    for id in grammar.terminals.ids() {
        if let Some(Matcher::Variant(code)) =
            grammar.terminals[id].declaration.map(|index| &written.tokens[index].matcher)
        {
            variants.push((id, code.clone()));
        }
    }
    variants
}

fn is_pattern(tokens: &TokenStream) -> bool {
    syn::parse::Parser::parse2(syn::Pat::parse_multi, tokens.clone()).is_ok()
}

/// How many `_` the pattern has.
fn holes(tokens: &TokenStream) -> usize {
    let count = |tree| match tree {
        TokenTree::Group(group) => holes(&group.stream()),
        TokenTree::Ident(name) => usize::from(name == "_"),
        _ => 0,
    };
    tokens.clone().into_iter().map(count).sum::<usize>()
}
