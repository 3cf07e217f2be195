//! The questions that tests ask about a language.

use std::collections::BTreeSet;

use crate::derive::{self, Derivation};
use crate::earley::{self, Record};
use crate::grammar::Grammar;
use crate::plain::{Loops, Plain};
use crate::rng::Rng;
use crate::sentences;

/// A grammar and a start rule, prepared for many questions. Any grammar will do: it may be
/// ambiguous, cyclic or not reduced.
///
/// A token is the text of its terminal. Trees are in Foretell's one-line form, `(S (A) "a")`, in
/// which groups and repetitions make no nodes.
#[derive(Clone, Debug)]
pub struct Oracle {
    /// Pruned, so that whatever the parser has begun can be finished: that makes errors exact.
    plain: Plain,
    start: usize,
}

/// Where and why an input is not a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// The index of the first token that cannot continue a sentence, or the number of tokens if
    /// the input ends too soon.
    pub at: usize,
    /// Exactly the terminals that could stand there.
    pub expected: BTreeSet<String>,
    /// Whether the input could end there.
    pub end_allowed: bool,
}

impl Rejection {
    /// What could stand there, spelt as Foretell spells literals: `"+"` in its quotes, and
    /// `end of input`.
    pub fn labels(&self) -> BTreeSet<String> {
        let quoted = self.expected.iter().map(|text| format!("{text:?}"));
        let end = self.end_allowed.then(|| "end of input".to_owned());
        quoted.chain(end).collect()
    }
}

/// A count that stops at two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Count {
    /// The input is not a sentence.
    None,
    /// Exactly one.
    One,
    /// Two or more, perhaps infinitely many.
    Many,
}

impl Oracle {
    /// An oracle for the grammar's first rule.
    pub fn new(grammar: &Grammar) -> Self {
        Self::starting_at(grammar, 0)
    }

    /// An oracle for the rule with index `start`.
    ///
    /// # Panics
    ///
    /// If there is no such rule.
    pub fn starting_at(grammar: &Grammar, start: usize) -> Self {
        assert!(start < grammar.rules.len(), "there is no rule {start}");
        let plain = Plain::new(grammar, Loops::Left).pruned();
        Self { plain, start }
    }

    /// Accepts a sentence, and says where anything else goes wrong.
    pub fn check(&self, tokens: &[impl AsRef<str>]) -> Result<(), Rejection> {
        earley::parse(&self.plain, self.start, tokens, Record::Nothing).map(drop)
    }

    /// Counts derivations in the desugared grammar. `a` has two in `S -> a | a` and in `S = a? a?`.
    pub fn count_derivations(&self, tokens: &[impl AsRef<str>]) -> Count {
        self.count(tokens, Record::Productions)
    }

    /// Counts trees that print differently. `a` has one in `S -> a | a` and in `S = a? a?`.
    pub fn count_trees(&self, tokens: &[impl AsRef<str>]) -> Count {
        self.count(tokens, Record::Tree)
    }

    /// The input's tree, if it has exactly one.
    pub fn tree(&self, tokens: &[impl AsRef<str>]) -> Option<String> {
        let [tree] = self.trees(tokens).try_into().ok()?;
        Some(tree)
    }

    /// The input's trees, or two of them if it has more.
    pub fn trees(&self, tokens: &[impl AsRef<str>]) -> Vec<String> {
        earley::parse(&self.plain, self.start, tokens, Record::Tree).unwrap_or_default()
    }

    /// Every sentence of at most `max_tokens` tokens. Their number can grow exponentially.
    pub fn sentences(&self, max_tokens: usize) -> BTreeSet<Vec<String>> {
        sentences::up_to(&self.plain, self.start, max_tokens)
    }

    /// A random sentence of at most `max_tokens` tokens, or a shortest one if none is that short.
    /// `None` means that the language is empty.
    pub fn derive(&self, rng: &mut Rng, max_tokens: usize) -> Option<Derivation> {
        derive::random(&self.plain, self.start, rng, max_tokens)
    }

    fn count(&self, tokens: &[impl AsRef<str>], record: Record) -> Count {
        match earley::parse(&self.plain, self.start, tokens, record) {
            Err(_) => Count::None,
            Ok(records) if records.len() == 1 => Count::One,
            Ok(_) => Count::Many,
        }
    }
}
