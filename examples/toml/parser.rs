//! TOML 1.0.0. The same text is a key in one place and a number or a date in another, so the tokens
//! are read in context.

use crate::document::{Document, Key, Origin, Table, Value};
use crate::scalars;

foretell::grammar! {
    #![contextual]
    #![whitespace = r"[ \t]+"]
    #![context(document: &mut Document)]
    #![max_depth = 64]

    skip r"#[\t -~[^\x00-\x7f]]*";
    #[called("the end of the line")]
    token newline = r"\r?\n";

    token bare = "[A-Za-z0-9_-]+";
    token boolean = "true|false";
    token integer = "[+-]?(0|[1-9](_?[0-9])*)|0x[0-9a-fA-F](_?[0-9a-fA-F])*|0o[0-7](_?[0-7])*|0b[01](_?[01])*";
    token float = r"[+-]?(inf|nan|(0|[1-9](_?[0-9])*)(\.[0-9](_?[0-9])*)?([eE][+-]?[0-9](_?[0-9])*)?)";
    token date = r"[0-9]{4}-[0-9]{2}-[0-9]{2}([Tt ][0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?([Zz]|[+-][0-9]{2}:[0-9]{2})?)?";
    token time = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?";
    token basic = r#""([^"\\\x00-\x08\x0a-\x1f\x7f]|\\.)*""#;
    token literal = r"'[^'\x00-\x08\x0a-\x1f\x7f]*'";
    token long_basic = r#""""("?"?([^"\\\x00-\x08\x0b-\x1f\x7f]|\\?\r\n|\\[^\r]))*"{3,5}"#;
    token long_literal = r"\x27{3}('?'?([^'\x00-\x08\x0b-\x1f\x7f]|\r\n))*'{3,5}";

    Toml: () = Line? (newline Line?)*;
    Line: () = "[" key:Key "]"           { document.open_table(key)? }
             | "[[" key:Key "]]"         { document.push_table(key)? }
             | key:Key "=" value:Value   { document.set(key, value)? };

    #[called("a key")]
    Key: Key = parts:Part ++ "." { Key::new(parts)? };
    Part: String = text:bare    { text.to_owned() }
                 | text:basic   { scalars::unescape(scalars::inside(text, 1))? }
                 | text:literal { scalars::inside(text, 1).to_owned() };

    #[called("a value")]
    Value: Value
        = text:basic        { Value::String(scalars::unescape(scalars::inside(text, 1))?) }
        | text:long_basic   { Value::String(scalars::unescape(scalars::inside(text, 3))?) }
        | text:literal      { Value::String(scalars::inside(text, 1).to_owned()) }
        | text:long_literal { Value::String(scalars::inside(text, 3).to_owned()) }
        | text:boolean      { Value::Boolean(text == "true") }
        | text:integer      { Value::Integer(scalars::integer(text)?) }
        | text:float        { Value::Float(text.replace('_', "").parse()?) }
        | text:(date | time) { Value::Moment(scalars::moment(text)?) }
        | "[" newline* items:Items "]" { Value::Array(items) }
        | "{" pairs:(Key "=" Value) ** "," "}" {
            let mut table = Table::new(Origin::Inline);
            for (key, value) in pairs {
                table.set(key, value)?;
            }
            Value::Table(table)
        };

    Items: Vec<Value> = items:Item ++ Comma Comma? { items } | ε { Vec::new() };
    Item: Value = value:Value newline* { value };
    Comma: () = "," newline*;
}
