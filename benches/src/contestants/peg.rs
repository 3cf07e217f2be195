//! peg over bytes, which spares it decoding UTF-8.

use crate::arithmetic::{add, divide, multiply, negate, number, subtract};
use crate::json::Value;

/// Parses a JSON document.
pub fn json(source: &str) -> Option<Value<'_>> {
    json_grammar::document(source.as_bytes(), source).ok()
}

/// Evaluates an expression.
pub fn arithmetic(source: &str) -> Option<i64> {
    arithmetic_grammar::sum(source.as_bytes()).ok()
}

peg::parser! {
    grammar json_grammar<'src>(source: &'src str) for [u8] {
        pub rule document() -> Value<'src> = _ value:value() _ { value }

        rule value() -> Value<'src>
            = text:string() { Value::String(text) }
            / text:number() { Value::Number(text) }
            / "{" _ members:member() ** ("," _) "}" { Value::Object(members) }
            / "[" _ items:item() ** ("," _) "]" { Value::Array(items) }
            / "null" { Value::Null }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }

        rule item() -> Value<'src> = value:value() _ { value }

        rule member() -> (&'src str, Value<'src>)
            = key:string() _ ":" _ value:item() { (key, value) }

        rule string() -> &'src str
            = start:position!() quiet!{ "\"" plain() (escape() plain())* "\"" } end:position!()
              { &source[start..end] }

        rule plain() = [^ b'"' | b'\\' | 0..=0x1f]*

        rule escape()
            = "\\" ([b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't']
                   / "u" [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']*<4>)

        rule number() -> &'src str
            = start:position!()
              quiet!{ "-"? ("0" / digits()) ("." digits())? exponent()? }
              end:position!()
              { &source[start..end] }

        rule exponent() = [b'e' | b'E'] [b'+' | b'-']? digits()

        rule digits() = [b'0'..=b'9']+

        rule _ = quiet!{ [b' ' | b'\t' | b'\r' | b'\n']* }
    }
}

peg::parser! {
    grammar arithmetic_grammar() for [u8] {
        pub rule sum() -> i64 = precedence! {
            left:(@) "+" right:@ { add(left, right) }
            left:(@) "-" right:@ { subtract(left, right) }
            --
            left:(@) "*" right:@ { multiply(left, right) }
            left:(@) "/" right:@ { divide(left, right) }
            --
            _ value:operand() _ { value }
        }

        rule operand() -> i64
            = digits:$(quiet!{ [b'0'..=b'9']+ }) { number(digits) }
            / "(" value:sum() ")" { value }
            / "-" _ value:operand() { negate(value) }

        rule _ = quiet!{ [b' ' | b'\t' | b'\r' | b'\n']* }
    }
}
