//! Gathers the patterns of a grammar, in the order that they win ties: the literals, the declared
//! tokens and skips, the built-in tokens, and white space.

use super::bytes::first_bytes;
use super::literals::{self, Literals};
use super::regex::Regex;
use super::{Lexicon, Pattern, ranges, syntax};
use crate::base::ids::{Id, TerminalId};
use crate::base::{CollectVec, Location, spelling};
use crate::diagnostic::{Diagnostic, PatternFault, Problem};
use crate::model::built_in::BUILT_IN;
use crate::model::plain;
use crate::model::written::{self, Matcher, Word};

const WHITESPACE: &str = r"[ \t\r\n]";

struct Gathering<'a> {
    written: &'a written::Grammar,
    grammar: &'a plain::Grammar,
    lexicon: Lexicon,
    problems: &'a mut Vec<Diagnostic>,
}

pub(super) fn patterns(
    written: &written::Grammar,
    grammar: &plain::Grammar,
    problems: &mut Vec<Diagnostic>,
) -> Lexicon {
    let lexicon =
        Lexicon { is_contextual: written.options.contextual.is_some(), ..Lexicon::default() };
    let mut gathering = Gathering { written, grammar, lexicon, problems };
    gathering.declared();
    gathering.built_in();
    gathering.whitespace();
    gathering.literals();
    gathering.lexicon
}

impl<'a> Gathering<'a> {
    fn literal_texts(&self) -> Vec<(TerminalId, &'a str)> {
        let terminals = &self.grammar.terminals;
        let mut texts = Vec::new();
        for id in terminals.ids() {
            if terminals[id].is_literal && !terminals[id].text.is_empty() {
                texts.push((id, terminals[id].text.as_str()));
            }
        }
        texts
    }

    /// They are made last, because what they match depends on the names and the white space.
    fn literals(&mut self) {
        let (options, all) = (&self.written.options, self.literal_texts());
        let texts = all.iter().map(|it| it.1).collect_vec();
        let Lexicon { patterns, is_contextual, identifier, .. } = &mut self.lexicon;
        let literals = Literals::new(
            patterns,
            &texts,
            (options.ignore_case, *is_contextual, identifier.is_some()),
        );
        let key =
            |text: &str| if options.ignore_case { spelling::folded(text) } else { text.to_owned() };
        let soft = options.soft.iter().map(|it| key(&it.text)).collect_vec();
        let pattern = |&(id, text): &(TerminalId, &str)| Pattern {
            is_literal: true,
            is_reserved: literals::is_keyword(text) && !soft.contains(&key(text)),
            ..Pattern::new(text, literals.regex(text), Some(id), self.grammar.terminals[id].used_at)
        };
        // `"a  b"` must beat `"a b"`, whose space stands for any run.
        let (mut stretching, mut exact) = (Vec::new(), Vec::new());
        for pattern in all.iter().map(pattern) {
            match pattern.regex.is_unbounded() {
                true => stretching.push(pattern),
                false => exact.push(pattern),
            }
        }
        exact.append(&mut stretching);
        exact.append(patterns);
        *patterns = exact;
    }

    fn declared(&mut self) {
        let mut terminals = vec![None; self.written.tokens.len()];
        for (id, terminal) in self.grammar.terminals.iter().enumerate() {
            if let Some(index) = terminal.declaration {
                terminals[index] = Some(TerminalId::new(id));
            }
        }
        for (token, terminal) in self.written.tokens.iter().zip(terminals) {
            if let Some(at) = token.verbatim.filter(|_| !self.lexicon.is_contextual) {
                self.problems.push(Problem::VerbatimWithoutContext.at(at));
            }
            let not_before = self.not_before(token);
            let needs_own_lexer = |what, at| Err(Problem::NeedsOwnLexer(what).at(at));
            let pattern = match (&token.matcher, &token.name, &token.ty) {
                (Matcher::Variant(code), ..) => needs_own_lexer("a Rust pattern", code.at),
                (_, _, Some(ty)) => needs_own_lexer("a token with a type", ty.at),
                (_, Some(name), _) if name.quoted => {
                    needs_own_lexer("declaring a literal", name.word.at)
                }
                (Matcher::Pattern { pattern, hook }, ..) => {
                    read(pattern).map(|it| Pattern { hook: hook.clone(), ..it })
                }
                (Matcher::Nested { open, close, hook }, ..) => {
                    nested(open, close).map(|it| Pattern { hook: hook.clone(), ..it })
                }
            };
            match pattern {
                Ok(pattern) => self.lexicon.patterns.push(Pattern {
                    terminal,
                    skip_name: token.skip_name.as_ref().map(|it| it.text.clone()),
                    is_verbatim: token.verbatim.is_some(),
                    yields: token.name.is_none()
                        && pattern.hook.is_none()
                        && not_before.is_empty()
                        && pattern.regex.is_blank(),
                    not_before,
                    ..pattern
                }),
                Err(problem) => self.problems.push(problem),
            }
        }
    }

