//! Three grammars whose choice lies past any number of brackets, and inputs of a given depth for each.

mod lambda {
    ::foretell::grammar! {
        All: () = (E ";")*;
        #[lookahead]
        E = "(" Pattern ** "," ")" "=>" E | "(" E ++ "," ")" | id;
        Pattern = id | "(" Pattern ++ "," ")";
    }
}

mod cast {
    ::foretell::grammar! {
        #![lookahead]
        All: () = (E ";")*;
        E = Unary "=" E | Cast;
        Cast = "(" "int" ")" Cast | Unary;
        Unary = "*" Cast | "(" E ")" | id;
    }
}

mod prefix {
    ::foretell::grammar! {
        #![lookahead]
        All: () = (S ";")*;
        S = "-" S | T;
        T = "-" T "!" | id;
    }
}

/// A name, the tokens before and after the `a` for each level, and the parser.
pub type Nesting = (&'static str, [&'static str; 2], fn(&str) -> Option<usize>);

/// The three.
pub const ALL: [Nesting; 3] = [
    ("lambda", ["(", ")"], |source| lambda::parse_All(source).ok().map(|()| 0)),
    ("cast", ["(", ")"], |source| cast::parse_All(source).ok().map(|()| 0)),
    ("prefix", ["--", "!"], |source| prefix::parse_All(source).ok().map(|()| 0)),
];

/// About 100,000 tokens, of one byte each, in items that nest so deep.
pub fn input([before, after]: [&str; 2], depth: usize) -> String {
    let item =
        format!("{}a{};", before.repeat(depth / before.len()), after.repeat(depth / before.len()));
    item.repeat(100_000 / item.len())
}
