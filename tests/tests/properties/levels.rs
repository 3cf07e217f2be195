//! `#[precedence]` governs operators wherever they are written, and alternatives by their names.

use foretell_core::diagnostic::Problem;
use foretell_oracle::{Mixfix, OperatorTable, Oracle, Rng, mutate, only_expressions};

use crate::harness::{Parser, for_seeds, messages, refusal, words};

const OPTIONS: [&str; 4] = ["", "", "#![lookahead]", "#![ordered]"];

/// A tree without its rules' names, and without the nodes that have one child.
fn grouped(parser: &Parser, rule: usize, input: &str) -> Option<String> {
    fn group(element: foretell::tree::Element<foretell_cli::table::Numbered>) -> String {
        let children: Vec<_> = element.children().map(group).filter(|it| !it.is_empty()).collect();
        match children.len() {
            0 => element.text().to_owned(),
            1 => children.concat(),
            _ => format!("[{}]", children.join(" ")),
        }
    }
    let of_root = |tree: &foretell::Tree<_>| tree.root().children().map(group).collect::<Vec<_>>();
    parser.with_tree(rule, &words(input), of_root).ok().map(|it| it.join(" "))
}

/// Each case is an input with brackets in it, or one that is refused, after a `!`.
fn assert_groups(text: &str, cases: &[&str]) {
    let parser = Parser::accepted(text);
    for case in cases {
        let input = case.trim_start_matches("! ").replace(['[', ']'], "");
        let tree = grouped(&parser, 0, &input);
        let bare = |tree: String| match tree.strip_prefix('[').and_then(|it| it.strip_suffix(']')) {
            Some(inner) if inner == *case => inner.to_owned(),
            _ => tree,
        };
        let expected = (!case.starts_with("! ")).then(|| (*case).to_owned());
        assert_eq!(tree.map(bare), expected, "{text}");
    }
}

#[test]
fn operators_in_other_rules_give_the_trees_and_errors_of_one_rule() {
    for_seeds(300, |rng| {
        let table = OperatorTable::random(rng);
        let grammar = table.spread(rng);
        let option = rng.pick(&OPTIONS);
        let parser =
            Parser::accepted(&format!("{option} {} {}", table.attribute(), grammar.to_text()));
        assert!(!parser.analysis.ll.as_ref().unwrap().has_races(), "{}", parser.text);
        let (oracle, terminals) = (Oracle::new(&grammar), grammar.terminals());
        for size in [0, 1, 2, 2, 3, 3, 4, 6, 9, 14] {
            let tokens = table.random_expression(rng, size);
            for tokens in [mutate(rng, &tokens, &terminals), tokens] {
                let outcome = parser.parse(0, &tokens);
                if size < 2
                    && let Ok(tree) = &outcome
                    && oracle.trees(&tokens).len() == 1
                {
                    assert_eq!(*tree, oracle.trees(&tokens)[0], "{}", parser.text);
                }
                let flat = outcome.clone().map(|it| only_expressions(&it));
                assert_eq!(flat, table.parse(&tokens).map_err(refusal), "{}", parser.text);
                check_other_entries(&parser, &tokens, &outcome.unwrap_or_default());
            }
        }
    });
}

/// Each other rule parses just the inputs whose tree has it at the top, and gives that tree.
fn check_other_entries(parser: &Parser, tokens: &[String], whole: &str) {
    let top: Vec<_> = whole.split(' ').skip(1).take_while(|it| it.starts_with("(R")).collect();
    for rule in 1..parser.analysis.plain.as_ref().unwrap().rules.len() {
        let (tree, is_top) = (parser.parse(rule, tokens), top.contains(&&*format!("(R{rule}")));
        let case = format!("R{rule} on {tokens:?} gives {tree:?} in {}", parser.text);
        assert!(!is_top || tree.as_ref().is_ok_and(|it| whole.contains(it)), "{case}");
    }
}

#[test]
fn names_tails_and_closers_give_the_trees_of_a_pratt_parser() {
    let (mut trees, mut errors) = (0, 0);
    for_seeds(300, |rng: &mut Rng| {
        let table = Mixfix::random(rng);
        let (option, percent) = (*rng.pick(&OPTIONS), *rng.pick(&[0, 50, 100]));
        let parser = Parser::accepted(&format!("{option} {}", table.to_text(rng, percent)));
        for size in [1, 2, 2, 3, 3, 3, 4, 4, 5, 6, 9, 14] {
            let tokens = table.random_expression(rng, size);
            let outcome =
                parser.parse(0, &tokens).map(|it| only_expressions(&it)).map_err(|it| it.0);
            *if outcome.is_ok() { &mut trees } else { &mut errors } += 1;
            assert_eq!(outcome, table.parse(&tokens), "{tokens:?} in {}", parser.text);
        }
    });
    assert!(trees > 10 * errors && errors > 0, "{trees} trees and {errors} errors");
}

