use std::path::PathBuf;

use foretell::ErrorKind;

use super::{Json, compact, parse_Value};

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn builds_a_borrowed_value() {
    let items = vec![Json::Number("-1.5e3"), Json::Null, Json::String(r#""\n""#)];
    let members = vec![(r#""a""#, Json::Array(items)), (r#""b""#, Json::Bool(true))];
    let value = parse_Value(r#" {"a": [-1.5e3, null, "\n"], "b": true} "#).unwrap();
    assert_eq!(value, Json::Object(members));
    assert_eq!(value.to_string(), r#"{"a":[-1.5e3,null,"\n"],"b":true}"#);
}

#[test]
fn draws_an_error_under_its_line() {
    let source = "{\n  \"a\": 1,\n}\n";
    let drawing = parse_Value(source).unwrap_err().render(source, "a.json");
    assert_eq!(drawing, "error: expected string, found \"}\"\n --> a.json:3:1\n  |\n3 | }\n  | ^");
}

#[test]
fn refuses_what_only_looks_like_json() {
    for source in ["", "01", "1.", "[1,]", "[1] 2", "\"\\x\"", "\"\t\"", "{1: 2}", "nul"] {
        assert!(parse_Value(source).is_err(), "{source:?}");
    }
}

#[test]
fn nests_up_to_a_limit_and_no_further() {
    on_small_stack(|| {
        for (open, close) in [("[", "]"), (r#"{"a":"#, "}")] {
            let nested = |depth| open.repeat(depth) + "0" + &close.repeat(depth);
            let deepest = (1..).take_while(|&depth| parse_Value(&nested(depth)).is_ok()).count();
            assert!(deepest >= 200, "only {deepest} levels");
            assert_eq!(parse_Value(&nested(deepest)).unwrap().to_string(), nested(deepest));
            assert_eq!(parse_Value(&nested(1_000_000)).unwrap_err().kind(), ErrorKind::TooDeep);
        }
    });
}

#[test]
fn takes_a_long_list_and_a_long_string() {
    on_small_stack(|| {
        let source = format!(r#"[{}"{}"]"#, "0,".repeat(1_000_000), r"\n".repeat(5_000_000));
        assert!(parse_Value(&source).unwrap().to_string() == source);
    });
}

/// A file of JSONTestSuite must be accepted if its name starts with `y`, and refused if with `n`.
#[test]
#[ignore = "needs JSONTestSuite in $FORETELL_SHARED/data/json-suite"]
fn conforms_to_the_public_suite() {
    let shared = PathBuf::from(std::env::var_os("FORETELL_SHARED").expect("FORETELL_SHARED"));
    on_small_stack(move || {
        let (mut accepted, mut refused, mut either) = (0, 0, 0);
        for entry in shared.join("data/json-suite/test_parsing").read_dir().unwrap() {
            let entry = entry.unwrap();
            match (entry.file_name().as_encoded_bytes()[0], compact(&entry.path())) {
                (b'y', Ok(_)) => accepted += 1,
                (b'n', Err(_)) => refused += 1,
                (b'i', _) => either += 1,
                (_, outcome) => panic!("{:?} gave {outcome:?}", entry.file_name()),
            }
        }
        assert_eq!((accepted, refused, either), (95, 188, 35));
    });
}
