//! Recursive descent over logos, with tokens lexed on demand and a limit on depth.

use logos::{Lexer, Logos};

use crate::arithmetic::{add, divide, multiply, negate, number, subtract};
use crate::json::Value;

lexer!(json_lexer, "json");
lexer!(arithmetic_lexer, "arithmetic");

use arithmetic_lexer::Token as Arithmetic;
use json_lexer::Token as Json;

const MAX_DEPTH: u32 = 200;

/// Parses a JSON document.
pub fn json(source: &str) -> Option<Value<'_>> {
    let mut parser = JsonParser(Json::lexer(source));
    let first = parser.next();
    let value = parser.value(first, MAX_DEPTH)?;
    (parser.next() == Json::End).then_some(value)
}

/// JSON needs no stored lookahead: a value never reads past its own last token.
struct JsonParser<'src>(Lexer<'src, Json>);

impl<'src> JsonParser<'src> {
    #[inline(always)]
    fn next(&mut self) -> Json {
        self.0.next().map_or(Json::End, |token| token.unwrap_or(Json::Invalid))
    }

    #[inline(always)]
    fn value(&mut self, first: Json, depth_left: u32) -> Option<Value<'src>> {
        Some(match first {
            Json::Null => Value::Null,
            Json::True => Value::Bool(true),
            Json::False => Value::Bool(false),
            Json::Number => Value::Number(self.0.slice()),
            Json::String => Value::String(self.0.slice()),
            Json::OpenBracket => Value::Array(self.array(depth_left.checked_sub(1)?)?),
            Json::OpenBrace => Value::Object(self.object(depth_left.checked_sub(1)?)?),
            _ => return None,
        })
    }

    fn array(&mut self, depth_left: u32) -> Option<Vec<Value<'src>>> {
        let mut items = Vec::new();
        let mut token = self.next();
        if token == Json::CloseBracket {
            return Some(items);
        }
        loop {
            items.push(self.value(token, depth_left)?);
            match self.next() {
                Json::Comma => token = self.next(),
                Json::CloseBracket => return Some(items),
                _ => return None,
            }
        }
    }

    fn object(&mut self, depth_left: u32) -> Option<Vec<(&'src str, Value<'src>)>> {
        let mut members = Vec::new();
        let mut token = self.next();
        if token == Json::CloseBrace {
            return Some(members);
        }
        loop {
            let key = self.0.slice();
            if token != Json::String || self.next() != Json::Colon {
                return None;
            }
            let first = self.next();
            members.push((key, self.value(first, depth_left)?));
            match self.next() {
                Json::Comma => token = self.next(),
                Json::CloseBrace => return Some(members),
                _ => return None,
            }
        }
    }
}

/// Evaluates an expression.
pub fn arithmetic(source: &str) -> Option<i64> {
    let mut parser = ArithmeticParser { lexer: Arithmetic::lexer(source), token: Arithmetic::End };
    let value = parser.sum(MAX_DEPTH)?;
    (parser.token == Arithmetic::End).then_some(value)
}

/// Each method starts on the token before its phrase, and stops on the token after it.
struct ArithmeticParser<'src> {
    lexer: Lexer<'src, Arithmetic>,
    token: Arithmetic,
}

impl ArithmeticParser<'_> {
    #[inline(always)]
    fn advance(&mut self) {
        let next = self.lexer.next();
        self.token = next.map_or(Arithmetic::End, |token| token.unwrap_or(Arithmetic::Invalid));
    }

    fn sum(&mut self, depth_left: u32) -> Option<i64> {
        let mut value = self.product(depth_left)?;
        loop {
            value = match self.token {
                Arithmetic::Plus => add(value, self.product(depth_left)?),
                Arithmetic::Minus => subtract(value, self.product(depth_left)?),
                _ => return Some(value),
            };
        }
    }

    #[inline(always)]
    fn product(&mut self, depth_left: u32) -> Option<i64> {
        let mut value = self.operand(depth_left)?;
        loop {
            value = match self.token {
                Arithmetic::Star => multiply(value, self.operand(depth_left)?),
                Arithmetic::Slash => divide(value, self.operand(depth_left)?),
                _ => return Some(value),
            };
        }
    }

    fn operand(&mut self, depth_left: u32) -> Option<i64> {
        self.advance();
        let value = match self.token {
            Arithmetic::Number => number(self.lexer.slice()),
            Arithmetic::Minus => return self.operand(depth_left.checked_sub(1)?).map(negate),
            Arithmetic::Open => {
                let inner = self.sum(depth_left.checked_sub(1)?)?;
                (self.token == Arithmetic::Close).then_some(inner)?
            }
            _ => return None,
        };
        self.advance();
        Some(value)
    }
}
