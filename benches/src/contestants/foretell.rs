//! Foretell with its default features and limits, each grammar written the natural way.

use ::foretell::Tree;
use ::foretell::tree::Language;

use crate::digest::{self, Digest};
use crate::json::Value;

pub mod json_value {
    use crate::json::Value;

    ::foretell::grammar! {
        token number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
        token string = r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#;

        Json: Value<'src>
            = "null" { Value::Null }
            | "true" { Value::Bool(true) }
            | "false" { Value::Bool(false) }
            | text:number { Value::Number(text) }
            | text:string { Value::String(text) }
            | "[" items:Json ** "," "]" { Value::Array(items) }
            | "{" members:Member ** "," "}" { Value::Object(members) };
        Member: (&'src str, Value<'src>) = string ":" Json;
    }
}

pub mod json_tree {
    ::foretell::grammar! {
        token number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
        token string = r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#;

        Value = Object | Array | string | number | "true" | "false" | "null";
        Object = "{" Member ** "," "}";
        Member = string ":" Value;
        Array = "[" Value ** "," "]";
    }
}

pub mod layered {
    use crate::arithmetic::{add, divide, multiply, negate, number, subtract};

    ::foretell::grammar! {
        token digits = r"[0-9]+";

        Sum: i64 -> l:Sum + r:Product { add(l, r) } | l:Sum - r:Product { subtract(l, r) } | Product;
        Product: i64 -> l:Product * r:Factor { multiply(l, r) } | l:Product / r:Factor { divide(l, r) } | Factor;
        Factor: i64 -> text:digits { number(text) } | - value:Factor { negate(value) } | ( Sum );
    }
}

pub mod by_precedence {
    use crate::arithmetic::{add, divide, multiply, negate, number, subtract};

    ::foretell::grammar! {
        token digits = r"[0-9]+";

        #[precedence(left("+", "-"), left("*", "/"), prefix("-"))]
        E: i64 -> l:E + r:E { add(l, r) } | l:E - r:E { subtract(l, r) }
                | l:E * r:E { multiply(l, r) } | l:E / r:E { divide(l, r) }
                | - value:E { negate(value) } | text:digits { number(text) } | ( E );
    }
}

#[path = "../../../examples/lua/parser.rs"]
pub mod lua;

/// Parses a Lua chunk to a lossless tree, with the parser of the `lua` example.
pub fn lua(source: &str) -> Option<Tree<'_, lua::Rule>> {
    lua::parse_chunk(source).ok()
}

/// Parses a JSON document.
pub fn json(source: &str) -> Option<Value<'_>> {
    json_value::parse_Json(source).ok()
}

/// Parses a JSON document to a lossless tree.
pub fn json_tree(source: &str) -> Option<Tree<'_, json_tree::Rule>> {
    json_tree::parse_Value(source).ok()
}

/// Evaluates an expression, with a rule for each level.
pub fn arithmetic(source: &str) -> Option<i64> {
    layered::parse_Sum(source).ok()
}

/// Evaluates an expression, with one rule and `#[precedence]`.
pub fn arithmetic_by_precedence(source: &str) -> Option<i64> {
    by_precedence::parse_E(source).ok()
}

impl<R: Language> Digest for Tree<'_, R> {
    fn digest(&self) -> u64 {
        digest::of_tokens(self.tokens().map(|token| token.span()))
    }
}