    fn not_before(&mut self, skip: &written::Token) -> Vec<TerminalId> {
        let mut found = Vec::new();
        for name in &skip.not_before {
            let (text, at) = (&name.word.text, name.word.at);
            let ignores_case = name.quoted && self.written.options.ignore_case;
            let is_meant = |it: &plain::Terminal| {
                it.is_literal == name.quoted
                    && (it.text == *text
                        || ignores_case && spelling::folded(&it.text) == spelling::folded(text))
            };
            let problem = match self.grammar.terminals.iter().position(is_meant) {
                _ if !self.lexicon.is_contextual => Problem::NotBeforeWithoutContext,
                None => {
                    Problem::NoSuchTerminal { attribute: "not_before", terminal: name.to_string() }
                }
                Some(index) => {
                    found.push(TerminalId::new(index));
                    continue;
                }
            };
            self.problems.push(problem.at(at));
        }
        found
    }

    fn built_in(&mut self) {
        for (index, terminal) in self.grammar.terminals.iter().enumerate() {
            let Some(&(name, source)) = BUILT_IN.iter().find(|(name, _)| *name == terminal.text)
            else {
                continue;
            };
            if !terminal.is_literal && terminal.declaration.is_none() {
                let id = Some(TerminalId::new(index));
                self.lexicon.patterns.push(own(source, id, terminal.used_at));
                if name == "id" {
                    self.lexicon.identifier = id;
                }
            }
        }
    }

    fn whitespace(&mut self) {
        let pattern = match &self.written.options.whitespace {
            Some(pattern) if pattern.text.is_empty() => return,
            Some(pattern) => read(pattern),
            None => {
                // A whole run would swallow a token such as "\n" that stands in the middle of it.
                let blanks = first_bytes(&own(WHITESPACE, None, None).regex);
                let mut others = self.lexicon.patterns.iter().filter(|it| !it.is_verbatim);
                let is_shared = others.any(|it| first_bytes(&it.regex).meets(blanks))
                    || self.literal_texts().iter().any(|it| blanks.contains(it.1.as_bytes()[0]));
                Ok(own(&format!("{WHITESPACE}{}", if is_shared { "" } else { "+" }), None, None))
            }
        };
        match pattern {
            Ok(pattern) => self.lexicon.patterns.push(Pattern { yields: true, ..pattern }),
            Err(problem) => self.problems.push(problem),
        }
    }
}

fn read(Word { text, at }: &Word) -> Result<Pattern, Diagnostic> {
    let regex = syntax::parse(text).map_err(|problem| problem.at(*at))?;
    Ok(Pattern::new(text, regex, None, Some(*at)))
}

/// A pattern that is written in this crate.
pub(super) fn own(source: &str, terminal: Option<TerminalId>, at: Option<Location>) -> Pattern {
    Pattern::new(source, syntax::parse(source).expect("our own patterns are sound"), terminal, at)
}

/// Its regular expression matches all that it does, and more.
fn nested(open: &Word, close: &Word) -> Result<Pattern, Diagnostic> {
    let (pair, at) = ([open.text.clone(), close.text.clone()], open.at.to(close.at));
    if pair[0] == pair[1] || pair.iter().any(String::is_empty) {
        return Err(Problem::BadPattern(PatternFault::NoPair).at(at));
    }
    let anything = Regex::at_least(0, ranges::class("(?s)."));
    let regex = Regex::Sequence(vec![Regex::text(&pair[0]), anything, Regex::text(&pair[1])]);
    if regex.size() > crate::base::limits::PATTERN_SIZE {
        return Err(Problem::Limit(crate::diagnostic::Limit::PatternSize).at(at));
    }
    let written = format!("nested({:?}, {:?})", pair[0], pair[1]);
    Ok(Pattern { pair: Some(pair), ..Pattern::new(&written, regex, None, Some(at)) })
}
