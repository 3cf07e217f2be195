//! Resolves names to rules and terminals, and refuses those that are probably slips.

use super::Lowering;
use crate::base::ids::{Id, TerminalId, TypeId};
use crate::base::{Location, Numbering, spelling};
use crate::diagnostic::Problem;
use crate::model::built_in::BUILT_IN;
use crate::model::plain::Terminal;
use crate::model::written::{Form, TerminalName, Word};

/// Each suggestion compares against every name, so only this many mistakes get one.
const SUGGESTIONS: usize = 20;

/// In a `=` rule, unless the grammar declares this name itself.
const END_OF_INPUT: &str = "EOF";

#[derive(Default)]
pub(super) struct Names<'a> {
    /// The place of each rule among the written ones.
    pub rules: Numbering,
    /// Keyed by a token's name, or by `"` and a literal's text.
    terminals: Numbering,
    /// Every rule and token, built-in ones last.
    declared: Vec<&'a str>,
    /// The [shortenings](spelling::shortenings) of the declared names.
    shortenings: Numbering,
    /// For each of those, the places of its names in `declared`.
    near: Vec<Vec<usize>>,
    /// The undeclared names that have been judged, so that each gives at most one error.
    judged: Numbering,
}

impl Lowering<'_> {
    pub(super) fn declare_names(&mut self) {
        let written = self.written;
        self.add_terminal("end of input", false);
        for rule in &written.rules {
            self.names.rules.add(&rule.name.text);
            self.names.declared.push(&rule.name.text);
        }
        for (index, token) in written.tokens.iter().enumerate() {
            let Some(TerminalName { word, quoted }) = &token.name else { continue };
            if self.find_terminal(&word.text, *quoted).is_some()
                || !quoted && self.names.rules.has(&word.text)
            {
                self.problems.push(Problem::DeclaredTwice(word.text.clone()).at(word.at));
                continue;
            }
            let id = self.add_terminal(&word.text, *quoted);
            self.out.terminals[id].declaration = Some(index);
            if let Some(code) = token.ty.as_ref().filter(|_| self.typed) {
                self.out.terminals[id].ty = self.written_type(code, Vec::new());
            }
            if !quoted {
                self.names.declared.push(&word.text);
            }
        }
        if written.options.tokens.is_none() {
            for (name, _) in &BUILT_IN {
                self.names.declared.push(name);
            }
        }
        let Names { declared, shortenings, near, .. } = &mut self.names;
        for (index, name) in declared.iter().enumerate() {
            if name.chars().filter(|&it| char::is_alphabetic(it)).count() >= 3 {
                for key in &spelling::shortenings(name) {
                    let (number, is_new) = shortenings.add(key);
                    if is_new {
                        near.push(Vec::new());
                    }
                    near[number].push(index);
                }
            }
        }
    }

    fn key(&self, text: &str, is_literal: bool) -> String {
        match is_literal {
            true if self.written.options.ignore_case => format!("\"{}", spelling::folded(text)),
            true => format!("\"{text}"),
            false => text.to_owned(),
        }
    }

    fn find_terminal(&self, text: &str, is_literal: bool) -> Option<TerminalId> {
        self.names.terminals.get(&self.key(text, is_literal)).map(TerminalId::new)
    }

    fn add_terminal(&mut self, text: &str, is_literal: bool) -> TerminalId {
        self.names.terminals.add(&self.key(text, is_literal));
        let ty = if self.typed { TypeId::TEXT } else { TypeId::UNIT };
        self.out.terminals.push(Terminal {
            text: text.to_owned(),
            is_literal,
            ty,
            declaration: None,
            used_at: None,
        })
    }

    fn use_terminal(&mut self, text: &str, is_literal: bool, at: Location) -> TerminalId {
        let id = self
            .find_terminal(text, is_literal)
            .unwrap_or_else(|| self.add_terminal(text, is_literal));
        self.out.terminals[id].used_at.get_or_insert(at);
        id
    }

    pub(super) fn literal(&mut self, text: &str, at: Location) -> TerminalId {
        if text.is_empty() {
            self.problems.push(Problem::EmptyLiteral.at(at));
        } else if self.written.options.tokens.is_some() && self.find_terminal(text, true).is_none()
        {
            self.problems.push(Problem::LiteralNotDeclared(text.to_owned()).at(at));
        }
        self.use_terminal(text, true, at)
    }

    pub(super) fn is_token(&self, name: &str) -> bool {
        self.find_terminal(name, false).is_some()
            || self.written.options.tokens.is_none()
                && BUILT_IN.iter().any(|(builtin, _)| *builtin == name)
    }

    pub(super) fn is_declared(&self, name: &str) -> bool {
        self.names.rules.has(name) || self.is_token(name)
    }

    /// Whether some `->` rule has this word without quotes, as a terminal.
    pub(super) fn stands_for_itself(&self, word: &str) -> bool {
        self.names.judged.has(&format!("true{word}"))
    }

    /// The terminal that stands for the alternatives of a rule that could not be read.
    pub(super) fn unread_terminal(&mut self, rule: &str, at: Location) -> TerminalId {
        self.use_terminal(&format!("<{rule}>"), false, at)
    }

    /// The terminal for a name that is no rule's. A `bare` one may stand for itself.
    pub(super) fn terminal(&mut self, name: &str, bare: bool, at: Location) -> TerminalId {
        if self.is_token(name) {
            return self.use_terminal(name, false, at);
        }
        if name == END_OF_INPUT && !bare {
            self.out.terminals[TerminalId::END].used_at.get_or_insert(at);
            return TerminalId::END;
        }
        if self.names.judged.add(&format!("{bare}{name}")).1 {
            let near_miss = if bare { self.near_miss(name) } else { None };
            if let Some(problem) = self.run_together(name).filter(|_| near_miss.is_none()) {
                self.problems.push(problem.at(at));
                return self.use_terminal(name, true, at);
            }
            if bare && near_miss.is_none() && !spelling::looks_like_a_rule(name) {
                self.problems.extend((name == END_OF_INPUT).then(|| Problem::BareEof.at(at)));
                return self.literal(name, at);
            }
            let suggestion = near_miss.or_else(|| self.suggest(name));
            self.problems.push(Problem::Undeclared { name: name.to_owned(), suggestion }.at(at));
        }
        self.use_terminal(name, true, at)
    }

    fn suggest(&self, name: &str) -> Option<String> {
        (self.problems.len() < SUGGESTIONS)
            .then(|| spelling::suggest(name, &self.names.declared))?
    }

    fn near_miss(&self, word: &str) -> Option<String> {
        if spelling::is_common_keyword(word) {
            return None;
        }
        for key in &spelling::shortenings(word) {
            let Some(number) = self.names.shortenings.get(key) else { continue };
            for &index in &self.names.near[number] {
                let name = self.names.declared[index];
                if spelling::one_slip_apart(word, name) && !self.is_meant(word, name) {
                    return Some(name.to_owned());
                }
            }
        }
        None
    }

    /// Whether a word one slip from a declared name is a keyword all the same.
    fn is_meant(&self, word: &str, name: &str) -> bool {
        let Some(rule) = self.names.rules.get(name) else {
            // `sum` and `nun` are words of their own, and the user never declared `num`.
            let declared = self
                .find_terminal(name, false)
                .is_some_and(|id| self.out.terminals[id].declaration.is_some());
            return name == "num" && !declared && !matches!(word, "nmu" | "unm" | "numm" | "nums");
        };
        // `Print -> print Expr` is named after its keyword.
        let starts_with_word =
            |form: &Form| matches!(form, Form::Bare(text) | Form::Literal(text) if text == word);
        word.to_lowercase() == name.to_lowercase()
            && self.written.rules[rule]
                .alternatives
                .iter()
                .all(|it| it.parts.first().is_none_or(|it| starts_with_word(&it.form)))
    }

    pub(super) fn check_label(&mut self, label: &Word) {
        if self.is_declared(&label.text) {
            self.problems.push(Problem::LabelIsDeclared(label.text.clone()).at(label.at));
        } else if self.written.options.context.iter().any(|(name, _)| name.text == label.text) {
            self.problems.push(Problem::LabelIsContext(label.text.clone()).at(label.at));
        } else if self.typed && matches!(label.text.as_str(), "self" | "Self" | "super" | "crate")
            || label.text.contains('\'')
        {
            self.problems.push(Problem::LabelIsReserved(label.text.clone()).at(label.at));
        }
    }

    /// The terminals that an attribute names. One that no rule uses settles nothing.
    pub(super) fn named_terminals(
        &mut self,
        names: &[TerminalName],
        attribute: &'static str,
    ) -> Vec<(TerminalId, Location)> {
        let mut terminals = Vec::new();
        for name in names {
            let TerminalName { word, quoted } = name;
            match self
                .find_terminal(&word.text, *quoted)
                .or_else(|| self.find_terminal(&word.text, true))
            {
                Some(id) => terminals.push((id, word.at)),
                None => self.problems.push(
                    Problem::NoSuchTerminal { attribute, terminal: name.to_string() }.at(word.at),
                ),
            }
        }
        terminals
    }
}
