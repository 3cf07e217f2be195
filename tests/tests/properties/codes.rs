//! The core writes tables and the runtime reads them. Neither depends on the other, so these tests
//! hold their numbers equal.

use foretell::engine::{Instruction, Token};
use foretell_cli::table;
use foretell_core::ids::Id;
use foretell_core::ll::Step;
use foretell_core::ll::tables::{FIRST_SKIP, Tables};

use crate::harness::analyse;

#[test]
fn skips_are_numbered_alike() {
    assert_eq!(FIRST_SKIP, usize::from(Token::FIRST_SKIP));
}

#[test]
fn the_runtime_reads_each_instruction_as_the_core_meant_it() {
    let analysis = analyse("E -> E + T | T; T -> ( E ) | id;");
    let (ll, table) = (analysis.ll.as_ref().unwrap(), table::load(&analysis).unwrap());
    let tables = Tables::new(ll, analysis.plain.as_ref().unwrap());
    let mut kinds = std::collections::HashSet::new();
    for (nonterminal, starts) in ll.nonterminals.iter().zip(&tables.productions) {
        for (production, &start) in nonterminal.productions.iter().zip(starts) {
            let last = production.last_call().map(|(index, _)| index);
            let steps = production.steps.iter().enumerate();
            let meant = steps.filter_map(|(index, step)| match *step {
                Step::Match(terminal) => Some(Instruction::Match(terminal.index() as u16)),
                Step::Call { callee, nests } => Some(match callee.index() as u32 {
                    callee if nests => Instruction::Nest(callee),
                    callee if last == Some(index) => Instruction::Jump(callee),
                    callee => Instruction::Call(callee),
                }),
                Step::Reduce { .. } => None,
            });
            for (position, meant) in (start..).zip(meant.chain([Instruction::Return])) {
                assert_eq!(table.instruction(position), meant);
                kinds.insert(std::mem::discriminant(&meant));
            }
        }
    }
    assert_eq!(kinds.len(), 5);
}
