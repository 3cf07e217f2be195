//! What each name, character and string of a yacc file stands for.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};

use foretell::tree::{Node, Token};

use super::Placed;
use super::reader::{Rule, Terminal};
use crate::import::draft::{Names, Symbol};
use crate::import::losses::{Loss, Losses};
use crate::import::prune::Dead;
use crate::import::source::Source;
use crate::output::Outcome;

/// A symbol as the file writes it, with its escapes decoded.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Spelling {
    Name(String),
    Character(String),
    Text(String),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Associativity {
    Left,
    Right,
    Nonassoc,
    /// `%precedence`: on one level, the conflict stays.
    None,
}

/// What `%left` and its kin declare.
#[derive(Default)]
pub(super) struct Precedence {
    /// Loosest first.
    pub levels: Vec<Associativity>,
    pub of: HashMap<Symbol, usize>,
}

#[derive(Default)]
pub(super) struct Symbols {
    meanings: HashMap<Spelling, Symbol>,
    rules: HashSet<String>,
    /// The names that stand in a rule and have no text.
    pub to_fill_in: HashSet<Spelling>,
    pub precedence: Precedence,
    /// Whether an alternative takes the precedence of its last terminal.
    pub has_default_precedence: bool,
    pub start: Option<String>,
    pub dead: Dead,
}

/// What the declarations say, before any name is chosen.
#[derive(Default)]
struct Declared {
    tokens: Vec<Spelling>,
    aliases: Vec<(Spelling, String)>,
    /// The tokens with the number 0.
    ends: Vec<Spelling>,
    typed: Vec<Spelling>,
    levels: Vec<(Associativity, Vec<Spelling>)>,
    start: Option<(String, usize)>,
    no_default_precedence: bool,
}

impl Symbols {
    pub fn new(source: &Source, sections: [Placed; 2], losses: &mut Losses) -> Outcome<Self> {
        let (mut declared, mut heads, mut used) = (Declared::default(), Vec::new(), Vec::new());
        for Placed { node, base } in sections {
            for node in node.descendants().filter_map(|it| it.as_node()) {
                match node.rule() {
                    Rule::Declaration => declared.add(node, base),
                    Rule::Definition => {
                        heads.extend(node.tokens().next().map(|it| head_name(it.text())))
                    }
                    Rule::Symbol => used.extend(node.tokens().next().and_then(Spelling::of)),
                    _ => {}
                }
            }
        }
        let mut symbols =
            Self { has_default_precedence: !declared.no_default_precedence, ..Self::default() };
        symbols.name_all(&declared, &heads, &used, losses);
        for (level, (associativity, members)) in declared.levels.iter().enumerate() {
            let members: Vec<_> = members.iter().filter_map(|it| symbols.get(it)).collect();
            symbols.precedence.levels.push(*associativity);
            symbols.precedence.of.extend(members.into_iter().map(|it| (it, level)));
        }
        if let Some((name, at)) = &declared.start {
            let missing =
                || source.place(*at).error(format!("the start symbol `{name}` has no rule"));
            symbols.start = Some(symbols.rule(name).ok_or_else(missing)?.to_owned());
        }
        Ok(symbols)
    }

    fn name_all(
        &mut self,
        declared: &Declared,
        heads: &[&str],
        used: &[Spelling],
        losses: &mut Losses,
    ) {
        let name = |text: &str| Spelling::Name(text.to_owned());
        let everything = || heads.iter().map(|it| name(it)).chain(declared.tokens.iter().cloned());
        let mut names = Names(everything().filter_map(|it| it.name().map(str::to_owned)).collect());
        let mut identifier = |text: &str| {
            let plain = text.replace(['.', '-', '$'], "_");
            if plain == text && plain != "_" {
                return plain;
            }
            let plain = names.fresh(if plain == "_" { "underscore" } else { &plain });
            losses.add(Loss::Renamed, format!("{text} to {plain}"));
            plain
        };
        for &head in heads {
            if !self.meanings.contains_key(&name(head)) {
                let rule = identifier(head);
                self.rules.insert(rule.clone());
                self.meanings.insert(name(head), Symbol::Name(rule));
            }
        }
        let used: HashSet<&Spelling> = used.iter().collect();
        for end in declared.ends.iter().cloned().chain([name("YYEOF")]) {
            self.meanings.entry(end).or_insert(Symbol::Name("EOF".to_owned()));
        }
        // To Bison, `'+'` and the token whose alias is `"+"` are two tokens.
        let is_taken = |text: &String| {
            let is_unnamed =
                |token: &Spelling| declared.aliases.iter().all(|(other, _)| other != token);
            let (character, word) = (Spelling::Character(text.clone()), name(text));
            text.is_empty()
                || used.contains(&character)
                || used.contains(&word) && !self.rules.contains(text) && is_unnamed(&word)
        };
        let literals: Vec<_> =
            declared.aliases.iter().filter(|(_, text)| !is_taken(text)).collect();
        for (token, text) in literals.into_iter().filter(|(token, _)| token.name().is_some()) {
            self.meanings.entry(token.clone()).or_insert(Symbol::Literal(text.clone()));
        }
        for token in &declared.tokens {
            let Some(text) =
                token.name().filter(|it| *it != "error" && !self.meanings.contains_key(token))
            else {
                continue;
            };
            self.meanings.insert(token.clone(), Symbol::Name(identifier(text)));
            let mut aliases = declared.aliases.iter().filter(|(other, _)| other == token);
            if used.contains(token)
                || aliases.any(|(_, alias)| used.contains(&Spelling::Text(alias.clone())))
            {
                self.to_fill_in.insert(token.clone());
            }
        }
        for (token, text) in &declared.aliases {
            self.meanings.extend(self.get(token).map(|it| (Spelling::Text(text.clone()), it)));
        }
        for special in ["error", "YYerror", "YYUNDEF"] {
            if let Entry::Vacant(free) = self.meanings.entry(name(special)) {
                free.insert(Symbol::Name("error".to_owned()));
                self.dead.insert("error".to_owned(), "`error` is for recovery".to_owned());
            }
        }
        for text in declared.typed.iter().filter_map(Spelling::name) {
            if let Entry::Vacant(free) = self.meanings.entry(name(text)) {
                free.insert(Symbol::Name(text.to_owned()));
                self.dead.insert(text.to_owned(), format!("`{text}` has no rule"));
            }
        }
        if self.rules.contains("error") {
            self.dead.remove("error");
        }
    }

