//! Taking the help of every conflict, once, gives a grammar that compiles and has lost no sentence.

use std::collections::BTreeSet;

use foretell_core::Analysis;
use foretell_oracle::{Count, Grammar, Oracle, Shape};

use crate::harness::{Parser, Share, analyse, for_seeds, messages, scaled, words};

/// The rule, or nothing for the whole grammar, and the attribute, of each cure.
fn cures(analysis: &Analysis) -> BTreeSet<(Option<String>, String)> {
    let errors = analysis.diagnostics.iter().filter(|it| it.is_error());
    let cures =
        errors.map(|it| it.cure.as_ref().unwrap_or_else(|| panic!("{}", messages(analysis))));
    cures.map(|cure| (cure.rule.clone(), cure.attribute())).collect()
}

/// The text of a grammar, one rule to a line, with the attributes that its help names.
fn with_help(text: &str) -> String {
    let cures = cures(&analyse(text));
    let above = |rule: Option<&str>| -> String {
        cures.iter().filter(|it| it.0.as_deref() == rule).map(|it| format!("{} ", it.1)).collect()
    };
    let lines = text
        .lines()
        .map(|line| format!("{}{line}\n", above(Some(line.split(' ').next().unwrap()))));
    above(None) + &lines.collect::<String>()
}

fn sweep(shape: Shape, count: usize) {
    let (mut on_rules, mut greedy) = (Share::default(), Share::default());
    for_seeds(count, |rng| {
        let grammar = Grammar::random(rng, shape);
        let text = grammar.to_text();
        if !analyse(&text).has_errors() {
            return;
        }
        let cured = with_help(&text);
        on_rules.count(!cured.contains("#!["));
        greedy.count(cured.contains("#[greedy"));
        let (parser, oracle) = (Parser::accepted(&cured), Oracle::new(&grammar));
        let short = oracle.sentences(if shape == Shape::Small { 6 } else { 3 });
        let derived = (0..30).map(|size| oracle.derive(rng, size / 2).unwrap().tokens);
        for tokens in short.into_iter().take(200).chain(derived) {
            // An ambiguity that the compiler missed is reported when an input has it, and expects nothing.
            if let Err((_, expected)) = parser.parse(0, &tokens) {
                let is_ambiguous =
                    expected.is_empty() && oracle.count_derivations(&tokens) == Count::Many;
                assert!(is_ambiguous, "{tokens:?} is lost by\n{cured}");
            }
        }
    });
    assert!(
        on_rules.cases > scaled(20)
            && on_rules.percent(&format!("{shape:?}, cured rule by rule")) > 80.0
    );
    greedy.percent(&format!("{shape:?}, with #[greedy]"));
}

#[test]
fn small_grammars() {
    sweep(Shape::Small, 500);
}

#[test]
fn large_grammars() {
    sweep(Shape::Large, 120);
}

#[test]
fn ebnf_grammars() {
    sweep(Shape::Ebnf, 100);
}

fn attributes(text: &str) -> Vec<String> {
    let show = |(rule, attribute): (Option<String>, String)| {
        format!("{attribute} {}", rule.unwrap_or_default())
    };
    cures(&analyse(text)).into_iter().map(show).collect()
}

#[test]
fn the_dangling_else_is_greedy_however_it_is_written() {
    for text in [
        "S -> if c S | if c S else S | x;",
        r#"S = "if" id S ("else" S)? | "while" id S | "{" S* "}" | id ";";"#,
        "S -> If | IfElse | x; If -> if c S; IfElse -> if c S else S;",
        "S -> if c S Else | x; Else -> else S | ε;",
    ] {
        let attributes = attributes(text);
        assert!(
            matches!(&attributes[..], [one] if one.starts_with("#[greedy(\"else\")]")),
            "{attributes:?}"
        );
    }
}

#[test]
fn one_cure_names_every_terminal() {
    let text = "E -> E + T | E - T | E * T | T;\nT -> fn id E | id;";
    assert_eq!(attributes(text), [r#"#[greedy("*", "+", "-")] E"#]);
}

#[test]
fn an_error_in_the_levels_hides_no_conflict() {
    let text =
        r#"S -> if E S | if E S else S | x; #[precedence(left("+"))] E -> E + E | E * E | id;"#;
    let said = messages(&analyse(text));
    assert!(said.contains("has no level") && said.contains("#[greedy(\"else\")]"), "{said}");
}

#[test]
fn the_help_tells_which_tree_wins() {
    for text in [
        "S -> A | B;\nA -> x;\nB -> x;",
        "S = A B;\nA = \"x\"?;\nB = \"x\"? \"y\"*;",
        "S -> A B;\nA -> ε | x;\nB -> x | x y | ε;",
    ] {
        let said = messages(&analyse(text));
        let mut trees = said.lines().skip_while(|line| !line.contains("two trees")).skip(1);
        let named = trees.nth(usize::from(said.contains("the second tree wins"))).unwrap();
        let tree = Parser::accepted(&with_help(text)).parse(0, &words("x")).unwrap();
        assert_eq!(
            named.contains("[A: x]") || named.starts_with("  [x]"),
            tree.contains("(A \"x"),
            "{said}{tree}"
        );
    }
}

#[test]
fn of_many_conflicts_most_get_one_line() {
    let rules = (0..10).map(|n| format!("R{n} -> k{n} A | k{n} B;\n"));
    let start: Vec<_> = (0..10).map(|n| format!("R{n}")).collect();
    let text =
        format!("S -> {};\n{}A -> x;\nB -> x;", start.join(" | "), rules.collect::<String>());
    let said = messages(&analyse(&text));
    assert_eq!(
        (said.matches("conflict in").count(), said.matches("input:").count()),
        (10, 3),
        "{said}"
    );
    assert!(said.contains("#![ordered]") && said.contains("write #[ordered] above `R9`"), "{said}");
}

#[test]
fn order_for_operators_comes_with_a_word_on_their_levels() {
    let said = messages(&analyse(r#"E = E "+" E | E "<" E | E ("<" "x" ">")? "(" ")" | "x";"#));
    assert!(said.contains("#[ordered]") && said.contains("#[precedence(…)]"), "{said}");
    assert!(!messages(&analyse("S -> A | B; A -> x; B -> x;")).contains("precedence"));
}
