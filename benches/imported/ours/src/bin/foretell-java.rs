//! Java 8 to a lossless tree, with the grammar just as `foretell import` prints it.

foretell::grammar! { include "../target/data/java.grammar"; }

fn main() -> contestant::Outcome {
    contestant::run(&[|text| parse_compilationUnit(text).ok()])
}
