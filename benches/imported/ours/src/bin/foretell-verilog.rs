//! Verilog to a lossless tree, with the grammar just as `foretell import` prints it.

foretell::grammar! { include "../target/data/verilog.grammar"; }

fn main() -> contestant::Outcome {
    contestant::run(&[|text| parse_source_text(text).ok()])
}
