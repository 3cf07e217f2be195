//! Times what happens at compile time. Run it without `--release`, as a macro runs.
//!
//! ```text
//! cargo run -- [analysis | builds [ROUNDS] | instructions [COMMIT]]
//! ```

mod analysis;
mod builds;
mod instructions;
mod scratch;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use foretell_core::{Analysis, read};
use proc_macro2::TokenStream;

fn main() -> ExitCode {
    if let Some(status) = instructions::count_rustc() {
        return status;
    }
    if !cfg!(debug_assertions) {
        eprintln!("a macro runs unoptimised: leave out --release");
        return ExitCode::FAILURE;
    }
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [] => {
            analysis::run();
            builds::run(builds::CLEAN_ROUNDS);
        }
        ["analysis"] => analysis::run(),
        ["builds"] => builds::run(builds::CLEAN_ROUNDS),
        ["builds", rounds] => builds::run(rounds.parse().expect("ROUNDS is a number")),
        ["instructions"] => instructions::run(None),
        ["instructions", commit] => instructions::run(Some(commit)),
        _ => {
            eprintln!("usage: cargo run -- [analysis | builds [ROUNDS] | instructions [COMMIT]]");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

/// The root of the repository.
fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn tokens(grammar: &str) -> TokenStream {
    grammar.parse().expect("the grammar is made of Rust tokens")
}

fn analyse(grammar: &str) -> Analysis {
    Analysis::new(read::tokens(tokens(grammar), &root().join("examples")))
}

/// What the macro writes.
fn expansion(grammar: &str) -> TokenStream {
    foretell_core::expand(tokens(grammar), &root().join("examples"))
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
