//! Turns into comments the alternatives and rules that no input can match.
//!
//! yacc and ANTLR put up with them and Foretell does not. They use `error`, a token that the lexer
//! never hands over, or a rule that has no way to end.

use std::collections::{HashMap, HashSet};

use super::comments::Comment;
use super::draft::{self, Alternative, Declaration, Draft, Form, Part, Symbol};
use super::layout;
use super::losses::{Loss, Losses};
use crate::output::Outcome;

/// For each name that matches nothing, why not.
pub(super) type Dead = HashMap<String, String>;

pub(super) fn prune(draft: &mut Draft, mut dead: Dead, losses: &mut Losses) -> Outcome {
    let rules: HashSet<String> = draft.rules().map(|rule| rule.name.clone()).collect();
    let live = draft::least_set(draft, |alternative, live| {
        let is_dead =
            |name: &str| dead.contains_key(name) || rules.contains(name) && !live.contains(name);
        obstacle(alternative, &is_dead).is_none()
    });
    dead.extend(rules.difference(&live).map(|it| (it.clone(), format!("`{it}` matches nothing"))));
    if let Some(start) = draft.rules().next().filter(|rule| !live.contains(&rule.name)) {
        let is_dead = |name: &str| dead.contains_key(name);
        let cause = start.alternatives.iter().find_map(|it| obstacle(it, &is_dead));
        let cause = cause.map(|name| format!(": {}", dead[name])).unwrap_or_default();
        let message = format!("no input matches the start rule `{}`{cause}", start.name);
        return Err(start.place.error(message));
    }
    for item in &mut draft.items {
        let Declaration::Rule(rule) = &mut item.declaration else { continue };
        let is_dead = |symbol: &&Symbol| symbol.name().is_some_and(|it| dead.contains_key(it));
        let causes: Vec<&Symbol> = rule.symbols().into_iter().filter(is_dead).collect();
        // The translation of yacc counts its `error` alternatives itself.
        if causes.iter().any(|it| it.name() != Some("error")) || !live.contains(&rule.name) {
            losses.add_once(Loss::Unmatchable, &rule.name);
        }
        if live.contains(&rule.name) {
            thin_out(&mut rule.alternatives, &dead);
        } else {
            let text = format!("Left out, since it matches nothing:\n{}", layout::rule(rule));
            item.replace_with(&text);
        }
    }
    forget_absent_terminals(draft);
    Ok(())
}

/// A name that keeps the alternative from matching anything. An empty group has none to give.
fn obstacle<'a>(alternative: &'a Alternative, is_dead: &dyn Fn(&str) -> bool) -> Option<&'a str> {
    let needed = alternative.parts.iter().filter(|part| !part.repeat.may_be_absent());
    needed.into_iter().find_map(|part| obstacle_in(part, is_dead))
}

fn obstacle_in<'a>(part: &'a Part, is_dead: &dyn Fn(&str) -> bool) -> Option<&'a str> {
    match &part.form {
        Form::Symbol(symbol) => symbol.name().filter(|name| is_dead(name)),
        Form::Group(group) => {
            let obstacles: Option<Vec<_>> = group.iter().map(|it| obstacle(it, is_dead)).collect();
            obstacles?.first().copied()
        }
        Form::Note(_) => None,
    }
}

/// At least one of the alternatives is live.
fn thin_out(alternatives: &mut Vec<Alternative>, dead: &Dead) {
    let is_dead = |name: &str| dead.contains_key(name);
    let mut waiting = Vec::new();
    for mut alternative in std::mem::take(alternatives) {
        if let Some(name) = obstacle(&alternative, &is_dead) {
            let text = format!("| {}  (left out: {})", layout::one_line(&alternative), dead[name]);
            waiting.append(&mut alternative.before);
            waiting.push(Comment::remark(&text));
            let own_lines = |it| Comment { is_trailing: false, ..it };
            waiting.extend(alternative.after.into_iter().map(own_lines));
            continue;
        }
        for part in &mut alternative.parts {
            if let Some(name) = obstacle_in(part, &is_dead) {
                let text = layout::one_line(&Alternative::of(vec![part.clone()]));
                *part = Part::new(Form::Note(format!("{text}: {}", dead[name])));
            } else if let Form::Group(group) = &mut part.form {
                thin_out(group, dead);
            }
        }
        alternative.before.splice(..0, waiting.drain(..));
        alternatives.push(alternative);
    }
    if let Some(last) = alternatives.last_mut() {
        last.after.append(&mut waiting);
    }
}

fn forget_absent_terminals(draft: &mut Draft) {
    let alternatives = draft.rules().flat_map(|rule| &rule.alternatives);
    let names = alternatives.filter_map(|it| it.name.clone().map(Symbol::Name));
    let present: HashSet<Symbol> =
        draft.rules().flat_map(|rule| rule.symbols()).cloned().chain(names).collect();
    for item in &mut draft.items {
        if let Declaration::Token(skip) = &mut item.declaration {
            skip.not_before.retain(|it| present.contains(it));
        }
    }
    for rule in draft.rules_mut() {
        rule.greedy.retain(|it| present.contains(it));
        rule.levels.iter_mut().for_each(|level| level.members.retain(|it| present.contains(it)));
        rule.levels.retain(|level| !level.members.is_empty());
    }
}
