//! What the three programs share.

/// The `main` of a contestant, for the generated files of a grammar.
#[macro_export]
macro_rules! contestant {
    ($files:literal, $lexer:ident, $parser:ident, $start:ident) => {
        mod lexer {
            include!(concat!(env!("OUT_DIR"), $files, "_lexer.rs"));
        }

        mod parser {
            include!(concat!(env!("OUT_DIR"), $files, "_parser.rs"));
        }

        use antlr4_runtime::{ParsedFile, Parser, PredictionMode};

        fn parse(text: &str, mode: PredictionMode) -> Option<ParsedFile> {
            let start = |parser: &mut parser::$parser<_>| {
                parser.remove_error_listeners();
                parser.set_prediction_mode(mode);
                parser.$start()
            };
            let output = parser::parse_with_parser(text, lexer::$lexer::new, start).ok()?;
            (output.parser.number_of_syntax_errors() == 0).then(|| output.into_parsed_file())
        }

        fn main() -> contestant::Outcome {
            contestant::run(&[
                |text| parse(text, PredictionMode::Sll),
                |text| parse(text, PredictionMode::Ll),
            ])
        }
    };
}
