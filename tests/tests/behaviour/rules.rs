//! The two notations.

use crate::shown;

#[test]
fn the_smallest_program() {
    foretell::grammar! {
        E -> E + T | T;
        T -> T * F | F;
        F -> ( E ) | id;
    }
    assert_eq!(shown(parse_E("a + b")), r#"(E (E (T (F "a"))) "+" (T (F "b")))"#);
    assert_eq!(shown(parse_E("a + * b")), r#"1:5: expected "(" or id, found "*""#);
    assert_eq!(shown(parse_F("(a)")), r#"(F "(" (E (T (F "a"))) ")")"#);
}

#[test]
fn spaces_between_a_name_and_a_mark_change_nothing() {
    foretell::grammar! { E->E+T|T;T->T*F|F;F->-F|(E)|[E]|id; }
    let tree = r#"(E (E (T (F "-" (F "a")))) "+" (T (T (F "b")) "*" (F "c")))"#;
    assert_eq!(shown(parse_E("-a+b*c")), tree);
    assert!(parse_E("[(a)]").is_ok());
}

#[test]
fn touching_marks_form_one_terminal_but_a_semicolon_ends_the_rule() {
    foretell::grammar! { S -> a == b | a <= b | a || b | a < = c | a ++; }
    assert_eq!(shown(parse_S("a==b")), r#"(S "a" "==" "b")"#);
    assert_eq!(shown(parse_S("a||b")), r#"(S "a" "||" "b")"#);
    assert_eq!(shown(parse_S("a< =c")), r#"(S "a" "<" "=" "c")"#);
    assert_eq!(shown(parse_S("a++")), r#"(S "a" "++")"#);
    assert!(parse_S("a = = b").is_err());
}

#[test]
fn numbers_words_and_quoted_marks_stand_for_themselves() {
    foretell::grammar! {
        S -> 1 A | 2.5 | if a then A ELSE A | "|" ";" ":" "#" "{" "}" "(" "]" '!';
        A -> a;
    }
    assert_eq!(shown(parse_S("1 a")), r#"(S "1" (A "a"))"#);
    assert_eq!(shown(parse_S("2.5")), r#"(S "2.5")"#);
    assert!(parse_S("if a then a ELSE a").is_ok());
    assert_eq!(parse_S("|;:#{}(]!").unwrap().root().children().count(), 9);
}

#[test]
fn an_empty_alternative_is_nothing_or_epsilon_and_a_repeated_name_adds_alternatives() {
    foretell::grammar! {
        S -> A B C;
        A -> a | ;
        B -> ε | b;
        C -> c;
        C = "d"+;
        C -> ;
    }
    assert_eq!(shown(parse_S("")), "(S (A) (B) (C))");
    assert_eq!(shown(parse_S("a b c")), r#"(S (A "a") (B "b") (C "c"))"#);
    assert_eq!(shown(parse_S("d d")), r#"(S (A) (B) (C "d" "d"))"#);
}

#[test]
fn every_ebnf_form_has_its_value() {
    foretell::grammar! {
        Keyword: &'src str = "let";
        Choice: &'src str = "<" ( id | "-" num ) ">";
        Maybe: Option<&'src str> = id?;
        Any: Vec<&'src str> = id*;
        Several: Vec<&'src str> = id+;
        AnyApart: Vec<&'src str> = id ** ",";
        SeveralApart: Vec<&'src str> = id ++ ",";
        List<T>: Vec<T> = "[" T ** "," "]";
        Rows: Vec<Vec<&'src str>> = List<List<num> >;
        #[start] All = "1:" Choice | "2:" Maybe | "3:" Any | "4:" Several | "5:" AnyApart | "6:" SeveralApart | Rows;
    }
    assert_eq!(parse_Keyword(" let ").unwrap(), "let");
    assert_eq!((parse_Choice("<a>").unwrap(), parse_Choice("<-1>").unwrap()), ("a", "1"));
    assert_eq!((parse_Maybe("a").unwrap(), parse_Maybe("").unwrap()), (Some("a"), None));
    assert_eq!((parse_Any("a b").unwrap(), parse_Any("").unwrap()), (vec!["a", "b"], vec![]));
    assert_eq!(parse_Several("a b").unwrap(), ["a", "b"]);
    assert_eq!(parse_AnyApart("a, b").unwrap(), ["a", "b"]);
    assert!(parse_AnyApart("").unwrap().is_empty());
    assert_eq!(parse_SeveralApart("a").unwrap(), ["a"]);
    assert!(parse_Several("").is_err() && parse_SeveralApart("").is_err());
    assert!(parse_AnyApart("a,").is_err() && parse_AnyApart("a b").is_err());
    assert_eq!(parse_Rows("[[1, 2], []]").unwrap(), [vec!["1", "2"], vec![]]);
}

#[test]
fn textbook_grammars_are_not_taken_for_slips() {
    foretell::grammar! {
        S -> While | id := Postfix | type T | re R;
        While -> while id do S;
        Postfix -> Postfix Postfix + | Postfix Postfix * | a;
        T -> Atom -> T | Atom;
        Atom -> int | ( T );
        R -> R * | R + | a;
    }
    for input in ["while x do y := a a + a *", "type (int -> int) -> int", "re a * +"] {
        assert_eq!(parse_S(input).unwrap().root().text(), input);
    }
}

#[test]
fn rules_tokens_and_labels_may_be_named_like_keywords_and_common_types() {
    mod tree {
        foretell::grammar! {
            token fn = "f+";
            token Self = "s+";
            type = loop:match Option Token Rule Terminal self;
            match -> fn;
            Option -> Self;
            Token -> t;
            Rule -> r;
            Terminal -> ;
            self -> ;
        }
    }
    mod typed {
        foretell::grammar! {
            Result: usize = type:Vec r#fn:Some source:id p:id value:id { r#type + r#fn + source.len() + p.len() + value.len() };
            Vec: usize = in:num { r#in.len() };
            Some: usize = "," { 10 };
        }
    }
    let tree = tree::parse_type("ff s t r").unwrap();
    assert_eq!(tree.root().rule(), tree::Rule::r#type);
    assert_eq!(tree.root().child("loop").unwrap().rule(), Some(tree::Rule::r#match));
    assert_eq!(tree.tokens().next().unwrap().terminal(), tree::Terminal::r#fn);
    assert_eq!(shown(tree::parse_self("")), "(self)");
    assert_eq!(typed::parse_Result("12, a b c").unwrap(), 15);
}

#[test]
fn names_and_keywords_may_be_in_any_script() {
    foretell::grammar! {
        Größe -> wenn значение:id 則 Größe | "≤" | für;
    }
    let tree = parse_Größe("wenn fürst 則 für").unwrap();
    assert_eq!(tree.to_string(), r#"(Größe "wenn" "fürst" "則" (Größe "für"))"#);
    assert_eq!(tree.root().child("значение").unwrap().text(), "fürst");
    assert!(parse_Größe("wenn wenné 則≤").is_ok());
    assert!(parse_Größe("wenn für 則 für").is_err());
}

#[test]
fn an_included_file_joins_the_rules_around_it() {
    fn scale() -> usize {
        10
    }
    foretell::grammar! {
        Braced: usize = "{" Count "}";
        include "tests/behaviour/included.grammar";
    }
    assert_eq!(parse_Braced("{ a, b }").unwrap(), 22);
    assert_eq!(parse_Words_prime(", a, b").unwrap(), ["a", "b"]);
}
