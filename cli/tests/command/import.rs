//! `foretell import`, on small grammars of our own.

use crate::support::Folder;

const CALCULATOR: &str = r#"/* © Nobody. Free to use. */
%{ int depth; /* } */ %}
%union { int n; }
%token <n> NUM
%token POW "**"
%left '+' '-'
%right POW
%precedence NEG
%start line
%%
stmt: "if" line stmt | "if" line stmt "else" stmt | 'x' ;
line: exp[value] { printf("}%d", $value); } | error | %empty | '!' { depth++; } stmt ;
exp: NUM | exp '+' exp | exp '-' exp | exp "**" exp | '-' exp %prec NEG ;
%%
int main() {}
"#;

const SUMS: &str = r#"// © Nobody.
grammar Sums;
file : e EOF ;
e : <assoc=right> e '^' e # Power | l=e op=('+'|'-') e # Sum | INT {count++;} # Int ;
INT : DIGIT+ ;
fragment DIGIT : [0-9] ;
COMMENT : '/*' (COMMENT | .)*? '*/' -> channel(HIDDEN) ;
WS : [ \t\r\n]+ -> skip ;
"#;

/// A folder with the result in `g.grammar`, that result, and the summary.
fn imported(files: &[(&str, &str)]) -> (Folder, String, String) {
    let folder = Folder::new();
    files.iter().for_each(|(name, text)| folder.write(name, text));
    let run = folder.run(&format!("import {}", files[0].0));
    assert_eq!(run.code, 0, "{run:?}");
    folder.write("g.grammar", &run.out);
    (folder, run.out, run.err)
}

/// The tree without the names of its rules or the quotes of its tokens.
fn shape(folder: &Folder, input: &str) -> String {
    let tree = folder.feed("parse g.grammar -", input).ok();
    let words = tree.split_whitespace().map(|it| if it.starts_with('(') { "(" } else { it });
    words.collect::<String>().replace('"', "")
}

#[test]
fn yacc_keeps_its_precedence_and_says_what_is_left_out() {
    let (folder, text, summary) = imported(&[("c.y", CALCULATOR)]);
    assert_eq!(shape(&folder, "- NUM ** NUM ** NUM - NUM"), "((((-(NUM))**((NUM)**(NUM)))-(NUM)))");
    assert_eq!(shape(&folder, "! if if x else x"), "(!(if((if((x)else(x))))");
    assert!(
        text.starts_with("/* © Nobody.") && text.contains("printf") && !text.contains("ordered"),
        "{text}"
    );
    for words in ["fill in (1): NUM", "actions left out (2)", "`error` alternatives left out"] {
        assert!(summary.contains(words), "{summary}");
    }
}

#[test]
fn antlr_keeps_its_precedence_labels_and_nested_comments() {
    let (folder, text, summary) = imported(&[("Sums.g4", SUMS)]);
    assert_eq!(shape(&folder, "1 - 2 ^ 3 ^ 4 /* /* */ */ + 5"), "((((1)-((2)^((3)^(4))))+(5)))");
    assert!(
        text.contains("#[alt(Sum)] l:e op:")
            && text.contains("nested(")
            && !text.contains("ordered"),
        "{text}"
    );
    assert!(summary.contains("actions left out (1): Sums.g4:4"), "{summary}");
}

