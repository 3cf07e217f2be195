//! From pest's pairs to the value of an expression.

use pest::Parser;
use pest::iterators::Pair;
use pest::pratt_parser::{Assoc, Op, PrattParser};

use crate::arithmetic::{add, divide, multiply, negate, number, subtract};

#[derive(pest_derive::Parser)]
#[grammar = "src/contestants/pest/arithmetic.pest"]
struct Grammar;

/// Evaluates an expression.
pub fn arithmetic(source: &str) -> Option<i64> {
    let left = |rule| Op::infix(rule, Assoc::Left);
    let pratt = PrattParser::new()
        .op(left(Rule::add) | left(Rule::subtract))
        .op(left(Rule::multiply) | left(Rule::divide))
        .op(Op::prefix(Rule::negate));
    let sum = Grammar::parse(Rule::document, source).ok()?.next()?;
    Some(evaluate(sum, &pratt))
}

fn evaluate(sum: Pair<'_, Rule>, pratt: &PrattParser<Rule>) -> i64 {
    pratt
        .map_primary(|pair| match pair.as_rule() {
            Rule::number => number(pair.as_str()),
            _ => evaluate(pair, pratt),
        })
        .map_prefix(|_, value| negate(value))
        .map_infix(|left, operator, right| match operator.as_rule() {
            Rule::add => add(left, right),
            Rule::subtract => subtract(left, right),
            Rule::multiply => multiply(left, right),
            _ => divide(left, right),
        })
        .parse(sum.into_inner())
}
