//! Reads the notation: from Rust tokens or text to the [written grammar](crate::written).
//!
//! Both are first cut into the same lexemes, so the macro and a file read alike. After this pass no
//! `include` is left, and each name heads one rule.

mod bnf;
mod body;
mod boundaries;
mod cursor;
mod decode;
mod ebnf;
mod from_text;
mod from_tokens;
mod items;
mod lexeme;
mod options;
mod scan;

use std::ops::Range;
use std::path::Path;

use proc_macro2::{Span, TokenStream};

pub use decode::{FileError, load, read_text};
pub use scan::macro_calls;

use crate::diagnostic::{Diagnostic, Limit, Problem};
use crate::source::File;
use crate::written::{Grammar, Word};
use crate::{Location, Sources, limits};
use boundaries::Heads;
use cursor::Cursor;
use items::Item;
use lexeme::Lexeme;

/// What was read. With diagnostics the grammar is partial, but it has every rule whose head is sound.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Reading {
    /// The grammar.
    pub grammar: Grammar,
    /// What it was read from.
    pub sources: Sources,
    /// The mistakes in its notation.
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads the input of a `grammar!` call. `include` looks for files from `folder`.
pub fn tokens(input: TokenStream, folder: &Path) -> Reading {
    let mut reader = Reader::new(folder);
    let lexemes = from_tokens::lexemes(input, &mut reader.reading.sources);
    let whole = from_tokens::locate(Span::call_site(), &mut reader.reading.sources);
    reader.finish(lexemes, whole)
}

/// Reads a grammar file that messages call `name`. `include` looks for files from `folder`.
pub fn text(name: &str, text: &str, folder: &Path) -> Reading {
    text_part(name, text, 0..text.len(), folder)
}

/// Reads the grammar in one part of a file, such as one that [`macro_calls`] found.
///
/// # Panics
/// If `part` is not a range of whole characters in `text`.
pub fn text_part(name: &str, text: &str, part: Range<usize>, folder: &Path) -> Reading {
    let mut reader = Reader::new(folder);
    let sources = &mut reader.reading.sources;
    let file = File { name: name.to_owned(), text: text.to_owned() };
    let lexemes = from_text::lexemes(file, part, Span::call_site(), sources);
    let (start, span) = ((1, 1), Span::call_site());
    let whole =
        sources.add(crate::source::Place { span, file: Some(0), bytes: 0..0, start, end: start });
    reader.finish(lexemes, whole)
}

struct Reader<'a> {
    reading: Reading,
    folder: &'a Path,
    heads: Heads,
    rules: items::RuleIndex,
}

impl<'a> Reader<'a> {
    fn new(folder: &'a Path) -> Self {
        Self {
            reading: Reading::default(),
            folder,
            heads: Heads::default(),
            rules: items::RuleIndex::new(),
        }
    }

    fn finish(mut self, lexemes: Result<Vec<Lexeme>, Diagnostic>, whole: Location) -> Reading {
        match lexemes {
            Ok(lexemes) => self.items(&lexemes, whole),
            Err(problem) => self.reading.diagnostics.push(problem),
        }
        let Reading { grammar, diagnostics, .. } = &mut self.reading;
        if diagnostics.is_empty() && grammar.rules.iter().all(|rule| !rule.parameters.is_empty()) {
            diagnostics.push(Problem::NoRules.at(whole));
        }
        self.reading
    }

    fn items(&mut self, mut rest: &[Lexeme], mut last: Location) {
        self.heads.add(Cursor { rest, last, sources: &self.reading.sources });
        while !rest.is_empty() {
            let Reading { grammar, sources, diagnostics } = &mut self.reading;
            let mut cursor = Cursor { rest, last, sources };
            let item = items::item(&mut cursor, &self.heads, &mut grammar.options, diagnostics);
            (rest, last) = (&rest[rest.len() - cursor.rest.len()..], cursor.last);
            let outcome = item.and_then(|item| match item {
                Item::Nothing => Ok(()),
                Item::Token(token) => {
                    self.reading.grammar.tokens.push(token);
                    Ok(())
                }
                Item::Rule(rule) => {
                    items::merge(rule, &mut self.reading.grammar.rules, &mut self.rules)
                }
                Item::Include(path) => self.include(path),
            });
            self.reading.diagnostics.extend(outcome.err());
        }
    }

    fn include(&mut self, path: Word) -> Result<(), Diagnostic> {
        let sources = &mut self.reading.sources;
        if sources.files.iter().any(|file| file.name == path.text) {
            return Err(Problem::IncludedTwice(path.text).at(path.at));
        }
        if sources.files.len() >= limits::FILES {
            return Err(Problem::Limit(Limit::Files).at(path.at));
        }
        let text = match load(&self.folder.join(&path.text)) {
            Ok(text) => text,
            Err(error) => {
                return Err(
                    Problem::Unreadable { path: path.text, reason: error.to_string() }.at(path.at)
                );
            }
        };
        let (whole, span) = (0..text.len(), sources.spans(path.at).0);
        let lexemes = from_text::lexemes(File { name: path.text, text }, whole, span, sources)?;
        self.items(&lexemes, path.at);
        Ok(())
    }
}
