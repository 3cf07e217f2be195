//! winnow at its fastest: over bytes, dispatching on the first byte, with empty errors.

use winnow::combinator::{delimited, dispatch, empty, fail, opt, peek, preceded, separated_pair};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::{AsChar, Stateful, Stream};
use winnow::token::{any, one_of, take_while};

use crate::arithmetic::{add, divide, multiply, negate, number, subtract};
use crate::json::Value;

type Parsed<T> = Result<T, EmptyError>;

/// The bytes left, and the whole source to slice text from without validating UTF-8 again.
type Json<'src> = Stateful<&'src [u8], &'src str>;

/// A set of bytes as a table: one load is faster than several comparisons.
macro_rules! class {
    ($bytes:pat) => {{
        static TABLE: [bool; 256] = {
            let mut table = [false; 256];
            let mut byte = 0;
            while byte < table.len() {
                table[byte] = matches!(byte as u8, $bytes);
                byte += 1;
            }
            table
        };
        |byte: u8| TABLE[usize::from(byte)]
    }};
}

/// Takes zero or more bytes. `take_while`, where not inlined, tests its range on each call.
#[inline(always)]
fn run<I: Stream<Token = u8>>(input: &mut I, test: impl Fn(u8) -> bool) -> I::Slice {
    let end = input.offset_for(|byte| !test(byte));
    input.next_slice(end.unwrap_or(input.eof_offset()))
}

#[inline(always)]
fn space<I: Stream<Token = u8>>(input: &mut I) -> Parsed<()> {
    run(input, class!(b' ' | b'\t' | b'\r' | b'\n'));
    Ok(())
}

#[inline(always)]
fn digits<'src>(input: &mut impl Stream<Token = u8, Slice = &'src [u8]>) -> Parsed<&'src [u8]> {
    match run(input, AsChar::is_dec_digit) {
        [] => Err(EmptyError),
        digits => Ok(digits),
    }
}

/// Parses a JSON document.
pub fn json(source: &str) -> Option<Value<'_>> {
    let input = Stateful { input: source.as_bytes(), state: source };
    delimited(space, value, space).parse(input).ok()
}

#[inline(always)]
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
    list(input, b'[', value, b']')
}

fn object<'src>(input: &mut Json<'src>) -> Parsed<Vec<(&'src str, Value<'src>)>> {
    let member = separated_pair(text(string), (space, b':', space), value);
    list(input, b'{', member, b'}')
}

/// Decides on the byte after each item, which is faster than `separated` and its backtracking.
#[inline(always)]
fn list<'src, T>(
    input: &mut Json<'src>,
    open: u8,
    mut item: impl Parser<Json<'src>, T, EmptyError>,
    close: u8,
) -> Parsed<Vec<T>> {
    let mut items = Vec::new();
    if preceded((open, space), opt(close)).parse_next(input)?.is_some() {
        return Ok(items);
    }
    loop {
        items.push(item.parse_next(input)?);
        match preceded(space, any).parse_next(input)? {
            b',' => space(input)?,
            byte if byte == close => return Ok(items),
            _ => return Err(EmptyError),
        }
    }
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

#[inline(always)]
fn string(input: &mut Json<'_>) -> Parsed<()> {
    b'"'.parse_next(input)?;
    loop {
        run(input, class!(b' '..=b'!' | b'#'..=b'[' | b']'..));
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

#[inline(always)]
fn json_number(input: &mut Json<'_>) -> Parsed<()> {
    opt(b'-').parse_next(input)?;
    if opt(b'0').parse_next(input)?.is_none() {
        digits(input)?;
    }
    if opt(b'.').parse_next(input)?.is_some() {
        digits(input)?;
    }
    if opt(one_of((b'e', b'E'))).parse_next(input)?.is_some() {
        opt(one_of((b'+', b'-'))).parse_next(input)?;
        digits(input)?;
    }
    Ok(())
}

/// Evaluates an expression.
pub fn arithmetic(source: &str) -> Option<i64> {
    sum.parse(source.as_bytes()).ok()
}

fn sum(input: &mut &[u8]) -> Parsed<i64> {
    let mut value = product(input)?;
    loop {
        value = match opt(one_of((b'+', b'-'))).parse_next(input)? {
            Some(b'+') => add(value, product(input)?),
            Some(_) => subtract(value, product(input)?),
            None => return Ok(value),
        };
    }
}

#[inline(always)]
fn product(input: &mut &[u8]) -> Parsed<i64> {
    let mut value = operand(input)?;
    loop {
        value = match opt(one_of((b'*', b'/'))).parse_next(input)? {
            Some(b'*') => multiply(value, operand(input)?),
            Some(_) => divide(value, operand(input)?),
            None => return Ok(value),
        };
    }
}

fn operand(input: &mut &[u8]) -> Parsed<i64> {
    let bare = dispatch! { peek(any);
        b'0'..=b'9' => digits.map(number),
        b'-' => preceded(any, operand).map(negate),
        b'(' => delimited(any, sum, b')'),
        _ => fail,
    };
    delimited(space, bare, space).parse_next(input)
}
