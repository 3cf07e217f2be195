// Slips that would give another language if they were not refused.

mod ebnf_in_a_bnf_rule {
    foretell::grammar! {
        Unit -> Decl+ Body;
        Args -> Expr ("," Expr)*;
        Body -> Decl*;
        Decl -> x (y | z);
        Expr -> id ** ",";
    }
}

mod bnf_in_an_ebnf_rule {
    foretell::grammar! {
        Call = id "(" Args, ")";
        Args = id ["," Args];
        Bit = 0 | 1;
    }
}

mod marks_that_need_quotes {
    foretell::grammar! {
        Stmt -> id = Expr ; | skip_;
        Expr -> # Sign id;
        Sign -> +|-;
        Op -> op:+;
        Case -> case 1 : Stmt;
    }
}

mod misspelt_names {
    foretell::grammar! {
        expr -> exrp + Term | T;
        Terms = nm | Factor;
    }
}

mod textbook_shorthands {
    foretell::grammar! {
        S -> aSb | AB | epsilon;
        A -> 0A | [0-9];
        B -> a | b | ... | z;
    }
}

mod labels {
    foretell::grammar! {
        Pair -> string : Value;
        Value -> default : Pair | x:id x:num;
    }
}

mod labels_in_actions {
    foretell::grammar! {
        #![context(depth: u8)]
        Length: usize -> self:id depth:id { 1 } | word:num { span!(wrod).len() };
    }
}

mod dot {
    foretell::grammar! {
        token dot = ".";
        Path = id ++ dot;
    }
}

mod parameters {
    foretell::grammar! {
        S = List | List<id, id> | id<num> | Nest<id>;
        #[start]
        List<T> = T*;
        Nest<T> = T | "!" Nest<(T T)>;
    }
}

fn main() {}
