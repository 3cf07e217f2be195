//! Prints the tree of a Jinja-like template, to show text beside code:
//! `cargo run --example template -- "Dear {{ name }},"`.

mod parser;

use std::process::ExitCode;

use foretell_examples::{Failure, file_or_text};

const SAMPLE: &str = include_str!("sample.jinja");
const USAGE: &str = "usage: template [FILE | TEXT]
Prints the tree of a template, or with no argument of examples/template/sample.jinja.
An argument that has white space and names no file is a template.";

fn main() -> ExitCode {
    foretell_examples::main(USAGE, |arguments, out| {
        let (source, path) = file_or_text(arguments, SAMPLE)?;
        let tree = parser::parse_Template(&source)
            .map_err(|error| Failure::Input(error.render(&source, path.display())))?;
        Ok(writeln!(out, "{tree:#}")?)
    })
}

#[cfg(test)]
mod tests {
    use crate::parser::{Rule, parse_Template};

    fn tokens(source: &str) -> String {
        parse_Template(source).unwrap().tokens().map(|it| it.text()).collect::<Vec<_>>().join("·")
    }

    #[test]
    fn keeps_text_as_it_is() {
        assert_eq!(tokens(" if {{ a }} { }} {"), " if ·{{·a·}}· ·{· }} ·{");
        assert_eq!(
            tokens("{# {{ #} {% raw %}{% if{% endraw %}"),
            "{# {{ #}· ·{% raw %}{% if{% endraw %}"
        );
    }

    #[test]
    fn tells_the_end_of_an_output_from_two_braces() {
        assert_eq!(tokens(r#"{{{1:{2:"}}"}}}}"#), r#"{{·{·1·:·{·2·:·"}}"·}·}·}}"#);
    }

    #[test]
    fn nests_blocks() {
        let tree = parse_Template(super::SAMPLE).unwrap();
        let count = |rule| tree.root().descendants().filter(|it| it.rule() == Some(rule)).count();
        assert_eq!([Rule::For, Rule::If, Rule::Output, Rule::Map].map(count), [1, 1, 2, 2]);
    }

    #[test]
    fn says_what_is_wrong() {
        let message = |source| parse_Template(source).unwrap_err().to_string();
        assert_eq!(message("a {{ }}"), r#"1:6: expected an expression, found "}}""#);
        assert_eq!(message("a {# b"), "1:3: this comment is never closed");
        assert_eq!(parse_Template("{% if a %}{% endfor %}").unwrap_err().span(), 13..19);
    }
}
