//! Finds the instructions of the table that open or close a pair.
//!
//! A terminal's role depends on its place: `<` opens a list of types and compares numbers, and the
//! `if` of `end if` opens nothing. So each token is followed to the first node that takes it in.

use super::after_reduction;
use super::pairs::Pairs;
use crate::base::ids::{Id, TerminalId};
use crate::model::ll::tables::Tables;
use crate::model::ll::{self, Step};
use crate::model::plain;

const OPENS: u8 = 1;
const CLOSES: u8 = 2;

/// How many calls a token is followed into. Past that it is taken to have its role.
const CALLS: usize = 64;

/// The role of each instruction, or nothing if the grammar has no pair.
pub(super) fn find(
    pairs: &Pairs,
    plain: &plain::Grammar,
    ll: &ll::Grammar,
    tables: &Tables,
) -> Vec<u8> {
    let mut roles = vec![0; if pairs.all.is_empty() { 0 } else { tables.code.len() }];
    let search = Search { pairs, plain, ll };
    for id in ll.nonterminals.ids() {
        for (index, production) in ll.nonterminals[id].productions.iter().enumerate() {
            let mut position = tables.productions[id.index()][index] as usize;
            for (place, &step) in production.steps.iter().enumerate() {
                if let Step::Match(terminal) = step {
                    let rest = &production.steps[place + 1..];
                    let is = |side: usize| pairs.all.iter().any(|pair| pair[side] == terminal);
                    if is(0) && search.is_paired(terminal, rest, false) {
                        roles[position] = OPENS;
                    } else if is(1) && search.is_paired(terminal, rest, true) {
                        roles[position] = CLOSES;
                    }
                }
                position += usize::from(step.symbol().is_some());
            }
        }
    }
    roles
}

struct Search<'a> {
    pairs: &'a Pairs,
    plain: &'a plain::Grammar,
    ll: &'a ll::Grammar,
}

impl Search<'_> {
    /// Whether a token that these steps follow can be half of a pair. Unless it `is_closed` already, a
    /// closer must have room to come before its node ends.
    fn is_paired(&self, terminal: TerminalId, steps: &[Step], is_closed: bool) -> bool {
        let closes = |other| self.pairs.all.contains(&[terminal, other]);
        // Where one mark stands at both ends, any call could follow the second as well as the first.
        let is_symmetric = closes(terminal);
        let (mut open, mut entered) = (vec![(steps, 0_usize, is_closed)], Vec::new());
        'ways: while let Some((steps, mut depth, mut is_closed)) = open.pop() {
            for &step in steps {
                match step {
                    Step::Match(other) => {
                        (depth, is_closed) = (depth + 1, is_closed || closes(other))
                    }
                    Step::Call { callee, .. } => {
                        let nonterminal = &self.ll.nonterminals[callee];
                        is_closed |= !is_symmetric;
                        if let Some(below) = depth.checked_sub(nonterminal.parameters.len()) {
                            depth = below + 1;
                            continue;
                        }
                        if !entered.contains(&(callee, depth)) {
                            entered.push((callee, depth));
                            for production in &nonterminal.productions {
                                open.push((&production.steps[..], depth, is_closed));
                            }
                        }
                        if entered.len() > CALLS {
                            return true;
                        }
                        continue 'ways;
                    }
                    Step::Reduce { reduction, above } => {
                        let plain::Reduction { arity, node, .. } = self.plain.reductions[reduction];
                        let is_taken_in;
                        (depth, is_taken_in) = after_reduction(depth, arity, above);
                        match node.filter(|_| is_taken_in) {
                            Some(node) if is_closed && self.pairs.is_paired(terminal, node) => {
                                return true;
                            }
                            Some(_) => continue 'ways,
                            None => {}
                        }
                    }
                }
            }
            if is_closed {
                return true;
            }
        }
        false
    }
}
