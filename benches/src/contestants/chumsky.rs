//! chumsky over bytes, with empty errors. Building a parser is on the clock, and is negligible.

use chumsky::prelude::*;

use crate::arithmetic::{add, divide, multiply, negate, number, subtract};
use crate::json::Value;

fn byte<'src>(test: impl Fn(&u8) -> bool + Copy) -> impl Parser<'src, &'src [u8], ()> + Copy {
    any().filter(test).ignored()
}

/// Zero or more bytes. `repeated` would save a checkpoint for each, and end on a failure.
fn run<'src>(test: impl Fn(&u8) -> bool + Copy) -> impl Parser<'src, &'src [u8], ()> + Copy {
    custom(move |input| {
        while input.peek().as_ref().is_some_and(test) {
            input.skip();
        }
        Ok(())
    })
}

fn space<'src>() -> impl Parser<'src, &'src [u8], ()> + Copy {
    run(|b| matches!(b, b' ' | b'\t' | b'\r' | b'\n'))
}

fn digits<'src>() -> impl Parser<'src, &'src [u8], ()> + Copy {
    byte(u8::is_ascii_digit).then_ignore(run(u8::is_ascii_digit))
}

/// Parses a JSON document.
pub fn json(source: &str) -> Option<Value<'_>> {
    let text = move |span: SimpleSpan| &source[span.into_range()];
    let mark = |mark: u8| just(mark).then(space());

    let exponent = one_of(b"eE").then(one_of(b"+-").or_not()).then(digits());
    let number = just(b'-')
        .or_not()
        .then(just(b'0').ignored().or(digits()))
        .then(just(b'.').then(digits()).or_not())
        .then(exponent.or_not())
        .to_span()
        .map(text);

    let plain = run(|&b| b >= 0x20 && b != b'"' && b != b'\\');
    let unicode = just(b'u').ignore_then(byte(u8::is_ascii_hexdigit).repeated().exactly(4));
    let escape = just(b'\\').then(one_of(b"\"\\/bfnrt").ignored().or(unicode));
    let string = plain
        .then(escape.then(plain).repeated())
        .delimited_by(just(b'"'), just(b'"'))
        .to_span()
        .map(text);

    let value = recursive(|value| {
        let array =
            value.clone().separated_by(mark(b',')).collect().delimited_by(mark(b'['), just(b']'));
        let object = string
            .then_ignore(space().then(mark(b':')))
            .then(value)
            .separated_by(mark(b','))
            .collect()
            .delimited_by(mark(b'{'), just(b'}'));
        choice((
            string.map(Value::String),
            number.map(Value::Number),
            object.map(Value::Object),
            array.map(Value::Array),
            just(b"null").map(|_| Value::Null),
            just(b"true").map(|_| Value::Bool(true)),
            just(b"false").map(|_| Value::Bool(false)),
        ))
        .then_ignore(space())
    });
    space().ignore_then(value).parse(source.as_bytes()).into_output()
}

/// Evaluates an expression.
pub fn arithmetic(source: &str) -> Option<i64> {
    let sum = recursive(|sum| {
        let atom = digits().to_slice().map(number).or(sum.delimited_by(just(b'('), just(b')')));
        let operand = just(b'-')
            .then(space())
            .repeated()
            .foldr(atom, |_, value| negate(value))
            .padded_by(space());
        let product = operand.clone().foldl(
            just(b'*').or(just(b'/')).then(operand).repeated(),
            |left, (operator, right)| match operator {
                b'*' => multiply(left, right),
                _ => divide(left, right),
            },
        );
        product.clone().foldl(
            just(b'+').or(just(b'-')).then(product).repeated(),
            |left, (operator, right)| match operator {
                b'+' => add(left, right),
                _ => subtract(left, right),
            },
        )
    });
    sum.parse(source.as_bytes()).into_output()
}
