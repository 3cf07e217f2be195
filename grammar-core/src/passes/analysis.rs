//! What the passes have found, gathered in one value.

use crate::base::Sources;
use crate::diagnostic::Diagnostic;
use crate::model::{ll, plain, written};
use crate::passes::lexicon;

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
    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Files the diagnostics, and tells whether none of them is an error. A mistake in a rule with
    /// parameters is met once for each use, and filed once.
    pub(crate) fn report(&mut self, problems: Vec<Diagnostic>) -> bool {
        let is_sound = !problems.iter().any(Diagnostic::is_error);
        for problem in problems {
            if self.allows(&problem) {
                continue;
            }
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

    /// Whether it is a warning that an `allow` covers: the grammar's, or one above the same name.
    fn allows(&self, problem: &Diagnostic) -> bool {
        if problem.is_error() {
            return false;
        }
        let written::Grammar { options, outline, .. } = &self.written;
        let covers = |lint: &String| problem.lints().contains(&lint.as_str());
        options.allowed.iter().any(|lint| covers(&lint.tokens.to_string()))
            || outline.iter().filter(|it| it.allowed.iter().any(covers)).any(|allowing| {
                outline.iter().any(|it| it.holds(problem.at) && it.name.text == allowing.name.text)
            })
    }
}
