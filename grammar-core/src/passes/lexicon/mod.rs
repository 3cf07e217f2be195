//! Works out the lexer: which patterns it has, in what order they win ties, and what is wrong
//! with them. Whatever passes here, logos accepts.

mod automaton;
mod fallbacks;
pub(crate) mod fast_path;
mod lazy;
mod own_lexer;
mod ranges;
mod regex;

use crate::base::Location;
use crate::base::ids::{Id, TerminalId};
use crate::diagnostic::{Diagnostic, Limit, Problem};
pub use crate::model::built_in::BUILT_IN;
use crate::model::plain;
use crate::model::written::{self, Code, Matcher, Word};
use automaton::Automaton;
use regex::Regex;

const WHITESPACE: &str = r"[ \t\r\n]";

/// How text becomes tokens.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Lexicon {
    /// The longest match wins, and on a tie the earliest. There are none with `#![tokens]`.
    pub patterns: Vec<Pattern>,
    /// The built-in `id`, if it is used: a name may go on beyond ASCII, where its pattern stops.
    pub identifier: Option<TerminalId>,
    /// With `#![tokens]`, the Rust pattern of each terminal, in the order of declaration.
    pub variants: Vec<(TerminalId, Code)>,
    /// How a token is read where its own terminal cannot stand.
    pub fallbacks: Vec<Fallback>,
}

/// One thing that the lexer matches.
#[derive(Debug)]
#[non_exhaustive]
pub struct Pattern {
    /// The regular expression, with no lazy repetition and no look-around.
    pub source: String,
    /// Its terminal, or `None` if it is skipped.
    pub terminal: Option<TerminalId>,
    /// The function that extends a match.
    pub hook: Option<Code>,
    /// Where it was written, unless it is built in.
    pub at: Option<Location>,
    regex: Regex,
}

/// A second reading of a token, from `#![soft]` or `#![split]`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Fallback {
    /// The terminal that cannot stand.
    pub terminal: TerminalId,
    /// What is read in its place.
    pub instead: TerminalId,
    /// For a split, the length of the first part in bytes and the terminal of the second.
    pub rest: Option<(usize, TerminalId)>,
}

/// Builds the lexicon of a grammar, and finds the mistakes in its tokens.
pub fn build(written: &written::Grammar, grammar: &plain::Grammar) -> (Lexicon, Vec<Diagnostic>) {
    let mut problems = Vec::new();
    if written.options.tokens.is_some() {
        let variants = own_lexer::variants(written, grammar, &mut problems);
        let is_name = |terminal: &plain::Terminal| {
            terminal.name() == "id"
                && terminal.declaration.is_some_and(|index| written.tokens[index].ty.is_none())
        };
        let name = grammar.terminals.iter().position(is_name).map(TerminalId::new);
        let fallbacks = fallbacks::resolve(&written.options, grammar, &|_| name, &mut problems);
        return (Lexicon { variants, fallbacks, ..Lexicon::default() }, problems);
    }
    let mut builder = Builder { lexicon: Lexicon::default(), problems };
    builder.literals(grammar, written.options.ignore_case);
    builder.declared(written, grammar);
    builder.built_in(grammar);
    builder.whitespace(written.options.whitespace.as_ref());
    let Builder { mut lexicon, mut problems } = builder;
    if problems.is_empty() {
        match Automaton::new(&lexicon.patterns) {
            Ok(automaton) => {
                problems = shadowed(&lexicon.patterns, &automaton, grammar);
                let name = |word: &str| lexicon.name_for(word, &automaton, grammar);
                lexicon.fallbacks =
                    fallbacks::resolve(&written.options, grammar, &name, &mut problems);
            }
            Err(culprit) => {
                let at = lexicon.patterns[culprit].at.unwrap_or(written.rules[0].name.at);
                problems.push(Problem::Limit(Limit::LexerStates).at(at));
            }
        }
    }
    (lexicon, problems)
}

impl Lexicon {
    /// The token that would match a keyword's text if the keyword did not.
    fn name_for(
        &self,
        word: &str,
        automaton: &Automaton,
        grammar: &plain::Grammar,
    ) -> Option<TerminalId> {
        for &index in automaton.matches(word) {
            if let Some(id) = self.patterns[index].terminal
                && !grammar.terminals[id].is_literal
            {
                return Some(id);
            }
        }
        let is_name = word.chars().next().is_some_and(unicode_ident::is_xid_start)
            && word.chars().all(unicode_ident::is_xid_continue);
        if is_name { self.identifier } else { None }
    }
}