#[test]
fn modes_become_tokens_in_context() {
    let lexer = r#"lexer grammar L; options { caseInsensitive = true; }
        OPEN : '"' -> pushMode(IN) ; SAY : 'say' ; WS : ' ' -> skip ;
        mode IN; TEXT : ~["]+ ; CLOSE : '"' -> popMode ;"#;
    let parser = "parser grammar P; options { tokenVocab = L; } s : SAY OPEN TEXT? CLOSE ;";
    let (folder, ..) = imported(&[("P.g4", parser), ("L.g4", lexer)]);
    assert!(folder.feed("parse g.grammar -", r#"SAY " say ""#).ok().contains(r#"" say ""#));
}

#[test]
fn a_comment_of_one_mode_is_text_in_another() {
    let lexer = r"lexer grammar L;
        OPEN : '{{' -> pushMode(CODE) ; NOTE : '{#' .*? '#}' -> skip ; TEXT : ~'{'+ ;
        mode CODE; CLOSE : '}}' -> popMode ; ID : [a-z]+ ; COMMENT : '//' ~[\n]* -> skip ;
        BLANK : '\n' -> skip ;";
    let parser = "parser grammar P; options { tokenVocab = L; } s : (TEXT | OPEN ID CLOSE)* EOF ;";
    let (folder, ..) = imported(&[("P.g4", parser), ("L.g4", lexer)]);
    assert_eq!(shape(&folder, "{{a}}//cdn/{{b// c\n}}{# d #}/e"), "({{a}}//cdn/{{b}}/e)");
}

#[test]
fn a_keyword_of_a_mode_cuts_no_name_in_two() {
    let lexer = r"lexer grammar L; OPEN : '{' -> pushMode(CODE) ;
        mode CODE; CLOSE : '}' -> popMode ; AND : 'and' ; ID : [a-z]+ ; N : [0-9] ; WS : ' ' -> skip ;";
    let parser = "parser grammar P; options { tokenVocab = L; } s : OPEN ID AND (ID | N) CLOSE ;";
    let (folder, ..) = imported(&[("P.g4", parser), ("L.g4", lexer)]);
    assert_eq!(shape(&folder, "{android and1}"), "({androidand1})");
    let refusal = folder.feed("parse g.grammar -", "{a android}");
    assert!(refusal.err.contains(r#"expected AND, found "android""#), "{}", refusal.err);
}

#[test]
fn a_token_built_by_more_gives_way_to_a_longer_start() {
    let lexer = r"lexer grammar L; DECLARE : '<?xml' [ \n] -> pushMode(IN) ;
        SPECIAL : '<?' [-a-z]+ -> more, pushMode(REST) ;
        mode IN; NAME : [a-z]+ ; CLOSE : '?>' -> popMode ;
        mode REST; PI : '?>' -> popMode ; ANY : . -> more ;";
    let parser = "parser grammar P; options { tokenVocab = L; } s : (d | PI)* EOF ; d : DECLARE NAME CLOSE ;";
    let (folder, ..) = imported(&[("P.g4", parser), ("L.g4", lexer)]);
    let others = ["<?xml-style a?>", "<?xml?>", "<?xm l?>", "<?xmls ? >?>", "<?a?>"];
    let tree = folder.feed("parse g.grammar -", format!("<?xml a?>{}", others.concat())).ok();
    let others = others.map(|it| format!("{it:?}")).join(" ");
    assert_eq!(tree.trim(), format!(r#"(s (d "<?xml " "a" "?>") {others})"#));
}

#[test]
fn a_change_of_mode_on_a_hidden_token_is_reported() {
    let lexer = r"lexer grammar L; KEY : [a-z]+ '=' -> pushMode(V) ;
        mode V; VALUE : [0-9]+ -> popMode ; NO_VALUE : ' ' -> skip, popMode ;";
    let parser = "parser grammar P; options { tokenVocab = L; } s : (KEY VALUE?)* EOF ;";
    let (.., summary) = imported(&[("P.g4", parser), ("L.g4", lexer)]);
    assert!(summary.contains("tokens are hidden (1): NO_VALUE"), "{summary}");
}

#[test]
fn a_literal_is_just_its_text() {
    let grammar = r"grammar G; s : t* EOF ; t : 'if' t* 'end if' | 'do' t* 'end' | '%let' ID ;
        LET : '%let' ; ID : [a-z]+ ; WS : [ \n]+ -> skip ;";
    let (folder, ..) = imported(&[("G.g4", grammar)]);
    assert_eq!(shape(&folder, "do end\nif %letx end if"), "((doend)(if(%letx)endif))");
}

#[test]
fn a_nested_comment_may_hold_an_opener_that_is_never_closed() {
    let (folder, ..) = imported(&[("Sums.g4", SUMS)]);
    assert_eq!(shape(&folder, "1 /* src/*.c */ + 2"), "(((1)+(2)))");
}

#[test]
fn a_shift_wins_also_where_an_operator_could_take_the_token() {
    let grammar = "%left '<'\n%%\ne : e '<' e | 'g' v | 'g' v '<' e | v ;\nv : 'n' | '$' e ;";
    let (folder, ..) = imported(&[("g.y", grammar)]);
    assert_eq!(shape(&folder, "g n < n"), "(g(n)<((n)))");
}

#[test]
fn precedence_between_two_reductions_is_reported() {
    let grammar = "%left CAT 'n'\n%left '-'\n%left '*'\n%right NEG\n%%
        e : e e %prec CAT | e '-' e | e '*' e | '-' e %prec NEG | 'n' ;";
    let (.., summary) = imported(&[("g.y", grammar)]);
    assert!(summary.contains("settled otherwise than by Bison (1): e"), "{summary}");
}

#[test]
fn a_lazy_loop_ends_as_soon_as_it_can() {
    let (folder, ..) =
        imported(&[("G.g4", "grammar G; s : part* EOF ; part : 'a' .*? ';' ; B : 'b' ;")]);
    assert_eq!(shape(&folder, "ab;a;;"), "((ab;)(a;;))");
}

#[test]
fn an_inner_operand_is_as_long_as_antlr_makes_it() {
    let (folder, ..) = imported(&[("G.g4", "grammar G; e : e '?' e '&' e | e '&' e | 'x' ;")]);
    assert_eq!(shape(&folder, "x?x&x&x"), "((x)?((x)&(x))&(x))");
}

#[test]
fn a_token_that_never_wins_is_left_out() {
    let (folder, _, summary) =
        imported(&[("G.g4", "grammar G; s : WORD | '=' HEX ; WORD : [a-z]+ ; HEX : [a-f]+ ;")]);
    assert!(summary.contains("never win (1): HEX"), "{summary}");
    assert_eq!(shape(&folder, "abc"), "(abc)");
}

#[test]
fn an_operator_that_is_both_postfix_and_infix_keeps_its_level() {
    let (folder, ..) =
        imported(&[("g.y", "%left '!'\n%left '+'\n%%\ne: e '+' e | e '!' '?' | e '!' e | 'x';")]);
    assert_eq!(shape(&folder, "x + x ! ?"), "(((x)+(x))!?)");
}

#[test]
fn the_encoding_of_a_file_makes_no_difference() {
    for (name, text) in [("c.y", CALCULATOR), ("Sums.g4", SUMS)] {
        let (folder, clean, _) = imported(&[(name, text)]);
        let marked = format!("\u{feff}{text}");
        let forms: [Vec<u8>; 5] = [
            marked.clone().into(),
            text.replace('\n', "\r\n").into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(|it| it as u8).collect(),
        ];
        for bytes in forms {
            folder.write(name, bytes);
            assert_eq!(folder.run(&format!("import {name}")).ok(), clean);
        }
    }
}

#[test]
fn what_is_no_grammar_is_an_error_with_its_line() {
    let folder = Folder::new();
    for (name, text, words) in [
        ("a.y", "\nHello, world", "a.y:2"),
        ("b.g4", "grammar B;\n\ns : missing ;", "b.g4:3"),
        ("c.g4", "grammar C; s : A ;\nA : 'a' -> explode ;", "c.g4:2"),
        ("d.g4", "", "d.g4:1"),
    ] {
        folder.write(name, text);
        folder.run(&format!("import {name}")).fails(1, words);
    }
    folder.run("import a.txt").fails(2, "--from");
}

#[test]
fn no_start_of_a_grammar_panics_the_command() {
    let folder = Folder::new();
    for (name, text) in [("c.y", CALCULATOR), ("Sums.g4", SUMS)] {
        for (end, _) in text.char_indices().step_by(5) {
            folder.write(name, &text[..end]);
            assert!(folder.run(&format!("import {name}")).code <= 1, "{}", &text[..end]);
        }
    }
}
