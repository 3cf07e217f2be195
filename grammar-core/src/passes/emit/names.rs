//! Rust names for rules, terminals and nonterminals.

use proc_macro2::{Ident, Span};

use crate::base::{CollectVec, Numbering, spelling};
use crate::model::{ll, plain, written};

pub(super) struct Names {
    /// By written rule: what follows `parse_`.
    pub stems: Vec<String>,
    /// By written rule: its variant of `Rule`.
    pub rules: Vec<Ident>,
    /// By terminal: its variant of `Terminal`.
    pub terminals: Vec<Ident>,
    /// By terminal: how errors name it.
    pub in_errors: Vec<String>,
    /// By terminal: the constant that holds its number.
    pub constants: Vec<Ident>,
    /// By nonterminal.
    pub functions: Vec<Ident>,
}

impl Names {
    pub fn new(written: &written::Grammar, plain: &plain::Grammar, ll: &ll::Grammar) -> Self {
        let mut names = Self::without_functions(written, plain);
        let mut taken = Numbering::default();
        let function = |it: &ll::Nonterminal| {
            identifier(
                &unique(format!("rule_{}", unprimed(&it.name)), &mut taken),
                Span::call_site(),
            )
        };
        names.functions = ll.nonterminals.iter().map(function).collect_vec();
        names
    }

    pub fn without_functions(written: &written::Grammar, plain: &plain::Grammar) -> Self {
        let terminals = (*plain.terminals)[1..]
            .iter()
            .map(|it| (it.text.as_str(), it.is_literal))
            .collect_vec();
        Self::with_terminals(written, &terminals)
    }

    /// The names that can be told from a grammar with errors.
    pub fn partial(written: &written::Grammar) -> Self {
        let mut terminals: Vec<_> = written
            .tokens
            .iter()
            .filter_map(|token| {
                let name = token.name.as_ref()?;
                Some((name.word.text.as_str(), name.quoted))
            })
            .collect_vec();
        for rule in &written.rules {
            for alternative in &rule.alternatives {
                find_terminals(&alternative.parts, written, &mut terminals);
            }
        }
        for rule in &written.rules {
            find_terminals(rule.unread.as_deref().unwrap_or(&[]), written, &mut terminals);
        }
        Self::with_terminals(written, &terminals)
    }

    fn with_terminals(written: &written::Grammar, terminals: &[(&str, bool)]) -> Self {
        let (mut taken_stems, mut taken_rules) = (Numbering::default(), Numbering::default());
        let stems = written
            .rules
            .iter()
            .map(|rule| unique(unprimed(&rule.name.text), &mut taken_stems))
            .collect_vec();
        let rules = stems
            .iter()
            .map(|stem| identifier(&unique(usable(stem), &mut taken_rules), Span::call_site()))
            .collect_vec();
        // Tokens have the first claim to a name, since the user chose it.
        let mut taken = Numbering::default();
        let mut variants = terminals
            .iter()
            .map(|&(text, is_literal)| {
                if is_literal { String::new() } else { unique(usable(&unprimed(text)), &mut taken) }
            })
            .collect_vec();
        for (index, &(text, is_literal)) in terminals.iter().enumerate() {
            if is_literal {
                variants[index] = unique(usable(&describe(text)), &mut taken);
            }
        }
        let mut names = Self {
            stems,
            rules,
            terminals: vec![identifier(
                &unique("Invalid".to_owned(), &mut taken),
                Span::call_site(),
            )],
            in_errors: vec!["end of input".to_owned()],
            constants: vec![Ident::new("END", Span::call_site())],
            functions: Vec::new(),
        };
        for (index, &(text, is_literal)) in terminals.iter().enumerate() {
            let variant = &variants[index];
            names.terminals.push(identifier(variant, Span::call_site()));
            names.in_errors.push(if is_literal { format!("{text:?}") } else { text.to_owned() });
            names.constants.push(Ident::new(&format!("T_{variant}"), Span::call_site()));
        }
        names
    }

    /// The variant of `Terminal` for text that is no token. It takes the place of the end of the input.
    pub fn invalid(&self) -> &Ident {
        &self.terminals[0]
    }
}

/// Adds the terminals that stand in these parts, each with whether it is a literal.
fn find_terminals<'a>(
    parts: &'a [written::Part],
    written: &written::Grammar,
    out: &mut Vec<(&'a str, bool)>,
) {
    use std::slice::from_ref;
    use written::Form;
    for part in parts {
        let is_token = |name: &str| {
            out.contains(&(name, false))
                || crate::model::built_in::BUILT_IN.iter().any(|it| it.0 == name)
        };
        let terminal = match &part.form {
            Form::Literal(text) | Form::Mark(text) => Some((text.as_str(), true)),
            Form::Bare(name) if written.rules.iter().any(|rule| rule.name.text == *name) => None,
            Form::Bare(name) => Some((name.as_str(), !is_token(name))),
            Form::Name(name, _) if is_token(name) => Some((name.as_str(), false)),
            _ => None,
        };
        if let Some(terminal) = terminal
            && !out.contains(&terminal)
        {
            out.push(terminal);
        }
        match &part.form {
            Form::Name(_, arguments) => find_terminals(arguments, written, out),
            Form::Group(alternatives) => {
                for alternative in alternatives {
                    find_terminals(&alternative.parts, written, out);
                }
            }
            Form::Optional(item) => find_terminals(from_ref(item), written, out),
            Form::Repeat { item, separator, .. } => {
                find_terminals(from_ref(item), written, out);
                find_terminals(separator.as_deref().map_or(&[], from_ref), written, out);
            }
            _ => {}
        }
    }
}

/// The name as an identifier, raw if it is a keyword.
pub(super) fn identifier(name: &str, span: Span) -> Ident {
    let name = usable(&unprimed(name));
    if spelling::is_keyword(&name) { Ident::new_raw(&name, span) } else { Ident::new(&name, span) }
}

pub(super) fn unprimed(name: &str) -> String {
    name.replace('\'', "_prime")
}

/// These five cannot even be raw identifiers.
pub(super) fn usable(name: &str) -> String {
    if matches!(name, "self" | "Self" | "super" | "crate" | "_") {
        format!("{name}_")
    } else {
        name.to_owned()
    }
}

pub(super) fn unique(stem: String, taken: &mut Numbering) -> String {
    let (mut name, mut number) = (stem.clone(), 1);
    while !taken.add(&name).1 {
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
        let capital = letter.to_string().to_uppercase();
        match letter {
            '0'..='9' if name.is_empty() => name = format!("N{letter}"),
            _ if is_letter && starts_word && capital.chars().all(spelling::starts_a_name) => {
                name += &capital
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
