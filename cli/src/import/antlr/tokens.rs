//! Decides how each lexeme is declared, and what a parser rule's names and literals stand for.

use std::collections::{HashMap, HashSet};

use super::characters::{self, Set};
use super::index::{Definition, Index, is_token_name};
use super::lexer::{Gives, LexerRule};
use super::modes::{self, Lexeme};
use super::pattern::Pattern;
use super::reader::{Rule, Terminal};
use super::regex;
use crate::import::comments::Comment;
use crate::import::draft::{self, Declaration, Item, Names, Role, Symbol};
use crate::import::layout;
use crate::import::losses::{Loss, Losses};
use crate::import::prune::Dead;
use crate::output::Outcome;

#[derive(Default)]
pub(super) struct Tokens<'a> {
    pub options: Vec<String>,
    /// What stands in the place of each lexer rule that starts a lexeme.
    pub items: HashMap<&'a str, Vec<Item>>,
    /// The tokens that the parser uses and no lexer rule gives.
    pub to_fill_in: Vec<Item>,
    /// The terminals that stand for each type of token.
    types: HashMap<&'a str, Vec<Symbol>>,
    /// The type of each literal that is all of some lexer rule.
    aliases: HashMap<String, &'a str>,
    /// Every terminal that `.` matches.
    pub all: Vec<Symbol>,
    pub dead: Dead,
    ignores_case: bool,
}

/// What the parser rules mention.
#[derive(Default)]
struct Uses<'a> {
    names: Vec<&'a str>,
    literals: Vec<String>,
    has_wildcard: bool,
}

/// Lexemes that match alike and give the same.
struct Entry<'a, 'b> {
    lexeme: Lexeme<'a, 'b>,
    /// The rules of the others.
    copies: Vec<&'b LexerRule<'a>>,
}

impl<'a> Tokens<'a> {
    pub fn new(index: &Index<'a>, rules: &[LexerRule<'a>], losses: &mut Losses) -> Outcome<Self> {
        let uses = Uses::new(index)?;
        let mut tokens = Self { ignores_case: index.ignores_case, ..Self::default() };
        for definition in
            index.definitions.iter().rev().filter(|it| it.is_lexer_rule() && !it.is_fragment())
        {
            tokens.aliases.extend(alias(definition).map(|text| (text, definition.name)));
        }
        let by_literal = uses.literals.iter().filter_map(|text| tokens.aliases.get(text).copied());
        let used: HashSet<&str> = uses.names.iter().copied().chain(by_literal).collect();
        let is_used = |name: &str| uses.has_wildcard || used.contains(name);
        let entries = merged(modes::lexemes(rules, index.modes.len(), &is_used));
        let live: HashSet<usize> = entries.iter().flat_map(Entry::modes).collect();
        let is_contextual = live.len() > 1;
        if is_contextual {
            let named =
                index.modes.iter().enumerate().filter(|(mode, _)| *mode > 0 && live.contains(mode));
            named.for_each(|(_, name)| losses.add(Loss::Mode, name));
        }

        let names = Names(index.definitions.iter().map(|it| it.name.to_owned()).collect());
        let mut declarer = Declarer {
            tokens,
            index,
            entries: &entries,
            uses: &uses,
            names,
            is_contextual,
            losses,
        };
        for (place, entry) in entries.iter().enumerate() {
            declarer.declare(place, entry.lexeme.token.is_none_or(is_used));
        }
        let Declarer { mut tokens, losses, .. } = declarer;
        for name in uses
            .names
            .iter()
            .copied()
            .chain(tokens.aliases.values().copied().filter(|it| used.contains(it)))
            .collect::<Vec<_>>()
        {
            tokens.provide(name, rules, losses);
        }
        for text in uses.literals.iter().filter(|text| !tokens.aliases.contains_key(*text)) {
            if tokens.same_literal(text).is_none() {
                tokens.all.push(Symbol::Literal(text.clone()));
            }
        }
        tokens.options = options(&tokens, &entries, is_contextual);
        Ok(tokens)
    }

    /// Sees to a type of token that the parser uses, if no lexeme has it.
    fn provide(&mut self, name: &'a str, rules: &[LexerRule], losses: &mut Losses) {
        if self.types.contains_key(name) {
            return;
        }
        let symbol = Symbol::Name(name.to_owned());
        self.types.insert(name, vec![symbol.clone()]);
        if rules.iter().any(|rule| rule.name == name || rule.gives == Gives::Token(name)) {
            self.dead.insert(name.to_owned(), format!("the lexer never gives `{name}`"));
            return;
        }
        losses.add(Loss::TokenToFill, name);
        let token = draft::Token {
            name: name.to_owned(),
            role: Role::Plain,
            matcher: layout::quoted(name),
        };
        let after = vec![Comment::trailing("to fill in: no lexer rule gives it")];
        self.to_fill_in.push(Item { after, ..Item::new(Declaration::Token(token)) });
        self.all.push(symbol);
    }

    pub fn of_type(&self, name: &str) -> Vec<Symbol> {
        self.types.get(name).cloned().unwrap_or_else(|| vec![Symbol::Name(name.to_owned())])
    }

    pub fn of_literal(&self, text: &str) -> Vec<Symbol> {
        match self.aliases.get(text) {
            Some(name) => self.of_type(name),
            None => {
                vec![self.same_literal(text).cloned().unwrap_or(Symbol::Literal(text.to_owned()))]
            }
        }
    }

    fn same_literal(&self, text: &str) -> Option<&Symbol> {
        let is_same = |other: &str| {
            other == text || self.ignores_case && other.to_lowercase() == text.to_lowercase()
        };
        self.all.iter().find(|symbol| matches!(symbol, Symbol::Literal(other) if is_same(other)))
    }
}

