// What is only suspect gives a warning, which is an error here.

#![deny(deprecated)]

mod unused {
    foretell::grammar! {
        token word = "[a-z]+";
        S -> num;
        Lost -> S S;
        List<T> = T*;
    }
}

mod needless_attributes {
    foretell::grammar! {
        #![soft("get")]
        #[greedy("else", "end")]
        Stmt -> if E then Stmt end | T;
        #[precedence(left("+"), prefix("!"))]
        E -> E + E | x !;
        #[precedence(left("*"))]
        T -> T * id | id;
    }
}

mod suspect_layout {
    foretell::grammar! {
        Sum = id + Item;
        Item =
            | "a"
            | "b";
    }
}

fn main() {}
