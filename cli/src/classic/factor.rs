//! Factors out common prefixes.
//!
//! ```text
//! S -> i E t S | i E t S e S | a       S      -> i E t S S_rest | a
//!                                      S_rest -> e S | ε
//! ```

use std::collections::{HashMap, HashSet, VecDeque};

use foretell_core::sets::Symbol;

use super::{Body, Rewriter, TooLarge};

pub(super) fn factor(mut rewriter: Rewriter) -> Result<Rewriter, TooLarge> {
    rewriter.begin(
        "Factor",
        "Alternatives with a common prefix become one, and a new rule chooses between their rests.",
    );
    for rule in rewriter.listing.shown.clone() {
        let (mut open, mut latest) = (VecDeque::from([rule]), rule);
        while let Some(head) = open.pop_front() {
            let groups = by_first_symbol(&rewriter.listing.bodies[head]);
            if groups.len() == rewriter.listing.bodies[head].len() {
                continue;
            }
            let (mut rules, mut prefixes) = (vec![(head, Vec::new())], Vec::new());
            for mut group in groups {
                if group.len() == 1 {
                    rules[0].1.append(&mut group);
                    continue;
                }
                let shared =
                    |body: &Body| body.iter().zip(&group[0]).take_while(|(a, b)| a == b).count();
                let length = group.iter().map(shared).min().unwrap_or(0);
                let mut rests: Vec<Body> = group.iter().map(|it| it[length..].to_vec()).collect();
                rewriter.spend(rule, rests.iter().map(Vec::len).sum())?;
                rests.sort_by_key(Vec::is_empty);
                latest = rewriter.add(rule, "rest", latest);
                prefixes.push(rewriter.listing.body(&group[0][..length]));
                rules[0].1.push([&group[0][..length], &[Symbol::Nonterminal(latest)]].concat());
                rules.push((latest, rests));
                open.push_back(latest);
            }
            let name = rewriter.listing.name(head);
            let reason = match prefixes.join(" and with ") {
                prefixes if prefixes.is_empty() => format!("{name} repeats an alternative"),
                prefixes => format!("more than one alternative of {name} starts with {prefixes}"),
            };
            rewriter.replace(reason, rules);
        }
    }
    Ok(rewriter)
}

/// The distinct bodies, those that start alike together.
fn by_first_symbol(bodies: &[Body]) -> Vec<Vec<Body>> {
    let (mut groups, mut places, mut seen) = (Vec::new(), HashMap::new(), HashSet::new());
    for body in bodies.iter().filter(|&body| seen.insert(body)) {
        let place = *places.entry(body.first()).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Vec::new());
        }
        groups[place].push(body.clone());
    }
    groups
}
