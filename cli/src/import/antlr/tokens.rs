//! Decides how each lexeme is declared, and what a parser rule's names and literals stand for.

use std::collections::{HashMap, HashSet};

use super::characters::{self, Set};
use super::entries::{Entry, merged};
use super::index::{Definition, Index, is_token_name};
use super::lexer::{Gives, LexerRule};
use super::modes::{self, Lexeme};
use super::reader::{Rule, Terminal};
use super::recursion::Pairs;
use super::{literals, longer, regex};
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
    /// The tokens that the parser uses and no lexer rule gives. They come first, and so win their ties.
    pub without_rules: Vec<Item>,
    /// The literals that are no lexer rule's and have become tokens.
    spelled_out: Vec<(String, Symbol)>,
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
            entries
                .iter()
                .flat_map(Entry::hidden_moves)
                .for_each(|it| losses.add(Loss::HiddenMove, it));
        }

        let names = Names(index.definitions.iter().map(|it| it.name.to_owned()).collect());
        let mut declarer = Declarer {
            tokens,
            index,
            entries: &entries,
            uses: &uses,
            names,
            is_contextual,
            reads_freely: entries.iter().any(Entry::is_white_space),
            symbols: vec![None; entries.len()],
            losses,
        };
        for (place, entry) in entries.iter().enumerate() {
            declarer.declare(place, entry.lexeme.token.is_none_or(is_used));
        }
        declarer.bar_skips();
        uses.literals.iter().for_each(|text| declarer.declare_literal(text));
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
        let token = draft::Token::new(name.to_owned(), Role::Plain, layout::quoted(name));
        let after = vec![Comment::trailing("to fill in: no lexer rule gives it")];
        self.without_rules.push(Item { after, ..Item::new(Declaration::Token(token)) });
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
        let known =
            self.all.iter().find(|it| matches!(it, Symbol::Literal(other) if is_same(other)));
        known.or_else(|| self.spelled_out.iter().find(|it| is_same(&it.0)).map(|it| &it.1))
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
    /// Whether Foretell's rules for literals of several words apply.
    reads_freely: bool,
    /// What each entry has been declared as.
    symbols: Vec<Option<Symbol>>,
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
        let pairs = pairs.map(|Pairs { opener, closer, .. }| {
            format!("nested({}, {})", layout::quoted(opener), layout::quoted(closer))
        });
        let Some(matcher) = pairs.or_else(|| self.regex(entry).map(|it| layout::pattern(&it)))
        else {
            self.losses.add(Loss::Shadowed, &name);
            return self
                .remark(lexeme.rule.name, format!("{name} is left out: it matches no text."));
        };
        let token = draft::Token::new(name.clone(), self.role(place), matcher);
        let literal = self.as_literal(place).filter(|_| token.role == Role::Plain);
        let symbol = literal.map_or(Symbol::Name(name.clone()), Symbol::Literal);
        if self.is_contextual && entry.is_white_space() {
            return self.remark(lexeme.rule.name, format!("{name} is part of `#![whitespace]`."));
        }
        if self.is_contextual && !is_used {
            self.losses.add(Loss::Unused, &name);
            return self.remark(
                lexeme.rule.name,
                format!("{}  (left out: no rule uses it)", layout::token(&token)),
            );
        }
        self.symbols[place] = Some(symbol.clone());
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
        self.declare_unbalanced(lexeme, &name, self.role(place));
    }

    /// In context, a keyword would match the start of a name wherever the name cannot stand.
    fn regex(&self, entry: &Entry) -> Option<String> {
        let regex = regex::print(&entry.lexeme.pattern)?;
        let going_on = self.is_contextual.then(|| longer::going_on(entry, self.entries));
        Some(match going_on.filter(|it| !it.is_empty()) {
            Some(set) => format!("{regex}(?!{})", regex::class(&set)),
            None => regex,
        })
    }

    /// ANTLR may take an inner opener that is never closed for plain text. So where no balanced match
    /// is longer, this one ends at the first closer.
    fn declare_unbalanced(&mut self, lexeme: &Lexeme<'a, 'b>, name: &str, role: Role) {
        let flat =
            lexeme.rule.pairs.as_ref().and_then(Pairs::unbalanced).filter(|_| !lexeme.is_joined);
        let Some(pattern) = flat.as_ref().and_then(regex::print) else {
            return;
        };
        let name = self.names.fresh(&format!("{name}_unbalanced"));
        if let Some(kind) = lexeme.token {
            self.tokens.types.entry(kind).or_default().push(Symbol::Name(name.clone()));
            self.tokens.all.push(Symbol::Name(name.clone()));
        }
        let token = draft::Token::new(name, role, layout::pattern(&pattern));
        let after = vec![Comment::trailing("if an inner one is never closed")];
        let item = Item { after, ..Item::new(Declaration::Token(token)) };
        self.tokens.items.entry(lexeme.rule.name).or_default().push(item);
    }

    /// Sees to a literal of a parser rule, if it is no lexer rule's.
    fn declare_literal(&mut self, text: &str) {
        let Self { tokens, names, .. } = self;
        if tokens.aliases.contains_key(text) || tokens.same_literal(text).is_some() {
            return;
        }
        let pattern = literals::pattern(text, tokens.ignores_case);
        let is_token = self.reads_freely && literals::is_read_freely(text);
        let Some(pattern) = is_token.then(|| regex::print(&pattern)).flatten() else {
            return tokens.all.push(Symbol::Literal(text.to_owned()));
        };
        names.0.extend(self.uses.names.iter().map(|&it| it.to_owned()));
        let name = names.fresh(&literals::name(text));
        let token = draft::Token::new(name.clone(), Role::Plain, layout::pattern(&pattern));
        tokens.without_rules.push(Item::new(Declaration::Token(token)));
        tokens.spelled_out.push((text.to_owned(), Symbol::Name(name.clone())));
        tokens.all.push(Symbol::Name(name));
    }

    /// Keeps each skip out of the modes in which its opener is text.
    fn bar_skips(&mut self) {
        let declared = || self.entries.iter().zip(&self.symbols).filter(|it| it.1.is_some());
        for (skip, _) in declared().filter(|it| self.is_contextual && it.0.lexeme.token.is_none()) {
            let barring = declared()
                .filter(|it| it.0.lexeme.token.is_some() && it.0.bars(skip, self.entries));
            let symbols: Vec<Symbol> = barring.filter_map(|it| it.1.clone()).collect();
            for item in self.tokens.items.get_mut(skip.lexeme.rule.name).into_iter().flatten() {
                if let Declaration::Token(token @ draft::Token { role: Role::Skip, .. }) =
                    &mut item.declaration
                {
                    token.not_before.clone_from(&symbols);
                }
            }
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
        let is_same = lexeme.pattern == literals::pattern(&text, self.index.ignores_case)
            && !(self.reads_freely && literals::is_read_freely(&text));
        // In context a word would be reserved in every mode.
        let is_reserved = self.is_contextual && text.contains(char::is_alphanumeric);
        (is_same && !is_reserved && self.earlier_rival(place, false).is_none()).then_some(text)
    }

    fn role(&self, place: usize) -> Role {
        match &self.entries[place] {
            entry if entry.lexeme.token.is_none() => Role::Skip,
            entry if self.is_contextual && entry.is_verbatim(self.entries) => Role::Verbatim,
            _ => Role::Plain,
        }
    }
}
