//! SQLite to a lossless tree, with the grammar just as `foretell import` prints it.

foretell::grammar! { include "../target/data/sqlite.grammar"; }

fn main() -> contestant::Outcome {
    contestant::run(&[|text| parse_parse(text).ok()])
}
