//! `sets` and `table`.

use foretell_oracle::{Grammar, Rng, Shape};
use serde_json::{Value, json};

use crate::support::{DANGLING, Folder, LUA, OPERATORS, SUMS};

/// The cells that do not simply hold one production, as `nonterminal terminal status`.
fn marked(grammar: &str, options: &str) -> Vec<String> {
    let table = Folder::with(grammar).run(&format!("table g.grammar --json {options}")).json();
    let cells = table["cells"].as_array().unwrap().iter().filter(|it| it["status"] != "single");
    let line = |cell: &Value| {
        ["nonterminal", "terminal", "status"].map(|key| cell[key].as_str().unwrap()).join(" ")
    };
    cells.map(line).collect()
}

#[test]
fn a_table_as_written_has_conflicts_unless_the_oracle_finds_it_ll1() {
    let (mut rng, mut ll1) = (Rng::new(3), 0);
    for _ in 0..30 {
        let grammar = Grammar::random(&mut rng, Shape::Small);
        let text = grammar.to_text();
        assert_eq!(marked(&text, "--as-written").is_empty(), grammar.is_ll1(), "{text}");
        ll1 += usize::from(grammar.is_ll1());
    }
    assert!((1..30).contains(&ll1));
}

#[test]
fn settled_cells_are_told_from_conflicts() {
    assert_eq!(marked(DANGLING, ""), [r#"S_rest "else" conflict"#]);
    let greedy = format!("#[greedy(\"else\")] {DANGLING}");
    assert_eq!(marked(&greedy, ""), [r#"S_rest "else" settled"#]);
    assert_eq!(marked(&greedy, "--as-written"), [r#"S "if" conflict"#]);
    assert!(marked(OPERATORS, "").iter().any(|cell| cell.ends_with(r#""<" refused"#)));
    assert!(marked(LUA, "").iter().all(|cell| cell.ends_with("settled")));

    let both = marked(&format!("{} {OPERATORS}", DANGLING.replace("id", "E")), "");
    let conflicts: Vec<_> = both.iter().filter(|cell| cell.ends_with("conflict")).collect();
    assert_eq!(conflicts, [r#"S_rest "else" conflict"#]);
    assert!(both.iter().any(|cell| cell.ends_with(r#""^" settled"#)));
}

#[test]
fn a_start_rule_changes_follow() {
    let folder = Folder::with(SUMS.replace("( E )", "( T )"));
    let follow_of_t = |options| {
        let sets = folder.run(&format!("sets g.grammar --json --as-written {options}")).json();
        let all = sets["nonterminals"].as_array().unwrap();
        (all.len(), all.iter().find(|it| it["name"] == "T").unwrap()["follow"].clone())
    };
    assert_eq!(follow_of_t(""), (3, json!(["\")\"", "\"*\"", "\"+\"", "end of input"])));
    assert_eq!(follow_of_t("--rule T"), (2, json!(["\")\"", "\"*\"", "end of input"])));
}

#[test]
fn a_cycle_has_sets_only_as_written() {
    let folder = Folder::with("S -> A | a; A -> S | b;");
    assert!(folder.run("sets g.grammar --as-written").ok().contains(r#"FIRST     { "a" "b" }"#));
    folder.run("sets g.grammar").fails(1, "g.grammar:1:");
    assert_eq!(folder.run("table g.grammar --json").json()["ok"], false);
}

#[test]
fn a_wide_table_is_cut_into_bands() {
    let table = Folder::with(LUA).run("table g.grammar").ok();
    let (_, grid) = table.split_once("\n\n").unwrap();
    assert!(grid.lines().all(|line| line.chars().count() <= 100));
    assert_eq!(grid.matches("\"while\"").count(), 1);
}
