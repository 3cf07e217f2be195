//! The generated parser and the callbacks that it needs.

use logos::Logos;

use super::Token;

include!(concat!(env!("OUT_DIR"), "/generated.rs"));

impl<'src> ParserCallbacks<'src> for Parser<'src> {
    type Diagnostic = Span;
    type Context = ();

    fn create_tokens(
        _: &mut (),
        source: &'src str,
        errors: &mut Vec<Span>,
    ) -> (Vec<Token>, Vec<Span>) {
        let lexer = Token::lexer(source).spanned();
        let tokens = lexer.map(|(token, span)| {
            if token.is_err() {
                errors.push(span.clone());
            }
            (token.unwrap_or(Token::Error), span)
        });
        tokens.unzip()
    }

    fn create_diagnostic(&self, span: Span, _message: String) -> Span {
        span
    }
}
