//! Works out an expression as it is parsed: `cargo run --example calculator -- "8 - 3 - 2"`.

use std::process::ExitCode;

use foretell_examples::Failure;

foretell::grammar! {
    token number = r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?";

    #[precedence(left("+", "-"), left("*", "/", "%"), prefix("-"), right("^"))]
    Expr: f64 -> l:Expr + r:Expr { finite(l + r)? }
               | l:Expr - r:Expr { finite(l - r)? }
               | l:Expr * r:Expr { finite(l * r)? }
               | l:Expr / r:Expr { finite(l / divisor(r)?)? }
               | l:Expr % r:Expr { l % divisor(r)? }
               | l:Expr ^ r:Expr { finite(l.powf(r))? }
               | - e:Expr        { -e }
               | n:number        { finite(n.parse()?)? }
               | ( Expr );
}

fn finite(value: f64) -> Result<f64, &'static str> {
    match value {
        _ if value.is_nan() => Err("the result is not a real number"),
        _ if value.is_infinite() => Err("the number is too large"),
        _ => Ok(value),
    }
}

fn divisor(value: f64) -> Result<f64, &'static str> {
    if value == 0.0 { Err("division by zero") } else { Ok(value) }
}

const USAGE: &str = r#"usage: calculator EXPRESSION
Works out numbers, + - * / % ^ and parentheses, as in: calculator "8 - 3 - 2""#;

fn main() -> ExitCode {
    foretell_examples::main(USAGE, |arguments, out| {
        if arguments.is_empty() {
            return Err(Failure::Usage);
        }
        let words: Vec<_> = arguments.iter().map(|word| word.to_string_lossy()).collect();
        let source = words.join(" ");
        match parse_Expr(&source) {
            // Adding zero turns -0 into 0.
            Ok(value) => Ok(writeln!(out, "{}", value + 0.0)?),
            Err(error) => Err(Failure::Input(error.render(&source, "expression"))),
        }
    })
}

#[cfg(test)]
mod tests {
    use super::parse_Expr;

    fn answer(source: &str) -> String {
        parse_Expr(source).map_or_else(|error| error.to_string(), |value| value.to_string())
    }

    #[test]
    fn follows_the_usual_precedence() {
        assert_eq!(answer("8 - 3 - 2"), "3");
        assert_eq!(answer("1 + 2 * (3 + 4) % 5"), "5");
        assert_eq!(answer("2 ^ 3 ^ 2"), "512");
        assert_eq!(answer("-3 ^ 2"), "-9");
        assert_eq!(answer("2 ^ -1 + .25e1"), "3");
    }

    #[test]
    fn says_where_it_goes_wrong() {
        assert_eq!(answer("1 + * 2"), r#"1:5: expected "(", "-" or number, found "*""#);
        assert_eq!(answer("1 + 4 / (2 - 2)"), "1:5: division by zero");
        assert_eq!(answer("4 % 0"), "1:1: division by zero");
        assert_eq!(answer("1 + 9 ^ 999"), "1:5: the number is too large");
        assert_eq!(answer("1e999"), "1:1: the number is too large");
        assert_eq!(answer("(-1) ^ 0.5"), "1:1: the result is not a real number");
    }

    #[test]
    fn survives_long_and_deep_input() {
        assert_eq!(answer(&("1+".repeat(999_999) + "1")), "1000000");
        let error = parse_Expr(&"(".repeat(1_000_000)).unwrap_err();
        assert_eq!(error.kind(), foretell::ErrorKind::TooDeep);
    }
}
