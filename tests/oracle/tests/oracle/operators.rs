//! The shunting-yard against known answers and against the Earley parser.

use foretell_oracle::Fixity::{Left, Nonassoc, Postfix, Prefix, Right};
use foretell_oracle::{Fixity, Level, OperatorTable, Oracle, Rng, mutate};

use crate::words;

fn table(levels: &[(Fixity, &str)]) -> OperatorTable {
    let levels = levels.iter().map(|&(fixity, operators)| Level {
        fixity,
        operators: words(operators).into_iter().map(str::to_owned).collect(),
    });
    OperatorTable { levels: levels.collect() }
}

fn arithmetic() -> OperatorTable {
    table(&[
        (Postfix, "?"),
        (Prefix, "~"),
        (Nonassoc, "< >"),
        (Left, "+ -"),
        (Left, "*"),
        (Prefix, "-"),
        (Right, "^"),
        (Postfix, "!"),
    ])
}

#[test]
fn operators_group_by_level() {
    for (input, grouped) in [
        ("x - x + x", "((x - x) + x)"),
        ("x + x * x", "(x + (x * x))"),
        ("x ^ x ^ x", "(x ^ (x ^ x))"),
        ("- x ^ x", "(- (x ^ x))"),
        ("x ^ - x * x", "((x ^ (- x)) * x)"),
        ("x - - x !", "(x - (- (x !)))"),
        ("x * ~ x + x", "(x * (~ (x + x)))"),
        ("x + x ? * x", "(((x + x) ?) * x)"),
        ("x < ~ x < x", "(x < (~ (x < x)))"),
        ("( x < x ) < x", "((( (x < x) )) < x)"),
    ] {
        let tree = arithmetic().parse(&words(input)).unwrap();
        let brief = tree.replace(r#"(E "x")"#, "x").replace("E ", "").replace('"', "");
        assert_eq!(brief, grouped);
    }
}

#[test]
fn errors_name_the_offending_token() {
    for (input, at, expected, end_allowed) in [
        ("x < x + x > x", 5, "! * + - ? ^", true),
        ("x +", 2, "( - x ~", false),
        ("( x", 2, "! ) * + - < > ? ^", false),
        ("x )", 1, "! * + - < > ? ^", true),
    ] {
        let rejection = arithmetic().parse(&words(input)).unwrap_err();
        assert_eq!((rejection.at, rejection.end_allowed), (at, end_allowed), "{input}");
        assert_eq!(Vec::from_iter(rejection.expected), words(expected), "{input}");
    }
}

#[test]
fn a_table_prints_as_a_grammar() {
    let text = r#"#[precedence(left("+", "-"), prefix("-"), postfix("!"))]
E -> E "+" E | E "-" E | "-" E | E "!" | "(" E ")" | "x";
"#;
    assert_eq!(table(&[(Left, "+ -"), (Prefix, "-"), (Postfix, "!")]).to_text(), text);
}

#[test]
fn the_yard_refuses_only_non_sentences_and_chains() {
    for seed in 0..300 {
        let rng = &mut Rng::new(seed);
        let table = OperatorTable::random(rng);
        let grammar = table.grammar();
        let oracle = Oracle::new(&grammar);
        let has_nonassoc = table.levels.iter().any(|level| level.fixity == Nonassoc);
        for size in 0..6 {
            let tokens = table.random_expression(rng, size);
            assert_eq!(oracle.check(&tokens), Ok(()), "seed {seed}");
            if let Some(tree) = oracle.tree(&tokens) {
                assert_eq!(table.parse(&tokens), Ok(tree), "seed {seed}");
            }
            if !has_nonassoc {
                let mutant = mutate(rng, &tokens, &grammar.terminals());
                assert_eq!(table.parse(&mutant).map(drop), oracle.check(&mutant), "seed {seed}");
            }
        }
    }
}
