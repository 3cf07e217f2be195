//! `parse` and `trace`.

use std::io::Read;

use serde_json::json;

use crate::support::{Folder, LUA, OPERATORS, SUMS};

#[test]
fn recovery_gives_every_error() {
    let input = "a = 1; b = ; c = 2; d 3; e = 4;";
    let rules = r#"All = (name:id "=" num ";")*;"#;
    assert_eq!(
        Folder::with(rules).feed("parse g.grammar -", input).err.matches("error").count(),
        1
    );

    let folder = Folder::with(format!("#![recover] {rules}"));
    let run = folder.feed("parse g.grammar -", input);
    assert_eq!((run.code, run.err.matches("error").count(), run.out.as_str()), (1, 2, ""));
    let result = folder.feed("parse g.grammar - --json", input).json();
    assert_eq!(result["errors"][1]["span"], json!([22, 23]));
    assert_eq!(result["tree"]["children"][0]["label"], "name");
    assert_eq!(result["tree"]["children"][6]["missing"], true);
}

#[test]
fn rust_code_is_asked_for_only_where_it_is_met() {
    let folder = Folder::with(r#"token raw = r"r\[" => raw_end; S -> id id | id raw;"#);
    assert_eq!(folder.feed("parse g.grammar -", "a r").ok(), "(S \"a\" \"r\")\n");
    for command in ["parse", "trace"] {
        let run = folder.feed(&format!("{command} g.grammar -"), "a\n r[x]");
        run.fails(
            1,
            "the token `raw` needs Rust code: its end is found by `raw_end` at g.grammar:1:23",
        );
        run.fails(1, "<stdin>:2:2");
    }
    let errors = |input| folder.feed("parse g.grammar - --json", input).json()["errors"].clone();
    assert_eq!(errors("a r[")[0]["kind"], "needs_rust");
    assert_eq!(errors("a b c r[").as_array().unwrap().len(), 1);
    assert_eq!(errors("a b c r[")[0]["kind"], "unexpected_token");

    let lua = Folder::with(LUA);
    lua.feed("parse g.grammar -", "print(1) -- one\n").ok();
    lua.feed("parse g.grammar -", "print [[long]]").fails(1, "needs Rust code");

    let own = Folder::with("#![tokens(Lexeme)] token a = Lexeme::A; S -> a;");
    own.run("table g.grammar").ok();
    own.feed("parse g.grammar -", "a").fails(1, "needs Rust code");
    own.run("generate g.grammar").fails(1, "needs Rust code");
}

#[test]
fn a_trace_ends_where_the_parser_does() {
    let last_row = |grammar: &str, input: &str| {
        let run = Folder::with(grammar).feed("trace g.grammar -", input);
        (run.code, run.out.lines().last().unwrap().split_whitespace().collect::<Vec<_>>().join(" "))
    };
    assert_eq!(last_row(SUMS, "a )"), (1, "$ ) $ error".to_owned()));
    assert_eq!(last_row(SUMS, "a b"), (1, "T_tail E_tail $ b $ error".to_owned()));
    assert_eq!(last_row(SUMS, "a ?"), (1, "T_tail E_tail $ ? $ error".to_owned()));
    assert_eq!(last_row(SUMS, ""), (1, "E $ $ error".to_owned()));
    assert!(last_row(OPERATORS, "1 < 2 < 3").1.ends_with("$ < 3 $ error"));
    assert!(last_row("#![max_depth = 1] S -> ( S ) | a;", "(((a)))").1.ends_with("error"));
    let split = r#"#![split(">>")] T -> id | id < T > | >>;"#;
    assert_eq!(last_row(split, "a<b<c>>"), (0, "$ $ accept".to_owned()));
}

#[test]
fn a_long_list_neither_recurses_nor_widens_the_trace() {
    const ITEMS: usize = 100_000;
    for grammar in ["L -> L a | a;", "L -> a L | a;"] {
        let folder = Folder::with(grammar);
        let output = folder.feed("parse g.grammar - --json", "a ".repeat(ITEMS)).ok();
        assert_eq!(output.matches(r#"{"rule":"L""#).count(), ITEMS);
        assert_eq!(output.matches('{').count(), output.matches('}').count());
    }
    let input = format!("{}a{}", "(".repeat(300), ")".repeat(300));
    let trace = Folder::with(SUMS).feed("trace g.grammar -", input).ok();
    assert!(trace.lines().all(|line| line.chars().count() < 110) && trace.ends_with("accept\n"));
}

#[test]
fn a_closed_pipe_ends_the_output_and_keeps_the_verdict() {
    let folder = Folder::with(SUMS);
    folder.write("good", "a + ".repeat(20_000) + "a");
    folder.write("bad", "a + ".repeat(20_000));
    for (arguments, code) in [
        ("trace g.grammar good", 0),
        ("trace g.grammar bad", 1),
        ("parse g.grammar good", 0),
        ("generate g.grammar --count 1000000000000", 0),
    ] {
        let mut child = folder.command(arguments).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr.is_empty()), (Some(code), code == 0));
    }
}
