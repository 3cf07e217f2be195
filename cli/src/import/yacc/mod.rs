//! Translates a grammar for yacc or Bison.
//!
//! The rules carry over as they stand. What does not is how Bison settles conflicts, so [`lalr`]
//! builds its automaton, and [`conflicts`] and [`levels`] turn each verdict into attributes.

mod conflicts;
mod cycles;
mod forks;
mod items;
mod lalr;
mod levels;
mod numbered;
mod reader;
mod symbols;

use foretell::tree::Node;

use super::comments::Pending;
use super::draft::Draft;
use super::losses::Losses;
use super::prune;
use super::source::Source;
use crate::output::Outcome;
use reader::{Rule, Terminal};
use symbols::Symbols;

/// A node of one of the two trees of a file.
#[derive(Clone, Copy)]
struct Placed<'a> {
    node: Node<'a, 'a, Rule>,
    /// Where the text of its tree begins in the file.
    base: usize,
}

pub(super) fn translate(
    source: &Source,
    start: Option<&str>,
    losses: &mut Losses,
) -> Outcome<Draft> {
    let declarations = reader::parse_Declarations(&source.text)
        .map_err(|it| source.syntax_error(&it, 0, "yacc"))?;
    let base = declarations
        .tokens()
        .next_back()
        .map_or(0, |remainder| remainder.span().start + "%%".len());
    let rules = reader::parse_Rules(&source.text[base..])
        .map_err(|it| source.syntax_error(&it, base, "yacc"))?;
    let sections =
        [Placed { node: declarations.root(), base: 0 }, Placed { node: rules.root(), base }];

    let heads = rules.tokens().filter(|it| it.terminal() == Terminal::head).map(|it| it.span());
    let among_rules =
        rules.skipped().map(|it| it.span()).chain(heads).map(|it| base + it.start..base + it.end);
    let comments =
        Pending::new(source, declarations.skipped().map(|it| it.span()).chain(among_rules));

    let symbols = Symbols::new(source, sections, losses)?;
    let (mut draft, bindings) = items::translate(source, sections, &symbols, comments, losses)?;
    let Some(first) = draft.rules().next().map(|rule| rule.name.clone()) else {
        return Err(source.place(base).error("the grammar has no rules"));
    };
    let usual = symbols.start.clone().unwrap_or(first);
    draft.start_at(start.map_or(&usual, |name| symbols.rule(name).unwrap_or(name)), losses)?;
    prune::prune(&mut draft, symbols.dead.clone(), losses)?;
    cycles::remove(&mut draft, losses);
    conflicts::settle(&mut draft, &usual, &symbols.precedence, &bindings, losses)?;
    Ok(draft)
}
