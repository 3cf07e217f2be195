//! Works out, for each place after a token, what `#![contextual]` can know there without the stack.
//!
//! FOLLOW tells which terminals *may* stand at a place. One that may not, cannot. One that may is taken
//! without a question if none of its rivals may: should it not stand, nothing does, and the parse fails
//! there either way. So a name is contested only at the few places where, say, a hexadecimal value may come.

use super::Lexicon;
use crate::base::ids::{Id, TerminalId};
use crate::base::{CollectVec, Numbering, TerminalSet};
use crate::model::ll::{self, tables::Tables};
use crate::model::sets::Symbol;

/// The runtime's numbers for a prospect. Zero is for a terminal that must be asked about.
const CANNOT: u8 = 1;
const UNRIVALLED: u8 = 2;

/// Rows that hold a prospect for each terminal, four to a byte. Places that are alike share one.
#[derive(Default)]
pub(crate) struct Prospects {
    pub bytes: Vec<u8>,
    /// By position in the table: where its row starts. There are none if no token is contested.
    pub rows: Vec<usize>,
}

impl Prospects {
    pub fn new(lexicon: &Lexicon, ll: &ll::Grammar, tables: &Tables) -> Self {
        // The terminals that the lexer may ask about.
        let mut involved = TerminalSet::default();
        let tokens = lexicon.patterns.iter().filter_map(|it| Some((it.terminal?, &it.rivals)));
        let tokens = tokens.collect_vec();
        for &(terminal, rivals) in &tokens {
            if !rivals.is_empty() {
                involved.insert(terminal);
                involved.add(rivals);
            }
        }
        // A second reading can save a token that nothing else could stand in for.
        let (Some(last), []) = (involved.to_vec().pop(), &lexicon.fallbacks[..]) else {
            return Self::default();
        };
        let mut prospects = Self { bytes: Vec::new(), rows: vec![0; tables.code.len()] };
        let (sets, width, mut known) = (ll.sets(), last.index() / 4 + 1, Numbering::default());
        for head in ll.nonterminals.ids() {
            for (index, production) in ll.nonterminals[head].productions.iter().enumerate() {
                let (start, body) = (tables.productions[head.index()][index], production.symbols());
                for after in 1..=body.len() {
                    let Symbol::Terminal(_) = body[after - 1] else { continue };
                    let mut may_stand = sets.select(head, &body[after..]).common(&involved);
                    // It stands for the skips, which can be anywhere.
                    may_stand.insert(TerminalId::END);
                    let (row, is_new) = known.add_bytes(may_stand.to_bytes());
                    prospects.rows[start as usize + after] = row * width;
                    if is_new {
                        prospects.add_row(width, &tokens, &involved, &may_stand);
                    }
                }
            }
        }
        prospects
    }

    fn add_row(
        &mut self,
        width: usize,
        tokens: &[(TerminalId, &TerminalSet)],
        involved: &TerminalSet,
        may_stand: &TerminalSet,
    ) {
        let start = self.bytes.len();
        self.bytes.resize(start + width, 0);
        for &(terminal, rivals) in tokens {
            let prospect = match may_stand.contains(terminal) {
                false if involved.contains(terminal) => CANNOT,
                true if !rivals.meets(may_stand) => UNRIVALLED,
                _ => continue,
            };
            self.bytes[start + terminal.index() / 4] |= prospect << (terminal.index() % 4 * 2);
        }
    }
}
