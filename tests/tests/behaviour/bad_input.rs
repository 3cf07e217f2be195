//! No input aborts the process, even in a debug build on a 2 MiB thread.

use foretell::ErrorKind;

const MILLION: usize = 1_000_000;

fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_million_brackets_are_too_deep() {
    foretell::grammar! {
        E -> E + T | T;
        T -> T * F | F;
        F -> ( E ) | id;
    }
    on_a_small_stack(|| {
        assert_eq!(parse_E(&"(".repeat(MILLION)).unwrap_err().kind(), ErrorKind::TooDeep);
        assert!(parse_E(&format!("{}a{}", "(".repeat(200), ")".repeat(200))).is_ok());
    });
}

#[test]
fn large_values_do_not_overflow_the_stack() {
    const WORDS: usize = 2048;
    type Large = [u64; WORDS];
    foretell::grammar! {
        #[precedence(left("+"), prefix("-"), right("^"))]
        E: Large -> l:E + r:E { l[0] += r[0]; l } | - E | E ^ r:E { r } | ( E ) | List | id { [1; WORDS] };
        List: Large = "[" items:E ** "," "]" { items.pop().unwrap_or([0; WORDS]) };
    }
    on_a_small_stack(|| {
        for opener in ["(", "[", "a+(", "[a,"] {
            let error = parse_E(&opener.repeat(MILLION)).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::TooDeep, "{opener}");
        }
        for chain in ["-", "a^"] {
            assert!(parse_E(&chain.repeat(5000)).is_err());
        }
        assert_eq!(parse_E("(a) + a").unwrap()[0], 2);
    });
}

#[test]
fn a_million_items_make_a_tree_that_prints_and_drops() {
    foretell::grammar! {
        Left -> Left x | ε;
        #[start] Right -> x Right | ε;
        #[start] Ping -> x Pong | ε;
        Pong -> x Ping;
        #[start] Star = "x"*;
    }
    on_a_small_stack(|| {
        let input = "x ".repeat(MILLION);
        for parse in [parse_Left, parse_Right, parse_Ping, parse_Star] {
            let tree = parse(&input).unwrap();
            assert_eq!(tree.to_string().bytes().filter(|&byte| byte == b'x').count(), MILLION);
        }
        assert_eq!(parse_Right(&input).unwrap().root().descendants().count(), 2 * MILLION);
        assert_eq!(parse_Ping(&input[2..]).unwrap_err().expected(), ["\"x\""]);
    });
}

#[test]
fn a_million_items_fold_in_the_written_order() {
    foretell::grammar! {
        Left: i64 -> l:Left , r:One { r - l } | One;
        #[start] Right: i64 -> l:One , r:Right { l + r } | One;
        #[start] Ping: i64 -> l:One r:Pong { l + r };
        Pong: i64 -> , Ping | { 0 };
        One: i64 -> x { 1 };
    }
    on_a_small_stack(|| {
        let input = "x,".repeat(MILLION - 1) + "x";
        assert_eq!(parse_Left(&input).unwrap(), 0);
        assert_eq!(parse_Right(&input).unwrap(), 1_000_000);
        assert_eq!(parse_Ping(&input).unwrap(), 1_000_000);
    });
}

#[test]
fn long_tokens_and_many_comments_lex() {
    foretell::grammar! {
        token quoted = r"'([^'\\]|\\.)*'";
        skip "//.*";
        skip r"/\*.*?\*/";
        S: usize = text:(string | quoted) { text.len() };
    }
    on_a_small_stack(|| {
        let escapes = r"\n".repeat(5 * MILLION);
        for quote in ['"', '\''] {
            assert_eq!(parse_S(&format!("{quote}{escapes}{quote}")).unwrap(), 10 * MILLION + 2);
        }
        assert_eq!(
            parse_S(&format!("'{}", &escapes[..MILLION])).unwrap_err().kind(),
            ErrorKind::InvalidText
        );
        assert_eq!(parse_S(&("// a\n/* b */".repeat(100_000) + "''")).unwrap(), 2);
    });
}
