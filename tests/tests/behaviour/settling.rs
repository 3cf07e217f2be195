//! `#[greedy]` and `#[precedence]`.

use crate::shown;

#[test]
fn greedy_gives_else_to_the_nearest_if() {
    foretell::grammar! {
        #[greedy("else")]
        Stmt -> if Cond then Stmt | if Cond then Stmt else Stmt | other;
        Cond -> c;
    }
    assert_eq!(
        shown(parse_Stmt("if c then if c then other else other")),
        r#"(Stmt "if" (Cond "c") "then" (Stmt "if" (Cond "c") "then" (Stmt "other") "else" (Stmt "other")))"#
    );
    assert!(parse_Stmt("if c then if c then other else other else other").is_ok());
    assert!(parse_Stmt("if c then other else other else other").is_err());
}

#[test]
fn precedence_orders_every_kind_of_operator() {
    foretell::grammar! {
        #[precedence(right("?"), nonassoc("<"), left("+", "-"), left("*"), prefix("-"), right("^"), postfix("!", "["))]
        E: String -> a:E ? b:E ":" c:E { format!("({a}?{b}:{c})") }
            | l:E < r:E { format!("({l}<{r})") }
            | l:E op:Sign r:E { format!("({l}{op}{r})") }
            | l:E * r:E { format!("({l}*{r})") }
            | - e:E { format!("(-{e})") }
            | l:E ^ r:E { format!("({l}^{r})") }
            | e:E ! { format!("({e}!)") }
            | e:E [ i:E ] { format!("({e}[{i}])") }
            | ( E )
            | n:num { n.to_owned() };
        Sign -> + | -;
    }
    for (input, grouped) in [
        ("1 - 2 + 3 * 4", "((1-2)+(3*4))"),
        ("-3 ^ 2", "(-(3^2))"),
        ("2 ^ -3 * 4", "((2^(-3))*4)"),
        ("2 ^ 3 ^ 4!", "(2^(3^(4!)))"),
        ("1 < 2 ? 3 ? 4 : 5 : 6 ? 7 : 8", "((1<2)?(3?4:5):(6?7:8))"),
        ("-1[2 + 3]!", "(-((1[(2+3)])!))"),
        ("(1 < 2) < 3", "((1<2)<3)"),
    ] {
        assert_eq!(parse_E(input).unwrap(), grouped);
    }
    let error = parse_E("1 < 2 < 3").unwrap_err();
    assert_eq!(error.span(), 6..7);
    assert!(!error.expected().contains(&"\"<\""));
}

#[test]
fn the_tree_of_a_precedence_rule_is_that_of_the_written_grammar() {
    foretell::grammar! {
        #[precedence(left("+"), left("*"))]
        exp = exp binop exp | num;
        binop = "+" | "*";
    }
    assert_eq!(
        shown(parse_exp("1 + 2 * 3")),
        r#"(exp (exp "1") (binop "+") (exp (exp "2") (binop "*") (exp "3")))"#
    );
}
