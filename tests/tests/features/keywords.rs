//! `#![ignore_case]`, `#![soft]` and `#![split]`.

use logos::Logos;

use crate::shown;

mod any_case {
    foretell::grammar! {
        #![ignore_case]
        token hex = "0x[a-f]+";

        #[precedence(left("OR"), left("and"), prefix("Not"))]
        E: String = l:E "OR" r:E { format!("({l} | {r})") }
                  | l:E "and" r:E { format!("({l} & {r})") }
                  | "Not" e:E { format!("!{e}") }
                  | word:("été" | "<a>") { format!("[{word}]") }
                  | name:(id | hex) { name.to_owned() };
    }
}

mod soft {
    foretell::grammar! {
        #![soft("get", "set")]
        Members -> Members Member | Member;
        Member -> get id ";" | set id = id ";" | let id ";";
    }
}

mod soft_operators {
    foretell::grammar! {
        #![ignore_case]
        #![soft("mod", "as")]

        #[precedence(left("+"), left("mod"), postfix("as"))]
        E: String = l:E "+" r:E { format!("({l} + {r})") }
                  | l:E "mod" r:E { format!("({l} % {r})") }
                  | e:E "as" ty:id { format!("{ty}({e})") }
                  | name:id { name.to_owned() }
                  | "(" E ")";
    }
}

mod split {
    foretell::grammar! {
        #![split(">>", ">>>", ">=")]

        Let: String = ty:Type "=" value:E { format!("{ty} := {value}") };
        Type: String = name:id { name.to_owned() }
                     | outer:Type "<" inner:Type close:">" { format!("{outer}[{inner}{close}{:?}", span!(close)) };

        #[precedence(nonassoc(">", ">="), left(">>", ">>>"))]
        E: i64 = l:E ">" r:E { (l > r).into() } | l:E ">=" r:E { (l >= r).into() }
               | l:E ">>" r:E { l >> r } | l:E ">>>" r:E { l >> (2 * r) }
               | n:num { n.parse()? };
    }
}

#[derive(Logos)]
#[logos(skip " ")]
enum Token {
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token(">>")]
    Shift,
    #[token("of")]
    Of,
    #[regex("[a-z]+")]
    Name,
}

mod own {
    use super::Token;

    foretell::grammar! {
        #![tokens(Token)]
        #![soft("of")]
        #![split(">>")]
        token "<" = Token::Less;
        token ">" = Token::Greater;
        token ">>" = Token::Shift;
        token "of" = Token::Of;
        token id = Token::Name;

        S = T (">>" id)?;
        T = id ("<" T ">" | "of" T)?;
    }
}

#[test]
fn literals_match_in_any_case_and_keep_their_text() {
    assert_eq!(shown(any_case::parse_E("a oR NOT b AND c or D")), "((a | (!b & c)) | D)");
    assert_eq!(shown(any_case::parse_E("ÉtÉ and <A>")), "([ÉtÉ] & [<A>])");
}

#[test]
fn longer_names_and_patterns_are_not_affected_by_ignore_case() {
    assert_eq!(shown(any_case::parse_E("ORbit or nothing")), "(ORbit | nothing)");
    assert_eq!(shown(any_case::parse_E("0xff")), "0xff");
    assert_eq!(any_case::parse_E("0xFF").unwrap_err().kind(), foretell::ErrorKind::InvalidText);
}

#[test]
fn errors_spell_a_literal_as_the_grammar_does() {
    let error = r#"1:3: expected "OR", "and" or end of input, found "NOT""#;
    assert_eq!(shown(any_case::parse_E("a NOT")), error);
}

#[test]
fn a_soft_keyword_is_a_name_where_it_cannot_be_a_keyword() {
    use soft::Terminal;
    let tree = soft::parse_Members("get get; set set = get;").unwrap();
    let expected =
        r#"(Members (Members (Member "get" "get" ";")) (Member "set" "set" "=" "get" ";"))"#;
    assert_eq!(tree.to_string(), expected);
    let first: Vec<_> = tree.tokens().take(2).map(|token| token.terminal()).collect();
    assert_eq!(first, [Terminal::Get, Terminal::id]);
}

#[test]
fn soft_keywords_leave_errors_exact() {
    assert_eq!(shown(soft::parse_Members("let let;")), r#"1:5: expected id, found "let""#);
    assert_eq!(shown(soft::parse_Members("get set get")), r#"1:9: expected ";", found "get""#);
    assert_eq!(shown(soft::parse_Member("let get")), r#"1:8: expected ";", found end of input"#);
}

#[test]
fn soft_keywords_can_be_operators() {
    let parse = |source| shown(soft_operators::parse_E(source));
    assert_eq!(parse("mod MOD Mod + as as AS"), "((mod % Mod) + AS(as))");
    assert_eq!(parse("(mod) mod (as)"), "(mod % as)");
    assert!(parse(&"(".repeat(100_000)).contains("nesting is too deep"));
}

#[test]
fn a_split_terminal_is_whole_where_it_can_be() {
    assert_eq!(shown(split::parse_E("64 >> 1 >>> 2")), "2");
    assert_eq!(shown(split::parse_E("8 >> 1 >= 4")), "1");
    assert_eq!(shown(split::parse_E("8 > > 1")), r#"1:5: expected num, found ">""#);
}

#[test]
fn each_part_of_a_split_terminal_has_its_own_text_and_span() {
    assert_eq!(shown(split::parse_Let("A<B<C>> = 8 >> 1")), "A[B[C>5..6>6..7 := 4");
    assert_eq!(shown(split::parse_Type("A<B<C<D>>>")), "A[B[C[D>7..8>8..9>9..10");
    assert_eq!(shown(split::parse_Let("A<B>= 1")), "A[B>3..4 := 1");
}

#[test]
fn an_error_can_be_at_the_second_part() {
    assert_eq!(shown(split::parse_Let("A<B>> = 1")), r#"1:5: expected "<" or "=", found ">""#);
    assert_eq!(shown(split::parse_Let("A >> = 1")), r#"1:3: expected "<" or "=", found ">>""#);
}

#[test]
fn soft_and_split_work_on_the_users_own_tokens() {
    let source = "of of a<b<of>> >> of";
    let tree = own::parse_S(source, Token::lexer(source).spanned());
    assert_eq!(
        shown(tree),
        r#"(S (T "of" "of" (T "a" "<" (T "b" "<" (T "of") ">") ">")) ">>" "of")"#
    );
}
