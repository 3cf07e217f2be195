//! The expansion itself, as Rust tokens. What it does when it runs is tested in `behaviour`.

use std::path::Path;

use foretell_core::{Analysis, expand, read};
use foretell_oracle::Rng;
use proc_macro2::TokenStream;

/// Valid grammars that use every feature between them, with a space between any two pieces.
const GRAMMARS: &[&str] = &[
    "E -> E + T | T ; T -> T * F | F ; F -> ( E ) | [ E ] | id | 1 ;",
    "S -> A a | b ; A -> A c | S d | ε ; #[start] H -> N H x | y ; N -> ;",
    r#"#![recover] #![ignore_case] #![soft("get")] #![split(">>")] #![max_depth=9] #![max_stack=99999]
       #[doc="A list."] List = "<" items: Item ** "," ">" ; Item = "get" id | id ( ">>" num ) ? | List ;"#,
    r#"#![whitespace="[\\t]+"] token word = "[a-z]+" ; token long = r"\[=*\[" => long ; skip r"/\*.*?\*/" ;
       #[greedy("else")] S -> if word then S | if word then S else S | long | "{" string "}" ;"#,
    r#"# [ precedence ( nonassoc ( "<" ) , left ( "+" , "-" ) , prefix ( "-" ) , right ( "^" ) , postfix ( "[" ) ) ]
       E : i64 -> l: E < r: E {l+r} | l: E Op r: E {l-r} | - E | E ^ r: E {r} | l: E [ E ] {l} | n: num {n.parse()?} ;
       Op -> + | - ;"#,
    r##"#![context(cx:&mut Vec<&'src str>,n:u8)] #![error(Fault)] #![crate=::renamed]
       S : Vec < u8 > = all: ( s: ( "+" {1} | "-" {2} ) w: id {cx.push(w);f(s,span!(w))?} ) * Unit {all} ;
       Unit : ( ) = ( "!" {span!()} ) + Pair ? ; Pair : ( & 'src str , Vec<&str> ) = Text Comma < ( num | "#" id ) > ;
       Comma < T > : Vec < T > = T ++ "," ; Text = "." id ;"##,
    r#"# ! [ tokens ( Token < 'src > ) ] token "+" = Token :: Plus ; token num : i64 = Token :: Num ( _ ) ;
       token id = Token::Id(_) | Token::Other ; Sum : i64 -> l: num + r: Sum {l+r} | num | id {0} ;"#,
    r#"type = self match* Größe ; match -> fn: id "≤" ; match -> 2.5 ; self -> 'x' ; Größe -> für ;"#,
];

/// Pieces that no valid grammar above has.
const STRANGERS: &[&str] = &[
    "include",
    "\"\"",
    "\"Cargo.toml\"",
    "_",
    "_:",
    "r#if",
    "b\"x\"",
    "{}",
    "{x.}",
    "()",
    "'a",
    "::=",
    "$",
    "Self",
    "crate:",
    "E'",
    "→",
    "'",
    "\"",
    "/*",
    "///",
    "\n",
    "\\",
    "0x",
    "<",
    ">",
    "aSb",
    "...",
    "}",
];

fn expansion(text: &str) -> TokenStream {
    expand(text.parse().unwrap(), Path::new(env!("CARGO_MANIFEST_DIR")))
}

fn mutant(rng: &mut Rng, grammar: &str) -> String {
    let mut pieces: Vec<&str> = grammar.split_whitespace().collect();
    for _ in 0..=rng.below(2) {
        let (here, there) = (rng.below(pieces.len()), rng.below(pieces.len()));
        match rng.below(6) {
            0 => drop(pieces.remove(here)),
            1 => pieces.insert(here, pieces[here]),
            2 => pieces.swap(here, there),
            3 => pieces[here] = pieces[there],
            4 => pieces[here] = *rng.pick(STRANGERS),
            _ => {
                let donor: Vec<&str> = rng.pick(GRAMMARS).split_whitespace().collect();
                pieces.insert(here, *rng.pick(&donor));
            }
        }
    }
    pieces.join(" ")
}

#[test]
fn mutants_never_panic_and_always_expand_to_rust() {
    let rounds = std::env::var("FORETELL_MUTANTS").map_or(250, |count| count.parse().unwrap());
    let (mut rng, mut parsers, mut refusals) = (Rng::new(0x5eed), 0, 0);
    let mut failures = Vec::new();
    for grammar in GRAMMARS.iter().cycle().take(rounds * GRAMMARS.len()) {
        let text = mutant(&mut rng, grammar);
        let outcome = std::panic::catch_unwind(|| {
            let analysis =
                Analysis::new(read::text("mutant", &text, Path::new(env!("CARGO_MANIFEST_DIR"))));
            for diagnostic in &analysis.diagnostics {
                assert!(!diagnostic.message(&analysis.sources).title.is_empty());
            }
            text.parse::<TokenStream>().ok()?;
            let mut code = expansion(&text);
            // An action is passed on whether or not it is Rust.
            if text.contains("{x.}") {
                code = expansion(&text.replace("{x.}", "{}"));
            }
            let is_refused = code.to_string().contains("compile_error");
            syn::parse2::<syn::File>(code).expect("the expansion is Rust");
            Some(is_refused)
        });
        match outcome {
            Ok(Some(true)) => refusals += 1,
            Ok(Some(false)) => parsers += 1,
            Ok(None) => {}
            Err(_) => failures.push(text),
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
    assert!(parsers > rounds / 2 && refusals > rounds, "{parsers} parsers, {refusals} refusals");
}

#[test]
fn the_grammars_are_valid_and_expand_alike_every_time() {
    for grammar in GRAMMARS {
        let code = expansion(grammar).to_string();
        assert!(
            !code.contains("compile_error") && !code.contains("deprecated"),
            "{grammar}\n{code:.600}"
        );
        assert_eq!(code, expansion(grammar).to_string());
    }
}

fn items(text: &str) -> Vec<syn::Item> {
    syn::parse2::<syn::File>(expansion(text)).unwrap().items
}

#[test]
fn the_docs_of_a_function_show_its_comment_its_rule_and_its_first_set() {
    let items = items("/// A signed term.\nTerm -> Sign id | ( Term ); Sign -> - | ε;");
    let docs = |name: &str| {
        let function = items.iter().find_map(|item| match item {
            syn::Item::Fn(function) if function.sig.ident == name => Some(function),
            _ => None,
        });
        let line =
            |attribute: &syn::Attribute| match &attribute.meta.require_name_value().ok()?.value {
                syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) => Some(text.value()),
                _ => None,
            };
        function.unwrap().attrs.iter().filter_map(line).collect::<Vec<_>>().join("\n")
    };
    let term = docs("parse_Term");
    assert!(term.starts_with(" A signed term.\n"), "{term}");
    assert!(term.contains(" Term -> Sign id\n       | ( Term );\n"), "{term}");
    assert!(term.contains(" FIRST: \"(\", \"-\", id\n"), "{term}");
    assert!(docs("parse_Sign").contains(" FIRST: \"-\", ε\n"));
}

#[test]
fn only_the_promised_items_are_public() {
    let public = |text| {
        let name = |item: &syn::Item| match item {
            syn::Item::Fn(syn::ItemFn { vis: syn::Visibility::Public(_), sig, .. }) => {
                Some(sig.ident.to_string())
            }
            syn::Item::Enum(syn::ItemEnum { vis: syn::Visibility::Public(_), ident, .. }) => {
                Some(ident.to_string())
            }
            syn::Item::Struct(syn::ItemStruct { vis: syn::Visibility::Inherited, .. })
            | syn::Item::Impl(_) => None,
            syn::Item::Const(constant) if constant.ident == "_" => None,
            _ => Some("another item".to_owned()),
        };
        items(text).iter().filter_map(name).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(public("A -> A B | B; B -> id;"), "parse_A parse_B Rule Terminal");
    assert_eq!(public("A: () -> A B | B; B -> id;"), "parse_A parse_B");
    assert_eq!(
        public("#![recover] A: () -> B; B -> id;"),
        "parse_A recover_A parse_B Rule Terminal"
    );
}
