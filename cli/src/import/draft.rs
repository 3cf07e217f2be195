//! A grammar file before it is laid out.

use std::collections::{HashMap, HashSet};

use super::comments::Comment;
use super::losses::{Loss, Losses};
use super::source::Place;
use crate::output::{Failure, Outcome, some_of};

#[derive(Clone, Default)]
pub(super) struct Draft {
    /// The comments that open the file, such as a licence.
    pub header: Vec<Comment>,
    /// What stands in each `#![…]`.
    pub options: Vec<String>,
    pub items: Vec<Item>,
    /// Rules and their `#[greedy]` terminals that `#[ordered]` would make needless.
    pub spare_greed: Vec<(String, Symbol)>,
}

#[derive(Clone)]
pub(super) struct Item {
    pub before: Vec<Comment>,
    pub declaration: Declaration,
    pub after: Vec<Comment>,
}

#[derive(Clone)]
pub(super) enum Declaration {
    Rule(Rule),
    Token(Token),
    /// The item is its comments.
    Nothing,
}

#[derive(Clone)]
pub(super) struct Token {
    pub name: String,
    pub role: Role,
    /// What follows the `=`.
    pub matcher: String,
    /// For a skip, the tokens whose text it must leave alone.
    pub not_before: Vec<Symbol>,
}

impl Token {
    pub fn new(name: String, role: Role, matcher: String) -> Self {
        Self { name, role, matcher, not_before: Vec::new() }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Plain,
    Verbatim,
    Skip,
}

#[derive(Clone)]
pub(super) struct Rule {
    pub name: String,
    pub place: Place,
    /// Loosest first.
    pub levels: Vec<Level>,
    pub greedy: Vec<Symbol>,
    pub is_ordered: bool,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone)]
pub(super) struct Level {
    pub kind: &'static str,
    /// Terminals, and names of alternatives.
    pub members: Vec<Symbol>,
}

#[derive(Clone, Default)]
pub(super) struct Alternative {
    pub before: Vec<Comment>,
    pub name: Option<String>,
    /// Whether the name is there only for a level to list.
    pub is_name_made_up: bool,
    pub parts: Vec<Part>,
    pub after: Vec<Comment>,
    /// In a yacc grammar, its number in the original.
    pub number: usize,
}

#[derive(Clone)]
pub(super) struct Part {
    pub label: Option<String>,
    pub form: Form,
    pub repeat: Repeat,
    /// Whether it matches as little as it can.
    pub is_lazy: bool,
}

#[derive(Clone)]
pub(super) enum Form {
    Symbol(Symbol),
    Group(Vec<Alternative>),
    /// A comment among the parts.
    Note(String),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Symbol {
    Name(String),
    Literal(String),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Repeat {
    Once,
    Optional,
    Any,
    AtLeastOnce,
}

impl Repeat {
    pub fn mark(self) -> &'static str {
        match self {
            Self::Once => "",
            Self::Optional => "?",
            Self::Any => "*",
            Self::AtLeastOnce => "+",
        }
    }

    pub fn may_be_absent(self) -> bool {
        !matches!(self, Self::Once | Self::AtLeastOnce)
    }
}

impl Draft {
    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.items.iter().filter_map(Item::rule)
    }

    pub fn rules_mut(&mut self) -> impl Iterator<Item = &mut Rule> {
        self.items.iter_mut().filter_map(|item| match &mut item.declaration {
            Declaration::Rule(rule) => Some(rule),
            _ => None,
        })
    }

    pub fn rules_by_name(&self) -> HashMap<&str, &Rule> {
        self.rules().map(|rule| (rule.name.as_str(), rule)).collect()
    }

    /// The names of the rules and tokens, and those that are built in.
    pub fn names(&self) -> Names {
        let declared = self.items.iter().filter_map(|item| match &item.declaration {
            Declaration::Rule(Rule { name, .. }) | Declaration::Token(Token { name, .. }) => {
                Some(name.as_str())
            }
            Declaration::Nothing => None,
        });
        Names(declared.chain(["id", "num", "string", "EOF"]).map(str::to_owned).collect())
    }

    /// Makes a rule the first.
    pub fn start_at(&mut self, name: &str, losses: &mut Losses) -> Outcome {
        let first = self.items.iter().position(|item| item.rule().is_some());
        let wanted = self.items.iter().position(|it| it.rule().is_some_and(|it| it.name == name));
        let (Some(first), Some(wanted)) = (first, wanted) else {
            let known = some_of(&self.rules().map(|rule| &rule.name).collect::<Vec<_>>());
            return Err(Failure::Usage(format!(
                "the grammar has no rule `{name}` to start from; it has {known}"
            )));
        };
        if first != wanted {
            losses.add(Loss::Start, name);
            self.items[first..=wanted].rotate_right(1);
        }
        Ok(())
    }
}

