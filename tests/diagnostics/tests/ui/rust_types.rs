// Rust's own errors in a type point at the user's code, once each.

mod unknown_type {
    foretell::grammar! {
        Sum: Number -> l:Sum + Term { l } | Term;
        Term: u8 = "1" { 1 } | "(" items:Sum* ")" { items.len() as u8 };
    }
}

mod missing_lifetime {
    pub struct Name<'a>(pub &'a str);
    foretell::grammar! {
        Names: usize = names:Word* { names.len() };
        Word: Name = word:id { Name(word) };
    }
}

mod missing_argument {
    foretell::grammar! {
        Words: List -> list:Words id { list } | { List(Vec::new()) };
    }
    // With a type of `std`, the message would depend on whether its source is installed.
    struct List<T>(Vec<T>);
}

mod unknown_types_in_options {
    foretell::grammar! {
        #![error(Fault)]
        #![context(names: &mut Interner)]
        Sum: u8 -> l:Sum + r:Term { l + r } | Term;
        Term: u8 -> n:num { n.parse()? };
    }
}

mod unknown_token_type {
    foretell::grammar! {
        #![tokens(Lexeme)]
        token any = _;
        List = any Rest;
        Rest = any*;
    }
}

mod token_type_without_its_lifetime {
    pub enum Token<'a> {
        Word(&'a str),
    }
    foretell::grammar! {
        #![tokens(Token)]
        token word = Token::Word(_);
        List = word Rest;
        Rest = word*;
    }
}

fn main() {}
