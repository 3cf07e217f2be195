//! The grammar, with actions that build the syntax tree.

use crate::ast::{Ast, Expr, ExprId, Function, Item, Operator, Stmt, StmtId};

foretell::grammar! {
    #![context(ast: &mut Ast<'src>)]
    #![recover(values)]

    #[called("a number")]
    token number = "[0-9]+";
    skip r"//.*";
    skip r"/\*([^*]|\*+[^*/])*\*+/";

    Program: Vec<Item<'src>> = Item*;

    // Both alternatives start with `int` and a name. The macro factors that out.
    #[called("a declaration")]
    Item: Item<'src>
        = "int" name:Name "(" parameters:Parameter ** "," ")" body:Block
            { Item::Function(Function { name, name_span: span!(name), parameters, body }) }
        | variable:Variable { Item::Global(variable) };

    Variable: StmtId = "int" name:Name value:("=" Expr)? ";"
        { ast.add_stmt(Stmt::Declare(name, value), span!()) };

    // With an empty name in place of a missing one, a function keeps its body.
    #[called("a name")]
    #[on_error("")]
    Name: &str = id;

    #[called("a parameter")]
    Parameter: &str = "int" Name;

    Block: StmtId = "{" body:Stmt* "}" { ast.add_stmt(Stmt::Block(body), span!()) };

    // An `else` belongs to the nearest `if`.
    #[greedy("else")]
    #[called("a statement")]
    Stmt: StmtId
        = Variable
        | Block
        | "if" "(" test:Expr ")" yes:Stmt no:("else" Stmt)?
                                              { ast.add_stmt(Stmt::If(test, yes, no), span!()) }
        | "while" "(" test:Expr ")" body:Stmt { ast.add_stmt(Stmt::While(test, body), span!()) }
        | "return" value:Expr ";"             { ast.add_stmt(Stmt::Return(value), span!()) }
        | "print" value:Expr ";"              { ast.add_stmt(Stmt::Print(value), span!()) }
        | value:Expr ";"                      { ast.add_stmt(Stmt::Expr(value), span!()) };

    #[precedence(
        right("="), left("||"), left("&&"), left("==", "!="), left("<", "<=", ">", ">="),
        left("+", "-"), left("*", "/", "%"), prefix("-", "!"),
    )]
    #[called("an expression")]
    #[on_error(ast.add_expr(Expr::Broken, span!()))]
    Expr: ExprId
        = l:Expr "=" r:Expr         { ast.add_expr(Expr::Assign(ast.target(l)?, r), span!()) }
        | l:Expr op:Operator r:Expr { ast.add_expr(Expr::Binary(l, op, r), span!()) }
        | "-" value:Expr            { ast.add_expr(Expr::Negate(value), span!()) }
        | "!" value:Expr            { ast.add_expr(Expr::Not(value), span!()) }
        | digits:number             { ast.add_expr(Expr::Number(digits.parse()?), span!()) }
        | name:id                   { ast.add_expr(Expr::Variable(name), span!()) }
        | name:id "(" arguments:Expr ** "," ")"
                                    { ast.add_expr(Expr::Call(name, arguments), span!()) }
        | "(" Expr ")";

    #[called("an operator")]
    Operator: Operator
        = "||" { Operator::Or }       | "&&" { Operator::And }
        | "==" { Operator::Equal }    | "!=" { Operator::NotEqual }
        | "<"  { Operator::Less }     | "<=" { Operator::AtMost }
        | ">"  { Operator::Greater }  | ">=" { Operator::AtLeast }
        | "+"  { Operator::Add }      | "-"  { Operator::Subtract }
        | "*"  { Operator::Multiply } | "/"  { Operator::Divide } | "%" { Operator::Remainder };
}
