//! The `grammar!` macro. Use it through the `foretell` crate.

mod emit;
mod plan;
mod report;

use std::path::{Path, PathBuf};

use foretell_core::{Analysis, read};
use proc_macro2::TokenStream;
use quote::quote;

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
    expand(input.into(), &folder).into()
}

fn expand(input: TokenStream, folder: &Path) -> TokenStream {
    let epsilon = report::admit_epsilon(&input);
    let analysis = Analysis::new(read::tokens(input, folder));
    let report = report::diagnostics(&analysis);
    let watched = report::watch_files(&analysis, folder);
    let items = match (&analysis.plain, &analysis.lexicon, &analysis.ll) {
        (Some(plain), Some(lexicon), Some(ll)) if !analysis.has_errors() => {
            emit::parser(&analysis, plain, lexicon, ll)
        }
        _ => emit::stand_ins(&analysis),
    };
    quote!(#report #watched #epsilon #items)
}

#[cfg(test)]
mod tests;
