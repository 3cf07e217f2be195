//! The grammar of one seed, with tokens that overlap in many ways. The build script and the checks both make it.

use foretell_oracle::{Grammar, Rng, Shape};

/// How a token is written, and a text that it matches. A literal has its quotes.
const TOKENS: &[(&str, &str)] = &[
    ("[0-9]+", "12"),
    ("-?[0-9]+", "-1"),
    (r"[0-9]+\.[0-9]+", "1.2"),
    (r"\.\.?", ".."),
    ("[.x1]+", ".x"),
    ("[a-z][a-z0-9]*", "xy1"),
    ("[x1]", "x"),
    ("xy", "xy"),
    ("-[^-]*-", "-x 1-"),
    ("1(?!2)", "1"),
    ("\"-\"", "-"),
    ("\"--\"", "--"),
    ("\".\"", "."),
    ("\"xx\"", "xx"),
    ("\"(\"", "("),
];

pub struct Overlapping {
    pub grammar: Grammar,
    pub text: String,
    /// Each terminal of the grammar, and a text of its token.
    pub samples: Vec<(String, &'static str)>,
}

impl Overlapping {
    pub fn new(seed: u64) -> Self {
        let rng = &mut Rng::new(seed);
        let shape = *rng.pick(&[Shape::Small, Shape::Ebnf]);
        let (grammar, mut pool) = (Grammar::random(rng, shape), TOKENS.to_vec());
        rng.shuffle(&mut pool);
        let (mut text, mut samples) = (grammar.to_text().replace("->", "="), Vec::new());
        for (name, (token, sample)) in grammar.terminals().into_iter().zip(pool) {
            text = match token.starts_with('"') {
                true => text.replace(&format!("{name:?}"), token),
                false => {
                    let rules = text.replace(&format!("{name:?}"), &format!("t{name}"));
                    format!("{rules}token t{name} = {token:?};\n")
                }
            };
            samples.push((name, sample));
        }
        let context = if rng.chance(80) { "#![contextual]" } else { "" };
        Self { grammar, text: format!("{context} #![ordered] #![max_depth = 6]\n{text}"), samples }
    }
}
