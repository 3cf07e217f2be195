//! Reads the notation: from Rust tokens or text to the [written grammar](crate::written).
//!
//! Both are first cut into the same lexemes, so the macro and a file read alike. After this pass no
//! `include` is left, and each name heads one rule.

mod body;
mod boundaries;
mod conditions;
mod cursor;
mod decode;
mod from_text;
mod from_tokens;
mod items;
mod lexeme;
mod options;
mod scan;
mod scan_rust;
mod slips;

use std::ops::Range;
use std::path::Path;

use proc_macro2::{Span, TokenStream};

pub use decode::{FileError, load, read_text};
#[doc(hidden)]
pub use options::{ATTRIBUTES, FIXITIES, OPTIONS};
#[doc(hidden)]
pub use scan::{Piece, pieces};
pub use scan_rust::macro_calls;

use crate::base::source::{File, Place};
use crate::base::{Location, Numbering, Sources, limits};
use crate::diagnostic::{Diagnostic, Limit, Problem};
use crate::model::written::{Attributes, Grammar, Rule, Word};
use boundaries::Heads;
use conditions::{Conditions, Setting};
use cursor::Cursor;
use from_text::Dialect;
use items::{Item, Mistakes};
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
    pub(crate) sound: Sound,
    /// What its `#[cfg]`s ask about.
    pub(crate) settings: Vec<Setting>,
}

/// What the mistakes in the notation leave fit for the later passes to judge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sound {
    /// Any name may be missing.
    Nothing,
    /// Every name is known, but perhaps not the options, the attributes or the tokens.
    Names,
    /// Only alternatives are missing.
    OtherRules,
    #[default]
    All,
}

/// Reads the input of a `grammar!` call. `include` looks for files from `folder`.
///
/// Outside a macro, only the default feature `span-locations` gives tokens their lines and columns.
pub fn tokens(input: TokenStream, folder: &Path) -> Reading {
    Surroundings::new(folder).tokens(input)
}

/// Reads a grammar file that messages call `name`. `include` looks for files from `folder`.
pub fn text(name: &str, text: &str, folder: &Path) -> Reading {
    text_part(name, text, 0..text.len(), folder)
}

/// Reads the grammar in one part of a file, such as one that [`macro_calls`] found. It admits all
/// that a grammar file may hold.
///
/// # Panics
/// If `part` is not a range of whole characters in `text`.
pub fn text_part(name: &str, text: &str, part: Range<usize>, folder: &Path) -> Reading {
    Surroundings::new(folder).text(name, text, part, Dialect::Grammar)
}

/// All that a reading depends on, besides the grammar's own text.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    /// Where `include` looks.
    pub folder: &'a Path,
    /// What holds for `#[cfg]`, such as `unix` or `feature="fast"`.
    pub settings: &'a [String],
    /// Gives the text of an included file.
    pub load: &'a dyn Fn(&Path) -> Result<String, FileError>,
}

impl<'a> Surroundings<'a> {
    /// Files come from the disk, and nothing is set.
    pub fn new(folder: &'a Path) -> Self {
        Self { folder, settings: &[], load: &load }
    }

    /// As [`tokens`].
    pub fn tokens(self, input: TokenStream) -> Reading {
        let mut reader = Reader::new(self);
        let lexemes =
            from_tokens::lexemes(input, &mut reader.reading.sources, &mut reader.mistakes);
        let whole = from_tokens::locate(Span::call_site(), &mut reader.reading.sources);
        reader.finish(lexemes, whole)
    }

    /// As [`text`].
    pub fn file(self, name: &str, text: &str) -> Reading {
        self.text(name, text, 0..text.len(), Dialect::Grammar)
    }

    /// Reads one of the [`macro_calls`] of a Rust file, as the compiler would.
    pub fn call(self, name: &str, text: &str, part: Range<usize>) -> Reading {
        self.text(name, text, part, Dialect::Rust)
    }

    fn text(self, name: &str, text: &str, part: Range<usize>, dialect: Dialect) -> Reading {
        let mut reader = Reader::new(self);
        let (sources, start, span) = (&mut reader.reading.sources, (1, 1), Span::call_site());
        let file = File { name: name.to_owned(), text: text.to_owned() };
        let lexemes = from_text::lexemes(file, part, dialect, span, sources);
        let whole = sources.add(Place { span, file: Some(0), bytes: 0..0, start, end: start });
        reader.finish(lexemes, whole)
    }
}

struct Reader<'a> {
    reading: Reading,
    surroundings: Surroundings<'a>,
    conditions: Conditions<'a>,
    heads: Heads,
    rules: Numbering,
    mistakes: Mistakes,
    /// The files that are cut up and not yet read, by the place of their `include`.
    files: Vec<(Location, Vec<Lexeme>)>,
}

impl<'a> Reader<'a> {
    fn new(surroundings: Surroundings<'a>) -> Self {
        Self {
            reading: Reading::default(),
            surroundings,
            conditions: Conditions {
                set: surroundings.settings,
                asked: Vec::new(),
                leave_something_out: false,
            },
            heads: Heads::default(),
            rules: Numbering::default(),
            mistakes: Mistakes::default(),
            files: Vec::new(),
        }
    }

