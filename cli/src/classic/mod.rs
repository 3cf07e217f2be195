//! The rewrites of the textbooks, one at a time. The macro uses none of them: they are here to be
//! compared with. Each keeps the language of any grammar, ambiguous or not.

mod empty;
mod factor;
mod left_recursion;

use std::collections::HashSet;

use foretell_core::TerminalSet;
use foretell_core::diagnostic::Problem;
use foretell_core::ids::NonterminalId;
use foretell_core::sets::Symbol;

use crate::arguments::Classic;
use crate::diagnostics;
use crate::document::Document;
use crate::listing::{Listing, Named};
use crate::output::{Colour, Failure, Outcome, remark, some_of};
use crate::steps::{Change, Step};

/// The symbols that a step may write, those that it later replaces included.
const SYMBOLS: usize = 200_000;

type Body = Vec<Symbol>;

/// A step would write more than [`SYMBOLS`] symbols. It got as far as this nonterminal.
struct TooLarge(String);

/// A grammar on its way through a step.
#[derive(Clone)]
pub(crate) struct Rewriter<'a> {
    pub listing: Listing<'a>,
    pub steps: Vec<Step>,
    /// How the result departs from the textbook's.
    pub notes: Vec<&'static str>,
    names: HashSet<String>,
    symbols: usize,
}

pub(crate) fn apply<'a>(
    document: &Document,
    listing: Listing<'a>,
    step: Classic,
    order: &[String],
) -> Outcome<Rewriter<'a>> {
    for diagnostic in &document.analysis.diagnostics {
        let is_in_the_way = match diagnostic.problem {
            Problem::Unproductive(_) => true,
            Problem::Cycle { .. } | Problem::EmptyLoop(_) => step == Classic::LeftRecursion,
            _ => false,
        };
        if is_in_the_way {
            let colour = Colour::of(&std::io::stderr());
            remark(&diagnostics::draw(diagnostic, &document.analysis.sources, colour));
            return Err(Failure::Shown);
        }
    }
    let order = resolve(&listing, order)?;
    let terminals = listing.plain.terminals.iter().map(|it| it.text.clone());
    let names = listing.nonterminals.iter().map(|it| it.name.clone()).chain(terminals).collect();
    let rewriter = Rewriter { listing, steps: Vec::new(), notes: Vec::new(), names, symbols: 0 };
    let (result, advice) = match step {
        Classic::LeftRecursion => (left_recursion::remove(rewriter, &order), "try another --order"),
        Classic::Factor => (factor::factor(rewriter), "split the rule"),
        Classic::Empty => (empty::remove(rewriter), "split its alternatives into shorter rules"),
    };
    result.map_err(|TooLarge(name)| {
        Failure::Bad(format!(
            "the grammar grows past the limit of {SYMBOLS} symbols at `{name}`; {advice}, or leave out --only"
        ))
    })
}

/// The nonterminals that `--order` names, and then the others.
fn resolve(listing: &Listing, names: &[String]) -> Outcome<Vec<NonterminalId>> {
    let mut order = Vec::new();
    for name in names.iter().map(|name| name.trim()) {
        let Some(&id) = listing.shown.iter().find(|&&id| listing.name(id) == name) else {
            let known: Vec<&str> = listing.shown.iter().map(|&id| listing.name(id)).collect();
            let known = some_of(&known);
            return Err(Failure::Usage(format!(
                "--order names `{name}`, but the rules are {known}"
            )));
        };
        if order.contains(&id) {
            return Err(Failure::Usage(format!("--order names `{name}` twice")));
        }
        order.push(id);
    }
    let others: Vec<_> = listing.shown.iter().copied().filter(|id| !order.contains(id)).collect();
    Ok([order, others].concat())
}

impl Rewriter<'_> {
    fn begin(&mut self, title: &'static str, reason: &'static str) {
        self.steps.push(Step { title, reason, changes: Vec::new() });
    }

    /// Counts a body that is about to be written for `head`.
    fn spend(&mut self, head: NonterminalId, symbols: usize) -> Result<(), TooLarge> {
        self.symbols += symbols + 1;
        if self.symbols > SYMBOLS {
            return Err(TooLarge(self.listing.name(head).to_owned()));
        }
        Ok(())
    }

    /// A new nonterminal without productions, named after `parent` and shown after `after`.
    fn add(&mut self, parent: NonterminalId, suffix: &str, after: NonterminalId) -> NonterminalId {
        // A prime can only end a name.
        let stem = format!("{}_{suffix}", self.listing.name(parent).replace('\'', "_prime"));
        let (mut name, mut number) = (stem.clone(), 1);
        while !self.names.insert(name.clone()) {
            number += 1;
            name = format!("{stem}{number}");
        }
        let Listing { nonterminals, bodies, shown, .. } = &mut self.listing;
        let (rule, refused) = (nonterminals[parent].rule, TerminalSet::default());
        nonterminals.push(Named { name, rule, written_as: None, refused });
        let id = bodies.push(Vec::new());
        let place = shown.iter().position(|&it| it == after).map_or(shown.len(), |at| at + 1);
        shown.insert(place, id);
        id
    }

    /// Gives nonterminals new productions, without repeats, and notes the change.
    fn replace(&mut self, reason: String, rules: Vec<(NonterminalId, Vec<Body>)>) {
        let rule = self.listing.nonterminals[rules[0].0].rule;
        let mut change =
            Change { rule, reasons: vec![reason], removed: Vec::new(), added: Vec::new() };
        for (id, mut bodies) in rules {
            let mut seen = HashSet::new();
            bodies.retain(|body| seen.insert(body.clone()));
            if !self.listing.bodies[id].is_empty() {
                change.removed.push(self.listing.rule(id));
            }
            self.listing.bodies[id] = bodies;
            if self.listing.bodies[id].is_empty() {
                self.listing.shown.retain(|&it| it != id);
            } else {
                change.added.push(self.listing.rule(id));
            }
        }
        if let Some(step) = self.steps.last_mut() {
            step.changes.push(change);
        }
    }
}