/// The text of a literal in a parser rule.
pub(super) fn literal_text(quoted: &str) -> Result<String, String> {
    let points = characters::literal(quoted)?;
    let units = points.iter().flat_map(|&it| {
        char::from_u32(it).map_or(vec![it as u16], |it| it.to_string().encode_utf16().collect())
    });
    let text = String::from_utf16(&units.collect::<Vec<_>>())
        .map_err(|_| "a literal holds half a surrogate pair")?;
    if text.is_empty() { Err("a literal cannot be empty".to_owned()) } else { Ok(text) }
}

fn alias(definition: &Definition) -> Option<String> {
    let mut atoms = definition.all(Rule::Atom);
    let atom = atoms
        .next()
        .filter(|_| atoms.next().is_none() && definition.all(Rule::Suffix).next().is_none())?;
    let is_literal = atom.children().map(|it| it.terminal()).eq([Some(Terminal::text)]);
    literal_text(
        Some(atom.text()).filter(|_| is_literal && definition.body().nodes().count() == 1)?,
    )
    .ok()
}

impl<'a> Uses<'a> {
    fn new(index: &Index<'a>) -> Outcome<Self> {
        let (mut uses, mut seen) = (Self::default(), HashSet::new());
        for definition in index.definitions.iter().filter(|it| !it.is_lexer_rule()) {
            for atom in definition.all(Rule::Atom) {
                let Some(token) = atom.children().next().and_then(|it| it.as_token()) else {
                    continue;
                };
                match (token.terminal(), token.text()) {
                    (_, text) if !seen.insert(text) => {}
                    (Terminal::id, name) if is_token_name(name) && name != "EOF" => {
                        uses.names.push(name)
                    }
                    (Terminal::text, text) => {
                        uses.literals.push(
                            literal_text(text).map_err(|it| definition.place_of(atom).error(it))?,
                        );
                    }
                    (_, text) => uses.has_wildcard |= matches!(text, "." | "~"),
                }
            }
        }
        Ok(uses)
    }
}

fn merged<'a, 'b>(lexemes: Vec<Lexeme<'a, 'b>>) -> Vec<Entry<'a, 'b>> {
    let mut entries: Vec<Entry> = Vec::new();
    for lexeme in lexemes {
        match entries
            .iter_mut()
            .find(|it| it.lexeme.token == lexeme.token && it.lexeme.pattern == lexeme.pattern)
        {
            Some(entry) => entry.copies.push(lexeme.rule),
            None => entries.push(Entry { lexeme, copies: Vec::new() }),
        }
    }
    entries
}

