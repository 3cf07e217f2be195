//! Words what was expected and what was found.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;
use core::ops::Range;

use super::{ErrorKind, quoted, unclosed};
use crate::engine::{Complaint, Outlook, Table, Token};

/// The part of an error for an unexpected token that is not generic, so that it is compiled here
/// and not again in each crate that has a grammar.
pub(super) struct Mismatch {
    pub kind: ErrorKind,
    pub expected: Vec<&'static str>,
    pub message: String,
    /// An opener, and what would close it.
    pub opened: Option<(Range<usize>, &'static str)>,
}

impl Mismatch {
    pub fn new(
        table: &Table,
        source: &str,
        token: Token,
        outlook: &Outlook,
        complaint: Option<&Complaint>,
    ) -> Self {
        let (kind, complaint) = match token.terminal {
            Token::END => (ErrorKind::UnexpectedEnd, None),
            Token::INVALID => (ErrorKind::InvalidText, complaint),
            _ => (ErrorKind::UnexpectedToken, None),
        };
        let mut expected = Vec::new();
        for &terminal in outlook.expected.iter().filter(|&&it| it != Token::END) {
            insert_sorted(&mut expected, table.name(terminal));
        }
        // The end of the input comes first in the list, and last in the message.
        if outlook.expected.first() == Some(&Token::END) {
            expected.insert(0, table.name(Token::END));
        }
        let mut opened =
            outlook.open.map(|(opener, closer)| (opener.start..opener.end, table.name(closer)));
        let message = if let Some(Complaint::Message(message)) = complaint {
            message.clone()
        } else if let Some(found) = unclosed::token(table, source, token, complaint) {
            opened = Some((found.opener.clone(), ""));
            found.message(table, source)
        } else if unclosed::is_string(table, source, token, outlook) {
            unclosed::STRING.into()
        } else {
            let mut message = wanted(table, outlook);
            let _ = write!(message, ", found {}", found(table, source, token));
            if let Some(Complaint::Detail(detail)) = complaint {
                let _ = write!(message, " ({detail})");
            }
            message
        };
        Self { kind, expected, message, opened }
    }
}

/// `expected ")" or an expression`: a name stands for the terminals that begin its rule.
fn wanted(table: &Table, outlook: &Outlook) -> String {
    let (mut words, mut others) = (Vec::new(), outlook.expected.clone());
    for &name in &outlook.names {
        let (name, first) = table.hints.names[name as usize];
        if outlook.expected.iter().any(|terminal| first.contains(terminal)) {
            insert_sorted(&mut words, name);
            others.retain(|terminal| !first.contains(terminal));
        }
    }
    for &terminal in others.iter().filter(|&&it| it != Token::END) {
        insert_sorted(&mut words, table.called(terminal));
    }
    if others.first() == Some(&Token::END) {
        words.push(table.name(Token::END));
    }
    let mut message = String::from(if words.is_empty() { "expected nothing" } else { "expected " });
    for (index, word) in words.iter().enumerate() {
        if index > 0 {
            message += if index + 1 == words.len() { " or " } else { ", " };
        }
        message += word;
    }
    message
}

fn found(table: &Table, source: &str, token: Token) -> String {
    let text = source.get(token.start..token.end).unwrap_or("");
    match token.terminal {
        Token::END => "end of input".into(),
        Token::INVALID => format!("invalid text {}", quoted(text)),
        // A token of no width, such as a dedent, has only its name to show.
        terminal if text.is_empty() && usize::from(terminal) < table.terminals.len() => {
            table.called(terminal).into()
        }
        _ => quoted(text),
    }
}

/// The list is short, and the library's sort is slow to compile.
fn insert_sorted(words: &mut Vec<&'static str>, word: &'static str) {
    let place = words.partition_point(|&other| other < word);
    if words.get(place) != Some(&word) {
        words.insert(place, word);
    }
}