#[test]
fn an_alternative_without_a_level_is_left_alone() {
    let rules =
        r#"E = Add | Call | Lambda | "x"; Add = E "+" E; Call = E "(" ")"; Lambda = "fn" E;"#;
    let cases = ["x + [x ( )]", "[x + x] + [fn [[x + x] + x]]"];
    assert_groups(&format!(r#"#[greedy("+", "(")] #[precedence(left("+"))] {rules}"#), &cases);
    assert_groups(&format!(r#"#![ordered] #[precedence(left("+"))] {rules}"#), &cases);
    assert!(Parser::new(&format!(r#"#[precedence(left("+"))] {rules}"#)).is_none());
}

#[test]
fn order_lets_an_operator_without_a_level_go_on() {
    let text = r#"#![ordered] #[precedence(left("+"), left("*"))]
        E = E "+" E | E "*" E | E "," E | "-" E | E "!" | "x";"#;
    assert_groups(text, &["x * [x , [x + x]]", "x * [- [x + x]]", "x * [x !]", "x , [x , x]"]);
    assert!(!Parser::accepted(text).analysis.ll.unwrap().has_races());
}

#[test]
fn rounds_on_several_levels_race_in_written_order() {
    let text = r#"#![ordered] #[precedence(left(A), left(B))]
        E = #[alt(A)] E "-" E | #[alt(B)] E Late | #[alt(A)] E "." "x" | #[alt(B)] E "." Name | "x";
        Late = "." "x" "x"; Name = "x";"#;
    let tree = Parser::accepted(text).parse(0, &words("x . x"));
    assert_eq!(tree.unwrap(), r#"(E (E "x") "." "x")"#);
}

#[test]
fn a_rule_as_an_operator_is_entered_by_each_of_its_terminals() {
    let text = r#"#![ordered] #[precedence(left("<"), left(Any), left("+"))]
        E = E "<" E | E "+" E | #[alt(Any)] E Op "any" | "x"; Op = "<" | "+" | "op" "(" ")";"#;
    let cases = ["[x + x] < any", "x < [x + any]", "x < [x [op ( )] any]", "[x + x] [op ( )] any"];
    assert_groups(text, &cases);
}

#[test]
fn rules_with_levels_may_use_each_other() {
    let text = r#"#[precedence(left("or"), left("="))] E = E "or" E | E "=" E | T;
        #[precedence(left("+"), left("*"))] T = T "+" T | T "*" T | "(" E ")" | "x";"#;
    assert_groups(text, &["[[x + [x * x]] = x] or [( [x or x] )]"]);
    let text = r#"#![ordered] #[precedence(left("or"))] E = E "or" E | T "!" | "x";
        #[precedence(left("+"))] T = T "+" T | E "?" | "y";"#;
    assert_groups(text, &["[[y + y] + y] !", "[[x ?] + y] !"]);
}

#[test]
fn an_operand_in_an_optional_part_may_come_first() {
    let text = r#"#[precedence(nonassoc(Range), left("+"))] #[greedy("x")]
        E = #[alt(Range)] E? ".." E | E "+" E | "x";"#;
    assert_groups(text, &["[x + x] .. [x + x]", ".. [x + x]", "! x .. x .. x"]);
}

#[test]
fn a_list_at_the_end_is_made_of_last_operands() {
    for list in [r#"E ++ ",""#, r#"all:E ++ ",""#] {
        let text = format!(
            r#"#[precedence(left(";"), prefix("print"), left("+"))] #[greedy(",")]
            E = E ";" E | "print" {list} | E "+" E | "x";"#
        );
        assert_groups(&text, &["[print [x + x] , [x + x]] ; x"]);
    }
}

#[test]
fn a_closer_stops_an_operand_only_where_nothing_else_would_do() {
    let bars = r#"#[precedence(right("^"), left("|"))] E = E "^" E | E "|" E | "|" E "|" | "x";"#;
    assert_groups(bars, &["[| [x ^ x] |] | x"]);
    let angles = r#"#[precedence(left(">"))] E = E ">" E | "<" E ">" | "x";"#;
    assert_groups(angles, &["< [x > x] >"]);
}

#[test]
fn greed_for_every_operator_keeps_an_operand_whole() {
    let text = r#"#[precedence(left("+"), left("like"))] #[greedy("+", "like", "escape")]
        E = E "+" E | E "like" E ("escape" E)? | "x";"#;
    assert_groups(text, &["x like [x + x]"]);
}

#[test]
fn a_long_right_associative_run_through_a_rule_is_no_nesting() {
    let parser = Parser::accepted(r#"#[precedence(right("^"))] E = Pow | "x"; Pow = E "^" E;"#);
    let tokens = words(&("x ^ ".repeat(5000) + "x"));
    assert_eq!(parser.with_tree(0, &tokens, |tree| tree.tokens().count()), Ok(tokens.len()));
}

#[test]
fn a_name_that_no_operator_has_is_warned_of() {
    let parser = Parser::accepted(
        r#"#[precedence(left("+"), prefix(Atom))] E = E "+" E | #[alt(Atom)] "x";"#,
    );
    let problems: Vec<_> = parser.analysis.diagnostics.iter().map(|it| &it.problem).collect();
    assert!(
        matches!(problems[..], [Problem::NeedlessOperator(_)]),
        "{}",
        messages(&parser.analysis)
    );
}
