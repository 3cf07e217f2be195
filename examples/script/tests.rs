use crate::parser::{Rule, parse_Program};

/// The text of each node of a rule.
fn all(rule: Rule, source: &str) -> Vec<&str> {
    let tree = parse_Program(source).unwrap();
    let nodes = tree.root().descendants().filter(|it| it.rule() == Some(rule));
    nodes.map(|node| node.text()).collect()
}

#[test]
fn tells_an_arrow_function_from_brackets() {
    assert_eq!(
        all(Rule::Arrow, "(a, [b]); (a, [b]) => (c); x = y => z;"),
        ["(a, [b]) => (c)", "y => z"]
    );
    assert_eq!(all(Rule::Arrow, "t ? (a) : b; t ? (a) : T => c : d;"), ["(a) : T => c"]);
}

#[test]
fn tells_a_generic_call_from_comparisons() {
    let source = "f<T>(x); a < b > c; g(a < b, c > d); 1 + h<Box<T>>(y);";
    assert_eq!(all(Rule::TypeArguments, source), ["<T>", "<Box<T>>", "<T>"]);
}

#[test]
fn tells_an_object_from_a_block() {
    let source = "{ a; } { a: 1 }; {}; { b }.b; f = () => {}; g = () => ({});";
    assert_eq!(all(Rule::Object, source), ["{ a: 1 }", "{ b }", "{}"]);
    assert_eq!(all(Rule::Block, source), ["{ a; }", "{}", "{}"]);
}

#[test]
fn refuses_at_the_first_token_that_no_reading_takes() {
    let error = parse_Program("let f = (a, 1) => a;").unwrap_err();
    assert_eq!(error.span(), 15..17);
    let error = parse_Program("let f = (a: T);").unwrap_err();
    assert_eq!(error.to_string(), r#"1:15: expected ":" or "=>", found ";""#);
}

#[test]
fn parses_the_sample_many_times_over() {
    assert_eq!(all(Rule::Arrow, &super::SAMPLE.repeat(200)).len(), 800);
}

#[test]
fn parses_long_chains_and_deep_callbacks() {
    let chain = "if (a < b) f(); else ".repeat(500) + "g();";
    assert_eq!(all(Rule::Statement, &chain).len(), 1001);
    let callbacks = "f((a) => { ".repeat(60) + &"});".repeat(60);
    assert_eq!(all(Rule::Arrow, &callbacks).len(), 60);
}
