//! The words for a conflict.

use super::{Message, list, position};
use crate::base::Sources;
use crate::diagnostic::{Conflict, Evidence, Example, Fix, Move, Reason};

/// More terminals than this are counted and not listed.
const LISTED: usize = 8;

pub(super) fn title(rule: &str, terminals: &[String]) -> (String, String) {
    let mut shown = terminals[..terminals.len().min(LISTED)].to_vec();
    if terminals.len() > LISTED {
        shown.push(format!("{} more", terminals.len() - LISTED));
    }
    let on = if shown.is_empty() { String::new() } else { format!("on {} ", list(&shown, "or")) };
    (format!("LL(1) conflict in `{rule}`: {on}the parser cannot choose"), String::new())
}

pub(super) fn message(conflict: &Conflict, sources: &Sources) -> Message {
    let Conflict { rule, terminal, choices, .. } = conflict;
    let mut notes = vec![format!("input: {}", sentence(&conflict.input))];
    let mut labels = Vec::new();
    let width = choices.iter().map(|choice| choice.item.chars().count()).max().unwrap_or(0);
    for (index, choice) in choices.iter().enumerate() {
        let (lead, label) = match (choice.action, index) {
            (Move::GoOn, _) => ("it can go on:", "it can go on here"),
            (Move::Finish, _) => ("or finish:", "or finish here"),
            (Move::Take, 0) => ("it can take:", "it can take this"),
            (Move::Take, _) => ("or take:", "or this"),
        };
        notes.push(format!(
            "{lead:14} {:width$}   ({})",
            choice.item,
            position(choice.at, sources)
        ));
        labels.push((choice.at, label.to_owned()));
    }
    if choices[0].at == choices[1].at {
        labels = vec![(choices[0].at, "both choices are in this alternative".to_owned())];
    }
    match &conflict.reason {
        Some(Reason::Follows(item)) => {
            notes.push(format!("{:14} ({terminal} can follow this {rule}, in: {item})", ""))
        }
        Some(Reason::BothEmpty) => notes.push(format!(
            "{:14} (both can match nothing, so {rule} has two empty derivations)",
            ""
        )),
        None => {}
    }
    if let Some(at) = conflict.used_at {
        notes.push(format!("`{rule}` is used at {}", position(at, sources)));
        labels.push((at, "used here".to_owned()));
    }
    match &conflict.evidence {
        Evidence::TwoTrees([one, other]) if one == other => {
            notes.push(
                "the grammar is ambiguous; this input has two trees, which differ inside a group"
                    .to_owned(),
            );
        }
        Evidence::TwoTrees([one, other]) => {
            notes.push("the grammar is ambiguous; this input has two trees:".to_owned());
            notes.push(format!("  {one}"));
            notes.push(format!("  {other}"));
        }
        Evidence::OtherInput(other) => {
            notes.push("these inputs need one choice each, but part ways only later:".to_owned());
            notes.push(format!("  {}", sentence(&conflict.input)));
            notes.push(format!("  {}", sentence(other)));
        }
    }
    Message { title: title(rule, &conflict.terminals).0, labels, notes, help: Some(help(conflict)) }
}

fn sentence(example: &Example) -> String {
    let mut words = example.tokens.clone();
    words.insert(example.decision, "•".to_owned());
    words.join(" ")
}

fn help(conflict: &Conflict) -> String {
    match (&conflict.fix, &conflict.evidence, &conflict.reason) {
        (Some(Fix::Greedy { rule, terminal }), ..) => {
            format!("to give {terminal} to the nearest `{rule}`, write #[greedy({terminal})] above the rule")
        }
        (Some(Fix::Precedence { rule, levels }), ..) => {
            let levels: Vec<_> = levels.iter().map(|(kind, operators)| format!("{kind}({})", operators.join(", "))).collect();
            format!("list the operators above `{rule}`, loosest first, for example #[precedence({})]", levels.join(", "))
        }
        (Some(Fix::Repetition { rule, body }), ..) => {
            format!("write the right recursion as a repetition, so that the choice can wait: {rule} = {body};")
        }
        (None, _, Some(Reason::BothEmpty)) => "let only one of the two match nothing".to_owned(),
        (None, Evidence::TwoTrees(_), _) => "change the rules so that only one of the two matches this input".to_owned(),
        (None, ..) => "the choice cannot wait for that: let the two begin differently, or match both with one rule and tell them apart in an action".to_owned(),
    }
}
