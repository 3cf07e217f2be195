//! Finds what lets an error speak of the language, and not only of its terminals.
//!
//! The rewrites blur where a written rule starts and ends. But its reduction still covers just the
//! values of its node, so both `called` and `roles` follow one token's value to the reductions
//! that take it in.

mod called;
mod pairs;
mod roles;
pub(crate) mod spelling;

use crate::base::CollectVec;
use crate::base::ids::Id;
use crate::model::ll::tables::Tables;
use crate::model::{ll, plain, written};
use crate::passes::lexicon::Lexicon;
pub use crate::passes::lexicon::enclosures::Enclosure;

/// What `foretell::engine::Hints` holds, field for field.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Hints {
    /// The terminals that have `#[called]`, and their names.
    pub tokens: Vec<(u16, String)>,
    /// The name of each rule that has `#[called]`, and the terminals that begin it.
    pub names: Vec<(String, Vec<u16>)>,
    /// A position in the code or an entry, and one of the `names` that can start there. It is sorted.
    pub starts: Vec<[u32; 2]>,
    /// An opener and a closer.
    pub pairs: Vec<[u16; 2]>,
    /// For each instruction, whether its token opens or closes a pair.
    pub roles: Vec<u8>,
    /// The strings and comments.
    pub enclosures: Vec<Enclosure>,
}

impl Hints {
    /// The hints for the tables of a grammar.
    pub fn new(
        written: &written::Grammar,
        plain: &plain::Grammar,
        ll: &ll::Grammar,
        lexicon: &Lexicon,
        tables: &Tables,
    ) -> Self {
        let mut tokens = Vec::new();
        for (id, terminal) in plain.terminals.iter().enumerate() {
            if let Some(token) = terminal.declaration
                && let Some(name) = &written.tokens[token].called
            {
                tokens.push((id as u16, name.text.clone()));
            }
        }
        let called::Called { names, starts } = called::find(written, plain, ll, tables);
        let pairs = pairs::find(written, plain);
        Self {
            tokens,
            names,
            starts,
            pairs: pairs
                .all
                .iter()
                .map(|[open, close]| [open.index() as u16, close.index() as u16])
                .collect_vec(),
            roles: roles::find(&pairs, plain, ll, tables),
            enclosures: lexicon.enclosures(),
        }
    }
}

/// Where a value lies after a reduction, counted from the top of the stack as `depth` is, and whether
/// the reduction has taken it in.
fn after_reduction(depth: usize, arity: usize, above: usize) -> (usize, bool) {
    match depth.checked_sub(above) {
        None => (depth, false),
        Some(operand) if operand < arity => (above, true),
        Some(_) => (depth + 1 - arity, false),
    }
}