struct Builder {
    lexicon: Lexicon,
    problems: Vec<Diagnostic>,
}

impl Builder {
    fn literals(&mut self, grammar: &plain::Grammar, ignore_case: bool) {
        for id in grammar.terminals.ids() {
            let terminal = &grammar.terminals[id];
            if terminal.is_literal && !terminal.text.is_empty() {
                let (source, regex) = regex::literal(&terminal.text, ignore_case);
                self.lexicon.patterns.push(Pattern {
                    source,
                    terminal: Some(id),
                    hook: None,
                    at: terminal.used_at,
                    regex,
                });
            }
        }
    }

    fn declared(&mut self, written: &written::Grammar, grammar: &plain::Grammar) {
        let mut terminals = vec![None; written.tokens.len()];
        for id in grammar.terminals.ids() {
            if let Some(index) = grammar.terminals[id].declaration {
                terminals[index] = Some(id.index());
            }
        }
        for (index, token) in written.tokens.iter().enumerate() {
            let terminal = terminals[index].map(TerminalId::new);
            match (&token.matcher, &token.name, &token.ty) {
                (Matcher::Variant(code), ..) => {
                    self.problems.push(Problem::NeedsOwnLexer("a Rust pattern").at(code.at))
                }
                (_, _, Some(ty)) => {
                    self.problems.push(Problem::NeedsOwnLexer("a token with a type").at(ty.at))
                }
                (_, Some(name), _) if name.quoted => self
                    .problems
                    .push(Problem::NeedsOwnLexer("declaring a literal").at(name.word.at)),
                (Matcher::Pattern { pattern, hook }, ..) => {
                    self.add(&pattern.text, terminal, hook.clone(), Some(pattern.at))
                }
            }
        }
    }

    fn built_in(&mut self, grammar: &plain::Grammar) {
        for id in grammar.terminals.ids() {
            let terminal = &grammar.terminals[id];
            let pattern = BUILT_IN.iter().find(|(name, _)| *name == terminal.text);
            if let Some((name, source)) =
                pattern.filter(|_| !terminal.is_literal && terminal.declaration.is_none())
            {
                self.add(source, Some(id), None, None);
                if let Some(pattern) = self.lexicon.patterns.last_mut() {
                    pattern.at = terminal.used_at;
                }
                if *name == "id" {
                    self.lexicon.identifier = Some(id);
                }
            }
        }
    }

    fn whitespace(&mut self, option: Option<&Word>) {
        match option {
            Some(pattern) if pattern.text.is_empty() => {}
            Some(pattern) => self.add(&pattern.text, None, None, Some(pattern.at)),
            None => {
                // A whole run would swallow a token such as "\n" that stands in the middle of it.
                let starts_blank = |it: &Pattern| {
                    b" \t\r\n".iter().any(|&byte| fast_path::first_bytes(&it.regex).contains(byte))
                };
                let repeat = if self.lexicon.patterns.iter().any(starts_blank) { "" } else { "+" };
                self.add(&format!("{WHITESPACE}{repeat}"), None, None, None);
            }
        }
    }

    fn add(
        &mut self,
        source: &str,
        terminal: Option<TerminalId>,
        hook: Option<Code>,
        at: Option<Location>,
    ) {
        match regex::parse(source) {
            Ok((source, regex)) => {
                self.lexicon.patterns.push(Pattern { source, terminal, hook, at, regex })
            }
            Err(problem) => self.problems.extend(at.map(|at| problem.at(at))),
        }
    }
}

/// The written patterns that lose every tie.
fn shadowed(
    patterns: &[Pattern],
    automaton: &Automaton,
    grammar: &plain::Grammar,
) -> Vec<Diagnostic> {
    let name = |index: usize| patterns[index].terminal.map(|id| grammar.terminals[id].name());
    let mut problems = Vec::new();
    for (index, rivals) in automaton.rivals(patterns.len()).iter().enumerate() {
        let (Some(at), false) = (patterns[index].at, rivals.is_empty()) else { continue };
        // Text that two patterns both skip is skipped all the same.
        if name(index).is_some() || rivals.iter().any(|&rival| name(rival).is_some()) {
            let rivals: Vec<_> = rivals.iter().map(|&rival| name(rival)).collect();
            problems.push(Problem::NeverMatches { token: name(index), rivals }.at(at));
        }
    }
    problems
}
