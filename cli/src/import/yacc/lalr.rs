//! The LALR(1) automaton of a grammar, with its conflicts unsettled. The lookaheads are found by the
//! method of DeRemer and Pennello.

use std::collections::HashMap;

use foretell_core::TerminalSet;
use foretell_core::ids::{Id, TerminalId};

use super::numbered::{Grammar, Item, spread};

/// Items in all states together. PostgreSQL has about a million.
const ITEMS: usize = 20_000_000;

pub(super) struct State {
    pub kernel: Vec<Item>,
    /// The state before it, on a shortest way from a start.
    pub parent: Option<usize>,
    /// Symbols and the states after them, in the order of the symbols.
    moves: Vec<(usize, usize)>,
    pub shifts: TerminalSet,
    /// Productions and their lookaheads.
    pub reductions: Vec<(usize, TerminalSet)>,
}

impl State {
    fn new(kernel: Vec<Item>, parent: Option<usize>) -> Self {
        Self {
            kernel,
            parent,
            moves: Vec::new(),
            shifts: TerminalSet::default(),
            reductions: Vec::new(),
        }
    }

    fn after(&self, symbol: usize) -> Option<usize> {
        let place = self.moves.binary_search_by_key(&symbol, |&(symbol, _)| symbol).ok()?;
        Some(self.moves[place].1)
    }
}

/// The states, of which the first belong to `starts`. It gives nothing if there are too many.
pub(super) fn automaton(grammar: &Grammar, starts: &[usize]) -> Option<Vec<State>> {
    let mut states = without_lookaheads(grammar, starts)?;
    add_lookaheads(grammar, starts, &mut states)?;
    Some(states)
}

fn without_lookaheads(grammar: &Grammar, starts: &[usize]) -> Option<Vec<State>> {
    let opening = |&rule: &usize| {
        grammar.rules[rule].iter().map(|&production| Item { production, dot: 0 }).collect()
    };
    let mut states: Vec<State> =
        starts.iter().map(|rule| State::new(opening(rule), None)).collect();
    let mut known: HashMap<Vec<Item>, usize> = HashMap::new();
    let (mut current, mut work) = (0, 0);
    while current < states.len() {
        let mut items = grammar.closure(&states[current].kernel);
        work += items.len();
        if work > ITEMS {
            return None;
        }
        let next = |item: &Item| grammar.rest(*item).first().copied();
        items.sort_by_cached_key(|item| (next(item), *item));
        items.dedup();
        for group in items.chunk_by(|one, other| next(one) == next(other)) {
            let Some(symbol) = next(&group[0]) else {
                states[current].reductions =
                    group.iter().map(|it| (it.production, TerminalSet::default())).collect();
                continue;
            };
            let kernel: Vec<Item> =
                group.iter().map(|it| Item { dot: it.dot + 1, ..*it }).collect();
            let target = *known.entry(kernel).or_insert_with_key(|kernel| {
                states.push(State::new(kernel.clone(), Some(current)));
                states.len() - 1
            });
            states[current].moves.push((symbol, target));
            if !grammar.is_rule(symbol) {
                states[current].shifts.insert(TerminalId::new(symbol));
            }
        }
        current += 1;
    }
    Some(states)
}

fn add_lookaheads(grammar: &Grammar, starts: &[usize], states: &mut [State]) -> Option<()> {
    // A call is a rule, and the state in which it is begun.
    let mut calls: Vec<(usize, usize)> = starts.iter().copied().enumerate().collect();
    for (from, state) in states.iter().enumerate() {
        let rules =
            state.moves.iter().map(|&(symbol, _)| symbol).take_while(|&it| grammar.is_rule(it));
        calls.extend(rules.filter(|rule| starts.get(from) != Some(rule)).map(|rule| (from, rule)));
    }
    let numbers: HashMap<(usize, usize), usize> = calls.iter().copied().zip(0..).collect();

    let (mut follow, mut heirs) =
        (vec![TerminalSet::default(); calls.len()], vec![Vec::new(); calls.len()]);
    for (call, &(from, rule)) in calls.iter().enumerate() {
        if let Some(to) = states[from].after(rule) {
            follow[call] = states[to].shifts.clone();
            for &(empty, _) in
                states[to].moves.iter().filter(|&&(it, _)| grammar.is_nullable(&[it]))
            {
                heirs[numbers[&(to, empty)]].push(call);
            }
        }
        if call < starts.len() {
            follow[call].insert(TerminalId::new(grammar.end_of_input()));
        }
    }
    spread(&mut follow, &heirs);

    let (mut heirs, mut endings) = (vec![Vec::new(); calls.len()], Vec::new());
    for (call, &(from, rule)) in calls.iter().enumerate() {
        for &production in &grammar.rules[rule] {
            let (body, mut state) = (&grammar.productions[production].body, from);
            for (place, &symbol) in body.iter().enumerate() {
                if grammar.is_rule(symbol) && grammar.is_nullable(&body[place + 1..]) {
                    heirs[call].push(numbers[&(state, symbol)]);
                }
                state = states[state].after(symbol)?;
            }
            endings.push((state, production, call));
        }
    }
    spread(&mut follow, &heirs);
    for (state, production, call) in endings {
        let reduction = states[state].reductions.iter_mut().find(|it| it.0 == production)?;
        reduction.1.add(&follow[call]);
    }
    Some(())
}
