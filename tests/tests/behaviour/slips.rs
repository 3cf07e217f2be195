//! The line between a slip and a grammar that only looks like one, in a macro call and in a file.

use foretell_core::{Analysis, read};

/// The names of the problems, without the warnings about what is unused.
fn problems(reading: read::Reading) -> String {
    let analysis = Analysis::new(reading);
    let name = |it: &foretell_core::Diagnostic| {
        format!("{:?}", it.problem).chars().take_while(char::is_ascii_alphabetic).collect()
    };
    let mut names: Vec<String> = analysis.diagnostics.iter().map(name).collect();
    names.retain(|name| name != "Unreachable" && name != "UnusedToken");
    names.join(" ")
}

/// Each case is read both as Rust tokens and as text.
fn check(cases: &[(&str, &str)]) {
    let (folder, mut wrong) = (env!("CARGO_MANIFEST_DIR").as_ref(), Vec::new());
    for (text, expected) in cases {
        let readings = [read::tokens(text.parse().unwrap(), folder), read::text("g", text, folder)];
        let found = readings.map(problems);
        if found != [*expected; 2] {
            wrong.push(format!("{text}\n    gives {found:?}, not {expected:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn these_only_look_like_slips() {
    check(
        &[
            "E->E+T|T;T->T*F|F;F->(E)|id;",
            "E -> E + T | T; T -> T * F | F; F -> ( E ) | id;",
            "S -> ( L ) | a; L -> L , S | S;",
            "While -> while id do Body; Body -> skip | While;",
            "Program -> program id Block; Block -> begin end;",
            "And -> And and Not | Not; Not -> not Not | id;",
            "Stmt -> if Then end; Then -> then id; End -> id;",
            "R -> R* | a;",
            "R -> R * | R ? | a;",
            "S -> S S + | S S * | a;",
            "Type -> Type * | int;",
            "T -> A -> T | A; A -> int | ( T );",
            "type -> int -> type | int;",
            "expr -> var | fun var -> expr;",
            "e -> x | λ x . e;",
            "S -> id := E; E -> num;",
            "S -> L = R | R; L -> * R | id; R -> L;",
            "token Name = \"[a-z]+\"; S -> let Name = Name | Name = num;",
            "S -> A a | b; A -> a;",
            "S -> A10 a10; A10 -> a;",
            "S -> IF E THEN S ELSE S | LET ID | SET L; E -> x; L -> y; T -> t; I -> i; D -> d;",
            "S -> forEach E | 0xF F; E -> x; F -> y;",
            "S -> id ++ \";\" | id ** id | id += id | id ?. id;",
            "E -> E |> id | E || id | E <|> id | id;",
            "J -> id |- id;",
            "Op -> + | - | || | |>;",
            "E -> nil | ... | id | [ num - num ] | 1 .. num;",
            "S -> left : id right:num;",
            "S: usize -> a : id { a.len() } | a { 0 };",
            "S -> | a;",
            "S ->\n a\n | b\n | ;",
            "S -> epsilon; epsilon -> ;",
            "S = id+ num * \";\" | \"a\" + id;",
            "token any = r\".\"; token dots = r\"\\.+\"; token arrow = \"->\"; S = dots | arrow | any;",
            "token -> skip include; skip -> a; include -> b;",
            "#![recover]; S = id;;",
            "S -> Count = Words; include \"tests/behaviour/included.grammar\";",
        ]
        .map(|text| (text, "")),
    );
}

#[test]
fn ebnf_in_a_bnf_rule_is_refused() {
    check(
        &[
            "Args -> id (\",\" id)*;",
            "Args -> id ( , id ) * ;",
            "Block -> Stmt*; Stmt -> id;",
            "Block -> \"{\" Stmt* \"}\"; Stmt -> id;",
            "Unit -> Decl+ Body; Decl -> id; Body -> num;",
            "A -> x (y | z);",
            "A -> x? y;",
            "A -> x*|y;",
            "A -> x+, y;",
            "A -> -? num;",
            "A -> [ id ,? ];",
            "A -> id ** \",\";",
            "A -> id ++ ,;",
        ]
        .map(|text| (text, "MeantAsEbnf")),
    );
}

#[test]
fn other_slips_are_refused() {
    check(&[
        ("S -> Term;", "Undeclared"),
        ("S -> T;", "Undeclared"),
        ("S -> a | L = b;", "Undeclared"),
        ("expr -> exrp + id | id;", "Undeclared"),
        ("Expr -> expr + id | id;", "Undeclared"),
        ("S -> strng;", "Undeclared"),
        ("S -> aSb | ε;", "RunTogether"),
        ("S -> SS+ a | b;", "MeantAsEbnf"),
        ("S -> AB; A -> a; B -> b;", "RunTogether"),
        ("S -> 0S1 | Sa | c;", "RunTogether RunTogether"),
        ("S -> a S | epsilon;", "MeantAsEmpty"),
        ("S -> a S | λ;", "MeantAsEmpty"),
        ("S -> a S | %empty;", "MeantAsEmpty"),
        ("D -> 0 | 1 | ... | 9;", "MeantAsRange"),
        ("D -> [a-z] | 0..9;", "MeantAsRange MeantAsRange"),
        ("Op -> +|-;", "BarInMarks"),
        ("Op -> <|>;", "BarInMarks"),
        ("F->(F)|-F|id;", "BarInMarks"),
        ("R -> R*|a;", "BarInMarks"),
        ("S -> id = num ;;", "NeedsQuotes"),
        ("S -> id = num ; | id;", "NeedsQuotes"),
        ("L -> id ; L | id;", "NeedsQuotes"),
        ("Pair -> string : num;", "LabelIsDeclared"),
        ("Case -> default : id;", "LabelIsAWord"),
        ("E -> x ? x : x;", "LabelIsAWord"),
        ("token dot = \".\"; S = dot;", "BadPattern"),
        ("token dot = r\".\"; S = dot;", "BadPattern"),
        ("token range = \"..=\"; S = range;", "BadPattern"),
        ("E -> E + T | T  T -> id;", "RuleInRule"),
        ("e -> e + t | t  t -> id;", "RuleInRule"),
        ("stmt -> print expr now  expr -> id;", "RuleInRule"),
        ("expr -> id op id\n  op -> + | -;", "MissingSemicolon"),
        ("S -> a\nS -> b;", "MissingSemicolon"),
        ("S =\n | id\n | num;", "LeadingBar"),
        ("Sum = num + id;", "SpacedRepetition"),
    ]);
}

#[test]
fn a_name_with_a_prime_is_never_a_terminal() {
    let read = |text| problems(read::text("g", text, ".".as_ref()));
    assert_eq!(read("E -> TE'; E' -> + T | ε; T -> id;"), "RunTogether");
    assert_eq!(read("e -> id e';"), "Undeclared");
}

#[test]
fn one_mistake_neither_hides_nor_causes_another() {
    check(&[
        ("A -> B*; B -> Trem;", "MeantAsEbnf Undeclared"),
        ("A -> B* ; B -> B + B | id;", "MeantAsEbnf Conflict"),
        ("A -> Trem | B; B -> B b;", "Undeclared Unproductive"),
        ("token t = \"(\"; A ::= t; B -> A Trem;", "BadPattern WrongArrow Undeclared"),
        ("token t; A = t u;", "Expected Undeclared"),
        ("#[gredy(\"e\")] S -> i S | i S e S | Trem;", "Unknown Undeclared"),
        ("#![token(T)] token t = T::A; S = t;", "Unknown"),
        ("#![soft(\"get\")] S -> get A; A -> id*;", "MeantAsEbnf"),
        ("#[precedence(left(\"+\"))] E -> E Op E | id; Op -> +|-;", "BarInMarks"),
        ("S -> S a; S -> b*;", "MeantAsEbnf"),
        ("tokn t = \"a\"; S = t;", "Expected"),
        ("S = T; include \"absent.grammar\";", "Unreadable"),
    ]);
}

#[test]
fn a_text_past_the_limit_is_not_read() {
    let text = "S -> a;".to_owned() + &" ".repeat(foretell_core::limits::FILE_BYTES);
    assert_eq!(problems(read::text("g", &text, ".".as_ref())), "Limit");
}
