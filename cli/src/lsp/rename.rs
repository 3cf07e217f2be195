//! Renames a rule, a token or a parameter, unless that would change what the grammar means.

use std::path::Path;

use foretell_core::diagnostic::Problem;
use foretell_core::outline::Declares;
use foretell_core::read::{self, Piece};
use foretell_core::{BUILT_IN, Diagnostic, lower};
use lsp_server::ErrorCode;
use lsp_types::{Range, TextEdit, Uri, WorkspaceEdit};

use super::files::{Buffer, Files};
use super::grammar::Grammar;
use super::lines::Lines;
use super::navigation::{Mention, Target};
use super::repair::hides_a_file;
use super::{Answer, Refusal};

fn refuse<T>(reason: String) -> Answer<T> {
    Err(Refusal(ErrorCode::RequestFailed, reason))
}

/// The range of the name, if it can be renamed.
pub(super) fn prepare(target: &Target) -> Answer<Option<Range>> {
    let (name, written) = (&target.word.text, &target.grammar.reading.grammar);
    if target.is_no_symbol() {
        return refuse("only a rule, a token or a parameter can be renamed".to_owned());
    }
    if target.is_parameter() && written.is_typed() {
        return refuse(format!(
            "`{name}` may stand in Rust types and actions too; rename it by hand"
        ));
    }
    if !target.is_parameter()
        && !written.outline.iter().any(|it| it.is_symbol() && it.name.text == *name)
    {
        return refuse(format!("`{name}` is not declared in this grammar"));
    }
    Ok(target.grammar.locate(target.word.at).map(|it| it.range))
}

pub(super) fn rename(target: &Target, new: &str, files: &Files) -> Answer<WorkspaceEdit> {
    prepare(target)?;
    if !matches!(read::pieces(new).collect::<Vec<_>>()[..], [(Piece::Name, _)])
        || matches!(new, "ε" | "ϵ")
    {
        return refuse(format!("`{new}` is not a name"));
    }
    let (mentions, roots) = target.mentions(files);
    let renamed = applied(&mentions, new, files);
    for root in roots.iter().filter(|_| new != target.word.text) {
        let Some((before, after)) = Grammar::read(root, files).zip(Grammar::read(root, &renamed))
        else {
            continue;
        };
        let hides_names = |it: &&Diagnostic| {
            hides_a_file(it) || matches!(it.problem, Problem::Unreadable { .. } | Problem::Limit(_))
        };
        if let Some(mistake) = before.reading.diagnostics.iter().find(hides_names) {
            let title = mistake.message(&before.reading.sources).title;
            return refuse(format!("a part of the grammar cannot be read: {title}"));
        }
        if is_taken(&before, target, new.trim_start_matches("r#")) {
            return refuse(format!("`{new}` already stands for something in this grammar"));
        }
        // It may be a label, or one slip from a word that stands for itself.
        let (before, after) = (errors(&before), errors(&after));
        if let Some(error) =
            after.iter().find(|it| !before.contains(it) && after.len() > before.len())
        {
            return refuse(format!("with that name, the grammar would have an error: {error}"));
        }
    }
    Ok(edit(mentions.into_iter().map(|it| (it.at.uri, TextEdit::new(it.at.range, new.to_owned())))))
}

/// Gathers edits by their files.
#[expect(clippy::mutable_key_type, reason = "the protocol's type has these keys")]
pub(super) fn edit(edits: impl IntoIterator<Item = (Uri, TextEdit)>) -> WorkspaceEdit {
    let mut changes = std::collections::HashMap::<Uri, Vec<TextEdit>>::new();
    for (uri, edit) in edits {
        changes.entry(uri).or_default().push(edit);
    }
    WorkspaceEdit::new(changes)
}

/// Whether the name is declared, or is a word that a `->` rule has for itself.
fn is_taken(grammar: &Grammar, target: &Target, name: &str) -> bool {
    let written = &grammar.reading.grammar;
    let is_built_in = written.options.tokens.is_none() && BUILT_IN.iter().any(|it| it.0 == name);
    let mut items =
        written.outline.iter().filter(|it| matches!(it.kind, Declares::Rule | Declares::Token));
    is_built_in
        || items.any(|item| {
            let uses = |name: &str| item.uses.iter().any(|it| it.text == name);
            match item.has_parameter(name) {
                true => item.name.text == name || uses(&target.word.text),
                false => item.name.text == name || uses(name),
            }
        })
}

/// The errors of the notation and of the names.
fn errors(grammar: &Grammar) -> Vec<String> {
    let reading = &grammar.reading;
    let has_a_start = reading.grammar.rules.iter().any(|it| it.parameters.is_empty());
    let of_names = if has_a_start { lower::lower(&reading.grammar).1 } else { Vec::new() };
    let errors = reading.diagnostics.iter().chain(&of_names).filter(|it| it.is_error());
    errors.map(|it| it.message(&reading.sources).title).collect()
}

/// The files as they would be afterwards.
fn applied(mentions: &[Mention], new: &str, files: &Files) -> Files {
    let mut renamed = files.clone();
    for group in mentions.chunk_by(|one, other| one.path == other.path) {
        let path: &Path = &group[0].path;
        let Ok(lines) = files.text(path).map(Lines::new) else { continue };
        let (mut text, mut from) = (String::new(), 0);
        for Mention { at, .. } in group {
            text.extend([
                lines.text.get(from..lines.offset(at.range.start)).unwrap_or_default(),
                new,
            ]);
            from = lines.offset(at.range.end);
        }
        let text = (text + &lines.text[from..]).into();
        renamed
            .open
            .insert(path.to_owned(), Buffer { uri: group[0].at.uri.clone(), version: 0, text });
    }
    renamed
}
