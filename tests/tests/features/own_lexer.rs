//! `#![tokens]`.

use std::ops::Range;

use foretell::ErrorKind;
use logos::Logos;

use crate::shown;

/// It is neither `Clone` nor `Debug`.
pub struct Amount(pub i64);

#[derive(Clone, Debug, Default, PartialEq)]
pub enum LexError {
    #[default]
    Unknown,
    TooLarge,
}

#[derive(Logos)]
#[logos(error = LexError, skip " +")]
pub enum Token<'src> {
    #[token("+")]
    Plus,
    #[token("-")]
    #[token("−")]
    Minus,
    #[token("*")]
    Star,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("@")]
    Undeclared,
    #[regex("[0-9]+", |lexer| lexer.slice().parse().map(Amount).or(Err(LexError::TooLarge)))]
    Number(Amount),
    #[regex("'[a-z]*'", |lexer| lexer.slice().trim_matches('\''))]
    Word(&'src str),
}

pub fn lex(source: &str) -> logos::SpannedIter<'_, Token<'_>> {
    Token::lexer(source).spanned()
}

pub mod typed {
    use super::{Amount, Token};

    foretell::grammar! {
        #![tokens(Token<'src>)]
        token "+" = Token::Plus;
        token "-" = Token::Minus;
        token "*" = Token::Star;
        token "(" = Token::Open;
        token ")" = Token::Close;
        token num: Amount = Token::Number(_);
        token word: &'src str = Token::Word(_);

        #[precedence(left("+", "-"), left("*"), prefix("-"))]
        E: i64 -> l:E + r:E { l + r } | l:E - r:E { l - r } | l:E * r:E { l * r } | - e:E { -e }
                | n:num { n.0 } | ( E );

        #[start]
        Words: Vec<&'src str> = list:Words w:word { list.push(w); list } | { vec![] };

        // The payload is taken before the parser knows which alternative it belongs to.
        #[start]
        Late: (i64, &'src str) = n:num sign:"-" { (-n.0, sign) } | n:num w:word { (n.0, w) };
    }
}

pub mod tree {
    use super::Token;

    foretell::grammar! {
        #![tokens(Token<'src>)]
        token "+" = Token::Plus;
        token "(" = Token::Open;
        token ")" = Token::Close;
        token num = Token::Number(_);

        E -> E + T | T;
        T -> num | ( E );
    }
}

mod layout {
    pub enum Token {
        Line { width: usize },
        Indent,
        Dedent,
    }

