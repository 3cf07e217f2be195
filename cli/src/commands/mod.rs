//! One module for each command.

mod check;
mod generate;
mod import;
mod parse;
mod report;
mod rewrite;
mod sets;
mod table;
mod trace;

use std::path::Path;

use crate::arguments::{Command, Source, View};
use crate::document::{Document, Text, Tolerate, is_standard};
use crate::listing::Listing;
use crate::output::{Failure, Outcome};
use crate::prediction::Prediction;

pub(crate) fn run(command: Command) -> Outcome {
    match command {
        Command::Check(arguments) => check::run(&arguments),
        Command::Sets(arguments) => view(&arguments, sets::show),
        Command::Table(arguments) => view(&arguments, table::show),
        Command::Rewrite(arguments) => rewrite::run(&arguments),
        Command::Parse(arguments) => parse::run(&arguments),
        Command::Trace(arguments) => trace::run(&arguments),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Report(arguments) => report::run(&arguments),
        Command::Import(arguments) => import::run(&arguments),
        Command::Lsp(arguments) => crate::lsp::run(arguments),
    }
}

/// What `sets` and `table` share.
fn view(arguments: &View, show: fn(&Listing, &Prediction, &View) -> Outcome) -> Outcome {
    let tolerate = if arguments.as_written { Tolerate::Faults } else { Tolerate::Conflicts };
    let document = Document::open(&arguments.source, tolerate, arguments.json)?;
    if arguments.as_written {
        let listing = Listing::as_written(&document.plain).starting_at(document.start);
        show(&listing, &Prediction::as_written(&listing), arguments)?;
    } else {
        let listing = Listing::rewritten(&document)?.starting_at(document.start);
        show(&listing, &Prediction::rewritten(&listing, &document), arguments)?;
    }
    document.mention_errors();
    Ok(())
}

/// What `parse` and `trace` read.
fn grammar_and_input(source: &Source, input: &Path, json: bool) -> Outcome<(Document, Text)> {
    if is_standard(&source.file) && is_standard(input) {
        return Err(Failure::Usage("FILE and INPUT cannot both be standard input".to_owned()));
    }
    Ok((Document::open(source, Tolerate::Nothing, json)?, Text::input(input)?))
}
