//! `foretell check`.

use foretell_core::Analysis;

use crate::arguments::Check;
use crate::diagnostics::Findings;
use crate::document::GrammarFile;
use crate::output::{Failure, Outcome, counted, print, visible};

pub(super) fn run(arguments: &Check) -> Outcome {
    let file = GrammarFile::open(&arguments.source.file)?;
    let mut findings = Findings::default();
    match arguments.source.rule.as_deref() {
        None => file.readings().for_each(|reading| findings.add(&Analysis::new(reading))),
        rule => findings.add(&Analysis::new(file.pick(rule)?)),
    }
    findings.show(arguments.json)?;
    if !arguments.json {
        let mut verdict = match findings.errors {
            0 => "ok".to_owned(),
            errors => counted(errors, "error"),
        };
        if findings.warnings > 0 {
            verdict = format!("{verdict}, {}", counted(findings.warnings, "warning"));
        }
        print(|out| writeln!(out, "{}: {verdict}", visible(&file.file.name)))?;
    }
    if findings.errors == 0 { Ok(()) } else { Err(Failure::Shown) }
}
