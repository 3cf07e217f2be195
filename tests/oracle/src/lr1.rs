//! The canonical LR(1) check. States are never merged, so it is exact where LALR(1) is not.

use std::collections::{BTreeMap, BTreeSet};

use crate::grammar::Grammar;
use crate::plain::{Loops, Plain, Production, Symbol};
use crate::sets::{First, Lookaheads};

/// The lookaheads of each production and dot.
type State = BTreeMap<(usize, usize), Lookaheads>;

impl Grammar {
    /// Whether the canonical LR(1) automaton of the first rule has no conflict.
    ///
    /// Repetitions are read as left recursion. Unreachable and unproductive parts are ignored.
    pub fn is_lr1(&self) -> bool {
        let mut plain = Plain::new(self, Loops::Left).pruned();
        let accept = plain.productions.len();
        plain
            .productions
            .push(Production { head: plain.nonterminals(), body: vec![Symbol::Nonterminal(0)] });
        plain.choices.push(vec![accept]);
        let first = First::new(&plain);

        let start = State::from([((accept, 0), Lookaheads::end(&plain))]);
        let mut seen = BTreeSet::from([start.clone()]);
        let mut pending = vec![start];
        while let Some(kernel) = pending.pop() {
            let state = close(&plain, &first, kernel);
            if has_conflict(&plain, &state) {
                return false;
            }
            for next in successors(&plain, state) {
                if seen.insert(next.clone()) {
                    pending.push(next);
                }
            }
        }
        true
    }
}

fn close(plain: &Plain, first: &First, mut state: State) -> State {
    let mut pending: Vec<_> = state.keys().copied().collect();
    while let Some((production, dot)) = pending.pop() {
        let [Symbol::Nonterminal(next), rest @ ..] = &plain.productions[production].body[dot..]
        else {
            continue;
        };
        let lookaheads = first.of(rest, &state[&(production, dot)]);
        for &choice in &plain.choices[*next] {
            let known = state.entry((choice, 0)).or_insert_with(|| Lookaheads::none(plain));
            if known.add(&lookaheads) {
                pending.push((choice, 0));
            }
        }
    }
    state
}

fn has_conflict(plain: &Plain, state: &State) -> bool {
    let mut shifts = Lookaheads::none(plain);
    let mut reductions = Lookaheads::none(plain);
    for (&(production, dot), lookaheads) in state {
        match plain.productions[production].body.get(dot) {
            Some(&Symbol::Terminal(terminal)) => shifts.insert(terminal),
            Some(Symbol::Nonterminal(_)) => {}
            None if reductions.meets(lookaheads) => return true,
            None => {
                reductions.add(lookaheads);
            }
        }
    }
    shifts.meets(&reductions)
}

fn successors(plain: &Plain, state: State) -> impl Iterator<Item = State> {
    let mut kernels = BTreeMap::<Symbol, State>::new();
    for ((production, dot), lookaheads) in state {
        if let Some(&symbol) = plain.productions[production].body.get(dot) {
            let kernel = kernels.entry(symbol).or_default();
            kernel.insert((production, dot + 1), lookaheads);
        }
    }
    kernels.into_values()
}
