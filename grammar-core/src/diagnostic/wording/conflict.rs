//! The words for a conflict.

use super::{Message, list, position};
use crate::base::Sources;
use crate::diagnostic::{
    Conflict, Cure, Detail, Diagnostic, Evidence, Example, Fix, Move, Problem, Reason, Remedy,
};

pub(super) const PAST_THE_BOUND: &str = "factoring did not settle it within its bound on work";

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
            if conflict.is_past_the_bound {
                notes.push(PAST_THE_BOUND.to_owned());
            }
        }
    }
    Message { title: title(rule, &conflict.terminals).0, labels, notes, help: None }
}

fn sentence(example: &Example) -> String {
    let mut words = example.tokens.clone();
    words.insert(example.decision, "•".to_owned());
    words.join(" ")
}

/// Ends a conflict's message with its cure, and shortens it if it is one of many.
pub(super) fn with_cure(mut message: Message, diagnostic: &Diagnostic) -> Message {
    let conflict = match &diagnostic.problem {
        Problem::Conflict(conflict) => Some(&**conflict),
        _ => None,
    };
    let Some(cure) = &diagnostic.cure else {
        let help = "let the alternatives begin differently, or match both with one rule and tell them apart in an action";
        return Message { help: Some(help.to_owned()), ..message };
    };
    match diagnostic.detail {
        Detail::Full => {}
        Detail::Leading { others, needs_order } => {
            let all = if needs_order { "ordered" } else { "lookahead" };
            message.notes.push(format!("there are {others} more conflicts; #![{all}] at the top of the grammar applies to every rule"));
        }
        Detail::OneLine => {
            let title = format!("{}; {}", message.title, what_to_write(cure));
            return Message { title, labels: Vec::new(), notes: Vec::new(), help: None };
        }
    }
    Message { help: Some(help(cure, conflict)), ..message }
}

fn what_to_write(cure: &Cure) -> String {
    match &cure.rule {
        Some(rule) => format!("write {} above `{rule}`", cure.attribute()),
        None => format!("write {} at the top of the grammar", cure.attribute()),
    }
}

fn help(cure: &Cure, conflict: Option<&Conflict>) -> String {
    let (rule, attribute) = (cure.rule.as_deref().unwrap_or_default(), cure.attribute());
    let write = what_to_write(cure);
    match (&cure.remedy, conflict) {
        (Remedy::Precedence(_), _) => {
            format!("list the operators above `{rule}`, loosest first, for example {attribute}")
        }
        (Remedy::Greedy(terminals), _) => {
            format!(
                "to give {} to the nearest `{rule}`, write {attribute} above the rule",
                list(terminals, "and")
            )
        }
        (Remedy::Lookahead, Some(Conflict { fix: Some(Fix::Repetition { rule, body }), .. })) => {
            format!(
                "{write}; or write the right recursion as a repetition, so that the choice can wait: {rule} = {body};"
            )
        }
        (Remedy::Lookahead, _) => format!("to let the parser read on until it can tell, {write}"),
        (
            Remedy::Ordered,
            Some(conflict @ Conflict { evidence: Evidence::TwoTrees(trees), .. }),
        ) => {
            let change = match conflict.reason {
                Some(Reason::BothEmpty) => "let only one of the two match nothing",
                _ => "change the rules so that only one of the two matches this input",
            };
            let winner = match (trees[0] == trees[1], conflict.first_in_order) {
                (true, _) => "the earlier alternative, or the longer repetition,",
                (false, 0) => "the first tree",
                (false, _) => "the second tree",
            };
            let levels = match conflict.lacks_levels {
                true => {
                    "; all operators then group to the right, unless a #[precedence(…)] lists them too"
                }
                false => "",
            };
            format!("{change}; or {write}, and {winner} wins{levels}")
        }
        (Remedy::Ordered, _) => format!(
            "{write}: the parser reads on, and where two readings both work, the earlier alternative wins"
        ),
    }
}
