//! From the input of the macro to Rust.
//!
//! This is the work of `foretell-macros`, done here because Cargo starts a library early and a macro
//! crate last. In a user's clean build, it then compiles beside logos and not after it.

use std::path::Path;

use proc_macro2::TokenStream;
use quote::quote;

use super::manifest;
use super::settings::Answers;
use crate::base::Location;
use crate::model::written::Code;
use crate::passes::emit::{self, report};
use crate::passes::{Analysis, read};

/// What `grammar!` expands to. Included files are looked for in `folder`.
pub fn expand(input: TokenStream, folder: &Path) -> TokenStream {
    let (answers, input) = Answers::split(input);
    let surroundings =
        read::Surroundings { settings: &answers.set, ..read::Surroundings::new(folder) };
    let mut reading = surroundings.tokens(input.clone());
    let runtime = &mut reading.grammar.options.runtime;
    let runtime = runtime.get_or_insert_with(|| runtime_path(folder)).tokens.clone();
    if let Some(calls) = answers.ask(&reading, &input, &runtime) {
        return calls;
    }
    let epsilon = report::admit_epsilon(&input);
    let analysis = Analysis::new(reading);
    let report = report::diagnostics(&analysis);
    let watched = report::watch_files(&analysis, folder);
    let items = match (&analysis.plain, &analysis.lexicon, &analysis.ll) {
        (Some(plain), Some(lexicon), Some(ll)) if !analysis.has_errors() => {
            emit::parser(&analysis, plain, lexicon, ll)
        }
        _ => emit::stand_ins(&analysis),
    };
    let aids = is_for_an_editor().then(|| emit::editor::aids(&analysis));
    quote!(#report #watched #epsilon #aids #items)
}

/// rust-analyzer expands macros in a process of its own. A `#[cfg(rust_analyzer)]` could tell too, but
/// every build would then print and parse the items, and warn of an unknown name.
fn is_for_an_editor() -> bool {
    let is_its_server =
        |path: &Path| Some(path.file_name()?.to_str()?.starts_with("rust-analyzer"));
    std::env::current_exe().is_ok_and(|path| is_its_server(&path) == Some(true))
}

/// What stands for a missing `#![crate = ...]`.
fn runtime_path(folder: &Path) -> Code {
    let name = manifest::renamed(folder).and_then(|name| name.parse().ok());
    let name: TokenStream = name.unwrap_or_else(|| quote!(foretell));
    Code { tokens: quote!(::#name), at: Location { first: 0, last: 0 } }
}
