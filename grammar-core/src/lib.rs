//! The analysis behind Foretell, usable without the macro.
//!
//! ```
//! use foretell_core::{Analysis, read};
//!
//! let text = "E -> E + T | T; T -> ( E ) | id;";
//! let analysis = Analysis::new(read::text("sums.grammar", text, ".".as_ref()));
//! assert!(analysis.diagnostics.is_empty());
//!
//! let plain = analysis.plain.as_ref().unwrap();
//! let follow = &plain.sets().follow[plain.starts()[0]];
//! assert_eq!(plain.names(follow), [r#"")""#, r#""+""#, "end of input"]);
//!
//! let names: Vec<_> = analysis.ll.iter().flat_map(|ll| ll.nonterminals.iter()).map(|it| &it.name).collect();
//! assert_eq!(names, ["E", "E_tail", "T"]);
//! ```
//!
//! Each pass is a function from one value to the next, and [`Analysis::new`] runs them in order:
//!
//! | pass | gives |
//! |---|---|
//! | [`read`] | the [`written`] grammar |
//! | [`lower`] | the [`plain`] grammar, which [`check`] and [`sets`] examine |
//! | [`lexicon`] | the lexer's patterns |
//! | [`rewrite`] | the [`ll`] grammar, or explained conflicts |
//!
//! Items that are hidden from these pages serve the macro and the command, and may change.

extern crate proc_macro;

pub mod check;
pub mod diagnostic;
mod explain;
mod generate;
#[doc(hidden)]
pub mod graph;
pub mod ids;
pub mod lexicon;
pub mod limits;
pub mod ll;
pub mod lower;
mod numbering;
pub mod plain;
mod print;
pub mod read;
pub mod rewrite;
pub mod sets;
mod source;
mod spelling;
mod terminal_set;
pub mod written;

pub use diagnostic::Diagnostic;
#[doc(hidden)]
pub use generate::expand;
pub use source::{File, LineColumn, Location, Sources};
pub use terminal_set::TerminalSet;

use diagnostic::{Evidence, Problem};
use numbering::Numbering;
use read::Sound;

/// All that could be found out about a grammar.
#[derive(Debug)]
#[non_exhaustive]
pub struct Analysis {
    /// What it was read from.
    pub sources: Sources,
    /// The grammar as written, or as much of it as could be read.
    pub written: written::Grammar,
    /// The plain grammar, unless the notation or a name is wrong.
    pub plain: Option<plain::Grammar>,
    /// The lexer, unless `plain` is missing or a token is wrong.
    pub lexicon: Option<lexicon::Lexicon>,
    /// The LL(1) grammar, unless `plain` is missing or has a fault or a conflict.
    pub ll: Option<ll::Grammar>,
    /// Every error and warning, in the order of the source.
    pub diagnostics: Vec<Diagnostic>,
}

impl Analysis {
    /// Runs every pass that the earlier ones leave something for.
    pub fn new(reading: read::Reading) -> Self {
        let read::Reading { grammar: written, sources, diagnostics, sound } = reading;
        let mut analysis = Self {
            sources,
            written,
            plain: None,
            lexicon: None,
            ll: None,
            diagnostics: Vec::new(),
        };
        analysis.report(diagnostics);
        if sound > Sound::Nothing {
            analysis.run_passes(sound);
        }
        analysis
    }

    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    fn run_passes(&mut self, sound: Sound) {
        let (plain, mut problems) = lower::lower(&self.written);
        keep(&mut problems, &|it| sound == Sound::All || it.is_error());
        let names_are_sound = self.report(problems);
        if sound < Sound::All || !names_are_sound {
            return self.report_what_is_certain(&plain, sound);
        }
        let (lexicon, problems) = lexicon::build(&self.written, &plain);
        let tokens_are_sound = self.report(problems);
        self.report(check::unused(&self.written, &plain));
        if self.report(check::faults(&plain)) {
            let (ll, problems) = rewrite::rewrite(&plain);
            self.report(problems);
            self.ll = ll;
        }
        (self.plain, self.lexicon) = (Some(plain), tokens_are_sound.then_some(lexicon));
    }

    /// In `plain` a terminal stands for each thing that is in error. This reports only the mistakes
    /// that remain whatever those turn out to be.
    fn report_what_is_certain(&mut self, plain: &plain::Grammar, sound: Sound) {
        use Problem as P;
        // These leave an alternative without a symbol that it is meant to have.
        let is_whole = !self.diagnostics.iter().any(|it| {
            matches!(
                it.problem,
                P::Limit(_)
                    | P::Arguments { .. }
                    | P::EndlessExpansion(_)
                    | P::LabelIsDeclared(_)
                    | P::LabelIsAWord(_)
                    | P::ActionWithoutType(_)
            )
        });
        if sound >= Sound::OtherRules {
            let mut problems = lexicon::build(&self.written, plain).1;
            keep(&mut problems, &|it| {
                it.is_error()
                    && !matches!(it.problem, P::SoftWithoutName(_) | P::SplitWithoutParts(_))
            });
            self.report(problems);
        }
        if is_whole && self.report(check::faults(plain)) && sound >= Sound::OtherRules {
            let mut problems = rewrite::rewrite(plain).1;
            let is_stand_in = |terminal: &String| {
                terminal.starts_with('<')
                    || self.diagnostics.iter().any(|it| {
                        matches!(&it.problem, P::Undeclared { name, .. } | P::RunTogether { word: name, .. } if name == terminal.trim_matches('"'))
                    })
            };
            keep(
                &mut problems,
                &|it| matches!(&it.problem, P::Conflict(conflict) if matches!(conflict.evidence, Evidence::TwoTrees(_)) && !is_stand_in(&conflict.terminal)),
            );
            self.report(problems);
        }
    }

    /// Files the diagnostics, and tells whether none of them is an error. A mistake in a rule with
    /// parameters is met once for each use, and filed once.
    fn report(&mut self, problems: Vec<Diagnostic>) -> bool {
        let is_sound = !problems.iter().any(Diagnostic::is_error);
        for problem in problems {
            let words = |it: &Diagnostic| it.message(&self.sources).to_string();
            let place =
                self.diagnostics.partition_point(|known| known.at.first <= problem.at.first);
            let mut here = place;
            while here > 0 && self.diagnostics[here - 1].at.first == problem.at.first {
                here -= 1;
            }
            let is_repeat =
                |known: &Diagnostic| known.at == problem.at && words(known) == words(&problem);
            if !self.diagnostics[here..place].iter().any(is_repeat) {
                self.diagnostics.insert(place, problem);
            }
        }
        is_sound
    }
}

fn keep(problems: &mut Vec<Diagnostic>, wanted: &dyn Fn(&Diagnostic) -> bool) {
    problems.retain(wanted);
}
