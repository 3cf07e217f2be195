//! The `grammar!` macro. Use it through the `foretell` crate.

mod manual;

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
/// The full reference is the module `foretell::manual::language`.
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    foretell_core::expand(input.into(), &package_folder()).into()
}

/// The pages of `foretell::manual`. It may change in any release.
#[doc(hidden)]
#[proc_macro]
pub fn manual_pages(_: proc_macro::TokenStream) -> proc_macro::TokenStream {
    manual::modules(&package_folder().join("docs")).parse().unwrap_or_default()
}

/// The folder that holds the `Cargo.toml` of the crate being compiled.
fn package_folder() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default()
}
