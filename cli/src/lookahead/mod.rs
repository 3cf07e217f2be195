//! The choices of a grammar that look past one token, for `foretell check --lookahead`.

mod distance;

use std::fmt;

use foretell_core::Analysis;
use serde_json::{Value, json};

use crate::output::{some_of, visible};
use distance::{Distance, Surveyor};

/// Some productions that race on some terminals.
pub(crate) struct Choice {
    rule: String,
    file: String,
    line: usize,
    terminals: Vec<String>,
    readings: Vec<String>,
    is_ordered: bool,
    /// The most tokens that it reads, if a bound was found.
    tokens: Option<usize>,
    /// The longest run of tokens that was found to leave it open.
    undecided: Vec<String>,
}

/// The choices of a grammar that compiles, in the order of its rules.
pub(crate) fn choices(analysis: &Analysis) -> Vec<Choice> {
    let (Some(grammar), Some(plain)) = (&analysis.ll, &analysis.plain) else { return Vec::new() };
    let (surveyor, mut choices) = (Surveyor::new(grammar), Vec::new());
    for id in grammar.nonterminals.ids() {
        let rule = &plain.rules[grammar.nonterminals[id].rule];
        for race in &grammar.nonterminals[id].races {
            let Distance { undecided, is_bounded } = surveyor.distance(id, race);
            choices.push(Choice {
                rule: rule.name.clone(),
                file: analysis
                    .sources
                    .in_file(rule.at)
                    .map_or(String::new(), |it| it.0.name.clone()),
                line: analysis.sources.line_column(rule.at).0,
                terminals: plain.names(&race.terminals),
                readings: race.readings.clone(),
                is_ordered: race.is_ordered,
                tokens: is_bounded.then_some(undecided.len() + 1),
                undecided: undecided.iter().map(|&id| plain.terminals[id].name()).collect(),
            });
        }
    }
    choices
}

impl Choice {
    pub fn to_json(&self) -> Value {
        json!({
            "rule": self.rule,
            "file": self.file,
            "line": self.line,
            "terminals": self.terminals,
            "readings": self.readings,
            "ordered": self.is_ordered,
            "tokens": self.tokens,
            "undecided": self.undecided,
        })
    }
}

impl fmt::Display for Choice {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let distance = match self.tokens {
            Some(tokens) => format!("reads at most {tokens} tokens"),
            None => format!("may read more than {} tokens", self.undecided.len()),
        };
        let (Self { rule, file, line, .. }, terminals) = (self, some_of(&self.terminals));
        writeln!(
            out,
            "{}",
            visible(&format!("{file}:{line}: `{rule}` {distance}, on {terminals}"))
        )?;
        for (reading, index) in self.readings.iter().zip(0..) {
            let word = if index == 0 { "between" } else { "and" };
            writeln!(out, "  {word:>10} {}", visible(reading))?;
        }
        write!(out, "  open after {}", visible(&self.undecided.join(" ")))
    }
}
