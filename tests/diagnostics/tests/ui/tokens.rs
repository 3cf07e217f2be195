// Mistakes in tokens.

mod patterns {
    foretell::grammar! {
        token open = "(";
        token range = "[z-a]";
        token digits = "[0-9]*";
        token nothing = r"[^\s\S]";
        token word = r"\bif\b";
        token text = r#""(\\.|[^\\])*?""#;
        token huge = "a{50000}";
        S = open | range | digits | nothing | word | text | huge;
    }
}

mod too_many_states {
    foretell::grammar! {
        token tail = "[ab]*a[ab]{16}";
        S = tail;
    }
}

mod never_matches {
    foretell::grammar! {
        token word = "[a-z]+";
        token keyword = "if|else";
        skip "x+";
        S = word | keyword;
    }
}

mod declared_twice {
    foretell::grammar! {
        token word = "[a-z]+";
        token word = "[A-Z]+";
        S = word;
    }
}

mod without_a_lexer_of_its_own {
    foretell::grammar! {
        token plus = Token::Plus;
        token number: i64 = "[0-9]+";
        token "-" = "-";
        S = plus number "-";
    }
}

mod with_a_lexer_of_its_own {
    foretell::grammar! {
        #![tokens(u8)]
        #![whitespace = " "]
        token word = "[a-z]+";
        token number: u8 = 1;
        token half = 1 +;
        S -> word number half + id;
    }
}

mod soft_and_split {
    foretell::grammar! {
        #![soft("get")]
        #![split(">>")]
        S = "get" num ">>";
    }
}

mod barred_skips {
    foretell::grammar! {
        #[not_before(id)] skip "#.*";
        S = id;
    }
}

mod barred_by_mistake {
    foretell::grammar! {
        #![contextual]
        #[not_before(name)] skip "#.*";
        S = id;
    }
}

mod barred_token {
    foretell::grammar! {
        #![contextual]
        #[not_before(id)] token mark = "#";
        S = id mark;
    }
}

fn main() {}
