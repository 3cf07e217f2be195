//! Finds where each piece of a Rust file ends, exactly as rustc does from the 2021 edition on.
//!
//! A grammar file is more lenient. A `grammar!` call that the command reads must mean what it means
//! to the macro, and be refused where the compiler would refuse it.

use std::ops::Range;

use super::scan::{self, Piece, quoted, raw_string_hashes, word};

const NEEDS_A_SPACE: &str = "Rust reserves a word that touches a `\"`, `'` or `#`, so put a space after it; a name like `E'` works only in a grammar file";
const NEEDS_QUOTES: &str = "write the terminal in double quotes";

/// The piece at the start of `text`, and its length. `None` at the end.
pub(super) fn piece(text: &str) -> Option<(Piece, usize)> {
    let first = text.chars().next()?;
    Some(match first {
        '\t'..='\r' | ' ' | '\u{85}' | '\u{200e}' | '\u{200f}' | '\u{2028}' | '\u{2029}' => {
            (Piece::Blank, first.len_utf8())
        }
        '/' if text.starts_with("//") => {
            let line = text.lines().next().unwrap_or(text);
            let is_doc = line.starts_with("///") && !line.starts_with("////");
            (if is_doc { Piece::Doc } else { Piece::Blank }, line.len())
        }
        '/' => match scan::piece(text)? {
            (Piece::Blank, length @ 5..)
                if text.starts_with("/**") && !text.starts_with("/***") =>
            {
                (Piece::Doc, length)
            }
            other => other,
        },
        '"' => string(text, 0),
        '\'' => character(text, 0),
        '0'..='9' => number(text),
        _ if starts_a_name(text) => name(text),
        '→' | '⟶' => (Piece::NotRust("write `->`; this arrow works only in a grammar file"), 3),
        _ if first.is_ascii_punctuation() && !matches!(first, '\\' | '`') => {
            (Piece::Single(first), 1)
        }
        _ => (Piece::NotRust("delete it, or put it in double quotes"), first.len_utf8()),
    })
}

fn starts_a_name(text: &str) -> bool {
    text.starts_with(|letter| letter == '_' || unicode_ident::is_xid_start(letter))
}

/// A word that touches the end of a literal is part of it.
fn with_suffix(text: &str, length: usize) -> usize {
    length + if starts_a_name(&text[length..]) { word(&text[length..]) } else { 0 }
}

/// A name, or a literal that begins with letters.
fn name(text: &str) -> (Piece, usize) {
    let length = word(text);
    match (&text[..length], text[length..].chars().next()) {
        ("r" | "br" | "cr", _) if raw_string_hashes(text).is_some() => match scan::piece(text) {
            Some((Piece::String, length)) => (Piece::String, with_suffix(text, length)),
            _ => (Piece::Unclosed, text.len()),
        },
        ("b" | "c", Some('"')) => string(text, 1),
        ("b", Some('\'')) => character(text, 1),
        ("r", Some('#')) if starts_a_name(&text[2..]) => {
            let end = 2 + word(&text[2..]);
            match &text[2..end] {
                "_" | "self" | "Self" | "super" | "crate" => {
                    (Piece::NotRust("leave out the `r#`"), end)
                }
                _ => (Piece::Name, end),
            }
        }
        (_, Some('"' | '\'' | '#')) => (Piece::NotRust(NEEDS_A_SPACE), length),
        _ => (Piece::Name, length),
    }
}

fn string(text: &str, prefix: usize) -> (Piece, usize) {
    match quoted(&text[prefix..], b'"') {
        Some(length) => (Piece::String, with_suffix(text, prefix + length)),
        None => (Piece::Unclosed, text.len()),
    }
}

/// A character, or the `'` of a lifetime.
fn character(text: &str, prefix: usize) -> (Piece, usize) {
    let inside = &text[prefix + 1..];
    let length = match inside.chars().next() {
        Some('\\') => quoted(&text[prefix..], b'\''),
        Some(letter) if inside[letter.len_utf8()..].starts_with('\'') => {
            Some(letter.len_utf8() + 2)
        }
        _ if prefix == 0 && starts_a_name(inside) && !inside[word(inside)..].starts_with('\'') => {
            return (Piece::Single('\''), 1);
        }
        _ => None,
    };
    match length {
        Some(length) => (Piece::String, with_suffix(text, prefix + length)),
        None => (Piece::NotRust(NEEDS_QUOTES), prefix + 1),
    }
}

fn number(text: &str) -> (Piece, usize) {
    let (radix, start) = match text.get(..2) {
        Some("0b") => (2, 2),
        Some("0o") => (8, 2),
        Some("0x") => (16, 2),
        _ => (10, 0),
    };
    let digits = |from: usize, radix: u32| {
        let rest = text[from..].trim_start_matches(|it: char| it == '_' || it.is_digit(radix));
        text.len() - rest.len()
    };
    let has_digits = |range: Range<usize>| text[range].contains(|it| it != '_');
    let whole = digits(start, radix.max(10));
    let mut is_valid = has_digits(start..whole) && digits(start, radix) == whole;
    let mut end = whole;
    if text[end..].strip_prefix('.').is_some_and(|it| !it.starts_with('.') && !starts_a_name(it)) {
        end = digits(end + 1, 10);
    }
    if text[end..].starts_with(['e', 'E']) {
        let exponent = end + 1 + usize::from(text[end + 1..].starts_with(['+', '-']));
        end = digits(exponent, 10);
        is_valid &= has_digits(exponent..end);
    }
    is_valid &= radix == 10 || end == whole;
    (if is_valid { Piece::Number } else { Piece::NotRust(NEEDS_QUOTES) }, with_suffix(text, end))
}

/// What stands between the brackets of each `grammar!` call in Rust source.
// Only the command calls it. `inline` keeps it out of the builds that do not.
#[inline]
pub fn macro_calls(source: &str) -> Vec<Range<usize>> {
    let mut calls = Vec::new();
    let (mut at, mut depth, mut start) = (0, 0_usize, 0);
    let mut before = ["", ""];
    while let Some((kind, length)) = piece(&source[at..]) {
        match kind {
            Piece::Single('(' | '[' | '{') if depth > 0 => depth += 1,
            Piece::Single('(' | '[' | '{') if before == ["grammar", "!"] => {
                (depth, start) = (1, at + 1)
            }
            Piece::Single(')' | ']' | '}') if depth > 0 => {
                depth -= 1;
                if depth == 0 {
                    calls.push(start..at);
                }
            }
            _ => {}
        }
        if kind != Piece::Blank {
            before = [before[1], &source[at..at + length]];
        }
        at += length;
    }
    if depth > 0 {
        calls.push(start..source.len());
    }
    calls
}
