//! Patterns against a backtracking regex engine, and tokens in context against Earley's parser.

use std::ops::Range;

use fancy_regex::Regex;
use foretell::engine::{Lexed, Patterns, parse};
use foretell_cli::lexer::Lexer;
use foretell_cli::table::{self, Numbered};
use foretell_core::ids::{Id, RuleId};
use foretell_oracle::{Grammar, Oracle, Rng, Shape};

use crate::harness::{Share, analyse, for_seeds, messages};

fn sequence(rng: &mut Rng, depth: usize, marks: &[&str]) -> String {
    let part = |rng: &mut Rng| {
        let item = match rng.below(if depth == 0 { 1 } else { 4 }) {
            1 => format!("(?:{}|{})", sequence(rng, depth - 1, marks), sequence(rng, 0, marks)),
            2 => format!("(?:{})", sequence(rng, depth - 1, marks)),
            _ => (*rng.pick(&["a", "b", "é", "[ab]", "[^a]", ".", "-", r"\(", "&"])).to_owned(),
        };
        // Engines differ on a round that takes nothing, so each repeated group starts with a letter.
        match *rng.pick(marks) {
            mark if item.starts_with("(?:") && !mark.is_empty() && mark != "?" => {
                format!("(?:b{item}){mark}")
            }
            mark => item + mark,
        }
    };
    (0..rng.between(1, 3)).map(|_| part(rng)).collect()
}

/// The longest match at the start of a text, or with a lazy repetition the first.
fn match_length(pattern: &str, is_lazy: bool, text: &str) -> Option<usize> {
    let find = |rest: String| {
        Regex::new(&format!("^(?:{pattern}){rest}")).unwrap().find(text).unwrap().map(|it| it.end())
    };
    if is_lazy {
        return find(String::new());
    }
    (0..text.chars().count()).find_map(|left| find(format!(r"(?=[\s\S]{{{left}}}\z)")))
}

#[test]
fn a_pattern_matches_what_a_regex_engine_does() {
    let mut matched = Share::default();
    for_seeds(150, |rng| {
        let is_lazy = rng.chance(60);
        let marks: &[&str] = if is_lazy {
            &["", "", "*?", "+?", "*", "?", "{1,2}?"]
        } else {
            &["", "", "*", "+", "?", "{1,2}"]
        };
        let body = format!("[ab]{}{}", sequence(rng, 2, marks), if is_lazy { ".*?b" } else { "" });
        let ending = *rng.pick(&["", "", "(?=a)", "(?![b-])", "(?!ab)", r"\b"]);
        let pattern = format!("{body}{ending}");
        let analysis = analyse(&format!("#![whitespace = \"\"] token t = {pattern:?}; S = t;"));
        let lexicon = match &analysis.lexicon {
            Some(lexicon) => lexicon,
            None => {
                return assert!(
                    messages(&analysis).contains("too large"),
                    "{pattern}: {}",
                    messages(&analysis)
                );
            }
        };
        let lexer = Lexer::new(lexicon).unwrap();
        for _ in 0..8 {
            let text: String = (0..rng.between(1, 7))
                .map(|_| *rng.pick(&["a", "a", "b", "b", "b", "é", "-", "(", "&"]))
                .collect();
            let token = (&lexer).token(&text, 0);
            let expected = match_length(&pattern, is_lazy, &text);
            assert_eq!((token.terminal == 1).then_some(token.end), expected, "{pattern} on {text}");
            matched.count(expected.is_some());
            if !is_lazy && ending.is_empty() {
                let printed = &lexicon.patterns[0].source;
                assert_eq!(
                    match_length(printed, false, &text),
                    expected,
                    "{pattern} is printed as {printed}"
                );
            }
        }
    });
    assert!(matched.percent("texts that a random pattern matches") > 10.0);
}

/// Patterns that overlap in many ways, each with a text that it matches.
const OVERLAPPING: &[(&str, &str)] = &[
    ("[0-9]+", "12"),
    ("-?[0-9]+", "-1"),
    ("-", "-"),
    ("--", "--"),
    (r"[0-9]+\.[0-9]+", "1.2"),
    (r"\.", "."),
    (r"\.\.?", ".."),
    ("[^ .]+", "x-1"),
    ("[x1]", "x"),
    ("x+", "xx"),
    ("-[^-]*-", "-x 1-"),
    ("1(?!2)", "1"),
];

