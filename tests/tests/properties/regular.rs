//! EBNF parts that nobody binds never cause a conflict of their own.

use foretell_oracle::{Grammar, Item, Rng, Rule};

use crate::harness::{Parser, for_seeds, labelled, words};

/// A sequence over `leaves`, nested up to `depth` deep.
fn sequence(rng: &mut Rng, leaves: &[Item], depth: usize) -> Vec<Item> {
    (0..rng.between(1, 3)).map(|_| item(rng, leaves, depth)).collect()
}

fn item(rng: &mut Rng, leaves: &[Item], depth: usize) -> Item {
    if depth == 0 || rng.chance(35) {
        return rng.pick(leaves).clone();
    }
    let operand = Box::new(if rng.chance(50) {
        Item::Group((0..rng.between(1, 2)).map(|_| sequence(rng, leaves, depth - 1)).collect())
    } else {
        rng.pick(leaves).clone()
    });
    let separator = Box::new(rng.pick(leaves).clone());
    match rng.below(8) {
        0 => *operand,
        1 | 2 => Item::Optional(operand),
        3 | 4 => Item::Star(operand),
        5 => Item::Plus(operand),
        6 => Item::SeparatedStar(operand, separator),
        _ => Item::SeparatedPlus(operand, separator),
    }
}

fn terminal(text: &str) -> Item {
    Item::Terminal(text.to_owned())
}

/// Checks a rule that is a regular expression over `leaves`. Each alternative ends in a terminal of
/// its own, or two of them could match one input.
fn check_expression(rng: &mut Rng, leaves: &[Item], others: &[Rule]) {
    let mut alternatives: Vec<Vec<Item>> =
        (0..rng.between(1, 2)).map(|_| sequence(rng, leaves, 2)).collect();
    if let [one, other] = &mut alternatives[..] {
        one.push(terminal("y"));
        other.push(terminal("z"));
    }
    let start = Rule { name: "S".to_owned(), alternatives };
    let grammar = Grammar { rules: [&[start], others].concat() };
    if !grammar.has_cycle() {
        for text in labelled(&grammar, rng, 0) {
            Parser::accepted(&text).assert_agrees(&grammar, rng);
        }
    }
}

#[test]
fn every_expression_over_terminals_compiles() {
    for_seeds(400, |rng| check_expression(rng, &["a", "b", "c"].map(terminal), &[]));
}

#[test]
fn every_expression_over_distinct_rules_compiles() {
    let others = Grammar::from_bnf("S -> A B; A -> a | ( A ); B -> B + b | b;").rules;
    let leaves = [Item::Rule(1), Item::Rule(2), terminal("c")];
    for_seeds(200, |rng| check_expression(rng, &leaves, &others[1..]));
}

#[test]
fn the_usual_lists_compile_in_every_form() {
    let cases: [(&[&str], &[&str]); 3] = [
        (&[r#"A ("," A)* ","?"#], &["a", "a ,", "a , a , a", "a , a ,"]),
        (&[r#"(A ",")* "b""#, r#"A ("," A)*"#], &["b", "a , a , b", "a", "a , a , a"]),
        (&[r#"A? A "y""#], &["a y", "a a y"]),
    ];
    for (alternatives, inputs) in cases {
        for (item, leaf) in [(r#""a""#, r#""a""#), ("A", r#"(A "a")"#)] {
            for (ty, action) in [("", ""), (": ()", ""), (": u8", "{ 1 }")] {
                let bodies: Vec<String> =
                    alternatives.iter().map(|it| it.replace('A', item) + action).collect();
                let text = format!(r#"S{ty} = {}; A = "a" | "(" S ")";"#, bodies.join(" | "));
                let parser = Parser::accepted(&text);
                for tokens in inputs.iter().map(|input| words(input)) {
                    let child = |word: &String| match word.as_str() {
                        "a" => format!(" {leaf}"),
                        _ => format!(" {word:?}"),
                    };
                    let children: String = tokens.iter().map(child).collect();
                    assert_eq!(parser.parse(0, &tokens), Ok(format!("(S{children})")), "{text}");
                }
            }
        }
    }
}
