//! A `#[precedence]` loses no sentence to an operator whose first terminal can also follow the rule.

use foretell_core::diagnostic::Problem;
use foretell_oracle::{Grammar, Oracle, Rng};

use crate::harness::{Parser, Share, for_seeds, messages, words};

/// The rule of an operator, and the terminals that it can start with.
const OPERATORS: [(&str, &str); 5] = [
    ("Op -> a b;", r#""a""#),
    ("Op -> a b | c;", r#""a", "c""#),
    ("Op -> May b; May -> a | ε;", r#""a", "b""#),
    ("Op -> Open E d; Open -> a c | c c;", r#""a", "c""#),
    ("Op -> May c May c; May -> a b | ε;", r#""a", "c""#),
];
const USES: [&str; 5] = ["E a", "E a z", "E c z | z E", "E a S | E z", "z E a a | E b z"];

/// A grammar in BNF, and the same with its attributes.
fn random(rng: &mut Rng) -> (String, String) {
    let (operator, first) = *rng.pick(&OPERATORS);
    let (is_infix, has_prefix, is_named) = (rng.chance(40), rng.chance(40), rng.chance(30));
    let listed = if is_named { "Own" } else { first };
    let kind = if is_infix { *rng.pick(&["left", "right"]) } else { "postfix" };
    let mut levels = vec![format!("{}(\"+\")", rng.pick(&["left", "right"]))];
    levels.insert(rng.below(2), format!("{kind}({listed})"));
    if has_prefix {
        levels.insert(rng.below(3), r#"prefix("-")"#.to_owned());
    }
    let (start, operand) = (rng.pick(&USES), if is_infix { "E" } else { "" });
    let others = if has_prefix { "E + E | - E | x" } else { "E + E | x" };
    let text = |above: &str, name: &str| {
        format!("S -> {start}; {above} E -> {others} | {name} E Op {operand}; {operator}")
    };
    let option = rng.pick(&["", "", "#[lookahead]", "#[ordered]"]);
    let above = format!("{option} #[precedence({})]", levels.join(", "));
    (text("", ""), text(&above, if is_named { "#[alt(Own)]" } else { "" }))
}

fn is_warned_of(parser: &Parser) -> bool {
    let mut problems = parser.analysis.diagnostics.iter().map(|it| &it.problem);
    problems.any(|it| matches!(it, Problem::OperatorTakesAll { .. }))
}

#[test]
fn every_sentence_is_accepted_unless_a_warning_says_otherwise() {
    let mut exact = Share::default();
    for_seeds(300, |rng| {
        let (bare, text) = random(rng);
        let parser = Parser::new(&text).filter(|it| !is_warned_of(it));
        exact.count(parser.is_some());
        let Some(parser) = parser else { return };
        let grammar = Grammar::from_bnf(&bare);
        let oracle = Oracle::new(&grammar);
        for size in [3, 4, 5, 5, 6, 6, 7, 8, 10, 14] {
            let tokens = oracle.derive(rng, size).unwrap().tokens;
            assert!(parser.parse(0, &tokens).is_ok(), "{tokens:?} in {text}");
        }
    });
    assert!(exact.percent("compile without the warning") > 60.0);
}

#[test]
fn an_operator_that_cannot_be_told_apart_is_warned_of_and_lookahead_cures_it() {
    let text = r#"S = (E ";")*; #[precedence(left("+"), prefix("-"), postfix("."))]
        E = E "+" E | "-" E | E ";"? "." "x" | "x";"#;
    assert!(is_warned_of(&Parser::accepted(text)));

    let cured = Parser::accepted(&text.replace("#[prec", "#[lookahead] #[prec"));
    assert_eq!(messages(&cured.analysis), "");
    assert_eq!(
        cured.parse(0, &words("- x ; . x ; x + x ;")).unwrap(),
        r#"(S (E "-" (E (E "x") ";" "." "x")) ";" (E (E "x") "+" (E "x")) ";")"#
    );
}
