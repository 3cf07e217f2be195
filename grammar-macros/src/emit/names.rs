//! Rust names for rules, terminals and nonterminals.

use std::collections::HashSet;

use foretell_core::{ll, plain, spelling, written};
use proc_macro2::{Ident, Span};

pub(super) struct Names {
    /// By written rule: what follows `parse_`, and the variant of `Rule`.
    pub rules: Vec<(String, Ident)>,
    /// By terminal: its variant of `Terminal`, and how errors name it.
    pub terminals: Vec<(Ident, String)>,
    /// By terminal: the constant that holds its number.
    pub constants: Vec<Ident>,
    /// By nonterminal.
    pub functions: Vec<Ident>,
}

impl Names {
    pub fn new(written: &written::Grammar, plain: &plain::Grammar, ll: &ll::Grammar) -> Self {
        let terminals: Vec<(&str, bool)> =
            plain.terminals.iter().skip(1).map(|it| (it.text.as_str(), it.is_literal)).collect();
        let mut names = Self::with_terminals(written, &terminals);
        let mut taken = HashSet::new();
        let function = |it: &ll::Nonterminal| {
            identifier(
                &unique(format!("rule_{}", unprimed(&it.name)), &mut taken),
                Span::call_site(),
            )
        };
        names.functions = ll.nonterminals.iter().map(function).collect();
        names
    }

    /// The names that can be told from a grammar with errors.
    pub fn partial(written: &written::Grammar) -> Self {
        fn collect<'a>(
            part: &'a written::Part,
            written: &written::Grammar,
            out: &mut Vec<(&'a str, bool)>,
        ) {
            use written::Form;
            let is_token = |name: &str| {
                out.contains(&(name, false))
                    || foretell_core::lexicon::BUILT_IN.iter().any(|it| it.0 == name)
            };
            let (terminal, inner): (_, Vec<&written::Part>) = match &part.form {
                Form::Literal(text) | Form::Mark(text) => (Some((text.as_str(), true)), Vec::new()),
                Form::Bare(name) if written.rules.iter().any(|rule| rule.name.text == *name) => {
                    (None, Vec::new())
                }
                Form::Bare(name) => (Some((name.as_str(), !is_token(name))), Vec::new()),
                Form::Name(name, arguments) => {
                    (is_token(name).then_some((name.as_str(), false)), arguments.iter().collect())
                }
                Form::Group(alternatives) => {
                    (None, alternatives.iter().flat_map(|it| &it.parts).collect())
                }
                Form::Optional(item) => (None, vec![item]),
                Form::Repeat { item, separator, .. } => {
                    (None, [&**item].into_iter().chain(separator.as_deref()).collect())
                }
                _ => (None, Vec::new()),
            };
            out.extend(terminal.filter(|terminal| !out.contains(terminal)));
            inner.into_iter().for_each(|part| collect(part, written, out));
        }
        let mut terminals = written
            .tokens
            .iter()
            .flat_map(|token| &token.name)
            .map(|it| (it.word.text.as_str(), it.quoted))
            .collect();
        for alternative in written.rules.iter().flat_map(|rule| &rule.alternatives) {
            alternative.parts.iter().for_each(|part| collect(part, written, &mut terminals));
        }
        for part in written.rules.iter().flat_map(|rule| rule.unread.iter().flatten()) {
            collect(part, written, &mut terminals);
        }
        Self::with_terminals(written, &terminals)
    }

    fn with_terminals(written: &written::Grammar, terminals: &[(&str, bool)]) -> Self {
        let (mut stems, mut variants) = (HashSet::new(), HashSet::new());
        let mut rules = Vec::new();
        for rule in &written.rules {
            let stem = unique(unprimed(&rule.name.text), &mut stems);
            let variant = identifier(&unique(usable(&stem), &mut variants), Span::call_site());
            rules.push((stem, variant));
        }
        // Tokens have the first claim to a name, since the user chose it.
        let mut taken = HashSet::new();
        let mut variants = vec![String::new(); terminals.len()];
        for literals in [false, true] {
            for (variant, &(text, _)) in
                variants.iter_mut().zip(terminals).filter(|(_, it)| it.1 == literals)
            {
                *variant = unique(
                    usable(&if literals { describe(text) } else { unprimed(text) }),
                    &mut taken,
                );
            }
        }
        let mut names =
            Self { rules, terminals: Vec::new(), constants: Vec::new(), functions: Vec::new() };
        names.terminals.push((
            identifier(&unique("Invalid".to_owned(), &mut taken), Span::call_site()),
            "end of input".to_owned(),
        ));
        names.constants.push(Ident::new("END", Span::call_site()));
        for (variant, &(text, is_literal)) in variants.iter().zip(terminals) {
            names.terminals.push((
                identifier(variant, Span::call_site()),
                if is_literal { format!("{text:?}") } else { text.to_owned() },
            ));
            names.constants.push(Ident::new(&format!("T_{variant}"), Span::call_site()));
        }
        names
    }

    /// The variant of `Terminal` for text that is no token. It takes the place of the end of the input.
    pub fn invalid(&self) -> &Ident {
        &self.terminals[0].0
    }
}

/// The name as an identifier, raw if it is a keyword.
pub(super) fn identifier(name: &str, span: Span) -> Ident {
    let name = usable(&unprimed(name));
    if spelling::is_keyword(&name) { Ident::new_raw(&name, span) } else { Ident::new(&name, span) }
}

fn unprimed(name: &str) -> String {
    name.replace('\'', "_prime")
}

/// These five cannot even be raw identifiers.
fn usable(name: &str) -> String {
    if matches!(name, "self" | "Self" | "super" | "crate" | "_") {
        format!("{name}_")
    } else {
        name.to_owned()
    }
}

fn unique(stem: String, taken: &mut HashSet<String>) -> String {
    let (mut name, mut number) = (stem.clone(), 1);
    while !taken.insert(name.clone()) {
        number += 1;
        name = format!("{stem}{number}");
    }
    name
}

const MARKS: &str = "+Plus -Minus *Star /Slash %Percent ^Caret &Ampersand |Bar ~Tilde !Bang ?Question =Equals <Less \
    >Greater (LeftParen )RightParen [LeftBracket ]RightBracket {LeftBrace }RightBrace ,Comma .Dot :Colon ;Semicolon \
    #Hash @At $Dollar \\Backslash 'Apostrophe \"Quote `Backtick _Underscore \nNewline \tTab \rReturn";

/// `"if"` as `If`, `"<="` as `LessEquals`, `"1"` as `N1`.
fn describe(text: &str) -> String {
    let (mut name, mut starts_word) = (String::new(), true);
    let is_word = text.starts_with(char::is_alphabetic);
    for letter in text.chars() {
        let is_letter = letter.is_ascii_digit() || spelling::starts_a_name(letter);
        match letter {
            '0'..='9' if name.is_empty() => name.extend(['N', letter]),
            _ if is_letter && starts_word && letter.to_uppercase().all(spelling::starts_a_name) => {
                name.extend(letter.to_uppercase())
            }
            _ if is_letter => name.push(letter),
            '_' | ' ' if is_word => {}
            _ => match MARKS.split(' ').find_map(|entry| entry.strip_prefix(letter)) {
                Some(word) => name += word,
                None => name += &format!("U{:04X}", letter as u32),
            },
        }
        starts_word = !is_letter;
    }
    if name.is_empty() { "Empty".to_owned() } else { name }
}
