// Grammars that no parser can be made of, for other reasons than a conflict.

mod rules_that_need_each_other {
    foretell::grammar! {
        List -> Item , List;
        Item -> id | id ! Pair;
        Pair -> ( Rest );
        Rest -> Pair Pair;
    }
}

mod empty_loop {
    foretell::grammar! {
        Block = Stmt*;
        Stmt = id? ";"?;
    }
}

mod cycle_behind_an_empty_rule {
    foretell::grammar! {
        Expr -> Sign Expr | id;
        Sign -> - | ε;
    }
}

mod operator_without_a_level {
    foretell::grammar! {
        #[precedence(left("+"))]
        E -> E + E | E * E | - E | id;
    }
}

mod operators_on_two_levels {
    foretell::grammar! {
        #[precedence(left("+"), left("*"))]
        E = E ("+" | "*" "!") E | E "*" E | id;
    }
}

mod operator_listed_twice {
    foretell::grammar! {
        #[precedence(left("+"), right("+"))]
        E -> E + E | id;
    }
}

fn main() {}
