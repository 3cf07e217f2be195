//! Random grammars.

use crate::grammar::{Grammar, Item, Rule};
use crate::rng::Rng;

const NAMES: [&str; 10] = ["S", "A", "B", "C", "D", "E", "F", "G", "H", "I"];
const LETTERS: [&str; 10] = ["a", "b", "c", "d", "e", "f", "g", "h", "i", "j"];

/// A family of random grammars. Rules are called `S`, `A`, `B` and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// 2 to 4 rules over `a` to `e`, rich in left recursion and empty alternatives.
    Small,
    /// 5 to 10 rules over `a` to `j`, layered like a real language so that many are LR(1).
    Large,
    /// 2 to 4 rules over `a` to `h`, with at least one group, option or repetition.
    Ebnf,
}

impl Grammar {
    /// A random grammar that is reduced, has no cycle and repeats no alternative of a rule.
    /// It may well be ambiguous.
    pub fn random(rng: &mut Rng, shape: Shape) -> Self {
        // Drawn once, or the filter would favour grammars with few rules.
        let rules = rule_count(rng, shape);
        loop {
            let grammar = draw(rng, shape, rules);
            if !grammar.rules.iter().any(repeats_itself)
                && grammar.is_reduced()
                && !grammar.has_cycle()
            {
                return grammar;
            }
        }
    }

    /// A random grammar that may have unproductive, unreachable or cyclic rules, empty loops and
    /// repeated alternatives.
    pub fn random_unfiltered(rng: &mut Rng, shape: Shape) -> Self {
        let rules = rule_count(rng, shape);
        draw(rng, shape, rules)
    }
}

fn repeats_itself(rule: &Rule) -> bool {
    let all = &rule.alternatives;
    (1..all.len()).any(|at| all[..at].contains(&all[at]))
}

fn rule_count(rng: &mut Rng, shape: Shape) -> usize {
    match shape {
        Shape::Small | Shape::Ebnf => rng.between(2, 4),
        Shape::Large => rng.between(5, 10),
    }
}

fn draw(rng: &mut Rng, shape: Shape, rules: usize) -> Grammar {
    let letters = match shape {
        Shape::Small => &LETTERS[..5],
        Shape::Ebnf => &LETTERS[..8],
        Shape::Large => &LETTERS[..],
    };
    let mut source = Source { rng, rules, letters };
    loop {
        let rules = (0..rules).map(|rule| Rule {
            name: NAMES[rule].to_owned(),
            alternatives: match shape {
                Shape::Small => source.several(1, 3, Source::tangled),
                Shape::Large => source.layer(rule),
                Shape::Ebnf => source.several(1, 2, Source::extended),
            },
        });
        let grammar = Grammar { rules: rules.collect() };
        if shape != Shape::Ebnf || grammar.has_ebnf() {
            return grammar;
        }
    }
}

struct Source<'a> {
    rng: &'a mut Rng,
    rules: usize,
    letters: &'a [&'a str],
}

impl Source<'_> {
    fn several<T>(
        &mut self,
        low: usize,
        high: usize,
        mut make: impl FnMut(&mut Self) -> T,
    ) -> Vec<T> {
        (0..self.rng.between(low, high)).map(|_| make(self)).collect()
    }

    fn terminal(&mut self) -> Item {
        Item::Terminal((*self.rng.pick(self.letters)).to_owned())
    }

    /// A rule `percent` times in a hundred, and otherwise a terminal.
    fn symbol(&mut self, percent: usize) -> Item {
        if self.rng.chance(percent) {
            Item::Rule(self.rng.below(self.rules))
        } else {
            self.terminal()
        }
    }

    /// An alternative that is often empty, and often starts with a rule.
    fn tangled(&mut self) -> Vec<Item> {
        if self.rng.chance(15) {
            return Vec::new();
        }
        let mut items = vec![self.symbol(50)];
        items.extend(self.several(0, 3, |source| source.symbol(25)));
        items
    }

    /// The alternatives of `rule`. The first uses only later rules, which makes it a base case.
    fn layer(&mut self, rule: usize) -> Vec<Vec<Item>> {
        let mut base = Vec::new();
        let has_next = rule + 1 < self.rules;
        if !has_next || self.rng.chance(60) {
            base.push(self.terminal());
        }
        if has_next && (base.is_empty() || self.rng.chance(70)) {
            let step = if self.rng.chance(70) { 1 } else { 2 };
            base.push(Item::Rule((rule + step).min(self.rules - 1)));
        }
        if self.rng.chance(50) {
            base.push(self.terminal());
        }
        let mut alternatives = vec![base.clone()];
        alternatives.extend(self.several(0, 2, |source| source.variation(rule, &base)));
        self.rng.shuffle(&mut alternatives);
        alternatives
    }

    /// A further alternative: empty, left-recursive, sharing a prefix with `base`, or unrelated.
    fn variation(&mut self, rule: usize, base: &[Item]) -> Vec<Item> {
        let mut items = match self.rng.below(10) {
            0 => return Vec::new(),
            1 | 2 => vec![Item::Rule(rule)],
            3 if self.rng.chance(20) => return vec![self.symbol(100)],
            3 => vec![self.symbol(100)],
            4 | 5 => base[..self.rng.between(1, base.len())].to_vec(),
            _ => Vec::new(),
        };
        items.push(self.terminal());
        if self.rng.chance(50) {
            items.push(self.symbol(80));
            // Recursion that nothing closes is the commonest source of ambiguity.
            if self.rng.chance(80) {
                items.push(self.terminal());
            }
        }
        items
    }

    /// An alternative with EBNF, nested up to two deep.
    fn extended(&mut self) -> Vec<Item> {
        if self.rng.chance(7) {
            return Vec::new();
        }
        self.several(1, 3, |source| source.item(35, 2))
    }

    /// An item that is EBNF `percent` times in a hundred.
    fn item(&mut self, percent: usize, depth: usize) -> Item {
        if depth == 0 || !self.rng.chance(percent) {
            return self.symbol(30);
        }
        match self.rng.below(8) {
            0 => self.group(depth),
            1 | 2 => Item::Optional(self.operand(depth)),
            3 | 4 => Item::Star(self.operand(depth)),
            5 => Item::Plus(self.operand(depth)),
            6 => Item::SeparatedStar(self.operand(depth), Box::new(self.terminal())),
            _ => Item::SeparatedPlus(self.operand(depth), Box::new(self.terminal())),
        }
    }

    fn operand(&mut self, depth: usize) -> Box<Item> {
        Box::new(if self.rng.chance(35) { self.group(depth) } else { self.symbol(35) })
    }

    fn group(&mut self, depth: usize) -> Item {
        Item::Group(
            self.several(1, 2, |source| source.several(1, 2, |source| source.item(15, depth - 1))),
        )
    }
}
