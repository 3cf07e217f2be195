//! The syntax tree. Nodes refer to each other by index, so dropping a deep tree does not recurse.

use std::ops::Range;

pub type Span = Range<usize>;

/// Every expression and statement of a program. The grammar's actions fill it.
#[derive(Default)]
pub struct Ast<'src> {
    exprs: Vec<(Expr<'src>, Span)>,
    stmts: Vec<(Stmt<'src>, Span)>,
}

#[derive(Clone, Copy)]
pub struct ExprId(usize);

#[derive(Clone, Copy)]
pub struct StmtId(usize);

pub enum Item<'src> {
    Function(Function<'src>),
    Global(StmtId),
}

pub struct Function<'src> {
    pub name: &'src str,
    pub name_span: Span,
    pub parameters: Vec<&'src str>,
    pub body: StmtId,
}

pub enum Stmt<'src> {
    Declare(&'src str, Option<ExprId>),
    Expr(ExprId),
    Block(Vec<StmtId>),
    If(ExprId, StmtId, Option<StmtId>),
    While(ExprId, StmtId),
    Return(ExprId),
    Print(ExprId),
}

pub enum Expr<'src> {
    Number(i64),
    Variable(&'src str),
    Assign(&'src str, ExprId),
    Call(&'src str, Vec<ExprId>),
    Negate(ExprId),
    Not(ExprId),
    Binary(ExprId, Operator, ExprId),
    /// What stands for an expression with a slip in it.
    Broken,
}

#[derive(Clone, Copy)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl<'src> Ast<'src> {
    pub fn add_expr(&mut self, expr: Expr<'src>, span: Span) -> ExprId {
        self.exprs.push((expr, span));
        ExprId(self.exprs.len() - 1)
    }

    pub fn add_stmt(&mut self, stmt: Stmt<'src>, span: Span) -> StmtId {
        self.stmts.push((stmt, span));
        StmtId(self.stmts.len() - 1)
    }

    pub fn expr(&self, id: ExprId) -> &(Expr<'src>, Span) {
        &self.exprs[id.0]
    }

    pub fn stmt(&self, id: StmtId) -> &(Stmt<'src>, Span) {
        &self.stmts[id.0]
    }

    /// The name that the left side of an assignment must be.
    pub fn target(&self, id: ExprId) -> Result<&'src str, &'static str> {
        match self.expr(id).0 {
            Expr::Variable(name) => Ok(name),
            // That slip has its error already.
            Expr::Broken => Ok(""),
            _ => Err("only a variable can be assigned to"),
        }
    }
}
