//! Runs the passes, in order.

mod certain;
mod expand;
mod manifest;
mod settings;

pub use expand::expand;

use crate::diagnostic::{Diagnostic, count_errors};
use crate::model::{ll, plain};
use crate::passes::read::Sound;
use crate::passes::{Analysis, check, explain, lexicon, lower, read, rewrite, views};

impl Analysis {
    /// Runs every pass that the earlier ones leave something for.
    pub fn new(reading: read::Reading) -> Self {
        let read::Reading { grammar: written, sources, diagnostics, sound, .. } = reading;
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

    fn run_passes(&mut self, sound: Sound) {
        let (mut plain, mut problems) = lower::lower(&self.written);
        problems.retain(|it| sound == Sound::All || it.is_error());
        let names_are_sound = self.report(problems);
        if sound < Sound::All || !names_are_sound {
            return self.report_what_is_certain(&plain, sound);
        }
        self.report(check::misplaced(&self.written));
        self.report(views::number_kinds(&self.written, &mut plain));
        self.report(check::unused(&self.written, &plain));
        if self.report(check::faults(&plain)) {
            let (ll, problems) = rewrite(&plain);
            self.report(problems);
            self.ll = ll;
        }
        let (lexicon, problems) = lexicon::build_with(&self.written, &plain, self.ll.as_ref());
        let tokens_are_sound = self.report(problems);
        (self.plain, self.lexicon) = (Some(plain), tokens_are_sound.then_some(lexicon));
    }
}

/// Rewrites a grammar that has no [faults](check::faults), and explains its conflicts. It gives a
/// grammar unless one of the diagnostics is an error.
pub fn rewrite(plain: &plain::Grammar) -> (Option<ll::Grammar>, Vec<Diagnostic>) {
    let mut problems = Vec::new();
    let Some(factored) = rewrite::factor_strictly(plain, &mut problems) else {
        return (None, problems);
    };
    let mut conflicts = explain::conflicts(&factored, count_errors(&problems));
    if !conflicts.is_empty() {
        problems.append(&mut conflicts);
        return (None, problems);
    }
    problems.append(&mut explain::starved(plain));
    (rewrite::finish(&factored, &mut problems), problems)
}
