//! `foretell import`.

use std::path::Path;

use crate::arguments::{Import, Notation};
use crate::diagnostics;
use crate::document::is_standard;
use crate::import::{Imported, import};
use crate::output::{Colour, Failure, Outcome, counted, print, remark, visible};

pub(super) fn run(Import { file, from, rule, output }: &Import) -> Outcome {
    let notation = from.or_else(|| notation_of(file)).ok_or_else(|| {
        Failure::Usage(format!(
            "cannot tell the notation of {} from its name; add `--from yacc` or `--from antlr`",
            file.display()
        ))
    })?;
    let output = output.as_deref().filter(|path| !is_standard(path));
    let name = output.map_or("<stdout>".to_owned(), |path| path.display().to_string());
    if let (Ok(original), Some(Ok(result))) = (file.canonicalize(), output.map(Path::canonicalize))
        && original == result
    {
        return Err(Failure::Usage(format!("the result would overwrite the original, {name}")));
    }
    let Imported { text, analysis, summary } = import(file, notation, rule.as_deref(), &name)?;
    match output {
        None => print(|out| out.write_all(text.as_bytes()))?,
        Some(path) => std::fs::write(path, text)
            .map_err(|error| Failure::Usage(format!("cannot write {name}: {error}")))?,
    }
    for line in summary {
        remark(&format!("note: {}", visible(&line)));
    }
    let (errors, warnings): (Vec<_>, Vec<_>) =
        analysis.diagnostics.iter().partition(|it| it.is_error());
    if !warnings.is_empty() {
        let warnings = counted(warnings.len(), "warning");
        remark(&format!("note: the result has {warnings}, which `foretell check` shows"));
    }
    for error in errors.iter().take(diagnostics::DRAWN) {
        remark(&format!(
            "{}\n",
            diagnostics::draw(error, &analysis.sources, Colour::of(&std::io::stderr()))
        ));
    }
    match errors.len() {
        0 => Ok(()),
        count => {
            Err(Failure::Bad(format!("the result is written, but has {}", counted(count, "error"))))
        }
    }
}

fn notation_of(path: &Path) -> Option<Notation> {
    match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "y" | "yy" | "ypp" | "yxx" | "y++" => Some(Notation::Yacc),
        "g4" => Some(Notation::Antlr),
        _ => None,
    }
}
