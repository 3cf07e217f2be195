//! Finds the operators among the governed alternatives, and the two levels of each: the one at which
//! it is entered, and the one that binds its last operand.

use super::super::operators::{Shape, index_of_symbol, single_tokens, taken_apart};
use super::scope::{self, Note, Notes, Scope};
use super::table::{Entry, Table};
use crate::base::TerminalSet;
use crate::base::ids::NonterminalId;
use crate::diagnostic::{Diagnostic, Problem};
use crate::model::form::{Form, Item, symbols};
use crate::model::plain::{Level, Role};
use crate::model::written::{Fixity, Lookahead};

/// One production of a governed nonterminal, which may turn out to be no operator.
pub(super) struct Operator {
    pub head: NonterminalId,
    pub note: Note,
    pub items: Vec<Item>,
    pub shape: Option<Shape>,
    /// Whether it starts with the rule, and goes round its loop.
    pub is_round: bool,
    /// The terminals that its operator can start with.
    pub first: TerminalSet,
    /// The level of its operator, or else of its name.
    pub entry: Option<Entry>,
    /// The level of its name, or else of its operator.
    pub binding: Option<Entry>,
    pub is_named: bool,
}

impl Operator {
    /// The place of its operator among its symbols.
    pub fn place(&self) -> usize {
        usize::from(self.shape.is_some_and(|it| it != Shape::Prefix))
    }

    /// The index in `items` of the one token that is the operator, if there is such a token.
    pub fn token(&self) -> Option<usize> {
        index_of_symbol(&self.items, self.place())
            .filter(|&index| matches!(self.items[index], Item::Token(_)))
    }
}

pub(super) struct Sorted {
    /// Every production of the governed nonterminals, in order.
    pub operators: Vec<Operator>,
    /// Whether what has no level goes on wherever it can. If not, it is left alone.
    pub settles_the_rest: bool,
    /// For each operator that [`Openers::Exact`] has taken apart and no race can help, the warning for
    /// leaving it whole.
    pub if_whole: Vec<Diagnostic>,
}

/// What becomes of an operator like `";"? "."`, whose first terminal can also follow the rule.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Openers {
    /// It is taken apart until it starts with a token, so that precedence settles only that use.
    Exact,
    /// It stays whole, and an operand goes on with that terminal wherever it comes.
    Whole,
}

impl Sorted {
    /// Whether two operators with levels can compete for an operand.
    pub fn has_rivals(&self) -> bool {
        let has =
            |shape| self.operators.iter().any(|it| it.shape == Some(shape) && it.entry.is_some());
        has(Shape::Infix) || has(Shape::Prefix) && has(Shape::Postfix)
    }
}

pub(super) fn sort(
    form: &Form,
    notes: &Notes,
    scope: &Scope,
    levels: &[Level],
    openers: Openers,
) -> (Sorted, Vec<Diagnostic>) {
    let lookahead = form.plain.rules[form.nonterminals[scope.rule].rule].lookahead;
    let mut sorter = Sorter {
        form,
        scope,
        lookahead,
        table: Table::new(levels),
        own_rounds: TerminalSet::default(),
        shared: TerminalSet::default(),
        outside: TerminalSet::default(),
        if_whole: Vec::new(),
        reported: TerminalSet::default(),
        problems: Vec::new(),
    };
    let mut whole = Vec::new();
    for &head in &scope.governed {
        for (items, &note) in form.nonterminals[head].productions.iter().zip(&notes.0[head]) {
            whole.push(sorter.unsorted(head, note, items.clone()));
        }
    }
    sorter.survey(&whole);
    if openers == Openers::Exact && whole.iter().any(|it| it.is_round && it.token().is_none()) {
        sorter.outside = scope.follow_outside(form);
    }
    let mut operators = Vec::new();
    for operator in whole {
        operators.append(&mut sorter.sort(operator));
    }
    let Sorter { table, mut problems, if_whole, .. } = sorter;
    let settles_the_rest = lookahead == Some(Lookahead::Ordered) || !problems.is_empty();
    table.check(form.plain, &mut problems);
    (Sorted { operators, settles_the_rest, if_whole }, problems)
}

struct Sorter<'s, 'a> {
    form: &'s Form<'a>,
    scope: &'s Scope,
    lookahead: Option<Lookahead>,
    table: Table<'s>,
    /// The terminals that start the operators of the rule's own rounds.
    own_rounds: TerminalSet,
    /// The terminals that start the operators of several rounds.
    shared: TerminalSet,
    /// The terminals that can also follow the rule, if an operator may have to be taken apart for one.
    outside: TerminalSet,
    if_whole: Vec<Diagnostic>,
    /// The operators that have been reported to have no level.
    reported: TerminalSet,
    problems: Vec<Diagnostic>,
}

