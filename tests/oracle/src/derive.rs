//! Random derivations of bounded size.

use crate::plain::{Plain, Symbol};
use crate::rng::Rng;

/// A sentence, and the tree by which it was made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivation {
    /// The text of each token.
    pub tokens: Vec<String>,
    /// The tree in Foretell's one-line form.
    pub tree: String,
}

/// `plain` must be pruned.
pub(crate) fn random(
    plain: &Plain,
    start: usize,
    rng: &mut Rng,
    max_tokens: usize,
) -> Option<Derivation> {
    let smallest = smallest_sizes(plain);
    let spare = max_tokens.saturating_sub(smallest[start]?.tokens);
    let fuel = 10 * max_tokens + 50;
    let mut deriver = Deriver { plain, smallest, rng, fuel };
    let Derivation { tokens, tree } = deriver.expand(Symbol::Nonterminal(start), spare);
    Some(Derivation { tokens, tree: tree.trim_start().to_owned() })
}

/// Ordered by tokens first. Steps break ties, so that a smallest derivation never takes a cycle.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Size {
    tokens: usize,
    steps: usize,
}

fn smallest_sizes(plain: &Plain) -> Vec<Option<Size>> {
    let mut smallest = vec![None; plain.nonterminals()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for production in &plain.productions {
            if let Some(size) = size_of(&smallest, &production.body)
                && smallest[production.head].is_none_or(|known| size < known)
            {
                smallest[production.head] = Some(size);
                changed = true;
            }
        }
    }
    smallest
}

fn size_of(smallest: &[Option<Size>], body: &[Symbol]) -> Option<Size> {
    let mut total = Size { tokens: 0, steps: 1 };
    for &symbol in body {
        match symbol {
            Symbol::Terminal(_) => total.tokens += 1,
            Symbol::Nonterminal(inner) => {
                let size = smallest[inner]?;
                total.tokens += size.tokens;
                total.steps += size.steps;
            }
        }
    }
    Some(total)
}

struct Deriver<'a> {
    plain: &'a Plain,
    smallest: Vec<Option<Size>>,
    rng: &'a mut Rng,
    /// The free choices left. A bound on tokens alone would not stop a cycle or `S -> S S | ε`.
    fuel: usize,
}

impl Deriver<'_> {
    /// Derives at most `spare` more tokens than `symbol` needs. Each tree has a space before it.
    fn expand(&mut self, symbol: Symbol, spare: usize) -> Derivation {
        let plain = self.plain;
        let head = match symbol {
            Symbol::Nonterminal(head) => head,
            Symbol::Terminal(terminal) => {
                let text = &plain.terminals[terminal];
                return Derivation { tokens: vec![text.clone()], tree: format!(" {text:?}") };
            }
        };
        let allowed = self.size(&[symbol]).tokens + spare;
        let body = &plain.productions[self.choose(head, allowed)].body;
        let mut spare = allowed - self.size(body).tokens;

        // In a fixed order, the first child would tend to use up the spare tokens.
        let mut order: Vec<_> = (0..body.len()).collect();
        self.rng.shuffle(&mut order);
        let mut children = vec![None; body.len()];
        for at in order {
            let child = self.expand(body[at], spare);
            spare -= child.tokens.len() - self.size(&body[at..=at]).tokens;
            children[at] = Some(child);
        }

        let (mut tokens, mut tree) = (Vec::new(), String::new());
        for child in children.into_iter().flatten() {
            tokens.extend(child.tokens);
            tree += &child.tree;
        }
        if let Some(name) = plain.names.get(head) {
            tree = format!(" ({name}{tree})");
        }
        Derivation { tokens, tree }
    }

    /// A production of `head` that needs at most `allowed` tokens.
    fn choose(&mut self, head: usize, allowed: usize) -> usize {
        let body = |production: usize| &self.plain.productions[production].body;
        let mut choices = self.plain.choices[head].clone();
        if self.fuel == 0 {
            choices.retain(|&choice| Some(self.size(body(choice))) == self.smallest[head]);
            return choices[0];
        }
        self.fuel -= 1;
        choices.retain(|&choice| self.size(body(choice)).tokens <= allowed);
        // Even odds would make most sentences a token or two long, so a dead end is drawn again.
        let choice = *self.rng.pick(&choices);
        if body(choice).iter().any(|symbol| matches!(symbol, Symbol::Nonterminal(_))) {
            choice
        } else {
            *self.rng.pick(&choices)
        }
    }

    fn size(&self, body: &[Symbol]) -> Size {
        size_of(&self.smallest, body).expect("pruning leaves only productive symbols")
    }
}
