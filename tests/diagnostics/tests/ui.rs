//! What the compiler prints for each kind of mistake. `TRYBUILD=overwrite` renews the snapshots.

use std::fs;
use std::path::Path;

#[test]
fn mistakes_are_explained() {
    write_included_files();
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

/// trybuild compiles the cases in a package of its own, so that is where `include` looks.
fn write_included_files() {
    let folder =
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("../tests/trybuild/foretell-diagnostics");
    fs::create_dir_all(&folder).unwrap();
    let write =
        |name: &str, text: &str| fs::write(folder.join(format!("{name}.grammar")), text).unwrap();
    let many = |count, piece: &dyn Fn(usize) -> String| (0..count).map(piece).collect::<String>();

    write(
        "mistakes",
        "// Sums.\nSum -> Sum + Sum | Term;\r\nTerm -> ( Sum ) | Größe | num*;\nList -> Trem;\n",
    );
    write("action", "Byte: u8 -> n:num { n };\n");
    write("bad_code", "Byte: u8 -> n:num { n.parse(] };\n");
    write("unclosed", "Text -> id;\nQuote -> \"a;\n");
    write("unbalanced", "Open -> ( id;\n");
    write("typographic", "Word -> “if”;\n");
    write("invisible", "Word -> a\u{200b}b;\n");
    write("itself", "include \"itself.grammar\";\nWord -> id;\n");

    write("bytes", &" ".repeat((1 << 20) + 1));
    for file in 0..64 {
        write(&format!("chain{file}"), &format!("include \"chain{}.grammar\";", file + 1));
    }
    write("code", &format!("S: u8 -> id {}1{};", "{".repeat(257), "}".repeat(257)));
    write("symbols", &format!("S -> {};", "a ".repeat(1001)));
    write("names", &many(8001, &|label| format!("S -> l{label}:a;\n")));
    write("levels", &format!("#[precedence({})] E -> E + E | id;", "left(\"+\"),".repeat(201)));
    write(
        "rewriting",
        &many(101, &|rule| format!("R{rule} -> R{} x | y{rule};\n", (rule + 1) % 101)),
    );
    // Each rule doubles the length of the shortest sentence, until no example would be short.
    let doubling = many(12, &|rule| format!("R{rule} -> R{0} R{0};\n", rule + 1));
    write("unsettled", &format!("S -> R0 E;\nE -> E + E | x;\n{doubling}R12 -> y;"));
}
