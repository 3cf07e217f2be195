//! The edits that a diagnostic's help suggests.

use std::ops::Range;

use foretell_core::diagnostic::Problem;
use foretell_core::read::{self, Piece};
use foretell_core::written::Rule;
use foretell_core::{Analysis, Diagnostic, Location};
use lsp_types::{CodeAction, CodeActionKind, TextEdit};

use super::grammar::{Map, Page};
use super::rename::edit;

pub(super) fn of(diagnostic: &Diagnostic, analysis: &Analysis, map: &Map) -> Vec<CodeAction> {
    let (fixer, at) = (Fixer { analysis, map }, diagnostic.at);
    let fix = match &diagnostic.problem {
        Problem::Conflict(_) | Problem::Unsettled { .. } => {
            diagnostic.cure.as_ref().and_then(|cure| match &cure.rule {
                Some(rule) => fixer.attribute(rule, &cure.attribute()),
                None => fixer.option(at, &cure.attribute()),
            })
        }
        Problem::Unreachable { rule, has_parameters: false } => fixer.attribute(rule, "#[start]"),
        Problem::NoLevel { rule, operators, level } => {
            fixer.level(rule, &format!("{level}({})", operators.join(", ")))
        }
        Problem::Undeclared { name, suggestion: Some(better) }
        | Problem::Unknown { name, suggestion: Some(better), .. } => {
            fixer.respell(at, name, better)
        }
        _ => None,
    };
    Vec::from_iter(fix)
}

struct Fixer<'a> {
    analysis: &'a Analysis,
    map: &'a Map,
}

impl Fixer<'_> {
    fn bytes(&self, at: Location) -> Option<(&Page, Range<usize>)> {
        self.map.bytes(&self.analysis.sources, at)
    }

    /// A message names a rule with its arguments, as in `List<id>`.
    fn rule(&self, name: &str) -> Option<&Rule> {
        let name = name.split('<').next()?;
        self.analysis.written.rules.iter().find(|it| it.name.text == name)
    }

    /// Puts an attribute just above a rule's name, or before it if more stands on that line.
    fn attribute(&self, rule: &str, attribute: &str) -> Option<CodeAction> {
        let name = &self.rule(rule)?.name;
        let (page, Range { start, .. }) = self.bytes(name.at)?;
        let indent = &page.lines.text[page.lines.line_start(start)..start];
        let line_end = if page.lines.text.contains("\r\n") { "\r\n" } else { "\n" };
        let gap =
            if indent.trim().is_empty() { format!("{line_end}{indent}") } else { " ".to_owned() };
        action(
            format!("Write {attribute} above `{}`", name.text),
            page,
            start..start,
            format!("{attribute}{gap}"),
        )
    }

    /// Puts an option on the first line of the file that holds a place.
    fn option(&self, at: Location, option: &str) -> Option<CodeAction> {
        let (page, _) = self.bytes(at)?;
        action(format!("Write {option} at the top"), page, 0..0, format!("{option}\n"))
    }

    /// Adds a level after the last of a rule's levels.
    fn level(&self, rule: &str, level: &str) -> Option<CodeAction> {
        let (_, levels) = self.rule(rule)?.attributes.precedence.as_ref()?;
        let (page, last) = self.bytes(levels.last()?.operators.last()?.word.at)?;
        let (_, closer) =
            read::pieces(&page.lines.text[last.end..]).find(|it| it.0 == Piece::Single(')'))?;
        let end = last.end + closer.end;
        action(format!("Add {level} as the tightest level"), page, end..end, format!(", {level}"))
    }

    fn respell(&self, at: Location, name: &str, better: &str) -> Option<CodeAction> {
        let (page, Range { start, .. }) = self.bytes(at)?;
        // The place of a use takes in its arguments.
        let (_, word) = read::pieces(&page.lines.text[start..]).next()?;
        action(
            format!("Change `{name}` to `{better}`"),
            page,
            start..start + word.end,
            better.to_owned(),
        )
    }
}

fn action(title: String, page: &Page, bytes: Range<usize>, text: String) -> Option<CodeAction> {
    let change = (page.uri.clone()?, TextEdit::new(page.lines.range(bytes), text));
    let (kind, edit) = (Some(CodeActionKind::QUICKFIX), Some(edit([change])));
    Some(CodeAction { title, kind, edit, ..CodeAction::default() })
}
