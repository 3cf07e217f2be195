//! Imported grammars through the macro, against the command's answers.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use foretell_oracle::Rng;

use crate::antlr::{Entry, entries};
use crate::bison::{Bison, text};
use crate::imported::{Imported, folder, is_chosen, scratch};

#[test]
#[ignore = "needs FORETELL_ANTLR"]
fn antlr_grammars_compile_with_typed_views() {
    for Entry { name, file, start, examples } in entries() {
        let read = |number| fs::read_to_string(examples.join(format!("{number}.txt"))).ok();
        compare(&name, &file, &start, "#![ast]", (1..).map_while(read).collect());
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

/// Each input is tried whole, and with a character left out in each of a few places. One run of the program
/// takes them all, so that later inputs meet what the parser remembers of earlier ones.
fn compare(name: &str, file: &Path, start: &str, options: &str, inputs: Vec<String>) {
    const CUTS: usize = 8;
    let name = format!("compiled-{}", name.replace('.', "-"));
    let imported = Imported::new(&name, file, Some(start)).unwrap();
    let mut sources = inputs.clone();
    for input in &inputs {
        let places = input.char_indices().step_by(input.len() / CUTS + 1);
        sources
            .extend(places.map(|(at, cut)| [&input[..at], &input[at + cut.len_utf8()..]].concat()));
    }
    let path = scratch(&format!("{name}.txt"));
    fs::write(&path, sources.join("\u{fffe}")).unwrap();
    let output = Command::new(build(&name, start, options)).arg(path).output().unwrap();
    let answers = String::from_utf8(output.stdout).unwrap();
    let answers: Vec<_> = answers.split_terminator('\u{fffe}').collect();
    assert!(!sources.is_empty() && answers.len() == sources.len(), "{name}: {}", output.status);
    for (source, answer) in sources.iter().zip(answers) {
        assert_eq!(answer, imported.answer(source), "{name} on {source}");
    }
}

/// Makes a debug build of a program that prints the tree or the error of each input in a file.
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
            let sources = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
            for source in sources.split('\u{{fffe}}') {{
                match parse_{start}(source) {{
                    Ok(tree) => print!("{{tree}}\u{{fffe}}"),
                    Err(error) => print!("{{error}}\u{{fffe}}"),
                }}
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
