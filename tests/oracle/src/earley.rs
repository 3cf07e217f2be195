//! An Earley parser whose items carry the text of the children that they have matched.
//!
//! Of the items that differ only in that text, two are kept. So the chart is finite even for a
//! cyclic grammar, and "none, one or many" is still exact: two different texts stay different
//! whatever is put around them.

use std::collections::HashMap;

use crate::oracle::Rejection;
use crate::plain::{Plain, Symbol};

/// Enough texts to tell one parse from many.
const KEPT: usize = 2;

/// What the text of an item records, and so which parses count as different.
#[derive(Clone, Copy)]
pub(crate) enum Record {
    Nothing,
    Tree,
    Productions,
}

/// The distinct records of the whole input: one or two.
pub(crate) fn parse(
    plain: &Plain,
    start: usize,
    tokens: &[impl AsRef<str>],
    record: Record,
) -> Result<Vec<String>, Rejection> {
    let mut chart = Chart { plain, record, columns: Vec::new() };
    let mut column = Column::new(plain);
    chart.predict(&mut column, start);
    loop {
        let at = chart.columns.len();
        chart.close(&mut column);
        let whole = column.matches.get(&(start, 0));
        let next = match (tokens.get(at), whole) {
            (Some(token), _) => chart.scan(&column, token.as_ref()),
            (None, Some(whole)) => {
                return Ok(whole.iter().map(|text| text.trim_start().to_owned()).collect());
            }
            (None, None) => Column::new(plain),
        };
        if next.pending.is_empty() {
            let expected = column.scanning.iter();
            return Err(Rejection {
                at,
                expected: expected
                    .map(|&(terminal, _)| plain.terminals[terminal].clone())
                    .collect(),
                end_allowed: whole.is_some(),
            });
        }
        chart.columns.push(std::mem::replace(&mut column, next).waiting);
    }
}

struct Chart<'a> {
    plain: &'a Plain,
    record: Record,
    /// [`Column::waiting`] of each finished column.
    columns: Vec<Vec<Vec<Item>>>,
}

struct Item {
    production: usize,
    dot: usize,
    origin: usize,
    /// Each child has a space before it, so that texts join by plain concatenation.
    children: String,
}

/// The texts admitted so far, by production, dot and origin.
type Seen = HashMap<(usize, usize, usize), Vec<String>>;

/// The items that end at one position.
#[derive(Default)]
struct Column {
    pending: Vec<Item>,
    seen: Seen,
    /// The items whose dot is before a terminal, with that terminal.
    scanning: Vec<(usize, Item)>,
    /// For each nonterminal, the items whose dot is before it.
    waiting: Vec<Vec<Item>>,
    predicted: Vec<bool>,
    /// The texts of finished matches, by nonterminal and origin.
    matches: HashMap<(usize, usize), Vec<String>>,
}

impl Column {
    fn new(plain: &Plain) -> Self {
        Self {
            waiting: (0..plain.nonterminals()).map(|_| Vec::new()).collect(),
            predicted: vec![false; plain.nonterminals()],
            ..Self::default()
        }
    }
}

impl Chart<'_> {
    /// A waiting item and an empty match can turn up in either order, so whichever comes second
    /// is combined with the other.
    fn close(&self, column: &mut Column) {
        let here = self.columns.len();
        while let Some(item) = column.pending.pop() {
            let production = &self.plain.productions[item.production];
            match production.body.get(item.dot) {
                Some(&Symbol::Terminal(terminal)) => column.scanning.push((terminal, item)),
                Some(&Symbol::Nonterminal(next)) => {
                    self.predict(column, next);
                    for empty in column.matches.get(&(next, here)).into_iter().flatten() {
                        column.pending.extend(item.advance(empty, &mut column.seen));
                    }
                    column.waiting[next].push(item);
                }
                None => {
                    let text = self.finish(&item);
                    let known = column.matches.entry((production.head, item.origin));
                    if admit(known.or_default(), &text) {
                        let waiting = self.columns.get(item.origin).unwrap_or(&column.waiting);
                        for parent in &waiting[production.head] {
                            column.pending.extend(parent.advance(&text, &mut column.seen));
                        }
                    }
                }
            }
        }
    }

    fn predict(&self, column: &mut Column, nonterminal: usize) {
        if !std::mem::replace(&mut column.predicted[nonterminal], true) {
            let choices = self.plain.choices[nonterminal].iter();
            column.pending.extend(choices.map(|&production| Item {
                production,
                dot: 0,
                origin: self.columns.len(),
                children: String::new(),
            }));
        }
    }

    fn scan(&self, column: &Column, token: &str) -> Column {
        let leaf = match self.record {
            Record::Tree => format!(" {token:?}"),
            Record::Nothing | Record::Productions => String::new(),
        };
        let mut next = Column::new(self.plain);
        for (terminal, item) in &column.scanning {
            if self.plain.terminals[*terminal] == token {
                next.pending.extend(item.advance(&leaf, &mut next.seen));
            }
        }
        next
    }

    /// What a finished item adds to the text of its parent.
    fn finish(&self, item: &Item) -> String {
        let head = self.plain.productions[item.production].head;
        match (self.record, self.plain.names.get(head)) {
            (Record::Productions, _) => format!(" {}{}", item.production, item.children),
            (Record::Tree, Some(name)) => format!(" ({name}{})", item.children),
            (Record::Tree, None) | (Record::Nothing, _) => item.children.clone(),
        }
    }
}

impl Item {
    /// The item with its dot moved over `child`, unless it adds nothing to those `seen`.
    fn advance(&self, child: &str, seen: &mut Seen) -> Option<Self> {
        let dot = self.dot + 1;
        let known = seen.entry((self.production, dot, self.origin)).or_default();
        if known.len() == KEPT {
            return None;
        }
        let children = [&self.children, child].concat();
        admit(known, &children).then_some(Self { dot, children, ..*self })
    }
}

fn admit(known: &mut Vec<String>, text: &str) -> bool {
    let is_new = known.len() < KEPT && known.iter().all(|other| other != text);
    if is_new {
        known.push(text.to_owned());
    }
    is_new
}
