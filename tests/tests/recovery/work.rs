//! Recovery ends, and its steps grow no faster than the input.

use foretell_oracle::Rng;

use crate::invariants::{checked, repairs};
use crate::words::Parser;

const STATEMENTS: &str = r#"
    #![max_depth = 10000000]
    Program = Statement*;
    Statement = "let" "x" "=" E ";" | "{" Statement* "}" | "do" Statement* "end";
    #[precedence(left("+"), prefix("-"), right("^"))]
    E = E "+" E | "-" E | E "^" E | "(" E ")" | "[" E ** "," "]" | "x";
"#;

/// Four times the input must take less than eight times the steps, where quadratic work would
/// take sixteen. The slack is for the longer input alone reaching the limit on steps.
#[track_caller]
fn assert_linear(input: impl Fn(usize) -> String) {
    let parser = Parser::new(STATEMENTS).unwrap();
    let [short, long] = [1_000, 4_000].map(|length| parser.work(&input(length)));
    assert!(long < 8 * short, "{short} steps, then {long}");
}

#[test]
fn random_tokens() {
    let words: Vec<_> = "let x = ; { } do end + - ^ ( ) [ ] , ?".split(' ').collect();
    let (parser, mut rng) = (Parser::new(STATEMENTS).unwrap(), Rng::new(1));
    // Pairs of brackets that meet by chance make the steps too uneven for a ratio.
    for length in [5_000, 20_000] {
        let source = (0..length).map(|_| *rng.pick(&words)).collect::<Vec<_>>().join(" ");
        let steps = parser.work(&source);
        assert!(steps < 100 * length, "{steps} steps for {length} tokens");
    }
}

#[test]
fn one_stretch_over_and_over() {
    for stretch in ["? ", "( ", ") ", "{ ( ] ", "let x = ( ", "? let x = x ; "] {
        assert_linear(|length| stretch.repeat(length / stretch.matches(' ').count()));
    }
}

/// Each token that fails here first unwinds every open operator.
#[test]
fn errors_on_top_of_a_deep_stack() {
    for stretch in ["? ^ x ^ x ", "; ; = , ) "] {
        assert_linear(|length| {
            format!("let x = {}x {}", "- ".repeat(length / 2), stretch.repeat(length / 10))
        });
    }
}

#[test]
fn a_deep_stack_is_closed_and_dropped_without_recursion() {
    let (parser, source) = (Parser::new(STATEMENTS).unwrap(), "{ ".repeat(30_000));
    let recovered = checked(&source, |it| parser.parse(it), |it| parser.recover(it));
    assert_eq!(recovered.0.tokens().filter(|token| token.is_missing()).count(), 30_000);
}

#[test]
fn a_shortest_sentence_too_long_to_supply_is_left_unfinished() {
    let doubling: String = (0..50).map(|n| format!("A{n} -> A{0} A{0};", n + 1)).collect();
    let parser = Parser::new(&format!("S -> S y | x A0; {doubling} A50 -> a;")).unwrap();
    let recovered = checked("x a a ?", |it| parser.parse(it), |it| parser.recover(it));
    assert_eq!(recovered.0.to_string(), r#"(S "x" (A50 "a") "a" (UNEXPECTED "?"))"#);
    assert_eq!(repairs(&recovered), ["remove `?`"]);
    assert_eq!(parser.recover("").0.to_string(), "(S)");
}
