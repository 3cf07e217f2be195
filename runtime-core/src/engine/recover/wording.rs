//! Puts a repair into words.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::engine::{Table, Token};

/// How many inserted tokens are named.
const NAMED: usize = 6;
/// How many characters of removed text are shown.
const SHOWN: usize = 30;

/// Such as ``insert `)` ``. `position` is the line and column of an edit that is not at its error.
#[inline]
pub(super) fn repair(
    table: &Table,
    source: &str,
    removed: &[Token],
    supplied: &[u16],
    position: Option<(usize, usize)>,
) -> Option<String> {
    let words = match (old(table, source, removed), new(table, supplied)) {
        (None, None) => return None,
        (None, Some(new)) => format!("insert {new}"),
        (Some(old), None) => format!("remove {old}"),
        (Some(old), Some(new)) => format!("replace {old} with {new}"),
    };
    Some(match position {
        Some((line, column)) => format!("{words} at {line}:{column}"),
        None => words,
    })
}

#[inline]
fn old(table: &Table, source: &str, tokens: &[Token]) -> Option<String> {
    let text = source.get(tokens.first()?.start..tokens.last()?.end).unwrap_or("");
    if text.is_empty() {
        // Tokens of no width, such as dedents, have only their names to show.
        return new(table, &tokens.iter().map(|token| token.terminal).collect::<Vec<_>>());
    }
    let mut shown = String::new();
    for (index, character) in text.chars().enumerate() {
        match character {
            _ if index == SHOWN => return Some(format!("`{shown}…`")),
            '"' | '\'' | '\\' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    Some(format!("`{shown}`"))
}

#[inline]
fn new(table: &Table, terminals: &[u16]) -> Option<String> {
    let name = |&terminal: &u16| {
        let name = table.called(terminal);
        match name.strip_prefix('"').and_then(|name| name.strip_suffix('"')) {
            Some(text) => format!("`{}`", text.replace("\\\"", "\"").replace("\\\\", "\\")),
            None => name.into(),
        }
    };
    let mut names: Vec<String> = terminals.iter().take(NAMED).map(name).collect();
    if terminals.len() > NAMED {
        names.push(format!("and {} more", terminals.len() - NAMED));
    }
    (!names.is_empty()).then(|| names.join(" "))
}
