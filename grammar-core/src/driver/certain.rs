//! Finds the errors that are certain in a grammar of which a part could not be read.

use crate::diagnostic::{Evidence, Problem};
use crate::model::plain;
use crate::passes::read::Sound;
use crate::passes::{Analysis, check, lexicon};

impl Analysis {
    /// In `plain` a terminal stands for each thing that is in error. This reports only the mistakes
    /// that remain whatever those turn out to be.
    pub(super) fn report_what_is_certain(&mut self, plain: &plain::Grammar, sound: Sound) {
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
            problems.retain(|it| {
                it.is_error()
                    && !matches!(it.problem, P::SoftWithoutName(_) | P::SplitWithoutParts(_))
            });
            self.report(problems);
        }
        if is_whole && self.report(check::faults(plain)) && sound >= Sound::OtherRules {
            let mut problems = super::rewrite(plain).1;
            let is_stand_in = |terminal: &String| {
                terminal.starts_with('<')
                    || self.diagnostics.iter().any(|it| {
                        matches!(&it.problem, P::Undeclared { name, .. } | P::RunTogether { word: name, .. } if name == terminal.trim_matches('"'))
                    })
            };
            problems.retain(|it| matches!(&it.problem, P::Conflict(conflict) if matches!(conflict.evidence, Evidence::TwoTrees(_)) && !is_stand_in(&conflict.terminal)),
            );
            self.report(problems);
        }
    }
}
