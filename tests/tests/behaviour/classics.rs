//! Classic grammars: their trees, and the place and expected set of their errors.

/// An error is an input, the index of its first bad token, and what was expected there.
macro_rules! case {
    ($name:ident, $parse:ident, { $($grammar:tt)* } $($input:literal => $tree:literal,)* $(error $bad:literal at $at:literal: $expected:literal,)*) => {
        #[test]
        fn $name() {
            foretell::grammar! { $($grammar)* }
            $(assert_eq!($parse($input).unwrap().to_string(), $tree);)*
            $(check_error(&$parse($bad).unwrap_err(), $bad, $at, $expected);)*
        }
    };
}

#[track_caller]
fn check_error(error: &foretell::ParseError, input: &str, at: usize, expected: &str) {
    let start: usize = input.split(' ').take(at).map(|token| token.len() + 1).sum();
    let span = match input.split(' ').nth(at) {
        Some(token) => start..start + token.len(),
        None => input.len()..input.len(),
    };
    assert_eq!((error.span(), error.expected().join(" ").as_str()), (span, expected), "{input}");
}

case! {
    expressions, parse_E, {
        E -> E + T | E - T | T;
        T -> T * F | T / F | F;
        F -> x | ( E );
    }
    "x" => r#"(E (T (F "x")))"#,
    "x - x / x / x - x" => r#"(E (E (E (T (F "x"))) "-" (T (T (T (F "x")) "/" (F "x")) "/" (F "x"))) "-" (T (F "x")))"#,
    "x / x / x / ( x ) * x" => r#"(E (T (T (T (T (T (F "x")) "/" (F "x")) "/" (F "x")) "/" (F "(" (E (T (F "x"))) ")")) "*" (F "x")))"#,
    error "x / x / x / ( x ) *" at 10: r#""(" "x""#,
    error "x x / x / x / ( x ) * x" at 1: r#"end of input "*" "+" "-" "/""#,
    error "x / x / x / ( x ) * x (" at 11: r#"end of input "*" "+" "-" "/""#,
}

case! {
    right_recursive_expressions, parse_E, {
        E -> T + E | T - E | T;
        T -> F * T | F / F | F;
        F -> ( E ) | x;
    }
    "x" => r#"(E (T (F "x")))"#,
    "x + x - x / x" => r#"(E (T (F "x")) "+" (E (T (F "x")) "-" (E (T (F "x") "/" (F "x")))))"#,
    "x / ( x + x ) - x / x" => r#"(E (T (F "x") "/" (F "(" (E (T (F "x")) "+" (E (T (F "x")))) ")")) "-" (E (T (F "x") "/" (F "x"))))"#,
    error "x / ( x + x ) - x /" at 10: r#""(" "x""#,
    error "x ) / ( x + x ) - x / x" at 1: r#"end of input "*" "+" "-" "/""#,
    error "x / ( x + x ) - x / x *" at 11: r#"end of input "+" "-""#,
}

case! {
    indirect, parse_S, {
        S -> A a | b;
        A -> S c | d;
    }
    "b" => r#"(S "b")"#,
    "d a c a" => r#"(S (A (S (A "d") "a") "c") "a")"#,
    "d a c a c a" => r#"(S (A (S (A (S (A "d") "a") "c") "a") "c") "a")"#,
    error "d a c a c" at 5: r#""a""#,
    error "d c a c a c a" at 1: r#""a""#,
    error "d a c a c a b" at 6: r#"end of input "c""#,
}

case! {
    indirect_and_direct, parse_S, {
        S -> A a | b;
        A -> A c | S d | f;
    }
    "b" => r#"(S "b")"#,
    "b d c a" => r#"(S (A (A (S "b") "d") "c") "a")"#,
    "f c c c c a" => r#"(S (A (A (A (A (A "f") "c") "c") "c") "c") "a")"#,
    error "f c c c c" at 5: r#""a" "c""#,
    error "f a c c c c a" at 2: r#"end of input "d""#,
    error "f c c c c a d" at 7: r#""a" "c""#,
}

