// Rust's own errors in an action, or in a value that is passed on, point at the user's code, once each.

mod wrong_action {
    foretell::grammar! {
        Sum: i64 -> l:Sum + r:num { l + r.size() } | n:num { n };
        #[start] Byte: u8 -> n:num { n.parse::<i64>()? };
    }
}

mod no_value {
    foretell::grammar! {
        Length: usize -> word:id { word.len(); };
    }
}

mod passed_on {
    foretell::grammar! {
        Sum: i64 -> Sum + Term | Term;
        Term: i64 -> ( num ) | minus one | Flag;
        Flag: bool -> yes { true };
    }
}

mod group_of_two_types {
    foretell::grammar! {
        Size: usize = size:("a" { 1_usize } | "b" { "two" }) { size };
        #[start] Item: usize = item:(id | "#" Size) { item.len() };
    }
}

mod label_of_an_inner_group {
    foretell::grammar! {
        List: usize = first:id ("," next:id)* { first.len() + next.len() };
    }
}

mod no_conversion {
    #[derive(Debug)]
    pub struct Fault;
    foretell::grammar! {
        #![error(Fault)]
        Byte: u8 -> n:num { n.parse::<u8>()? };
    }
}

mod wrong_function {
    fn rest_of_line(rest: &str) -> usize {
        rest.len()
    }
    foretell::grammar! {
        skip "#" => rest_of_line;
        skip "%" => no_such_function;
        S -> id;
    }
}

mod wrong_variant {
    pub enum Token {
        Plus,
        Num(i64),
    }
    foretell::grammar! {
        #![tokens(Token)]
        token "+" = Token::Pluss;
        token num: u8 = Token::Num(_);
        token real: f64 = Token::Real(_);
        Sum: u8 -> l:num + r:num { l + r } | real + real { 0 } | + r:real { r as u8 };
    }
}

mod context_by_value {
    pub struct Names;
    foretell::grammar! {
        #![context(names: Names)]
        Sum: u8 -> l:Sum + r:Term { l + r } | Term;
        Term: u8 -> id { 1 };
    }
}

fn main() {}
