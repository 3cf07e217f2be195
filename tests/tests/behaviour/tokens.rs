//! The lexer that the macro builds.

use foretell::{ErrorKind, Tree, tree::Language};

use crate::shown;

/// Each token as `name:text`.
fn lexed<R: Language>(tree: Result<Tree<R>, foretell::ParseError>) -> String {
    let tree = tree.unwrap();
    let tokens: Vec<_> = tree.tokens().map(|it| format!("{}:{}", it.name(), it.text())).collect();
    tokens.join(" ")
}

#[test]
fn the_longest_match_wins_then_a_literal_then_the_earlier_pattern() {
    foretell::grammar! {
        token hex = "[0-9a-f]+";
        token word = "[a-z]+";
        S = (hex | word | "add" | "<" | "<=")*;
    }
    assert_eq!(
        lexed(parse_S("add adds ad added<=<")),
        r#""add":add word:adds hex:ad hex:added "<=":<= "<":<"#
    );
}

#[test]
fn three_tokens_are_built_in() {
    foretell::grammar! { S = (id | num | string | ".")*; }
    assert_eq!(lexed(parse_S("_a1 été 変数 aé")), "id:_a1 id:été id:変数 id:aé");
    assert_eq!(lexed(parse_S("12 1.5 1.a")), r#"num:12 num:1.5 num:1 ".":. id:a"#);
    assert_eq!(lexed(parse_S(r#""" "é\"\\""#)), r#"string:"" string:"é\"\\""#);
    for bad in [r#"a "b"#, "a €", r#"a "\""#] {
        let error = parse_S(bad).unwrap_err();
        assert_eq!((error.kind(), error.span().start), (ErrorKind::InvalidText, 2), "{bad}");
    }
}

#[test]
fn a_built_in_name_may_be_declared_again() {
    foretell::grammar! {
        token id = "[a-z-]+";
        S -> id num string;
        num -> 0 | 1;
        string -> ;
    }
    assert_eq!(shown(parse_S("a-b 1")), r#"(S "a-b" (num "1") (string))"#);
    assert!(parse_S("é 1").is_err());
}

fn long_bracket(opener: &str, rest: &str) -> Option<usize> {
    let closer = opener.replace('[', "]");
    Some(rest.find(&closer)? + closer.len())
}

fn nested_comment(_: &str, rest: &str) -> Option<usize> {
    let (mut depth, mut at) = (1, 0);
    while depth > 0 {
        match rest.as_bytes().get(at..at + 2)? {
            b"(*" => (depth, at) = (depth + 1, at + 2),
            b"*)" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

#[test]
fn a_function_extends_a_token_or_a_skip() {
    foretell::grammar! {
        token long_string = r"\[=*\[" => long_bracket;
        token counted = "[0-9]:" => |opener, _| opener[..1].parse().ok();
        skip r"\(\*" => nested_comment;
        S = (long_string | counted | "[" | "(")*;
    }
    let tokens = r#"long_string:[=[a]]b]=] "[":[ "(":( counted:2:[["#;
    assert_eq!(lexed(parse_S("[=[a]]b]=] [ (* a (* é *) b *) ( 2:[[")), tokens);
    // The last two give a length that is past the end, and inside a character.
    for bad in ["( [[a]", "( (* (* *)", "( 9:a", "( 1:é"] {
        let error = parse_S(bad).unwrap_err();
        assert_eq!((error.kind(), error.span().start), (ErrorKind::InvalidText, 2), "{bad}");
    }
}

#[test]
fn a_dot_stops_at_the_line_end_and_a_lazy_repetition_at_the_first_closer() {
    foretell::grammar! {
        skip "//.*";
        skip r"/\*.*?\*/";
        skip r"(?s)<!--.*?-->";
        token quoted = "'.+?'";
        S = (id | quoted)*;
    }
    assert_eq!(lexed(parse_S("a // b\nc /* d **/ e /* f */ g")), "id:a id:c id:e id:g");
    assert_eq!(lexed(parse_S("<!-- a\n---> b <!---->")), "id:b");
    assert_eq!(lexed(parse_S("'a' b '''")), "quoted:'a' id:b quoted:'''");
    assert!(parse_S("/* a\n */").is_err());
}

#[test]
fn a_long_run_of_ascii_stops_at_any_other_character() {
    foretell::grammar! {
        token note = r"<[\x00-\x7f]*?>";
        token mixed = r"\{[\x00-\x7fé]*?\}";
        S = (note | mixed | "<" | id | ">")*;
    }
    for length in 1..80 {
        let run = "a".repeat(length);
        assert_eq!(lexed(parse_S(&format!("<{run}>>"))), format!(r#"note:<{run}> ">":>"#));
        assert_eq!(
            lexed(parse_S(&format!("<{run}é{run}>"))),
            format!(r#""<":< id:{run}é{run} ">":>"#)
        );
        assert_eq!(lexed(parse_S(&format!("{{{run}é{run}}}"))), format!("mixed:{{{run}é{run}}}"));
        assert!(parse_S(&format!("{{{run}ü{run}}}")).is_err());
    }
}

#[test]
fn in_context_a_token_gives_way_only_where_its_rival_can_stand() {
    foretell::grammar! {
        #![contextual]
        token name = "[a-z]+";
        token hex = "[0-9a-f]+";
        token path = "[a-z.]+";
        S = (name ("." name)* ";" | "#" hex | "use" path ";" | "(" Mark name ")" | "[" Mark hex "]")*;
        Mark = "!";
    }
    assert_eq!(
        lexed(parse_S("ab.cd; #ab use ab.cd; (!ab) [!ab]")),
        [
            r#"name:ab ".":. name:cd ";":; "#,
            r##""#":# hex:ab "use":use path:ab.cd ";":; "##,
            r#""(":( "!":! name:ab ")":) "[":[ "!":! hex:ab "]":]"#
        ]
        .concat()
    );
    assert_eq!(parse_S("(!a1)").unwrap_err().span(), 3..4);
}

#[test]
fn blanks_and_a_leading_byte_order_mark_are_skipped() {
    foretell::grammar! { skip "#.*"; S = id*; }
    assert_eq!(lexed(parse_S("\u{feff} a\t\r\nb # c")), "id:a id:b");
    assert!(parse_S("a \u{feff}").is_err() && parse_S("a \u{c}").is_err());
}

#[test]
fn whitespace_can_be_replaced() {
    foretell::grammar! { #![whitespace = r"[ \t]+"] Lines = id ** "\n"; }
    assert_eq!(shown(parse_Lines("a \n\tb")), r#"(Lines "a" "\n" "b")"#);
    assert!(parse_Lines("a\r\nb").is_err());
}

#[test]
fn whitespace_can_be_removed() {
    foretell::grammar! { #![whitespace = ""] Path = id ++ "/"; }
    assert!(parse_Path("a/b").is_ok());
    assert_eq!(parse_Path("a /b").unwrap_err().span(), 1..2);
}
