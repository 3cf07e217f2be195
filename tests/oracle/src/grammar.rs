//! A grammar as written.

use std::collections::BTreeSet;

use crate::plain::{Loops, Plain, Symbol};

/// A context-free grammar, with or without EBNF.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Grammar {
    /// The rules. The first is the start rule.
    pub rules: Vec<Rule>,
}

/// A name and its alternatives.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rule {
    /// The name that the rule's nodes have in a tree.
    pub name: String,
    /// Each alternative is a sequence of items, and may be empty.
    pub alternatives: Vec<Vec<Item>>,
}

/// One element of an alternative.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    /// A terminal, by its text without quotes.
    Terminal(String),
    /// A rule, by its index in [`Grammar::rules`].
    Rule(usize),
    /// `( a | b c )`
    Group(Vec<Vec<Item>>),
    /// `X?`
    Optional(Box<Item>),
    /// `X*`
    Star(Box<Item>),
    /// `X+`
    Plus(Box<Item>),
    /// `X ** separator`, with the separator second.
    SeparatedStar(Box<Item>, Box<Item>),
    /// `X ++ separator`, with the separator second.
    SeparatedPlus(Box<Item>, Box<Item>),
}

impl Grammar {
    /// The index of the rule called `name`.
    pub fn rule_index(&self, name: &str) -> Option<usize> {
        self.rules.iter().position(|rule| rule.name == name)
    }

    /// The terminals that the rules use, sorted, each once.
    pub fn terminals(&self) -> Vec<String> {
        let mut found = BTreeSet::new();
        let mut pending: Vec<&Item> = self.items().collect();
        while let Some(item) = pending.pop() {
            match item {
                Item::Terminal(text) => {
                    found.insert(text);
                }
                Item::Rule(_) => {}
                Item::Group(alternatives) => pending.extend(alternatives.iter().flatten()),
                Item::Optional(item) | Item::Star(item) | Item::Plus(item) => pending.push(item),
                Item::SeparatedStar(item, separator) | Item::SeparatedPlus(item, separator) => {
                    pending.extend([&**item, &**separator]);
                }
            }
        }
        found.into_iter().cloned().collect()
    }

    /// Whether any rule has a group, an option or a repetition.
    pub fn has_ebnf(&self) -> bool {
        self.items().any(|item| !matches!(item, Item::Terminal(_) | Item::Rule(_)))
    }

    /// Whether every rule is reachable from the first, and derives some string of terminals.
    pub fn is_reduced(&self) -> bool {
        let plain = Plain::new(self, Loops::Left);
        let productive = plain.productive();
        let reached = plain.reached_from(0, |_, _| true);
        (0..self.rules.len()).all(|rule| productive[rule] && (rule == 0 || reached[rule]))
    }

    /// Whether some rule derives itself alone (`A ⇒+ A`), or a repetition can go round on nothing.
    pub fn has_cycle(&self) -> bool {
        let plain = Plain::new(self, Loops::Left);
        let nullable = plain.nullable();
        let vanishes = |symbol: &Symbol| matches!(*symbol, Symbol::Nonterminal(n) if nullable[n]);
        let stands_alone = |body: &[Symbol], at: usize| {
            body[..at].iter().all(vanishes) && body[at + 1..].iter().all(vanishes)
        };
        (0..plain.nonterminals()).any(|n| plain.reached_from(n, stands_alone)[n])
    }

    fn items(&self) -> impl Iterator<Item = &Item> {
        self.rules.iter().flat_map(|rule| rule.alternatives.iter().flatten())
    }
}
