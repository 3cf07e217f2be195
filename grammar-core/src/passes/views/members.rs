//! Finds the children that a node can have, and how many of each.

use crate::base::Numbering;
use crate::base::ids::{Id, NonterminalId, TerminalId};
use crate::model::plain::{Grammar, Label, Production, Role, Term};
use crate::model::sets::{self, Symbol};

/// The children that one method of a view gives.
#[derive(Clone)]
pub(crate) struct Member {
    pub key: Key,
    /// What they can be. The first has a match that needs no other node of this view.
    pub symbols: Vec<Symbol>,
    pub is_always_there: bool,
    pub may_be_several: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Key {
    Label(usize),
    /// A rule or a named token, where it has no label.
    Symbol(Symbol),
}

/// The labels that the parts around a symbol give it. An inner label wins, unless it passes over
/// the symbol for being a literal.
#[derive(Clone, Copy, Default)]
struct Around {
    literals: Option<usize>,
    others: Option<usize>,
}

impl Around {
    fn with(self, label: Option<Label>) -> Self {
        let Some(Label { name, skips_literals, .. }) = label else { return self };
        Self {
            literals: if skips_literals { self.literals } else { Some(name) },
            others: Some(name),
        }
    }
}

pub(crate) struct Members<'a> {
    plain: &'a Grammar,
    /// For each nonterminal, the production of its shallowest match.
    shallowest: Vec<Option<usize>>,
    /// An argument can stand in many places, so each EBNF part is worked out once for its labels.
    parts: Numbering,
    known: Vec<Vec<Member>>,
}

impl<'a> Members<'a> {
    pub fn new(plain: &'a Grammar) -> Self {
        let shallowest = sets::witnesses(&plain.skeleton(), true);
        Self { plain, shallowest, parts: Numbering::default(), known: Vec::new() }
    }

    /// The production of a nonterminal's shallowest match.
    pub fn shallowest(&self, head: NonterminalId) -> usize {
        self.shallowest[head.index()].unwrap_or(0)
    }

    /// The members of a node that matched one of these productions of a rule.
    pub fn of(&mut self, head: NonterminalId, places: &[usize]) -> Vec<Member> {
        self.choice(head, places, Around::default())
    }

    fn choice(&mut self, head: NonterminalId, places: &[usize], around: Around) -> Vec<Member> {
        let mut all: Vec<Member> = Vec::new();
        for (index, &place) in places.iter().enumerate() {
            let members = self.sequence(head, place, around);
            for old in &mut all {
                old.is_always_there &= members.iter().any(|it| it.key == old.key);
            }
            for mut new in members {
                let Some(old) = all.iter_mut().find(|it| it.key == new.key) else {
                    new.is_always_there &= index == 0;
                    all.push(new);
                    continue;
                };
                old.is_always_there &= new.is_always_there;
                old.may_be_several |= new.may_be_several;
                old.add_symbols(new.symbols, place == self.shallowest(head));
            }
        }
        all
    }

    fn sequence(&mut self, head: NonterminalId, place: usize, around: Around) -> Vec<Member> {
        let nonterminal = &self.plain.nonterminals[head];
        let production = &nonterminal.productions[place];
        let mut all = Vec::new();
        for (&symbol, label) in production.body.iter().zip(labels(self.plain, production)) {
            if nonterminal.role != Role::Repeat || symbol != Symbol::Nonterminal(head) {
                append(&mut all, self.symbol(symbol, around.with(label)));
            }
        }
        all
    }

    fn symbol(&mut self, symbol: Symbol, around: Around) -> Vec<Member> {
        let key = match symbol {
            Symbol::Terminal(TerminalId::END) => None,
            Symbol::Terminal(id) if self.plain.terminals[id].is_literal => {
                around.literals.map(Key::Label)
            }
            Symbol::Nonterminal(id) if self.plain.nonterminals[id].role != Role::Rule => {
                return self.part(id, around);
            }
            _ => Some(around.others.map_or(Key::Symbol(symbol), Key::Label)),
        };
        let member = |key| Member {
            key,
            symbols: vec![symbol],
            is_always_there: true,
            may_be_several: false,
        };
        key.map_or_else(Vec::new, |key| vec![member(key)])
    }

    /// A group, an option or a repetition. Only a repetition uses itself, and it does so directly.
    fn part(&mut self, head: NonterminalId, around: Around) -> Vec<Member> {
        let number = |label: Option<usize>| label.map_or(0, |it| it + 1);
        let key = [head.index(), number(around.literals), number(around.others)];
        if let Some(place) = self.parts.get_list(&key) {
            return self.known[place].clone();
        }
        let productions = &self.plain.nonterminals[head].productions;
        let (rounds, ends): (Vec<usize>, Vec<usize>) = (0..productions.len())
            .partition(|&place| productions[place].body.contains(&Symbol::Nonterminal(head)));
        let mut all = self.choice(head, &ends, around);
        let mut repeated = self.choice(head, &rounds, around);
        for member in &mut repeated {
            (member.is_always_there, member.may_be_several) = (false, true);
        }
        append(&mut all, repeated);
        self.parts.add_list(&key);
        self.known.push(all.clone());
        all
    }
}

impl Member {
    fn add_symbols(&mut self, symbols: Vec<Symbol>, go_first: bool) {
        let later = if go_first { std::mem::replace(&mut self.symbols, symbols) } else { symbols };
        for symbol in later {
            if !self.symbols.contains(&symbol) {
                self.symbols.push(symbol);
            }
        }
    }
}

/// Adds the members of what comes next in a sequence.
fn append(all: &mut Vec<Member>, next: Vec<Member>) {
    for new in next {
        match all.iter_mut().find(|it| it.key == new.key) {
            Some(old) => {
                old.is_always_there |= new.is_always_there;
                old.may_be_several = true;
                old.add_symbols(new.symbols, false);
            }
            None => all.push(new),
        }
    }
}

/// The label of each symbol of a production. A labelled operand is always one symbol.
fn labels(plain: &Grammar, production: &Production) -> Vec<Option<Label>> {
    let (mut labels, mut operands) = (Vec::new(), Vec::new());
    for term in &production.term {
        match *term {
            Term::Next => {
                operands.push(labels.len());
                labels.push(None);
            }
            Term::Reduce(id) => {
                let reduction = &plain.reductions[id];
                let bottom = operands.len() - reduction.arity;
                for label in &reduction.labels {
                    labels[operands[bottom + label.operand]] = Some(*label);
                }
                operands.truncate(bottom);
                operands.push(labels.len());
            }
        }
    }
    labels
}
