//! Works out each `#[cfg(...)]`, and finds the uses of what they leave out.

use proc_macro2::TokenStream;

use super::Sound;
use super::cursor::{Cursor, Read};
use super::items::Mistakes;
use super::lexeme::{Kind, Lexeme};
use crate::base::{Numbering, Sources, limits};
use crate::diagnostic::{Limit, Problem};
use crate::model::built_in::BUILT_IN;
use crate::model::outline;
use crate::model::written::Grammar;

/// A name that some `#[cfg]` asks about.
#[derive(Debug)]
pub(crate) struct Setting {
    /// `unix` or `feature="fast"`, as for rustc's `--cfg`.
    pub text: String,
    pub tokens: TokenStream,
}

pub(super) struct Conditions<'a> {
    /// The settings that hold.
    pub set: &'a [String],
    /// Every setting that has been asked about.
    pub asked: Vec<Setting>,
    pub leave_something_out: bool,
}

impl Conditions<'_> {
    /// Makes one lexeme of each `#[cfg(...)]`, which says whether it holds.
    pub fn fold(
        &mut self,
        lexemes: Vec<Lexeme>,
        sources: &Sources,
        mistakes: &mut Mistakes,
    ) -> Vec<Lexeme> {
        let (mut folded, mut rest) = (Vec::new(), lexemes.into_iter());
        loop {
            if let [hash, open, name, ..] = rest.as_slice()
                && hash.is('#')
                && open.is('[')
                && name.name() == Some("cfg")
            {
                let mut cursor = Cursor { rest: &rest.as_slice()[1..], last: hash.at, sources };
                let holds = self.attribute(&mut cursor).unwrap_or_else(|problem| {
                    mistakes.add(Err(problem), Sound::Nothing);
                    true
                });
                self.leave_something_out |= !holds;
                let at = hash.at.to(cursor.last);
                folded.push(Lexeme { kind: Kind::Condition(holds), at, tree: None });
                let length = rest.len() - cursor.rest.len();
                rest.nth(length - 1);
            } else if let Some(lexeme) = rest.next() {
                folded.push(lexeme);
            } else {
                return folded;
            }
        }
    }

    fn attribute(&mut self, cursor: &mut Cursor) -> Read<bool> {
        let mut attribute = cursor.bracket("[", "`[`")?.ahead(1);
        let holds = self.operand(&mut attribute)?;
        attribute.finish("`]`").map(|()| holds)
    }

    /// One condition in parentheses.
    fn operand(&mut self, cursor: &mut Cursor) -> Read<bool> {
        let mut inside = cursor.bracket("(", "a condition in parentheses")?;
        let holds = self.condition(&mut inside)?;
        inside.eat(",");
        inside.finish("`)`; `all(…)` and `any(…)` join conditions").map(|()| holds)
    }

    fn condition(&mut self, cursor: &mut Cursor) -> Read<bool> {
        let start = *cursor;
        let name = cursor.name("a condition, such as `feature = \"fast\"`")?;
        let mut text = name.text;
        match (text.as_str(), cursor.sees("(")) {
            ("true" | "false", _) => return Ok(text == "true"),
            ("not", true) => return Ok(!self.operand(cursor)?),
            ("all" | "any", true) => {
                let (mut inside, mut answers) = (cursor.bracket("(", "`(`")?, Vec::new());
                while !inside.rest.is_empty() {
                    answers.push(self.condition(&mut inside)?);
                    if !inside.eat(",") {
                        inside.finish("`,` or `)`")?;
                    }
                }
                let is_all = text == "all";
                return Ok(if is_all {
                    !answers.contains(&false)
                } else {
                    answers.contains(&true)
                });
            }
            (_, true) => return Err(start.unexpected("`all`, `any` or `not`")),
            _ if cursor.eat("=") => {
                text += &format!("={:?}", cursor.quoted("a value in quotes")?.text)
            }
            _ => {}
        }
        let holds = self.set.contains(&text);
        if !self.asked.iter().any(|it| it.text == text) {
            if self.asked.len() == limits::SETTINGS {
                return Err(Problem::Limit(Limit::Settings).at(name.at));
            }
            let tokens = cursor.code_since(start, "a condition")?.tokens;
            self.asked.push(Setting { text, tokens });
        }
        Ok(holds)
    }
}

/// Refuses each use of a name that is declared only where `#[cfg]` leaves it out. In a `->` rule,
/// it would otherwise turn into a word that stands for itself.
pub(super) fn check_uses(grammar: &Grammar, mistakes: &mut Mistakes) {
    let (mut present, mut declared) = (Numbering::default(), Numbering::default());
    for rule in &grammar.rules {
        present.add(&rule.name.text);
    }
    for token in &grammar.tokens {
        if let Some(name) = token.name.as_ref().filter(|it| !it.quoted) {
            present.add(&name.word.text);
        }
    }
    if grammar.options.tokens.is_none() {
        BUILT_IN.iter().for_each(|(name, _)| _ = present.add(name));
    }
    for declaration in grammar.outline.iter().filter(|it| it.is_symbol()) {
        declared.add(&declaration.name.text);
    }
    for rule in &grammar.rules {
        let mut uses = Vec::new();
        outline::add_uses(&rule.alternatives, &mut uses);
        for name in uses {
            let is_parameter = rule.parameters.iter().any(|it| it.text == name.text);
            if !is_parameter && declared.has(&name.text) && present.add(&name.text).1 {
                mistakes.add(Err(Problem::LeftOut(name.text).at(name.at)), Sound::Nothing);
            }
        }
    }
}
