//! Gives a left-recursive rule its levels. In ANTLR each alternative is a level, the first the tightest.

use std::collections::HashSet;

use super::files::option;
use super::index::Index;
use crate::import::draft::{Alternative, Draft, Form, Level, Part, Repeat, Rule, Symbol};
use crate::import::losses::{Loss, Losses};

pub(super) fn add_levels(draft: &mut Draft, index: &Index, losses: &mut Losses) {
    let mut names = draft.names();
    let declared = names.clone();
    names
        .0
        .extend(draft.rules().flat_map(|rule| &rule.alternatives).filter_map(|it| it.name.clone()));
    let everything = draft.clone();
    for rule in draft.rules_mut() {
        let Some(definition) = index.get(&rule.name) else { continue };
        let is_right = |it| option(it, "assoc").is_some_and(|it| it.text() == "right");
        let kinds = rule
            .alternatives
            .iter()
            .zip(definition.body().nodes())
            .map(|(it, node)| kind(it, &rule.name, is_right(node)));
        let kinds: Vec<_> = kinds.collect();
        if kinds.iter().flatten().all(|&kind| kind == "prefix") {
            continue;
        }
        let terminals = telling_terminals(rule, &kinds, &everything);
        let foreign: HashSet<&String> = everything
            .rules()
            .filter(|it| it.name != rule.name)
            .flat_map(|it| &it.alternatives)
            .filter_map(|it| it.name.as_ref())
            .collect();
        for (place, terminals) in terminals.into_iter().enumerate() {
            let Some(kind) = kinds[place] else { continue };
            let label = rule.alternatives[place].name.clone();
            let is_shared = |label: &String| {
                declared.0.contains(label)
                    || foreign.contains(label)
                    || rule
                        .alternatives
                        .iter()
                        .zip(&kinds)
                        .filter(|(it, kind)| kind.is_some() && it.name.as_ref() == Some(label))
                        .count()
                        > 1
            };
            let members = match (label, terminals) {
                (Some(label), _) if !is_shared(&label) => vec![Symbol::Name(label)],
                (_, Some(terminals)) => terminals,
                (label, None) => {
                    let name =
                        names.fresh(&label.clone().unwrap_or_else(|| made_up_name(rule, place)));
                    label.iter().for_each(|label| {
                        losses.add(Loss::Renamed, format!("the label {label} to {name}"))
                    });
                    let alternative = &mut rule.alternatives[place];
                    (alternative.name, alternative.is_name_made_up) =
                        (Some(name.clone()), label.is_none());
                    vec![Symbol::Name(name)]
                }
            };
            rule.levels.insert(0, Level { kind, members });
        }
        keep_inner_operands_whole(rule);
    }
}

/// In `e BETWEEN e AND e`, Foretell stops the middle operand at the first `AND`, and ANTLR at the last
/// that it can. A closer in parentheses stops nothing.
fn keep_inner_operands_whole(rule: &mut Rule) {
    let infix = |it: &Alternative| match it.matter().collect::<Vec<_>>()[..] {
        [left, operator, right]
            if is_operand(left, &rule.name) && is_operand(right, &rule.name) =>
        {
            Alternative::of(vec![operator.clone()]).symbols().into_iter().cloned().collect()
        }
        _ => Vec::new(),
    };
    let operators: HashSet<Symbol> = rule.alternatives.iter().flat_map(infix).collect();
    for parts in rule.alternatives.iter_mut().map(|it| &mut it.parts) {
        for place in 2..parts.len() {
            if is_operand(&parts[place - 1], &rule.name)
                && parts[place].as_symbol().is_some_and(|it| operators.contains(it))
            {
                parts[place] =
                    Part::new(Form::Group(vec![Alternative::of(vec![parts[place].clone()])]));
            }
        }
    }
}

fn is_operand(part: &Part, rule: &str) -> bool {
    part.as_symbol().and_then(Symbol::name) == Some(rule)
}

fn kind(alternative: &Alternative, rule: &str, is_right: bool) -> Option<&'static str> {
    let mut parts = alternative.matter();
    match (is_operand(parts.next()?, rule), is_operand(parts.next_back()?, rule)) {
        (true, true) => Some(if is_right { "right" } else { "left" }),
        (true, false) => Some("postfix"),
        (false, true) => Some("prefix"),
        (false, false) => None,
    }
}

