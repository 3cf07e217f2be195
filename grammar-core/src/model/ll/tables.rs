//! Packs the LL(1) grammar into the tables of the runtime's table-driven parser.
//!
//! The layout is described where it is read, in `foretell::engine::Table`. The runtime cannot
//! depend on this crate, so a test holds the numbers of the two equal.

use super::{Grammar, Step};
use crate::base::CollectVec;
use crate::base::ids::{Id, NonterminalId};
use crate::model::plain;

/// The kinds of instruction, in the low bits of each. The rest is the operand.
mod op {
    pub const MATCH: u32 = 0;
    pub const CALL: u32 = 1;
    pub const NEST: u32 = 2;
    pub const JUMP: u32 = 3;
    pub const RETURN: u32 = 4;
    pub const BITS: u32 = 3;
}

/// Skipped patterns are numbered from here up, where no terminal is.
pub const FIRST_SKIP: usize = 1 << 15;

/// In `rows` and `cells`: no production, or no owner.
const NONE: u32 = u32::MAX;
/// In `cells`: from here up, places in `races` and not in `code`.
const FIRST_RACE: u32 = 1 << 31;
/// How many offsets a row tries before it goes after all the others.
const TRIES: usize = 32;

/// The numbers of a table, field for field.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Tables {
    /// The instructions of every production.
    pub code: Vec<u32>,
    /// For each nonterminal, the offset of its row in `cells` and its default production.
    pub rows: Vec<[u32; 2]>,
    /// The rows, overlaid: each cell is its owner and a production.
    pub cells: Vec<[u32; 2]>,
    /// For each instruction, where its reductions start in `builds`, and one more entry at the end.
    pub build_starts: Vec<u32>,
    /// Reductions: how many operands, how many values above them, the written rule, and two
    /// places in `marks`.
    pub builds: Vec<[u32; 5]>,
    /// The reduction of each of the `builds`.
    pub reductions: Vec<u32>,
    /// Labels: the operand, the label, and whether it passes over literals.
    pub marks: Vec<[u32; 3]>,
    /// For each nonterminal, the production of its shallowest match.
    pub cheapest: Vec<u32>,
    /// Where each production starts in `code`, by nonterminal.
    pub productions: Vec<Vec<u32>>,
    /// The races that cells lead to.
    pub races: Vec<Race>,
}

/// A race, as the runtime holds it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Race {
    /// The nonterminal.
    pub(crate) owner: usize,
    /// The name of the rule.
    pub rule: String,
    /// Where each rival starts in `code`.
    pub rivals: Vec<u32>,
    /// What messages call each rival. An ordered race is never ambiguous, and has none.
    pub readings: Vec<String>,
    /// The FOLLOW set of their nonterminal, eight terminals to a byte.
    pub follow: Vec<u8>,
}

impl Tables {
    /// Packs a grammar.
    pub fn new(grammar: &Grammar, plain: &plain::Grammar) -> Self {
        let mut tables = Self { build_starts: vec![0], ..Self::default() };
        let witnesses = crate::model::sets::witnesses(&grammar.skeleton(), true);
        let follow = if grammar.has_races() { grammar.sets().follow } else { Vec::new().into() };
        let mut first_free = 0;
        for (owner, nonterminal) in grammar.nonterminals.iter().enumerate() {
            let starts =
                nonterminal.productions.iter().map(|it| tables.production(it, plain)).collect_vec();
            let mut row =
                nonterminal.refused.to_vec().iter().map(|id| (id.index(), NONE)).collect_vec();
            for (index, production) in nonterminal.productions.iter().enumerate() {
                if nonterminal.default != Some(index) {
                    for id in &production.select.to_vec() {
                        row.push((id.index(), starts[index]));
                    }
                }
            }
            for race in &nonterminal.races {
                let cell = FIRST_RACE + tables.races.len() as u32;
                for id in race.terminals.to_vec() {
                    row.push((id.index(), cell));
                }
                tables.races.push(Race {
                    owner,
                    rule: plain.rules[nonterminal.rule].name.clone(),
                    rivals: race.rivals.iter().map(|&rival| starts[rival]).collect_vec(),
                    readings: if race.is_ordered { Vec::new() } else { race.readings.clone() },
                    follow: follow[NonterminalId::new(owner)].to_bytes(),
                });
            }
            let offset = tables.place(owner as u32, &row, &mut first_free);
            tables.rows.push([offset, nonterminal.default.map_or(NONE, |index| starts[index])]);
            tables.cheapest.push(witnesses[owner].map_or(NONE, |index| starts[index]));
            tables.productions.push(starts);
        }
        tables
    }

    fn production(&mut self, production: &super::Production, plain: &plain::Grammar) -> u32 {
        let start = self.code.len() as u32;
        let last_call = production.last_call().map(|(index, _)| index);
        for (index, step) in production.steps.iter().enumerate() {
            match *step {
                Step::Match(id) => self.instruction(op::MATCH, id.0),
                Step::Call { callee, nests: true } => self.instruction(op::NEST, callee.0),
                Step::Call { callee, .. } => self.instruction(
                    if last_call == Some(index) { op::JUMP } else { op::CALL },
                    callee.0,
                ),
                Step::Reduce { reduction, above } => {
                    self.reductions.push(reduction.0);
                    let reduction = &plain.reductions[reduction];
                    let rule = reduction.node.map_or(NONE, |id| plain.kind(id) as u32);
                    let first_mark = self.marks.len() as u32;
                    for it in &reduction.labels {
                        self.marks.push([
                            it.operand as u32,
                            it.name as u32,
                            it.skips_literals.into(),
                        ]);
                    }
                    self.builds.push([
                        reduction.arity as u32,
                        above as u32,
                        rule,
                        first_mark,
                        self.marks.len() as u32,
                    ]);
                }
            }
        }
        self.instruction(op::RETURN, 0);
        start
    }

    fn instruction(&mut self, kind: u32, operand: u32) {
        self.code.push(operand << op::BITS | kind);
        self.build_starts.push(self.builds.len() as u32);
    }

    /// Lays a row over the others where all its cells are free. The offset wraps, so that a row
    /// whose first terminal has a high number leaves no gap.
    fn place(&mut self, owner: u32, row: &[(usize, u32)], first_free: &mut usize) -> u32 {
        let Some(lowest) = row.iter().map(|&(terminal, _)| terminal).min() else { return 0 };
        let is_free =
            |cells: &[[u32; 2]], at: usize| cells.get(at).is_none_or(|cell| cell[0] == NONE);
        while !is_free(&self.cells, *first_free) {
            *first_free += 1;
        }
        let fits = |&start: &usize| {
            row.iter().all(|&(terminal, _)| is_free(&self.cells, start + terminal - lowest))
        };
        let start = (*first_free..*first_free + TRIES).find(fits).unwrap_or(self.cells.len());
        if start == self.cells.len() {
            *first_free += 1;
        }
        for &(terminal, production) in row {
            let at = start + terminal - lowest;
            while self.cells.len() <= at {
                self.cells.push([NONE, NONE]);
            }
            self.cells[at] = [owner, production];
        }
        (start as u32).wrapping_sub(lowest as u32)
    }
}
