//! Which repair is chosen, how it is worded, and how it shows in the tree.

use foretell::ErrorKind;

use crate::invariants::{Recovered, checked, repairs};

foretell::grammar! {
    #![recover]
    #![max_depth = 40]

    Program = Statement*;
    #[greedy("else")]
    Statement = "let" name:id "=" value:Sum ";" | Sum ";" | "{" Statement* "}"
        | "if" Sum "then" Statement ("else" Statement)? | "begin" Statement* "end";
    #[start]
    Sum = Sum "+" Term | Term;
    Term = num | id | Term "(" Sum ** "," ")" | "[" Sum "]";
}

pub fn program(source: &str) -> Recovered<'_, Rule> {
    let recovered = checked(source, parse_Program, recover_Program);
    assert_eq!(recovered.0.root().rule(), Rule::Program);
    recovered
}

#[track_caller]
fn assert_repairs(source: &str, expected: &[&str]) {
    assert_eq!(repairs(&program(source)), expected);
}

#[test]
fn one_token_is_inserted_removed_or_replaced() {
    assert_repairs("f(1; g(2);", &["insert `)`"]);
    assert_repairs("let = 1;", &["insert id"]);
    assert_repairs("let let a = 1;", &["remove `let`"]);
    assert_repairs("f(1];", &["replace `]` with `)`"]);
}

#[test]
fn an_error_displays_its_repair() {
    assert_eq!(
        program("let a 1;").1[0].to_string(),
        r#"1:7: expected "=", found "1" (insert `=`)"#
    );
}

#[test]
fn a_repair_may_lie_well_before_its_error() {
    assert_repairs("a;\nf(1, 2) + g(3) + 4 then b; else c;", &["insert `if` at 2:1"]);
}

#[test]
fn a_far_token_decides_between_repairs() {
    let filler = "a + b; ".repeat(100);
    assert_repairs(&format!("@ {filler} end"), &["replace `@` with `begin`"]);
    assert_repairs(&format!("@ {filler} }}"), &["replace `@` with `{`"]);
    assert_repairs(&format!("@ {filler}"), &["remove `@`"]);
}

#[test]
fn a_second_error_does_not_settle_the_first() {
    let filler = "a + b; ".repeat(100);
    let source = format!("@ {filler} let a 1; {filler} end");
    assert_repairs(&source, &["replace `@` with `begin`", "insert `=`"]);
}

#[test]
fn close_errors_are_each_reported() {
    assert_repairs(&"let a 1; ".repeat(2000), &["insert `=`"; 2000]);
}

#[test]
fn several_tokens_are_inserted_or_removed() {
    assert_repairs("f(g([1; let a = 1;", &["insert `]` `)` `)`"]);
    assert_repairs("let a = = = 1;", &["remove `= =`"]);
}

#[test]
fn skipping_takes_brackets_whole() {
    assert_repairs("f(1 = = = = = { a; b; c; } =, 2);", &["remove `= = = = = { a; b; c; } =`"]);
}

#[test]
fn skipping_closes_what_is_open() {
    assert_repairs("[[[[[1 let a = 1;", &["insert `]` `]` `]` `]` `]` `;`"]);
    assert_repairs("begin { [[[[[", &["insert num `]` `]` `]` `]` `]` and 3 more"]);
}

#[test]
fn removed_text_is_escaped_and_cut_short() {
    assert_repairs("a; \u{1b}\n\\", &["remove `\\u{1b}\\n\\`"]);
    assert_repairs(&"@".repeat(100), &[&format!("remove `{}…`", "@".repeat(30))]);
}

#[test]
fn the_tree_shows_missing_and_unexpected_tokens() {
    let tree = |source| checked(source, parse_Sum, recover_Sum).0.to_string();
    assert_eq!(tree("[1"), r#"(Sum (Term "[" (Sum (Term "1")) (MISSING "]")))"#);
    assert_eq!(tree(""), "(Sum (Term (MISSING id)))");
    assert_eq!(tree("1 + + 2"), r#"(Sum (Sum (Term "1")) "+" (UNEXPECTED "+") (Term "2"))"#);
    assert_eq!(
        tree("; 1 + 2 + 3 ;"),
        r#"(Sum (UNEXPECTED ";") (Sum (Sum (Term "1")) "+" (Term "2")) "+" (Term "3") (UNEXPECTED ";"))"#
    );
}

#[test]
fn labels_go_to_missing_tokens_and_not_to_unexpected_ones() {
    let (tree, errors) = program("let = 1 + 2 @;");
    let statement = tree.root().nodes().next().unwrap();
    assert!(statement.child("name").unwrap().as_token().unwrap().is_missing());
    assert_eq!(statement.labelled("value").map(|it| it.text()).collect::<Vec<_>>(), ["1 + 2"]);
    let invalid = tree.tokens().find(|token| token.is_unexpected()).unwrap();
    assert_eq!((invalid.terminal(), errors[1].kind()), (Terminal::Invalid, ErrorKind::InvalidText));
}

#[test]
fn parsing_goes_on_after_brackets_that_are_too_deep() {
    let source = format!("{}1{}; let a 1;", "[".repeat(500), "]".repeat(500));
    let kinds: Vec<_> = program(&source).1.iter().map(|error| error.kind()).collect();
    assert_eq!(kinds, [ErrorKind::TooDeep, ErrorKind::UnexpectedToken]);
}

#[test]
fn brackets_that_never_close_are_too_deep_once() {
    let source = "{ begin ".repeat(50_000);
    let kinds: Vec<_> = program(&source).1.iter().map(|error| error.kind()).collect();
    assert_eq!(kinds, [ErrorKind::TooDeep]);
}

#[test]
fn a_misspelt_keyword_is_put_right() {
    mod operations {
        foretell::grammar! { #![recover] Operation = ("query" | "mutation" | "subscription") id; }
    }
    for typed in ["mutaton", "mutatoin", "mutatiion", "Mutation", "mutetion"] {
        let errors = operations::recover_Operation(&format!("{typed} a")).1;
        let repairs: Vec<_> = errors.iter().filter_map(|error| error.repair()).collect();
        assert_eq!(repairs, [format!("replace `{typed}` with `mutation`")]);
    }
}
