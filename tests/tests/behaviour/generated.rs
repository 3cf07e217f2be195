//! The trees, the errors and the other items that a grammar gives.

use foretell::{ErrorKind, ParseError};

use crate::shown;

foretell::grammar! {
    skip "#.*";
    Call = name:id "(" args:Value ** "," ")" Flags;
    Value = num | string | Call;
    Flags = ("!" | "?")*;
}

#[test]
fn a_tree_is_walked_by_rule_span_and_label() {
    let tree = parse_Call(" f(1, g()) ! # c").unwrap();
    let root = tree.root();
    assert_eq!((root.rule(), root.span(), root.text()), (Rule::Call, 1..12, "f(1, g()) !"));
    let children: Vec<_> = root.children().map(|child| child.text()).collect();
    assert_eq!(children, ["f", "(", "1", ",", "g()", ")", "!"]);
    assert_eq!(root.child("name").unwrap().terminal(), Some(Terminal::id));
    assert_eq!(root.labelled("args").map(|it| it.text()).collect::<Vec<_>>(), ["1", "g()"]);
    assert!(root.child("other").is_none());
    let rules: Vec<_> = root.descendants().filter_map(|it| it.rule()).collect();
    assert_eq!(rules, [Rule::Value, Rule::Value, Rule::Call, Rule::Flags, Rule::Flags]);
}

#[test]
fn labels_survive_the_rewrites() {
    foretell::grammar! {
        E -> left:E op: + right:T | only:T;
        T -> base:id ^ power:T | name:id;
    }
    let tree = parse_E("a + b + c ^ d ^ e").unwrap();
    let text = |path: &[&str]| {
        let first = tree.root().child(path[0]).unwrap();
        path[1..].iter().fold(first, |at, label| at.child(label).unwrap()).text()
    };
    assert_eq!([text(&["left"]), text(&["op"]), text(&["right"])], ["a + b", "+", "c ^ d ^ e"]);
    assert_eq!(text(&["left", "left", "only", "name"]), "a");
    assert_eq!(text(&["right", "power", "base"]), "d");
}

#[test]
fn a_tree_is_lossless() {
    let source = "\u{feff} # a\r\nf( 1 ,\t\"é\" ) # b";
    let tree = parse_Call(source).unwrap();
    let mut pieces: Vec<_> = tree.tokens().map(|it| (it.span().start, it.text())).collect();
    pieces.extend(tree.skipped().map(|it| (it.span().start, it.text())));
    pieces.sort_unstable();
    assert_eq!(pieces.iter().map(|piece| piece.1).collect::<String>(), source);
    assert!(tree.skipped().any(|it| it.text().contains("# b")));
}

#[test]
fn a_tree_prints_on_one_line_or_indented() {
    let tree = parse_Call(r#"f("\n")"#).unwrap();
    assert_eq!(tree.to_string(), r#"(Call "f" "(" (Value "\"\\n\"") ")" (Flags))"#);
    let indented = format!("{tree:#}");
    assert!(indented.lines().any(|line| line.starts_with("  (Value")), "{indented}");
    assert_eq!(indented.split_whitespace().collect::<Vec<_>>().join(" "), tree.to_string());
}

#[test]
fn an_error_tells_its_place_its_kind_and_what_was_expected() {
    let error = parse_Call("é(1,\r\n \"é\" 2)").unwrap_err();
    assert_eq!((error.span(), error.line_column()), (13..14, (2, 6)));
    assert_eq!(
        (error.kind(), error.expected()),
        (ErrorKind::UnexpectedToken, &["\")\"", "\",\""][..])
    );

    let error = parse_Call("f(1, ").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::UnexpectedEnd, 5..5));
    assert_eq!(error.to_string(), "1:6: expected id, num or string, found end of input");

    assert_eq!(parse_Call("f(€)").unwrap_err().kind(), ErrorKind::InvalidText);
    assert_eq!(shown(parse_Call("f() )")), r#"1:5: expected "!", "?" or end of input, found ")""#);
}

#[test]
fn an_error_outlives_its_source_and_crosses_threads() {
    fn boxed(error: ParseError) -> Box<dyn std::error::Error + Send + Sync> {
        Box::new(error)
    }
    let error = boxed(parse_Call(&String::from("f(,")).unwrap_err());
    assert!(error.to_string().starts_with("1:3: expected"));
}

#[test]
fn an_error_is_drawn_under_its_line() {
    let source = "f(1,\n  2 345)";
    let drawn = parse_Call(source).unwrap_err().render(source, "calls.txt");
    assert!(
        drawn.contains("--> calls.txt:2:5") && drawn.contains("2 |   2 345)\n  |     ^^^"),
        "{drawn}"
    );
}
