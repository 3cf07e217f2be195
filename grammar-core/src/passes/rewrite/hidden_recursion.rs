//! Brings left recursion out from behind nullable prefixes. After it, a production that can start
//! with a member of its own left-recursive group has that member as its first symbol.
//!
//! ```text
//! A -> N A x | y        A  -> N⁺ A x | (empty N) A x | y
//! N -> n | ε            N⁺ -> n
//! ```

use super::TooLarge;
use super::operators::index_of_symbol;
use crate::base::graph::Components;
use crate::base::ids::{Id, NonterminalId};
use crate::model::form::{Form, Item, symbols};
use crate::model::ll::Origin;
use crate::model::sets::{self, Symbol};

/// The items that splitting may write. Nested empty rules can double the count at each level.
const MOST_ITEMS: usize = 200_000;

pub(super) fn expose(form: Form<'_>) -> Result<Form<'_>, TooLarge> {
    let skeleton = form.skeleton();
    let sets = sets::Sets::new(&skeleton, &[]);
    let groups = Components::new(&sets::left_corners(&skeleton, &sets.nullable)).of;
    let mut splitter = Splitter {
        before: form.clone(),
        form,
        empty: sets::witnesses(&skeleton, false),
        solid: vec![None; skeleton.len()],
        unfilled: Vec::new(),
        sets,
        written: 0,
    };
    for head in skeleton.ids() {
        let mut productions = Vec::new();
        for (index, body) in skeleton[head].iter().enumerate() {
            let in_group = |symbol: &Symbol| matches!(symbol, Symbol::Nonterminal(id) if groups[id.index()] == groups[head.index()]);
            let prefix = sets::leading(body, &splitter.sets.nullable)
                .iter()
                .rposition(in_group)
                .unwrap_or(0);
            let items = splitter.before.nonterminals[head].productions[index].clone();
            let rest = splitter.split(head, items, prefix, &mut productions)?;
            productions.push(rest);
        }
        splitter.form.nonterminals[head].productions = productions;
    }
    splitter.fill()?;
    Ok(splitter.form)
}

struct Splitter<'a> {
    before: Form<'a>,
    form: Form<'a>,
    sets: sets::Sets,
    /// The production by which each nullable nonterminal matches nothing.
    empty: Vec<Option<usize>>,
    /// The twin of each nullable nonterminal that matches everything else.
    solid: Vec<Option<NonterminalId>>,
    unfilled: Vec<(NonterminalId, NonterminalId)>,
    written: usize,
}

impl Splitter<'_> {
    /// Adds a production to `out` for each of the first `prefix` symbols being the first to match
    /// something, and returns the one where none does.
    fn split(
        &mut self,
        head: NonterminalId,
        mut items: Vec<Item>,
        prefix: usize,
        out: &mut Vec<Vec<Item>>,
    ) -> Result<Vec<Item>, TooLarge> {
        for _ in 0..prefix {
            let Some((index, Item::Call(id))) =
                index_of_symbol(&items, 0).map(|index| (index, items[index]))
            else {
                break;
            };
            if !self.sets.first[id].is_empty() {
                let mut solid = items.clone();
                solid[index] = Item::Call(self.solid(id));
                out.push(solid);
            }
            let others = symbols(&items).len() - 1;
            while symbols(&items).len() > others
                && let Some(index) = index_of_symbol(&items, 0)
                && let Item::Call(id) = items[index]
            {
                let production =
                    &self.before.nonterminals[id].productions[self.empty[id.index()].unwrap_or(0)];
                items = self.before.substitute(&items, index, production).0;
                self.written += items.len();
                if self.written > MOST_ITEMS {
                    return Err(TooLarge(self.before.nonterminals[head].rule));
                }
            }
        }
        Ok(items)
    }

    fn solid(&mut self, id: NonterminalId) -> NonterminalId {
        *self.solid[id.index()].get_or_insert_with(|| {
            let solid = self.form.add(id, Origin::NonEmpty, self.before.nonterminals[id].parameter);
            self.unfilled.push((id, solid));
            solid
        })
    }

    fn fill(&mut self) -> Result<(), TooLarge> {
        while let Some((id, solid)) = self.unfilled.pop() {
            let mut productions = Vec::new();
            for items in self.before.nonterminals[id].productions.clone() {
                let body = symbols(&items);
                let is_solid = |&symbol| !sets::is_nullable(symbol, &self.sets.nullable);
                let prefix = body.iter().position(is_solid).unwrap_or(body.len());
                let rest = self.split(id, items, prefix, &mut productions)?;
                if prefix < body.len() {
                    productions.push(rest);
                }
            }
            self.form.nonterminals[solid].productions = productions;
        }
        Ok(())
    }
}
