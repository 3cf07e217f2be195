//! Which names are probably slips for which.

use crate::base::CollectVec;

/// The keywords of Rust: no label can be spelt so without `r#`, and as bare words they are never slips.
const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern \
    false final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self Self \
    static struct super trait true try type typeof unsafe unsized use virtual where while yield";

/// Whether Rust reserves the word.
pub(crate) fn is_keyword(word: &str) -> bool {
    is_among(KEYWORDS, word)
}

fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|other| other == word)
}

/// Short keywords of other languages. Like Rust's, they are never slips.
const COMMON: &str = "add all and asc at begin by case cast def del desc div elif elsif end eof eq fi fun get id \
    int is le lt nil not null od of on op or rec set sub then to until xor";

/// Whether many languages have the word as a keyword.
pub(crate) fn is_common_keyword(word: &str) -> bool {
    is_keyword(word) || is_among(COMMON, word)
}

/// Whether a Rust identifier can start with this letter, `_` aside.
pub(crate) fn starts_a_name(letter: char) -> bool {
    unicode_ident::is_xid_start(letter)
}

/// Whether a name is spelt as rules usually are: `Term`, `T`, `T2` or `e'`, but not `ELSE`.
pub(crate) fn looks_like_a_rule(name: &str) -> bool {
    let mut letters = name.chars();
    name.ends_with('\'')
        || letters.next().is_some_and(char::is_uppercase)
            && (letters.clone().any(char::is_lowercase) || !letters.any(char::is_alphabetic))
}

/// The candidate nearest to `name`, if one is near enough to suggest.
pub(crate) fn suggest(name: &str, candidates: &[&str]) -> Option<String> {
    let lower = name.to_lowercase();
    let mut best = (usize::MAX, None);
    for &candidate in candidates {
        let too_far = best.0.min(name.chars().count().max(candidate.chars().count()) / 3 + 1);
        let distance = distance(&lower, &candidate.to_lowercase(), too_far);
        if distance < too_far {
            best = (distance, Some(candidate));
        }
    }
    best.1.map(str::to_owned)
}

/// The letters to add, drop, change or swap to get from one word to the other, capped at `cap`.
fn distance(left: &str, right: &str, cap: usize) -> usize {
    let (left, right) = (left.chars().collect_vec(), right.chars().collect_vec());
    // No one mistypes a name this long, and the table below is quadratic.
    if left.len().abs_diff(right.len()) >= cap || left.len() > 64 {
        return cap;
    }
    let mut table = vec![vec![0; right.len() + 1]; left.len() + 1];
    for i in 0..=left.len() {
        for j in 0..=right.len() {
            table[i][j] = if i == 0 || j == 0 {
                i + j
            } else {
                let change = table[i - 1][j - 1] + usize::from(left[i - 1] != right[j - 1]);
                change.min(table[i - 1][j] + 1).min(table[i][j - 1] + 1)
            };
            if i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1] {
                table[i][j] = table[i][j].min(table[i - 2][j - 2] + 1);
            }
        }
    }
    table[left.len()][right.len()].min(cap)
}

/// Whether exactly one letter added, dropped, changed or swapped turns one word into the other.
pub(crate) fn one_slip_apart(left: &str, right: &str) -> bool {
    distance(left, right, 2) == 1
}

/// The word, and the word less each one letter. Two words one slip apart share one of these, so
/// an index of them finds near misses without comparing every pair.
pub(crate) fn shortenings(word: &str) -> Vec<String> {
    let mut all = vec![word.to_owned()];
    for (at, letter) in word.char_indices().take(64) {
        all.push(word[..at].to_owned() + &word[at + letter.len_utf8()..]);
    }
    all
}

/// The letter in each of its cases, in order: all that Unicode folds together, as `(?i)` does. A
/// case of several letters, such as `SS` for `ß`, is none.
pub(crate) fn cases(letter: char) -> Vec<char> {
    use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
    let only = |letter: char| ClassUnicodeRange::new(letter, letter);
    let mut class = ClassUnicode::new(vec![only(letter)]);
    // The dotless `ı` folds with nothing, but has a capital all the same.
    let mut upper = letter.to_uppercase();
    if let (Some(upper), None) = (upper.next(), upper.next()) {
        class.push(only(upper));
    }
    class.case_fold_simple();
    let mut cases = Vec::new();
    for range in class.ranges() {
        for case in range.start()..=range.end() {
            cases.push(case);
        }
    }
    cases
}

/// A text that is equal for two literals that differ only in letter case.
pub(crate) fn folded(text: &str) -> String {
    let fold = |letter: char| match letter.is_ascii() {
        true => letter.to_ascii_uppercase(),
        false => cases(letter)[0],
    };
    text.chars().map(fold).collect()
}
