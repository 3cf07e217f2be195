//! Parses one short sentence in every way that the grammar and its attributes allow.

use super::reach::Reach;
use super::tree::Tree;
use crate::base::ids::{Id, NonterminalId, ReductionId, TerminalId};
use crate::base::{CollectVec, TerminalSet};
use crate::model::form::{Form, Item};
use crate::passes::rewrite::factor::decide::{Branch, Knowledge, Ledger, OutOfWork};
use crate::passes::rewrite::factor::state::Continuation;

/// With more branches than this, it pays to look ahead for those that lead nowhere.
const FEW: usize = 6;

/// At most two trees of the sentence. There are none if the work runs out.
pub(super) fn trees(
    knowledge: &Knowledge,
    start: NonterminalId,
    tokens: &[TerminalId],
    ledger: &mut Ledger,
) -> Vec<Tree> {
    let mut branches = vec![Branch::new(Continuation::new(vec![Item::Call(start)], 0))];
    let mut reach = Reach::new(knowledge, tokens);
    for position in 0..=tokens.len() {
        let token = tokens.get(position).copied().unwrap_or(TerminalId::END);
        let Ok(next) = take(knowledge, branches, token, ledger) else { return Vec::new() };
        branches = next;
        if branches.len() > FEW && position < tokens.len() {
            // A branch with an end to come may cut off another, even if it then fails itself.
            branches = branches
                .into_iter()
                .filter(|Branch { continuation, .. }| {
                    continuation.to_come().iter().any(|item| matches!(item, Item::End(_)))
                        || reach.may_finish(continuation.to_come(), position + 1, ledger)
                })
                .collect_vec();
            if knowledge.form.markers.is_empty() {
                branches.truncate(FEW);
            }
        }
    }
    branches
        .iter()
        .filter_map(|branch| {
            let tree = Tree::new(knowledge.form.plain, &branch.continuation.items, tokens);
            (!tree.nodes.is_empty()).then_some(tree)
        })
        .collect_vec()
}

/// The branches after one more token. Each token that is taken becomes a slot, and nothing is evaluated.
fn take(
    knowledge: &Knowledge,
    mut branches: Vec<Branch>,
    token: TerminalId,
    ledger: &mut Ledger,
) -> Result<Vec<Branch>, OutOfWork> {
    let form = &knowledge.form;
    let wanted = form.with_twins(&TerminalSet::of(token));
    let is_viable = |items: &[Item]| {
        let (first, nullable) = knowledge.first(items);
        first.meets(&wanted) || nullable && token == TerminalId::END
    };
    loop {
        knowledge.pass_ends(&mut branches, ledger);
        if !branches.iter().any(|branch| matches!(branch.continuation.head(), Some(Item::Call(_))))
        {
            break;
        }
        for branch in std::mem::take(&mut branches) {
            let Continuation { items, dot } = &branch.continuation;
            ledger.spend(1 + items.len() / 16)?;
            let Some(Item::Call(id)) = branch.continuation.head() else {
                keep_two(form, &mut branches, branch);
                continue;
            };
            for production in &form.nonterminals[id].productions {
                let (first, nullable) = knowledge.first(production);
                if first.meets(&wanted) || nullable && is_viable(&items[dot + 1..]) {
                    let (items, resume) = form.substitute(items, *dot, production);
                    ledger.spend(branches.len() + items.len() / 16)?;
                    keep_two(
                        form,
                        &mut branches,
                        Branch { continuation: Continuation::new(items, resume), ..branch.clone() },
                    );
                }
            }
        }
    }
    let mut next = Vec::new();
    for Branch { continuation: Continuation { mut items, dot }, .. } in branches {
        match items.get(dot) {
            Some(&Item::Token(id)) if wanted.contains(id) => items[dot] = Item::Slot,
            None if token == TerminalId::END => {}
            _ => continue,
        }
        keep_two(form, &mut next, Branch::new(Continuation::new(items, dot)));
    }
    Ok(next)
}

/// Adds a branch unless it brings nothing: two with the same future are proof enough, and two that
/// differ only in how a run was joined are one.
fn keep_two(form: &Form, branches: &mut Vec<Branch>, branch: Branch) {
    let is_alike = |other: &&Branch| {
        other.barred.len() == branch.barred.len()
            && have_one_future(other.continuation.to_come(), branch.continuation.to_come())
    };
    let alike = branches.iter().filter(is_alike).collect_vec();
    if alike.len() < 2 && !alike.iter().any(|other| outcome(form, other) == outcome(form, &branch))
    {
        branches.push(branch);
    }
}

/// Whether two lists differ only in their reductions.
fn have_one_future(mut ours: &[Item], mut theirs: &[Item]) -> bool {
    loop {
        match (ours, theirs) {
            ([Item::Reduce(_), rest @ ..], _) => ours = rest,
            (_, [Item::Reduce(_), rest @ ..]) => theirs = rest,
            ([a, our_rest @ ..], [b, their_rest @ ..]) if a == b => {
                (ours, theirs) = (our_rest, their_rest)
            }
            _ => return ours.is_empty() && theirs.is_empty(),
        }
    }
}

/// Each reduction but those of runs, with how many symbols come before its start and before its end.
fn outcome(form: &Form, branch: &Branch) -> Vec<usize> {
    let (mut reductions, mut starts, mut end) = (Vec::new(), Vec::new(), 0);
    for &item in &branch.continuation.items {
        let Some(operands) = form.operands(item) else { continue };
        let below = starts.len() - operands;
        let start = starts.get(below).copied().unwrap_or(end);
        starts.truncate(below);
        starts.push(start);
        match item {
            Item::Reduce(ReductionId::OPEN | ReductionId::JOIN) => {}
            Item::Reduce(id) => reductions.extend_from_slice(&[id.index(), start, end]),
            _ => end += 1,
        }
    }
    reductions
}
