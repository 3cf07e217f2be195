//! Each option together with `#![recover]`, left recursion and precedence.

use foretell::tree::Language;
use foretell::{ErrorKind, ParseError, Tree};
use miette::Diagnostic;

use crate::own_lexer::{Token, lex};

mod own {
    use crate::own_lexer::{Amount, Token};

    foretell::grammar! {
        #![recover]
        #![tokens(Token<'src>)]
        token "+" = Token::Plus;
        token "*" = Token::Star;
        token "(" = Token::Open;
        token ")" = Token::Close;
        token num: Amount = Token::Number(_);

        #[precedence(left("+"), left("*"))]
        E: i64 -> l:E + r:E { l + r } | l:E * r:E { l * r } | n:num { n.0 } | ( E );
    }
}

mod keywords {
    foretell::grammar! {
        #![recover]
        #![ignore_case]
        #![soft("let")]
        #![split(">>")]

        Lets = Lets Let | Let;
        Let = "let" id ":" Type "=" E ";";
        Type = id ("<" Type ">")?;
        #[precedence(left(">>"))]
        E = E ">>" E | id;
    }
}

mod everything_typed {
    use foretell as renamed;

    #[derive(Debug, PartialEq)]
    pub struct Unknown;

    renamed::grammar! {
        #![crate = renamed]
        #![recover]
        #![error(Unknown)]
        #![context(names: &'n [&'n str])]

        Call: Vec<usize> = "(" Comma<E> ")";
        Comma<T>: Vec<T> = list:Comma<T> "," last:T { list.push(last); list } | first:T { vec![first] };

        #[start]
        #[precedence(left("+"))]
        E: usize = l:E "+" r:E { l + r }
                 | name:id { names.iter().position(|known| *known == name).ok_or(Unknown)? };
    }
}

mod refusing {
    thread_local! {
        pub static READ: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
    }

    fn closer(_: &str, rest: &str) -> Option<usize> {
        READ.set(READ.get() + rest.len());
        rest.find(']').map(|at| at + 1)
    }

    foretell::grammar! {
        #![recover]
        token block = r"\[" => closer;
        Items = (block | id)*;
    }
}

/// The tree, then each error.
fn report<R>((tree, errors): (Tree<R>, Vec<ParseError>)) -> Vec<String> {
    [tree.to_string()].into_iter().chain(errors.iter().map(ToString::to_string)).collect()
}

fn assert_lossless<R: Language>(tree: &Tree<R>) {
    let mut parts: Vec<_> = tree.tokens().map(|it| (it.span().start, it.text())).collect();
    parts.extend(tree.skipped().map(|it| (it.span().start, it.text())));
    parts.sort_by_key(|(start, _)| *start);
    assert_eq!(parts.iter().map(|it| it.1).collect::<String>(), tree.source());
}

/// The sentence, and each way to drop one of its words or put another before one.
fn slips(sentence: &str, others: &[&str]) -> Vec<String> {
    let words: Vec<&str> = sentence.split(' ').collect();
    let mut sources = vec![sentence.to_owned()];
    for at in 0..words.len() {
        sources.push([&words[..at], &words[at + 1..]].concat().join(" "));
        sources
            .extend(others.iter().map(|it| [&words[..at], &[it], &words[at..]].concat().join(" ")));
    }
    sources
}

#[test]
fn recovers_in_the_users_own_tokens() {
    let source = "(1 + 2 * 3";
    let tree = r#"(E "(" (E (E "1") "+" (E (E "2") "*" (E "3"))) (MISSING ")"))"#;
    let error = r#"1:11: expected ")", "*" or "+", found end of input (insert `)`)"#;
    assert_eq!(report(own::recover_E(source, lex(source))), [tree, error]);
}

