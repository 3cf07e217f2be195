//! `foretell report`.

use crate::arguments::Report;
use crate::document::{Document, Tolerate, is_standard};
use crate::output::{Failure, Outcome, print};
use crate::report;

pub(super) fn run(Report { source, output }: &Report) -> Outcome {
    let name = output.display();
    if let (Ok(grammar), Ok(page)) = (source.file.canonicalize(), output.canonicalize())
        && grammar == page
    {
        return Err(Failure::Usage(format!("the report would overwrite the grammar, {name}")));
    }
    let document = Document::open(source, Tolerate::Conflicts, false)?;
    let page = report::page(&document)?;
    if is_standard(output) {
        print(|out| out.write_all(page.as_bytes()))?;
    } else {
        std::fs::write(output, page)
            .map_err(|error| Failure::Usage(format!("cannot write {name}: {error}")))?;
    }
    document.mention_errors();
    Ok(())
}
