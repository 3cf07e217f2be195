//! Turns each `#[precedence]` rule into precedence climbing. After it no such rule starts with itself.
//!
//! ```text
//! E -> E + E | Pow | - E | num        E        -> Operand Climb(1)
//! Pow -> E ^ E                        Operand  -> - Operand Climb(3) | num
//!                                     Climb(k) -> Level(j) Climb(k), for each j >= k | ε
//! left("+"), prefix("-"), right("^")  Level(1) -> + Operand Climb(3)
//!                                     Level(3) -> ^ Operand (Level(3) | ε), as a Pow and then an E
//! ```
//!
//! | step | does |
//! |---|---|
//! | [`scope`] | finds the rules that an `E` can start or end with |
//! | [`sort`] | finds the operators among their alternatives, and the levels of each in the [`table`] |
//! | [`ladder`] | makes a rung for each strength at which an operator is entered |
//! | [`operands`] | lets each last operand take only the operators that bind tighter |
//! | [`corners`] | gathers the operands and the rungs into one loop |
//! | [`closers`] | stops an inner operand at the terminal that closes it |
//!
//! Each last operand is followed by an [`End`](crate::model::form::Item::End) for the operators that
//! it takes, so the meaning travels with the production wherever factoring substitutes it.

mod closers;
mod corners;
mod ladder;
mod operands;
mod scope;
mod sort;
mod table;

pub(super) use closers::Stops;
pub(super) use sort::Openers;

use crate::base::CollectVec;
use crate::diagnostic::{Diagnostic, Problem};
use crate::model::form::Form;
use crate::model::sets::Sets;
use closers::Closers;
use ladder::Ladder;
use scope::{Notes, Scope};

/// A grammar with its levels applied.
pub(super) struct Applied<'a> {
    /// It can be factored even if there are errors: an operator without a level then counts as settled.
    pub form: Form<'a>,
    pub problems: Vec<Diagnostic>,
    /// Whether [`Stops::All`] would stop more operands.
    pub could_stop_more: bool,
    /// The warnings that [`Openers::Whole`] would need, if that could make factoring easier.
    pub if_whole: Vec<Diagnostic>,
}

pub(super) fn apply(mut form: Form<'_>, stops: Stops, openers: Openers) -> Applied<'_> {
    let (plain, mut problems, mut if_whole) = (form.plain, Vec::new(), Vec::new());
    if plain.rules.iter().all(|rule| rule.precedence.is_none()) {
        return Applied { form, problems, could_stop_more: false, if_whole };
    }
    let (mut notes, mut closers, mut ladders) =
        (Notes::new(plain), Closers::new(stops), Vec::new());
    // A loop takes in the alternatives of other rules, so those must have their operands bound first.
    for rule in plain.rules.iter() {
        let Some((at, levels)) = &rule.precedence else { continue };
        let scope = Scope::new(&mut form, &mut notes, rule.nonterminal);
        let (mut sorted, mut own) = sort::sort(&form, &notes, &scope, levels, openers);
        if !sorted.has_rivals() && !own.iter().any(Diagnostic::is_error) {
            problems.push(Problem::NeedlessPrecedence(rule.name.clone()).at(*at));
            continue;
        }
        problems.append(&mut own);
        if_whole.append(&mut sorted.if_whole);
        let (ladder, operators) = Ladder::new(&mut form, &scope, levels, sorted);
        operands::bind(&mut form, &mut notes, &scope, &ladder, &operators, &mut closers);
        ladders.push((scope, ladder));
    }
    let bound = form.clone();
    let sets = Sets::without_follow(&bound.skeleton());
    let has_ladder = ladders.iter().map(|(scope, _)| scope.rule).collect_vec();
    for (scope, ladder) in &ladders {
        corners::build(&mut form, (&bound, &sets), &notes, scope, ladder, &has_ladder);
    }
    closers.fill(&mut form);
    form.update_greedy_markers();
    Applied { form, problems, could_stop_more: closers.has_passed_over, if_whole }
}
