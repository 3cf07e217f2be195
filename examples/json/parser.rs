//! JSON as RFC 8259 defines it, parsed to a value that borrows from the input.

/// A JSON value. Numbers and strings are as they were written, with quotes and escapes.
#[derive(Debug, PartialEq)]
pub enum Json<'src> {
    Null,
    Bool(bool),
    Number(&'src str),
    String(&'src str),
    Array(Vec<Json<'src>>),
    Object(Vec<(&'src str, Json<'src>)>),
}

foretell::grammar! {
    token number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token string = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    Value: Json<'src> = "null"                        { Json::Null }
                      | "true"                        { Json::Bool(true) }
                      | "false"                       { Json::Bool(false) }
                      | text:number                   { Json::Number(text) }
                      | text:string                   { Json::String(text) }
                      | "[" items:Value ** "," "]"    { Json::Array(items) }
                      | "{" members:Member ** "," "}" { Json::Object(members) };

    Member: (&'src str, Json<'src>) = string ":" Value;
}
