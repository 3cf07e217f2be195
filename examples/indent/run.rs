//! Runs a program by walking its syntax tree. A function sees only its own variables.

use std::collections::HashMap;
use std::fmt;
use std::io::Write;

use foretell_examples::interpreter::{Budget, Stop, check_arguments};

use crate::lexer::tokens;
use crate::parser::{Expr, Kind, Stmt, parse_Program};

pub fn interpret(source: &str, budget: Budget, out: &mut dyn Write) -> Result<(), Stop> {
    let program =
        parse_Program(source, tokens(source)).map_err(|error| Stop::Syntax(vec![error]))?;
    let (functions, variables) = Default::default();
    Machine { functions, variables, budget, out }.execute(&program, &(0..0)).map(drop)
}

#[derive(Clone, PartialEq)]
enum Value {
    Number(i64),
    Text(String),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

struct Machine<'a> {
    functions: HashMap<&'a str, (&'a [&'a str], &'a [Stmt<'a>])>,
    variables: HashMap<&'a str, Value>,
    budget: Budget,
    out: &'a mut dyn Write,
}

type Span = std::ops::Range<usize>;

impl<'a> Machine<'a> {
    /// Gives a value if a `return` was reached. `span` is the code that led to the block.
    fn execute(&mut self, block: &'a [Stmt<'a>], span: &Span) -> Result<Option<Value>, Stop> {
        self.budget.enter(span)?;
        let mut returned = None;
        for stmt in block {
            self.budget.spend(1, span)?;
            match stmt {
                Stmt::Define(name, parameters, body) => {
                    self.functions.insert(name, (parameters, body));
                }
                Stmt::If(test, yes, no) => {
                    let branch = if self.holds(test)? { yes } else { no };
                    returned = self.execute(branch, &test.1)?;
                }
                Stmt::While(test, body) => {
                    while returned.is_none() && self.holds(test)? {
                        returned = self.execute(body, &test.1)?;
                    }
                }
                Stmt::Assign(name, value) => {
                    let value = self.evaluate(value)?;
                    self.variables.insert(name, value);
                }
                Stmt::Print(value) => {
                    let value = self.evaluate(value)?;
                    writeln!(self.out, "{value}").map_err(Stop::Output)?;
                }
                Stmt::Return(value) => returned = Some(self.evaluate(value)?),
                Stmt::Expr(value) => _ = self.evaluate(value)?,
            }
            if returned.is_some() {
                break;
            }
        }
        self.budget.leave();
        Ok(returned)
    }

    fn holds(&mut self, test: &'a Expr<'a>) -> Result<bool, Stop> {
        Ok(self.evaluate(test)? != Value::Number(0))
    }

    fn evaluate(&mut self, Expr(kind, span): &'a Expr<'a>) -> Result<Value, Stop> {
        self.budget.enter(span)?;
        let value = match kind {
            Kind::Number(number) => Value::Number(*number),
            Kind::Text(text) => Value::Text((*text).to_owned()),
            Kind::Name(name) => match self.variables.get(name) {
                Some(value) => value.clone(),
                None => return Err(Stop::at(span, format!("there is no variable `{name}`"))),
            },
            Kind::Join(parts) => {
                let parts = parts.iter().map(|part| Ok(self.evaluate(part)?.to_string()));
                Value::Text(parts.collect::<Result<_, Stop>>()?)
            }
            Kind::Call(name, arguments) => self.call(name, arguments, span)?,
            Kind::Chain(first, rest) => {
                let mut value = self.evaluate(first)?;
                for (operator, right) in rest {
                    let result = apply(&value, operator, &self.evaluate(right)?);
                    value = Value::Number(result.map_err(|message| Stop::at(span, message))?);
                }
                value
            }
        };
        // Text costs steps by its length, or a string that doubles would fill the memory.
        if let Value::Text(text) = &value {
            self.budget.spend(text.len() / 8, span)?;
        }
        self.budget.leave();
        Ok(value)
    }

    fn call(&mut self, name: &str, arguments: &'a [Expr<'a>], span: &Span) -> Result<Value, Stop> {
        let Some(&(parameters, body)) = self.functions.get(name) else {
            return Err(Stop::at(span, format!("there is no function `{name}`")));
        };
        check_arguments(name, parameters.len(), arguments.len(), span)?;
        let mut own = HashMap::new();
        for (parameter, argument) in parameters.iter().zip(arguments) {
            own.insert(*parameter, self.evaluate(argument)?);
        }
        let callers = std::mem::replace(&mut self.variables, own);
        let returned = self.execute(body, span)?;
        self.variables = callers;
        Ok(returned.unwrap_or(Value::Number(0)))
    }
}

fn apply(left: &Value, operator: &str, right: &Value) -> Result<i64, &'static str> {
    let result = match (left, operator, right) {
        (_, "==", _) => Some((left == right).into()),
        (Value::Number(left), "<", Value::Number(right)) => Some((left < right).into()),
        (Value::Number(left), "+", Value::Number(right)) => left.checked_add(*right),
        (Value::Number(left), "-", Value::Number(right)) => left.checked_sub(*right),
        (Value::Number(left), "*", Value::Number(right)) => left.checked_mul(*right),
        _ => return Err("only `==` works on text"),
    };
    result.ok_or("the result does not fit in 64 bits")
}
