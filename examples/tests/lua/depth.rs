//! Nesting on a small stack.

use foretell::ErrorKind;

use crate::parser::{parse_chunk, recover_chunk};

/// What comes first, what opens a level, what stands innermost, and what closes a level.
const NESTS: [[&str; 4]; 10] = [
    ["x = ", "(", "1", ")"],
    ["x = ", "{", "1", "}"],
    ["x = ", "a[", "1", "]"],
    ["x = ", "f(", "1", ")"],
    ["x = ", "{a = f{[", "1", "] = 1}}"],
    ["x = ", "function() return ", "1", " end"],
    ["x = ", "- ", "1", ""],
    ["", "do ", "", " end"],
    ["", "if x then ", "", " end"],
    ["", "f(function() ", "", " end)"],
];

fn nested([start, open, middle, close]: [&str; 4], levels: usize) -> String {
    [start, &open.repeat(levels), middle, &close.repeat(levels)].concat()
}

fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn two_hundred_levels_parse() {
    on_a_small_stack(|| {
        for nest in NESTS {
            let text = nested(nest, 200);
            let tree = parse_chunk(&text).unwrap_or_else(|error| panic!("{nest:?}: {error}"));
            assert_eq!(recover_chunk(&text), (tree, Vec::new()));
        }
    });
}

#[test]
fn a_million_levels_are_an_error() {
    on_a_small_stack(|| {
        for nest in NESTS {
            let error = parse_chunk(&nested(nest, 1_000_000)).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::TooDeep, "{nest:?}");
        }
    });
}

#[test]
fn recovery_reports_too_deep_once() {
    on_a_small_stack(|| {
        for nest in NESTS {
            let errors = recover_chunk(&nested(nest, 5_000)).1;
            let kinds: Vec<_> = errors.iter().map(|error| error.kind()).collect();
            assert_eq!(kinds, [ErrorKind::TooDeep], "{nest:?}");
        }
    });
}
