//! Reads FILE and INPUT, and finds the grammar that the arguments mean.

use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

use foretell_core::diagnostic::Problem;
use foretell_core::ids::RuleId;
use foretell_core::read::{self, FileError, Reading, Surroundings};
use foretell_core::{Analysis, Diagnostic, limits, ll, plain, rewrite};

use crate::arguments::Source;
use crate::diagnostics::Findings;
use crate::output::{Failure, Outcome, counted, remark, some_of};

/// Bytes in a Rust file.
pub(crate) const RUST_BYTES: usize = 4 << 20;
/// `grammar!` calls in a Rust file.
pub(crate) const CALLS: usize = 256;
/// Bytes in an input.
const INPUT_BYTES: usize = 128 << 20;

/// The text of a file, and what messages call it.
pub(crate) struct Text {
    pub name: String,
    pub text: String,
}

impl Text {
    pub fn input(path: &Path) -> Outcome<Self> {
        Self::read(path, INPUT_BYTES)
    }

    fn read(path: &Path, limit: usize) -> Outcome<Self> {
        let (name, text) = if is_standard(path) {
            ("<stdin>".to_owned(), read::read_text(&mut io::stdin().lock(), limit))
        } else {
            let file = std::fs::File::open(path).map_err(FileError::Io);
            let text = file.and_then(|mut file| read::read_text(&mut file, limit));
            (path.display().to_string(), text)
        };
        match text {
            Ok(text) => Ok(Self { name, text }),
            Err(FileError::Io(error)) => {
                Err(Failure::Usage(format!("cannot read {name}: {error}")))
            }
            Err(error) => Err(Failure::Bad(format!("cannot read {name}: {error}"))),
        }
    }
}

/// Whether a path stands for standard input or output.
pub(crate) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// A file with one grammar or more.
pub(crate) struct GrammarFile {
    pub file: Text,
    parts: Vec<Range<usize>>,
    /// Where `include` looks.
    folder: PathBuf,
    /// Whether the parts are `grammar!` calls.
    has_calls: bool,
    settings: Vec<String>,
}

impl GrammarFile {
    pub fn open(source: &Source) -> Outcome<Self> {
        let path = &source.file;
        let [is_rust, is_grammar] = ["rs", "grammar"]
            .map(|wanted| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(wanted)));
        let file = Text::read(path, if is_rust { RUST_BYTES } else { limits::FILE_BYTES })?;
        let mut folder = path.parent().map(Path::to_owned).unwrap_or_default();
        let mut parts = if is_grammar { Vec::new() } else { read::macro_calls(&file.text) };
        let has_calls = !parts.is_empty();
        match parts.len() {
            0 if is_rust => {
                return Err(Failure::Bad(format!("{} has no `grammar!` call", file.name)));
            }
            0 => parts.push(0..file.text.len()),
            1..=CALLS => folder = package_folder(&folder).unwrap_or(folder),
            _ => {
                let name = file.name;
                return Err(Failure::Bad(format!(
                    "{name} has more than the limit of {CALLS} `grammar!` calls"
                )));
            }
        }
        Ok(Self { file, parts, folder, has_calls, settings: source.settings.cfg.clone() })
    }

    pub fn readings(&self) -> impl Iterator<Item = Reading> {
        let Text { name, text } = &self.file;
        let around = Surroundings { settings: &self.settings, ..Surroundings::new(&self.folder) };
        self.parts.iter().map(move |part| match self.has_calls {
            true => around.call(name, text, part.clone()),
            false => around.file(name, text),
        })
    }

    /// The first grammar that has the rule, or without a rule the first of all.
    pub fn pick(&self, rule: Option<&str>) -> Outcome<Reading> {
        let (mut known, mut broken) = (Vec::new(), None);
        for reading in self.readings() {
            let rules = reading.grammar.rules.iter().filter(|it| it.parameters.is_empty());
            let mut names: Vec<String> = rules.map(|it| it.name.text.clone()).collect();
            if rule.is_none_or(|rule| names.iter().any(|name| name == rule)) {
                return Ok(reading);
            }
            known.append(&mut names);
            // The rule may stand in the part that could not be read.
            broken = broken.or((!reading.diagnostics.is_empty()).then_some(reading));
        }
        broken.ok_or_else(|| {
            Failure::Usage(format!(
                "{} has no rule `{}` to start from; it has {}",
                self.file.name,
                rule.unwrap_or_default(),
                some_of(&known)
            ))
        })
    }
}

