//! A Jinja-like template language, as a tree grammar. Text and code have different tokens, and no
//! mode is declared: each token is read where it can stand.

foretell::grammar! {
    #![contextual]

    #[verbatim] token text = r"[^{]+|\{(?![{%#])";
    token comment = r"(?s)\{#.*?#\}";
    token raw = r"(?s)\{% *raw *%\}.*?\{% *endraw *%\}";

    Template = Body;
    // Only the word after `{%` tells a block that starts from one that ends.
    #[lookahead]
    Body = (text | comment | raw | Output | If | For | Set)*;

    Output = "{{" Expr "}}";
    #[lookahead]
    If = "{%" "if" Expr "%}" Body ("{%" "elif" Expr "%}" Body)* ("{%" "else" "%}" Body)? "{%" "endif" "%}";
    For = "{%" "for" id ++ "," "in" Expr "%}" Body "{%" "endfor" "%}";
    Set = "{%" "set" id "=" Expr "%}";

    #[called("an expression")]
    #[precedence(
        left("or"), left("and"), prefix("not"), nonassoc("==", "!=", "<", ">", "in", "not in"),
        left("+", "-"), left("*", "/", "%"), postfix("|", ".", "[", "("),
    )]
    Expr = Expr ("or" | "and" | "==" | "!=" | "<" | ">" | "in" | "not in") Expr
         | Expr ("+" | "-" | "*" | "/" | "%") Expr
         | "not" Expr
         | Expr "|" id | Expr "." id | Expr "[" Expr "]" | Expr "(" Expr ** "," ")"
         | id | num | string | "(" Expr ")" | "[" Expr ** "," "]" | Map;
    // Within a map `}}` cannot stand, so it is two braces there.
    Map = "{" (Expr ":" Expr) ** "," "}";
}
