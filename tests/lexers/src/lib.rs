//! On random token sets and inputs, four lexers must agree: logos alone, the fast path taking whole
//! tokens, the fast path as the generated parser uses it, and a naive one that tries every prefix.

#![cfg(test)]

use std::ops::Range;

use foretell::engine::{Patterns, Token, lex};
use foretell_oracle::Rng;
use regex_lite::Regex;

const INPUTS: usize = 400;
const PIECES: &[&str] = &[
    "a", "a", "b", "b", "c", "0", "1", ".", "-", "+", "'", "_", "(", ")", " ", "\n", "é", "名", "→",
];

/// The tokens by name and span, or the start of the first text that is no token.
type Outcome = Result<Vec<(String, Range<usize>)>, usize>;

macro_rules! case {
    ($name:ident, $seed:literal, $patterns:expr, { $($grammar:tt)* }) => {
        mod $name {
            foretell::grammar! { $($grammar)* }

            #[test]
            fn lexers_agree() {
                super::check($seed, &$patterns, &__Foretell, |input| match parse_S(input) {
                    Ok(tree) => Ok(tree.tokens().map(|token| (token.name().to_owned(), token.span())).collect()),
                    Err(error) => Err(error.span().start),
                });
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/cases.rs"));

fn check(
    seed: u64,
    patterns: &[(&str, &str)],
    lexer: &impl Patterns,
    parse: impl Fn(&str) -> Outcome,
) {
    let (naive, mut rng) = (Naive::new(patterns), Rng::new(seed));
    let keywords: Vec<_> =
        patterns.iter().filter_map(|it| it.0.strip_prefix("\"a")?.strip_suffix('"')).collect();
    for _ in 0..INPUTS / (1 + keywords.len() / 8) {
        if keywords.len() > 3 {
            let mut input = String::new();
            for _ in 0..rng.between(1, 4) {
                let word = format!("a{}", rng.pick(&keywords));
                input += &if rng.chance(20) { word.to_ascii_uppercase() } else { word };
                input += *rng.pick(&["", "", " ", " ", "+", "'", "名", "0"]);
            }
            assert_eq!(parse(&input), naive.lex(&input), "{input:?}");
        }
        // Input grows while it lexes, or most of it would be lost behind an early error.
        let mut input = String::new();
        for _ in 0..rng.between(1, 12) {
            let kept = input.len();
            for _ in 0..rng.between(1, 3) {
                input += &rng.pick(PIECES).repeat(*rng.pick(&[1, 1, 1, 1, 2, 9]));
            }
            if parse(&input).is_err() && rng.chance(90) {
                input.truncate(kept);
            }
        }
        assert_eq!(parse(&input), naive.lex(&input), "{input:?} with {patterns:?}");
        for (at, _) in input.char_indices() {
            let slow: Token = lex(lexer, &input, at);
            assert_eq!(lexer.token(&input, at), slow, "{input:?} from {at} with {patterns:?}");
        }
    }
}

struct Naive<'a>(Vec<(&'a str, Regex, bool)>);

impl<'a> Naive<'a> {
    fn new(patterns: &[(&'a str, &str)]) -> Self {
        let compile = |&(name, pattern): &(&'a str, &str)| {
            let is_lazy = pattern.contains("*?") || pattern.contains("+?");
            let anchored = format!("^(?:{pattern}){}", if is_lazy { "" } else { "$" });
            (name, Regex::new(&anchored).expect("the macro took it"), is_lazy)
        };
        Self(patterns.iter().map(compile).collect())
    }

    fn lex(&self, input: &str) -> Outcome {
        let (mut tokens, mut at) = (Vec::new(), 0);
        while at < input.len() {
            let (rest, mut best) = (&input[at..], (0, ""));
            for (name, regex, is_lazy) in &self.0 {
                let mut ends =
                    (best.0 + 1..=rest.len()).rev().filter(|&end| rest.is_char_boundary(end));
                let length = match is_lazy {
                    true => regex.find(rest).map(|found| found.end()),
                    false => ends.find(|&end| regex.is_match(&rest[..end])),
                };
                best =
                    length.filter(|&length| length > best.0).map_or(best, |length| (length, name));
            }
            let (length @ 1.., name) = best else { return Err(at) };
            tokens.extend((!name.is_empty()).then(|| (name.to_owned(), at..at + length)));
            at += length;
        }
        Ok(tokens)
    }
}
