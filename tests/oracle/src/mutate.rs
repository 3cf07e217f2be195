//! Small random damage to a sentence.

use crate::rng::Rng;

/// Drops, doubles, replaces or inserts one token, swaps two neighbours, or cuts the input short.
///
/// New tokens come from `terminals`. The result may still be a sentence, but it differs from
/// `tokens` unless both they and `terminals` are empty.
pub fn mutate(rng: &mut Rng, tokens: &[String], terminals: &[String]) -> Vec<String> {
    let mut mutant = tokens.to_vec();
    if tokens.is_empty() && terminals.is_empty() {
        return mutant;
    }
    while mutant == tokens {
        let at = rng.below(tokens.len() + 1);
        let on_token = at < tokens.len();
        match rng.below(6) {
            0 if on_token => drop(mutant.remove(at)),
            1 if on_token => mutant.insert(at, tokens[at].clone()),
            2 if on_token && at > 0 => mutant.swap(at - 1, at),
            3 if on_token && !terminals.is_empty() => mutant[at].clone_from(rng.pick(terminals)),
            4 if !terminals.is_empty() => mutant.insert(at, rng.pick(terminals).clone()),
            5 => mutant.truncate(at),
            _ => {}
        }
    }
    mutant
}
