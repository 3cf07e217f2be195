//! Cuts the text of a file into lexemes.

use std::ops::Range;

use proc_macro2::Span;

use super::lexeme::{self, Kind, Lexeme};
use super::scan::{self, PRIMES, Piece};
use super::scan_rust;
use crate::base::source::{File, LineColumn, Place};
use crate::base::{Location, Sources, limits};
use crate::diagnostic::{Diagnostic, Limit, Problem};

/// What kind of file a text is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialect {
    Grammar,
    Rust,
}

/// Adds the file to `sources` and cuts up the given part of it. Its text gets the Rust span `span`.
pub(super) fn lexemes(
    file: File,
    part: Range<usize>,
    dialect: Dialect,
    span: Span,
    sources: &mut Sources,
) -> Result<Vec<Lexeme>, Diagnostic> {
    let text = file.text.clone();
    sources.files.push(file);
    let mut cutter =
        Cutter { text: &text[..part.end], dialect, at: 0, position: (1, 1), span, sources };
    cutter.advance(part.start);
    if part.len() > limits::FILE_BYTES {
        return Err(Problem::Limit(Limit::FileBytes).at(cutter.take(0)));
    }
    cutter.cut()
}

struct Cutter<'a> {
    text: &'a str,
    dialect: Dialect,
    at: usize,
    position: LineColumn,
    span: Span,
    sources: &'a mut Sources,
}

impl Cutter<'_> {
    fn piece(&self, at: usize) -> Option<(Piece, usize)> {
        match self.dialect {
            Dialect::Grammar => scan::piece(&self.text[at..]),
            Dialect::Rust => scan_rust::piece(&self.text[at..]),
        }
    }

    fn cut(&mut self) -> Result<Vec<Lexeme>, Diagnostic> {
        let mut lexemes: Vec<Lexeme> = Vec::new();
        let mut open = Vec::new();
        while let Some((piece, length)) = self.piece(self.at) {
            let text = &self.text[self.at..self.at + length];
            let at = match piece {
                Piece::Blank => {
                    self.advance(length);
                    continue;
                }
                Piece::Single('{') => self.block()?,
                Piece::Unclosed => self.take(text.find('"').unwrap_or(1).min(1) + 1),
                _ => self.take(length),
            };
            let kind = match piece {
                Piece::Blank | Piece::Unclosed => return Err(Problem::Unclosed.at(at)),
                Piece::NotRust(help) => return Err(Problem::NotRust(help).at(at)),
                Piece::Doc if text.starts_with("/*") => Kind::Doc(text[3..length - 2].to_owned()),
                Piece::Doc => Kind::Doc(text[3..].to_owned()),
                Piece::Name => Kind::Name(text.trim_start_matches("r#").replace(PRIMES, "'")),
                Piece::Number => Kind::Number(text.to_owned()),
                Piece::String => decode(text).ok_or_else(|| Problem::BadLiteral.at(at))?,
                Piece::Quoted => {
                    let inside = text[1..length - 1].replace("\\\"", "\"").replace('"', "\\\"");
                    decode(&format!("\"{inside}\"")).ok_or_else(|| Problem::BadLiteral.at(at))?
                }
                Piece::Single('{') => Kind::Block,
                Piece::Single(bracket @ ('(' | '[')) => {
                    open.push((bracket, at));
                    if open.len() > limits::NESTING {
                        return Err(Problem::Limit(Limit::Nesting).at(at));
                    }
                    Kind::Open(bracket)
                }
                Piece::Single(bracket @ (')' | ']' | '}')) => match (open.pop(), bracket) {
                    (Some(('(', _)), ')') | (Some(('[', _)), ']') => Kind::Close(bracket),
                    _ => return Err(Problem::Unbalanced(bracket).at(at)),
                },
                Piece::Single(stray) if is_stray(stray) => {
                    return Err(Problem::StrayCharacter(stray).at(at));
                }
                Piece::Single(mut mark) => {
                    if let Some(Lexeme { kind: Kind::Mark { joint, .. }, at: before, .. }) =
                        lexemes.last_mut()
                    {
                        let is_lifetime = mark == '\'' && self.dialect == Dialect::Rust;
                        *joint = self.sources.touch(*before, at) && !is_lifetime;
                    }
                    if matches!(mark, '→' | '⟶') {
                        lexemes.push(Lexeme {
                            kind: Kind::Mark { mark: '-', joint: true },
                            at,
                            tree: None,
                        });
                        mark = '>';
                    }
                    Kind::Mark { mark, joint: false }
                }
            };
            lexemes.push(Lexeme { kind, at, tree: None });
            if piece == Piece::Single(']') {
                lexeme::fold_doc_comment(&mut lexemes);
            }
        }
        match open.pop() {
            Some((bracket, at)) => Err(Problem::Unbalanced(bracket).at(at)),
            None => Ok(lexemes),
        }
    }

    /// Takes braces and all that they hold.
    fn block(&mut self) -> Result<Location, Diagnostic> {
        let (mut length, mut depth) = (0, 0);
        while let Some((piece, more)) = self.piece(self.at + length) {
            if let Piece::NotRust(help) = piece {
                self.advance(length);
                return Err(Problem::NotRust(help).at(self.take(more)));
            }
            length += more;
            match piece {
                Piece::Single('(' | '[' | '{') => depth += 1,
                Piece::Single(')' | ']' | '}') => depth -= 1,
                _ => {}
            }
            if depth == 0 {
                return Ok(self.take(length));
            }
            if depth > limits::CODE_NESTING {
                return Err(Problem::Limit(Limit::CodeNesting).at(self.take(1)));
            }
        }
        Err(Problem::Unbalanced('{').at(self.take(1)))
    }

    fn take(&mut self, length: usize) -> Location {
        let (from, start) = (self.at, self.position);
        self.advance(length);
        let file = Some(self.sources.files.len() - 1);
        self.sources.add(Place {
            span: self.span,
            file,
            bytes: from..self.at,
            start,
            end: self.position,
        })
    }

    fn advance(&mut self, length: usize) {
        let end = self.at + length;
        while self.at < end
            && let Some(letter) = self.text[self.at..].chars().next()
        {
            self.at += letter.len_utf8();
            match letter {
                '\r' if self.text[self.at..].starts_with('\n') => {}
                '\u{feff}' => {}
                '\n' | '\r' => self.position = (self.position.0 + 1, 1),
                _ => self.position.1 += 1,
            }
        }
    }
}

/// Characters that would stand for themselves unnoticed: invisible ones and typographic quotes.
fn is_stray(letter: char) -> bool {
    letter.is_control()
        || matches!(letter, '“' | '”' | '„' | '‘' | '’' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{fffd}')
}

fn decode(literal: &str) -> Option<Kind> {
    let tokens: proc_macro2::TokenStream = literal.replace("\r\n", "\n").parse().ok()?;
    match tokens.into_iter().next()? {
        proc_macro2::TokenTree::Literal(literal) => lexeme::literal(&literal),
        _ => None,
    }
}