impl Sorter<'_, '_> {
    /// A production with its shape, and no levels yet.
    fn unsorted(&self, head: NonterminalId, note: Note, items: Vec<Item>) -> Operator {
        let Self { form, scope, .. } = *self;
        let is_round = scope.is_member(head) && scope.corner(&items) == Some(scope.rule);
        let is_last = (is_round || scope.is_ending(head))
            && scope.has_last_operand(form, &items, usize::from(is_round));
        let (shape, is_named) = (Shape::with_ends(is_round, is_last), false);
        let first = scope.first(form, &items, usize::from(is_round));
        Operator { head, note, items, shape, is_round, first, entry: None, binding: None, is_named }
    }

    /// The shape that a production has by its very first and last symbols.
    fn plain_shape(&self, operator: &Operator) -> Option<Shape> {
        Shape::of(&symbols(&operator.items), self.scope.rule)
    }

    fn survey(&mut self, all: &[Operator]) {
        let mut seen = TerminalSet::default();
        for round in all.iter().filter(|it| it.is_round) {
            if self.plain_shape(round) == Some(Shape::Infix) {
                self.table.infix.add(&round.first);
            }
            if round.head == self.scope.rule {
                self.own_rounds.add(&round.first);
            }
            self.shared.add(&seen.common(&round.first));
            seen.add(&round.first);
        }
    }

    /// The pieces of a production, each with its levels.
    fn sort(&mut self, whole: Operator) -> Vec<Operator> {
        let role = scope::role(self.form, whole.head);
        let (Some(shape), Some(Role::Rule | Role::Group)) = (whole.shape, role) else {
            return vec![whole];
        };
        let name = self.name_of(&whole, shape);
        let found = self.levels_of(&whole, shape);
        let fallback = self.level_of(&whole, shape, &found);
        let mut pieces = Vec::new();
        for items in self.pieces(&whole, name.is_some(), found.len() > 1) {
            let mut piece = self.unsorted(whole.head, whole.note, items);
            self.find_levels(&mut piece, fallback);
            pieces.append(&mut self.opened(piece));
        }
        if !whole.is_round && pieces.iter().all(|it| it.binding.is_none()) {
            return vec![whole];
        }
        pieces
    }

    /// The operator for [`Openers::Exact`], in pieces that keep its levels.
    fn opened(&mut self, whole: Operator) -> Vec<Operator> {
        let Self { form, scope, .. } = *self;
        let terminals = whole.first.common(&self.outside);
        if !whole.is_round
            || whole.entry.is_none()
            || whole.token().is_some()
            || terminals.is_empty()
        {
            return vec![whole];
        }
        let is_wanted = |id: NonterminalId, items: &[Item]| {
            scope::role(form, id).is_some()
                && !scope.is_left_recursive(id)
                && scope.first(form, items, 1).meets(&terminals)
        };
        let mut pieces = Vec::new();
        for items in taken_apart(form, &whole.items, 1, &is_wanted) {
            let piece = self.unsorted(whole.head, whole.note, items);
            // An operand that comes to the end only now would be bound by a level that was not meant for it.
            if piece.shape != whole.shape && whole.shape == Some(Shape::Postfix) {
                return vec![whole];
            }
            pieces.push(Operator { items: piece.items, first: piece.first, ..whole });
        }
        if self.lookahead.is_none() && pieces.iter().any(|it| it.token().is_some()) {
            let (plain, alternative) = (form.plain, whole.note.alternative);
            let rule = plain.nonterminals[scope.rule].text.clone();
            let problem = Problem::OperatorTakesAll { rule, terminals: plain.names(&terminals) };
            self.if_whole.push(problem.at(plain.alternatives[alternative].at));
        }
        pieces
    }

    fn name_of(&self, operator: &Operator, shape: Shape) -> Option<Entry> {
        let name = self.form.plain.alternatives[operator.note.alternative].name.as_ref();
        self.table.of_name(name, shape)
    }

    /// Takes an operator apart where its terminals may need a level each.
    fn pieces(&self, whole: &Operator, is_named: bool, is_mixed: bool) -> Vec<Vec<Item>> {
        let Self { form, scope, .. } = *self;
        if is_named && !whole.is_round {
            return vec![whole.items.clone()];
        }
        let pieces = single_tokens(form, &whole.items, whole.place());
        if pieces.len() > 1 || !whole.is_round || !is_named && self.lookahead.is_none() {
            return pieces;
        }
        let is_listed = |&terminal: &_| {
            (is_named || is_mixed)
                && whole.shape.and_then(|it| self.table.of_terminal(terminal, it)).is_some()
        };
        let is_wanted = |id: NonterminalId, items: &[Item]| {
            let first = scope.first(form, items, 1);
            scope::role(form, id).is_some()
                && !scope.is_left_recursive(id)
                && (first.meets(&self.shared) || first.to_vec().iter().any(is_listed))
        };
        taken_apart(form, &pieces[0], 1, &is_wanted)
    }