case! {
    indirect_with_an_empty_base, parse_S, {
        S -> A a | b;
        A -> A c | S d | ε;
    }
    "a" => r#"(S (A) "a")"#,
    "b d c a" => r#"(S (A (A (S "b") "d") "c") "a")"#,
    "b d c c a d a" => r#"(S (A (S (A (A (A (S "b") "d") "c") "c") "a") "d") "a")"#,
    error "b d c c a d" at 6: r#""a" "c""#,
    error "b c d c c a d a" at 1: r#"end of input "d""#,
    error "b d c c a d a c" at 7: r#"end of input "d""#,
}

case! {
    two_left_recursive_tails, parse_A, {
        A -> A b d | A a | a;
    }
    "a" => r#"(A "a")"#,
    "a a a a a a" => r#"(A (A (A (A (A (A "a") "a") "a") "a") "a") "a")"#,
    "a a b d b d b d b d a" => r#"(A (A (A (A (A (A (A "a") "a") "b" "d") "b" "d") "b" "d") "b" "d") "a")"#,
    error "a d a b d b d b d b d a" at 1: r#"end of input "a" "b""#,
    error "a a b d b d b d b d a d" at 11: r#"end of input "a" "b""#,
}

case! {
    nested_lists, parse_S, {
        S -> ( L ) | a;
        L -> L , S | S;
    }
    "a" => r#"(S "a")"#,
    "( a , a , a )" => r#"(S "(" (L (L (L (S "a")) "," (S "a")) "," (S "a")) ")")"#,
    "( a , ( a , a ) , a )" => r#"(S "(" (L (L (L (S "a")) "," (S "(" (L (L (S "a")) "," (S "a")) ")")) "," (S "a")) ")")"#,
    error "( a , ( a , a ) , a" at 10: r#"")" ",""#,
    error "( , a , ( a , a ) , a )" at 1: r#""(" "a""#,
    error "( a , ( a , a ) , a ) )" at 11: "end of input",
}

case! {
    statements, parse_Ss, {
        Ss -> Ss St | ε;
        St -> v = E .;
        E -> E Op x | x | ( E );
        Op -> + | -;
    }
    "" => "(Ss)",
    "v = x + x + x ." => r#"(Ss (Ss) (St "v" "=" (E (E (E "x") (Op "+") "x") (Op "+") "x") "."))"#,
    "v = x . v = x - x ." => r#"(Ss (Ss (Ss) (St "v" "=" (E "x") ".")) (St "v" "=" (E (E "x") (Op "-") "x") "."))"#,
    error "v = x . v = x - x" at 9: r#""+" "-" ".""#,
    error "v ( = x . v = x - x ." at 1: r#""=""#,
    error "v = x . v = x - x . =" at 10: r#"end of input "v""#,
}

case! {
    hidden_behind_an_always_empty_rule, parse_A, {
        A -> N A x | y;
        N -> ε;
    }
    "y" => r#"(A "y")"#,
    "y x x x" => r#"(A (N) (A (N) (A (N) (A "y") "x") "x") "x")"#,
    "y x x x x x x" => r#"(A (N) (A (N) (A (N) (A (N) (A (N) (A (N) (A "y") "x") "x") "x") "x") "x") "x")"#,
    error "y x x x x x x y" at 7: r#"end of input "x""#,
}

case! {
    two_prefixes, parse_A, {
        A -> a b B | a B | c d g | c d e B | c d f B;
        B -> x;
    }
    "a x" => r#"(A "a" (B "x"))"#,
    "c d g" => r#"(A "c" "d" "g")"#,
    "c d f x" => r#"(A "c" "d" "f" (B "x"))"#,
    error "c d f" at 3: r#""x""#,
    error "c x d f x" at 1: r#""d""#,
    error "c d f x b" at 4: "end of input",
}

