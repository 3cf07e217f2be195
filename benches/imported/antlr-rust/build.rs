//! Generates the parsers from the `.g4` files, which `bench.py` has put in its data folder.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    for name in ["SQLite", "Java8", "Verilog"] {
        antlr_rust_codegen::Builder::new()
            .grammar(format!("../target/data/g4/{name}Lexer.g4"))
            .grammar(format!("../target/data/g4/{name}Parser.g4"))
            .generate_listener(false)
            // Settles at compile time the choices that three tokens can.
            .fixed_lookahead(3)
            .out_dir(format!("{}/{name}", std::env::var("OUT_DIR")?))
            .generate()?
            .emit_rerun_if_changed();
    }
    Ok(())
}
