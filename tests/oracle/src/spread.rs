//! Writes the operators of a table in rules of their own, and reads such a grammar's trees.

use crate::grammar::{Grammar, Item, Rule};
use crate::operators::OperatorTable;
use crate::rng::Rng;

impl OperatorTable {
    /// The [`grammar`](Self::grammar), with most alternatives moved to other rules. One rule may
    /// hold several, and `E` may reach it through another.
    pub fn spread(&self, rng: &mut Rng) -> Grammar {
        let mut rules = self.grammar().rules;
        for alternative in std::mem::take(&mut rules[0].alternatives) {
            let mut home = rng.below(rules.len());
            while rng.chance(60) {
                let next = rules.len();
                rules[home].alternatives.push(vec![Item::Rule(next)]);
                rules.push(Rule { name: format!("R{next}"), alternatives: Vec::new() });
                home = next;
            }
            rules[home].alternatives.push(alternative);
        }
        Grammar { rules }
    }
}

/// A tree in its one-line form, with the children of each node that is no `E` in that node's place.
pub fn only_expressions(tree: &str) -> String {
    let (mut words, mut is_kept): (Vec<String>, _) = (Vec::new(), Vec::new());
    for word in tree.split(' ') {
        if word.starts_with('(') {
            is_kept.push(word == "(E");
            words.extend((word == "(E").then(|| word.to_owned()));
            continue;
        }
        let leaf = word.trim_end_matches(')');
        let closed = is_kept.split_off(is_kept.len() - (word.len() - leaf.len()));
        words.push(leaf.to_owned() + &")".repeat(closed.iter().filter(|&&it| it).count()));
    }
    words.join(" ")
}
