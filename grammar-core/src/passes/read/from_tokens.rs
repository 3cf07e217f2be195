//! Cuts the input of a macro into lexemes.

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};

use super::Sound;
use super::items::Mistakes;
use super::lexeme::{self, Kind, Lexeme};
use crate::base::source::{LineColumn, Place};
use crate::base::{Location, Sources, limits};
use crate::diagnostic::{Diagnostic, Limit, Problem};

pub(super) fn lexemes(
    tokens: TokenStream,
    sources: &mut Sources,
    mistakes: &mut Mistakes,
) -> Result<Vec<Lexeme>, Diagnostic> {
    let mut lexemes = Vec::new();
    flatten(tokens, 0, sources, mistakes, &mut lexemes)?;
    Ok(lexemes)
}

pub(super) fn locate(span: Span, sources: &mut Sources) -> Location {
    let (start, end) = extent(span);
    sources.add(Place { span, file: None, bytes: 0..0, start, end })
}

/// Where a span starts and ends. Within a macro the compiler knows, so no feature is needed there.
fn extent(span: Span) -> (LineColumn, LineColumn) {
    if proc_macro::is_available() {
        let (start, end) = (span.unwrap().start(), span.unwrap().end());
        return ((start.line(), start.column()), (end.line(), end.column()));
    }
    extent_outside_a_macro(span)
}

#[cfg(feature = "span-locations")]
fn extent_outside_a_macro(span: Span) -> (LineColumn, LineColumn) {
    let (start, end) = (span.start(), span.end());
    ((start.line, start.column + 1), (end.line, end.column + 1))
}

/// All tokens in one place, where none is known to touch another.
#[cfg(not(feature = "span-locations"))]
fn extent_outside_a_macro(_: Span) -> (LineColumn, LineColumn) {
    ((1, 1), (1, 1))
}

fn flatten(
    tokens: TokenStream,
    depth: usize,
    sources: &mut Sources,
    mistakes: &mut Mistakes,
    out: &mut Vec<Lexeme>,
) -> Result<(), Diagnostic> {
    for tree in tokens {
        let span = match &tree {
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => group.span_open(),
            other => other.span(),
        };
        let at = locate(span, sources);
        if depth > limits::NESTING {
            return Err(Problem::Limit(Limit::Nesting).at(at));
        }
        let kind = match &tree {
            TokenTree::Ident(name) => {
                Kind::Name(name.to_string().trim_start_matches("r#").to_owned())
            }
            TokenTree::Punct(mark) => {
                if let Some(Lexeme { kind: Kind::Mark { joint, .. }, at: before, .. }) =
                    out.last_mut()
                {
                    *joint = are_joined(sources.last(*before), sources.first(at), *joint);
                }
                Kind::Mark { mark: mark.as_char(), joint: mark.spacing() == Spacing::Joint }
            }
            TokenTree::Literal(text) => lexeme::literal(text).unwrap_or_else(|| {
                mistakes.add(Err(Problem::BadLiteral.at(at)), Sound::Names);
                Kind::Quoted(text.to_string())
            }),
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::Brace => {
                        out.push(Lexeme { kind: Kind::Block, at, tree: Some(tree) });
                        continue;
                    }
                    // What `macro_rules!` wraps around a fragment.
                    Delimiter::None => {
                        flatten(group.stream(), depth + 1, sources, mistakes, out)?;
                        continue;
                    }
                    Delimiter::Parenthesis => ('(', ')'),
                    Delimiter::Bracket => ('[', ']'),
                };
                out.push(Lexeme { kind: Kind::Open(open), at, tree: Some(tree.clone()) });
                flatten(group.stream(), depth + 1, sources, mistakes, out)?;
                out.push(Lexeme {
                    kind: Kind::Close(close),
                    at: locate(group.span_close(), sources),
                    tree: None,
                });
                lexeme::fold_doc_comment(out);
                continue;
            }
        };
        out.push(Lexeme { kind, at, tree: Some(tree) });
    }
    Ok(())
}

/// Whether two marks in a row were written touching.
///
/// Rust's own `spacing` does not survive `macro_rules!`: marks in a macro's body all come apart, and
/// a fragment stays joined to whatever follows it. So it counts only where places tell nothing.
fn are_joined(left: &Place, right: &Place, spacing: bool) -> bool {
    let is_one_column = |it: &Place| it.end == (it.start.0, it.start.1 + 1);
    if (left.start, left.end) == (right.start, right.end) {
        return spacing;
    }
    is_one_column(left) && is_one_column(right) && left.end == right.start
}
