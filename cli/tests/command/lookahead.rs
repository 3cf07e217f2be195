//! Choices that look ahead, and `EOF`, in each command.

use serde_json::json;

use crate::support::Folder;

const CALLS: &str = r#"#![ordered]
    S = Place Arguments? (";" | EOF);
    Place = id ("(" id ")")*;
    Arguments = "(" id ** "," ")";"#;

#[test]
fn check_tells_how_far_each_choice_reads() {
    let choices = Folder::with(CALLS).run("check g.grammar --lookahead --json").json();
    let [choice] = &choices["lookahead"].as_array().unwrap()[..] else { panic!("{choices}") };
    // Only the end of the input, after `( id ) ;`, leaves one rival.
    assert_eq!(
        [&choice["rule"], &choice["line"], &choice["tokens"]],
        [&json!("Place"), &json!(3), &json!(5)]
    );

    let plain =
        Folder::with("#![lookahead] S -> a b | a c;").run("check g.grammar --lookahead").ok();
    assert_eq!(plain, "g.grammar: ok, 0 choices with lookahead\n");
}

#[test]
fn the_views_mark_a_race() {
    let folder = Folder::with(CALLS);
    assert!(folder.run("sets g.grammar").ok().contains("lookahead { \"(\" }"));
    let table = folder.run("table g.grammar --json").json();
    let cells = table["cells"].as_array().unwrap().iter();
    let marked: Vec<_> = cells.filter(|it| it["status"] != "single").collect();
    assert_eq!(marked.len(), 1);
    assert_eq!([&marked[0]["status"], &marked[0]["terminal"]], ["lookahead", "\"(\""]);
    let trace = folder.feed("trace g.grammar -", "f(a, b)").ok();
    assert!(
        trace.contains("Place_list -> ε  (looks ahead)") && trace.ends_with("accept\n"),
        "{trace}"
    );
    assert!(folder.run("report g.grammar -o -").ok().contains("<td class=lookahead>"));
}

#[test]
fn the_rewritten_grammar_takes_the_generated_sentences() {
    let folder = Folder::with(CALLS);
    folder.write("rewritten.grammar", folder.run("rewrite g.grammar").ok());
    let sentences = folder.run("generate g.grammar --count 12 --json").json();
    let sentences = sentences.as_array().unwrap().iter().map(|it| it.as_str().unwrap());
    assert!(
        sentences.clone().any(|it| it.ends_with(';'))
            && sentences.clone().any(|it| !it.ends_with(';'))
    );
    sentences.for_each(|it| _ = folder.feed("parse rewritten.grammar -", it).ok());
}

#[test]
fn the_suggested_levels_put_a_lambda_loosest_and_a_cast_tight() {
    let grammar = r#"E = id "=>" E | E "+" E | "(" "int" ")" E | id;"#;
    let levels = r#"#[precedence(prefix(id), left("+"), prefix("("))]"#;
    Folder::with(grammar).run("check g.grammar").fails(1, levels);
    let tree = Folder::with(format!("{levels} {grammar}"))
        .feed("parse g.grammar -", "x => (int) x + y")
        .ok();
    assert_eq!(
        tree.split_whitespace().collect::<Vec<_>>().join(" "),
        r#"(E "x" "=>" (E (E "(" "int" ")" (E "x")) "+" (E "y")))"#
    );
}
