//! How unlikely each edit is to be what the author meant.

use super::rivals::Search;
use super::{Few, Place};
use crate::engine::{Table, Token};

/// Inserting a token. It is less than removing one, which loses what was typed.
pub(super) const INSERT: u64 = 16;
/// Inserting a separator or a closer, which people forget more often than an operator.
const INSERT_PUNCTUATION: u64 = 14;
/// The same at the end of a line. Two of these are less than one replacement.
pub(super) const INSERT_AT_LINE_END: u64 = 12;
/// Removing a token.
pub(super) const REMOVE: u64 = 20;
/// Removing a keyword or mark that repeats the one before it.
const REMOVE_DOUBLE: u64 = 15;
/// What a replacement saves, against an insertion and a removal.
const REPLACE_SAVES: u64 = 8;
/// Replacing one token at the error.
pub(super) const REPLACE: u64 = INSERT + REMOVE - REPLACE_SAVES;
/// Putting a misspelt keyword right, wherever it stands.
const RESPELL: u64 = 4;
/// Each token between an edit and its error.
pub(super) const DISTANCE: u64 = 8;

/// What tokens that separate or close are commonly named, in lower case and without `_`.
const PUNCTUATION: &str = "comma semi semicolon newline nl eol sep separator terminator dedent \
    outdent rparen rpar rbrace rbracket rbrack rcurly rsquare";

/// Whether a terminal separates items or closes a construct, as far as its spelling tells.
#[inline]
pub(super) fn is_punctuation(table: &Table, terminal: u16) -> bool {
    let name = table.name(terminal).to_ascii_lowercase();
    if let Some(text) = name.strip_prefix('"').and_then(|it| it.strip_suffix('"')) {
        let closes = text.ends_with([')', ']', '}']) && !text.contains(['(', '[', '{']);
        return closes || matches!(text, "," | ";" | "\\n" | "\\r\\n" | "end");
    }
    let name = name.replace('_', "");
    name.starts_with("close")
        || name.starts_with("right")
        || PUNCTUATION.split(' ').any(|known| name == known)
}

impl Search<'_, '_> {
    /// The cost of putting `few` in the place of the tokens `removed`.
    #[inline]
    pub(super) fn cost(&self, site: Site, few: Few, removed: &[Token]) -> u64 {
        let Site { at, distance, starts_line } = site;
        let (table, input) = (self.recogniser.table, &self.recogniser.input);
        if let (&[terminal], &[token]) = (few.as_slice(), removed)
            && is_misspelt(&input.source[token.start..token.end], table.name(terminal))
        {
            return RESPELL;
        }
        let insertion = |&terminal: &u16| match self.punctuation[usize::from(terminal)] {
            true if starts_line && removed.is_empty() => INSERT_AT_LINE_END,
            true if starts_line => INSERT,
            true => INSERT_PUNCTUATION,
            false => INSERT,
        };
        let removal = |(index, token): (usize, &Token)| {
            let is_double = match index.checked_sub(1) {
                Some(before) => removed[before].terminal == token.terminal,
                None => input.repeats(at, *token),
            };
            if is_double && table.is_literal(token.terminal) { REMOVE_DOUBLE } else { REMOVE }
        };
        few.as_slice().iter().map(insertion).sum::<u64>()
            + removed.iter().enumerate().map(removal).sum::<u64>()
            + DISTANCE * distance as u64
            - REPLACE_SAVES * few.as_slice().len().min(removed.len()) as u64
    }
}

/// Where an edit is made.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub at: Place,
    /// How many tokens before its error.
    pub distance: usize,
    /// Whether the token there is the first of its line.
    pub starts_line: bool,
}

/// Whether text is one slip from a keyword: a letter added, dropped, changed or swapped.
#[inline]
fn is_misspelt(typed: &str, name: &str) -> bool {
    let keyword = name.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
    // Any short word is one slip from some keyword.
    let Some(keyword) = keyword.filter(|keyword| keyword.len() >= 4) else { return false };
    let (mut typed, mut keyword) = (typed.as_bytes(), keyword.as_bytes());
    while let ([a, typed_rest @ ..], [b, keyword_rest @ ..]) = (typed, keyword)
        && a.eq_ignore_ascii_case(b)
    {
        (typed, keyword) = (typed_rest, keyword_rest);
    }
    while let ([typed_rest @ .., a], [keyword_rest @ .., b]) = (typed, keyword)
        && a.eq_ignore_ascii_case(b)
    {
        (typed, keyword) = (typed_rest, keyword_rest);
    }
    match (typed, keyword) {
        ([a, b], [c, d]) => [*a, *b].eq_ignore_ascii_case(&[*d, *c]),
        _ => typed.len() < 2 && keyword.len() < 2,
    }
}
