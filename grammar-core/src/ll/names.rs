//! Names for the nonterminals that the rewrites make. They show in generated code and in the
//! output of `foretell rewrite`, and never in a message.

use std::collections::HashMap;

use super::Origin;
use crate::ids::RuleId;
use crate::plain::{self, Role};
use crate::rewrite::form::Form;

/// The name that a nonterminal gets unless another has it.
pub(crate) fn stem(form: &Form, rule: RuleId, origin: Origin) -> String {
    let name = identifier(&form.plain.rules[rule].name);
    let suffix = match origin {
        Origin::Written(id) => match form.plain.nonterminals[id].role {
            Role::Rule => return name,
            Role::Group => "group",
            Role::Optional => "option",
            Role::Repeat => "list",
        },
        Origin::Operand => "operand",
        Origin::Level(level) => return format!("{name}_operator{}", level + 1),
        Origin::Climb(level) => return format!("{name}_climb{}", level + 1),
        Origin::Chain => "chain",
        Origin::NonEmpty => "nonempty",
        Origin::Corner { goal, corner } if goal == corner => "tail",
        Origin::Corner { corner, .. } => {
            return format!(
                "{name}_after_{}",
                identifier(&form.plain.rules[form.nonterminals[corner].rule].name)
            );
        }
        Origin::Case => "case",
        Origin::Rest => "rest",
    };
    format!("{name}_{suffix}")
}

/// `Comma<Expr>` as `Comma_Expr`.
fn identifier(name: &str) -> String {
    if !name.contains('<') {
        return name.to_owned();
    }
    name.split(|letter| !unicode_ident::is_xid_continue(letter))
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("_")
}

/// Hands out each name once.
pub(crate) struct Namer {
    /// For each name that is taken, the last number that was tried after it.
    taken: HashMap<String, usize>,
}

impl Namer {
    pub fn new(plain: &plain::Grammar) -> Self {
        let mut taken = HashMap::new();
        for name in plain
            .rules
            .iter()
            .map(|rule| &rule.name)
            .chain(plain.terminals.iter().map(|terminal| &terminal.text))
        {
            taken.insert(name.clone(), 1);
        }
        Self { taken }
    }

    pub fn name(&mut self, stem: String, plain: &plain::Grammar, origin: Origin) -> String {
        if matches!(origin, Origin::Written(id) if plain.nonterminals[id].text == stem) {
            return stem;
        }
        // A prime can only end a name.
        let stem = stem.replace('\'', "_prime");
        let mut name = stem.clone();
        while self.taken.contains_key(&name) {
            let number = self.taken.entry(stem.clone()).or_insert(1);
            *number += 1;
            name = format!("{stem}{number}");
        }
        self.taken.insert(name.clone(), 1);
        name
    }
}
