//! LALRPOP over logos, generating recursive ascent, which is faster than its tables.

use lalrpop_util::lalrpop_mod;
use logos::{Lexer, Logos};

use crate::json::Value;

lexer!(json_lexer, "json");
lexer!(arithmetic_lexer, "arithmetic");

lalrpop_mod!(
    #[allow(clippy::all)]
    json_grammar,
    "/json.rs"
);
lalrpop_mod!(
    #[allow(clippy::all)]
    arithmetic_grammar,
    "/arithmetic.rs"
);

/// Parses a JSON document.
pub fn json(source: &str) -> Option<Value<'_>> {
    let tokens = located(json_lexer::Token::lexer(source));
    json_grammar::ValueParser::new().parse(source, tokens).ok()
}

/// Evaluates an expression.
pub fn arithmetic(source: &str) -> Option<i64> {
    let tokens = located(arithmetic_lexer::Token::lexer(source));
    arithmetic_grammar::SumParser::new().parse(source, tokens).ok()
}

fn located<'src, T: Logos<'src>>(
    lexer: Lexer<'src, T>,
) -> impl Iterator<Item = Result<(usize, T, usize), T::Error>> {
    lexer.spanned().map(|(token, span)| Ok((span.start, token?, span.end)))
}
