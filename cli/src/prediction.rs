//! The predictive parsing table of a listing: its SELECT sets, turned round.

use std::collections::BTreeMap;

use foretell_core::diagnostic::Problem;
use foretell_core::ids::{Id, NonterminalId, RuleId, TerminalId};
use foretell_core::sets::Sets;
use foretell_core::{TerminalSet, ll};

use crate::document::Document;
use crate::listing::Listing;

pub(crate) struct Prediction {
    pub sets: Sets,
    /// The terminals that have a cell, in the order of the grammar, and the end of the input last.
    pub columns: Vec<TerminalId>,
    pub rows: Vec<Row>,
}

pub(crate) struct Row {
    pub nonterminal: NonterminalId,
    /// The number of its first production. Productions are numbered from 1, through all the rows.
    pub first_number: usize,
    cells: BTreeMap<usize, Cell>,
}

pub(crate) struct Cell {
    /// The productions whose SELECT sets have the terminal. If that is settled, the winner is first.
    pub productions: Vec<usize>,
    pub status: Status,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Status {
    Single,
    Conflict,
    /// `#[greedy]` or `#[precedence]` chooses the production that takes the token.
    Settled,
    /// `nonassoc` makes it an error.
    Refused,
    /// The productions race, under `#[lookahead]` or `#[ordered]`.
    Raced,
}

impl Status {
    /// Those of a cell that does not simply hold one production.
    pub const MARKED: [Self; 4] = [Self::Conflict, Self::Settled, Self::Refused, Self::Raced];

    pub fn name(self) -> &'static str {
        match self {
            Self::Single => "single",
            Self::Conflict => "conflict",
            Self::Settled => "settled",
            Self::Refused => "refused",
            Self::Raced => "lookahead",
        }
    }

    /// What the mark of such a cell means.
    pub fn legend(self) -> &'static str {
        match self {
            Self::Single => "3 the production to take",
            Self::Conflict => "1/2! a conflict: the lookahead selects more than one production",
            Self::Settled => "1>2 settled by #[greedy] or #[precedence]: the first is taken",
            Self::Refused => "x an error, because the operator is nonassoc",
            Self::Raced => "1?2 the parser looks further ahead, under #[lookahead] or #[ordered]",
        }
    }
}

/// The overlaps that the user has settled, between going on with a terminal and ending before it.
pub(crate) type Settles<'a> = &'a dyn Fn(RuleId, TerminalId) -> bool;

impl Prediction {
    /// The table of a grammar as written, where `#[precedence]` has not yet done its work.
    pub fn as_written(listing: &Listing) -> Self {
        let rules = &listing.plain.rules;
        Self::new(listing, &|rule, terminal| rules[rule].greedy.iter().any(|it| it.0 == terminal))
    }

    pub fn rewritten(listing: &Listing, document: &Document) -> Self {
        if let Some(grammar) = &document.analysis.ll {
            let mut table = Self::new(listing, &|_, _| true);
            table
                .rows
                .iter_mut()
                .for_each(|row| row.follow(&grammar.nonterminals[row.nonterminal]));
            return table;
        }
        // An attribute settles its terminals, except where a conflict says that it does not.
        let plain = listing.plain;
        let own = |rule: &foretell_core::plain::Rule| {
            let levels = rule.precedence.iter().flat_map(|(_, levels)| levels);
            let mut named = TerminalSet::default();
            let all = levels.flat_map(|level| &level.operators).chain(&rule.greedy);
            all.for_each(|(terminal, _)| named.insert(*terminal));
            named
        };
        let own: Vec<TerminalSet> = plain.rules.iter().map(own).collect();
        let mut anywhere = TerminalSet::default();
        own.iter().for_each(|named| _ = anywhere.add(named));
        let conflicts: Vec<(&String, &[String])> = (document.analysis.diagnostics.iter())
            .filter_map(|diagnostic| conflict_of(&diagnostic.problem))
            .collect();
        let mut table = Self::new(listing, &|rule, terminal| {
            let name = plain.terminals[terminal].name();
            let is_own = own[rule.index()].contains(terminal);
            let mut against = conflicts.iter().filter(|(_, terminals)| terminals.contains(&name));
            anywhere.contains(terminal)
                && !against.any(|(other, _)| !is_own || **other == plain.rules[rule].name)
        });
        for row in &mut table.rows {
            let rule = &plain.rules[listing.nonterminals[row.nonterminal].rule];
            if rule.lookahead.is_some() && conflicts.iter().all(|(name, _)| **name != rule.name) {
                row.conflicts().for_each(|(_, cell)| cell.status = Status::Raced);
            }
        }
        table
    }