impl Entry<'_, '_> {
    fn modes(&self) -> impl Iterator<Item = usize> {
        self.copies.iter().chain([&self.lexeme.rule]).map(|rule| rule.mode)
    }

    fn shares_a_mode(&self, other: &Self) -> bool {
        self.modes().any(|mode| other.modes().any(|it| it == mode))
    }

    /// Whether it is skipped, and is nothing but white space of any length.
    fn is_white_space(&self) -> bool {
        let alphabet = self.lexeme.pattern.alphabet();
        self.lexeme.token.is_none()
            && !alphabet.is_empty()
            && alphabet.letters().all(char::is_whitespace)
    }
}

fn options(tokens: &Tokens, entries: &[Entry], is_contextual: bool) -> Vec<String> {
    let mut blanks = Set::empty();
    for entry in entries.iter().filter(|it| is_contextual && it.is_white_space()) {
        blanks.add(&entry.lexeme.pattern.alphabet());
    }
    let blanks = if blanks.is_empty() { String::new() } else { regex::class(&blanks) + "+" };
    let has_case = |symbol: &Symbol| matches!(symbol, Symbol::Literal(text) if text.contains(char::is_alphabetic));
    let mut options = vec![format!("whitespace = {}", layout::pattern(&blanks))];
    options.extend(is_contextual.then(|| "contextual".to_owned()));
    options.extend(
        (tokens.ignores_case && tokens.all.iter().any(has_case)).then(|| "ignore_case".to_owned()),
    );
    options
}

struct Declarer<'a, 'b> {
    tokens: Tokens<'a>,
    index: &'b Index<'a>,
    entries: &'b [Entry<'a, 'b>],
    uses: &'b Uses<'a>,
    names: Names,
    is_contextual: bool,
    losses: &'b mut Losses,
}

impl<'a, 'b> Declarer<'a, 'b> {
    fn declare(&mut self, place: usize, is_used: bool) {
        let entry = &self.entries[place];
        let (lexeme, name) = (&entry.lexeme, self.name(place));
        for copy in &entry.copies {
            self.remark(copy.name, format!("{} is {name}.", copy.name));
        }
        let pairs = lexeme.rule.pairs.as_ref().filter(|_| !lexeme.is_joined);
        let pairs = pairs.map(|(opener, closer)| {
            format!("nested({}, {})", layout::quoted(opener), layout::quoted(closer))
        });
        let Some(matcher) =
            pairs.or_else(|| regex::print(&lexeme.pattern).map(|it| layout::pattern(&it)))
        else {
            self.losses.add(Loss::Shadowed, &name);
            return self
                .remark(lexeme.rule.name, format!("{name} is left out: it matches no text."));
        };
        let token = draft::Token { name: name.clone(), role: self.role(place), matcher };
        let literal = self.as_literal(place).filter(|_| token.role == Role::Plain);
        let symbol = literal.map_or(Symbol::Name(name.clone()), Symbol::Literal);
        if self.is_contextual && entry.is_white_space() {
            return self.remark(lexeme.rule.name, format!("{name} is part of `#![whitespace]`."));
        }
        if self.is_contextual && !is_used {
            self.losses.add(Loss::Shadowed, &name);
            return self.remark(
                lexeme.rule.name,
                format!("{}  (left out: no rule uses it)", layout::token(&token)),
            );
        }
        if let Some(kind) = lexeme.token {
            self.tokens.types.entry(kind).or_default().push(symbol.clone());
            self.tokens.all.push(symbol.clone());
        }
        if let Symbol::Literal(_) = symbol {
            return self
                .remark(lexeme.rule.name, format!("{name} is {}.", layout::symbol(&symbol)));
        }
        let mut item = Item::new(Declaration::Token(token));
        item.after.extend(
            lexeme
                .rule
                .depth
                .map(|depth| Comment::trailing(&format!("nests at most {depth} deep"))),
        );
        if lexeme.is_cut {
            self.losses.add(Loss::Depth, &name);
            item.after.push(Comment::trailing("follows its modes only part of the way"));
        }
        // Modes are no more, so a keyword must come before the names of other modes, to win its ties.
        let text = lexeme
            .pattern
            .fixed_text()
            .filter(|_| self.is_contextual && self.earlier_rival(place, true).is_none());
        let rival = text
            .and_then(|_| self.earlier_rival(place, false))
            .map_or(lexeme.rule, |it| it.lexeme.rule);
        let items = self.tokens.items.entry(rival.name).or_default();
        items.insert(if rival.name == lexeme.rule.name { items.len() } else { 0 }, item);
        if rival.name != lexeme.rule.name {
            self.remark(lexeme.rule.name, format!("{name} stands before {}.", rival.name));
        }
    }

