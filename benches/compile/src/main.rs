//! Times what happens at compile time. Run it without `--release`, as a macro runs.
//!
//! ```text
//! cargo run -- [analysis | builds]
//! ```

mod analysis;
mod builds;

// A proc-macro crate exports nothing but macros, so its emitter is compiled in here too.
#[path = "../../../grammar-macros/src/emit/mod.rs"]
#[expect(dead_code, reason = "nothing here has errors to stand in for")]
mod emit;
#[path = "../../../grammar-macros/src/plan/mod.rs"]
mod plan;
#[path = "../../../grammar-macros/src/report.rs"]
#[expect(dead_code, reason = "only the emitter uses it here")]
mod report;

use std::path::{Path, PathBuf};

use foretell_core::{Analysis, read};

fn main() {
    if !cfg!(debug_assertions) {
        return eprintln!("a macro runs unoptimised: leave out --release");
    }
    let part = std::env::args().nth(1).unwrap_or_default();
    if part != "builds" {
        analysis::run();
    }
    if part != "analysis" {
        builds::run();
    }
}

/// The root of the repository.
fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn analyse(grammar: &str) -> Analysis {
    let tokens = grammar.parse().expect("the grammar is made of Rust tokens");
    Analysis::new(read::tokens(tokens, &root().join("examples")))
}

/// What the macro writes for a grammar without errors.
fn expansion(analysis: &Analysis) -> proc_macro2::TokenStream {
    match (&analysis.plain, &analysis.lexicon, &analysis.ll) {
        (Some(plain), Some(lexicon), Some(ll)) => emit::parser(analysis, plain, lexicon, ll),
        _ => panic!("{:?}", analysis.diagnostics),
    }
}

/// The Lua example's parser, cut round its grammar, which has the included rules written in.
fn lua() -> [String; 3] {
    let file = |name: &str| {
        std::fs::read_to_string(root().join("examples/lua").join(name))
            .expect("the example is there")
    };
    let source =
        file("parser.rs").replace("include \"../examples/lua/lua.grammar\";", &file("lua.grammar"));
    let grammar = read::macro_calls(&source).remove(0);
    let call = source.find("foretell::grammar!").expect("it has a grammar");
    [
        source[..call].to_owned(),
        source[grammar.clone()].to_owned(),
        source[grammar.end + 1..].to_owned(),
    ]
}
