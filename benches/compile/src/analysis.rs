//! How long the macro takes, and how that and its output grow with the grammar.

use std::time::{Duration, Instant};

use proc_macro2::{TokenStream, TokenTree};

use crate::{analyse, expansion, lua};

const ROUNDS: usize = 7;

pub fn run() {
    let [_, lua, _] = lua();
    let operators = (1..=15).map(|level| format!("E op{level} E | ")).collect::<String>();
    let levels = (1..=15).map(|level| format!("left(\"op{level}\"),")).collect::<String>();
    let grammars = [
        ("Lua", true, lua.clone()),
        ("100 rules", true, languages(10)),
        ("1,000 rules", true, languages(100)),
        ("refused: no LL(1) grammar exists", false, "S -> a S | T; T -> a T b | ε;".to_owned()),
        ("refused: Lua without `#[greedy]`", false, lua.replace("#[greedy(\"(\")]", "")),
        (
            "refused: a dangling `else` under 15 levels",
            false,
            format!(
                "#[precedence({levels})] E -> {operators} P; P -> id | ( E ) | if E then P | if E then P else P;"
            ),
        ),
    ];
    println!(
        "| grammar | reading, rewriting, checking | the whole macro | tokens of Rust |\n|---|--:|--:|--:|"
    );
    for (name, is_accepted, grammar) in grammars {
        let (mut analysing, mut whole, mut size) = (Duration::MAX, Duration::MAX, String::new());
        for _ in 0..ROUNDS {
            let start = Instant::now();
            let analysis = analyse(&grammar);
            analysing = analysing.min(start.elapsed());
            assert_eq!(analysis.has_errors(), !is_accepted, "{name}: {:?}", analysis.diagnostics);
            let start = Instant::now();
            let code = expansion(&grammar);
            whole = whole.min(start.elapsed());
            size = if is_accepted { count(code).to_string() } else { String::new() };
        }
        println!("| {name} | {} ms | {} ms | {size} |", analysing.as_millis(), whole.as_millis());
    }
    println!("\nUnoptimised. Minimum of {ROUNDS} rounds.\n");
}

/// Small languages of ten rules each, with keywords of their own, each nested in the one before.
fn languages(count: usize) -> String {
    let language = |n: usize| {
        let inner = if n + 1 < count {
            format!("| \"embed{n}\" \"{{\" Block{} \"}}\"", n + 1)
        } else {
            String::new()
        };
        r#"
            Block@ = Stmt@*;
            #[greedy("else")]
            Stmt@ = Function@ | Variable@ | Place@ "=" Expr@ ";" | Call@ ";" | "{" Block@ "}"
                  | "if@" "(" Expr@ ")" Stmt@ | "if@" "(" Expr@ ")" Stmt@ "else" Stmt@ INNER;
            Function@ = Type@ id "(" (Type@ id) ** "," ")" "{" Block@ "}";
            Variable@ = Type@ id ("=" Expr@)? ";";
            Type@ = "int@" | "bool@" | Type@ "*";
            #[precedence(left("||"), nonassoc("<"), left("+", "-"), left("*"), prefix("-"))]
            Expr@ = Expr@ "||" Expr@ | Expr@ "<" Expr@ | Expr@ "+" Expr@ | Expr@ "-" Expr@ | Expr@ "*" Expr@
                  | "-" Expr@ | "(" Expr@ ")" | num | Postfix@;
            Postfix@ = Place@ | Call@;
            Place@ = id | Postfix@ "." id | Postfix@ "[" Expr@ "]";
            Call@ = Postfix@ Arguments@;
            Arguments@ = "(" (Expr@ ("," Expr@)* ","?)? ")";
        "#
        .replace('@', &n.to_string())
        .replace("INNER", &inner)
    };
    (0..count).map(language).collect()
}

fn count(code: TokenStream) -> usize {
    code.into_iter()
        .map(|tree| if let TokenTree::Group(group) = tree { 1 + count(group.stream()) } else { 1 })
        .sum()
}
