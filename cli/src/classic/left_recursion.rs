//! Removes left recursion by ordered substitution.
//!
//! ```text
//! S -> A a | b             S      -> A a | b
//! A -> A c | S d | ε       A      -> b d A_tail | A_tail
//!                          A_tail -> c A_tail | a d A_tail | ε
//! ```

use foretell_core::graph::Components;
use foretell_core::ids::{Id, NonterminalId};
use foretell_core::sets::{self, Skeleton, Symbol};

use super::{Body, Rewriter, TooLarge, empty};

/// The grammar must have no cycle.
pub(super) fn remove<'a>(
    mut rewriter: Rewriter<'a>,
    order: &[NonterminalId],
) -> Result<Rewriter<'a>, TooLarge> {
    // The method is only sure to work without ε-productions, but textbooks use it where they do no harm.
    let result = substitute_within_bounds(&rewriter, order)?;
    let corners = corners(&result.listing.bodies);
    let components = Components::new(&corners);
    if !(0..corners.len()).any(|node| components.is_cyclic(&corners, node)) {
        return Ok(result);
    }
    rewriter
        .notes
        .push("ε-productions hid some of the left recursion, so they were removed first.");
    substitute_within_bounds(&empty::remove(rewriter)?, order)
}

fn corners(grammar: &Skeleton) -> Vec<Vec<usize>> {
    sets::left_corners(grammar, &sets::nullable(grammar))
}

fn substitute_within_bounds<'a>(
    rewriter: &Rewriter<'a>,
    order: &[NonterminalId],
) -> Result<Rewriter<'a>, TooLarge> {
    substitute(rewriter.clone(), order, &|_, _| true).or_else(|_| {
        let mut rewriter = rewriter.clone();
        rewriter.notes.push(
            "To bound the size, a rule was substituted only into those that it can start with.",
        );
        let group = Components::new(&corners(&rewriter.listing.bodies)).of;
        substitute(rewriter, order, &|head, first| group[head.index()] == group[first.index()])
    })
}

/// `applies` tells whether the second nonterminal is to be substituted into the first.
fn substitute<'a>(
    mut rewriter: Rewriter<'a>,
    order: &[NonterminalId],
    applies: &dyn Fn(NonterminalId, NonterminalId) -> bool,
) -> Result<Rewriter<'a>, TooLarge> {
    rewriter.begin(
        "Remove left recursion",
        "In each rule in turn, earlier rules at the start are substituted, and then direct recursion becomes a tail.",
    );
    let mut rank = vec![usize::MAX; rewriter.listing.bodies.len()];
    for (index, id) in order.iter().enumerate() {
        rank[id.index()] = index;
    }
    for (index, &head) in order.iter().enumerate() {
        let mut from = 0;
        loop {
            let earlier = |body: &Body| match body.first()? {
                &Symbol::Nonterminal(first) => {
                    let rank = *rank.get(first.index())?;
                    ((from..index).contains(&rank) && applies(head, first)).then_some(rank)
                }
                Symbol::Terminal(_) => None,
            };
            let Some(next) = rewriter.listing.bodies[head].iter().filter_map(earlier).min() else {
                break;
            };
            expand(&mut rewriter, head, order[next])?;
            from = next + 1;
        }
        make_tail(&mut rewriter, head);
    }
    Ok(rewriter)
}

/// Replaces `first` with each of its productions, wherever it starts a production of `head`.
fn expand(
    rewriter: &mut Rewriter,
    head: NonterminalId,
    first: NonterminalId,
) -> Result<(), TooLarge> {
    let (mut bodies, starts) = (Vec::new(), rewriter.listing.bodies[first].clone());
    for body in rewriter.listing.bodies[head].clone() {
        let Some(rest) = body.strip_prefix(&[Symbol::Nonterminal(first)]) else {
            rewriter.spend(head, body.len())?;
            bodies.push(body);
            continue;
        };
        for start in &starts {
            rewriter.spend(head, start.len() + rest.len())?;
            bodies.push([start, rest].concat());
        }
    }
    let [name, earlier] = [head, first].map(|id| rewriter.listing.name(id));
    let reason = format!("{name} can start with {earlier}, which comes earlier");
    rewriter.replace(reason, vec![(head, bodies)]);
    Ok(())
}

/// `A -> A α | β` becomes `A -> β A_tail` and `A_tail -> α A_tail | ε`.
fn make_tail(rewriter: &mut Rewriter, head: NonterminalId) {
    let (loops, starts): (Vec<Body>, Vec<Body>) = (rewriter.listing.bodies[head].iter().cloned())
        .partition(|body| body.first() == Some(&Symbol::Nonterminal(head)));
    if loops.is_empty() {
        return;
    }
    let tail = rewriter.add(head, "tail", head);
    let then_tail = |body: &[Symbol]| [body, &[Symbol::Nonterminal(tail)]].concat();
    let starts = starts.iter().map(|body| then_tail(body)).collect();
    let loops = loops.iter().map(|body| then_tail(&body[1..])).chain([Vec::new()]).collect();
    let reason = format!("{} starts with itself", rewriter.listing.name(head));
    rewriter.replace(reason, vec![(head, starts), (tail, loops)]);
}
