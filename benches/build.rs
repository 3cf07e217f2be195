//! Generates the peers' lexers and, with the `field` feature, the LALRPOP and lelwel parsers.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

fn main() {
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    for path in ["lexgen/src", "lexgen/Cargo.lock", "src/lexers"] {
        println!("cargo::rerun-if-changed={path}");
    }
    for lexer in ["arithmetic", "json", "json_lossless", "sql"] {
        expand_lexer(lexer, &out_dir);
    }

    #[cfg(feature = "field")]
    {
        lalrpop::Configuration::new()
            .set_in_dir("src/contestants/lalrpop")
            .set_out_dir(&out_dir)
            .emit_rerun_directives(true)
            .process()
            .expect("the LALRPOP grammars compile");
        lelwel::build("src/contestants/lelwel/json.llw");
    }
}

/// Expands one lexer in a separate cargo build.
///
/// Foretell turns on logos's `state_machine_codegen`, and cargo would apply that to every derive
/// in this build. The peers must keep the default generator, which is faster.
fn expand_lexer(name: &str, out_dir: &Path) {
    let status = Command::new(env::var_os("CARGO").expect("cargo sets CARGO"))
        .args(["run", "--quiet", "--locked"])
        .args(["--manifest-path", "lexgen/Cargo.toml"])
        .arg("--target-dir")
        .arg(out_dir.join("lexgen"))
        .arg("--")
        .arg(format!("src/lexers/{name}.rs"))
        .arg(out_dir.join(format!("{name}_lexer.rs")))
        .status()
        .expect("cargo starts");
    assert!(status.success(), "could not expand the {name} lexer");
}
