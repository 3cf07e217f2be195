//! The first tree of a parser that tries every alternative in order, and goes back as far as it must.

use std::collections::HashMap;

use crate::grammar::{Grammar, Item};

/// The grammar is left-recursive other than by a rule's own name at the start of its alternative, so
/// a backtracking parser would never end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Endless;

/// The ways to match something, in the order in which they are tried: where each ends, and its
/// children. What follows depends only on the end, so a second way to the same end is left out.
type Ways = Vec<(usize, String)>;

impl Grammar {
    /// The first tree of the tokens as the rule `start`, or `None` if they are no sentence. Options
    /// and repetitions go on first, and a directly left-recursive rule is a start and a loop.
    ///
    /// The grammar must have no cycle.
    pub fn first_tree(&self, start: usize, tokens: &[String]) -> Result<Option<String>, Endless> {
        let ways = Backtracker { grammar: self, tokens, calls: HashMap::new() }.rule(start, 0)?;
        let whole = ways.into_iter().find(|(end, _)| *end == tokens.len());
        Ok(whole.map(|(_, tree)| tree.trim_start().to_owned()))
    }
}

struct Backtracker<'a> {
    grammar: &'a Grammar,
    tokens: &'a [String],
    /// By rule and position. A call that is still open has no ways yet.
    calls: HashMap<(usize, usize), Option<Ways>>,
}

impl Backtracker<'_> {
    fn rule(&mut self, index: usize, at: usize) -> Result<Ways, Endless> {
        if let Some(known) = self.calls.get(&(index, at)) {
            return known.clone().ok_or(Endless);
        }
        self.calls.insert((index, at), None);
        let rule = &self.grammar.rules[index];
        let (rounds, starts): (Vec<_>, Vec<_>) =
            rule.alternatives.iter().partition(|items| items.first() == Some(&Item::Rule(index)));
        let rounds: Vec<&[Item]> = rounds.iter().map(|items| &items[1..]).collect();
        let node = |children: String| format!(" ({}{children})", rule.name);
        let mut ways = Ways::new();
        for items in starts {
            for (end, children) in self.sequence(items, at)? {
                self.repeat(&rounds, (end, node(children)), &node, &mut ways)?;
            }
        }
        self.calls.insert((index, at), Some(ways.clone()));
        Ok(ways)
    }

    /// Adds the ways to go on from `so_far` with any number of rounds. `wrap` finishes each round.
    fn repeat(
        &mut self,
        rounds: &[&[Item]],
        so_far: (usize, String),
        wrap: &dyn Fn(String) -> String,
        ways: &mut Ways,
    ) -> Result<(), Endless> {
        if ways.iter().any(|(end, _)| *end == so_far.0) {
            return Ok(());
        }
        for items in rounds {
            for (end, more) in self.sequence(items, so_far.0)? {
                self.repeat(rounds, (end, wrap(so_far.1.clone() + &more)), wrap, ways)?;
            }
        }
        ways.push(so_far);
        Ok(())
    }

    fn sequence(&mut self, items: &[Item], at: usize) -> Result<Ways, Endless> {
        let mut ways = vec![(at, String::new())];
        for item in items {
            let mut longer = Ways::new();
            for (middle, children) in ways {
                for (end, more) in self.item(item, middle)? {
                    add(&mut longer, (end, children.clone() + &more));
                }
            }
            ways = longer;
        }
        Ok(ways)
    }

    fn item(&mut self, item: &Item, at: usize) -> Result<Ways, Endless> {
        let (mut ways, nothing) = (Ways::new(), (at, String::new()));
        match item {
            Item::Terminal(text) if self.tokens.get(at) == Some(text) => {
                ways.push((at + 1, format!(" {text:?}")));
            }
            Item::Terminal(_) => {}
            Item::Rule(rule) => return self.rule(*rule, at),
            Item::Group(alternatives) => {
                for items in alternatives {
                    self.sequence(items, at)?.into_iter().for_each(|way| add(&mut ways, way));
                }
            }
            Item::Optional(inner) => ways = self.item(inner, at)?,
            Item::Star(inner) | Item::Plus(inner) => {
                ways = self.list(inner, &[(**inner).clone()], at)?;
            }
            Item::SeparatedStar(inner, between) | Item::SeparatedPlus(inner, between) => {
                ways = self.list(inner, &[(**between).clone(), (**inner).clone()], at)?;
            }
        }
        if matches!(item, Item::Optional(_) | Item::Star(_) | Item::SeparatedStar(..)) {
            add(&mut ways, nothing);
        }
        Ok(ways)
    }

    fn list(&mut self, first: &Item, round: &[Item], at: usize) -> Result<Ways, Endless> {
        let mut ways = Ways::new();
        for start in self.item(first, at)? {
            self.repeat(&[round], start, &|children| children, &mut ways)?;
        }
        Ok(ways)
    }
}

fn add(ways: &mut Ways, way: (usize, String)) {
    if ways.iter().all(|(end, _)| *end != way.0) {
        ways.push(way);
    }
}
