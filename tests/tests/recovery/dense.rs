//! Slips that lie close together, and the choice among repairs that get equally far.

use crate::invariants::{checked, repairs};
use crate::words::Parser;

mod uses {
    foretell::grammar! {
        #![recover]
        P = U*;
        U = "use" id ";" | "[" num ** "," "]" | num ";";
    }
}

/// The repairs, and how many nodes the root has.
fn recovered(source: &str) -> (Vec<String>, usize) {
    let recovered = checked(source, uses::parse_P, uses::recover_P);
    (repairs(&recovered), recovered.0.root().nodes().count())
}

#[test]
fn a_slip_on_every_line_gives_an_error_and_a_node_for_each() {
    for (line, repair) in [
        ("use a\n", "insert `;`"),
        ("use a\r\n", "insert `;`"),
        ("use a ", "insert `;`"),
        ("use ;\n", "insert id"),
        ("use a @\n", "replace `@` with `;`"),
        ("[1\n", "insert `]`"),
    ] {
        for count in [1, 2, 3, 4, 5, 50] {
            let expected = (vec![repair.to_owned(); count], count);
            assert_eq!(recovered(&line.repeat(count)), expected, "{count} of {line:?}");
        }
    }
}

#[test]
fn different_slips_in_a_row_are_each_reported() {
    let (repairs, nodes) = recovered(&"use a\nuse b @\n1\nuse c\n[2\n".repeat(10));
    assert_eq!((repairs.len(), nodes), (50, 50), "{repairs:?}");
}

#[test]
fn dense_slips_are_still_told_apart_far_into_a_file() {
    assert_eq!(recovered(&"use a\n".repeat(20_000)).1, 20_000);
}

#[test]
fn each_comma_of_a_list_is_supplied() {
    assert_eq!(recovered("[1 2 3 4 5 6 7 8, 9 10]").0[..5], ["insert `,`"; 5]);
}

/// The repairs in a grammar whose operator is declared first, and is the commonest in the input.
fn repairs_with(operator: &str, separator: &str, declarations: &str, source: &str) -> Vec<String> {
    let grammar = format!(
        r#"{declarations} P = (E ";")*; E = E {operator} T | T; T = "x" | "f" "(" E ** {separator} ")";"#
    );
    repairs(&Parser::new(&grammar).unwrap().recover(source))
}

#[test]
fn a_separator_comes_before_an_operator() {
    let literals = |source| repairs_with(r#""==""#, r#"",""#, "", source);
    assert_eq!(literals("x == x == f ( x x ) ;"), ["insert `,`"]);
    assert_eq!(literals("x == x == x x ;"), ["insert `;`"]);
    let named = r#"token eq = "=="; token Comma = ",";"#;
    assert_eq!(repairs_with("eq", "Comma", named, "x eq f ( x x ) ;"), ["insert Comma"]);
}

#[test]
fn a_separator_is_told_by_its_place_where_names_say_nothing() {
    let grammar = r#"token a = "a"; token b = "b"; token o = "o"; token c = "c"; token x = "x";
        E = E a T | T; T = x | o E ** b c;"#;
    assert_eq!(repairs(&Parser::new(grammar).unwrap().recover("x a o x x c")), ["insert b"]);
}

#[test]
fn a_line_end_is_where_a_terminator_is_missing() {
    mod lines {
        foretell::grammar! { #![recover] P = (E ";")*; E = E ("+" | "*") T | T; T = id | "*" id; }
    }
    let repairs_of = |source| repairs(&checked(source, lines::parse_P, lines::recover_P));
    assert_eq!(repairs_of("a + b\nc\nd;"), ["insert `;`"; 2]);
    assert_eq!(repairs_of("a + b c d;"), ["replace `c` with `;`"]);
}
