// Conflicts, beyond those of the classic grammars.

mod two_causes {
    foretell::grammar! {
        Stmt -> if Expr then Stmt | if Expr then Stmt else Stmt | other;
        Expr -> Expr + Expr | Expr * Expr | - Expr | id;
    }
}

mod in_a_rule_with_parameters {
    foretell::grammar! {
        Table = Row<id>+;
        Row<T> = T+;
    }
}

mod inside_groups {
    foretell::grammar! {
        S: usize = a:id* b:id* { a.len() + b.len() };
    }
}

fn main() {}
