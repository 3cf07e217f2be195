//! `generate`.

use std::collections::BTreeSet;

use foretell_oracle::{Grammar, Oracle};

use crate::support::{Folder, OPERATORS, SUMS};

fn sentences(grammar: &str, options: &str) -> Vec<String> {
    let output = Folder::with(grammar).run(&format!("generate g.grammar --json {options}")).ok();
    serde_json::from_str(&output).unwrap()
}

#[test]
fn sentences_are_in_the_language_and_vary() {
    for grammar in
        [&SUMS.replace("id", "x"), "S -> A a | b; A -> A c | S d | ε;", "S -> ( S ) S | ε;"]
    {
        let oracle = Oracle::new(&Grammar::from_bnf(grammar));
        let all: BTreeSet<String> = sentences(grammar, "--count 100").into_iter().collect();
        assert!(all.len() > 25, "{all:?}");
        for sentence in all {
            assert!(oracle.check(&sentence.split_whitespace().collect::<Vec<_>>()).is_ok());
        }
    }
}

#[test]
fn the_seed_decides() {
    assert_eq!(sentences(SUMS, "--seed 1"), sentences(SUMS, "--seed 1"));
    assert_ne!(sentences(SUMS, "--seed 1"), sentences(SUMS, "--seed 2"));
    assert_eq!(sentences(SUMS, "--count 3"), sentences(SUMS, "--count 5")[..3]);
    assert!(sentences(SUMS, "--count 0").is_empty());
}

#[test]
fn nonassoc_is_respected() {
    let all = sentences(&OPERATORS.replace("| ( E )", ""), "--count 100");
    let counts: BTreeSet<usize> = all.iter().map(|it| it.matches('<').count()).collect();
    assert_eq!(counts, BTreeSet::from([0, 1]));
}

#[test]
fn one_sentence_is_an_input() {
    for grammar in [
        r#"#![whitespace = ""] S = (id "," num ";")+;"#,
        r#"#![whitespace = ""] #![split(">>")] T -> id < T > | ( >> );"#,
        r##"#![whitespace = ""] skip r"#[a-z]*;"; S -> id id id;"##,
        r#"#![whitespace = r" +"] token end = r"\r?\n"; S = (id end)+ ".";"#,
        r#"token low = r"[a-y]+"; token any = r"[a-z]+"; token far = r"[^\x00-\x7f]{2}"; S -> any low far;"#,
        r#"token raw = "r!" => raw; S = (raw | id)+;"#,
        "#![max_depth = 2] S -> ( S ) S | [ S ] | a;",
    ] {
        let folder = Folder::with(grammar);
        for seed in 0..3 {
            let sentence = folder.run(&format!("generate g.grammar --count 1 --seed {seed}")).ok();
            folder.feed("parse g.grammar -", sentence).ok();
        }
    }
}

#[test]
fn it_ends_when_there_is_no_sentence() {
    let doubling: String = (0..70).map(|i| format!("A{i} -> A{0} A{0};", i + 1)).collect();
    for (grammar, words) in [
        (r#"#![whitespace = ""] S -> id id;"#, "found no sentence"),
        (r#"S -> A a; #[greedy("a")] A -> a A | ε;"#, "found no sentence"),
        (r#"token raw = "r!" => raw; S -> a raw;"#, "`raw` needs Rust code"),
        (&format!("{doubling} A70 -> a;"), "even the shortest sentence"),
    ] {
        Folder::with(grammar).run("generate g.grammar").fails(1, words);
    }
}
