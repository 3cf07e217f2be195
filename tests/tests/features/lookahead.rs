//! `#[lookahead]`, `#[ordered]` and `EOF` through the macro.

use foretell::ErrorKind;

mod lambdas {
    foretell::grammar! {
        #![context(log: &mut Vec<String>)]
        #[lookahead]
        E: () = "(" Pattern ")" "=>" E { log.push("lambda".into()) }
              | "(" E ")" { log.push("group".into()) }
              | name:id { log.push(format!("use {name}")) };
        Pattern: () = "(" Pattern ")" { log.push("inner".into()) }
                    | name:id { log.push(format!("bind {name}")) };
    }
}

#[test]
fn only_the_actions_of_the_winner_run() {
    let mut log = Vec::new();
    lambdas::parse_E("((a)) => ((b))", &mut log).unwrap();
    assert_eq!(log, ["bind a", "inner", "use b", "group", "group", "lambda"]);
}

#[test]
fn an_error_within_a_race_expects_what_any_rival_does() {
    let mut log = Vec::new();
    let error = lambdas::parse_E("((a) a", &mut log).unwrap_err();
    assert_eq!((error.span(), error.expected()), (5..6, &["\")\"", "\"=>\""][..]));
    assert!(log.is_empty());
}

#[test]
fn nesting_within_a_race_meets_the_limit_on_depth() {
    let source = format!("{}a{}", "(".repeat(100_000), ")".repeat(100_000));
    assert_eq!(lambdas::parse_E(&source, &mut Vec::new()).unwrap_err().kind(), ErrorKind::TooDeep);
}

mod rarely_ambiguous {
    // Only where the counts of all three letters are equal are there two trees.
    foretell::grammar! {
        #![lookahead]
        S -> Left | Right;
        Left -> AB Cs;  AB -> a AB b | a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a b;
        Right -> As BC; BC -> b BC c | b b b b b b b b b b b b b b b b b b b b b b b b b b b b b b b b b b b b b b b b c;
        As -> a As | a;
        Cs -> c Cs | c;
    }
}

#[test]
fn an_ambiguity_that_the_compiler_missed_is_an_error_of_the_input() {
    let sentence = |a, b, c| ["a ".repeat(a), "b ".repeat(b), "c ".repeat(c)].concat();
    assert!(rarely_ambiguous::parse_S(&sentence(79, 40, 2)).is_ok());
    let source = sentence(79, 40, 1);
    let error = rarely_ambiguous::parse_S(&source).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Ambiguous, 0..source.len() - 1));
    let message = error.to_string();
    assert!(message.contains("S -> Left") && message.contains("S -> Right"), "{message}");
}

mod wildly_ambiguous {
    foretell::grammar! {
        #![ordered]
        Pairs -> Pairs Pairs | x;
    }
}

#[test]
fn a_race_past_its_budget_names_the_rule() {
    assert!(wildly_ambiguous::parse_Pairs(&"x ".repeat(30)).is_ok());
    let error = wildly_ambiguous::parse_Pairs(&"x ".repeat(100_000)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooManyReadings);
    assert!(error.to_string().contains("`Pairs`"), "{error}");
}

mod mostly_cheap {
    foretell::grammar! {
        #![ordered]
        S = (Cheap | "[" Pairs "]")*;
        Cheap = Name "!" | Group "?";
        Name = id | "(" Name ")";
        Group = id | "(" Group ")" | "(" ")";
        Pairs = Pairs Pairs | "x";
    }
}

/// Races that are only looked up earn their steps like any other.
#[test]
fn cheap_races_refill_the_budget_for_costly_ones() {
    let costly = format!("[{}]", "x ".repeat(100));
    let error = mostly_cheap::parse_S(&costly.repeat(4)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooManyReadings);
    let source = (costly + &"((a))! ".repeat(2000)).repeat(4);
    assert_eq!(mostly_cheap::parse_S(&source).err(), None);
}

mod remembered {
    foretell::grammar! {
        #![lookahead]
        S: String = "(" a:Item "x" ")" { a } | "[" a:Item "]" { a } | "{" a:S b:S "}" { a + &b };
        Item: String = id { "short ".into() } | id "x" { "long ".into() };
    }
}

/// The same tokens have another winner under another caller, which no thread may confuse.
#[test]
fn a_remembered_race_depends_on_its_callers() {
    let parse_often = || {
        for _ in 0..100 {
            let value = remembered::parse_S("{{(a x) [a x]} {(a x x) [a]}}");
            assert_eq!(value.unwrap(), "short long long short ");
            assert_eq!(remembered::parse_S("[a x)").unwrap_err().span(), 4..5);
        }
    };
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(parse_often);
        }
    });
}

mod long_races {
    foretell::grammar! {
        #![lookahead]
        S: bool = Left "!" { true } | Right "?" { false };
        Left: () = id | "(" Left ")" | "[" Left "]";
        Right: () = id | "(" Right ")" | "[" Right "]" | "(" ")";
    }

    pub mod trees {
        foretell::grammar! {
            #![lookahead]
            S = Left "!" | Right "?";
            Left = id | "(" Left ")" | "[" Left "]";
            Right = id | "(" Right ")" | "[" Right "]" | "(" ")";
        }
    }
}

