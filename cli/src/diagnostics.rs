//! Draws the diagnostics of a grammar under its source, or gives them as JSON.

use std::io;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use foretell_core::{Analysis, Diagnostic, File, Location, Sources};
use serde_json::{Value, json};

use crate::output::{Colour, Outcome, print_json, remark, visible, visible_except};

/// Each drawing reads the whole file, so only this many are made.
pub(crate) const DRAWN: usize = 100;

/// The diagnostics of one grammar or more.
#[derive(Default)]
pub(crate) struct Findings {
    pub errors: usize,
    pub warnings: usize,
    drawings: Vec<String>,
    values: Vec<Value>,
}

impl Findings {
    pub fn add(&mut self, analysis: &Analysis) {
        let colour = Colour::of(&io::stderr());
        for diagnostic in &analysis.diagnostics {
            *(if diagnostic.is_error() { &mut self.errors } else { &mut self.warnings }) += 1;
            // However many warnings come first, the reason for a failure is shown.
            if self.drawings.len() < DRAWN || diagnostic.is_error() && self.errors == 1 {
                self.drawings.push(draw(diagnostic, &analysis.sources, colour));
            }
            self.values.push(to_json(diagnostic, &analysis.sources));
        }
    }

    pub fn to_json(&self) -> Value {
        json!({ "ok": self.errors == 0, "diagnostics": self.values })
    }

    pub fn show(&self, json: bool) -> Outcome {
        if json {
            return print_json(&self.to_json());
        }
        for drawing in &self.drawings {
            remark(&format!("{drawing}\n"));
        }
        match self.values.len() - self.drawings.len() {
            0 => {}
            more => remark(&format!("note: {more} more are not shown; `--json` lists them all")),
        }
        Ok(())
    }
}

pub(crate) fn draw(diagnostic: &Diagnostic, sources: &Sources, colour: Colour) -> String {
    let message = diagnostic.message(sources);
    let mut labels = message.labels;
    match labels.iter().position(|(at, _)| *at == diagnostic.at) {
        Some(own) => labels[..=own].rotate_right(1),
        None => labels.insert(0, (diagnostic.at, String::new())),
    }
    let mut files: Vec<(&File, Vec<_>)> = Vec::new();
    for (index, (at, label)) in labels.iter().enumerate() {
        let Some((file, bytes)) = sources.in_file(*at) else { continue };
        let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        let annotation = kind.span(bytes).label((!label.is_empty()).then(|| visible(label)));
        match files.iter_mut().find(|(known, _)| std::ptr::eq(*known, file)) {
            Some((_, annotations)) => annotations.push(annotation),
            None => files.push((file, vec![annotation])),
        }
    }
    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    let mut group = Group::with_title(level.primary_title(visible(&message.title)));
    for (file, annotations) in files {
        let snippet = Snippet::source(with_line_feeds(&file.text)).path(visible(&file.name));
        group = group.element(snippet.annotations(annotations));
    }
    if !message.notes.is_empty() {
        let notes: Vec<_> = message.notes.iter().map(|note| visible(note)).collect();
        group = group.element(Level::NOTE.message(notes.join("\n")));
    }
    if let Some(help) = &message.help {
        group = group.element(Level::HELP.message(visible(help)));
    }
    let renderer = if colour.0 { Renderer::styled() } else { Renderer::plain() };
    // The renderer puts pictures for the source's ASCII controls, so any escape left is its own.
    visible_except(&renderer.render(&[group]), &['\n', '\x1b']).into_owned()
}

/// A lone CR ends a line of a grammar, but not one of a snippet.
fn with_line_feeds(text: &str) -> String {
    let lines: Vec<String> = text.split("\r\n").map(|line| line.replace('\r', "\n")).collect();
    lines.join("\r\n")
}

fn to_json(diagnostic: &Diagnostic, sources: &Sources) -> Value {
    let placed = |at: Location, message: &str| {
        let (line, column) = sources.line_column(at);
        let (file, span) =
            sources.in_file(at).map(|(file, it)| (&file.name, [it.start, it.end])).unzip();
        json!({ "message": message, "file": file, "line": line, "column": column, "span": span })
    };
    let message = diagnostic.message(sources);
    let mut value = placed(diagnostic.at, &message.title);
    value["severity"] = json!(if diagnostic.is_error() { "error" } else { "warning" });
    value["labels"] = message.labels.iter().map(|(at, label)| placed(*at, label)).collect();
    value["notes"] = json!(message.notes);
    value["help"] = json!(message.help);
    value
}
