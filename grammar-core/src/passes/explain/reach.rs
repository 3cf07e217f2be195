//! How far each nonterminal can match in one sentence, if attributes are left aside.

use crate::base::ids::{Id, NonterminalId, TerminalId};
use crate::base::lists;
use crate::model::form::Item;
use crate::passes::rewrite::factor::decide::{Knowledge, Ledger, OutOfWork};

/// How many nonterminals deep one question is followed, which bounds the stack.
const DEEPEST: usize = 200;

pub(super) struct Reach<'k, 'a> {
    knowledge: &'k Knowledge<'a>,
    tokens: &'k [TerminalId],
    /// By position: the nonterminals that were tried there, in order, each with its place in `ends`.
    known: Vec<Vec<(usize, usize)>>,
    /// Where the matches of each try end.
    ends: Vec<Vec<usize>>,
}

impl<'k, 'a> Reach<'k, 'a> {
    pub fn new(knowledge: &'k Knowledge<'a>, tokens: &'k [TerminalId]) -> Self {
        Self { knowledge, tokens, known: vec![Vec::new(); tokens.len() + 1], ends: Vec::new() }
    }

    /// Whether the items may match the whole sentence from `position` on. In doubt they may.
    pub fn may_finish(&mut self, items: &[Item], position: usize, ledger: &mut Ledger) -> bool {
        self.ends(items, position, DEEPEST, ledger)
            .map_or(true, |ends| ends.contains(&self.tokens.len()))
    }

    fn ends(
        &mut self,
        items: &[Item],
        position: usize,
        depth: usize,
        ledger: &mut Ledger,
    ) -> Result<Vec<usize>, OutOfWork> {
        let mut ends = vec![position];
        for &item in items {
            if item.symbol().is_none() {
                continue;
            }
            ledger.spend(ends.len())?;
            for start in std::mem::take(&mut ends) {
                match item {
                    Item::Call(id) => ends.extend_from_slice(self.call(id, start, depth, ledger)?),
                    Item::Token(id)
                        if self.tokens.get(start) == Some(&self.knowledge.form.real(id)) =>
                    {
                        ends.push(start + 1);
                    }
                    _ => {}
                }
            }
            lists::sort(&mut ends);
            ends.dedup();
            if ends.is_empty() {
                break;
            }
        }
        Ok(ends)
    }

    /// This ends because the grammar has no left recursion any more.
    fn call(
        &mut self,
        id: NonterminalId,
        position: usize,
        depth: usize,
        ledger: &mut Ledger,
    ) -> Result<&[usize], OutOfWork> {
        let place = |known: &[(usize, usize)]| known.partition_point(|it| it.0 < id.index());
        if self.known[position]
            .get(place(&self.known[position]))
            .is_none_or(|it| it.0 != id.index())
        {
            let (mut ends, depth) = (Vec::new(), depth.checked_sub(1).ok_or(OutOfWork)?);
            for production in &self.knowledge.form.nonterminals[id].productions {
                ends.append(&mut self.ends(production, position, depth, ledger)?);
            }
            lists::sort(&mut ends);
            ends.dedup();
            let known = &mut self.known[position];
            known.insert(place(known), (id.index(), self.ends.len()));
            self.ends.push(ends);
        }
        let known = &self.known[position];
        Ok(&self.ends[known[place(known)].1])
    }
}
