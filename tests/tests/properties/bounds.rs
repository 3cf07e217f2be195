//! The bounds on work let large grammars through, and end the analysis of those that cannot settle.

use crate::causes::LUA;
use crate::harness::{Parser, analyse, conflicts};

fn each(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

/// A grammar must compile at two sizes, and ten times the rules may give at most fifteen times the steps.
fn assert_scales(small: usize, grammar: impl Fn(usize) -> String) {
    let [small, large] = [small, small * 10].map(|size| {
        let ll = Parser::accepted(&grammar(size)).analysis.ll.unwrap();
        let productions = ll.nonterminals.iter().flat_map(|it| &it.productions);
        productions.map(|it| it.steps.len()).sum::<usize>()
    });
    assert!(large <= small * 15, "{small} steps grew to {large}");
}

fn chain(length: usize) -> String {
    each(length, "", |i| format!(r#"R{i} = R{} | "k{i}";"#, i + 1))
        + &format!(r#"R{length} = "x";"#)
}

#[test]
fn long_chains_of_rules() {
    assert_scales(100, chain);
    assert_scales(100, |size| {
        each(size, "", |i| format!(r#"R{i} = R{i} "o{i}" R{0} | R{0};"#, i + 1))
            + &format!(r#"R{size} = "x" | "(" R0 ")";"#)
    });
    Parser::accepted(&format!(r#"S = "x" "y" | R0; {}"#, chain(200)));
}

#[test]
fn many_alternatives_that_share_a_prefix() {
    assert_scales(100, |size| {
        format!("S = {};", each(size, "|", |i| format!(r#""a" "b" "k{i}""#)))
    });
    assert_scales(50, |size| {
        let rules = each(size, "", |i| format!(r#"R{i} = "pub"? "k{i}" id ("," id)* ","? ";";"#));
        format!("S = ({})*; {rules}", each(size, "|", |i| format!("R{i}")))
    });
}

#[test]
fn long_rows_of_optionals() {
    assert_scales(30, |size| format!("S = {};", each(size, " ", |i| format!(r#""k{i}"?"#))));
    assert_scales(30, |size| format!("S = {};", each(size, " ", |i| format!(r#"v{i}:"k{i}"?"#))));
    Parser::accepted(&format!("S = {};", r#""k"? "#.repeat(20)));
}

#[test]
fn many_copies_of_lua() {
    let (tokens, rules) = LUA.split_at(LUA.find("chunk =").unwrap());
    let names: Vec<&str> =
        rules.lines().filter_map(|line| Some(line.split_once(" = ")?.0)).collect();
    assert_scales(2, |size| {
        let copy = |copy: usize| {
            let rename = |piece: &str| {
                let word = piece.trim_end_matches(|letter: char| !letter.is_alphabetic());
                let suffix = if names.contains(&word) { copy.to_string() } else { String::new() };
                format!("{word}{suffix}{}", &piece[word.len()..])
            };
            rules.split_inclusive(|letter: char| !letter.is_alphabetic()).map(rename).collect()
        };
        let top = each(size, "|", |i| format!(r#""@{i}" chunk{i}"#));
        format!("{tokens} top = {top}; {}", each(size, "", copy))
    });
}

#[test]
fn a_hundred_levels_of_precedence_in_a_substituted_rule() {
    let levels = each(100, ",", |i| format!(r#"{}("o{i}")"#, ["left", "right", "nonassoc"][i % 3]));
    let operators = each(100, "|", |i| format!(r#"E "o{i}" E"#));
    Parser::accepted(&format!(
        r#"S = "x" "=" E | "x" "o5" "x" "!" | E; #[precedence({levels})] E = "x" | {operators};"#
    ));
}

#[test]
fn a_large_left_recursive_group() {
    Parser::accepted(&each(50, "", |i| format!(r#"R{i} = R{} "a{i}" | "k{i}";"#, (i + 1) % 50)));
}

#[test]
fn sizes_that_double_with_each_rule() {
    let doubling = each(40, "", |i| format!("R{i} = R{0} R{0};", i + 1));
    Parser::accepted(&format!(r#"S = R0 "x"; {doubling} R40 = ;"#));
    for text in [
        format!(r#"S = R0 "x"; {doubling} R40 = "a"?;"#),
        format!(r#"S = R0 S "x" | "y"; {doubling} R40 = ;"#),
        format!(r#"S = ("a" | "b")* "a" {};"#, r#"("a" | "b") "#.repeat(30)),
    ] {
        assert!(analyse(&text).has_errors(), "{text}");
    }
}

#[test]
fn many_conflicts_are_all_explained() {
    let top = format!("S = {};", each(30, "|", |i| format!(r#""k{i}" R{i}"#)));
    let dangling = |i| format!(r#"R{i} = "if" R{i} | "if" R{i} "else" R{i} | "x";"#);
    let endless = |i| format!(r#"R{i} = "a" R{i} | T{i}; T{i} = "a" T{i} "b" | "c";"#);
    for rules in [each(30, "", dangling), each(30, "", endless)] {
        assert_eq!(conflicts(&analyse(&format!("{top} {rules}"))).len(), 30);
    }
}

#[test]
fn a_group_in_which_every_rule_starts_with_every_other() {
    let alternatives = each(20, "|", |i| format!(r#"R{i} "a""#));
    assert!(analyse(&each(20, "", |i| format!(r#"R{i} = {alternatives} | "b";"#))).has_errors());
}
