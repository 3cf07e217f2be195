//! Reading and printing BNF.

use foretell_oracle::Grammar;

#[test]
fn quotes_protect_marks_and_rule_names() {
    let grammar = Grammar::from_bnf(r#"S -> "S" S' ";"|; S' -> "|" "\"\n\u{1} " || "ε"; S -> ε;"#);
    let printed = r#"S -> "S" S' ";" | ε | ε;
S' -> "|" "\"\n\u{1} " "||" "ε";
"#;
    assert_eq!(grammar.to_text(), printed);
    assert_eq!(Grammar::from_bnf(printed), grammar);
}

#[test]
#[should_panic(expected = "a `;` is missing after `S`")]
fn a_missing_semicolon_is_not_read_as_terminals() {
    Grammar::from_bnf("S -> A A -> a;");
}
