//! The rules of a draft with numbers for symbols, and the sets that the search for conflicts needs.

use std::collections::HashMap;

use foretell_core::TerminalSet;
use foretell_core::graph;
use foretell_core::ids::{Id, TerminalId};

use crate::import::draft::{Draft, Symbol};

/// The rules are the first symbols, in order. The end of the input is the next.
pub(super) struct Grammar {
    pub symbols: Vec<Symbol>,
    pub productions: Vec<Production>,
    /// The productions of each rule.
    pub rules: Vec<Vec<usize>>,
    nullable: Vec<bool>,
    /// For each symbol, the terminals that it can start with.
    first: Vec<TerminalSet>,
    /// For each rule, the rules that one of its alternatives can start with, and end with.
    starts: Vec<Vec<usize>>,
    ends: Vec<Vec<usize>>,
}

pub(super) struct Production {
    pub rule: usize,
    /// Its place among the rule's alternatives.
    pub alternative: usize,
    /// Its number in the original.
    pub number: usize,
    pub body: Vec<usize>,
}

/// A production with a dot in it.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Item {
    pub production: usize,
    pub dot: usize,
}

impl Grammar {
    pub fn new(draft: &Draft) -> Self {
        let names = draft.rules().map(|rule| rule.name.as_str());
        let mut symbols: Vec<Symbol> = names.map(|it| Symbol::Name(it.to_owned())).collect();
        let count = symbols.len();
        symbols.push(Symbol::Name("EOF".to_owned()));
        let mut numbers: HashMap<Symbol, usize> = symbols.iter().cloned().zip(0..).collect();
        let (mut productions, mut rules) = (Vec::new(), vec![Vec::new(); count]);
        for (rule, it) in draft.rules().enumerate() {
            for (alternative, it) in it.alternatives.iter().enumerate() {
                let number_of = |symbol: &Symbol| {
                    *numbers.entry(symbol.clone()).or_insert_with(|| {
                        symbols.push(symbol.clone());
                        symbols.len() - 1
                    })
                };
                let body = it.symbols().into_iter().map(number_of).collect();
                rules[rule].push(productions.len());
                productions.push(Production { rule, alternative, number: it.number, body });
            }
        }
        let (nullable, first) =
            (vec![false; symbols.len()], vec![TerminalSet::default(); symbols.len()]);
        let (starts, ends) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        let mut grammar = Self { symbols, productions, rules, nullable, first, starts, ends };
        grammar.find_sets();
        grammar
    }

    fn find_sets(&mut self) {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for Production { rule, body, .. } in self.productions.iter().rev() {
                if !self.nullable[*rule] && self.is_nullable(body) {
                    (self.nullable[*rule], has_grown) = (true, true);
                }
            }
        }
        for terminal in self.rules.len()..self.symbols.len() {
            self.first[terminal].insert(TerminalId::new(terminal));
        }
        let mut users = vec![Vec::new(); self.symbols.len()];
        for Production { rule, body, .. } in &self.productions {
            let is_solid = |symbol: &usize| !self.nullable[*symbol];
            let opening = &body[..body.iter().position(is_solid).map_or(body.len(), |at| at + 1)];
            let closing = &body[body.iter().rposition(is_solid).unwrap_or(0)..];
            opening.iter().for_each(|&symbol| users[symbol].push(*rule));
            self.starts[*rule].extend(opening.iter().filter(|&&it| it < self.rules.len()));
            self.ends[*rule].extend(closing.iter().filter(|&&it| it < self.rules.len()));
        }
        spread(&mut self.first, &users);
    }

    pub fn is_rule(&self, symbol: usize) -> bool {
        symbol < self.rules.len()
    }

    pub fn end_of_input(&self) -> usize {
        self.rules.len()
    }

    /// What stands after the dot.
    pub fn rest(&self, item: Item) -> &[usize] {
        &self.productions[item.production].body[item.dot..]
    }

    pub fn is_nullable(&self, symbols: &[usize]) -> bool {
        symbols.iter().all(|&symbol| self.nullable[symbol])
    }

    pub fn can_open(&self, symbols: &[usize], terminal: usize) -> bool {
        let solid = symbols.iter().position(|&symbol| !self.nullable[symbol]);
        let opening = &symbols[..solid.map_or(symbols.len(), |at| at + 1)];
        opening.iter().any(|&symbol| self.first[symbol].contains(TerminalId::new(terminal)))
    }

    /// Which rules a rule can start with, itself included.
    pub fn left_corners(&self, rule: usize) -> Vec<bool> {
        graph::reachable(&self.starts, vec![rule])
    }

    /// Which rules a rule can end with, itself included.
    pub fn right_corners(&self, rule: usize) -> Vec<bool> {
        graph::reachable(&self.ends, vec![rule])
    }

    /// The items, and the first items of each rule that can come next in them.
    pub fn closure(&self, kernel: &[Item]) -> Vec<Item> {
        let (mut items, mut is_added, mut done) =
            (kernel.to_vec(), vec![false; self.rules.len()], 0);
        while let Some(&item) = items.get(done) {
            done += 1;
            if let Some(&next) = self.rest(item).first()
                && self.is_rule(next)
                && !std::mem::replace(&mut is_added[next], true)
            {
                items
                    .extend(self.rules[next].iter().map(|&production| Item { production, dot: 0 }));
            }
        }
        items
    }
}

/// Adds each set to those of its heirs, until none grows.
pub(super) fn spread(sets: &mut [TerminalSet], heirs: &[Vec<usize>]) {
    let mut open: std::collections::VecDeque<usize> = (0..sets.len()).collect();
    let mut is_open = vec![true; sets.len()];
    while let Some(node) = open.pop_front() {
        is_open[node] = false;
        let own = sets[node].clone();
        for &heir in &heirs[node] {
            if sets[heir].add(&own) && !std::mem::replace(&mut is_open[heir], true) {
                open.push_back(heir);
            }
        }
    }
}
