//! From the input of the macro to Rust.
//!
//! This is the work of `foretell-macros`, done here because Cargo starts a library early and a macro
//! crate last. In a user's clean build, it then compiles beside logos and not after it.

use std::path::Path;

use proc_macro2::TokenStream;
use quote::quote;

use crate::passes::emit::{self, report};
use crate::passes::{Analysis, read};

/// What `grammar!` expands to. Included files are looked for in `folder`.
pub fn expand(input: TokenStream, folder: &Path) -> TokenStream {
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