#[test]
fn each_error_of_the_users_lexer_keeps_its_own_cause() {
    let source = "1 é + 2 + 3 + 4 + 99999999999999999999 + 5 + 6 + 7 @ + 8";
    let (tree, errors) = own::recover_E(source, lex(source));
    let found: Vec<_> =
        errors.iter().map(|it| it.message().split_once("found ").unwrap().1).collect();
    let too_large = r#"invalid text "99999999999999999999" (TooLarge)"#;
    assert_eq!(found, [r#"invalid text "é" (Unknown)"#, too_large, r#""@""#]);
    let passed_over = tree.tokens().filter(|token| token.is_unexpected());
    assert_eq!(
        passed_over.map(|it| it.terminal()).collect::<Vec<_>>(),
        [own::Terminal::Invalid; 3]
    );
}

#[test]
fn bad_spans_leave_the_tree_lossless() {
    let tokens = [(Token::Open, 0..1), (Token::Close, 0..2), (Token::Plus, 1..99)];
    let (tree, errors) =
        own::recover_E("é+", tokens.map(|(token, span)| (Ok::<_, ()>(token), span)));
    assert_lossless(&tree);
    assert_eq!(errors[0].message(), r#"expected "(" or num, found "é""#);
}

#[test]
fn the_first_error_in_own_tokens_is_that_of_a_plain_parse() {
    for source in slips("( 1 + 2 ) * 3", &["(", ")", "+", "4", "@", "é"]) {
        let (tree, errors) = own::recover_E(&source, lex(&source));
        assert_eq!(errors.first(), own::parse_E(&source, lex(&source)).err().as_ref(), "{source}");
        assert_lossless(&tree);
    }
}

#[test]
fn keywords_stay_soft_and_terminals_split_after_an_error() {
    let (tree, errors) = keywords::recover_Lets("let a: T = b LET let: A<B<Let>> = let >> c;");
    let second = r#"(Let "LET" "let" ":" (Type "A" "<" (Type "B" "<" (Type "Let") ">") ">") "=" (E (E "let") ">>" (E "c")) ";")"#;
    assert_eq!(tree.root().nodes().last().unwrap().to_string(), second);
    assert_eq!(errors.iter().map(ParseError::repair).collect::<Vec<_>>(), [Some("insert `;`")]);
}

#[test]
fn recovery_reads_keywords_as_a_plain_parse_does() {
    let sentence = "LET let : A < B < let >> = let >> b ; let c : C = d ;";
    for source in slips(sentence, &["Let", ">>", ">", "<", ";", "?"]) {
        let (tree, errors) = keywords::recover_Lets(&source);
        assert_lossless(&tree);
        match keywords::parse_Lets(&source) {
            Ok(plain) => assert_eq!((tree, errors), (plain, Vec::new())),
            Err(error) => assert_eq!(errors.first(), Some(&error), "{source}"),
        }
    }
}

#[test]
fn recovery_needs_no_context_and_runs_no_actions() {
    use everything_typed::{Unknown, parse_Call, recover_Call, recover_E};
    assert_eq!(parse_Call("(a, b + b)", &["a", "b"]).unwrap(), [0, 2]);
    assert_eq!(parse_Call("(a)", &[]).unwrap_err().cause(), Some(&Unknown));
    assert_eq!(report(recover_E("a + b")), [r#"(E (E "a") "+" (E "b"))"#]);

    let tree = r#"(Call "(" (Comma (Comma (E "a")) "," (E (E "b") "+" (E "c"))) (MISSING ")"))"#;
    let error = r#"1:10: expected ")", "+" or ",", found end of input (insert `)`)"#;
    assert_eq!(report(recover_Call("(a, b + c")), [tree, error]);
}

#[test]
fn a_repair_is_drawn_at_the_caret_and_is_the_help_of_a_diagnostic() {
    let (_, errors) = everything_typed::recover_Call("(a");
    assert!(errors[0].render("(a", "f").ends_with("1 | (a\n  |   ^ insert `)`"));
    assert_eq!(errors[0].help().unwrap().to_string(), "insert `)`");
}

#[test]
fn a_token_function_that_keeps_refusing_reads_a_bounded_amount() {
    let source = "[ ".repeat(50_000);
    let (tree, errors) = refusing::recover_Items(&source);
    assert_lossless(&tree);
    assert_eq!((errors[0].kind(), errors[0].span()), (ErrorKind::InvalidText, 0..1));
    assert!(refusing::READ.get() < 1000 * source.len(), "{} bytes", refusing::READ.get());
}
