//! Typed grammars: what an alternative gives, and when its action runs.

use std::num::ParseIntError;
use std::ops::Range;

use foretell::ErrorKind;

#[test]
fn left_recursion_folds_to_the_left_and_a_failed_action_keeps_its_cause() {
    foretell::grammar! {
        Sum: i64  -> l:Sum + r:Term { l + r } | l:Sum - r:Term { l - r } | Term;
        Term: i64 -> n:num { n.parse()? } | ( Sum );
    }
    assert_eq!(parse_Sum("8 - 3 - 2").unwrap(), 3);
    assert_eq!(parse_Sum("8 - (3 - 2)").unwrap(), 7);
    let error = parse_Sum("1 +  2.5  + 3").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::FailedAction, 5..8));
    assert!(error.cause().unwrap().is::<ParseIntError>());
    assert!(std::error::Error::source(&error).unwrap().is::<ParseIntError>());
}

#[test]
fn the_cause_may_be_the_users_own_type() {
    #[derive(Debug, PartialEq)]
    enum Fault {
        Number,
        Zero,
    }
    impl From<ParseIntError> for Fault {
        fn from(_: ParseIntError) -> Self {
            Self::Number
        }
    }
    foretell::grammar! {
        #![error(Fault)]
        Quotient: u8 -> l:Quotient / r:Byte { l.checked_div(r).ok_or(Fault::Zero)? } | Byte;
        Byte: u8 -> n:num { n.parse()? };
    }
    let error = parse_Quotient("8 / 2 / 0 / 1").unwrap_err();
    assert_eq!((error.span(), error.cause()), (0..9, Some(&Fault::Zero)));
    assert_eq!(parse_Quotient("256").unwrap_err().into_cause(), Some(Fault::Number));
}

#[test]
fn an_alternative_without_an_action_passes_on_what_is_not_a_literal() {
    foretell::grammar! {
        Several: (&'src str, u8, Vec<&'src str>) = "(" Triple ")";
        Triple: (&'src str, u8, Vec<&'src str>) = id "=" One "[" Text ** "," "]";
        One: u8 = "(" One ")" | "one" { 1 };
        #[start] NoSymbol: &'src str = "not" "in" | "in" | ε;
        Text = id "." id;
        #[start] Unit: () = id One | num*;
    }
    assert_eq!(parse_Several("(a = (one) [b . c, d.e])").unwrap(), ("a", 1, vec!["b . c", "d.e"]));
    assert_eq!(parse_NoSymbol(" not  in ").unwrap(), "not  in");
    assert_eq!(parse_NoSymbol(" ").unwrap(), "");
    assert!(parse_Unit("a one").is_ok() && parse_Unit("1 2").is_ok());
}

#[test]
fn a_label_takes_in_a_repetition_and_may_name_a_literal() {
    foretell::grammar! {
        S: String = open:"[" items:id ** "," last:"!"? marks:("+" | "-")* "]" {
            format!("{open} {items:?} {last:?} {marks:?}")
        };
    }
    assert_eq!(parse_S("[a, b ! + -]").unwrap(), r#"[ ["a", "b"] Some("!") ["+", "-"]"#);
}

#[test]
fn values_are_moved_and_may_borrow_from_the_input() {
    struct Bare<'a>(&'a str);
    struct Pair<'a>(Bare<'a>, Option<Box<Pair<'a>>>);
    foretell::grammar! {
        List: Pair<'src> -> a:Word , b:List { Pair(a, Some(Box::new(b))) } | a:Word { Pair(a, None) };
        Word: Bare<'_> -> word:id { Bare(word) };
    }
    let source = String::from("ab, cd");
    let Pair(Bare(first), rest) = parse_List(&source).unwrap();
    assert!(std::ptr::eq(first, &source[..2]));
    assert_eq!(rest.unwrap().0.0, "cd");
}

#[test]
fn spans_leave_out_skipped_text() {
    foretell::grammar! {
        skip "#.*";
        S: [Range<usize>; 5] = before:Empty "(" words:id* after:Empty ")" last:"!"? {
            [span!(), before, span!(words), after, span!(last)]
        };
        Empty: Range<usize> = { span!() };
    }
    let [whole, before, words, after, last] = parse_S("  ( a b #c\n ) #d").unwrap();
    assert_eq!((whole, words), (2..13, 4..7));
    for empty in [before, after, last] {
        assert_eq!(empty.start, empty.end);
    }
}

#[test]
fn spans_follow_the_written_grammar_through_the_rewrites() {
    foretell::grammar! {
        #![context(log: &mut Vec<Range<usize>>)]
        Left: () -> l:Left + Right { log.extend([span!(l), span!()]) } | Right;
        Right: () -> id ^ r:Right { log.extend([span!(r), span!()]) } | id;
    }
    let mut log = Vec::new();
    parse_Left(" a + b ^ c ^ d + e ", &mut log).unwrap();
    assert_eq!(log, [13..14, 9..14, 9..14, 5..14, 1..2, 1..14, 1..14, 1..18]);
}

#[test]
fn each_action_runs_once_after_its_children_and_as_soon_as_it_is_known() {
    foretell::grammar! {
        #![context(log: &mut String)]
        List: () -> List , Item { log.push('L') } | Item { log.push('l') };
        Item: () -> X c a { log.push('1') } | Y c b { log.push('2') } | n Item { log.push('n') };
        X: () -> i { log.push('x') };
        Y: () -> i { log.push('y') };
    }
    let run = |input| {
        let mut log = String::new();
        (parse_List(input, &mut log).is_ok(), log)
    };
    assert_eq!(run("i c a, n n i c b"), (true, "x1ly2nnL".to_owned()));
    assert_eq!(run("i c a, i c"), (false, "x1l".to_owned()));
}

#[test]
fn an_action_may_return_early_and_hide_a_question_mark_in_a_macro() {
    macro_rules! number {
        ($text:expr) => {
            $text.parse::<u8>()?
        };
    }
    foretell::grammar! {
        S: u8 = n:num { number!(n) }
              | word:id { if word == "bad" { return Err("a bad word".into()); } 0 }
              | text:string { let first = || text.chars().nth(1)?.to_digit(10); first().map_or(0, |it| it as u8) };
    }
    assert_eq!((parse_S("7").unwrap(), parse_S("\"4\"").unwrap()), (7, 4));
    assert_eq!(parse_S("700").unwrap_err().kind(), ErrorKind::FailedAction);
    assert_eq!(parse_S(" bad").unwrap_err().to_string(), "1:2: a bad word");
}

#[test]
fn a_bound_value_is_mutable() {
    foretell::grammar! {
        List: Vec<&str> -> list:List item:id { list.push(item); list } | { Vec::new() };
    }
    assert_eq!(parse_List("a b").unwrap(), ["a", "b"]);
}

#[test]
fn types_may_hold_arrows_commas_and_semicolons() {
    foretell::grammar! {
        All: (fn(u8) -> u8, Box<dyn Fn(&str) -> &str>, Result<[u8; 2], ()>) -> Double Trim Both;
        Double: fn(u8) -> u8 -> double { |n| n * 2 };
        Trim: Box<dyn Fn(&str) -> &str> = "trim" { Box::new(str::trim) };
        Both: Result<[u8; 2], ()>= "both" { Ok([1, 2]) };
    }
    let (double, trim, both) = parse_All("double trim both").unwrap();
    assert_eq!((double(2), trim(" a "), both), (4, "a", Ok([1, 2])));
}
