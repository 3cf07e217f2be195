//! The syntax tree, and a grammar over the tokens of the language's own lexer.

use std::ops::Range;

use crate::lexer::Token;

pub type Block<'src> = Vec<Stmt<'src>>;

pub enum Stmt<'src> {
    Define(&'src str, Vec<&'src str>, Block<'src>),
    If(Expr<'src>, Block<'src>, Block<'src>),
    While(Expr<'src>, Block<'src>),
    Assign(&'src str, Expr<'src>),
    Print(Expr<'src>),
    Return(Expr<'src>),
    Expr(Expr<'src>),
}

pub struct Expr<'src>(pub Kind<'src>, pub Range<usize>);

pub enum Kind<'src> {
    Number(i64),
    Text(&'src str),
    Name(&'src str),
    /// The parts of a string.
    Join(Vec<Expr<'src>>),
    Call(&'src str, Vec<Expr<'src>>),
    /// Operators to apply from left to right. As a list, a long sum makes no deep tree.
    Chain(Box<Expr<'src>>, Vec<(&'src str, Expr<'src>)>),
}

foretell::grammar! {
    #![tokens(Token<'src>)]

    token newline = Token::Newline;
    token indent = Token::Indent;
    token dedent = Token::Dedent;
    token name: &'src str = Token::Name(_);
    token number: i64 = Token::Number(_);
    token text: &'src str = Token::Text(_);
    token quote = Token::Fixed("\"");
    token "def" = Token::Fixed("def");
    token "else" = Token::Fixed("else");
    token "if" = Token::Fixed("if");
    token "print" = Token::Fixed("print");
    token "return" = Token::Fixed("return");
    token "while" = Token::Fixed("while");
    token "==" = Token::Fixed("==");
    token "=" = Token::Fixed("=");
    token "<" = Token::Fixed("<");
    token "+" = Token::Fixed("+");
    token "-" = Token::Fixed("-");
    token "*" = Token::Fixed("*");
    token "(" = Token::Fixed("(");
    token ")" = Token::Fixed(")");
    token "," = Token::Fixed(",");
    token ":" = Token::Fixed(":");
    token "${" = Token::Fixed("${");
    token "}" = Token::Fixed("}");

    Program: Block<'src> = Stmt*;

    Block: Block<'src> = ":" newline indent body:Stmt+ dedent { body };

    Stmt: Stmt<'src>
        = "def" f:name "(" names:name ** "," ")" body:Block { Stmt::Define(f, names, body) }
        | "if" test:Expr yes:Block no:("else" Block)? { Stmt::If(test, yes, no.unwrap_or_default()) }
        | "while" test:Expr body:Block                { Stmt::While(test, body) }
        | target:name "=" value:Expr newline          { Stmt::Assign(target, value) }
        | "print" value:Expr newline                  { Stmt::Print(value) }
        | "return" value:Expr newline                 { Stmt::Return(value) }
        | value:Expr newline                          { Stmt::Expr(value) };

    Expr: Expr<'src> = Chain<Sum, ("==" | "<")>;
    Sum: Expr<'src> = Chain<Product, ("+" | "-")>;
    Product: Expr<'src> = Chain<Atom, "*">;

    Chain<Operand, Operator>: Expr<'src> = first:Operand rest:(op:Operator r:Operand { (op, r) })* {
        if rest.is_empty() { first } else { Expr(Kind::Chain(Box::new(first), rest), span!()) }
    };

    Atom: Expr<'src>
        = value:number                         { Expr(Kind::Number(value), span!()) }
        | variable:name                        { Expr(Kind::Name(variable), span!()) }
        | f:name "(" arguments:Expr ** "," ")" { Expr(Kind::Call(f, arguments), span!()) }
        | quote parts:Part* quote              { Expr(Kind::Join(parts), span!()) }
        | "(" Expr ")";

    Part: Expr<'src> = part:text { Expr(Kind::Text(part), span!()) } | "${" Expr "}";
}
