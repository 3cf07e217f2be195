//! Cuts the text of a file into lexemes.

use std::ops::Range;

use proc_macro2::Span;

use super::lexeme::{self, Kind, Lexeme};
use super::scan::{PRIMES, Piece, piece};
use crate::base::source::{File, LineColumn, Place};
use crate::base::{Location, Sources, limits};
use crate::diagnostic::{Diagnostic, Limit, Problem};

/// Adds the file to `sources` and cuts up the given part of it. Its text gets the Rust span `span`.
pub(super) fn lexemes(
    file: File,
    part: Range<usize>,
    span: Span,
    sources: &mut Sources,
) -> Result<Vec<Lexeme>, Diagnostic> {
    let text = file.text.clone();
    sources.files.push(file);
    let mut cutter = Cutter { text: &text[..part.end], at: 0, position: (1, 1), span, sources };
    cutter.advance(part.start);
    if part.len() > limits::FILE_BYTES {
        return Err(Problem::Limit(Limit::FileBytes).at(cutter.take(0)));
    }
    cutter.cut()
}

struct Cutter<'a> {
    text: &'a str,
    at: usize,
    position: LineColumn,
    span: Span,
    sources: &'a mut Sources,
}

impl Cutter<'_> {
    fn cut(&mut self) -> Result<Vec<Lexeme>, Diagnostic> {
        let mut lexemes: Vec<Lexeme> = Vec::new();
        let mut open = Vec::new();
        while let Some((piece, length)) = piece(&self.text[self.at..]) {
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
                Piece::Doc => Kind::Doc(text[3..].to_owned()),
                Piece::Name => Kind::Name(text.trim_start_matches("r#").replace(PRIMES, "'")),
                Piece::Number => Kind::Number(text.to_owned()),
                Piece::String | Piece::Quoted => {
                    decode(text).ok_or_else(|| Problem::BadLiteral.at(at))?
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
                        *joint = self.sources.touch(*before, at);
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
        }
        match open.pop() {
            Some((bracket, at)) => Err(Problem::Unbalanced(bracket).at(at)),
            None => Ok(lexemes),
        }
    }

    /// Takes braces and all that they hold.
    fn block(&mut self) -> Result<Location, Diagnostic> {
        let (mut length, mut depth) = (0, 0);
        while let Some((piece, more)) = piece(&self.text[self.at + length..]) {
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

fn decode(text: &str) -> Option<Kind> {
    let string = match text.strip_prefix('\'') {
        Some(rest) => {
            format!("\"{}\"", rest[..rest.len() - 1].replace("\\\"", "\"").replace('"', "\\\""))
        }
        None => text.replace("\r\n", "\n"),
    };
    match string.parse::<proc_macro2::TokenStream>().ok()?.into_iter().next()? {
        proc_macro2::TokenTree::Literal(literal) => lexeme::literal(&literal),
        _ => None,
    }
}
