//! From pest's pairs to a JSON value.

use pest::Parser;
use pest::iterators::Pair;

use crate::json::Value;

#[derive(pest_derive::Parser)]
#[grammar = "src/contestants/pest/json.pest"]
struct Grammar;

/// Parses a JSON document.
pub fn json(source: &str) -> Option<Value<'_>> {
    Grammar::parse(Rule::document, source).ok()?.next().map(value)
}

fn value(pair: Pair<'_, Rule>) -> Value<'_> {
    match pair.as_rule() {
        Rule::null => Value::Null,
        Rule::yes => Value::Bool(true),
        Rule::no => Value::Bool(false),
        Rule::number => Value::Number(pair.as_str()),
        Rule::string => Value::String(pair.as_str()),
        Rule::array => Value::Array(pair.into_inner().map(value).collect()),
        Rule::object => {
            let mut pairs = pair.into_inner();
            let mut members = Vec::with_capacity(pairs.len() / 2);
            while let (Some(key), Some(item)) = (pairs.next(), pairs.next()) {
                members.push((key.as_str(), value(item)));
            }
            Value::Object(members)
        }
        rule => unreachable!("{rule:?} is not a value"),
    }
}
