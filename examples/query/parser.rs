//! A subset of SQL's `SELECT`, as a tree grammar.

foretell::grammar! {
    #![ignore_case]
    // These are keywords only where a keyword can stand, so a column may be called `first`.
    #![soft("FIRST", "NEXT", "LAST", "ROW", "ROWS", "ONLY", "NULLS", "BY")]
    // `>>` shifts in `8 >> 1`, and closes two brackets in `ARRAY<ARRAY<INT>>`.
    #![split(">>")]

    token text = "'([^']|'')*'";
    token quoted_name = r#""([^"]|"")+""#;
    skip "--.*";

    Script = Select (";" Select)* ";"?;

    Select = "SELECT" "DISTINCT"? ("*" | Output ++ ",") From? Where? GroupBy? OrderBy? Fetch?;
    Output = Expr ("AS"? Name)?;
    From = "FROM" Table ("," Table | "JOIN" Table "ON" Expr)*;
    Table = (Name | "(" Select ")") ("AS"? Name)?;
    Where = "WHERE" Expr;
    GroupBy = "GROUP" "BY" Expr ++ "," ("HAVING" Expr)?;
    OrderBy = "ORDER" "BY" (Expr ("ASC" | "DESC")? ("NULLS" ("FIRST" | "LAST"))?) ++ ",";
    Fetch = "FETCH" ("FIRST" | "NEXT") num? ("ROW" | "ROWS") "ONLY";

    #[precedence(
        left("OR"), left("AND"), prefix("NOT"), postfix("IS"),
        nonassoc("=", "<>", "<", "<=", ">", ">=", "LIKE"),
        left("<<", ">>"), left("+", "-"), left("*", "/"), prefix("-"),
    )]
    Expr = Expr "OR" Expr | Expr "AND" Expr | "NOT" Expr | Expr "IS" "NOT"? "NULL"
         | Expr Comparison Expr | Expr "<<" Expr | Expr ">>" Expr
         | Expr "+" Expr | Expr "-" Expr | Expr "*" Expr | Expr "/" Expr | "-" Expr
         | "CAST" "(" Expr "AS" Type ")"
         | Name "(" ("*" | Expr ** ",") ")"
         | Name ++ "."
         | "(" (Expr | Select) ")"
         | num | text | "NULL";
    Comparison = "=" | "<>" | "<" | "<=" | ">" | ">=" | "LIKE";

    Type = Name ("<" Type ++ "," ">")?;
    Name = id | quoted_name;
}
