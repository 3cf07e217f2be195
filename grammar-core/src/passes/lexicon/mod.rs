//! Works out the lexer: which patterns it has, in what order they win ties, and what is wrong
//! with them.
//!
//! logos matches the plain patterns, and accepts whatever passes here. The others are *set aside*,
//! for the runtime to match from [`Tables`]. `roles.rs` says which, and why.

mod alphabet;
mod automaton;
mod bytes;
pub(crate) mod enclosures;
mod fallbacks;
pub(crate) mod fast_path;
mod gather;
mod literals;
mod nfa;
mod overlaps;
mod own_lexer;
pub(crate) mod prospects;
mod ranges;
mod regex;
mod roles;
mod shadows;
pub(crate) mod short;
mod syntax;
mod tables;
pub(crate) mod words;

use crate::base::ids::{Id, TerminalId};
use crate::base::{Location, TerminalSet};
use crate::diagnostic::{Diagnostic, Limit, Problem};
pub use crate::model::built_in::BUILT_IN;
use crate::model::ll::tables::FIRST_SKIP;
use crate::model::written::{self, Code};
use crate::model::{ll, plain};
use fast_path::FastPath;
use regex::Regex;
#[doc(hidden)]
pub use tables::Tables;
use words::Words;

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
    /// Whether only the terminals that can stand are matched, by `#![contextual]`.
    pub is_contextual: bool,
    /// What a generated lexer needs beside logos, if anything.
    pub(crate) tables: Option<Tables>,
    pub(crate) words: Option<Words>,
    /// What stands in front of logos, if the lexer is generated.
    pub(crate) fast_path: Option<FastPath>,
}

/// One thing that the lexer matches.
#[derive(Debug)]
#[non_exhaustive]
pub struct Pattern {
    /// Its regular expression, without any test of what comes next. One with a lazy repetition ends
    /// where the `regex` crate's match does, and that of `nested` leaves the pairs uncounted.
    pub source: String,
    /// The pattern or the literal as it was written.
    pub written: String,
    /// Its terminal, or `None` if it is skipped.
    pub terminal: Option<TerminalId>,
    /// The name in `skip name = …`.
    pub skip_name: Option<String>,
    /// The function that extends a match.
    pub hook: Option<Code>,
    /// Where it was written, unless it is built in.
    pub at: Option<Location>,
    regex: Regex,
    /// The opener and the closer of `nested`.
    pair: Option<[String; 2]>,
    is_literal: bool,
    /// Whether it is a keyword, and not soft.
    is_reserved: bool,
    pub(crate) is_verbatim: bool,
    /// For a skip: it does not match where one of these can stand.
    not_before: Vec<TerminalId>,
    /// Whether it is white space, which in context stops in front of a token.
    yields: bool,
    /// Whether logos is not given it.
    pub(crate) is_aside: bool,
    /// In context, what could be read in its place where it cannot stand. The end of the input stands
    /// for any skip.
    rivals: TerminalSet,
    /// Whether it can read the same text in vain again and again.
    overruns: bool,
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
    build_with(written, grammar, None)
}

/// The same. The rewritten grammar tells more exactly which terminals can stand together.
pub(crate) fn build_with(
    written: &written::Grammar,
    grammar: &plain::Grammar,
    rewritten: Option<&ll::Grammar>,
) -> (Lexicon, Vec<Diagnostic>) {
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
    let mut lexicon = gather::patterns(written, grammar, &mut problems);
    if problems.iter().any(Diagnostic::is_error) {
        return (lexicon, problems);
    }
    match roles::assign(&mut lexicon) {
        Ok(roles::Together { ordinary, with_verbatim }) => {
            if let Some(all) = with_verbatim.as_ref().unwrap_or(&ordinary) {
                let (patterns, grammars) = (&lexicon.patterns[..], (grammar, rewritten));
                problems.append(&mut shadows::shadowed(
                    (patterns, all),
                    grammars,
                    lexicon.is_contextual,
                ));
            }
            let name = |word: &str| lexicon.name_for(word);
            lexicon.fallbacks = fallbacks::resolve(&written.options, grammar, &name, &mut problems);
            lexicon.fast_path = Some(FastPath::new(&lexicon, grammar, ordinary.as_ref()));
        }
        Err(culprit) => {
            let at = lexicon.patterns[culprit].at.unwrap_or(written.rules[0].name.at);
            problems.push(Problem::Limit(Limit::LexerStates).at(at));
        }
    }
    (lexicon, problems)
}

impl Lexicon {
    /// The tables of a lexer that has no logos, unless they would be too large.
    #[doc(hidden)]
    pub fn tables_for_all(&self) -> Option<Tables> {
        Tables::new(self, &|_| true).ok()
    }

    /// What the runtime calls a pattern: its terminal, or a number that no terminal has.
    #[doc(hidden)]
    pub fn number(&self, index: usize) -> usize {
        self.patterns[index].terminal.map_or(FIRST_SKIP + index, Id::index)
    }

    /// Whether what a token is can depend on what can stand.
    pub(crate) fn reads_in_context(&self) -> bool {
        !self.fallbacks.is_empty() || self.is_contextual
    }

    /// Whether a match of the pattern is the token only if it can stand.
    pub(crate) fn is_in_question(&self, index: usize) -> bool {
        let pattern = &self.patterns[index];
        pattern.is_contested()
            || self.fallbacks.iter().any(|it| Some(it.terminal) == pattern.terminal)
    }

    /// The token that would match a keyword's text if the keyword did not.
    fn name_for(&self, word: &str) -> Option<TerminalId> {
        let named = self.patterns.iter().filter(|it| !it.is_literal && !it.is_verbatim);
        let name = named.filter(|it| it.regex.matches(word)).find_map(|it| it.terminal);
        name.or(self.identifier.filter(|_| literals::is_keyword(word)))
    }
}

impl Pattern {
    fn new(
        written: &str,
        regex: Regex,
        terminal: Option<TerminalId>,
        at: Option<Location>,
    ) -> Self {
        Self {
            source: regex.to_string(),
            written: written.to_owned(),
            terminal,
            skip_name: None,
            hook: None,
            at,
            regex,
            pair: None,
            is_literal: false,
            is_reserved: false,
            is_verbatim: false,
            not_before: Vec::new(),
            yields: false,
            is_aside: false,
            rivals: TerminalSet::default(),
            overruns: false,
        }
    }

    fn is_contested(&self) -> bool {
        !self.rivals.is_empty()
    }

    /// Whether it shares one automaton with the others of its kind, as keywords and marks do.
    fn is_spelled(&self) -> bool {
        let is_special = self.is_verbatim || self.yields || !self.not_before.is_empty();
        self.is_literal || !is_special && self.regex.is_spelled()
    }

    /// Whether an automaton that it shares with others says exactly where it matches.
    fn is_told_by_its_states(&self) -> bool {
        self.pair.is_none() && !(self.regex.is_lazy() && self.regex.looks_ahead())
    }

    /// Whether a match of it is a token as it stands.
    fn is_plain_token(&self) -> bool {
        self.terminal.is_some() && self.hook.is_none()
    }

    /// Whether the other's text is reserved against it, even where the other cannot stand.
    fn gives_way_to(&self, other: &Self) -> bool {
        other.is_reserved && self.terminal.is_some() && !self.is_verbatim
    }
}
