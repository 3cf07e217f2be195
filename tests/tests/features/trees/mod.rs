//! Moving about a tree, and writing it with serde.

mod random;

use foretell::Tree;
use foretell::tree::{Element, Language};
use serde_json::json;

foretell::grammar! {
    #![recover]
    Calls = Call*;
    #[start]
    Call = name:id "(" args:Arg ** "," ")" Mark;
    Arg = num | Call;
    Mark = "!"?;
    #[start]
    Sum -> Sum + num | num;
}

#[test]
fn a_token_leads_to_its_parent_and_its_siblings() {
    let tree = parse_Calls("f(1, 22)").unwrap();
    let number = tree.token_at(6).unwrap();
    let argument = number.parent().unwrap();
    assert_eq!((number.text(), argument.rule()), ("22", Rule::Arg));
    assert_eq!(argument.previous_sibling().unwrap().text(), ",");
    assert_eq!(argument.next_sibling().unwrap().text(), ")");
    assert_eq!((number.previous_sibling(), number.next_sibling()), (None, None));
    assert_eq!(argument.parent().unwrap().parent(), Some(tree.root()));
    assert_eq!(tree.root().parent(), None);
    assert_eq!([4, 8, usize::MAX].map(|offset| tree.token_at(offset)), [None; 3]);
}

#[test]
fn lines_and_columns_are_counted_as_for_errors_in_any_order() {
    let tree = parse_Calls("\u{feff}größe(1,\r\n\t数(2))\n\nf()").unwrap();
    let tokens: Vec<_> = tree.tokens().collect();
    let places = [(1, 1), (1, 6), (1, 7), (1, 8), (2, 2), (2, 3), (2, 4), (2, 5), (2, 6), (4, 1)];
    for from in 0..places.len() {
        for to in 0..places.len() {
            assert_eq!(tokens[from].line_column(), places[from]);
            assert_eq!(tokens[to].line_column(), places[to]);
        }
    }
}

/// Were any of these moves linear, this would take 10¹⁰ steps.
#[test]
fn wide_and_deep_trees_are_walked_upwards_in_linear_time() {
    fn walk<R: Language>(tree: &Tree<R>) {
        let mut with_previous = 0;
        for element in tree.root().descendants() {
            assert!(element.parent().unwrap().span().end >= element.span().end);
            assert_eq!(element.line_column(), (1, element.span().start + 1));
            with_previous += usize::from(element.previous_sibling().is_some());
        }
        assert!(with_previous >= 100_000);
    }
    walk(&parse_Calls(&format!("f({}1)", "1,".repeat(50_000))).unwrap());
    walk(&parse_Sum(&format!("{}1", "1+".repeat(50_000))).unwrap());
}

#[test]
fn a_tree_is_16_bytes_an_element_and_moving_about_allocates_nothing() {
    let source = "f(1, g(2)) ".repeat(100);
    let mut tree = None;
    let parsing = allocation_counter::measure(|| tree = parse_Calls(&source).ok());
    let tree = tree.unwrap();
    assert_eq!(parsing.bytes_current, 16 * (tree.root().descendants().len() as i64 + 1));
    let moving = allocation_counter::measure(|| {
        for it in tree.root().descendants() {
            std::hint::black_box((it.parent(), it.previous_sibling(), it.line_column()));
        }
    });
    assert_eq!(moving.count_total, 0);
}

#[test]
fn a_tree_is_shared_between_threads() {
    let tree = parse_Calls("f()\ng()").unwrap();
    let last = || tree.tokens().next_back().unwrap().line_column();
    assert_eq!(std::thread::scope(|scope| scope.spawn(last).join().unwrap()), (2, 3));
}

#[test]
fn serde_writes_the_shape_of_the_command() {
    let (tree, _) = recover_Call("f(1");
    let token =
        |terminal, text, span: [u8; 2]| json!({ "terminal": terminal, "text": text, "span": span });
    let expected = json!({ "rule": "Call", "span": [0, 3], "children": [
        { "terminal": "id", "text": "f", "label": "name", "span": [0, 1] },
        token("\"(\"", "(", [1, 2]),
        { "rule": "Arg", "label": "args", "span": [2, 3], "children": [token("num", "1", [2, 3])] },
        { "terminal": "\")\"", "text": "", "missing": true, "span": [3, 3] },
        { "rule": "Mark", "span": [3, 3], "children": [] },
    ] });
    assert_eq!(serde_json::to_value(&tree).unwrap(), expected);
    let name: Element<Rule> = tree.root().child("name").unwrap();
    assert_eq!(serde_json::to_value(name).unwrap(), expected["children"][0]);
}

#[test]
fn serde_gives_an_error_where_it_would_overflow_the_stack() {
    let written = |terms: usize| {
        let source = format!("{}1", "1+".repeat(terms));
        serde_json::to_string(&parse_Sum(&source).unwrap()).map_err(|error| error.to_string())
    };
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    let (shallow, deep) =
        thread.spawn(move || (written(500), written(50_000))).unwrap().join().unwrap();
    assert_eq!(shallow.unwrap().matches("\"Sum\"").count(), 501);
    assert!(deep.unwrap_err().contains("nested too deeply"));
}

mod named_skips {
    use std::ops::Range;

    use foretell::engine::{self, Lexed};
    use foretell::tree::Language;

    use super::random::Loaded;

    /// Stands for generated code, in which `#` begins a comment of three bytes.
    #[derive(Clone, Copy)]
    struct Commented;

    impl Language for Commented {
        type Terminal = ();
        fn rule(_: u16) -> Self {
            Self
        }
        fn terminal(_: u16) {}
        fn skip(source: &str, gap: Range<usize>) -> (usize, Option<&'static str>) {
            if source[gap].starts_with('#') { (3, Some("comment")) } else { (1, None) }
        }
    }

    #[test]
    fn named_matches_come_apart_and_the_rest_comes_whole() {
        let Loaded { table, entry, lexer } = &Loaded::new("skip r\"#..\"; S = id*;").unwrap();
        let source = "\u{feff}#ab  x #cd#ef\n\n";
        let tree = engine::parse::<Commented>(table, *entry, source, Lexed::new(lexer, source));
        let pieces: Vec<_> = tree.unwrap().skipped().map(|it| (it.text(), it.name())).collect();
        let comment = |text| (text, Some("comment"));
        let blank = |text| (text, None);
        let before = [blank("\u{feff}"), comment("#ab"), blank("  ")];
        let after = [blank(" "), comment("#cd"), comment("#ef"), blank("\n\n")];
        assert_eq!(pieces, [&before[..], &after].concat());
    }
}
