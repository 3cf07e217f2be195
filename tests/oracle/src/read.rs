//! Reading plain BNF.

use std::iter::Peekable;
use std::str::Chars;

use crate::grammar::{Grammar, Item, Rule};

#[derive(Debug, PartialEq)]
enum Word {
    Bare(String),
    Quoted(String),
}

impl Word {
    fn is(&self, mark: &str) -> bool {
        matches!(self, Word::Bare(text) if text == mark)
    }
}

impl Grammar {
    /// Reads rules of the form `Name -> a B "quoted" | ε;`.
    ///
    /// Spaces separate symbols, `->` and `|`; only `;` may touch its neighbour. A bare word that
    /// heads a rule is that rule, and any other word is a terminal. Quoted terminals take the
    /// escapes that `{:?}` writes. Repeating a rule's name adds alternatives.
    ///
    /// # Panics
    ///
    /// If the text is not of that form.
    pub fn from_bnf(text: &str) -> Self {
        let words = split(text);
        assert!(
            words.last().is_some_and(|word| word.is(";")),
            "a grammar must end with `;`: {text}"
        );
        let mut grammar = Self { rules: Vec::new() };
        let mut bodies = Vec::new();
        for rule in words[..words.len() - 1].split(|word| word.is(";")) {
            let (name, body) = match rule {
                [Word::Bare(name), arrow, body @ ..] if arrow.is("->") => (name, body),
                _ => panic!("a rule must start with `Name ->`: {rule:?}"),
            };
            assert!(!body.iter().any(|word| word.is("->")), "a `;` is missing after `{name}`");
            let index = grammar.rule_index(name).unwrap_or_else(|| {
                grammar.rules.push(Rule { name: name.clone(), alternatives: Vec::new() });
                grammar.rules.len() - 1
            });
            bodies.push((index, body));
        }
        for (index, body) in bodies {
            for alternative in body.split(|word| word.is("|")) {
                let symbols = alternative.iter().filter(|word| !word.is("ε"));
                let items = symbols.map(|word| resolve(&grammar, word)).collect();
                grammar.rules[index].alternatives.push(items);
            }
        }
        grammar
    }
}

fn resolve(grammar: &Grammar, word: &Word) -> Item {
    match word {
        Word::Bare(name) => {
            grammar.rule_index(name).map_or_else(|| Item::Terminal(name.clone()), Item::Rule)
        }
        Word::Quoted(text) => Item::Terminal(text.clone()),
    }
}

fn split(text: &str) -> Vec<Word> {
    let mut words = Vec::new();
    let mut chars = text.chars().peekable();
    while let Some(first) = chars.next() {
        if first == '"' {
            words.push(Word::Quoted(unquote(&mut chars)));
        } else if first == ';' {
            words.push(Word::Bare(first.into()));
        } else if !first.is_whitespace() {
            let mut word = String::from(first);
            while let Some(next) = chars.next_if(|&c| c != ';' && !c.is_whitespace()) {
                word.push(next);
            }
            words.push(Word::Bare(word));
        }
    }
    words
}

/// Reads up to and including the closing quote.
fn unquote(chars: &mut Peekable<Chars>) -> String {
    let mut text = String::new();
    loop {
        match chars.next().expect("a quote is never closed") {
            '"' => return text,
            '\\' => text.push(unescape(chars).expect("an unknown escape")),
            other => text.push(other),
        }
    }
}

fn unescape(chars: &mut Peekable<Chars>) -> Option<char> {
    match chars.next()? {
        'n' => Some('\n'),
        'r' => Some('\r'),
        't' => Some('\t'),
        '0' => Some('\0'),
        'u' => {
            chars.next_if_eq(&'{')?;
            let digits: String = chars.take_while(|&c| c != '}').collect();
            char::from_u32(u32::from_str_radix(&digits, 16).ok()?)
        }
        same @ ('"' | '\'' | '\\') => Some(same),
        _ => None,
    }
}
