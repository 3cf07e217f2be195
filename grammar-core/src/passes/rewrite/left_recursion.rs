//! Removes left recursion by left corners, from just the rules that have it.
//!
//! `A/X` reads "an X is parsed; go on to an A", and takes that X as its parameter:
//!
//! ```text
//! A   -> α A/B    for each B -> α in the group that starts outside it
//! A/X -> β A/B    for each B -> X β in the group
//! A/A -> ε
//! ```
//!
//! Unlike ordered substitution this copies no rule into another, so it makes no false conflicts.

use super::TooLarge;
use super::operators::index_of_symbol;
use crate::base::graph::Components;
use crate::base::ids::{Id, NonterminalId};
use crate::base::{CollectVec, lists};
use crate::model::form::{Form, Item};
use crate::model::ll::Origin;
use crate::model::sets;

/// A group is copied once for each member, so only this many of the copies' productions are made.
const MOST_PRODUCTIONS: usize = 20_000;

pub(super) fn remove(mut form: Form<'_>) -> Result<Form<'_>, TooLarge> {
    let skeleton = form.skeleton();
    let edges = sets::left_corners(&skeleton, &sets::nullable(&skeleton));
    let components = Components::new(&edges);
    for members in &components.members {
        if components.is_cyclic(&edges, members[0]) {
            let mut members = members.clone();
            lists::sort(&mut members);
            rewrite_group(&mut form, &members.into_iter().map(NonterminalId::new).collect_vec())?;
        }
    }
    Ok(form)
}

fn rewrite_group(form: &mut Form, members: &[NonterminalId]) -> Result<(), TooLarge> {
    let productions =
        members.iter().map(|&id| form.nonterminals[id].productions.len()).sum::<usize>();
    if members.len() > 1 && productions * members.len() > MOST_PRODUCTIONS {
        return Err(TooLarge(form.nonterminals[members[0]].rule));
    }
    // Each production, with the member that it completes and the one that it starts with.
    let mut corners = Vec::new();
    for (head, &member) in members.iter().enumerate() {
        for mut items in std::mem::take(&mut form.nonterminals[member].productions) {
            let mut corner = None;
            if let Some(index) = index_of_symbol(&items, 0)
                && let Some(first) = members.iter().position(|&id| items[index] == Item::Call(id))
            {
                // What ended before the corner matched nothing, and has no choice left to settle.
                let is_kept = |&item: &Item| (!matches!(item, Item::End(_))).then_some(item);
                let before = items[..index].iter().filter_map(is_kept).collect_vec();
                items = [&*before, &[Item::Slot], &items[index + 1..]].concat();
                corner = Some(first);
            }
            corners.push((head, corner, items));
        }
    }
    // Where one member could end or go on, it may go on as another, so they share their `#[greedy]`.
    let rules: Vec<_> = members
        .iter()
        .filter_map(|&id| {
            let rule = form.nonterminals[id].rule;
            (form.plain.rules[rule].nonterminal == id).then_some(rule)
        })
        .collect_vec();
    let greedy = form.greedy_marker(rules).map(Item::End);
    for (place, &goal) in members.iter().enumerate() {
        let tail = |&corner: &NonterminalId| {
            form.add(goal, Origin::Corner { goal, corner }, Some(form.nonterminals[corner].ty))
        };
        let tails = members.iter().map(tail).collect_vec();
        for (head, corner, items) in &corners {
            let mut items = [items.as_slice(), &[Item::Call(tails[*head])]].concat();
            items.extend(if corner.is_none() { greedy } else { None });
            form.nonterminals[corner.map_or(goal, |corner| tails[corner])].productions.push(items);
        }
        form.nonterminals[tails[place]].productions.push(vec![Item::Slot]);
    }
    Ok(())
}
