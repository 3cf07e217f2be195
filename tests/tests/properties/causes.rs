//! One cause gives one error, and independent causes are reported together, in grammars of real size.

use foretell_core::diagnostic::{Evidence, Fix};

use crate::harness::{Parser, analyse, conflicts, messages};

pub const LUA: &str = include_str!("lua.grammar");
const GREEDY_CALL: &str = r#"#[greedy("(")]"#;

/// The rule of each conflict with the kind of its fix. Every one must be shown to be an ambiguity.
fn assert_causes(text: &str, expected: &[(&str, &str)]) {
    let analysis = analyse(text);
    let mut found = Vec::new();
    for conflict in conflicts(&analysis) {
        assert!(matches!(conflict.evidence, Evidence::TwoTrees(_)), "{}", messages(&analysis));
        let fix = match conflict.fix {
            Some(Fix::Greedy { .. }) => "greedy",
            Some(Fix::Precedence { .. }) => "precedence",
            Some(_) => "another",
            None => "none",
        };
        found.push((conflict.rule.as_str(), fix));
    }
    assert_eq!(found, expected, "{}", messages(&analysis));
}

fn without_precedence(text: &str) -> String {
    [&text[..text.find("#[precedence").unwrap()], &text[text.find("\nexp =").unwrap()..]].concat()
}

#[test]
fn lua_compiles_without_a_warning() {
    assert_eq!(messages(&Parser::accepted(LUA).analysis), "");
}

#[test]
fn lua_without_its_attributes() {
    let (call, operators) = (("stat", "greedy"), ("exp", "precedence"));
    assert_causes(&LUA.replace(GREEDY_CALL, ""), &[call]);
    assert_causes(&without_precedence(LUA), &[operators]);
    assert_causes(&without_precedence(&LUA.replace(GREEDY_CALL, "")), &[operators, call]);
}

#[test]
fn lua_with_two_slips() {
    let text = LUA
        .replace(r#"| "break""#, r#"| "break" | "goto" Name attrib"#)
        .replace("parlist = namelist", "parlist = Name | namelist");
    assert_causes(&text, &[("stat", "none"), ("parlist", "none")]);
}

/// A language like C, with a rule for each of 15 levels of operators.
fn c_like(attribute: &str, type_names: &str) -> String {
    let mut text = format!(
        r#"unit = declaration*;
        declaration = type id ("=" e0)? ";" | type id "(" (type id) ** "," ")" block;
        type = "int" | "char" | type "*" {type_names};
        block = "{{" statement* "}}";
        {attribute}
        statement = block | "if" "(" e0 ")" statement | "if" "(" e0 ")" statement "else" statement
            | "while" "(" e0 ")" statement | "return" e0? ";" | e0 ";";
        e0 = e1 | e15 "=" e0;
        e15 = "-" e15 | "*" e15 | "(" type ")" e15 | postfix;
        postfix = id | num | "(" e0 ")" | postfix "(" e0 ** "," ")" | postfix "[" e0 "]";"#
    );
    for (level, operator) in (1..).zip("|| && | ^ & == != < > << >> + - *".split(' ')) {
        text += &format!("e{level} = e{level} {operator:?} e{0} | e{0};", level + 1);
    }
    text
}

#[test]
fn a_dangling_else_and_a_cast_under_fifteen_levels() {
    let (greedy, dangling, cast) =
        (r#"#[greedy("else")]"#, ("statement", "greedy"), ("e15", "none"));
    assert_causes(&c_like(greedy, ""), &[]);
    assert_causes(&c_like("", ""), &[dangling]);
    assert_causes(&c_like(greedy, "| id"), &[cast]);
    assert_causes(&c_like("", "| id"), &[dangling, cast]);
}

/// With `#[greedy("g")]` the first `g` would always go to `B`, and the example would not parse.
#[test]
fn no_fix_is_suggested_that_loses_its_own_example() {
    assert_causes("S -> a B g | S a S g; B -> i | i g;", &[("B", "none")]);
}

#[test]
fn a_rule_that_ends_in_an_operand_is_told_to_be_greedy() {
    let text = r#"#[precedence(left("+"))] E -> E + E | Lambda | num; Lambda -> fn id E;"#;
    assert_causes(text, &[("Lambda", "greedy")]);
}

#[test]
fn parts_that_differ_only_in_their_labels_have_an_example() {
    let analysis = analyse(r#"S = (v:"x")* "p" | ("x")* "q";"#);
    assert_eq!(conflicts(&analysis)[0].input.tokens, ["x", "p"]);
}

#[test]
fn trees_that_differ_only_in_what_an_optional_part_holds_are_two() {
    assert_causes(r#"S = A A; A = A? "d";"#, &[("S", "none")]);
}

#[test]
fn rules_that_need_the_same_greedy_each_get_their_hint() {
    let rules = ["T", "U", "V", "W"];
    let bodies = rules.map(|rule| format!(r#"{rule} = "{rule}" id Block?;"#)).concat();
    let text = format!(r#"Document = (T | U | V | W | Block)+; {bodies} Block = "{{" id "}}";"#);
    assert_causes(&text, &rules.map(|rule| (rule, "greedy")));
}
