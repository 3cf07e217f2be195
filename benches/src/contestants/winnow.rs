//! winnow at its fastest: over bytes, dispatching on the first byte, with empty errors.

use winnow::combinator::{
    alt, delimited, dispatch, empty, fail, opt, peek, preceded, repeat, separated, separated_pair,
    terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::{AsChar, Stateful, Stream, StreamIsPartial};
use winnow::token::{any, one_of, take_while};

use crate::arithmetic::{add, divide, multiply, negate, number, subtract};
use crate::json::Value;

type Parsed<T> = Result<T, EmptyError>;

/// The bytes left, and the whole source to slice text from without validating UTF-8 again.
type Json<'src> = Stateful<&'src [u8], &'src str>;

fn space<I: Stream<Token = u8> + StreamIsPartial>(input: &mut I) -> Parsed<()> {
    take_while(0.., (b' ', b'\t', b'\r', b'\n'))
        .void()
        .parse_next(input)
}

/// Parses a JSON document.
pub fn json(source: &str) -> Option<Value<'_>> {
    let input = Stateful {
        input: source.as_bytes(),
        state: source,
    };
    delimited(space, value, space).parse(input).ok()
}

fn value<'src>(input: &mut Json<'src>) -> Parsed<Value<'src>> {
    dispatch! { peek(any);
        b'"' => text(string).map(Value::String),
        b'-' | b'0'..=b'9' => text(json_number).map(Value::Number),
        b'[' => array.map(Value::Array),
        b'{' => object.map(Value::Object),
        b'n' => b"null".map(|_| Value::Null),
        b't' => b"true".map(|_| Value::Bool(true)),
        b'f' => b"false".map(|_| Value::Bool(false)),
        _ => fail,
    }
    .parse_next(input)
}

fn array<'src>(input: &mut Json<'src>) -> Parsed<Vec<Value<'src>>> {
    let items = separated(0.., terminated(value, space), (b',', space));
    delimited((b'[', space), items, b']').parse_next(input)
}

fn object<'src>(input: &mut Json<'src>) -> Parsed<Vec<(&'src str, Value<'src>)>> {
    let member = separated_pair(text(string), (space, b':', space), value);
    let members = separated(0.., terminated(member, space), (b',', space));
    delimited((b'{', space), members, b'}').parse_next(input)
}

fn text<'src>(
    mut token: impl Parser<Json<'src>, (), EmptyError>,
) -> impl Parser<Json<'src>, &'src str, EmptyError> {
    move |input: &mut Json<'src>| {
        let source = input.state;
        let start = source.len() - input.input.len();
        token.parse_next(input)?;
        Ok(&source[start..source.len() - input.input.len()])
    }
}

fn string(input: &mut Json<'_>) -> Parsed<()> {
    b'"'.parse_next(input)?;
    loop {
        take_while(0.., |byte| byte >= 0x20 && byte != b'"' && byte != b'\\').parse_next(input)?;
        match any.parse_next(input)? {
            b'"' => return Ok(()),
            b'\\' => escape(input)?,
            _ => return Err(EmptyError),
        }
    }
}

fn escape(input: &mut Json<'_>) -> Parsed<()> {
    dispatch! { any;
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, AsChar::is_hex_digit).void(),
        _ => fail,
    }
    .parse_next(input)
}

fn json_number(input: &mut Json<'_>) -> Parsed<()> {
    let digits = || take_while(1.., AsChar::is_dec_digit).void();
    let integer = alt((b'0'.void(), digits()));
    let fraction = (b'.', digits());
    let exponent = (one_of((b'e', b'E')), opt(one_of((b'+', b'-'))), digits());
    (opt(b'-'), integer, opt(fraction), opt(exponent))
        .void()
        .parse_next(input)
}

/// Evaluates an expression.
pub fn arithmetic(source: &str) -> Option<i64> {
    sum.parse(source.as_bytes()).ok()
}

fn sum(input: &mut &[u8]) -> Parsed<i64> {
    let first = product(input)?;
    repeat(0.., (one_of((b'+', b'-')), product))
        .fold(
            || first,
            |left, (operator, right)| match operator {
                b'+' => add(left, right),
                _ => subtract(left, right),
            },
        )
        .parse_next(input)
}

fn product(input: &mut &[u8]) -> Parsed<i64> {
    let first = operand(input)?;
    repeat(0.., (one_of((b'*', b'/')), operand))
        .fold(
            || first,
            |left, (operator, right)| match operator {
                b'*' => multiply(left, right),
                _ => divide(left, right),
            },
        )
        .parse_next(input)
}

fn operand(input: &mut &[u8]) -> Parsed<i64> {
    let bare = dispatch! { peek(any);
        b'0'..=b'9' => take_while(1.., AsChar::is_dec_digit).map(number),
        b'-' => preceded(any, operand).map(negate),
        b'(' => delimited(any, sum, b')'),
        _ => fail,
    };
    delimited(space, bare, space).parse_next(input)
}
