//! Recovery together with the other features of a grammar.

use foretell_oracle::Rng;

use crate::invariants::{check, checked, repairs};

/// Seeded strings of these words, of which most are wrong.
fn soups(words: &str) -> impl Iterator<Item = String> {
    let (words, mut rng) = (words.split(' ').collect::<Vec<_>>(), Rng::new(7));
    (0..400).map(move |round| {
        (0..rng.below(4 + round / 10)).map(|_| *rng.pick(&words)).collect::<Vec<_>>().join(" ")
    })
}

#[test]
fn statements_with_left_recursion_and_a_dangling_else() {
    for source in soups("let a a 1 = ; ; { } if then else begin end + ( ) , [ ] @ é \u{feff}") {
        crate::repairs::program(&source);
    }
}

mod typed {
    use super::*;

    foretell::grammar! {
        #![recover]
        #![context(reductions: &mut u32)]

        #[precedence(nonassoc("<"), left("+"), prefix("-"), right("^"), postfix("!"))]
        E: i64 -> l:E < r:E { (l < r).into() } | l:E + r:E { l + r } | - e:E { -e }
            | l:E ^ r:E { l ^ r } | e:E ! { e } | ( E ) | n:num { *reductions += 1; n.parse()? };
    }

    #[test]
    fn the_tree_follows_precedence_across_a_repair() {
        let recovered = recover_E("1 + ^ 3 + 4");
        assert_eq!(
            recovered.0.to_string(),
            r#"(E (E (E "1") "+" (E (E (MISSING num)) "^" (E "3"))) "+" (E "4"))"#
        );
    }

    #[test]
    fn a_chain_of_a_nonassociative_operator_is_repaired() {
        assert_eq!(repairs(&recover_E("1 < 2 < 3")), ["replace `<` with `+`"]);
    }

    #[test]
    fn any_input() {
        for source in soups("1 1 2 < < + - ^ ! ( ) @") {
            let recovered = recover_E(&source);
            check(&recovered, parse_E(&source, &mut 0).err().as_ref());
            let taken = recovered.0.tokens().filter(|token| !token.is_unexpected());
            let words: Vec<_> = taken.map(|it| it.name().trim_matches('"')).collect();
            assert!(parse_E(&words.join(" ").replace("num", "1"), &mut 0).is_ok(), "{source}");
        }
    }
}

#[allow(deprecated, reason = "the grammar is meant to starve an alternative")]
mod greedy {
    use super::*;

    // By lookahead, `Run` would take every "x" that is supplied to close `S`.
    foretell::grammar! {
        #![recover]
        S = "(" Run "x" ")" | "y";
        #[greedy("x")]
        Run = "a" "x"*;
    }

    #[test]
    fn a_greedy_rule_does_not_capture_the_closing_tokens() {
        assert_eq!(
            checked("( a x x", parse_S, recover_S).0.tokens().last().map(|it| it.name()),
            Some("\")\"")
        );
        soups("( ) a x x y").for_each(|source| _ = checked(&source, parse_S, recover_S));
    }
}

mod contextual {
    use super::*;

    foretell::grammar! {
        #![recover]
        #![ignore_case]
        #![soft("get")]
        #![split(">>", ">>>")]
        Items = Item*;
        Item = "get" id ";" | "let" id ":" Type "=" num ((">>" | ">>>") num)* ";";
        Type = id ("<" Type ">")?;
    }

    fn repairs_of(source: &str) -> Vec<String> {
        repairs(&checked(source, parse_Items, recover_Items))
    }

    #[test]
    fn trials_read_soft_keywords_and_split_tokens() {
        assert_eq!(repairs_of("LET get: A<B<C<get>>> = 8 >> 1;"), [""; 0]);
        assert_eq!(repairs_of("let a get<get<get>> = 1;"), ["insert `:`"]);
        assert_eq!(repairs_of("let a: A<B<>> = 1;"), ["insert id"]);
    }

    #[test]
    fn an_error_can_be_the_second_part_of_a_token() {
        let (_, errors) = checked("let a: A<B>> = 1;", parse_Items, recover_Items);
        assert_eq!(errors.iter().map(|error| error.span().start).collect::<Vec<_>>(), [11]);
    }

    #[test]
    fn any_input() {
        for source in soups("get let a:A< A< a ; : = 1 < > >> >>> B>> @") {
            repairs_of(&source);
            repairs_of(&format!("let a: A<B<{source}"));
        }
    }
}

mod own_lexer {
    use std::ops::Range;

    use super::*;

    #[derive(Debug)]
    pub enum Word {
        Number(u8),
        Colon,
        Dedent,
        Undeclared,
    }

    foretell::grammar! {
        #![recover]
        #![tokens(Word)]
        token number: u8 = Word::Number(_);
        token ":" = Word::Colon;
        token dedent = Word::Dedent;
        Block: usize = items:Item* { items.iter().sum() };
        Item: usize = n:number { n.into() } | ":" sum:Block dedent { sum };
    }

    /// A `<` stands for a token of no width.
    fn lex(source: &str) -> impl Iterator<Item = (Result<Word, String>, Range<usize>)> {
        source.bytes().enumerate().filter(|(_, byte)| *byte != b' ').map(|(at, byte)| match byte {
            b'0'..=b'9' => (Ok(Word::Number(byte - b'0')), at..at + 1),
            b':' => (Ok(Word::Colon), at..at + 1),
            b'<' => (Ok(Word::Dedent), at..at),
            b'?' => (Ok(Word::Undeclared), at..at + 1),
            _ => (Err(format!("byte {byte}")), at..at + 1),
        })
    }

    #[test]
    fn each_error_keeps_what_the_lexer_said() {
        let source = "1 a 2 3 4 b 5 6 7 ? 8";
        let (_, errors) = recover_Block(source, lex(source));
        let found: Vec<_> = errors.iter().map(|it| it.message().split("found ").last()).collect();
        let said = [r#"invalid text "a" ("byte 97")"#, r#"invalid text "b" ("byte 98")"#, "\"?\""];
        assert_eq!(found, said.map(Some));
    }

    #[test]
    fn tokens_of_no_width_are_named() {
        let repairs_of = |source| repairs(&recover_Block(source, lex(source)));
        assert_eq!(repairs_of(": 1"), ["insert dedent"]);
        assert_eq!(repairs_of("<<"), ["replace dedent with `:`"]);
    }

    #[test]
    fn any_input() {
        for source in soups("1 2 : : < < ? a b") {
            let first = parse_Block(&source, lex(&source)).err();
            check(&recover_Block(&source, lex(&source)), first.as_ref());
        }
    }
}
