//! Finds words in a `->` rule that would stand for themselves, and are probably not meant to.

use super::Lowering;
use crate::base::CollectVec;
use crate::base::spelling;
use crate::diagnostic::Problem;
use crate::model::written::{Form, Part, Rule};

/// How other notations write the empty alternative.
const EMPTY: &[&str] = &["epsilon", "eps", "EPSILON", "EPS", "λ", "Λ", "ɛ", "∊", "∈"];

/// Words that a language often has a `:` after.
const BEFORE_A_COLON: &[&str] = &["default", "otherwise", "else", "try", "finally"];

fn text(part: &Part) -> &str {
    match &part.form {
        Form::Bare(text) | Form::Mark(text) | Form::Literal(text) => text,
        _ => "",
    }
}

impl Lowering<'_> {
    /// It runs last, when every word that stands for itself is known.
    pub(super) fn check_shorthands(&mut self, rule: &Rule) {
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            let (parts, at) = (&alternative.parts, alternative.at);
            let words = parts.iter().map(text).collect_vec();
            let is_quoted = |part: &Part| matches!(part.form, Form::Literal(_));
            let is_last_of_range =
                |word: &str| word.len() <= 3 && word.starts_with(['9', 'z', 'Z']);
            let next = rule.alternatives.get(index + 1).map_or(&[][..], |next| &next.parts);
            match words[..] {
                _ if parts.iter().any(is_quoted) => {}
                [word] if EMPTY.contains(&word) && !self.is_declared(word) => {
                    self.problems.push(Problem::MeantAsEmpty(word.to_owned()).at(at));
                }
                ["%", "empty"] => {
                    self.problems.push(Problem::MeantAsEmpty("%empty".to_owned()).at(at))
                }
                [".." | "..." | "…"] if matches!(next, [only] if is_last_of_range(text(only))) => {
                    self.problems.push(Problem::MeantAsRange.at(at));
                }
                _ => {}
            }
            for place in 0..parts.len().saturating_sub(2) {
                let three = &parts[place..place + 3];
                let is_between = match words[place + 1] {
                    "-" => place > 0 && words[place - 1] == "[",
                    mark => matches!(mark, ".." | "..=" | "..." | "…"),
                };
                if is_between
                    && !is_quoted(&three[1])
                    && matches!(words[place], "0" | "1" | "a" | "A")
                    && is_last_of_range(words[place + 2])
                    && !self.is_declared(words[place + 2])
                {
                    self.problems.push(Problem::MeantAsRange.at(three[0].at.to(three[2].at)));
                }
            }
            for part in parts {
                if part.label_stands_apart
                    && alternative.action.is_none()
                    && let Some(label) = &part.label
                    && (BEFORE_A_COLON.contains(&label.text.as_str())
                        || self.stands_for_itself(&label.text))
                {
                    self.problems.push(Problem::LabelIsAWord(label.text.clone()).at(label.at));
                }
            }
        }
    }

    /// The problem with a word such as `aSb` or `0A`, which is symbols without their spaces.
    pub(super) fn run_together(&self, word: &str) -> Option<Problem> {
        let is_capitals = !word.chars().any(|letter| letter.is_lowercase() || letter.is_numeric());
        if is_capitals && (word.len() > 4 || spelling::is_common_keyword(&word.to_lowercase()))
            || word.starts_with("0x")
            || word.contains('_')
        {
            return None;
        }
        // `Sum` and `T2` are names of their own, and so is `forEach`.
        let capitalised = word.starts_with(char::is_uppercase);
        let (mut symbols, mut run) = (Vec::<String>::new(), 0);
        for letter in word.chars() {
            run = if letter.is_uppercase() || letter == '\'' { 0 } else { run + 1 };
            match symbols.last_mut() {
                _ if run > 2 || capitalised && (run > 1 || letter.is_numeric()) => return None,
                Some(last) if letter == '\'' => last.push(letter),
                _ => symbols.push(letter.to_string()),
            }
        }
        let is_capital = |symbol: &String| symbol.starts_with(char::is_uppercase);
        let has_rules = symbols.iter().any(is_capital)
            && symbols.iter().all(|it| !is_capital(it) || self.names.rules.has(it));
        (has_rules && symbols.len() > 1)
            .then(|| Problem::RunTogether { word: word.to_owned(), symbols: symbols.join(" ") })
    }
}
