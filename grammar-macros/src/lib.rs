//! The `grammar!` macro. Use it through the `foretell` crate.

use std::path::PathBuf;

/// Turns a grammar into a parser, with a function `parse_X` for each rule `X`.
///
/// | write | for |
/// |---|---|
/// | `E -> E + T \| T;` | a BNF rule: marks and undeclared words stand for themselves |
/// | `List = "[" Item ** "," "]";` | an EBNF rule, with `( )`, `?`, `*`, `+`, `**` and `++` |
/// | `Sum: i64 -> l:Sum + r:Term { l + r } \| Term;` | a type, labels and actions |
/// | `Comma<T>: Vec<T> = T ** ",";` | a rule with parameters |
/// | `token hex = r"0x[0-9a-f]+";`, `skip r"//.*";` | tokens beyond the built-in `id`, `num` and `string` |
/// | `include "lua.grammar";` | rules from a file beside `Cargo.toml` |
/// | `#[start]`, `#[greedy("else")]`, `#[precedence(left("+"), right("^"))]` | attributes of a rule |
/// | `#![recover]`, `#![ignore_case]`, `#![soft(..)]`, `#![split(..)]`, `#![whitespace = ..]`, `#![tokens(..)]`, `#![context(..)]`, `#![error(..)]`, `#![crate = ..]`, `#![max_depth = ..]`, `#![max_stack = ..]` | options |
///
/// The full reference is `docs/language.md` in the repository.
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let folder = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default();
    foretell_core::expand(input.into(), &folder).into()
}