/// These are too many to remember, and some are too long.
#[test]
fn long_races_have_the_same_winners_when_they_come_again() {
    for _ in 0..2 {
        for code in 0..3000_usize {
            let brackets = (0..code % 19).map(|bit| [('(', ')'), ('[', ']')][code >> bit & 1]);
            let nest = |inner, (open, close)| format!("{open}{inner}{close}");
            let (is_left, nested) = (code % 3 == 0, brackets.fold("a".to_owned(), nest));
            let source = format!("{nested} {} ", if is_left { "!" } else { "?" });
            assert_eq!(long_races::parse_S(&source), Ok(is_left), "{source}");
            let tree = long_races::trees::parse_S(&source).unwrap();
            let first = tree.root().nodes().next().unwrap();
            assert_eq!(first.name(), if is_left { "Left" } else { "Right" }, "{source}");
        }
    }
}

mod lists_in_lists {
    foretell::grammar! {
        #![ordered]
        Top: String = Group;
        Item: String = left:Group "-" right:Group { format!("{left}-{right}") } | "." { ".".into() };
        Group: String = "."* items:Item+ { format!("[{}]", items.join(" ")) } | name:id { name.into() };
    }
}

/// A round of the loop over `Item+` may end that list, and start another with it.
#[test]
fn a_list_can_be_the_start_of_its_own_first_item() {
    assert_eq!(lists_in_lists::parse_Top("a - b").unwrap(), "[a-b]");
}

mod generics {
    foretell::grammar! {
        #![recover]
        #![split(">>", ">>>")]
        Program = (E ";")*;
        #[ordered]
        #[precedence(left(Less, ">"), left(">>", ">>>"), postfix(Generic))]
        E = #[alt(Generic)] E Arguments "(" E? ")" | #[alt(Less)] E "<" E | E (">" | ">>" | ">>>") E
          | "(" E ")" | id;
        Arguments = "<" Type ++ "," ">";
        Type = id Arguments?;
    }

    pub mod typed {
        foretell::grammar! {
            #![split(">>")]
            #[lookahead]
            S: &str = Type id ";" { "declaration" } | E "!" { "expression" };
            Type = id ("<" Type ">")?;
            E = id (("<" | ">>") E)?;
        }
    }
}

/// The `>>` can stand whole for as long as `f < L < U` may be comparisons.
#[test]
fn a_race_tries_a_token_whole_and_split() {
    let tree = |source: &str| generics::parse_Program(source).map(|it| it.to_string());
    for _ in 0..2 {
        for source in
            ["f<L<U>>();", "f<L<U>>(x);", "f<A<B<C>>>();", "a >> f<A<B>, C<D<E>>>(g<A<B>>());"]
        {
            let apart = source.replace(">", "> ").replace("a > > ", "a >>");
            assert_eq!(tree(source), Ok(tree(&apart).unwrap()), "{source}");
        }
        assert!(tree("f<L<U>>x;").unwrap().contains(r#"(E "U") ">>" (E "x")"#));
        assert!(tree("f<A<B<C>>>x;").unwrap().contains(r#"(E "C") ">>>" (E "x")"#));
        let error = tree("f<L<U>>;").unwrap_err();
        assert_eq!((error.span(), error.expected()), (7..8, &["\"(\"", "id"][..]));
        assert_eq!(generics::typed::parse_S("A<B<C>> d;"), Ok("declaration"));
        assert_eq!(generics::typed::parse_S("a<b<c>> d!"), Ok("expression"));
    }
}

#[test]
fn recovery_splits_tokens_as_a_race_does() {
    let source = "f<A<B<C>>>(); a >> g<L<U>>(x) < b<c>>d;";
    let whole = generics::parse_Program(source).unwrap();
    let statements = |tree: &foretell::Tree<generics::Rule>| -> Vec<String> {
        tree.root().nodes().map(|it| it.to_string()).collect()
    };
    let after_a_slip = format!("x); {source}");
    let (tree, errors) = generics::recover_Program(&after_a_slip);
    assert_eq!((errors.len(), &statements(&tree)[1..]), (1, &statements(&whole)[..]));
    for cut in 0..source.len() {
        let broken = format!("{}{}", &source[..cut], &source[cut + 1..]);
        let (tree, errors) = generics::recover_Program(&broken);
        let text: String = tree.tokens().map(|it| it.text()).collect();
        assert_eq!(text, broken.replace(' ', ""));
        let first = errors.first().map(|it| (it.span(), it.expected().to_vec()));
        let error = generics::parse_Program(&broken).err();
        assert_eq!(first, error.map(|it| (it.span(), it.expected().to_vec())), "{broken}");
    }
}

mod ends {
    foretell::grammar! {
        Lines = Line*;
        Line = id (";" | EOF)+;
        #[start]
        Whole = id* EOF;
    }

    pub mod typed {
        foretell::grammar! {
            Last: (usize, std::ops::Range<usize>) = names:id* end:EOF { let _ = end; (names.len(), span!()) };
        }
    }
}

#[test]
fn the_end_of_the_input_takes_nothing_and_makes_no_token() {
    let tree = ends::parse_Lines("a;; b ").unwrap();
    assert_eq!(tree.to_string(), r#"(Lines (Line "a" ";" ";") (Line "b"))"#);
    assert_eq!(ends::parse_Whole("").unwrap().to_string(), "(Whole)");
    assert_eq!(ends::typed::parse_Last("a b  ").unwrap(), (2, 0..3));
    let error = ends::parse_Lines("a b").unwrap_err();
    assert_eq!(error.to_string(), r#"1:3: expected ";" or end of input, found "b""#);
}
