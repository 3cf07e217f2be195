//! Gives a draft the attributes that make it compile, and takes away those that do nothing.

use std::collections::HashSet;
use std::path::Path;

use foretell_core::diagnostic::Problem;
use foretell_core::{Analysis, Diagnostic, read};

use super::draft::{Alternative, Declaration, Draft, Form, Rule, Symbol};
use super::losses::{Loss, Losses};
use super::{layout, prune};
use crate::output::Outcome;

/// If more rules than this look ahead, the whole grammar is marked and not each of them.
const MARKED_ONE_BY_ONE: usize = 5;
/// Taking something away can make more needless, but seldom twice.
const ROUNDS: usize = 4;
const ORDERED: &str = "ordered";

/// The text of the finished grammar, and its analysis.
pub(super) fn settle(
    mut draft: Draft,
    name: &str,
    losses: &mut Losses,
) -> Outcome<(String, Analysis)> {
    draft.options.push(ORDERED.to_owned());
    let mut best = Trial::new(draft, name);
    for _ in 0..ROUNDS {
        let Some(draft) = best.without_shadowed_tokens(losses)? else { break };
        best = Trial::new(draft, name);
    }
    if !best.racing_rules().is_empty() {
        best = best.improved(without_spare_greed, name);
    }
    for _ in 0..ROUNDS {
        best = best.improved(without_needless_attributes, name);
    }
    best = best.improved(ordered_only_where_needed, name);
    Ok((best.text, best.analysis))
}

/// A draft, and what the compiler says to it.
struct Trial {
    draft: Draft,
    text: String,
    /// Where each item ends in the text.
    ends: Vec<usize>,
    analysis: Analysis,
}

impl Trial {
    fn new(draft: Draft, name: &str) -> Self {
        let (text, ends) = layout::file(&draft);
        let analysis = Analysis::new(read::text(name, &text, Path::new("")));
        Self { draft, text, ends, analysis }
    }

    /// The changed draft if there is one and it compiles, or else this one.
    fn improved(self, change: fn(&Self) -> Option<Draft>, name: &str) -> Self {
        if self.analysis.has_errors() {
            return self;
        }
        let other = change(&self).map(|draft| Self::new(draft, name));
        other.filter(|it| !it.analysis.has_errors()).unwrap_or(self)
    }

    /// The item that a diagnostic points into, and the text that it points at.
    fn target(&self, diagnostic: &Diagnostic) -> Option<(usize, &str)> {
        let (_, bytes) = self.analysis.sources.in_file(diagnostic.at)?;
        let item = self.ends.partition_point(|&end| end <= bytes.start);
        (item < self.ends.len()).then(|| (item, &self.text[bytes]))
    }

    fn racing_rules(&self) -> HashSet<&str> {
        let (Some(ll), Some(plain)) = (&self.analysis.ll, &self.analysis.plain) else {
            return HashSet::new();
        };
        let racing = ll.nonterminals.iter().filter(|it| !it.races.is_empty());
        racing.map(|it| plain.rules[it.rule].name.as_str()).collect()
    }

    /// The original's lexer never gives a token that loses every tie, and Foretell refuses one.
    fn without_shadowed_tokens(&self, losses: &mut Losses) -> Outcome<Option<Draft>> {
        let (mut draft, mut dead) = (self.draft.clone(), prune::Dead::new());
        for diagnostic in &self.analysis.diagnostics {
            if let Problem::NeverMatches { .. }
            | Problem::WinsOnlyInContext { .. }
            | Problem::WinsNowhere { .. } = diagnostic.problem
                && let Some((index, _)) = self.target(diagnostic)
                && let Declaration::Token(token) = &self.draft.items[index].declaration
            {
                losses.add(Loss::Shadowed, &token.name);
                dead.insert(token.name.clone(), format!("`{}` never wins", token.name));
                draft.items[index]
                    .replace_with(&format!("{}  (left out: it never wins)", layout::token(token)));
            }
        }
        if dead.is_empty() {
            return Ok(None);
        }
        prune::prune(&mut draft, dead, losses)?;
        Ok(Some(draft))
    }
}

fn without_spare_greed(trial: &Trial) -> Option<Draft> {
    let mut draft = trial.draft.clone();
    let spare = std::mem::take(&mut draft.spare_greed);
    for rule in draft.rules_mut() {
        rule.greedy
            .retain(|it| !spare.iter().any(|(name, symbol)| *name == rule.name && symbol == it));
    }
    (!spare.is_empty()).then_some(draft)
}

fn without_needless_attributes(trial: &Trial) -> Option<Draft> {
    let (mut draft, mut has_changed) = (trial.draft.clone(), false);
    for diagnostic in &trial.analysis.diagnostics {
        let Some((index, text)) = trial.target(diagnostic) else { continue };
        let Declaration::Rule(rule) = &mut draft.items[index].declaration else { continue };
        let is_other = |symbol: &Symbol| layout::symbol(symbol) != text;
        match diagnostic.problem {
            Problem::NeedlessGreedy { .. } => rule.greedy.retain(is_other),
            Problem::NeedlessPrecedence(_) => rule.levels.clear(),
            Problem::NeedlessOperator(_) => {
                rule.levels.iter_mut().for_each(|level| level.members.retain(is_other));
                rule.levels.retain(|level| !level.members.is_empty());
            }
            _ => continue,
        }
        has_changed = true;
    }
    let levels = draft.rules().flat_map(|rule| &rule.levels);
    let listed: HashSet<Symbol> = levels.flat_map(|level| level.members.clone()).collect();
    for alternative in draft.rules_mut().flat_map(|rule| &mut rule.alternatives) {
        let is_made_up = alternative.is_name_made_up;
        alternative
            .name
            .take_if(|name| is_made_up && !listed.contains(&Symbol::Name(name.clone())));
    }
    has_changed.then_some(draft)
}

fn ordered_only_where_needed(trial: &Trial) -> Option<Draft> {
    let racing = trial.racing_rules();
    if racing.len() > MARKED_ONE_BY_ONE {
        return None;
    }
    let mut draft = trial.draft.clone();
    draft.options.retain(|option| option != ORDERED);
    for Rule { name, is_ordered, alternatives, .. } in draft.rules_mut() {
        *is_ordered = racing.contains(name.as_str());
        if racing.is_empty() {
            forget_laziness(alternatives);
        }
    }
    Some(draft)
}

/// Where one token settles every choice, a lazy repetition is like any other.
fn forget_laziness(alternatives: &mut [Alternative]) {
    for part in alternatives.iter_mut().flat_map(|it| &mut it.parts) {
        part.is_lazy = false;
        if let Form::Group(group) = &mut part.form {
            forget_laziness(group);
        }
    }
}