impl Item {
    pub fn new(declaration: Declaration) -> Self {
        Self { before: Vec::new(), declaration, after: Vec::new() }
    }

    pub fn comments(before: Vec<Comment>) -> Self {
        Self { before, ..Self::new(Declaration::Nothing) }
    }

    pub fn rule(&self) -> Option<&Rule> {
        match &self.declaration {
            Declaration::Rule(rule) => Some(rule),
            _ => None,
        }
    }

    /// Puts a comment in the place of the declaration.
    pub fn replace_with(&mut self, text: &str) {
        self.before.push(Comment::remark(text));
        self.declaration = Declaration::Nothing;
    }
}

impl Rule {
    pub fn new(name: String, place: Place, alternatives: Vec<Alternative>) -> Self {
        Self {
            name,
            place,
            levels: Vec::new(),
            greedy: Vec::new(),
            is_ordered: false,
            alternatives,
        }
    }

    /// Every symbol, those in groups too.
    pub fn symbols(&self) -> Vec<&Symbol> {
        self.alternatives.iter().flat_map(Alternative::symbols).collect()
    }
}

impl Alternative {
    pub fn of(parts: Vec<Part>) -> Self {
        Self { parts, ..Self::default() }
    }

    /// The parts that are not comments.
    pub fn matter(&self) -> impl DoubleEndedIterator<Item = &Part> + Clone {
        self.parts.iter().filter(|part| !matches!(part.form, Form::Note(_)))
    }

    /// Every symbol, those in groups too.
    pub fn symbols(&self) -> Vec<&Symbol> {
        let mut symbols = Vec::new();
        for part in &self.parts {
            match &part.form {
                Form::Symbol(symbol) => symbols.push(symbol),
                Form::Group(group) => symbols.extend(group.iter().flat_map(Self::symbols)),
                Form::Note(_) => {}
            }
        }
        symbols
    }
}

impl Part {
    pub fn new(form: Form) -> Self {
        Self { label: None, form, repeat: Repeat::Once, is_lazy: false }
    }

    pub fn symbol(symbol: Symbol) -> Self {
        Self::new(Form::Symbol(symbol))
    }

    /// Any one of the symbols.
    pub fn one_of(symbols: &[Symbol]) -> Self {
        let alone = |symbol: &Symbol| Self::symbol(symbol.clone());
        match symbols {
            [symbol] => alone(symbol),
            _ => Self::new(Form::Group(
                symbols.iter().map(|it| Alternative::of(vec![alone(it)])).collect(),
            )),
        }
    }

    /// The symbol, if the part is exactly one.
    pub fn as_symbol(&self) -> Option<&Symbol> {
        match &self.form {
            Form::Symbol(symbol) if self.repeat == Repeat::Once => Some(symbol),
            _ => None,
        }
    }
}

impl Symbol {
    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Name(name) => Some(name),
            Self::Literal(_) => None,
        }
    }
}

/// Names that are taken.
#[derive(Clone, Default)]
pub(super) struct Names(pub HashSet<String>);

impl Names {
    /// Takes `wanted`, or the first of `wanted_2`, `wanted_3`, … that is free.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let (mut name, mut count) = (wanted.to_owned(), 1);
        while !self.0.insert(name.clone()) {
            count += 1;
            name = format!("{wanted}_{count}");
        }
        name
    }
}

/// The rules that have an alternative which passes `test`, given those found so far.
pub(super) fn least_set(
    draft: &Draft,
    test: impl Fn(&Alternative, &HashSet<String>) -> bool,
) -> HashSet<String> {
    let mut users: HashMap<&str, Vec<&Rule>> = HashMap::new();
    for rule in draft.rules() {
        let used: HashSet<&str> = rule.symbols().into_iter().filter_map(Symbol::name).collect();
        used.into_iter().for_each(|name| users.entry(name).or_default().push(rule));
    }
    let (mut found, mut open) = (HashSet::new(), draft.rules().collect::<Vec<_>>());
    while let Some(rule) = open.pop() {
        if !found.contains(&rule.name) && rule.alternatives.iter().any(|it| test(it, &found)) {
            found.insert(rule.name.clone());
            open.extend(users.get(rule.name.as_str()).into_iter().flatten());
        }
    }
    found
}
