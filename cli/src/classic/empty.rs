//! Removes ε-productions. Only a start symbol that nothing uses keeps one.
//!
//! ```text
//! S -> a S b | ε       S_start -> S | ε
//!                      S       -> a S b | a b
//! ```

use std::collections::HashSet;

use foretell_core::ids::NonterminalId;
use foretell_core::sets::{Sets, Symbol};

use super::{Body, Rewriter, TooLarge};
use crate::listing::callees;
use crate::output::some_of;

pub(super) fn remove(mut rewriter: Rewriter) -> Result<Rewriter, TooLarge> {
    rewriter.begin(
        "Remove ε-productions",
        "Each production is written with and without each symbol that can be empty.",
    );
    let sets = rewriter.listing.sets();
    let used: HashSet<_> = rewriter.listing.bodies.iter().flat_map(|it| callees(it)).collect();
    for head in rewriter.listing.shown.clone() {
        let old = rewriter.listing.bodies[head].clone();
        let mut bodies = Vec::new();
        for body in &old {
            bodies.append(&mut variants(&mut rewriter, &sets, head, body)?);
        }
        bodies.retain(|body| !body.is_empty() && *body != [Symbol::Nonterminal(head)]);
        let start = rewriter.listing.starts.iter().position(|&it| it == head);
        let start = start.filter(|_| sets.nullable[head]);
        let needs_new_start = used.contains(&head) && !bodies.is_empty();
        if start.is_some() && !needs_new_start {
            bodies.push(Vec::new());
        }
        if bodies != old {
            rewriter.replace(reason(&rewriter, &sets, head), vec![(head, bodies)]);
        }
        if let Some(start) = start.filter(|_| needs_new_start) {
            rewriter.listing.starts[start] = add_start(&mut rewriter, head);
        }
    }
    Ok(rewriter)
}

/// The body with each choice of its nullable symbols left out.
fn variants(
    rewriter: &mut Rewriter,
    sets: &Sets,
    head: NonterminalId,
    body: &[Symbol],
) -> Result<Vec<Body>, TooLarge> {
    let mut variants = vec![Vec::new()];
    for &symbol in body {
        match symbol {
            // It matches nothing else, so its rule goes.
            Symbol::Nonterminal(id) if sets.first[id].is_empty() => {}
            Symbol::Nonterminal(id) if sets.nullable[id] => {
                let mut seen = HashSet::new();
                for without in std::mem::take(&mut variants) {
                    rewriter.spend(head, without.len())?;
                    let both = [[&without[..], &[symbol]].concat(), without];
                    variants.extend(both.into_iter().filter(|it| seen.insert(it.clone())));
                }
            }
            _ => {
                rewriter.spend(head, variants.len() - 1)?;
                variants.iter_mut().for_each(|variant| variant.push(symbol));
            }
        }
    }
    Ok(variants)
}

fn reason(rewriter: &Rewriter, sets: &Sets, head: NonterminalId) -> String {
    let (listing, mut seen) = (&rewriter.listing, HashSet::new());
    let nullable = callees(&listing.bodies[head]).chain([head]).filter(|&id| sets.nullable[id]);
    let names: Vec<&str> =
        nullable.filter(|&id| seen.insert(id)).map(|id| listing.name(id)).collect();
    if names.is_empty() {
        return format!("{} has an alternative that adds nothing", listing.name(head));
    }
    format!("{} can be empty", some_of(&names))
}

fn add_start(rewriter: &mut Rewriter, old: NonterminalId) -> NonterminalId {
    let start = rewriter.add(old, "start", old);
    let shown = &mut rewriter.listing.shown;
    if let Some(place) = shown.iter().position(|&id| id == old) {
        shown.swap(place, place + 1);
    }
    let name = rewriter.listing.name(old);
    let reason = format!("the empty input is a sentence of {name}, so a new start rule keeps it");
    rewriter.replace(reason, vec![(start, vec![vec![Symbol::Nonterminal(old)], Vec::new()])]);
    start
}
