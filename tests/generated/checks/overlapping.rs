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
        if rng.chance(25) {
            pool.sort_by_key(|(token, _)| !token.starts_with("\"-"));
        }
        let (mut text, mut samples) = (grammar.to_text().replace("->", "="), Vec::new());
        let mut written = Vec::new();
        for (name, (token, sample)) in grammar.terminals().into_iter().zip(pool) {
            let is_literal = token.starts_with('"');
            let symbol = if is_literal { token.to_owned() } else { format!("t{name}") };
            text = text.replace(&format!("{name:?}"), &symbol);
            if !is_literal {
                text += &format!("token {symbol} = {token:?};\n");
            }
            written.push(symbol);
            samples.push((name, sample));
        }
        let context = if rng.chance(80) { "#![contextual]" } else { "" };
        if !context.is_empty() && !written.is_empty() && rng.chance(50) {
            let skip = rng.pick(&["--", r"-[^\n]*", "1x", r"\.+", "x1"]);
            text += &format!("#[not_before({})] skip {skip:?};\n", rng.pick(&written));
        }
        let can_split = [r#""--""#, r#""-""#].iter().all(|it| written.iter().any(|own| own == it));
        let split = if can_split { r#"#![split("--")]"# } else { "" };
        Self {
            grammar,
            text: format!("{context} {split} #![ordered] #![max_depth = 6]\n{text}"),
            samples,
        }
    }
}
