//! Translates a grammar for ANTLR 4.
//!
//! | step | gives |
//! |---|---|
//! | [`files`] | the texts of the grammar, its lexer and its imports |
//! | [`index`] | the rules that count, and the options |
//! | [`lexer`] | a [`pattern`] for each lexer rule, with its fragments written out |
//! | [`modes`] | the lexemes: lexer rules joined where one token or one skip takes several |
//! | [`tokens`] | their declarations, and what each name and literal stands for |
//! | [`rules`], [`operators`] | the parser rules, and the precedence of the left-recursive ones |

mod characters;
mod entries;
mod files;
mod index;
mod items;
mod lexer;
mod literals;
mod longer;
mod modes;
mod operators;
mod pattern;
mod reader;
mod recursion;
mod regex;
mod rules;
mod tokens;

use std::collections::HashSet;

use super::draft::{Draft, Symbol};
use super::losses::Losses;
use super::prune;
use super::source::Source;
use crate::output::Outcome;
use index::Index;
use tokens::Tokens;

type Node<'a> = foretell::tree::Node<'a, 'a, reader::Rule>;

pub(super) fn translate(
    source: Source,
    start: Option<&str>,
    losses: &mut Losses,
) -> Outcome<Draft> {
    let sources = files::gather(source)?;
    let trees = sources.iter().map(|it| files::parse(&it.source)).collect::<Outcome<Vec<_>>>()?;
    let index = Index::new(&sources, &trees)?;
    let lexer_rules = lexer::translate(&index, losses)?;
    let tokens = Tokens::new(&index, &lexer_rules, losses)?;
    let mut draft = items::translate(&index, &tokens, losses)?;
    let start = start.map_or_else(|| likely_start(&draft), str::to_owned);
    draft.start_at(&start, losses)?;
    operators::add_levels(&mut draft, &index, losses);
    prune::prune(&mut draft, tokens.dead, losses)?;
    Ok(draft)
}

/// ANTLR has no start rule. By custom it is the one that reads to the end, or else the first.
fn likely_start(draft: &Draft) -> String {
    let used: HashSet<&str> =
        draft.rules().flat_map(|rule| rule.symbols()).filter_map(Symbol::name).collect();
    let mut free = draft.rules().filter(|rule| !used.contains(rule.name.as_str()));
    let whole = free.find(|rule| rule.symbols().iter().any(|it| it.name() == Some("EOF")));
    whole.or(draft.rules().next()).map(|rule| rule.name.clone()).unwrap_or_default()
}
