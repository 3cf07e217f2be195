//! A small TypeScript-like language, as a tree grammar. Four rules need more than one token.

foretell::grammar! {
    skip "//.*";

    Program = Statement*;

    // `{ a; }` can only be a block and `{ a: 1 };` only an object, but `{};` is either. The block is first.
    #[ordered]
    #[greedy("else")]
    Statement = Block
              | ("let" | "const") Pattern Annotation? "=" Expr ";"
              | "function" id TypeParameters? Parameters Annotation? Block
              | "if" "(" Expr ")" Statement ("else" Statement)?
              | "while" "(" Expr ")" Statement
              | "return" Expr? ";"
              | Expr? ";";
    Block = "{" Statement* "}";

    // Only the `=>` after the closing bracket tells `(a, { b }) => c` from an expression in brackets.
    #[ordered]
    Expr = Arrow | Call "=" Expr | Binary ("?" Expr ":" Expr)?;
    // After `=>`, too, `{}` is a block.
    #[ordered]
    Arrow = (id | TypeParameters? Parameters Annotation?) "=>" (Block | Expr);

    #[precedence(
        left("||"), left("&&"), left("==", "!="), left("<", ">", "<=", ">="),
        left("+", "-"), left("*", "/"), prefix("!", "-"),
    )]
    Binary = Binary ("||" | "&&" | "==" | "!=" | "<" | ">" | "<=" | ">=") Binary
           | Binary ("+" | "-" | "*" | "/") Binary
           | ("!" | "-") Binary
           | Call;

    // `f<T>(x)` is also two comparisons. The call goes on wherever it can.
    #[ordered]
    Call = Call TypeArguments? "(" Expr ** "," ")" | Call "." id | Call "[" Expr "]" | Atom;
    Atom = id | num | string | Object | "[" Expr ** "," "]" | "(" Expr ++ "," ")";
    Object = "{" (id (":" Expr)?) ** "," "}";

    Parameters = "(" (Pattern Annotation?) ** "," ")";
    Pattern = id | "[" Pattern ** "," "]" | "{" (id (":" Pattern)?) ** "," "}";

    Annotation = ":" Type;
    Type = id TypeArguments? | Type "[" "]";
    TypeParameters = "<" id ++ "," ">";
    TypeArguments = "<" Type ++ "," ">";
}
