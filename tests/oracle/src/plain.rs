//! Desugaring: groups, options and repetitions become nonterminals without names.

use crate::grammar::{Grammar, Item};

/// A grammar of indices. Rule `i` is nonterminal `i`, and the nameless ones come after the rules.
#[derive(Clone, Debug)]
pub(crate) struct Plain {
    pub names: Vec<String>,
    /// Sorted, so that a token's terminal is found by binary search.
    pub terminals: Vec<String>,
    pub productions: Vec<Production>,
    /// For each nonterminal, its indices in `productions`.
    pub choices: Vec<Vec<usize>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Production {
    pub head: usize,
    pub body: Vec<Symbol>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Symbol {
    Terminal(usize),
    Nonterminal(usize),
}

/// The side on which a repetition recurses. The trees are the same either way, but an LL check
/// refuses all left recursion, and an LR check finds needless conflicts in right recursion.
#[derive(Clone, Copy)]
pub(crate) enum Loops {
    Left,
    Right,
}

impl Plain {
    pub fn new(grammar: &Grammar, loops: Loops) -> Self {
        let mut plain = Self {
            names: grammar.rules.iter().map(|rule| rule.name.clone()).collect(),
            terminals: grammar.terminals(),
            productions: Vec::new(),
            choices: vec![Vec::new(); grammar.rules.len()],
        };
        for (head, rule) in grammar.rules.iter().enumerate() {
            for body in plain.lower_alternatives(&rule.alternatives, loops) {
                plain.add(head, body);
            }
        }
        plain
    }

    pub fn nonterminals(&self) -> usize {
        self.choices.len()
    }

    pub fn nullable(&self) -> Vec<bool> {
        self.derives_only(|_| false)
    }

    pub fn productive(&self) -> Vec<bool> {
        self.derives_only(|_| true)
    }

    /// Drops the productions that can never be finished.
    pub fn pruned(mut self) -> Self {
        let productive = self.productive();
        let is_dead = |symbol: &Symbol| matches!(*symbol, Symbol::Nonterminal(n) if !productive[n]);
        self.choices.fill(Vec::new());
        for Production { head, body } in std::mem::take(&mut self.productions) {
            if !body.iter().any(is_dead) {
                self.add(head, body);
            }
        }
        self
    }

    /// The nonterminals one or more steps from `start`, through the positions that `follow` admits.
    pub fn reached_from(
        &self,
        start: usize,
        follow: impl Fn(&[Symbol], usize) -> bool,
    ) -> Vec<bool> {
        let mut reached = vec![false; self.nonterminals()];
        let mut pending = vec![start];
        while let Some(head) = pending.pop() {
            for &production in &self.choices[head] {
                let body = &self.productions[production].body;
                for (at, &symbol) in body.iter().enumerate() {
                    if let Symbol::Nonterminal(next) = symbol
                        && !reached[next]
                        && follow(body, at)
                    {
                        reached[next] = true;
                        pending.push(next);
                    }
                }
            }
        }
        reached
    }

    /// The nonterminals that derive some string made only of `allowed` terminals.
    fn derives_only(&self, allowed: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut derives = vec![false; self.nonterminals()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for Production { head, body } in &self.productions {
                let passes = |symbol: &Symbol| match *symbol {
                    Symbol::Terminal(terminal) => allowed(terminal),
                    Symbol::Nonterminal(inner) => derives[inner],
                };
                if !derives[*head] && body.iter().all(passes) {
                    derives[*head] = true;
                    changed = true;
                }
            }
        }
        derives
    }

    fn lower_alternatives(&mut self, alternatives: &[Vec<Item>], loops: Loops) -> Vec<Vec<Symbol>> {
        alternatives
            .iter()
            .map(|items| items.iter().map(|item| self.lower(item, loops)).collect())
            .collect()
    }

    fn lower(&mut self, item: &Item, loops: Loops) -> Symbol {
        match item {
            Item::Terminal(text) => {
                Symbol::Terminal(self.terminals.partition_point(|other| other < text))
            }
            Item::Rule(rule) => {
                assert!(*rule < self.names.len(), "there is no rule {rule}");
                Symbol::Nonterminal(*rule)
            }
            Item::Group(alternatives) => {
                let bodies = self.lower_alternatives(alternatives, loops);
                self.define(bodies)
            }
            Item::Optional(item) => {
                let item = self.lower(item, loops);
                self.define(vec![vec![], vec![item]])
            }
            Item::Star(item) => {
                let item = self.lower(item, loops);
                self.repeat(&[], &[item], loops)
            }
            Item::Plus(item) => {
                let item = self.lower(item, loops);
                self.repeat(&[item], &[item], loops)
            }
            Item::SeparatedStar(item, separator) => {
                let list = self.separated(item, separator, loops);
                self.define(vec![vec![], vec![list]])
            }
            Item::SeparatedPlus(item, separator) => self.separated(item, separator, loops),
        }
    }

    fn separated(&mut self, item: &Item, separator: &Item, loops: Loops) -> Symbol {
        let item = self.lower(item, loops);
        let separator = self.lower(separator, loops);
        self.repeat(&[item], &[separator, item], loops)
    }

    /// A nonterminal for `first again*`.
    fn repeat(&mut self, first: &[Symbol], again: &[Symbol], loops: Loops) -> Symbol {
        let itself = [Symbol::Nonterminal(self.nonterminals())];
        match loops {
            Loops::Left => self.define(vec![first.to_vec(), [&itself, again].concat()]),
            Loops::Right => {
                let tail = self.define(vec![vec![], [again, &itself].concat()]);
                self.define(vec![[first, &[tail]].concat()])
            }
        }
    }

    fn define(&mut self, bodies: Vec<Vec<Symbol>>) -> Symbol {
        let head = self.nonterminals();
        self.choices.push(Vec::new());
        for body in bodies {
            self.add(head, body);
        }
        Symbol::Nonterminal(head)
    }

    fn add(&mut self, head: usize, body: Vec<Symbol>) {
        self.choices[head].push(self.productions.len());
        self.productions.push(Production { head, body });
    }
}