case! {
    nested_prefixes, parse_A, {
        A -> a d | a | a b | a b c | b;
    }
    "a" => r#"(A "a")"#,
    "a b" => r#"(A "a" "b")"#,
    "a b c" => r#"(A "a" "b" "c")"#,
    error "a a b c" at 1: r#"end of input "b" "d""#,
    error "a b c b" at 3: "end of input",
}

case! {
    prefix_with_a_rule_after_it, parse_S, {
        S -> a b | a b A;
        A -> b a b | b a b c;
    }
    "a b" => r#"(S "a" "b")"#,
    "a b b a b" => r#"(S "a" "b" (A "b" "a" "b"))"#,
    "a b b a b c" => r#"(S "a" "b" (A "b" "a" "b" "c"))"#,
    error "a c b b a b c" at 1: r#""b""#,
    error "a b b a b c b" at 6: "end of input",
}

case! {
    would_need_backtracking, parse_S, {
        S -> a B c;
        B -> b c | b;
    }
    "a b c" => r#"(S "a" (B "b") "c")"#,
    "a b c c" => r#"(S "a" (B "b" "c") "c")"#,
    error "a c b c c" at 1: r#""b""#,
    error "a b c c a" at 4: "end of input",
}

case! {
    first_sets_through_rules, parse_S, {
        S -> A b | B c;
        A -> D f | C A;
        B -> g A | e;
        C -> d C | c;
        D -> h | i;
    }
    "e c" => r#"(S (B "e") "c")"#,
    "g c c c h f c" => r#"(S (B "g" (A (C "c") (A (C "c") (A (C "c") (A (D "h") "f"))))) "c")"#,
    "g d d d c c c i f c" => r#"(S (B "g" (A (C "d" (C "d" (C "d" (C "c")))) (A (C "c") (A (C "c") (A (D "i") "f"))))) "c")"#,
    error "g d d d c c c i f" at 9: r#""c""#,
    error "g i d d d c c c i f c" at 2: r#""f""#,
    error "g d d d c c c i f c g" at 10: "end of input",
}

case! {
    nullable_prefix, parse_S, {
        S -> A B C d;
        A -> e | f | ε;
        B -> g | h | ε;
        C -> p | q;
    }
    "p d" => r#"(S (A) (B) (C "p") "d")"#,
    "h q d" => r#"(S (A) (B "h") (C "q") "d")"#,
    "f h q d" => r#"(S (A "f") (B "h") (C "q") "d")"#,
    error "f h q" at 3: r#""d""#,
    error "f q h q d" at 2: r#""d""#,
    error "f h q d f" at 4: "end of input",
}

case! {
    empty_by_follow, parse_A, {
        A -> a B e | c B d | C;
        B -> b B | ε;
        C -> f;
    }
    "f" => r#"(A (C "f"))"#,
    "c b d" => r#"(A "c" (B "b" (B)) "d")"#,
    "c b b b b b d" => r#"(A "c" (B "b" (B "b" (B "b" (B "b" (B "b" (B)))))) "d")"#,
    error "c b b b b b" at 6: r#""b" "d""#,
    error "c c b b b b b d" at 1: r#""b" "d""#,
    error "c b b b b b d c" at 7: "end of input",
}

case! {
    digits, parse_S, {
        S -> 1 A B | ε;
        A -> 1 A C | 0 C;
        B -> 0 S;
        C -> 1;
    }
    "" => "(S)",
    "1 1 1 0 1 1 1 0" => r#"(S "1" (A "1" (A "1" (A "0" (C "1")) (C "1")) (C "1")) (B "0" (S)))"#,
    "1 1 1 1 0 1 1 1 1 0" => r#"(S "1" (A "1" (A "1" (A "1" (A "0" (C "1")) (C "1")) (C "1")) (C "1")) (B "0" (S)))"#,
    error "1 1 1 1 0 1 1 1 1" at 9: r#""0""#,
    error "1 0 1 1 1 0 1 1 1 1 0" at 3: r#""0""#,
    error "1 1 1 1 0 1 1 1 1 0 1" at 11: r#""0" "1""#,
}

