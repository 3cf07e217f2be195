//! Token sets that are mostly keywords, for the word scanner.

use foretell_oracle::Rng;

const NAME: &str = "[A-Za-z_é名][A-Za-z0-9_é名]*";

/// As `token_set`: a grammar, and its terminals and patterns.
pub fn keyword_set(rng: &mut Rng) -> (String, Vec<(String, String)>) {
    let (count, ignores_case) = (*rng.pick(&[5, 40, 300]), rng.chance(40));
    let mut words: Vec<String> = Vec::new();
    while words.len() < count {
        // Many share a start, and some are longer than the sixteen bytes that are looked up.
        let mut word = if words.is_empty() || rng.chance(50) {
            "a".to_owned()
        } else {
            rng.pick(&words).clone()
        };
        for _ in 0..*rng.pick(&[1, 1, 2, 3, 6, 7, 14]) {
            word += *rng.pick(&["a", "b", "c", "a", "b", "c", "z", "z", "_", "0", "é"]);
        }
        if word.len() < 24 && !words.contains(&word) {
            words.push(word);
        }
    }
    let spelled = |word: &String| if ignores_case { format!("(?i){word}") } else { word.clone() };
    let mut patterns: Vec<_> =
        words.iter().map(|word| (format!("{word:?}"), spelled(word))).collect();
    let mut grammar = String::from(if ignores_case { "#![ignore_case] " } else { "" });
    if rng.chance(50) {
        grammar += "token t = \"b'[ab]*'\"; ";
        patterns.push(("t".into(), "b'[ab]*'".into()));
    }
    if rng.chance(40) {
        grammar += &format!("token id = {NAME:?}; ");
    }
    patterns.extend(
        [("id", NAME), ("\"+\"", r"\+")].map(|(name, pattern)| (name.into(), pattern.into())),
    );
    let names: Vec<&str> = patterns.iter().map(|it| it.0.as_str()).collect();
    let context = if rng.chance(30) { "#![contextual] " } else { "" };
    let grammar = format!("{context}{grammar}S = ({})*;", names.join(" | "));
    patterns.push((String::new(), "[ \t\r\n]".into()));
    (grammar, patterns)
}
