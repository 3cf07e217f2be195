//! Writes grammars with random token sets, each of which accepts any run of its tokens.

use std::fmt::Write;

use foretell_core::{Analysis, read};
use foretell_oracle::Rng;

mod words;

/// Sets `FORETELL_TOKEN_SETS` for a wider sweep.
const TOKEN_SETS: usize = 50;

/// Classes that are ASCII, that have every other character, and that have only some of them.
const CLASSES: &[&str] = &[
    "a", "b", "c", "0", r"\.", "-", "é", "名", "[ab]", "[0-9]", "[a-c0]", "[aé]", "[é名]", "[^a]",
    "[^-b ]", ".", "[ac0.+_]", " ",
];
const STARTS: &[&str] =
    &["a", "b", "c", "0", "1", r"\.", "-", r"\+", "'", "[01]", "[.']", "é", "-?"];
const LITERALS: &[&str] =
    &["a", "ab", "abc", "+", "++", "-", ".", "..", "é", "aé", "→", "1", "\n", "(", "(0)"];

fn main() {
    println!("cargo::rerun-if-env-changed=FORETELL_TOKEN_SETS");
    let count = std::env::var("FORETELL_TOKEN_SETS")
        .map_or(TOKEN_SETS, |count| count.parse().expect("a number"));
    let (mut rng, mut code, mut made) = (Rng::new(5), String::new(), 0);
    while made < count {
        let (grammar, patterns) =
            if made % 5 == 4 { words::keyword_set(&mut rng) } else { token_set(&mut rng) };
        // A long random pattern can give logos thousands of states, which take minutes to compile.
        let is_small = patterns.iter().all(|(_, pattern)| pattern.len() <= 36);
        if is_small && Analysis::new(read::text("", &grammar, "".as_ref())).diagnostics.is_empty() {
            writeln!(code, "case!(set_{made}, {made}, {patterns:?}, {{ {grammar} }});")
                .expect("a string grows");
            made += 1;
        }
    }
    let path =
        std::path::Path::new(&std::env::var_os("OUT_DIR").expect("Cargo sets it")).join("cases.rs");
    std::fs::write(path, code).expect("the folder is ours");
}

/// A grammar, and each terminal's name and pattern in the order that they win ties. Skips have no name.
fn token_set(rng: &mut Rng) -> (String, Vec<(String, String)>) {
    let (mut grammar, mut patterns) = (String::new(), Vec::new());
    let mut literals = LITERALS.to_vec();
    rng.shuffle(&mut literals);
    for literal in &literals[..rng.below(4)] {
        let escape = |letter: char| {
            if letter.is_ascii_punctuation() { format!("\\{letter}") } else { letter.to_string() }
        };
        patterns.push((format!("{literal:?}"), literal.chars().map(escape).collect()));
    }
    for index in 0..rng.between(1, 4) {
        let pattern = if rng.chance(15) {
            lazy(rng)
        } else {
            format!("{}{}", rng.pick(STARTS), sequence(rng, 2))
        };
        let name = if rng.chance(15) { String::new() } else { format!("t{index}") };
        let head = if name.is_empty() { "skip".to_owned() } else { format!("token {name} =") };
        grammar += &format!("{head} {pattern:?}; ");
        patterns.push((name, pattern));
    }
    if rng.chance(30) {
        patterns.push(("id".into(), "[A-Za-z_é名][A-Za-z0-9_é名]*".into()));
    }
    match rng.pick(&["", " +", "[ -]", "[ \n]+", "default", "default"]) {
        &"default" => patterns.push((String::new(), "[ \t\r\n]".into())),
        whitespace => {
            grammar += &format!("#![whitespace = {whitespace:?}] ");
            patterns
                .extend((!whitespace.is_empty()).then(|| (String::new(), whitespace.to_string())));
        }
    }
    let names: Vec<&str> =
        patterns.iter().map(|(name, _)| name.as_str()).filter(|name| !name.is_empty()).collect();
    (format!("{grammar}S = ({})*;", names.join(" | ")), patterns)
}

fn sequence(rng: &mut Rng, depth: usize) -> String {
    let mut pattern = String::new();
    for _ in 0..rng.between(1, 3) {
        pattern += &match rng.below(if depth == 0 { 1 } else { 5 }) {
            1 => format!("({}|{})", sequence(rng, depth - 1), sequence(rng, 0)),
            2 => format!("({})", sequence(rng, depth - 1)),
            _ => rng.pick(CLASSES).to_string(),
        };
        pattern += *rng.pick(&["", "", "", "*", "*", "+", "?", "{2}", "{1,2}"]);
    }
    pattern
}

fn lazy(rng: &mut Rng) -> String {
    let (class, closer) =
        (rng.pick(&[".", "[^c]", "[ab]"]), rng.pick(&["a", "ab", "aa", "aab", "aba", "c"]));
    format!("'{class}{}{closer}", rng.pick(&["*?", "+?"]))
}