case! {
    empty_after_a_terminal, parse_X, {
        X -> Y z | a;
        Y -> b Z | ε;
        Z -> ε;
    }
    "a" => r#"(X "a")"#,
    "z" => r#"(X (Y) "z")"#,
    "b z" => r#"(X (Y "b" (Z)) "z")"#,
    error "b" at 1: r#""z""#,
    error "b a z" at 1: r#""z""#,
    error "b z a" at 2: "end of input",
}

case! {
    declarations_share_a_prefix, parse_P, {
        P -> P Fun | P Var | ε;
        Fun -> t n ( ) b;
        Var -> t n .;
    }
    "" => "(P)",
    "t n ( ) b t n ." => r#"(P (P (P) (Fun "t" "n" "(" ")" "b")) (Var "t" "n" "."))"#,
    "t n . t n . t n ( ) b" => r#"(P (P (P (P) (Var "t" "n" ".")) (Var "t" "n" ".")) (Fun "t" "n" "(" ")" "b"))"#,
    error "t n . t n . t n ( )" at 10: r#""b""#,
    error "t n n . t n . t n ( ) b" at 2: r#""(" ".""#,
    error "t n . t n . t n ( ) b n" at 11: r#"end of input "t""#,
}

case! {
    name_or_call, parse_F, {
        F -> n | Call;
        Call -> n [ Args ];
        Args -> F | F , Args;
    }
    "n" => r#"(F "n")"#,
    "n [ n , n , n ]" => r#"(F (Call "n" "[" (Args (F "n") "," (Args (F "n") "," (Args (F "n")))) "]"))"#,
    "n [ n [ n ] , n , n ]" => r#"(F (Call "n" "[" (Args (F (Call "n" "[" (Args (F "n")) "]")) "," (Args (F "n") "," (Args (F "n")))) "]"))"#,
    error "n [ n [ n ] , n , n" at 10: r#""," "[" "]""#,
    error "n n [ n [ n ] , n , n ]" at 1: r#"end of input "[""#,
    error "n [ n [ n ] , n , n ] ]" at 11: "end of input",
}

case! {
    assignment_or_call, parse_S, {
        S -> n = X | n ( Args );
        Args -> Args , X | X;
        X -> n ( Args ) | n;
    }
    "n = n" => r#"(S "n" "=" (X "n"))"#,
    "n ( n ( n , n ) )" => r#"(S "n" "(" (Args (X "n" "(" (Args (Args (X "n")) "," (X "n")) ")")) ")")"#,
    "n = n ( n ( n , n ) )" => r#"(S "n" "=" (X "n" "(" (Args (X "n" "(" (Args (Args (X "n")) "," (X "n")) ")")) ")"))"#,
    error "n = n ( n ( n , n )" at 10: r#"")" ",""#,
    error "n , = n ( n ( n , n ) )" at 1: r#""(" "=""#,
    error "n = n ( n ( n , n ) ) )" at 11: "end of input",
}

case! {
    trailing_comma, parse_S, {
        S -> L | L ,;
        L -> L , a | a;
    }
    "a" => r#"(S (L "a"))"#,
    "a , a , a" => r#"(S (L (L (L "a") "," "a") "," "a"))"#,
    "a , a , a , a , a" => r#"(S (L (L (L (L (L "a") "," "a") "," "a") "," "a") "," "a"))"#,
    error "a a , a , a , a , a" at 1: r#"end of input ",""#,
    error "a , a , a , a , a a" at 9: r#"end of input ",""#,
}

case! {
    reduction_waits_for_a_later_token, parse_S, {
        S -> X c a | Y c b;
        X -> i;
        Y -> i;
    }
    "i c a" => r#"(S (X "i") "c" "a")"#,
    "i c b" => r#"(S (Y "i") "c" "b")"#,
    error "i c" at 2: r#""a" "b""#,
    error "i a c b" at 1: r#""c""#,
    error "i c b i" at 3: "end of input",
}
