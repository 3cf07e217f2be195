// Classic grammars that must be refused.

mod dangling_else {
    foretell::grammar! {
        S -> i E t S | i E t S e S | a;
        E -> b;
    }
}

mod dangling_else_factored {
    foretell::grammar! {
        S -> i C t S E | a;
        E -> e S | ε;
        C -> b;
    }
}

mod no_precedence {
    foretell::grammar! {
        E -> E + E | x;
    }
}

mod brackets {
    foretell::grammar! {
        S -> S ( S ) S | ε;
    }
}

mod nullable_operands {
    foretell::grammar! {
        S -> A B;
        A -> A a A | ε;
        B -> B b B | ε;
    }
}

mod three_in_a_row {
    foretell::grammar! {
        S -> S S S b | ε;
    }
}

mod the_middle_is_known_only_at_the_end {
    foretell::grammar! {
        S -> a S b | a A | b;
        A -> a B | a;
        B -> b;
    }
}

mod hidden_left_recursion {
    foretell::grammar! {
        S -> A B c;
        A -> a | ε;
        B -> A B c | b;
    }
}

mod hidden_indirect_left_recursion {
    foretell::grammar! {
        A -> B c | C d;
        B -> E A e | C b;
        C -> a;
        E -> f E | ε;
    }
}

mod cycle {
    foretell::grammar! {
        S -> a | A;
        A -> b | B;
        B -> S | ε;
    }
}

mod two_empty_derivations {
    foretell::grammar! {
        S -> A x;
        A -> B | C;
        B -> b | ε;
        C -> c | ε;
    }
}

mod no_base_case {
    foretell::grammar! {
        S -> S a;
    }
}

mod unambiguous_but_no_ll_1_grammar_exists {
    foretell::grammar! {
        S -> a S | T;
        T -> a T b | ε;
    }
}

mod counts_decide {
    foretell::grammar! {
        S -> A | B;
        A -> a A b | c;
        B -> a B b b | d;
    }
}

fn main() {}
