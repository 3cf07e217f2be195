//! Grammars that `macro_rules!` writes, and names that generated code must not take.

use crate::shown;

macro_rules! folding {
    ($name:ident: $t:ty, $mark:literal, $pattern:literal, $fold:expr, $scale:expr) => {
        foretell::grammar! {
            token digits = $pattern;
            $name: $t = l:$name $mark r:Item { $fold(l, r) } | Item;
            Item: $t = n:digits { n.parse::<$t>()? * $scale };
            #[start] Items: Vec<$t> = Item*;
        }
    };
}

#[test]
fn fragments_stand_for_names_types_terminals_patterns_and_code() {
    folding!(Sum: std::primitive::i64, "+", "[0-9]+", i64::wrapping_add, 1 + 1);
    assert_eq!(parse_Sum("1 + 2").unwrap(), 6);
    assert_eq!(parse_Items("1 2").unwrap(), [2, 4]);
}

#[test]
fn a_fragment_may_be_a_whole_action_with_the_callers_labels() {
    macro_rules! word {
        ($(#[$attribute:meta])* $t:ty, $label:ident, $action:block) => {
            foretell::grammar! { $(#[$attribute])* Word: $t = $label:id $action; }
        };
    }
    word!(
        /// One word.
        #[start]
        (&'src str, usize),
        w,
        { (w, span!(w).end) }
    );
    assert_eq!(parse_Word(" ab").unwrap(), ("ab", 3));
}

#[test]
fn a_repetition_of_fragments_writes_alternatives() {
    macro_rules! keywords {
        ($($word:literal => $value:expr),*) => {
            foretell::grammar! { Keyword: i32 -> $($word { $value })|*; }
        };
    }
    keywords!("one" => 1, "minus" => -1, 7 => 7, -2 => -2);
    assert_eq!(["one", "minus", "7", "-2"].map(|it| parse_Keyword(it).unwrap()), [1, -1, 7, -2]);
}

#[test]
fn marks_that_come_through_a_macro_are_not_joined() {
    macro_rules! operators {
        ($($mark:tt)*) => {
            foretell::grammar! { S -> $(id $mark id)|* | $($mark)|*; }
        };
    }
    operators!(+ <= *);
    assert_eq!(shown(parse_S("a <= b")), r#"(S "a" "<=" "b")"#);
    assert_eq!(shown(parse_S("*")), r#"(S "*")"#);
}

#[test]
fn marks_that_touch_in_a_macros_body_stay_together() {
    macro_rules! grammar {
        ($first:tt, $second:tt) => {
            foretell::grammar! {
                S -> id := List |> Pairs $first $second;
                List = id ++ ",";
                Pairs = num ** ":";
            }
        };
    }
    // Rust calls this `+` joint, since the comma touches it.
    grammar!(+, -);
    let tree = r#"(S "a" ":=" (List "b" "," "c") "|>" (Pairs "1" ":" "2") "+" "-")"#;
    assert_eq!(shown(parse_S("a := b, c |> 1:2 + -")), tree);
}

#[test]
#[allow(non_upper_case_globals, dead_code)]
fn the_users_items_are_not_shadowed_and_shadow_nothing() {
    fn source() -> usize {
        1
    }
    fn p() -> usize {
        2
    }
    fn span() -> usize {
        3
    }
    struct Rule(usize);
    struct Terminal;
    const END: usize = 4;
    const TABLE: usize = 5;
    mod core {}
    mod logos {}
    mod std {}
    foretell::grammar! {
        S: Rule = w:id n:(num { END })? { Rule(source() + p() + span() + n.unwrap_or(TABLE) + span!(w).len()) };
    }
    assert_eq!((parse_S("ab").unwrap().0, parse_S("ab 1").unwrap().0), (13, 12));
}

#[test]
fn a_context_may_have_any_name() {
    foretell::grammar! {
        #![context(source: usize, parser: &mut usize, p: &str, text: u8)]
        S: usize = id { *parser += source; p.len() + usize::from(text) };
    }
    let mut total = 1;
    assert_eq!((parse_S("a", 2, &mut total, "abc", 1).unwrap(), total), (4, 3));
}