/// The folder of the nearest `Cargo.toml`, from which the macro resolves an `include`.
pub(crate) fn package_folder(folder: &Path) -> Option<PathBuf> {
    let folder = Path::new(".").join(folder).canonicalize().ok()?;
    folder.ancestors().find(|it| it.join("Cargo.toml").is_file()).map(Path::to_owned)
}

/// The worst kind of error that a command can work with.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Tolerate {
    Nothing,
    Conflicts,
    /// Conflicts, and all else that only stops the rewriting, such as a cycle.
    Faults,
}

impl Tolerate {
    fn admits(self, diagnostic: &Diagnostic) -> bool {
        match diagnostic.problem {
            Problem::Conflict(_) | Problem::Unsettled { .. } => self >= Self::Conflicts,
            Problem::Unproductive(_)
            | Problem::Cycle { .. }
            | Problem::EmptyLoop(_)
            | Problem::NoLevel { .. }
            | Problem::NoSingleOperator(_)
            | Problem::TwoLevels(_)
            | Problem::Limit(foretell_core::diagnostic::Limit::Rewriting) => self >= Self::Faults,
            _ => !diagnostic.is_error(),
        }
    }
}

/// One analysed grammar whose names are sound.
pub(crate) struct Document {
    pub name: String,
    pub analysis: Analysis,
    pub plain: plain::Grammar,
    /// The rule that `--rule` names.
    pub start: Option<RuleId>,
    /// The rewritten grammar, if it has conflicts.
    conflicted: Option<ll::Grammar>,
}

impl Document {
    /// Opens a grammar, or shows the errors that are in the way, as JSON if `json` is set.
    pub fn open(source: &Source, tolerate: Tolerate, json: bool) -> Outcome<Self> {
        let file = GrammarFile::open(source)?;
        let analysis = Analysis::new(file.pick(source.rule.as_deref())?);
        let is_usable = analysis.diagnostics.iter().all(|it| tolerate.admits(it));
        let Some(plain) = analysis.plain.clone().filter(|_| is_usable) else {
            let mut findings = Findings::default();
            findings.add(&analysis);
            findings.show(json)?;
            return Err(Failure::Shown);
        };
        let start =
            plain.rules.ids().find(|&id| Some(&plain.rules[id].name) == source.rule.as_ref());
        let needs_rewriting = analysis.ll.is_none() && tolerate == Tolerate::Conflicts;
        let conflicted = needs_rewriting.then(|| rewrite::keeping_conflicts(&plain)).flatten();
        Ok(Self { name: file.file.name, analysis, plain, start, conflicted })
    }

    /// The rewritten grammar, conflicts and all.
    pub fn rewritten(&self) -> Outcome<&ll::Grammar> {
        let grammar = self.analysis.ll.as_ref().or(self.conflicted.as_ref());
        grammar.ok_or_else(|| Failure::Bad(format!("{} cannot be rewritten", self.name)))
    }

    pub fn errors(&self) -> usize {
        self.analysis.diagnostics.iter().filter(|it| it.is_error()).count()
    }

    /// Says on standard error that the grammar does not compile, if that is so.
    pub fn mention_errors(&self) {
        if self.errors() > 0 {
            let errors = counted(self.errors(), "error");
            remark(&format!("note: the grammar has {errors}, which `foretell check` explains"));
        }
    }

    /// Where something stands, as `file:line:column`.
    pub fn place(&self, at: foretell_core::Location) -> String {
        let sources = &self.analysis.sources;
        let (line, column) = sources.line_column(at);
        let name = sources.in_file(at).map_or(&self.name, |(file, _)| &file.name);
        format!("{name}:{line}:{column}")
    }

    /// The text that stands at a place.
    pub fn text(&self, at: foretell_core::Location) -> &str {
        self.analysis.sources.in_file(at).map_or("", |(file, bytes)| &file.text[bytes])
    }
}
