//! Writes yacc's one table of precedence above each rule that needs it, with just the operators
//! that compete there.
//!
//! yacc compares a terminal with an alternative, and shifts if either has no level. So a terminal
//! without one is the tightest, and an alternative without one is the loosest.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::items::Binding;
use super::numbered::Grammar;
use super::symbols::{Associativity, Precedence};
use crate::import::draft::{Draft, Level, Names, Rule, Symbol};

/// The operators that compete for the operands of one rule.
#[derive(Default)]
pub(super) struct Operators {
    /// The terminals that can take a left operand, and the productions that they do it for.
    pub entries: BTreeMap<usize, BTreeSet<usize>>,
    /// The productions that end in an operand.
    pub ended: BTreeMap<usize, Binding>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Rank {
    Loosest,
    Declared(usize),
    Tightest,
}

/// One level, while its members are gathered.
#[derive(Default)]
struct Members {
    symbols: Vec<Symbol>,
    is_entered: bool,
    binds: bool,
    has_infix: bool,
}

pub(super) fn add(
    draft: &mut Draft,
    grammar: &Grammar,
    all: &BTreeMap<usize, Operators>,
    precedence: &Precedence,
) {
    let mut namer = Namer { taken: draft.names(), given: HashMap::new() };
    let mut rules: Vec<&mut Rule> = draft.rules_mut().collect();
    for (&operand, operators) in all {
        let level_of = |terminal: usize| precedence.of.get(&grammar.symbols[terminal]).copied();
        let has_levels = operators.entries.keys().any(|&it| level_of(it).is_some())
            && operators.ended.values().any(|it| it.level.is_some());
        let rank = |level: Option<usize>, otherwise: Rank| match has_levels {
            true => level.map_or(otherwise, Rank::Declared),
            false => Rank::Loosest,
        };
        let mut levels: BTreeMap<Rank, Members> = BTreeMap::new();
        for (&terminal, productions) in &operators.entries {
            let members = levels.entry(rank(level_of(terminal), Rank::Tightest)).or_default();
            members.symbols.push(grammar.symbols[terminal].clone());
            members.is_entered = true;
            members.has_infix |= productions.iter().any(|it| operators.ended.contains_key(it));
        }
        for (&production, binding) in &operators.ended {
            let (production, own) =
                (&grammar.productions[production], rank(binding.level, Rank::Loosest));
            let is_infix = production.body[0] == operand;
            let operator = production.body[usize::from(is_infix)];
            let is_enough = !grammar.is_rule(operator)
                && rank(level_of(operator), Rank::Tightest) == own
                && is_infix == operators.entries.contains_key(&operator);
            let member = if is_enough {
                grammar.symbols[operator].clone()
            } else {
                let alternative = &mut rules[production.rule].alternatives[production.alternative];
                alternative.is_name_made_up = true;
                Symbol::Name(alternative.name.insert(namer.name(own, binding)).clone())
            };
            let members = levels.entry(own).or_default();
            (members.binds, members.has_infix) = (true, members.has_infix || is_infix);
            if !members.symbols.contains(&member) {
                members.symbols.push(member);
            }
        }
        let level = |(rank, members): (Rank, Members)| Level {
            kind: members.kind(rank, precedence),
            members: members.symbols,
        };
        rules[operand].levels = levels.into_iter().map(level).collect();
    }
}

impl Members {
    fn kind(&self, rank: Rank, precedence: &Precedence) -> &'static str {
        let associativity = match rank {
            Rank::Declared(level) => precedence.levels[level],
            _ => Associativity::None,
        };
        match associativity {
            _ if !self.has_infix && !self.is_entered => "prefix",
            _ if !self.has_infix && !self.binds => "postfix",
            Associativity::Left => "left",
            Associativity::Nonassoc => "nonassoc",
            Associativity::Right | Associativity::None => "right",
        }
    }
}

/// Names the alternatives whose operator does not tell their level.
struct Namer {
    taken: Names,
    given: HashMap<(Rank, Option<String>), String>,
}

impl Namer {
    fn name(&mut self, rank: Rank, binding: &Binding) -> String {
        let token = binding.token.clone().filter(|_| rank != Rank::Loosest);
        let wanted = match (&token, rank) {
            (Some(token), _) if self.taken.0.contains(token) => format!("Prec_{token}"),
            (Some(token), _) => token.clone(),
            (None, Rank::Declared(level)) => format!("Level{}", level + 1),
            (None, _) => "Loosest".to_owned(),
        };
        self.given.entry((rank, token)).or_insert_with(|| self.taken.fresh(&wanted)).clone()
    }
}
