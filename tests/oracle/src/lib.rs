//! Reference answers for Foretell's tests: plain textbook algorithms, and seeded random inputs.
//!
//! This crate has no dependencies and shares no code with Foretell, so that one fault cannot give
//! the same wrong answer on both sides of a comparison.
//!
//! ```
//! use foretell_oracle::{Grammar, Oracle, Rng};
//!
//! let grammar = Grammar::from_bnf("L -> L , a | a;");
//! assert!(grammar.is_lr1() && !grammar.is_ll1());
//!
//! let oracle = Oracle::new(&grammar);
//! let derivation = oracle.derive(&mut Rng::new(1), 10).unwrap();
//! assert_eq!(oracle.tree(&derivation.tokens), Some(derivation.tree));
//! assert_eq!(oracle.check(&["a", "a"]).unwrap_err().at, 1);
//! ```

mod backtrack;
mod derive;
mod earley;
mod grammar;
mod lr1;
mod mixfix;
mod mutate;
mod operators;
mod oracle;
mod plain;
mod print;
mod random;
mod read;
mod rng;
mod sentences;
mod sets;
mod spread;

pub use backtrack::Endless;
pub use derive::Derivation;
pub use grammar::{Grammar, Item, Rule};
pub use mixfix::Mixfix;
pub use mutate::mutate;
pub use operators::{Fixity, Level, OperatorTable};
pub use oracle::{Count, Oracle, Rejection};
pub use random::Shape;
pub use rng::Rng;
pub use sets::RuleSets;
pub use spread::only_expressions;