    fn remark(&mut self, rule: &'a str, text: String) {
        self.tokens
            .items
            .entry(rule)
            .or_default()
            .push(Item::comments(vec![Comment::remark(&text)]));
    }

    /// One lexeme of each type has the type's name, and the others are called after their rules.
    fn name(&mut self, place: usize) -> String {
        let lexeme = &self.entries[place].lexeme;
        let of_its_type =
            || self.entries.iter().enumerate().filter(|(_, it)| it.lexeme.token == lexeme.token);
        if let Some(kind) = lexeme.token {
            let is_own = |entry: &Entry| {
                entry.lexeme.rule.name == kind || entry.copies.iter().any(|it| it.name == kind)
            };
            let is_free = !self
                .entries
                .iter()
                .any(|it| it.lexeme.rule.name == kind && it.lexeme.token != Some(kind));
            let bearer = of_its_type()
                .find(|(_, it)| is_own(it))
                .or_else(|| of_its_type().next().filter(|_| is_free));
            if bearer.is_some_and(|(it, _)| it == place) {
                return kind.to_owned();
            }
        }
        let is_alone =
            self.entries.iter().filter(|it| it.lexeme.rule.name == lexeme.rule.name).count() == 1;
        // The parser may use the name of a rule that gives another type, or none.
        let is_mentioned = lexeme.token.is_some() && self.uses.names.contains(&lexeme.rule.name);
        if is_alone && !is_mentioned {
            lexeme.rule.name.to_owned()
        } else {
            self.names.fresh(lexeme.rule.name)
        }
    }

    /// The first earlier lexeme that matches the fixed text of this one, in its own modes or in any.
    fn earlier_rival(&self, place: usize, in_its_modes: bool) -> Option<&'b Entry<'a, 'b>> {
        let entry = &self.entries[place];
        let text = entry.lexeme.pattern.fixed_text()?;
        let is_rival = |other: &&Entry| {
            (!in_its_modes || other.shares_a_mode(entry)) && other.lexeme.pattern.matches(&text)
        };
        self.entries[..place].iter().find(is_rival)
    }

    /// The literal to write for a token, if that is how the parser writes it and it means the same.
    fn as_literal(&self, place: usize) -> Option<String> {
        let lexeme = &self.entries[place].lexeme;
        let kind = lexeme.token.filter(|kind| !self.uses.names.contains(kind))?;
        let text = alias(self.index.get(kind)?).filter(|text| self.uses.literals.contains(text))?;
        let cased = |letter: char| {
            let set = Set::of(&letter.to_string());
            Pattern::Set(if self.index.ignores_case { set.in_any_case() } else { set })
        };
        let is_same = lexeme.pattern == Pattern::sequence(text.chars().map(cased));
        // In context a word would be reserved in every mode.
        let is_reserved = self.is_contextual && text.contains(char::is_alphanumeric);
        (is_same && !is_reserved && self.earlier_rival(place, false).is_none()).then_some(text)
    }

    /// A token is verbatim if its modes skip nothing, and another mode's skip could take its text.
    fn role(&self, place: usize) -> Role {
        let entry = &self.entries[place];
        if entry.lexeme.token.is_none() {
            return Role::Skip;
        }
        let mut skips =
            self.entries.iter().filter(|it| self.is_contextual && it.lexeme.token.is_none());
        let has_own = skips.clone().any(|skip| skip.shares_a_mode(entry));
        let is_at_risk = !has_own
            && skips.any(|skip| skip.lexeme.pattern.first().meets(&entry.lexeme.pattern.first()));
        if is_at_risk { Role::Verbatim } else { Role::Plain }
    }
}
