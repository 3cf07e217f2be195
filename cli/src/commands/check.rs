//! `foretell check`.

use foretell_core::Analysis;

use crate::arguments::Check;
use crate::diagnostics::Findings;
use crate::document::GrammarFile;
use crate::lookahead::{self, Choice};
use crate::output::{Failure, Outcome, counted, print, print_json, visible};

pub(super) fn run(arguments: &Check) -> Outcome {
    let file = GrammarFile::open(&arguments.source)?;
    let (mut findings, mut choices) = (Findings::default(), Vec::new());
    let mut check = |reading| {
        let analysis = Analysis::new(reading);
        findings.add(&analysis);
        if arguments.lookahead {
            choices.append(&mut lookahead::choices(&analysis));
        }
    };
    match arguments.source.rule.as_deref() {
        None => file.readings().for_each(check),
        rule => check(file.pick(rule)?),
    }
    if arguments.json {
        let mut value = findings.to_json();
        if arguments.lookahead {
            value["lookahead"] = choices.iter().map(Choice::to_json).collect();
        }
        print_json(&value)?;
    } else {
        findings.show(false)?;
        print(|out| choices.iter().try_for_each(|choice| writeln!(out, "{choice}")))?;
        let mut verdict = match findings.errors {
            0 => "ok".to_owned(),
            errors => counted(errors, "error"),
        };
        if findings.warnings > 0 {
            verdict = format!("{verdict}, {}", counted(findings.warnings, "warning"));
        }
        if arguments.lookahead && findings.errors == 0 {
            verdict = format!("{verdict}, {} with lookahead", counted(choices.len(), "choice"));
        }
        print(|out| writeln!(out, "{}: {verdict}", visible(&file.file.name)))?;
    }
    if findings.errors == 0 { Ok(()) } else { Err(Failure::Shown) }
}
