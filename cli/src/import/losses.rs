//! Counts what was not carried over as it stood, for the summary on standard error.

use std::collections::BTreeMap;
use std::fmt::Display;

use crate::output::some_of;

/// One kind of difference between the original and the result.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Loss {
    Start,
    TokenToFill,
    Action,
    Predicate,
    Code,
    Declaration,
    Arguments,
    ErrorAlternative,
    Unmatchable,
    Shadowed,
    Unused,
    Cycle,
    Reordered,
    Conflict,
    Wildcard,
    Mode,
    HiddenMove,
    Depth,
    Renamed,
}

impl Loss {
    fn words(self) -> &'static str {
        match self {
            Self::Start => "start rule, moved to the top; `--rule` chooses another",
            Self::TokenToFill => "tokens left for you to fill in",
            Self::Action => "actions left out",
            Self::Predicate => "predicates left out, and taken to be true",
            Self::Code => "blocks of code left out",
            Self::Declaration => "types, options and other declarations left out",
            Self::Arguments => "arguments, results and locals left out",
            Self::ErrorAlternative => "`error` alternatives left out; see `#![recover]`",
            Self::Unmatchable => "rules with parts left out that no input can match",
            Self::Shadowed => "tokens left out that never win",
            Self::Unused => "tokens left out that no rule uses",
            Self::Cycle => "rules rewritten because they derive themselves",
            Self::Reordered => "rules whose alternatives are reordered to choose as Bison does",
            Self::Conflict => "conflicts that may be settled otherwise than by Bison",
            Self::Wildcard => "rules added for `.` and `~`, which make nodes of their own",
            Self::Mode => {
                "lexer modes replaced by tokens in context, which may read some text otherwise"
            }
            Self::HiddenMove => "changes of mode left out, since their tokens are hidden",
            Self::Depth => "recursive tokens and modes that are followed only part of the way",
            Self::Renamed => "names changed",
        }
    }
}

#[derive(Default)]
pub(super) struct Losses(BTreeMap<Loss, Vec<String>>);

impl Losses {
    /// Files one case, by its place or its name.
    pub fn add(&mut self, loss: Loss, case: impl Display) {
        self.0.entry(loss).or_default().push(case.to_string());
    }

    /// Files a case that may be met several times.
    pub fn add_once(&mut self, loss: Loss, case: impl Display) {
        let (cases, case) = (self.0.entry(loss).or_default(), case.to_string());
        if !cases.contains(&case) {
            cases.push(case);
        }
    }

    pub fn summary(&self) -> Vec<String> {
        let line = |(loss, cases): (&Loss, &Vec<String>)| {
            format!("{} ({}): {}", loss.words(), cases.len(), some_of(&short(cases)))
        };
        self.0.iter().map(line).collect()
    }
}

/// Names a file once for a run of its lines: `a.y:3, 7, 12`.
fn short(cases: &[String]) -> Vec<&str> {
    let mut last = "";
    let mut result = Vec::new();
    for case in cases.chunk_by(|a, b| a == b).map(|run| &run[0]) {
        let (file, line) = case.rsplit_once(':').unwrap_or(("", case));
        result.push(if file == last { line } else { case });
        last = file;
    }
    result
}