    fn finish(mut self, lexemes: Result<Vec<Lexeme>, Diagnostic>, whole: Location) -> Reading {
        let outcome = lexemes.map(|lexemes| {
            let lexemes = self.survey(lexemes, whole);
            self.items(&lexemes, whole);
        });
        self.mistakes.add(outcome, Sound::Nothing);
        if self.conditions.leave_something_out {
            conditions::check_uses(&self.reading.grammar, &mut self.mistakes);
        }
        if self.reading.grammar.rules.iter().all(|rule| !rule.parameters.is_empty()) {
            if !self.mistakes.problems.iter().any(Diagnostic::is_error) {
                self.mistakes.problems.push(Problem::NoRules.at(whole));
            }
            self.mistakes.sound = Sound::Nothing;
        }
        Reading {
            diagnostics: self.mistakes.problems,
            sound: self.mistakes.sound,
            settings: self.conditions.asked,
            ..self.reading
        }
    }

    /// Opens every included file and finds the heads, since a rule may use those of a later file.
    fn survey(&mut self, lexemes: Vec<Lexeme>, last: Location) -> Vec<Lexeme> {
        let sources = &self.reading.sources;
        let lexemes = self.conditions.fold(lexemes, sources, &mut self.mistakes);
        for path in &self.heads.add(Cursor { rest: &lexemes, last, sources }) {
            self.prepare(path);
        }
        lexemes
    }

    fn prepare(&mut self, path: &Word) {
        let lexemes = self.open(path).unwrap_or_else(|problem| {
            self.mistakes.add(Err(problem), Sound::Nothing);
            Vec::new()
        });
        let lexemes = self.survey(lexemes, path.at);
        self.files.push((path.at, lexemes));
    }

    fn items(&mut self, mut rest: &[Lexeme], mut last: Location) {
        while !rest.is_empty() {
            let Reading { grammar, sources, .. } = &mut self.reading;
            let mut cursor = Cursor { rest, last, sources };
            let item = items::item(&mut cursor, &self.heads, grammar, &mut self.mistakes);
            (rest, last) = (&rest[rest.len() - cursor.rest.len()..], cursor.last);
            match item {
                Ok(Item::Nothing) => {}
                Ok(Item::Token(token)) => grammar.tokens.push(token),
                Ok(Item::Rule(rule)) => {
                    self.mistakes
                        .add(items::merge(rule, &mut grammar.rules, &mut self.rules), Sound::Names);
                }
                Ok(Item::Include(path)) => self.include(&path),
                Err(problem) => self.mistakes.add(Err(problem), Sound::Nothing),
            }
        }
    }

    fn include(&mut self, path: &Word) {
        // The survey misses an `include` when the item before it lacks its `;`.
        if !self.files.iter().any(|(at, _)| *at == path.at) {
            self.prepare(path);
        }
        if let Some(place) = self.files.iter().position(|(at, _)| *at == path.at) {
            let (_, lexemes) = self.files.swap_remove(place);
            self.items(&lexemes, path.at);
        }
    }

    fn open(&mut self, path: &Word) -> Result<Vec<Lexeme>, Diagnostic> {
        let (sources, name) = (&mut self.reading.sources, path.text.clone());
        if sources.files.iter().any(|file| Path::new(&file.name) == Path::new(&name)) {
            return Err(Problem::IncludedTwice(name).at(path.at));
        }
        if sources.files.len() >= limits::FILES {
            return Err(Problem::Limit(Limit::Files).at(path.at));
        }
        let text = match (self.surroundings.load)(&self.surroundings.folder.join(&name)) {
            Ok(text) => text,
            Err(error) => {
                return Err(
                    Problem::Unreadable { path: name, reason: error.to_string() }.at(path.at)
                );
            }
        };
        let (whole, span) = (0..text.len(), sources.spans(path.at).0);
        from_text::lexemes(
            File { name, text: text.clone() },
            whole,
            Dialect::Grammar,
            span,
            sources,
        )
        .inspect_err(|_| self.salvage(&text, path.at))
    }

    /// Keeps the rules that begin a line of a file that cannot be cut up, for their `parse_` functions.
    fn salvage(&mut self, text: &str, at: Location) {
        for line in text.split('\n') {
            let line = line.trim_start();
            let Some((scan::Piece::Name, length)) = scan::piece(line) else { continue };
            let (name, rest) = line.split_at(length);
            if ["->", "→", "=", ":"].iter().any(|mark| rest.trim_start().starts_with(mark)) {
                let text = name.trim_start_matches("r#").replace(scan::PRIMES, "'");
                let mut rule = Rule::new(Word { text, at }, Attributes::default());
                (rule.unread, rule.type_is_unread) = (Some(Vec::new()), true);
                // The file's own mistake is the one to report.
                let _ = items::merge(rule, &mut self.reading.grammar.rules, &mut self.rules);
            }
        }
    }
}
