//! The shortest match of each nonterminal, and the shortest sentence around it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::base::CollectVec;
use crate::base::ids::{Id, NonterminalId, TerminalId};
use crate::model::form::{self, Form, Item, symbols};
use crate::model::ll::Origin;
use crate::model::sets::Symbol;

/// An example longer than this would teach nothing, and lengths can double with each rule.
const LONGEST_SENTENCE: usize = 1000;
const UNKNOWN: usize = usize::MAX;

pub(super) struct Shortest<'f, 'a> {
    form: &'f Form<'a>,
    /// The productions that can match something.
    bodies: Vec<Vec<Vec<Symbol>>>,
    /// By nonterminal: the length of its shortest match, and the production that gives it.
    matches: Vec<(usize, usize)>,
    /// By nonterminal: the caller, production and place that lead towards the start of a sentence.
    contexts: Vec<Option<(usize, usize, usize)>>,
}

impl<'f, 'a> Shortest<'f, 'a> {
    pub fn new(form: &'f Form<'a>) -> Self {
        let body = |items: &Vec<Item>| {
            (!matches!(items.last(), Some(Item::Refuse(_)))).then(|| symbols(items))
        };
        let bodies = form
            .nonterminals
            .iter()
            .map(|it| it.productions.iter().filter_map(body).collect_vec())
            .collect_vec();
        let count = form.nonterminals.len();
        let mut shortest =
            Self { form, bodies, matches: vec![(UNKNOWN, 0); count], contexts: vec![None; count] };
        shortest.find_matches();
        shortest.add_written_corners();
        for (id, by_cases) in form.by_cases.iter().enumerate() {
            shortest.bodies[id].append(&mut form::bodies(by_cases));
        }
        shortest.find_contexts();
        shortest
    }

    pub fn length(&self, symbols: &[Symbol]) -> usize {
        let length = |symbol: &Symbol| match symbol {
            Symbol::Terminal(_) => 1,
            Symbol::Nonterminal(id) => self.matches[id.index()].0,
        };
        symbols.iter().map(length).fold(0, usize::saturating_add)
    }

    /// The shortest sentence in which `inner` matches `symbols`, and the nonterminal that it is a sentence of.
    pub fn sentence(
        &self,
        inner: NonterminalId,
        symbols: &[Symbol],
    ) -> Option<(NonterminalId, Vec<TerminalId>)> {
        let (mut start, mut open) = (inner.index(), symbols.to_vec());
        while let Some((caller, production, place)) = self.contexts[start] {
            let body = &self.bodies[caller][production];
            (start, open) = (caller, [&body[..place], &open, &body[place + 1..]].concat());
        }
        if self.length(&open) > LONGEST_SENTENCE
            || self.form.nonterminals[NonterminalId::new(start)].parameter.is_some()
        {
            return None;
        }
        let mut tokens = Vec::new();
        while let Some(symbol) = open.pop() {
            match symbol {
                Symbol::Terminal(id) => tokens.push(self.form.real(id)),
                Symbol::Nonterminal(id) if self.matches[id.index()].0 == 0 => {}
                Symbol::Nonterminal(id) => {
                    open.extend_from_slice(&self.bodies[id.index()][self.matches[id.index()].1])
                }
            }
        }
        tokens.reverse();
        Some((NonterminalId::new(start), tokens))
    }

    /// Knuth's extension of Dijkstra's algorithm to grammars.
    fn find_matches(&mut self) {
        let mut users = vec![Vec::new(); self.bodies.len()];
        let mut queue = BinaryHeap::new();
        for (head, bodies) in self.bodies.iter().enumerate() {
            for (production, body) in bodies.iter().enumerate() {
                queue.push(Reverse([self.length(body), head, production, 0]));
                for symbol in body {
                    if let Symbol::Nonterminal(id) = symbol {
                        users[id.index()].push((head, production));
                    }
                }
            }
        }
        while let Some(Reverse([length, head, production, _])) = queue.pop() {
            if length < self.matches[head].0 {
                self.matches[head] = (length, production);
                for &(user, production) in &users[head] {
                    queue.push(Reverse([
                        self.length(&self.bodies[user][production]),
                        user,
                        production,
                        0,
                    ]));
                }
            }
        }
    }

    /// Without left recursion, nothing calls a rule that only stands first in its own group. Its
    /// place in a sentence comes from the productions as they were written.
    fn add_written_corners(&mut self) {
        for nonterminal in self.form.nonterminals.iter() {
            if let Origin::Corner { goal, corner } = nonterminal.origin
                && goal == corner
                && let Some(written) = self.form.plain.nonterminals.get(goal.index())
            {
                self.bodies[goal.index()].append(
                    &mut written.productions.iter().map(|it| it.body.clone()).collect_vec(),
                );
            }
        }
    }

    /// Searches from the start rules, and then from each rule that none of them reaches.
    fn find_contexts(&mut self) {
        let plain = self.form.plain;
        let mut seen = vec![false; self.bodies.len()];
        let mut starts = plain.starts();
        starts.append(&mut plain.rules.iter().map(|rule| rule.nonterminal).collect_vec());
        for start in &starts {
            let mut queue = BinaryHeap::new();
            queue.push(Reverse([0, UNKNOWN, 0, 0]));
            while let Some(Reverse([around, caller, production, place])) = queue.pop() {
                let node = match self.bodies.get(caller).map(|bodies| bodies[production][place]) {
                    Some(Symbol::Nonterminal(id)) => id.index(),
                    Some(Symbol::Terminal(_)) => continue,
                    None => start.index(),
                };
                if std::mem::replace(&mut seen[node], true) {
                    continue;
                }
                self.contexts[node] = (caller != UNKNOWN).then_some((caller, production, place));
                for (production, body) in self.bodies[node].iter().enumerate() {
                    let whole = self.length(body);
                    for place in 0..body.len() {
                        let others = whole.saturating_sub(self.length(&body[place..=place]));
                        queue.push(Reverse([
                            around.saturating_add(others),
                            node,
                            production,
                            place,
                        ]));
                    }
                }
            }
        }
    }
}
