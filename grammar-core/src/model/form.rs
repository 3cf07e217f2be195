//! The grammar that the rewrites work on: each production is its symbols and its term in one list.
//!
//! The list is postfix, so a rewrite carries the term along just by moving items. A nonterminal
//! may take the value before it as a parameter, and `slot` marks the place of that value:
//!
//! ```text
//! E -> E "+" T add        E      -> T lift E_tail
//!    | T lift             E_tail -> slot "+" T add E_tail | slot
//! ```

use crate::base::ids::{Id, IdVec, NonterminalId, ReductionId, RuleId, TerminalId, TypeId, ids};
use crate::base::{CollectVec, TerminalSet};
use crate::model::ll::Origin;
use crate::model::plain::{self, Term};
use crate::model::sets::{Skeleton, Symbol};

ids! {
    /// A kind of [`Item::End`].
    pub(crate) MarkerId;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Item {
    /// A value that is already there.
    Slot,
    Reduce(ReductionId),
    Token(TerminalId),
    /// Claims the terminal only to make it an error: `a < b < c`.
    Refuse(TerminalId),
    Call(NonterminalId),
    /// Something ends here, and gives way if it could also go on with one of the marker's terminals.
    End(MarkerId),
}

impl Item {
    /// A number that no other item has. Lists of numbers hash much faster in an unoptimised build.
    pub fn code(self) -> usize {
        match self {
            Self::Slot => 0,
            Self::Reduce(id) => id.index() * 8 + 1,
            Self::Token(id) => id.index() * 8 + 2,
            Self::Refuse(id) => id.index() * 8 + 3,
            Self::Call(id) => id.index() * 8 + 4,
            Self::End(id) => id.index() * 8 + 5,
        }
    }

    pub fn symbol(self) -> Option<Symbol> {
        match self {
            Self::Token(id) | Self::Refuse(id) => Some(Symbol::Terminal(id)),
            Self::Call(id) => Some(Symbol::Nonterminal(id)),
            Self::Slot | Self::Reduce(_) | Self::End(_) => None,
        }
    }
}

pub(crate) fn symbols(items: &[Item]) -> Vec<Symbol> {
    items.iter().filter_map(|item| item.symbol()).collect_vec()
}

pub(crate) fn bodies(productions: &[Vec<Item>]) -> Vec<Vec<Symbol>> {
    productions.iter().map(|items| symbols(items)).collect_vec()
}

#[derive(Clone, Debug)]
pub(crate) struct Nonterminal {
    pub rule: RuleId,
    pub origin: Origin,
    pub parameter: Option<TypeId>,
    pub ty: TypeId,
    pub productions: Vec<Vec<Item>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Marker {
    pub terminals: TerminalSet,
    /// The rules whose `#[greedy]` it stands for. Precedence has none.
    pub greedy_rules: Vec<RuleId>,
}

/// The first nonterminals are those of the plain grammar.
#[derive(Clone)]
pub(crate) struct Form<'a> {
    pub plain: &'a plain::Grammar,
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    pub markers: IdVec<MarkerId, Marker>,
    /// A terminal that is used as an operator gets a twin, numbered after the real terminals, so
    /// that precedence settles that use and no other. These are the originals.
    pub twins: Vec<TerminalId>,
    /// The terminals that have a twin or are one.
    twinned: TerminalSet,
    /// For each real terminal that has twins, itself and them.
    families: Vec<TerminalSet>,
    /// By nonterminal: its productions with their recursive [cases](super::cases) called, if it has any.
    pub by_cases: Vec<Vec<Vec<Item>>>,
    /// The marker of each rule that has `#[greedy]`.
    pub greedy: IdVec<RuleId, Option<MarkerId>>,
}

impl<'a> Form<'a> {
    pub fn new(plain: &'a plain::Grammar) -> Self {
        let mut form = Self {
            plain,
            nonterminals: IdVec::default(),
            markers: IdVec::default(),
            twins: Vec::new(),
            by_cases: Vec::new(),
            twinned: TerminalSet::default(),
            families: vec![TerminalSet::default(); plain.terminals.len()],
            greedy: IdVec::default(),
        };
        for rule in plain.rules.ids() {
            let marker = form.greedy_marker(vec![rule]);
            form.greedy.push(marker);
        }
        for id in plain.nonterminals.ids() {
            let nonterminal = &plain.nonterminals[id];
            let end = if nonterminal.role == plain::Role::Rule {
                form.greedy[nonterminal.rule]
            } else {
                None
            };
            let productions = nonterminal.productions.iter().map(|it| items(it, end)).collect_vec();
            let (rule, ty) = (nonterminal.rule, nonterminal.ty);
            form.nonterminals.push(Nonterminal {
                rule,
                origin: Origin::Written(id),
                parameter: None,
                ty,
                productions,
            });
        }
        form
    }

    /// A marker for the `#[greedy]` terminals of these rules, if they have any.
    pub fn greedy_marker(&mut self, greedy_rules: Vec<RuleId>) -> Option<MarkerId> {
        let mut terminals = TerminalSet::default();
        for &rule in &greedy_rules {
            for &(terminal, _) in &self.plain.rules[rule].greedy {
                terminals.insert(terminal);
            }
        }
        let terminals = self.with_twins(&terminals);
        (!terminals.is_empty()).then(|| self.markers.push(Marker { terminals, greedy_rules }))
    }

    pub fn add_twin(&mut self, terminal: TerminalId) -> TerminalId {
        let twin = TerminalId::new(self.plain.terminals.len() + self.twins.len());
        self.twins.push(terminal);
        for &member in &[terminal, twin] {
            self.twinned.insert(member);
            self.families[terminal.index()].insert(member);
        }
        twin
    }

    /// Extends each `#[greedy]` to the twins that were added after its marker.
    pub fn update_greedy_markers(&mut self) {
        for rule in self.greedy.ids() {
            if let Some(marker) = self.greedy[rule] {
                self.markers[marker].terminals = self.with_twins(&self.markers[marker].terminals);
            }
        }
    }

    pub fn real(&self, terminal: TerminalId) -> TerminalId {
        match terminal.index().checked_sub(self.plain.terminals.len()) {
            Some(twin) => self.twins[twin],
            None => terminal,
        }
    }

    /// The set with every terminal that is the same token as a member. Two such sets meet just
    /// when one token can be in both.
    pub fn with_twins(&self, set: &TerminalSet) -> TerminalSet {
        let mut all = set.clone();
        if set.meets(&self.twinned) {
            for &member in &set.common(&self.twinned).to_vec() {
                all.add(&self.families[self.real(member).index()]);
            }
        }
        all
    }

    pub fn without_twins(&self, set: &TerminalSet) -> TerminalSet {
        let mut real = TerminalSet::default();
        for &member in &set.to_vec() {
            real.insert(self.real(member));
        }
        real
    }

    /// The symbols of the productions, also of those in `by_cases`.
    pub fn skeleton(&self) -> Skeleton {
        let all_bodies = |id: NonterminalId| {
            let mut all = bodies(&self.nonterminals[id].productions);
            if let Some(by_cases) = self.by_cases.get(id.index()) {
                all.append(&mut bodies(by_cases));
            }
            all
        };
        Skeleton::from(self.nonterminals.ids().map(all_bodies).collect_vec())
    }

    /// Adds a nonterminal with no productions yet.
    pub fn add(
        &mut self,
        like: NonterminalId,
        origin: Origin,
        parameter: Option<TypeId>,
    ) -> NonterminalId {
        let Nonterminal { rule, ty, .. } = self.nonterminals[like];
        self.nonterminals.push(Nonterminal { rule, origin, parameter, ty, productions: Vec::new() })
    }

    /// `items` with the call at `index` replaced by `production`, and where the part of that
    /// production after its parameter begins.
    pub fn substitute(
        &self,
        items: &[Item],
        index: usize,
        production: &[Item],
    ) -> (Vec<Item>, usize) {
        let mut result = Vec::with_capacity(items.len() + production.len());
        let (before, after) = match production.iter().position(|item| matches!(item, Item::Slot)) {
            Some(slot) => (&production[..slot], &production[slot + 1..]),
            None => (&[][..], production),
        };
        let argument = if before.is_empty() { index } else { self.start_of_value(items, index) };
        result.extend_from_slice(&items[..argument]);
        result.extend_from_slice(before);
        result.extend_from_slice(&items[argument..index]);
        let resume = result.len();
        result.extend_from_slice(after);
        result.extend_from_slice(&items[index + 1..]);
        (result, resume)
    }

    /// Where the term begins whose value is on top after `items[..end]`.
    pub fn start_of_value(&self, items: &[Item], mut end: usize) -> usize {
        let mut needed = 1;
        while needed > 0 {
            end -= 1;
            needed = needed + self.operands(items[end]).unwrap_or(1) - 1;
        }
        end
    }

    /// How many values the item takes, if it gives one.
    pub fn operands(&self, item: Item) -> Option<usize> {
        match item {
            Item::Slot | Item::Token(_) => Some(0),
            Item::Reduce(id) => Some(self.plain.reductions[id].arity),
            Item::Call(id) => Some(usize::from(self.nonterminals[id].parameter.is_some())),
            Item::Refuse(_) | Item::End(_) => None,
        }
    }
}

fn items(production: &plain::Production, end: Option<MarkerId>) -> Vec<Item> {
    let mut body = production.body.iter();
    let item = |term: &Term| match term {
        Term::Reduce(id) => Some(Item::Reduce(*id)),
        Term::Next => body.next().map(|symbol| match *symbol {
            Symbol::Terminal(id) => Item::Token(id),
            Symbol::Nonterminal(id) => Item::Call(id),
        }),
    };
    let mut items = production.term.iter().filter_map(item).collect_vec();
    items.extend(end.map(Item::End));
    items
}
