//! Files as people save them, Rust files, limits and exit codes.

use serde_json::json;

use crate::support::{Folder, SUMS};

fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    vec![
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ]
}

#[test]
fn the_way_that_a_file_is_saved_changes_nothing() {
    let (grammar, input) = ("// Sums\nE -> id E';\nE' -> + id E' | ε;\n", "é +\nb\n");
    let tree = "(E \"é\" (E' \"+\" \"b\" (E')))\n";
    let typed = grammar.replace("->", "→").replace('\'', "’").replace(' ', "\u{a0}");
    for form in saved_forms(grammar).into_iter().chain([typed.into()]) {
        assert_eq!(Folder::with(form).feed("parse g.grammar -", input).ok(), tree);
    }
    for form in saved_forms(input) {
        assert_eq!(Folder::with(grammar).feed("parse g.grammar -", form).ok(), tree);
    }
    for form in saved_forms("S -> a\n  | Missing;\n") {
        Folder::with(form).run("check g.grammar").fails(1, "g.grammar:2:5");
    }
}

#[test]
fn a_file_that_cannot_be_read_names_the_cause() {
    Folder::with(b"S -> a;\n// caf\xe9")
        .run("check g.grammar")
        .fails(1, "UTF-8 at line 2, column 7");
    Folder::with(SUMS)
        .feed("parse g.grammar -", b"caf\xe9")
        .fails(1, "<stdin>: it is not valid UTF-8");
    Folder::with(" ".repeat((1 << 20) + 1))
        .run("check g.grammar")
        .fails(1, "limit of 1048576 bytes");
    Folder::with(format!("S = {}", "(".repeat(100_000))).run("check g.grammar").fails(1, "64");
    Folder::with("").run("check g.grammar").fails(1, "g.grammar");
}

#[test]
fn bad_usage_exits_with_2() {
    let folder = Folder::with(SUMS);
    folder.run("").fails(2, "Usage");
    folder.run("check absent.grammar").fails(2, "cannot read absent.grammar");
    folder.run("parse g.grammar absent").fails(2, "cannot read absent");
    folder.run("sets g.grammar --rule X").fails(2, "no rule `X` to start from; it has E, T, F");
    folder.run("parse - -").fails(2, "both");
    folder.run("report g.grammar -o ./g.grammar").fails(2, "overwrite");
}

#[test]
fn a_rust_file_may_hold_several_grammars() {
    let folder = Folder::new();
    folder.write("Cargo.toml", "");
    folder.write("items.grammar", "Item -> id;");
    folder.write(
        "src/deep/lib.rs",
        r#"// grammar! { in a comment }
mod a { foretell::grammar! { N: char -> num { '}' } | "(" N ")"; } }
fn f<'a>(_: &'a str) -> &'static str { "grammar!(in a string)" }
mod b { grammar!(List = Item*; include "items.grammar";); }
mod c { grammar! { Broken -> Missing; } }"#,
    );
    let check = folder.run("check src/deep/lib.rs --json");
    let diagnostics = check.json()["diagnostics"].as_array().unwrap().clone();
    assert_eq!((check.code, diagnostics.len()), (1, 1));
    assert_eq!([&diagnostics[0]["line"], &diagnostics[0]["column"]], [&json!(5), &json!(30)]);
    assert_eq!(folder.feed("parse src/deep/lib.rs -", "1").ok(), "(N \"1\")\n");
    assert_eq!(folder.feed("parse src/deep/lib.rs - --rule Item", "a").ok(), "(Item \"a\")\n");

    folder.write("src/main.rs", "fn main() {}");
    folder.run("check src/main.rs").fails(1, "no `grammar!` call");
}

#[test]
fn a_grammar_file_includes_from_its_own_folder() {
    let folder = Folder::new();
    folder.write("Cargo.toml", "");
    folder.write("sub/main.grammar", "S -> Item; include \"items.grammar\";");
    folder.write("sub/items.grammar", "\nItem -> Missing;");
    folder.run("check sub/main.grammar").fails(1, "items.grammar:2:9");
}

#[test]
fn control_characters_are_escaped() {
    let controls = ['\x1b', '\x07', '\u{9b}', '\x7f', '\u{202e}'];
    let text: String = controls.iter().collect();
    let sound = format!("token t = \"x{text}\"; S = (\"{text}\" | t)* string; // {text}");
    let conflict = format!("S -> \"{text}\" | \"{text}\"; // {text}");
    let input = format!("{text} x{text} \"{text}\"");
    for (grammar, input) in [(&sound, &input), (&sound, &format!("?{text}")), (&conflict, &input)] {
        let folder = Folder::with(grammar);
        for command in [
            "check g.grammar",
            "check g.grammar --json",
            "sets g.grammar --as-written",
            "table g.grammar",
            "rewrite g.grammar --steps",
            "parse g.grammar -",
            "parse g.grammar - --json",
            "trace g.grammar -",
            "generate g.grammar --json",
            "report g.grammar -o -",
            "check \x1b.grammar",
        ] {
            let run = folder.feed(command, input);
            assert!(run.code <= 2 && !(run.out + &run.err).contains(controls), "{command}");
        }
    }
}

#[test]
fn too_many_uses_of_a_rule_with_parameters_name_the_limit() {
    let uses: Vec<_> = (0..2002).map(|index| format!("Once<\"k{index}\">")).collect();
    let folder = Folder::with(format!("S = {}; Once<X> = X;", uses.join(" | ")));
    folder.run("check g.grammar").fails(1, "more than the limit of 2000 distinct uses");
}
