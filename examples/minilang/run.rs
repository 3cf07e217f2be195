//! Runs a program by walking its syntax tree.

use std::collections::HashMap;
use std::io::Write;

use foretell_examples::interpreter::{Budget, Stop, check_arguments};

use crate::ast::{Ast, Expr, ExprId, Function, Item, Operator, Span, Stmt, StmtId};
use crate::parser::recover_Program;

/// Sets the global variables in order, then calls `main`.
pub fn interpret(source: &str, budget: Budget, out: &mut dyn Write) -> Result<(), Stop> {
    let mut ast = Ast::default();
    let items = match recover_Program(source, &mut ast) {
        (Some(items), errors) if errors.is_empty() => items,
        (_, errors) => return Err(Stop::Syntax(errors)),
    };
    let mut functions = HashMap::new();
    for item in &items {
        if let Item::Function(function @ Function { name, name_span, .. }) = item
            && functions.insert(*name, function).is_some()
        {
            return Err(Stop::at(name_span, format!("`{name}` is defined twice")));
        }
    }
    let scopes = vec![HashMap::new()];
    let mut machine = Machine { ast: &ast, functions, scopes, frame: 0, budget, out };
    for item in &items {
        if let Item::Global(variable) = item {
            machine.execute(*variable)?;
        }
    }
    machine.call("main", Vec::new(), &(0..0)).map(drop)
}

struct Machine<'a> {
    ast: &'a Ast<'a>,
    functions: HashMap<&'a str, &'a Function<'a>>,
    /// The global variables, then those of each open call and block.
    scopes: Vec<HashMap<&'a str, i64>>,
    /// The first scope of the running function.
    frame: usize,
    budget: Budget,
    out: &'a mut dyn Write,
}

impl<'a> Machine<'a> {
    /// Gives a value if a `return` was reached.
    fn execute(&mut self, id: StmtId) -> Result<Option<i64>, Stop> {
        let (stmt, span) = self.ast.stmt(id);
        self.budget.enter(span)?;
        let mut returned = None;
        match *stmt {
            Stmt::Declare(name, value) => {
                let value = value.map_or(Ok(0), |value| self.evaluate(value))?;
                self.scopes.last_mut().expect("the global scope stays").insert(name, value);
            }
            Stmt::Expr(value) => _ = self.evaluate(value)?,
            Stmt::Block(ref body) => {
                self.scopes.push(HashMap::new());
                for &stmt in body {
                    returned = self.execute(stmt)?;
                    if returned.is_some() {
                        break;
                    }
                }
                self.scopes.pop();
            }
            Stmt::If(test, yes, no) => {
                if let Some(branch) = if self.evaluate(test)? == 0 { no } else { Some(yes) } {
                    returned = self.execute(branch)?;
                }
            }
            Stmt::While(test, body) => {
                while returned.is_none() && self.evaluate(test)? != 0 {
                    returned = self.execute(body)?;
                }
            }
            Stmt::Return(value) => returned = Some(self.evaluate(value)?),
            Stmt::Print(value) => {
                let value = self.evaluate(value)?;
                writeln!(self.out, "{value}").map_err(Stop::Output)?;
            }
        }
        self.budget.leave();
        Ok(returned)
    }

    fn evaluate(&mut self, mut id: ExprId) -> Result<i64, Stop> {
        // `1 + 1 + ...` leans left and is as deep as it is long, so a loop goes down that side.
        let mut pending = Vec::new();
        let (expr, span) = loop {
            let (expr, span) = self.ast.expr(id);
            let Expr::Binary(left, operator, right) = *expr else { break (expr, span) };
            self.budget.spend(1, span)?;
            pending.push((operator, right, span));
            id = left;
        };
        self.budget.enter(span)?;
        let mut value = match *expr {
            Expr::Number(value) => value,
            Expr::Broken => return Err(Stop::at(span, "this expression has a syntax error")),
            Expr::Variable(name) => *self.variable(name, span)?,
            Expr::Assign(name, value) => {
                let value = self.evaluate(value)?;
                *self.variable(name, span)? = value;
                value
            }
            Expr::Call(name, ref arguments) => {
                let values = arguments.iter().map(|&argument| self.evaluate(argument));
                let values = values.collect::<Result<_, _>>()?;
                self.call(name, values, span)?
            }
            Expr::Negate(value) => apply(0, Operator::Subtract, self.evaluate(value)?, span)?,
            Expr::Not(value) => i64::from(self.evaluate(value)? == 0),
            Expr::Binary(..) => unreachable!("the loop has passed these"),
        };
        for (operator, right, span) in pending.into_iter().rev() {
            value = match operator {
                Operator::Or if value != 0 => 1,
                Operator::And if value == 0 => 0,
                _ => apply(value, operator, self.evaluate(right)?, span)?,
            };
        }
        self.budget.leave();
        Ok(value)
    }

    fn call(&mut self, name: &str, arguments: Vec<i64>, span: &Span) -> Result<i64, Stop> {
        let Some(&Function { parameters, body, .. }) = self.functions.get(name) else {
            return Err(Stop::at(span, format!("there is no function `{name}`")));
        };
        check_arguments(name, parameters.len(), arguments.len(), span)?;
        let caller = std::mem::replace(&mut self.frame, self.scopes.len());
        self.scopes.push(parameters.iter().copied().zip(arguments).collect());
        let returned = self.execute(*body)?;
        self.scopes.pop();
        self.frame = caller;
        Ok(returned.unwrap_or(0))
    }

    fn variable(&mut self, name: &str, span: &Span) -> Result<&mut i64, Stop> {
        let (outer, own) = self.scopes.split_at_mut(self.frame);
        let mut visible = own.iter_mut().rev().chain(outer.first_mut());
        let found = visible.find_map(|scope| scope.get_mut(name));
        found.ok_or_else(|| Stop::at(span, format!("there is no variable `{name}`")))
    }
}

fn apply(left: i64, operator: Operator, right: i64, span: &Span) -> Result<i64, Stop> {
    let value = match operator {
        Operator::Or => Some((left != 0 || right != 0).into()),
        Operator::And => Some((left != 0 && right != 0).into()),
        Operator::Equal => Some((left == right).into()),
        Operator::NotEqual => Some((left != right).into()),
        Operator::Less => Some((left < right).into()),
        Operator::AtMost => Some((left <= right).into()),
        Operator::Greater => Some((left > right).into()),
        Operator::AtLeast => Some((left >= right).into()),
        Operator::Add => left.checked_add(right),
        Operator::Subtract => left.checked_sub(right),
        Operator::Multiply => left.checked_mul(right),
        Operator::Divide | Operator::Remainder if right == 0 => {
            return Err(Stop::at(span, "division by zero"));
        }
        Operator::Divide => left.checked_div(right),
        Operator::Remainder => left.checked_rem(right),
    };
    value.ok_or_else(|| Stop::at(span, "the result does not fit in 64 bits"))
}
