//! A slip costs only the statements that it touches.

use std::ops::Range;

use foretell_examples::interpreter::transcript;
use foretell_oracle::Rng;

use crate::ast::{Ast, Item, Stmt, StmtId};
use crate::parser::recover_Program;

/// The bytes of every statement that is in a program's syntax tree.
fn statements(source: &str) -> Vec<Range<usize>> {
    let mut ast = Ast::default();
    let body = |item: Item| match item {
        Item::Function(function) => function.body,
        Item::Global(variable) => variable,
    };
    let mut open: Vec<StmtId> =
        recover_Program(source, &mut ast).0.into_iter().flatten().map(body).collect();
    let mut spans = Vec::new();
    while let Some(id) = open.pop() {
        let (stmt, span) = ast.stmt(id);
        spans.push(span.clone());
        match stmt {
            Stmt::Block(body) => open.extend(body),
            Stmt::If(_, yes, no) => open.extend(no.iter().chain([yes])),
            Stmt::While(_, body) => open.push(*body),
            _ => {}
        }
    }
    spans
}

/// The bytes of each token, in a program whose marks of two characters all end in `=` or are doubled.
fn tokens(source: &str) -> Vec<Range<usize>> {
    let mut tokens: Vec<Range<usize>> = Vec::new();
    for (at, letter) in source.char_indices().filter(|it| !it.1.is_whitespace()) {
        let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
        match tokens.last_mut() {
            Some(last)
                if last.end == at
                    && (is_word(letter) && source[..at].ends_with(is_word)
                        || "=|&".contains(letter)) =>
            {
                last.end += 1
            }
            _ => tokens.push(at..at + 1),
        }
    }
    tokens
}

#[test]
fn one_slip_leaves_the_other_statements() {
    const CASES: usize = 600;
    let source = crate::SAMPLE.split_once("*/").unwrap().1.replace("// 6765", "");
    let (whole, tokens, mut kept) = (statements(&source), tokens(&source), 0);
    for seed in 0..CASES {
        let rng = &mut Rng::new(seed as u64);
        let (at, other) = (
            tokens[rng.below(tokens.len())].clone(),
            &source[tokens[rng.below(tokens.len())].clone()],
        );
        let (gone, new) = match seed % 3 {
            0 => (at, " ".to_owned()),
            1 => (at.start..at.start, format!(" {other} ")),
            _ => (at, format!(" {other} ")),
        };
        let found = statements(&format!("{}{new}{}", &source[..gone.start], &source[gone.end..]));
        let moved = |at: usize| at + new.len() - gone.len();
        // A slip just beside a statement may as well be read as part of it.
        let is_apart = |gap: &str| !gap.trim().is_empty();
        let is_kept = |span: &Range<usize>| match span {
            _ if span.end <= gone.start && is_apart(&source[span.end..gone.start]) => {
                found.contains(span)
            }
            _ if gone.end <= span.start && is_apart(&source[gone.end..span.start]) => {
                found.contains(&(moved(span.start)..moved(span.end)))
            }
            _ => true,
        };
        kept += usize::from(whole.iter().all(is_kept));
    }
    println!("every untouched statement is kept in {kept} of {CASES} cases");
    assert!(kept * 100 >= CASES * 95, "{kept} of {CASES}");
}

#[test]
fn every_error_of_a_file_is_reported() {
    let program = "int main() {\n  print 1 + ;\n  int = 2;\n  1 = 2;\n  print (3;\n}";
    assert_eq!(
        transcript(crate::run::interpret, program, 100).lines().collect::<Vec<_>>(),
        [
            r#"2:13: expected an expression, found ";""#,
            r#"3:7: expected a name, found "=""#,
            "4:3: only a variable can be assigned to",
            r#"5:11: expected ")", "=" or an operator, found ";""#,
        ]
    );
}
