// Mistakes in the notation.

mod missing_semicolons {
    foretell::grammar! {
        E -> E + T | T
        T -> T * F | F
        F = "(" E ")" | id
    }
}

mod missing_semicolon_on_one_line {
    foretell::grammar! {
        E -> E + T | T  T -> id;
    }
}

mod other_arrows {
    foretell::grammar! {
        A ::= a B;
        B : b | c;
        C => c;
    }
}

mod angle_brackets {
    foretell::grammar! {
        <list> -> id;
    }
}

mod no_arrow {
    foretell::grammar! {
        List -> id;
        tokn word = "[a-z]+";
    }
}

mod bad_type {
    foretell::grammar! {
        Sum: Vec<u8 u8> -> id;
        Words: Vec<_> = id*;
    }
}

mod bad_literals {
    foretell::grammar! {
        S -> b"if" | "";
    }
}

mod braces {
    foretell::grammar! {
        Block -> { Stmt } end;
        Stmt -> id;
    }
}

mod action_without_a_type {
    foretell::grammar! {
        Sum -> l:num + r:num { l + r };
    }
}

mod differing_repeats {
    foretell::grammar! {
        S: u8 -> a { 1 };
        S: u16 -> b { 2 };
        #[precedence(left("+"))] E -> E + E | a;
        #[precedence(left("*"))] E -> E * E;
    }
}

mod no_rules {
    foretell::grammar! {
        token word = "[a-z]+";
    }
}

mod options {
    foretell::grammar! {
        #![recovr]
        #![verbose]
        #![start]
        #![ignore_case]
        #![ignore_case]
        #![max_depth = 0]
        #![crate = &str]
        #[recover]
        #[gredy("else")]
        #[precedence(lft("+"))]
        S -> a;
        #[start]
        token word = "[a-z]+";
    }
}

mod declarations {
    foretell::grammar! {
        token sign = "a" | "b";
        token word;
        skip "#" => fn rest_of_line;
        S = sign word;
    }
}

fn main() {}
