//! Prints the tree of SQL queries, to show `#![ignore_case]`, `#![soft]` and `#![split]`:
//! `cargo run --example query -- "SeLeCt first FROM t FETCH FIRST 1 ROW ONLY"`.

mod parser;

use std::process::ExitCode;

use foretell_examples::{Failure, file_or_text};
use parser::parse_Script;

const SAMPLE: &str = include_str!("sample.sql");
const USAGE: &str = "usage: query [FILE | STATEMENT]
Prints the tree of SQL SELECT statements, or with no argument of examples/query/sample.sql.
An argument that has white space and names no file is a statement.";

fn main() -> ExitCode {
    foretell_examples::main(USAGE, |arguments, out| {
        let (source, path) = file_or_text(arguments, SAMPLE)?;
        match parse_Script(&source) {
            Ok(tree) => Ok(writeln!(out, "{tree:#}")?),
            Err(error) => Err(Failure::Input(error.render(&source, path.display()))),
        }
    })
}

#[cfg(test)]
mod tests {
    use crate::parser::{Rule, parse_Expr, parse_Script, parse_Select, parse_Type};

    /// The text of each node of a rule.
    fn all(rule: Rule, source: &str) -> Vec<&str> {
        let tree = parse_Script(source).unwrap();
        let nodes = tree.root().descendants().filter(|it| it.rule() == Some(rule));
        nodes.map(|node| node.text()).collect()
    }

    #[test]
    fn reads_a_soft_keyword_as_a_name_where_it_must() {
        let tree = parse_Select("SeLeCt first FROM t FETCH FIRST 1 ROW ONLY").unwrap();
        let expected = r#"(Select "SeLeCt" (Output (Expr (Name "first"))) (From "FROM" (Table (Name "t"))) (Fetch "FETCH" "FIRST" "1" "ROW" "ONLY"))"#;
        assert_eq!(tree.to_string(), expected);
        let names = all(Rule::Name, "select row from rows only order by nulls nulls last");
        assert_eq!(names, ["row", "rows", "only", "nulls"]);
    }

    #[test]
    fn keeps_other_keywords_reserved() {
        let error = parse_Script("select a from Where").unwrap_err();
        assert_eq!(error.to_string(), r#"1:15: expected "(", id or quoted_name, found "Where""#);
        assert_eq!(all(Rule::Table, r#"select a from "Where""#), [r#""Where""#]);
    }

    #[test]
    fn tells_a_shift_from_two_brackets() {
        let nested = r#"(Type (Name "A") "<" (Type (Name "B") "<" (Type (Name "C")) ">") ">")"#;
        assert_eq!(parse_Type("A<B<C>>").unwrap().to_string(), nested);
        assert_eq!(
            parse_Expr("8 >> 1").unwrap().to_string(),
            r#"(Expr (Expr "8") ">>" (Expr "1"))"#
        );
        assert_eq!(parse_Expr("8 > > 1").unwrap_err().span(), 4..5);
    }

    #[test]
    fn follows_the_precedence_of_sql() {
        let parts = all(Rule::Expr, "select not a = 1 and b is null");
        assert_eq!(parts[1..], ["not a = 1", "a = 1", "a", "1", "b is null", "b"]);
    }

    #[test]
    fn parses_the_sample() {
        assert_eq!(all(Rule::Type, super::SAMPLE), ["array<array<text>>", "array<text>", "text"]);
    }

    #[test]
    fn survives_long_and_deep_input() {
        let sum = format!("select {}1", "1+".repeat(99_999));
        assert_eq!(all(Rule::Expr, &sum).len(), 199_999);
        let error = parse_Script(&"select (".repeat(100_000)).unwrap_err();
        assert_eq!(error.kind(), foretell::ErrorKind::TooDeep);
    }
}
