//! Texts for terminals, and what to put between them.

use foretell::engine::{Patterns, Token, lex};
use foretell_core::ids::{Id, TerminalId};
use regex_syntax::hir::{Class, Hir, HirKind};

use super::random::Random;
use crate::output::steers;
use crate::parser::Parser;

/// How many texts are wanted for a pattern, and how many are drawn to find them.
const WANTED: usize = 24;
const DRAWS: usize = 600;

/// The characters to draw from, the most readable first.
const ALPHABETS: [&[(char, char)]; 4] =
    [&[('0', '9'), ('a', 'z')], &[(' ', '~')], &[('\n', '\n')], &[('\0', char::MAX)]];

pub(super) struct Samples<'a> {
    parser: &'a Parser<'a>,
    /// For each terminal, texts that are read as that terminal.
    texts: Vec<Vec<String>>,
    /// What may stand between two tokens, the plainest first.
    gaps: Vec<String>,
}

impl<'a> Samples<'a> {
    pub fn new(parser: &'a Parser<'a>, random: &mut Random) -> Self {
        let (plain, lexer) = (&parser.document.plain, &parser.lexer);
        let mut texts = vec![Vec::new(); plain.terminals.len()];
        let mut gaps = [" ", "", "\t", "\n"].map(String::from).to_vec();
        for pattern in parser.lexicon.patterns.iter().filter(|pattern| pattern.hook.is_none()) {
            match pattern.terminal {
                Some(id) if plain.terminals[id].is_literal => {
                    texts[id.index()].push(plain.terminals[id].text.clone());
                }
                Some(id) => {
                    let is_whole = |text: &str| {
                        let whole =
                            Token { terminal: id.index() as u16, start: 0, end: text.len() };
                        lex(&lexer, text, 0) == whole
                    };
                    texts[id.index()] = draws(&pattern.source, random, &is_whole);
                }
                None => {
                    let is_whole =
                        |text: &str| !text.is_empty() && lexer.longest(text).1 == text.len();
                    let shortest = draws(&pattern.source, random, &is_whole).into_iter();
                    let shortest = shortest.min_by_key(String::len);
                    gaps.extend(shortest.into_iter().flat_map(|gap| [gap.clone(), gap + "\n"]));
                }
            }
        }
        Self { parser, texts, gaps }
    }

    pub fn has(&self, terminal: TerminalId) -> bool {
        !self.texts[terminal.index()].is_empty()
    }

    /// A text that is meant to be read as these terminals.
    pub fn spell(&self, terminals: &[TerminalId], random: &mut Random) -> String {
        const TRIES: usize = 4;
        let (mut text, mut previous) = (String::new(), None::<Token>);
        for terminal in terminals {
            let (length, mut token) = (text.len(), None);
            'tries: for _ in 0..TRIES {
                let Some(word) = random.pick(&self.texts[terminal.index()]) else { break };
                let gaps = if previous.is_some() { &self.gaps[..] } else { &[String::new()] };
                for gap in gaps {
                    text.truncate(length);
                    text.extend([gap.as_str(), word]);
                    let (start, end) = (length + gap.len(), text.len());
                    let new = Token { terminal: terminal.index() as u16, start, end };
                    token = Some(new);
                    let reads = |token: Token, at| lex(&&self.parser.lexer, &text, at) == token;
                    if previous.is_none_or(|it| reads(it, it.start)) && reads(new, length) {
                        break 'tries;
                    }
                }
                // Nothing keeps them apart. They may still parse if they touch, by `#![split]`.
                let start = token.map_or(length, |token| token.start);
                text.replace_range(length..start, "");
                token = token.map(|token| Token { start: length, end: text.len(), ..token });
            }
            previous = token;
        }
        text
    }
}

/// Distinct matches of a pattern that pass a test. Odd ones are tried only for want of plain ones.
fn draws(pattern: &str, random: &mut Random, passes: &dyn Fn(&str) -> bool) -> Vec<String> {
    let Ok(hir) = regex_syntax::parse(pattern) else { return Vec::new() };
    let mut found = Vec::new();
    for plainest in 0..ALPHABETS.len() {
        for _ in 0..DRAWS {
            let mut draw = Draw { random, plainest, text: String::new() };
            draw.add(&hir);
            if !found.contains(&draw.text) && passes(&draw.text) {
                found.push(draw.text);
            }
            if found.len() == WANTED {
                break;
            }
        }
        if !found.is_empty() {
            break;
        }
    }
    if found.iter().any(|text| !text.contains(steers)) {
        found.retain(|text| !text.contains(steers));
    }
    found
}

struct Draw<'a> {
    random: &'a mut Random,
    /// The first of [`ALPHABETS`] to try.
    plainest: usize,
    text: String,
}

impl Draw<'_> {
    /// Past this many bytes every repetition is as short as it can be.
    const LONG: usize = 24;

    fn add(&mut self, hir: &Hir) {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => self.text += &String::from_utf8_lossy(&literal.0),
            HirKind::Class(class) => {
                let letter = self.member(class);
                self.text.extend(letter);
            }
            HirKind::Capture(capture) => self.add(&capture.sub),
            HirKind::Concat(parts) => parts.iter().for_each(|part| self.add(part)),
            HirKind::Alternation(options) => {
                let chosen = self.random.below(options.len());
                self.add(&options[chosen]);
            }
            HirKind::Repetition(repetition) => {
                (0..repetition.min).for_each(|_| self.add(&repetition.sub));
                for _ in repetition.min..repetition.max.unwrap_or(u32::MAX) {
                    if self.text.len() > Self::LONG || self.random.below(2 + self.plainest) == 0 {
                        break;
                    }
                    self.add(&repetition.sub);
                }
            }
        }
    }

    fn member(&mut self, class: &Class) -> Option<char> {
        let ranges: Vec<(char, char)> = match class {
            Class::Unicode(class) => class.iter().map(|it| (it.start(), it.end())).collect(),
            Class::Bytes(class) => {
                class.iter().map(|it| (it.start().into(), it.end().into())).collect()
            }
        };
        ALPHABETS[self.plainest..].iter().find_map(|alphabet| {
            let within = |&(low, high): &(char, char)| {
                ranges.iter().map(move |&(start, end)| start.max(low)..=end.min(high))
            };
            let common: Vec<_> =
                alphabet.iter().flat_map(within).filter(|it| !it.is_empty()).collect();
            let mut range = self.random.pick(&common)?.clone();
            range.nth(self.random.below(range.size_hint().0))
        })
    }
}