    /// The entries of the terminals that an operator can start with, one for each level.
    fn levels_of(&self, operator: &Operator, shape: Shape) -> Vec<Entry> {
        // `Place "=" E` can start with every prefix operator if `Place` can start with an `E`.
        let is_outside = operator.head != self.scope.rule;
        if !operator.is_round
            && self.scope.corner(&operator.items).is_some()
            && (is_outside || self.level_of(operator, shape, &[]).is_some())
        {
            return Vec::new();
        }
        let mut entries: Vec<Entry> = Vec::new();
        for entry in
            operator.first.to_vec().iter().filter_map(|&id| self.table.of_terminal(id, shape))
        {
            if entries.iter().all(|it| it.level != entry.level) {
                entries.push(entry);
            }
        }
        entries
    }

    /// The one level of an operator. In `id "=" E`, that of the first terminal that has one.
    fn level_of(&self, operator: &Operator, shape: Shape, found: &[Entry]) -> Option<Entry> {
        match found {
            &[only] => Some(only),
            [] if shape == Shape::Prefix || operator.token().is_none() => {
                operator.items.iter().find_map(|item| match *item {
                    Item::Token(id) => self.table.of_terminal(self.form.real(id), shape),
                    _ => None,
                })
            }
            _ => None,
        }
    }

    /// `fallback` is the level of the whole production that the piece is one of.
    fn find_levels(&mut self, piece: &mut Operator, fallback: Option<Entry>) {
        let (plain_shape, is_own) = (self.plain_shape(piece), piece.head == self.scope.rule);
        if piece.is_round && plain_shape == Some(Shape::Postfix) && self.stays_postfix(piece) {
            piece.shape = Some(Shape::Postfix);
        }
        let Some(shape) = piece.shape else { return };
        let (name, found) = (self.name_of(piece, shape), self.levels_of(piece, shape));
        let is_token = piece.token().is_some();
        let mut level = match name {
            Some(_) if !piece.is_round || !is_token => None,
            Some(_) => found.first().copied(),
            None => self.level_of(piece, shape, &found),
        };
        // The pieces of `E Op E` have a level each. Those of `E "not"? "in" E` may share one.
        if name.is_none() && level.is_none() && self.lookahead.is_some() {
            level = fallback.or(found.first().copied());
        }
        let is_plain = is_own && plain_shape.is_some();
        let is_greedy = |it: &Entry| self.table.used.contains(&it.at) && self.is_greedy(piece);
        if !is_plain && level.as_ref().is_some_and(is_greedy) {
            level = None;
        }
        // If the operand can be empty, an operator that is not a token could start the rule.
        let is_hidden = piece.is_round && !is_token && self.scope.has_hidden_operator;
        let is_unusable = piece.is_round && !is_token && self.scope.is_nullable();
        if is_plain && (level.or(name).is_none() || is_unusable) {
            self.report(
                piece,
                plain_shape.unwrap_or(shape),
                found.is_empty() && level.or(name).is_none(),
            );
        }
        if is_hidden {
            (piece.is_round, piece.shape) = (false, None);
            return;
        }
        (piece.entry, piece.binding, piece.is_named) =
            (level.or(name), name.or(level), name.is_some());
        if let Some(level) = level {
            for id in piece.first.to_vec() {
                if let Some(entry) = self.table.of_terminal(id, shape) {
                    self.table.used.push(entry.at);
                }
            }
            self.table.used.push(level.at);
        }
        if let Some(name) = name {
            self.table.used.push(name.at);
        }
    }

    /// Whether `E "[" E?` counts as a postfix operator, with whole operands.
    fn stays_postfix(&self, piece: &Operator) -> bool {
        let is_postfix = |it: &Entry| it.fixity == Fixity::Postfix;
        match self.name_of(piece, Shape::Infix) {
            Some(name) => is_postfix(&name),
            None => {
                self.levels_of(piece, Shape::Postfix).iter().any(is_postfix)
                    || self.is_greedy(piece)
            }
        }
    }

    /// Whether `#[greedy]` gives its last operand every operator that is written in the rule itself.
    fn is_greedy(&self, operator: &Operator) -> bool {
        let mut greedy = TerminalSet::default();
        for id in [operator.head, self.scope.rule] {
            let rule = &self.form.plain.rules[self.form.nonterminals[id].rule];
            rule.greedy.iter().for_each(|&(terminal, _)| greedy.insert(terminal));
        }
        !self.own_rounds.is_empty() && self.own_rounds.without(&greedy).is_empty()
    }

    /// Reports an operator of the rule itself that has no level, or several. Order settles both.
    fn report(&mut self, operator: &Operator, shape: Shape, has_none: bool) {
        let (plain, alternative) = (self.form.plain, operator.note.alternative);
        let problem = match has_none {
            _ if self.lookahead == Some(Lookahead::Ordered) => return,
            true if !self.reported.add(&operator.first) => return,
            true => Problem::NoLevel {
                rule: plain.nonterminals[self.scope.rule].text.clone(),
                operators: plain.names(&operator.first),
                level: shape.level_name(),
            },
            false => Problem::NoSingleOperator(plain.show(alternative, None)),
        };
        self.problems.push(problem.at(plain.alternatives[alternative].at));
    }
}
