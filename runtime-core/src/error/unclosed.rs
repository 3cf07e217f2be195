//! Tells a string or a comment that is never closed from other text that cannot stand.
//!
//! The lexer does not say why a pattern failed, and need not. It shows in one of four ways:
//!
//! | input | the lexer gives |
//! |---|---|
//! | `"abc` | invalid text, from the opener to the end of the line or of the input |
//! | `a /* b` | the opener in pieces, since `/` is a token too |
//! | `[==[ a` | invalid text that a `=>` function has refused |
//! | `"a ${b}`, where a rule matches the string | the end, where the closing quote could stand |

use alloc::format;
use alloc::string::String;
use core::ops::Range;

use super::quoted;
use crate::engine::{Complaint, Enclosure, Outlook, Table, Token};

pub(super) const STRING: &str = "this string is never closed";
const QUOTES: [char; 3] = ['"', '\'', '`'];

/// How many bytes are searched for a closer, which would show that the fault is another.
const SEARCHED: usize = 4096;

pub(crate) struct Unclosed {
    pub opener: Range<usize>,
    /// The terminal or skip number of its pattern.
    pub pattern: u16,
}

impl Unclosed {
    pub(super) fn message(&self, table: &Table, source: &str) -> String {
        let (opener, name) = (&source[self.opener.clone()], table.name(self.pattern));
        let is_named = |word: &str| name.to_ascii_lowercase().contains(word);
        if self.pattern >= Token::FIRST_SKIP || is_named("comment") {
            "this comment is never closed".into()
        } else if table.called(self.pattern) != name {
            format!("{} is never closed", table.called(self.pattern))
        } else if opener.contains(QUOTES) || is_named("str") {
            STRING.into()
        } else {
            format!("this {} is never closed", quoted(opener))
        }
    }
}

/// The pattern that has failed at or around a token, for want of its closer.
pub(crate) fn token(
    table: &Table,
    source: &str,
    token: Token,
    complaint: Option<&Complaint>,
) -> Option<Unclosed> {
    if let Some(&Complaint::Refusal(pattern)) = complaint {
        let length = refused_opener(&source[token.start..token.end], pattern)?;
        return Some(Unclosed { opener: token.start..token.start + length, pattern });
    }
    // They are sorted, the longest opener first.
    table.hints.enclosures.iter().find_map(|enclosure| {
        let start =
            whole(enclosure, source, token).or_else(|| in_pieces(enclosure, source, token))?;
        Some(Unclosed { opener: start..start + enclosure.opener.len(), pattern: enclosure.pattern })
    })
}

fn whole(enclosure: &Enclosure, source: &str, token: Token) -> Option<usize> {
    let is_opened = source[token.start..token.end].starts_with(enclosure.opener);
    (token.terminal == Token::INVALID && is_opened && ends_line(source, token.end))
        .then_some(token.start)
}

fn in_pieces(enclosure: &Enclosure, source: &str, token: Token) -> Option<usize> {
    let Enclosure { opener, closer, nests, .. } = *enclosure;
    let is_cut = |start: usize| start < token.start || token.end < start + opener.len();
    let start = (token.start.saturating_sub(opener.len() - 1)..=token.start).find(|&start| {
        // In `/* a */* b`, the `/` belongs to the comment before.
        let is_taken = start < token.start && source[..token.start].ends_with(closer);
        is_cut(start) && !is_taken && source.as_bytes()[start..].starts_with(opener.as_bytes())
    })?;
    let rest = &source.as_bytes()[start + opener.len()..];
    let mut ahead = rest[..rest.len().min(SEARCHED)].windows(closer.len());
    (nests || !ahead.any(|text| text == closer.as_bytes())).then_some(start)
}

/// Whether a function that has refused this match has most likely looked for its closer.
pub(crate) fn is_opener(text: &str) -> bool {
    refused_opener(text, Token::END).is_some()
}

/// The length of the opener in a match that a function has refused, if it has one and no closer. A
/// function may as well refuse a bad number, or a bad escape in a whole string.
fn refused_opener(text: &str, pattern: u16) -> Option<usize> {
    let is_comment = pattern >= Token::FIRST_SKIP || text.starts_with("/*");
    let Some(at) = text.find(QUOTES).filter(|_| !is_comment) else {
        let opens = text.contains(['(', '[', '{', '<']) && !text.contains([')', ']', '}', '>']);
        return (is_comment || opens).then_some(text.len());
    };
    let quote = char::from(text.as_bytes()[at]);
    let body = text[at..].trim_start_matches(quote);
    let length = text.len() - body.len();
    let is_closed = length - at == 2
        || body.trim_end_matches(|it: char| it == '#' || it.is_alphanumeric()).ends_with(quote);
    (!is_closed && !text.starts_with(|it: char| it.is_ascii_digit())).then_some(length)
}

/// Whether the line or the input ends within a string that a rule matches.
pub(super) fn is_string(table: &Table, source: &str, token: Token, outlook: &Outlook) -> bool {
    outlook.open.is_some_and(|(opener, _)| {
        table.hints.pairs.contains(&[opener.terminal; 2])
            && source[opener.start..opener.end].contains(QUOTES)
            && matches!(token.terminal, Token::END | Token::INVALID)
            && ends_line(source, token.start)
    })
}

fn ends_line(source: &str, at: usize) -> bool {
    matches!(source.as_bytes().get(at), None | Some(b'\n' | b'\r'))
}
