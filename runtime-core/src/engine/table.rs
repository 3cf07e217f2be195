//! A grammar, packed into numbers.

use core::ops::Range;

use super::{Hints, Token};

/// What the table-driven parser knows of a grammar.
///
/// A *production* is a position in `code`. The rows of the predictive table are overlaid in
/// `cells`, so its size grows with the number of entries and not with rows times columns.
#[derive(Debug)]
pub struct Table {
    /// What errors call each terminal. The first is the end of the input.
    pub terminals: &'static [&'static str],
    /// The name of each written rule.
    pub rules: &'static [&'static str],
    /// Each distinct label.
    pub labels: &'static [&'static str],
    /// The [`Instruction`]s of every production: the kind in three bits, and above them the operand.
    pub code: &'static [u32],
    /// For each nonterminal: the wrapping offset of its row in `cells`, and its default production.
    pub rows: &'static [[u32; 2]],
    /// Each cell is the nonterminal that owns it and a production, a race, or none for an error.
    pub cells: &'static [[u32; 2]],
    /// Instruction `i` is preceded by the reductions `builds[build_starts[i]..build_starts[i + 1]]`.
    /// This and the next three are empty unless trees are built from the table.
    pub build_starts: &'static [u32],
    /// Reductions: how many operands, how many values above them, the rule or none, and a range of `marks`.
    pub builds: &'static [[u32; 5]],
    /// Labels: the operand, the label, and whether it passes over literals.
    pub marks: &'static [[u32; 3]],
    /// For each nonterminal, the production of its shallowest match.
    pub cheapest: &'static [u32],
    /// The second readings of tokens. Those that split come last.
    pub fallbacks: &'static [Fallback],
    /// The choices that look past their first token.
    pub races: &'static [Race],
    /// What errors need besides.
    pub hints: Hints,
    /// How many nesting calls may be open.
    pub max_depth: usize,
    /// How many bytes of stack the generated functions may use.
    pub max_stack: usize,
}

/// Productions that one token does not tell apart.
#[derive(Debug)]
pub struct Race {
    /// The name of their rule.
    pub rule: &'static str,
    /// The productions.
    pub rivals: &'static [u32],
    /// What messages call each. There are none if the first that can win does.
    pub readings: &'static [&'static str],
    /// A bit for each terminal, set if that can follow their nonterminal anywhere.
    pub follow: &'static [u8],
}

impl Race {
    #[inline]
    pub(super) fn may_precede(&self, terminal: u16) -> bool {
        self.follow
            .get(usize::from(terminal / 8))
            .is_some_and(|bits| bits >> (terminal % 8) & 1 == 1)
    }
}

/// How a token is read where its own terminal cannot stand.
#[derive(Clone, Copy, Debug)]
pub struct Fallback {
    /// The terminal that cannot stand.
    pub terminal: u16,
    /// What is read in its place.
    pub instead: u16,
    /// For a split, the length of the first part in bytes and the terminal of the second.
    pub rest: Option<(usize, u16)>,
}

impl Fallback {
    /// Gives a token its second reading. If that is a split, the token becomes the first part, and
    /// this returns the second.
    #[inline]
    pub(super) fn apply(self, token: &mut Token) -> Option<Token> {
        token.terminal = self.instead;
        let (length, terminal) = self.rest?;
        let cut = token.end.min(token.start + length);
        Some(Token { terminal, start: cut, end: core::mem::replace(&mut token.end, cut) })
    }
}

/// One symbol of a production, or its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    /// Takes a token of this terminal.
    Match(u16),
    /// Parses this nonterminal.
    Call(u32),
    /// The same, counting towards `max_depth`.
    Nest(u32),
    /// The same, as the last symbol: there is nothing to come back for but reductions.
    Jump(u32),
    /// Ends the production.
    Return,
}

/// An [`Instruction`] as it stands in [`Table::code`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Packed(u32);

impl Packed {
    pub fn jump(nonterminal: u32) -> Self {
        Self((nonterminal << 3) | 3)
    }

    #[inline]
    pub fn unpack(self) -> Instruction {
        let Self(word) = self;
        match word & 7 {
            0 => Instruction::Match((word >> 3) as u16),
            1 => Instruction::Call(word >> 3),
            2 => Instruction::Nest(word >> 3),
            3 => Instruction::Jump(word >> 3),
            _ => Instruction::Return,
        }
    }
}

/// No production, owner or rule.
pub(super) const NONE: u32 = u32::MAX;
/// In a cell: from here up, places in [`Table::races`].
const FIRST_RACE: u32 = 1 << 31;

impl Table {
    /// The instruction at a position in `code`.
    #[inline]
    pub fn instruction(&self, position: u32) -> Instruction {
        self.packed(position).unpack()
    }

    #[inline]
    pub(super) fn packed(&self, position: u32) -> Packed {
        Packed(self.code[position as usize])
    }

    /// The production that a nonterminal takes on a lookahead, or what stands for a [race](Self::race).
    #[inline]
    pub fn predict(&self, nonterminal: u32, terminal: u16) -> Option<u32> {
        let [offset, default] = self.rows[nonterminal as usize];
        let production = match self.cells.get(offset.wrapping_add(terminal.into()) as usize) {
            Some(&[owner, production]) if owner == nonterminal => production,
            _ => default,
        };
        (production != NONE).then_some(production)
    }

    /// The race that a prediction stands for, unless it is a production.
    #[inline]
    pub fn race(&self, prediction: u32) -> Option<&'static Race> {
        self.races.get(prediction.checked_sub(FIRST_RACE)? as usize)
    }

    /// The place in `races` of a prediction that stands for one.
    #[inline]
    pub(super) fn race_number(prediction: u32) -> u32 {
        prediction - FIRST_RACE
    }

    /// The production of a nonterminal's shallowest match, if it matches anything.
    pub(super) fn cheapest(&self, nonterminal: u32) -> Option<u32> {
        Some(self.cheapest[nonterminal as usize]).filter(|&production| production != NONE)
    }

    /// The places in `builds` of the reductions before an instruction.
    pub(super) fn builds_before(&self, position: u32) -> Range<u32> {
        self.build_starts[position as usize]..self.build_starts[position as usize + 1]
    }

    /// What messages call a terminal.
    pub fn name(&self, terminal: u16) -> &'static str {
        self.terminals.get(usize::from(terminal)).copied().unwrap_or("invalid text")
    }

    pub(crate) fn is_literal(&self, terminal: u16) -> bool {
        self.name(terminal).starts_with('"')
    }

    /// The terminals of the two parts of one that can be split.
    #[inline]
    pub(crate) fn halves(&self, terminal: u16) -> Option<[u16; 2]> {
        let mut splits = self.fallbacks.iter().rev().map_while(|it| Some((it, it.rest?.1)));
        splits.find(|(it, _)| it.terminal == terminal).map(|(it, second)| [it.instead, second])
    }

    pub(super) fn fallback(&self, terminal: u16) -> Option<Fallback> {
        self.fallbacks.iter().copied().find(|fallback| fallback.terminal == terminal)
    }
}