    foretell::grammar! {
        #![tokens(Token)]
        token line: usize = Token::Line { width: _ };
        token indent = Token::Indent;
        token dedent = Token::Dedent;

        Block: usize = lines:Line+ { lines.iter().sum() };
        Line: usize = width:line inner:(indent b:Block dedent { b })? { width + 10 * inner.unwrap_or(0) };
    }
}

fn value(source: &str) -> String {
    shown(typed::parse_E(source, lex(source)))
}

fn by_hand<T>(
    tokens: Vec<(T, Range<usize>)>,
) -> impl Iterator<Item = (Result<T, ()>, Range<usize>)> {
    tokens.into_iter().map(|(token, span)| (Ok(token), span))
}

#[test]
fn moves_payloads_through_precedence() {
    assert_eq!(value("8 - 3 − 2"), "3");
    assert_eq!(value("-(1 + 2) * 3 + 4"), "-5");
}

#[test]
fn borrows_payloads_through_left_recursion_and_factoring() {
    let source = String::from("'a' 'bc'");
    assert_eq!(typed::parse_Words(&source, lex(&source)).unwrap(), ["a", "bc"]);
    assert_eq!(typed::parse_Late("7 −", lex("7 −")).unwrap(), (-7, "−"));
    assert_eq!(typed::parse_Late("7 'x'", lex("7 'x'")).unwrap(), (7, "x"));
}

#[test]
fn builds_a_lossless_tree() {
    let source = " 1 +(2)  ";
    let tree = tree::parse_E(source, lex(source)).unwrap();
    assert_eq!(tree.to_string(), r#"(E (E (T "1")) "+" (T "(" (E (T "2")) ")"))"#);
    assert_eq!(tree.skipped().map(|it| it.span()).collect::<Vec<_>>(), [0..1, 2..3, 7..9]);
}

#[test]
fn expects_exactly_what_could_stand() {
    assert_eq!(value(""), r#"1:1: expected "(", "-" or num, found end of input"#);
    assert_eq!(value("(1 2"), r#"1:4: expected ")", "*", "+" or "-", found "2""#);
    assert_eq!(value("(1))"), r#"1:4: expected "*", "+", "-" or end of input, found ")""#);
    assert_eq!(tree::parse_E("(1 ", lex("(1 ")).unwrap_err().expected(), [r#"")""#, r#""+""#]);
}

#[test]
fn reports_what_the_lexer_said() {
    let source = "1 + 99999999999999999999";
    let error = tree::parse_E(source, lex(source)).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidText, 4..24));
    assert!(error.message().ends_with(r#"invalid text "99999999999999999999" (TooLarge)"#));
    assert_eq!(value("é"), r#"1:1: expected "(", "-" or num, found invalid text "é" (Unknown)"#);
    // An earlier syntax error wins, and an error of `()` has nothing to say.
    assert_eq!(value("* é"), r#"1:1: expected "(", "-" or num, found "*""#);
    let error = tree::parse_E("?", [(Err(()), 0..1)]).unwrap_err();
    assert_eq!(error.message(), r#"expected "(" or num, found invalid text "?""#);
}

#[test]
fn refuses_a_token_that_the_grammar_does_not_declare() {
    let error = tree::parse_E("1 @", lex("1 @")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::UnexpectedToken);
    assert_eq!(error.to_string(), r#"1:3: expected "+" or end of input, found "@""#);
}

#[test]
fn skips_a_leading_byte_order_mark_that_the_lexer_refuses() {
    assert_eq!(value("\u{feff}1 + 2"), "3");
    assert!(value("1\u{feff}").contains("invalid text"));
}

#[test]
fn takes_tokens_of_no_width() {
    use layout::Token::{Dedent, Indent, Line};
    let parse = |tokens| shown(layout::parse_Block("a\n bb", by_hand(tokens)));
    let (a, b) = (|| (Line { width: 1 }, 0..1), || (Line { width: 2 }, 3..5));
    assert_eq!(parse(vec![a(), (Indent, 3..3), b(), (Dedent, 5..5)]), "21");
    assert_eq!(
        parse(vec![a(), (Indent, 3..3), (Indent, 3..3)]),
        "2:2: expected line, found indent"
    );
    assert_eq!(
        parse(vec![a(), (Indent, 3..3), b(), (Dedent, 5..5), (Dedent, 5..5)]),
        "2:4: expected line or end of input, found dedent"
    );
}

#[test]
fn mends_spans_that_do_not_fit_the_source() {
    let source = "é+1";
    let offsets = || [0, 1, 2, 4, 9, usize::MAX].into_iter();
    let spans = || offsets().flat_map(|start| offsets().map(move |end| start..end));
    for (first, second) in spans().flat_map(|first| spans().map(move |it| (first.clone(), it))) {
        let number = || Token::Number(Amount(1));
        let sum =
            || vec![(number(), first.clone()), (Token::Plus, second.clone()), (number(), 3..4)];
        assert_eq!(typed::parse_E(source, by_hand(sum())).unwrap(), 2);

        let tree = tree::parse_E(source, by_hand(sum())).unwrap();
        let mut parts: Vec<_> = tree.tokens().map(|it| (it.span().start, it.text())).collect();
        parts.extend(tree.skipped().map(|it| (it.span().start, it.text())));
        parts.sort_unstable();
        assert_eq!(parts.iter().map(|it| it.1).collect::<String>(), source);

        let twice = vec![(number(), first.clone()), (number(), second.clone())];
        let error = tree::parse_E(source, by_hand(twice)).unwrap_err();
        assert!(source.get(error.span()).is_some(), "{error:?}");
    }
}

#[test]
fn reads_no_further_than_the_error_or_the_end() {
    let mut read = 0;
    let endless =
        std::iter::repeat_with(|| (Ok::<_, ()>(Token::Plus), 0..1)).inspect(|_| read += 1);
    assert!(tree::parse_E("+", endless).is_err());
    assert_eq!(read, 1);

    let mut unfused = [Some(Token::Number(Amount(5))), None, Some(Token::Plus)].into_iter();
    let tokens = std::iter::from_fn(|| unfused.next()?.map(|token| (Ok::<_, ()>(token), 0..1)));
    assert_eq!(typed::parse_E("5", tokens).unwrap(), 5);
}

#[test]
fn limits_depth_but_not_length() {
    assert!(value(&"(".repeat(100_000)).contains("nesting is too deep"));
    assert_eq!(value(&("1+".repeat(99_999) + "1")), "100000");
}
