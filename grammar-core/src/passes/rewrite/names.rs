//! Names for the nonterminals that the rewrites make. They show in generated code and in the
//! output of `foretell rewrite`, and never in a message.

use crate::base::Numbering;
use crate::base::ids::RuleId;
use crate::model::form::Form;
use crate::model::ll::Origin;
use crate::model::plain::{self, Role};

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
    let (mut words, mut is_apart) = (String::new(), false);
    for letter in name.chars() {
        if !unicode_ident::is_xid_continue(letter) {
            is_apart = !words.is_empty();
            continue;
        }
        if std::mem::take(&mut is_apart) {
            words.push('_');
        }
        words.push(letter);
    }
    words
}

/// Hands out each name once.
pub(crate) struct Namer {
    taken: Numbering,
    /// For each name that is taken, the last number that was tried after it.
    tried: Vec<usize>,
}

impl Namer {
    pub fn new(plain: &plain::Grammar) -> Self {
        let mut namer = Self { taken: Numbering::default(), tried: Vec::new() };
        for rule in plain.rules.iter() {
            namer.take(&rule.name);
        }
        for terminal in plain.terminals.iter() {
            namer.take(&terminal.text);
        }
        namer
    }

    /// The name's place in `tried`, and whether it was free.
    fn take(&mut self, name: &str) -> (usize, bool) {
        let (place, was_free) = self.taken.add(name);
        self.tried.extend(was_free.then_some(1));
        (place, was_free)
    }

    pub fn name(&mut self, stem: String, plain: &plain::Grammar, origin: Origin) -> String {
        if matches!(origin, Origin::Written(id) if plain.nonterminals[id].text == stem) {
            return stem;
        }
        // A prime can only end a name.
        let stem = stem.replace('\'', "_prime");
        let (place, mut was_free) = self.take(&stem);
        let mut name = stem.clone();
        while !was_free {
            self.tried[place] += 1;
            name = format!("{stem}{}", self.tried[place]);
            was_free = self.take(&name).1;
        }
        name
    }
}
