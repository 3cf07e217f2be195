//! Large imported grammars through the macro, against the command's answers.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use foretell_oracle::Rng;

use crate::bison::{Bison, text};
use crate::imported::{Imported, folder, is_chosen, scratch};

#[test]
#[ignore = "needs FORETELL_ANTLR"]
fn antlr_grammars_compile_with_typed_views() {
    let grammars = [
        ("sql-sqlite", "SQLiteParser.g4", "parse"),
        ("java-java8", "Java8Parser.g4", "compilationUnit"),
    ];
    for (name, file, start) in grammars.into_iter().filter(|it| is_chosen(it.0)) {
        let root = folder("FORETELL_ANTLR").join(name);
        let read = |number| fs::read_to_string(root.join(format!("examples/{number}.txt"))).ok();
        compare(name, &root.join(file), start, "#![ast]", (1..).map_while(read).collect());
    }
}

#[test]
#[ignore = "needs FORETELL_YACC, and bison"]
fn postgresql_compiles() {
    let name = "postgres.y";
    if is_chosen(name) {
        let file = folder("FORETELL_YACC").join(name);
        let (bison, rng) = (Bison::new("compiled", &file), &mut Rng::new(2));
        let sentences = (0..300).map(|size| bison.sentence(rng, 4 + size / 4));
        let spell =
            |sentence: Vec<&str>| sentence.into_iter().map(text).collect::<Vec<_>>().join(" ");
        compare(name, &file, "parse_toplevel", "", sentences.map(spell).collect());
    }
}

/// Each input is tried whole, and without its middle character, which makes errors too.
fn compare(name: &str, file: &Path, start: &str, options: &str, inputs: Vec<String>) {
    let name = format!("compiled-{}", name.replace('.', "-"));
    let imported = Imported::new(&name, file, Some(start)).unwrap();
    let program = build(&name, start, options);
    assert!(!inputs.is_empty());
    for input in inputs {
        let mut cut: Vec<char> = input.chars().collect();
        cut.drain(cut.len() / 2..cut.len().min(cut.len() / 2 + 1));
        for source in [input, cut.into_iter().collect()] {
            let path = scratch(&format!("{name}.txt"));
            fs::write(&path, &source).unwrap();
            let output = Command::new(&program).arg(path).output().unwrap();
            assert_eq!(
                String::from_utf8(output.stdout).unwrap(),
                imported.answer(&source),
                "{source}"
            );
        }
    }
}

/// Makes a debug build of a program that prints a file's tree or error.
fn build(name: &str, start: &str, options: &str) -> PathBuf {
    let (folder, target) = (scratch(name), scratch("target"));
    let runtime = concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime");
    let manifest = format!(
        "[package]\nname = '{name}'\nedition = '2024'\n[workspace]\n[dependencies]\nforetell = {{ path = {runtime:?} }}\n"
    );
    let main = format!(
        r#"#![forbid(unsafe_code)]
        foretell::grammar! {{ #![allow(unused)] {options} include "../{name}.grammar"; }}
        fn main() {{
            let source = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
            match parse_{start}(&source) {{
                Ok(tree) => print!("{{tree}}"),
                Err(error) => print!("{{error}}"),
            }}
        }}"#
    );
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::write(folder.join("src/main.rs"), main).unwrap();
    let cargo = |arguments: &[&str]| {
        let mut command = Command::new(env!("CARGO"));
        command.args(arguments).current_dir(&folder).env("CARGO_TARGET_DIR", &target);
        assert!(command.status().unwrap().success());
    };
    cargo(&["build", "--quiet", "--package", "foretell"]);
    cargo(&["clean", "--quiet", "--package", name]);
    let began = Instant::now();
    cargo(&["build", "--quiet"]);
    println!("{name} builds in {:.1?}", began.elapsed());
    target.join("debug").join(name)
}
