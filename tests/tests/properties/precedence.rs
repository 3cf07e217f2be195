//! `#[precedence]` gives the trees and the errors of a shunting-yard parser.

use foretell_oracle::{Fixity, OperatorTable, Rng, mutate};

use crate::harness::{Outcome, Parser, for_seeds, refusal, words};

/// Expressions of several sizes, and a mutant of each.
fn inputs(table: &OperatorTable, rng: &mut Rng) -> Vec<Vec<String>> {
    let terminals = table.grammar().terminals();
    let mut inputs = Vec::new();
    for size in [0, 1, 2, 2, 3, 3, 4, 6, 9, 14] {
        let tokens = table.random_expression(rng, size);
        inputs.extend([mutate(rng, &tokens, &terminals), tokens]);
    }
    inputs
}

fn expected(table: &OperatorTable, tokens: &[String]) -> Outcome {
    table.parse(tokens).map_err(refusal)
}

fn quoted(tokens: &[String], separator: &str) -> String {
    tokens.iter().map(|text| format!("{text:?}")).collect::<Vec<_>>().join(separator)
}

/// The rule `E`, with what `spell` gives in the place of each level's operators.
fn rule(table: &OperatorTable, spell: impl Fn(usize, &[String]) -> Vec<String>) -> String {
    let mut text = format!(r#"{} E = "x" | "(" E ")""#, table.attribute());
    for (index, level) in table.levels.iter().enumerate() {
        for operator in spell(index, &level.operators) {
            text += &match level.fixity {
                Fixity::Prefix => format!(" | {operator} E"),
                Fixity::Postfix => format!(" | E {operator}"),
                _ => format!(" | E {operator} E"),
            };
        }
    }
    text + ";\n"
}

#[test]
fn plain_operators() {
    for_seeds(250, |rng| {
        let table = OperatorTable::random(rng);
        let parser = Parser::accepted(&table.to_text());
        for tokens in inputs(&table, rng) {
            assert_eq!(parser.parse(0, &tokens), expected(&table, &tokens), "{}", parser.text);
        }
    });
}

#[test]
fn operators_in_groups() {
    for_seeds(150, |rng| {
        let table = OperatorTable::random(rng);
        let label = *rng.pick(&["", "op:"]);
        let text =
            rule(&table, |_, operators| vec![format!("{label}({})", quoted(operators, "|"))]);
        let parser = Parser::accepted(&text);
        for tokens in inputs(&table, rng) {
            assert_eq!(parser.parse(0, &tokens), expected(&table, &tokens), "{text}");
        }
    });
}

#[test]
fn operators_given_by_rules() {
    for_seeds(150, |rng| {
        let table = OperatorTable::random(rng);
        let (mut text, mut rules) =
            (format!(r#"{} E = "x" | "(" E ")""#, table.attribute()), String::new());
        let infix = [Fixity::Left, Fixity::Right, Fixity::Nonassoc];
        for (name, alternative, fixities) in [
            ("In", "E In E", &infix[..]),
            ("Pre", "Pre E", &[Fixity::Prefix]),
            ("Post", "E Post", &[Fixity::Postfix]),
        ] {
            let levels = table.levels.iter().filter(|level| fixities.contains(&level.fixity));
            let operators: Vec<String> = levels.flat_map(|level| level.operators.clone()).collect();
            if !operators.is_empty() {
                text += &format!(" | {alternative}");
                rules += &format!("{name} = {};\n", quoted(&operators, " | "));
            }
        }
        let parser = Parser::accepted(&format!("{text};\n{rules}"));
        let without_operator_nodes = |mut tree: String| {
            for operator in table.levels.iter().flat_map(|level| &level.operators) {
                for name in ["In", "Pre", "Post"] {
                    tree =
                        tree.replace(&format!("({name} {operator:?})"), &format!("{operator:?}"));
                }
            }
            tree
        };
        for tokens in inputs(&table, rng) {
            let outcome = parser.parse(0, &tokens).map(without_operator_nodes);
            assert_eq!(outcome, expected(&table, &tokens), "{}", parser.text);
        }
    });
}

/// One operator encloses an expression, as in `E ? E : E`, `E [ E ]` and `if E then E`.
#[test]
fn mixfix_operators() {
    for_seeds(100, |rng| {
        let table = OperatorTable::random(rng);
        let mixfix = rng.pick(&table.levels).operators[0].clone();
        let spell = |operator: &String| {
            format!("{operator:?}{}", if *operator == mixfix { r#" E ":""# } else { "" })
        };
        let parser = Parser::accepted(&rule(&table, |_, all| all.iter().map(spell).collect()));
        for size in 1..12 {
            let (outer, inner) =
                (table.random_expression(rng, size), table.random_expression(rng, 2));
            let (Ok(tree), Ok(inner_tree)) = (table.parse(&outer), table.parse(&inner)) else {
                continue;
            };
            if inner.contains(&mixfix) {
                continue;
            }
            let whole = format!("{mixfix} {} :", inner.join(" "));
            let tokens = words(&outer.join(" ").replace(&mixfix, &whole));
            let leaf = format!("{mixfix:?}");
            let tree = tree.replace(&leaf, &format!(r#"{leaf} {inner_tree} ":""#));
            assert_eq!(parser.parse(0, &tokens), Ok(tree), "{}", parser.text);
        }
    });
}

/// A rival alternative spells out one expression, so `E` is substituted all along it.
#[test]
fn a_substituted_rule_keeps_its_precedence() {
    for_seeds(250, |rng| {
        let table = OperatorTable::random(rng);
        let size = rng.below(4);
        let prefix = table.random_expression(rng, size);
        let Ok(_) = table.parse(&prefix) else { return };
        let text = format!(r#"S -> E | {} ":=" E; {}"#, quoted(&prefix, " "), table.to_text());
        let parser = Parser::accepted(&text);
        for rest in inputs(&table, rng) {
            let assignment = [&prefix, &words(":=")[..], &rest].concat();
            let tree = |tree| format!(r#"(S {} ":=" {tree})"#, quoted(&prefix, " "));
            let shifted = |(at, labels)| (at + prefix.len() + 1, labels);
            let outcome = expected(&table, &rest).map(tree).map_err(shifted);
            assert_eq!(parser.parse(0, &assignment), outcome, "{text}");

            let shared = &prefix[..rng.between(1, prefix.len())];
            for tokens in [[shared, &rest].concat(), [shared, &rest[rest.len().min(1)..]].concat()]
            {
                let mut outcome = expected(&table, &tokens).map(|tree| format!("(S {tree})"));
                if let Err((at, labels)) = &mut outcome
                    && tokens[..*at] == prefix
                {
                    labels.insert(r#"":=""#.to_owned());
                }
                assert_eq!(parser.parse(0, &tokens), outcome, "{tokens:?} in {text}");
            }
        }
    });
}

/// Precedence settles an operator's uses within its rule, and leaves others to factoring.
#[test]
fn an_operator_may_also_follow_the_rule() {
    for_seeds(100, |rng| {
        let table = OperatorTable::random(rng);
        let level = rng.pick(&table.levels);
        let operator = &level.operators[0];
        let text = format!(r#"S -> E {operator:?} "."; {}"#, table.to_text());
        let Some(parser) = Parser::new(&text) else { return };
        for tokens in inputs(&table, rng) {
            let tree = table.parse(&tokens).map(|tree| format!(r#"(S {tree} {operator:?} ".")"#));
            let tokens = [tokens, words(&format!("{operator} ."))].concat();
            assert_eq!(parser.parse(0, &tokens).ok(), tree.ok(), "{tokens:?} in {text}");
        }
    });
}
