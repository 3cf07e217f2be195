//! Words what was expected and what was found.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use super::{ErrorKind, quoted};
use crate::engine::{Table, Token};

/// The part of an error for an unexpected token that is not generic, so that it is compiled here
/// and not again in each crate that has a grammar.
pub(super) struct Mismatch {
    pub kind: ErrorKind,
    pub expected: Vec<&'static str>,
    pub message: String,
}

impl Mismatch {
    /// `text` is that of the token.
    pub fn new(
        table: &Table,
        token: Token,
        text: &str,
        expected: &[u16],
        detail: Option<&str>,
    ) -> Self {
        let may_end = expected.first() == Some(&Token::END);
        let mut names = sorted_names(table, &expected[usize::from(may_end)..]);
        // The end of the input comes first in the list, and last in the message.
        if may_end {
            names.insert(0, table.terminals[usize::from(Token::END)]);
        }
        let mut message =
            String::from(if names.is_empty() { "expected nothing" } else { "expected " });
        for index in 0..names.len() {
            if index > 0 {
                message += if index + 1 == names.len() { " or " } else { ", " };
            }
            message += names[(index + usize::from(may_end)) % names.len()];
        }
        let (kind, found) = match token.terminal {
            Token::END => (ErrorKind::UnexpectedEnd, "end of input".into()),
            Token::INVALID => (ErrorKind::InvalidText, format!("invalid text {}", quoted(text))),
            // A token of no width, such as a dedent, has only its name to show.
            terminal => match table.terminals.get(usize::from(terminal)) {
                Some(&name) if text.is_empty() => (ErrorKind::UnexpectedToken, name.into()),
                _ => (ErrorKind::UnexpectedToken, quoted(text)),
            },
        };
        let _ = write!(message, ", found {found}");
        if let (Some(detail), ErrorKind::InvalidText) = (detail, kind) {
            let _ = write!(message, " ({detail})");
        }
        Self { kind, expected: names, message }
    }
}

/// The list is short, and the library's sort is slow to compile.
fn sorted_names(table: &Table, terminals: &[u16]) -> Vec<&'static str> {
    let mut names = Vec::with_capacity(terminals.len() + 1);
    for &terminal in terminals {
        let name = table.terminals[usize::from(terminal)];
        names.insert(names.partition_point(|&other| other < name), name);
    }
    names
}
