//! Lexing and nothing else: the floor for any parser that takes every token from logos.

use logos::Logos;

lexer!(json_lexer, "json");
lexer!(arithmetic_lexer, "arithmetic");
lexer!(sql_lexer, "sql");

/// Counts the tokens of SQL statements.
pub fn sql(source: &str) -> Option<usize> {
    count(sql_lexer::Token::lexer(source))
}

/// Counts the tokens of a JSON document.
pub fn json(source: &str) -> Option<usize> {
    count(json_lexer::Token::lexer(source))
}

/// Counts the tokens of an expression.
pub fn arithmetic(source: &str) -> Option<usize> {
    count(arithmetic_lexer::Token::lexer(source))
}

fn count<T>(mut tokens: impl Iterator<Item = Result<T, ()>>) -> Option<usize> {
    tokens.try_fold(0, |count, token| token.ok().map(|_| count + 1))
}
