//! Gives each recursive alternative a nonterminal of its own, for factoring to call.
//!
//! Where a token can both prolong a nonterminal and follow it, that nonterminal is substituted. Its
//! recursive alternatives would then be copied into themselves without end, although a closed one
//! has no part in the clash. So they are called, and substituted only if they clash too:
//!
//! ```text
//! S -> ( S , ) | S , x | x        S      -> ( S , ) S_tail | x S_tail
//!                                 S_case -> ( S , )
//!                                 S , )  is substituted as  S_case S_tail , ) | x S_tail , )
//! ```

use crate::base::graph::Components;
use crate::base::ids::{Id, NonterminalId, ReductionId};
use crate::model::form::{Form, Item};
use crate::model::ll::Origin;
use crate::model::sets;

/// Fills in [`Form::by_cases`]. The productions stay as they are.
pub(super) fn add(form: &mut Form) {
    let groups = Components::new(&sets::graph_of(&form.skeleton(), &|body| body)).of;
    form.by_cases = vec![Vec::new(); groups.len()];
    for head in form.nonterminals.ids() {
        if matches!(
            form.nonterminals[head].origin,
            Origin::Level(_) | Origin::Climb(_) | Origin::Chain
        ) {
            continue;
        }
        let is_recursive = |item: &Item| matches!(item, Item::Call(id) if groups[id.index()] == groups[head.index()]);
        let (mut productions, mut has_cases) = (form.nonterminals[head].productions.clone(), false);
        for items in &mut productions {
            if let Some((end, reduction)) = whole_node(form, items)
                && items[..end].iter().any(is_recursive)
            {
                (*items, has_cases) = (with_case(form, head, items, end, reduction), true);
            }
        }
        if has_cases {
            form.by_cases[head.index()] = productions;
        }
    }
}

/// How many items at the start of a production make one node that has a token of its own, and its reduction.
fn whole_node(form: &Form, items: &[Item]) -> Option<(usize, ReductionId)> {
    let last = items.iter().rposition(|item| matches!(item, Item::Reduce(_)))?;
    let Item::Reduce(id) = items[last] else { return None };
    let has_token = items[..last].iter().any(|item| matches!(item, Item::Token(_)));
    (has_token
        && form.plain.reductions[id].node.is_some()
        && form.start_of_value(items, last + 1) == 0)
        .then_some((last + 1, id))
}

/// The production with a call in the place of its first `end` items.
fn with_case(
    form: &mut Form,
    head: NonterminalId,
    items: &[Item],
    end: usize,
    reduction: ReductionId,
) -> Vec<Item> {
    let parameter = form.nonterminals[head].parameter;
    let case = form.add(head, Origin::Case, parameter);
    form.nonterminals[case].ty = form.plain.reductions[reduction].ty;
    form.nonterminals[case].productions.push(items[..end].to_vec());
    let slot: &[Item] = if parameter.is_some() { &[Item::Slot] } else { &[] };
    [slot, &[Item::Call(case)], &items[end..]].concat()
}
