//! A parser that checks less would be faster, so all must accept the same language.

use crate::digest::{self, Digest};
use crate::harness::Contestant;
use crate::json::Value;
use crate::{arithmetic, json, workloads};

/// Asserts that every whole parser gives `expected` for `text`, where `None` is a rejection.
fn check(contestants: &[Contestant], text: &'static str, expected: Option<u64>) {
    for contestant in contestants.iter().filter(|c| c.is_compared()) {
        let name = contestant.name;
        assert_eq!(contestant.digest(text), expected, "{name} on {text:.80}");
    }
}

/// The digest of a tree over `text`, given its tokens in order.
fn tree(text: &str, tokens: &[&str]) -> Option<u64> {
    let mut end = 0;
    Some(digest::of_tokens(tokens.iter().map(|token| {
        let start = end + text[end..].find(token).expect("the token is in the text");
        end = start + token.len();
        start..end
    })))
}

#[test]
fn json_values_keep_their_text() {
    let text = " { \"é\\n\" : [ -0.5E+3 , \"\\u00eF\" , true , false , null , [ ] , { } ] }\r\n\t";
    let items = vec![
        Value::Number("-0.5E+3"),
        Value::String(r#""\u00eF""#),
        Value::Bool(true),
        Value::Bool(false),
        Value::Null,
        Value::Array(vec![]),
        Value::Object(vec![]),
    ];
    let expected = Value::Object(vec![(r#""é\n""#, Value::Array(items))]);
    check(&workloads::json_value(), text, Some(expected.digest()));

    let tokens: Vec<_> = text.split_whitespace().collect();
    check(&workloads::json_tree(), text, tree(text, &tokens));
}

#[test]
fn invalid_json_is_rejected() {
    let numbers = ["01", "-", "+1", "1.", ".5", "1e", "1e+", "- 1"];
    let strings = ["\"a", "\"\t\"", "\"\x1f\"", r#""\x""#, r#""\u123""#, r#""\u12g4""#];
    let arrays = ["[", "[1,]", "[,1]", "[1 2]", "[1}"];
    let objects = ["{1:2}", r#"{"a"}"#, r#"{"a":1,}"#];
    let documents = ["", "1 2", "nul", "1 ?", "\x0c1"];
    for text in [&numbers[..], &strings, &arrays, &objects, &documents].concat() {
        check(&workloads::json_value(), text, None);
        check(&workloads::json_tree(), text, None);
    }
}

#[test]
fn arithmetic_has_the_usual_precedence() {
    let cases: [(_, i64); 7] = [
        ("8 - 3 - 2", 3),
        ("100/10/5", 2),
        ("2 + 3 * 4", 14),
        (" ( 2 + 3 ) * -4\n", -20),
        ("1 - - -2 + 5", 4),
        ("7 / (1 - 1)", 7),
        ("9223372036854775807 + 1", i64::MIN),
    ];
    for (text, value) in cases {
        check(&workloads::arithmetic(), text, Some(value.digest()));
    }
}

#[test]
fn invalid_arithmetic_is_rejected() {
    for text in ["", "1 +", "1 2", "(1", "1)", "()", "* 1", "1 ?"] {
        check(&workloads::arithmetic(), text, None);
    }
}

#[test]
fn lua_trees_hold_every_token_but_no_comment() {
    let code = "local s <const> = 'é' --[[ λ ]] return f ( s // 2 , { [ 1 ] = t . x } ) ; -- end";
    let tokens = "local s < const > = 'é' return f ( s // 2 , { [ 1 ] = t . x } ) ;";
    let tokens: Vec<_> = tokens.split(' ').collect();
    check(&workloads::lua(), code, tree(code, &tokens));
    check(&workloads::lua(), "local = 1", None);
}

#[test]
fn all_agree_on_generated_input() {
    let cases = [
        (workloads::json_value(), json::generate(20_000)),
        (workloads::arithmetic(), arithmetic::generate(20_000)),
    ];
    for (contestants, text) in cases {
        let text = &*text.leak();
        let expected = contestants[0].digest(text);
        assert!(expected.is_some());
        check(&contestants, text, expected);
    }
}

#[test]
fn the_hand_written_parsers_limit_depth() {
    let arrays = |depth| "[".repeat(depth) + &"]".repeat(depth);
    assert!(super::hand_written::json(&arrays(200)).is_some());
    assert!(super::hand_written::json(&arrays(201)).is_none());
    let groups = |depth| "(".repeat(depth) + "1" + &")".repeat(depth);
    assert_eq!(super::hand_written::arithmetic(&groups(200)), Some(1));
    assert_eq!(super::hand_written::arithmetic(&groups(201)), None);
}