/// For each alternative, its operators, if listing them says just what a name would.
fn telling_terminals(
    rule: &Rule,
    kinds: &[Option<&str>],
    draft: &Draft,
) -> Vec<Option<Vec<Symbol>>> {
    let rules: HashSet<&str> = draft.rules().map(|it| it.name.as_str()).collect();
    let is_terminal = |symbol: &&Symbol| symbol.name().is_none_or(|name| !rules.contains(name));
    let operators = |alternative: &Alternative| -> Option<Vec<Symbol>> {
        let mut parts = alternative.matter();
        let part =
            parts.next().filter(|it| !is_operand(it, &rule.name)).or_else(|| parts.next())?;
        let only = |it: &Alternative| {
            it.matter()
                .next()
                .filter(|_| it.matter().count() == 1)?
                .as_symbol()
                .filter(is_terminal)
                .cloned()
        };
        match &part.form {
            Form::Group(group) if part.repeat == Repeat::Once => group.iter().map(only).collect(),
            _ => part.as_symbol().filter(is_terminal).map(|it| vec![it.clone()]),
        }
    };
    // The levels reach into the other rules that begin or end with this one.
    let touches = |it: &&Alternative| it.symbols().iter().any(|it| it.name() == Some(&rule.name));
    let is_end = |it: &&Alternative| {
        [it.symbols().first(), it.symbols().last()]
            .iter()
            .flatten()
            .any(|it| it.name() == Some(&rule.name))
    };
    let reached = reached_at_the_ends(rule, draft);
    let others = draft
        .rules()
        .filter(|it| it.name != rule.name && reached.contains(it.name.as_str()))
        .flat_map(|it| &it.alternatives);
    let elsewhere: HashSet<&Symbol> =
        others.filter(touches).filter(is_end).flat_map(Alternative::symbols).collect();

    let all: Vec<_> = rule.alternatives.iter().map(operators).collect();
    let is_entered = |place: usize| kinds[place].is_some_and(|kind| kind != "prefix");
    let telling = |place: usize| {
        let own = all[place].clone()?;
        let mut rivals = (0..all.len()).filter(|&it| {
            it != place && is_entered(it) == is_entered(place) && touches(&&rule.alternatives[it])
        });
        let is_apart = |other: usize| match &all[other] {
            Some(theirs) => theirs.iter().all(|it| !own.contains(it)),
            None => kinds[other].is_none(),
        };
        let ends_open = kinds[place] == Some("postfix")
            && rule.alternatives[place].matter().last().is_some_and(|it| it.as_symbol().is_none());
        (rivals.all(is_apart) && !ends_open && own.iter().all(|it| !elsewhere.contains(it)))
            .then_some(own)
    };
    (0..all.len()).map(telling).collect()
}

/// The rules that may stand first or last in a rule. It errs on the side of too many.
fn reached_at_the_ends<'a>(rule: &'a Rule, draft: &'a Draft) -> HashSet<&'a str> {
    let (rules, mut reached, mut open) = (draft.rules_by_name(), HashSet::new(), vec![rule]);
    while let Some(rule) = open.pop() {
        for alternative in &rule.alternatives {
            let is_closed = |part: Option<&Part>| {
                part.and_then(Part::as_symbol)
                    .is_some_and(|it| it.name().is_none_or(|it| !rules.contains_key(it)))
            };
            if !is_closed(alternative.matter().next())
                || !is_closed(alternative.matter().next_back())
            {
                let names = alternative.symbols().into_iter().filter_map(Symbol::name);
                open.extend(
                    names.filter(|&name| reached.insert(name)).filter_map(|name| rules.get(name)),
                );
            }
        }
    }
    reached
}

/// The first two words that the alternative needs, as in `NotIn`, or else its number.
fn made_up_name(rule: &Rule, place: usize) -> String {
    let text = |symbol: &Symbol| match symbol {
        Symbol::Name(text) | Symbol::Literal(text) => text.clone(),
    };
    let needed = rule.alternatives[place].matter().filter_map(Part::as_symbol).map(text);
    let is_word = |text: &String| {
        *text != rule.name
            && text.starts_with(char::is_alphabetic)
            && text.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
    };
    let words: Vec<String> = needed.filter(is_word).take(2).collect();
    let wanted =
        if words.is_empty() { format!("{}_{}", rule.name, place + 1) } else { words.join("_") };
    let capitalised = |word: &str| {
        let mut letters = word.chars();
        let first: String = letters.next().into_iter().flat_map(char::to_uppercase).collect();
        first
            + &if word.contains(char::is_lowercase) {
                letters.collect()
            } else {
                letters.as_str().to_lowercase()
            }
    };
    wanted.split('_').map(capitalised).collect()
}
