//! The names, attributes or options that can stand at the cursor.

use foretell_core::BUILT_IN;
use foretell_core::outline::{Declaration, Declares};
use foretell_core::read::{self, ATTRIBUTES, FIXITIES, OPTIONS, Piece};
use lsp_types::{CompletionItem, CompletionItemKind as Kind, TextDocumentPositionParams};

use super::files::Files;
use super::grammar::{Grammar, Page};
use super::navigation::grammars;
use super::uri;

/// What kind of place the cursor is in.
#[derive(Clone, Copy, PartialEq)]
enum Context {
    /// At the start of an item.
    Item,
    /// In a rule.
    Symbol,
    Attribute,
    Option,
    /// In `#[precedence(...)]`.
    Level,
    /// In a level or in `#[greedy(...)]`.
    Terminal,
    /// In a string, a comment or Rust code.
    Elsewhere,
}

pub(super) fn complete(place: &TextDocumentPositionParams, files: &Files) -> Vec<CompletionItem> {
    let (path, mut items) = (uri::to_path(&place.text_document.uri), Vec::new());
    for (_, grammar) in grammars(&path, files) {
        let Some(page) = grammar.page(&path) else { continue };
        let offset = page.lines.offset(place.position);
        if (page.part.start..=page.part.end).contains(&offset) {
            items.extend(offers(&grammar, page, offset));
        }
    }
    items.sort_by(|one, other| one.label.cmp(&other.label));
    items.dedup_by(|one, other| one.label == other.label);
    items
}

fn offers(grammar: &Grammar, page: &Page, offset: usize) -> Vec<CompletionItem> {
    let item = |label: &str, kind, detail: &str| CompletionItem {
        kind: Some(kind),
        ..CompletionItem::new_simple(label.to_owned(), detail.to_owned())
    };
    let words =
        |words: &[&str], detail| words.iter().map(|it| item(it, Kind::KEYWORD, detail)).collect();
    let written = &grammar.reading.grammar;
    let declared = |kind| {
        written.outline.iter().filter(move |it| it.kind == kind).map(|it| it.name.text.as_str())
    };
    let rules = declared(Declares::Rule).map(|name| item(name, Kind::FUNCTION, "rule"));
    let built_in = BUILT_IN.iter().filter(|_| written.options.tokens.is_none()).map(|it| it.0);
    let tokens =
        declared(Declares::Token).chain(built_in).map(|name| item(name, Kind::CONSTANT, "token"));
    match context(&page.lines.text[page.part.start..offset]) {
        Context::Elsewhere => Vec::new(),
        Context::Option => words(OPTIONS, "option"),
        Context::Attribute => words(&[ATTRIBUTES, &["alt"]].concat(), "attribute"),
        Context::Level => words(FIXITIES, "level"),
        Context::Terminal => tokens.collect(),
        Context::Item => {
            rules.chain::<Vec<_>>(words(&["token", "skip", "include"], "declaration")).collect()
        }
        Context::Symbol => {
            let last_begun = |item: &&Declaration| {
                grammar
                    .bytes(item.at)
                    .is_some_and(|(it, bytes)| it.path == page.path && bytes.start <= offset)
            };
            let around = written.outline.iter().rfind(last_begun).into_iter();
            let parameters = around
                .flat_map(|it| &it.parameters)
                .map(|it| item(&it.text, Kind::TYPE_PARAMETER, "parameter"));
            rules
                .chain(tokens)
                .chain(parameters)
                .chain([item("EOF", Kind::CONSTANT, "the end of the input")])
                .collect()
        }
    }
}

/// The context after this text.
fn context(before: &str) -> Context {
    // The context outside each open bracket.
    let (mut outer, mut context, mut previous) = (Vec::new(), Context::Item, ["", ""]);
    for (piece, bytes) in read::pieces(before) {
        let (text, is_last) = (&before[bytes.clone()], bytes.end == before.len());
        match piece {
            Piece::Unclosed => return Context::Elsewhere,
            Piece::Blank | Piece::Doc if is_last && text.starts_with("//") => {
                return Context::Elsewhere;
            }
            Piece::Blank | Piece::Doc => continue,
            // This is the word that is being typed.
            Piece::Name if is_last => break,
            Piece::Name if context == Context::Item => context = Context::Symbol,
            Piece::Single(bracket @ ('(' | '[' | '{')) => {
                outer.push(context);
                context = match (context, bracket, previous) {
                    (Context::Elsewhere, ..) | (_, '{', _) => Context::Elsewhere,
                    (_, '[', [_, "#"]) => Context::Attribute,
                    (_, '[', ["#", "!"]) => Context::Option,
                    (Context::Attribute, _, [_, "precedence"]) => Context::Level,
                    (Context::Attribute, _, [_, "greedy"]) | (Context::Level, ..) => {
                        Context::Terminal
                    }
                    (Context::Attribute | Context::Option, ..) => Context::Elsewhere,
                    _ => Context::Symbol,
                };
            }
            Piece::Single(')' | ']' | '}') => context = outer.pop().unwrap_or(context),
            // This also ends a bracket that an earlier rule has left open.
            Piece::Single(';') if context != Context::Elsewhere => {
                (outer, context) = (Vec::new(), Context::Item)
            }
            _ => {}
        }
        previous = [previous[1], text];
    }
    context
}