    fn new(listing: &Listing, settles: Settles) -> Self {
        let sets = listing.sets();
        let (mut rows, mut used, mut number) = (Vec::new(), TerminalSet::default(), 1);
        for &id in &listing.shown {
            let (named, first_number) = (&listing.nonterminals[id], number);
            // For each terminal, the productions that start with it, and those that it follows.
            let mut claims: BTreeMap<usize, [Vec<usize>; 2]> = BTreeMap::new();
            for body in &listing.bodies[id] {
                let (first, _) = sets.first_of(body);
                for terminal in sets.select(id, body).to_vec() {
                    let claim = claims.entry(terminal.index()).or_default();
                    claim[usize::from(!first.contains(terminal))].push(number);
                }
                number += 1;
            }
            for terminal in named.refused.to_vec() {
                claims.entry(terminal.index()).or_default();
            }
            let mut cells = BTreeMap::new();
            for (index, [going_on, ending]) in claims {
                let terminal = TerminalId::new(index);
                used.insert(terminal);
                let status = match (going_on.len(), ending.len()) {
                    _ if named.refused.contains(terminal) => Status::Refused,
                    (1, 0) | (0, 1) => Status::Single,
                    (1, 1) if settles(named.rule, terminal) => Status::Settled,
                    _ => Status::Conflict,
                };
                let mut productions = [going_on, ending].concat();
                match status {
                    Status::Conflict => productions.sort_unstable(),
                    Status::Refused => productions.clear(),
                    Status::Single | Status::Settled | Status::Raced => {}
                }
                cells.insert(index, Cell { productions, status });
            }
            rows.push(Row { nonterminal: id, first_number, cells });
        }
        let mut columns = used.without(&TerminalSet::of(TerminalId::END)).to_vec();
        columns.push(TerminalId::END);
        Self { sets, columns, rows }
    }

    /// How many cells have this status.
    pub fn count(&self, status: Status) -> usize {
        self.rows.iter().flat_map(Row::cells).filter(|(_, cell)| cell.status == status).count()
    }
}

/// The rule and the terminals of a conflict.
pub(crate) fn conflict_of(problem: &Problem) -> Option<(&String, &[String])> {
    match problem {
        Problem::Conflict(conflict) => Some((&conflict.rule, &conflict.terminals)),
        Problem::Unsettled { rule, terminals } => Some((rule, terminals)),
        _ => None,
    }
}

impl Row {
    fn conflicts(&mut self) -> impl Iterator<Item = (TerminalId, &mut Cell)> {
        let cells = self.cells.iter_mut().filter(|(_, cell)| cell.status == Status::Conflict);
        cells.map(|(&index, cell)| (TerminalId::new(index), cell))
    }

    /// Makes the cells say what the parser does, in a grammar that compiles.
    fn follow(&mut self, nonterminal: &ll::Nonterminal) {
        let first_number = self.first_number;
        for (terminal, cell) in self.conflicts() {
            let selected =
                nonterminal.productions.iter().position(|it| it.select.contains(terminal));
            let winner = selected.or(nonterminal.default).map(|place| first_number + place);
            cell.productions.sort_by_key(|&number| Some(number) != winner);
            cell.status = Status::Settled;
        }
        for race in &nonterminal.races {
            for terminal in race.terminals.to_vec() {
                if let Some(cell) = self.cells.get_mut(&terminal.index()) {
                    cell.productions =
                        race.rivals.iter().map(|place| first_number + place).collect();
                    cell.status = Status::Raced;
                }
            }
        }
    }

    pub fn cell(&self, terminal: TerminalId) -> Option<&Cell> {
        self.cells.get(&terminal.index())
    }

    pub fn cells(&self) -> impl Iterator<Item = (TerminalId, &Cell)> {
        self.cells.iter().map(|(&index, cell)| (TerminalId::new(index), cell))
    }

    /// The terminals whose cells have this status.
    pub fn terminals(&self, status: Status) -> TerminalSet {
        let mut set = TerminalSet::default();
        let cells = self.cells().filter(|(_, cell)| cell.status == status);
        cells.for_each(|(terminal, _)| set.insert(terminal));
        set
    }

    /// One line for each kind of cell that does not simply hold one production.
    pub fn remarks(&self, listing: &Listing) -> Vec<(Status, String)> {
        let line = |status| {
            let terminals = listing.terminals(&self.terminals(status));
            (!terminals.is_empty()).then(|| (status, terminals.join(" ")))
        };
        Status::MARKED.into_iter().filter_map(line).collect()
    }
}

impl Cell {
    /// The cell as [`Status::legend`] explains it, with each part of it spelt by the caller.
    pub fn spell(&self, number: impl Fn(usize) -> String, greater: &str) -> String {
        let numbers: Vec<String> = self.productions.iter().map(|&it| number(it)).collect();
        match self.status {
            Status::Single | Status::Settled => numbers.join(greater),
            Status::Conflict => numbers.join("/") + "!",
            Status::Refused => "x".to_owned(),
            Status::Raced => numbers.join("?"),
        }
    }
}
