//! Rewrites the rules that can derive just themselves, which Bison allows and Foretell does not.
//!
//! ```text
//! list = list item | ε;          list = list item_nonempty | ε;
//! item = "x" | ε;                item = "x" | ε;
//!                                item_nonempty = "x";
//! ```

use std::collections::{HashMap, HashSet};

use foretell_core::graph::Components;

use crate::import::comments::Comment;
use crate::import::draft::{
    self, Alternative, Declaration, Draft, Item, Names, Part, Rule, Symbol,
};
use crate::import::layout;
use crate::import::losses::{Loss, Losses};

/// One cycle is broken in each round. Any that is left gets the compiler's own error.
const ROUNDS: usize = 50;

pub(super) fn remove(draft: &mut Draft, losses: &mut Losses) {
    let mut solid = Solid { names: draft.names(), made: HashMap::new(), wanted: Vec::new() };
    for _ in 0..ROUNDS {
        let is_empty = |it: &Alternative, found: &HashSet<String>| {
            it.matter().all(|part| is_among(part, found))
        };
        let nullable = draft::least_set(draft, is_empty);
        let Some(step) = step_of_a_cycle(draft, &nullable) else { return };
        let rules: Vec<&Rule> = draft.rules().collect();
        let old = &rules[step.rule].alternatives[step.alternative];
        let mut new = solid.variants(old, Some(step.part), &nullable, draft);
        // What the step led to is still to be had, without the way back.
        if step.target != step.rule {
            let inherited = rules[step.target].alternatives.iter();
            new.extend(
                inherited.map(|it| Alternative {
                    number: old.number,
                    ..Alternative::of(it.parts.clone())
                }),
            );
        }
        let remark = Comment::remark(&format!(
            "| {}  (rewritten: it led back to this rule)",
            layout::one_line(old)
        ));
        let mut comments = [&old.before[..], &[remark], &old.after].concat();
        let Some(rule) = draft.rules_mut().nth(step.rule) else { return };
        losses.add_once(Loss::Cycle, &rule.name);
        rule.alternatives.splice(step.alternative..=step.alternative, new);
        let place = step.alternative.min(rule.alternatives.len().saturating_sub(1));
        if let Some(next) = rule.alternatives.get_mut(place) {
            next.before.append(&mut comments);
        }
        solid.add_wanted_rules(draft, &nullable);
    }
}

fn name_of(part: &Part) -> Option<&str> {
    part.as_symbol()?.name()
}

fn is_among(part: &Part, rules: &HashSet<String>) -> bool {
    name_of(part).is_some_and(|name| rules.contains(name))
}

/// A part that can be all that its alternative matches.
struct Step {
    rule: usize,
    alternative: usize,
    part: usize,
    /// The rule that the part names.
    target: usize,
}

/// A step from a rule to itself if there is one, or else the last step of a longer cycle.
fn step_of_a_cycle(draft: &Draft, nullable: &HashSet<String>) -> Option<Step> {
    let places: HashMap<&str, usize> =
        draft.rules().enumerate().map(|(at, it)| (it.name.as_str(), at)).collect();
    let (mut steps, mut edges) = (Vec::new(), vec![Vec::new(); places.len()]);
    for (rule, it) in draft.rules().enumerate() {
        for (alternative, it) in it.alternatives.iter().enumerate() {
            let solid = it.matter().filter(|part| !is_among(part, nullable)).count();
            for (part, it) in it.parts.iter().enumerate() {
                if let Some(&target) = name_of(it).and_then(|name| places.get(name))
                    && solid == usize::from(!is_among(it, nullable))
                {
                    edges[rule].push(target);
                    steps.push(Step { rule, alternative, part, target });
                }
            }
        }
    }
    let components = Components::new(&edges);
    steps.retain(|it| components.of[it.rule] == components.of[it.target]);
    steps.into_iter().max_by_key(|it| (it.rule == it.target, it.rule))
}

/// Makes the rules that match what another does, except nothing.
struct Solid {
    names: Names,
    made: HashMap<String, String>,
    /// The rules whose solid form has a name and no item yet.
    wanted: Vec<String>,
}

impl Solid {
    /// The alternative once for each part that could be the first to match something, `kept` aside.
    fn variants(
        &mut self,
        alternative: &Alternative,
        kept: Option<usize>,
        nullable: &HashSet<String>,
        draft: &Draft,
    ) -> Vec<Alternative> {
        let (mut variants, mut before) = (Vec::new(), Vec::new());
        let has_tokens = draft::least_set(draft, |it, found| {
            it.matter().any(|part| !is_among(part, nullable) || is_among(part, found))
        });
        for (index, part) in
            alternative.parts.iter().enumerate().filter(|(_, it)| it.as_symbol().is_some())
        {
            let mut first = part.clone();
            match name_of(part).filter(|name| nullable.contains(*name)) {
                _ if Some(index) == kept => {
                    before.push(first);
                    continue;
                }
                Some(name) if !has_tokens.contains(name) => continue,
                Some(name) => first = Part::symbol(Symbol::Name(self.name_for(name))),
                None => {}
            }
            let parts = [&before[..], &[first], &alternative.parts[index + 1..]].concat();
            variants.push(Alternative { number: alternative.number, ..Alternative::of(parts) });
            if !is_among(part, nullable) {
                break;
            }
        }
        variants
    }

    fn name_for(&mut self, rule: &str) -> String {
        let fresh = || {
            self.wanted.push(rule.to_owned());
            self.names.fresh(&format!("{rule}_nonempty"))
        };
        self.made.entry(rule.to_owned()).or_insert_with(fresh).clone()
    }

    fn add_wanted_rules(&mut self, draft: &mut Draft, nullable: &HashSet<String>) {
        while let Some(name) = self.wanted.pop() {
            let is_it = |item: &Item| item.rule().is_some_and(|rule| rule.name == name);
            let Some(place) = draft.items.iter().position(is_it) else { continue };
            let Some(rule) = draft.items[place].rule() else { continue };
            let alternatives = rule
                .alternatives
                .iter()
                .flat_map(|it| self.variants(it, None, nullable, draft))
                .collect();
            let solid = Rule::new(self.made[&name].clone(), rule.place.clone(), alternatives);
            draft.items.insert(place + 1, Item::new(Declaration::Rule(solid)));
        }
    }
}