/// The terminal and the bytes of each token, or where the error is. The scanner tries what Earley expects,
/// and the skip unless it expects the terminal that bars that.
fn scan(
    oracle: &Oracle,
    patterns: &[(String, Regex)],
    skip: Option<&(String, Regex)>,
    text: &str,
) -> Result<Vec<(String, Range<usize>)>, usize> {
    let (mut tokens, mut names, mut at) = (Vec::new(), Vec::new(), 0);
    loop {
        at = text.len() - text[at..].trim_start().len();
        let next = oracle.check(&[&names[..], &["?".to_owned()]].concat()).unwrap_err();
        if at == text.len() {
            return if next.end_allowed { Ok(tokens) } else { Err(at) };
        }
        let matches = patterns.iter().rev().filter(|it| next.expected.contains(&it.0));
        let matches = matches
            .filter_map(|(name, regex)| Some((name, regex.find(&text[at..]).unwrap()?.end())));
        let best = matches.max_by_key(|it| it.1);
        let skip = skip.filter(|it| !next.expected.contains(&it.0));
        let skipped = skip.and_then(|it| it.1.find(&text[at..]).unwrap()).map_or(0, |it| it.end());
        if skipped > best.map_or(0, |it| it.1) {
            at += skipped;
            continue;
        }
        let (name, length) = best.ok_or(at)?;
        names.push(name.clone());
        tokens.push((name.clone(), at..at + length));
        at += length;
    }
}

#[test]
fn tokens_in_context_are_those_of_an_earley_scanner() {
    let mut accepted = Share::default();
    for_seeds(400, |rng| {
        let shape = *rng.pick(&[Shape::Small, Shape::Ebnf]);
        let grammar =
            std::iter::repeat_with(|| Grammar::random(rng, shape)).find(Grammar::is_lr1).unwrap();
        let (mut pool, terminals) = (OVERLAPPING.to_vec(), grammar.terminals());
        rng.shuffle(&mut pool);
        let (mut text, mut patterns) = (grammar.to_text().replace("->", "="), Vec::new());
        for (name, (pattern, _)) in terminals.iter().zip(&pool) {
            text = format!(
                "{}token t{name} = {pattern:?};\n",
                text.replace(&format!("{name:?}"), &format!("t{name}"))
            );
            patterns.push((name.clone(), Regex::new(&format!("^(?:{pattern})")).unwrap()));
        }
        let skip = (!terminals.is_empty() && rng.chance(50)).then(|| {
            let (bar, pattern) =
                (rng.pick(&terminals), rng.pick(&["-", "x-", r"\.[^-]*", "12?x?"]));
            text += &format!("#[not_before(t{bar})] skip {pattern:?};\n");
            (bar.clone(), Regex::new(&format!("^(?:{pattern})")).unwrap())
        });
        let analysis = analyse(&format!("#![contextual] #![lookahead] {text}"));
        // A token may still win nowhere.
        let Some(table) = table::load(&analysis) else { return };
        let (lexer, oracle) =
            (Lexer::new(analysis.lexicon.as_ref().unwrap()).unwrap(), Oracle::new(&grammar));
        let entry = analysis.ll.as_ref().unwrap().entries[RuleId::new(0)].unwrap().index() as u32;
        for size in 1..12 {
            let mut source = String::new();
            for name in oracle.derive(rng, size).unwrap().tokens {
                source += pool[terminals.iter().position(|it| *it == name).unwrap()].1;
                source += *rng.pick(&["", " ", " "]);
            }
            let tree = parse::<Numbered>(table, entry, &source, Lexed::new(&lexer, &source));
            let tokens = tree.as_ref().map(|tree| {
                tree.tokens().map(|it| (it.name()[1..].to_owned(), it.span())).collect::<Vec<_>>()
            });
            let tokens = tokens.map_err(|error| error.span().start);
            assert_eq!(
                tokens,
                scan(&oracle, &patterns, skip.as_ref(), &source),
                "{source:?} in\n{text}"
            );
            accepted.count(tree.is_ok());
            if let (Ok(tree), Ok(tokens)) = (tree, tokens) {
                let names: Vec<_> = tokens.into_iter().map(|it| it.0).collect();
                let shape = |tree: String| tree.split('"').step_by(2).collect::<String>();
                assert_eq!(
                    shape(tree.to_string()),
                    shape(oracle.tree(&names).unwrap()),
                    "{source:?} in\n{text}"
                );
            }
        }
    });
    assert!(
        accepted.cases > 1000
            && (30.0..95.0).contains(&accepted.percent("texts accepted in context"))
    );
}