    /// What a symbol is in the result, unless it is a name that nothing declares.
    pub fn get(&self, spelling: &Spelling) -> Option<Symbol> {
        match (self.meanings.get(spelling), spelling) {
            (Some(symbol), _) => Some(symbol.clone()),
            (None, Spelling::Name(_)) => None,
            // A lexer returns 0 at the end of the input.
            (None, Spelling::Character(text)) if text == "\0" => {
                Some(Symbol::Name("EOF".to_owned()))
            }
            (None, Spelling::Character(text) | Spelling::Text(text)) => {
                Some(Symbol::Literal(text.clone()))
            }
        }
    }

    /// The name in the result of the rule with this name in the original.
    pub fn rule(&self, name: &str) -> Option<&str> {
        self.meanings
            .get(&Spelling::Name(name.to_owned()))?
            .name()
            .filter(|it| self.rules.contains(*it))
    }

    pub fn is_terminal(&self, symbol: &Symbol) -> bool {
        symbol.name().is_none_or(|name| !self.rules.contains(name))
    }
}

impl Declared {
    fn add(&mut self, declaration: Node<Rule>, base: usize) {
        let mut tokens = declaration.descendants().filter_map(|it| it.as_token());
        let directive = tokens.next().map_or("", |it| it.text());
        let arguments: Vec<_> = tokens.collect();
        let spellings = || arguments.iter().copied().filter_map(Spelling::of);
        if let Some(associativity) = Associativity::of(directive) {
            self.tokens.extend(spellings());
            return self.levels.push((associativity, spellings().collect()));
        }
        match directive {
            _ if declares_tokens(directive) => self.add_tokens(&arguments),
            "%type" | "%nterm" => self.typed.extend(spellings()),
            "%start" if self.start.is_none() => {
                self.start =
                    arguments.first().map(|it| (it.text().to_owned(), base + it.span().start));
            }
            "%no-default-prec" | "%no_default_prec" => self.no_default_precedence = true,
            "%default-prec" | "%default_prec" => self.no_default_precedence = false,
            _ => {}
        }
    }

    /// Each token may have a number after it, and then an alias.
    fn add_tokens(&mut self, arguments: &[Token<Rule>]) {
        let mut last = None;
        for &argument in arguments {
            match Spelling::of(argument) {
                Some(Spelling::Text(alias)) => {
                    self.aliases.extend(last.take().map(|it| (it, alias)))
                }
                Some(token) => {
                    last = Some(token.clone());
                    self.tokens.push(token);
                }
                None if argument.text() == "0" => self.ends.extend(last.clone()),
                None => {}
            }
        }
    }
}

pub(super) fn declares_tokens(directive: &str) -> bool {
    matches!(directive, "%token" | "%term" | "%0")
}

/// The name in the token that opens a rule, which goes on to the colon.
pub(super) fn head_name(head: &str) -> &str {
    head.split([' ', '\t', '\n', '/', '[', ':']).next().unwrap_or(head)
}

impl Associativity {
    pub fn of(directive: &str) -> Option<Self> {
        match directive {
            "%left" | "%<" => Some(Self::Left),
            "%right" | "%>" => Some(Self::Right),
            "%nonassoc" | "%binary" | "%2" => Some(Self::Nonassoc),
            "%precedence" => Some(Self::None),
            _ => None,
        }
    }
}

impl Spelling {
    pub fn of(token: Token<Rule>) -> Option<Self> {
        let text = token.text();
        match token.terminal() {
            Terminal::name => Some(Self::Name(text.to_owned())),
            Terminal::character => Some(Self::Character(unescaped(&text[1..text.len() - 1]))),
            Terminal::text => {
                Some(Self::Text(unescaped(&text[text.find('"')? + 1..text.rfind('"')?])))
            }
            _ => None,
        }
    }

    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Name(name) => Some(name),
            _ => None,
        }
    }
}

/// The text of a C string.
fn unescaped(mut text: &str) -> String {
    let mut result = String::new();
    while let Some((before, after)) = text.split_once('\\') {
        result.push_str(before);
        let Some(letter) = after.chars().next() else { return result };
        let (digits, radix, most) = match letter {
            '0'..='7' => (after, 8, 3),
            'x' | 'U' => (&after[1..], 16, 8),
            'u' => (&after[1..], 16, 4),
            _ => (after, 10, 0),
        };
        let length = digits.chars().take(most).take_while(|it| it.is_digit(radix)).count();
        if let Some(coded) =
            u32::from_str_radix(&digits[..length], radix).ok().and_then(char::from_u32)
        {
            result.push(coded);
            text = &digits[length..];
        } else {
            let control =
                "abfnrtv".find(letter).map(|at| char::from(b"\x07\x08\x0c\n\r\t\x0b"[at]));
            result.push(control.unwrap_or(letter));
            text = &after[letter.len_utf8()..];
        }
    }
    result + text
}
