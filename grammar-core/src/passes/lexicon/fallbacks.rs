//! Resolves `#![soft(...)]` and `#![split(...)]`.

use super::Fallback;
use crate::base::ids::{Id, TerminalId};
use crate::base::spelling::folded;
use crate::diagnostic::{Diagnostic, Problem};
use crate::model::plain::Grammar;
use crate::model::written::Options;

/// `name` gives the token that a keyword's text is otherwise read as.
pub(super) fn resolve(
    options: &Options,
    grammar: &Grammar,
    name: &dyn Fn(&str) -> Option<TerminalId>,
    problems: &mut Vec<Diagnostic>,
) -> Vec<Fallback> {
    let find = |text: &str| {
        let same =
            |other: &str| other == text || options.ignore_case && folded(other) == folded(text);
        grammar.terminals.iter().position(|it| it.is_literal && same(&it.text)).map(TerminalId::new)
    };
    let mut fallbacks = Vec::new();
    for &(attribute, words) in &[("soft", &options.soft), ("split", &options.split)] {
        for word in words {
            let text = word.text.as_str();
            let Some(terminal) = find(text) else {
                problems.push(
                    Problem::NoSuchTerminal { attribute, terminal: format!("{text:?}") }
                        .at(word.at),
                );
                continue;
            };
            let halves = |cut| Some((find(text.get(..cut)?)?, Some((cut, find(&text[cut..])?))));
            let reading = match attribute {
                "soft" => name(text)
                    .map(|name| (name, None))
                    .ok_or(Problem::SoftWithoutName(word.text.clone())),
                _ => (1..text.len())
                    .find_map(halves)
                    .ok_or(Problem::SplitWithoutParts(word.text.clone())),
            };
            match reading {
                Ok((instead, rest)) => fallbacks.push(Fallback { terminal, instead, rest }),
                Err(problem) => problems.push(problem.at(word.at)),
            }
        }
    }
    fallbacks
}
