//! The command's lexer against generated ones. It reads the grammars from this very file.

use foretell::engine::{Lexed, parse};
use foretell::tree::Language;
use foretell::{ParseError, Tree};
use foretell_cli::lexer::Lexer;
use foretell_cli::table::{self, Numbered};
use foretell_core::{Analysis, read};
use foretell_oracle::Rng;

mod built_in {
    foretell::grammar! {
        All = (id | num | string | "if" | "iffy" | "é" | "." | "..." | "=" | "==" | "===" | "<<=")*;
    }
}

mod ties {
    foretell::grammar! {
        token hex = r"0x[0-9a-f]+";
        token short = r"[a-c]{1,2}";
        token word = r"[a-z]+";
        token float = r"[0-9]+\.[0-9]+(e[+-]?[0-9]+)?";
        token digits = r"[0-9]+";
        token either = r"-|-->";
        skip r"/\*.*?\*/";
        skip r"//.*";
        All = (hex | short | word | float | digits | either | "ab" | "/" | "..")*;
    }
}

mod lines {
    foretell::grammar! {
        #![ignore_case]
        #![whitespace = r"[ \t]+"]
        token line_end = r"\r?\n";
        token greek = r"[α-ω]+!";
        token quoted = r"'([^'\n]|'')*'";
        All = (line_end | greek | quoted | id | "select" | "straße" | "→" | "→→→")*;
    }
}

mod packed {
    foretell::grammar! {
        #![whitespace = ""]
        #![soft("get")]
        #![split(">>")]
        All = ("get" id | "<" All ">" | "a b" | "😀😀" | "," ">>")*;
    }
}

mod in_context {
    foretell::grammar! {
        #![contextual]
        #![ordered]
        #![soft("get")]
        #[verbatim] token text = r#"[^"<]+"#;
        token signed = r"-?[0-9]+";
        token digits = r"[0-9]+(?!x)";
        skip nested("/*", "*/");
        All = Item*;
        Item = id | "get" id | "if" signed | digits "." digits | "-" | num | "\n" | "=" "=" "." | "==" | "a b"
             | "\"" (text | "<" All ">")* ("\"" | EOF) | ">>" | "<" id ">";
    }
}

const PIECES: &str = "if|iffy|i|é|è|_|a|b|c|ab|e|x|0x|0|12|.|..|=|==|<|<<|>|>>|-|--|+|\"|\\|'|/|*|/*|*/| | |\t|\n|\r|\
    α|ω|ϊ|!|SeLeCt|STRAßE|→|←|😀|😁|get|,|\u{feff}|\u{301}|\0";

type Tokens = Result<Vec<(&'static str, std::ops::Range<usize>)>, ParseError>;

fn tokens<R: Language>(result: Result<Tree<R>, ParseError>) -> Tokens {
    result.map(|tree| tree.tokens().map(|token| (token.name(), token.span())).collect())
}

fn compare(call: usize, generated: fn(&str) -> Tokens) {
    let source = include_str!("lexer.rs");
    let part = read::macro_calls(source).swap_remove(call);
    let analysis = Analysis::new(read::text_part("lexer.rs", source, part, ".".as_ref()));
    let lexer = Lexer::new(analysis.lexicon.as_ref().unwrap()).unwrap();
    let table = table::load(&analysis).unwrap();
    let (pieces, mut rng): (Vec<&str>, _) = (PIECES.split('|').collect(), Rng::new(call as u64));
    let (mut text, mut accepted, mut invalid) = (String::new(), 0, 0);
    for _ in 0..10_000 {
        // Building on what parsed reaches further than fresh noise, which fails at its first piece.
        let kept = text.len();
        (0..rng.between(1, 3)).for_each(|_| text += *rng.pick(&pieces));
        let ours = tokens(parse::<Numbered>(table, 0, &text, Lexed::new(&lexer, &text)));
        assert_eq!(ours, generated(&text), "{text:?}");
        accepted += usize::from(ours.is_ok());
        invalid +=
            usize::from(ours.as_ref().is_err_and(|it| it.message().contains("invalid text")));
        if text.len() > 24 || rng.chance(10) {
            text.clear();
        } else if ours.is_err() && rng.chance(80) {
            text.truncate(kept);
        }
    }
    assert!(accepted > 20 && invalid > 1000, "{accepted} accepted, {invalid} invalid");
}

#[test]
fn built_in_tokens_and_keywords() {
    compare(0, |text| tokens(built_in::parse_All(text)));
}

#[test]
fn ties_and_backtracking() {
    compare(1, |text| tokens(ties::parse_All(text)));
}

#[test]
fn letter_case_and_line_ends() {
    compare(2, |text| tokens(lines::parse_All(text)));
}

#[test]
fn no_white_space_and_second_readings() {
    compare(3, |text| tokens(packed::parse_All(text)));
}

#[test]
fn tokens_in_context_beside_races() {
    compare(4, |text| tokens(in_context::parse_All(text)));
}
