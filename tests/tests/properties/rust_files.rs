//! The command reads a `grammar!` call from the text of a Rust file, and the macro gets it as Rust's
//! tokens. Here proc-macro2 makes those, so the two share no cutting.

use foretell_core::Analysis;
use foretell_core::read::{self, Reading, Surroundings};
use proc_macro2::{TokenStream, TokenTree};

use crate::harness::{Share, for_seeds};

const GRAMMARS: [&str; 3] = [
    r#"E -> E + T | T; T -> T * F | F; F -> ( E ) | id | 1 . 2;"#,
    r#"List = "(" id ++ "," ")" | "[" num ** ";" "]"; skip r"//.*";"#,
    r#"S: u8 -> a:num := b:S { f('a', "}") } | if id then { 1 }; token word = r"[A-Z]+";"#,
];
const PIECES: [&str; 28] = [
    " ", "\"(\"id", "b\"x\"", "c\"x\"", "b'x'", "1.", "1e-5", "1.e", "1..2", "0x1f", "1u8", "'a",
    "'a'", "r#", "r\"", "\"", ".", "e", "1", "+", "-", "#", "_", "é", "/*", "*/", "//", "\n",
];

/// The grammar as it was understood, or `None` if it has an error.
fn meaning(reading: Reading) -> Option<String> {
    let analysis = Analysis::new(reading);
    let is_sound = !analysis.diagnostics.iter().any(|it| it.is_error());
    let rules = analysis.written.rules.iter().map(|it| format!("{it}\n"));
    is_sound.then(|| rules.collect())
}

/// proc-macro2 lets these pass: a name that touches a quote (`id'a'`), an empty exponent (`2en`) and a
/// hexadecimal fraction (`0x1.`). It also joins a lifetime's `'` to a mark (`.'a`), where rustc leaves it bare.
fn is_refused_by_rustc(tokens: TokenStream) -> bool {
    let trees: Vec<_> = tokens.into_iter().collect();
    let is_bad_pair = |pair: &[TokenTree]| {
        let next = pair[1].to_string();
        pair[0].span().end() == pair[1].span().start()
            && match &pair[0] {
                TokenTree::Ident(_) => next.starts_with(['"', '\'', '#']),
                TokenTree::Literal(number) => number.to_string().starts_with("0x") && next == ".",
                TokenTree::Punct(_) => next == "'",
                TokenTree::Group(_) => false,
            }
    };
    let has_empty_exponent = |tree: &TokenTree| {
        let text = tree.to_string();
        let rest = text.trim_start_matches(|it: char| it.is_ascii_digit() || "._".contains(it));
        let exponent = rest.strip_prefix('e').map(|it| it.trim_start_matches(['+', '-', '_']));
        matches!(tree, TokenTree::Literal(_))
            && exponent.is_some_and(|it| !it.starts_with(|it: char| it.is_ascii_digit()))
    };
    trees.windows(2).any(is_bad_pair)
        || trees.iter().any(has_empty_exponent)
        || trees
            .iter()
            .any(|it| matches!(it, TokenTree::Group(group) if is_refused_by_rustc(group.stream())))
}

#[test]
fn the_command_and_the_macro_read_a_mutated_grammar_alike() {
    let mut sound = Share::default();
    for_seeds(5000, |rng| {
        let mut text = (*rng.pick(&GRAMMARS)).to_owned();
        for _ in 0..rng.between(1, 2) {
            let starts: Vec<_> = text.char_indices().map(|it| it.0).collect();
            let at = *rng.pick(&starts);
            let end = at + text[at..].chars().take(rng.below(2)).map(char::len_utf8).sum::<usize>();
            text.replace_range(at..end, PIECES[rng.below(PIECES.len())]);
        }
        let here = ".".as_ref();
        let by_macro = text.parse().ok().and_then(|tokens| meaning(read::tokens(tokens, here)));
        if text.parse().is_ok_and(is_refused_by_rustc) {
            return;
        }
        let by_command = meaning(Surroundings::new(here).call("main.rs", &text, 0..text.len()));
        assert_eq!(by_command, by_macro, "{text}");
        sound.count(by_macro.is_some());
    });
    assert!(sound.percent("mutated grammars that still compile") > 10.0);
}
