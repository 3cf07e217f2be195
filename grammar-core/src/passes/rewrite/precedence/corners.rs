//! Gathers the operands and operators of a rule into one loop, whichever rules they are written in.
//!
//! These are the left corners of the rule's left-recursive group, cut at each whole `E`:
//!
//! ```text
//! Operand -> α E/B     for each B -> α that starts outside the group
//! Level   -> β E/B     for each B -> E β
//! E/X     -> γ E/B     for each B -> X γ, where E/E is nothing
//! ```
//!
//! Any other member `G` is parsed by its left corners too. It shares with `E` the operand and each
//! level that cannot lead to a `G` before they make an `E`.

use super::super::operators::index_of_symbol;
use super::ladder::Ladder;
use super::scope::{Notes, Scope, is_part};
use crate::base::ids::NonterminalId;
use crate::base::{CollectVec, TerminalSet, lists};
use crate::model::form::{Form, Item, symbols};
use crate::model::ll::Origin;
use crate::model::sets::Sets;

/// A production of a member.
struct Corner<'b> {
    head: NonterminalId,
    items: &'b [Item],
    /// The member that it starts with. One that cannot go round the loop counts as starting outside.
    first: Option<NonterminalId>,
    rung: Option<usize>,
    /// If it has a rung, the terminals that its operator can start with.
    operator: TerminalSet,
}

/// Some operators of one rung, as one nonterminal.
struct Piece {
    rank: usize,
    level: NonterminalId,
    first: TerminalSet,
    /// The places of its operators among the corners.
    corners: Vec<usize>,
}

/// A member other than the rule, as what is being parsed.
struct Goal {
    id: NonterminalId,
    /// It, and the members that it can start with before it comes to the rule.
    below: Vec<NonterminalId>,
    /// `G/X` for each of those that needs one, and first for the rule.
    tails: Vec<(NonterminalId, NonterminalId)>,
}

/// `bound` is the form before any loop was built, and `with_ladders` are the rules that get one.
pub(super) fn build(
    form: &mut Form,
    bound: (&Form, &Sets),
    notes: &Notes,
    scope: &Scope,
    ladder: &Ladder,
    with_ladders: &[NonterminalId],
) {
    let corners = in_written_order(bound, notes, scope);
    let members = scope.governed.iter().copied().filter(|&id| scope.is_member(id)).collect_vec();
    // Where one member could end or go on, it may go on as another, so they share their `#[greedy]`.
    let greedy = match members[..] {
        [only] => form.greedy[form.nonterminals[only].rule],
        _ => {
            let rules = members.iter().filter(|&&id| !is_part(form, id));
            form.greedy_marker(rules.map(|&id| form.nonterminals[id].rule).collect_vec())
        }
    };
    let greedy = greedy.map(Item::End);
    let mut builder = Builder { form, scope, ladder, corners: &corners, greedy, tails: Vec::new() };
    let pieces = builder.fill_levels();
    builder.fill_operand();
    builder.fill_climbs(&pieces);
    for &goal in members.iter().filter(|it| !with_ladders.contains(it)) {
        builder.fill_goal(goal, &pieces);
    }
    builder.fill_tails();
}

/// The productions of the members, in the order in which a backtracking parser would meet them.
fn in_written_order<'b>(
    (bound, sets): (&'b Form, &Sets),
    notes: &Notes,
    scope: &Scope,
) -> Vec<Corner<'b>> {
    let (mut corners, mut path, mut seen) = (Vec::new(), vec![(scope.rule, 0)], vec![scope.rule]);
    while let Some((head, index)) = path.pop() {
        let Some(items) = bound.nonterminals[head].productions.get(index) else { continue };
        path.push((head, index + 1));
        let rung = notes.0[head][index].rung;
        let first = scope.corner(items).filter(|&id| id != scope.rule || rung.is_some());
        let rung = rung.filter(|_| first == Some(scope.rule));
        let operator = rung.map(|_| bound.without_twins(&sets.first_of(&symbols(items)[1..]).0));
        corners.push(Corner { head, items, first, rung, operator: operator.unwrap_or_default() });
        if let Some(next) = first.filter(|id| !seen.contains(id)) {
            seen.push(next);
            path.push((next, 0));
        }
    }
    corners
}

/// The items with a slot for their first symbol.
fn after_corner(items: &[Item]) -> Vec<Item> {
    let index = index_of_symbol(items, 0).unwrap_or(0);
    // What ended before the corner matched nothing, and has no choice left to settle.
    let mut before = items[..index].to_vec();
    before.retain(|item| !matches!(item, Item::End(_)));
    [&before[..], &[Item::Slot], &items[index + 1..]].concat()
}

struct Builder<'b, 'a> {
    form: &'b mut Form<'a>,
    scope: &'b Scope,
    ladder: &'b Ladder,
    corners: &'b [Corner<'b>],
    greedy: Option<Item>,
    /// Each member `X` that needs an `E/X`, and that nonterminal.
    tails: Vec<(NonterminalId, NonterminalId)>,
}

impl<'b> Builder<'b, '_> {
    /// The productions that start with a member. Those that go on come before those that stop.
    fn users(&self, member: NonterminalId) -> Vec<&'b Corner<'b>> {
        let mut users = self.corners.iter().filter(|it| it.first == Some(member)).collect_vec();
        lists::sort_by_key(&mut users, |it| symbols(it.items).len() == 1);
        users
    }

    /// The items of a `head`, and then those that make an `E` of it. Where there is only one way to
    /// do that it is written out, so that the result is what the rule itself would have held.
    fn completed(&mut self, mut items: Vec<Item>, mut head: NonterminalId) -> Vec<Item> {
        while head != self.scope.rule {
            items.push(Item::Slot);
            let last = items.len() - 1;
            match self.users(head)[..] {
                [only] if symbols(only.items).len() == 1 => {
                    items = self.form.substitute(&items, last, &after_corner(only.items)).0;
                    head = only.head;
                }
                _ => {
                    items[last] =
                        Item::Call(tail(self.form, &mut self.tails, self.scope.rule, head));
                    items.extend(self.greedy);
                    break;
                }
            }
        }
        items
    }

    fn fill_tails(&mut self) {
        let mut done = 0;
        while let Some(&(corner, tail)) = self.tails.get(done) {
            done += 1;
            for user in self.users(corner) {
                let items = self.completed(after_corner(user.items), user.head);
                self.form.nonterminals[tail].productions.push(items);
            }
        }
    }

    fn fill_operand(&mut self) {
        let corners = self.corners;
        let starts = corners.iter().filter(|it| it.first.is_none());
        let starts = starts.map(|it| self.completed(it.items.to_vec(), it.head)).collect_vec();
        self.form.nonterminals[self.ladder.operand].productions = starts;
    }

    /// Under `#[ordered]` the pieces are in written order. An operator joins its rung's last piece
    /// unless that would take it past a rival.
    fn fill_levels(&mut self) -> Vec<Piece> {
        let (rule, mut pieces) = (self.scope.rule, Vec::<Piece>::new());
        for (index, corner) in self.corners.iter().enumerate() {
            let Some(rank) = corner.rung else { continue };
            let first = &corner.operator;
            let last = pieces.iter().rposition(|it| it.rank == rank);
            let may_join = |&place: &usize| {
                !self.ladder.is_ordered
                    || pieces[place + 1..].iter().all(|it| !it.first.meets(first))
            };
            let place = last.filter(may_join).unwrap_or(pieces.len());
            if place == pieces.len() {
                let ty = self.form.nonterminals[rule].ty;
                let level = match last {
                    Some(_) => self.form.add(rule, Origin::Level(rank), Some(ty)),
                    None => self.ladder.rungs[rank].level,
                };
                pieces.push(Piece {
                    rank,
                    level,
                    first: TerminalSet::default(),
                    corners: Vec::new(),
                });
            }
            pieces[place].first.add(first);
            pieces[place].corners.push(index);
            let items = self.completed(after_corner(corner.items), corner.head);
            self.form.nonterminals[pieces[place].level].productions.push(items);
        }
        self.extend_chains(&pieces);
        if !self.ladder.is_ordered {
            lists::sort_by_key(&mut pieces, |it| it.rank);
        }
        pieces
    }

    /// Lets each chain that calls the first piece of a rung call the others too.
    fn extend_chains(&mut self, pieces: &[Piece]) {
        for piece in pieces.iter().filter(|it| it.level != self.ladder.rungs[it.rank].level) {
            let again = [Item::Slot, Item::Call(self.ladder.rungs[piece.rank].level)];
            for id in self.form.nonterminals.ids() {
                let productions = &mut self.form.nonterminals[id].productions;
                if productions.first().is_some_and(|it| *it == again) {
                    productions
                        .insert(productions.len() - 1, vec![Item::Slot, Item::Call(piece.level)]);
                }
            }
        }
    }

    fn fill_climbs(&mut self, pieces: &[Piece]) {
        let ladder = self.ladder;
        for (rank, rung) in ladder.rungs.iter().enumerate() {
            let mut productions = rounds(pieces, rank, rung.climb);
            productions.push(vec![Item::Slot]);
            self.form.nonterminals[rung.climb].productions = productions;
            self.form.nonterminals[rung.expression].productions = vec![self.start(rung.climb)];
        }
        if ladder.rungs.is_empty() {
            self.form.nonterminals[self.scope.rule].productions =
                vec![vec![Item::Call(ladder.operand)]];
        }
    }

    fn start(&self, tail: NonterminalId) -> Vec<Item> {
        [&[Item::Call(self.ladder.operand), Item::Call(tail)], self.greedy.as_slice()].concat()
    }

    /// Makes another member a start and a loop.
    fn fill_goal(&mut self, id: NonterminalId, pieces: &[Piece]) {
        let (rule, corners) = (self.scope.rule, self.corners);
        let mut goal = Goal { id, below: vec![id], tails: Vec::new() };
        let mut done = 0;
        while let Some(&head) = goal.below.get(done) {
            done += 1;
            for corner in corners {
                if corner.head == head
                    && let Some(first) = corner.first
                    && first != rule
                    && !goal.below.contains(&first)
                {
                    goal.below.push(first);
                }
            }
        }
        let round = tail(self.form, &mut goal.tails, id, rule);
        let starts = || corners.iter().filter(|it| it.first.is_none());
        let mut productions = vec![self.start(round)];
        if starts().any(|it| goal.below.contains(&it.head)) {
            productions = starts()
                .map(|it| self.towards(&mut goal, it.items.to_vec(), it.head))
                .collect_vec();
            productions.iter_mut().for_each(|items| items.extend(self.greedy));
        }
        self.form.nonterminals[id].productions = productions;
        for piece in pieces {
            let own = || piece.corners.iter().map(|&index| &corners[index]);
            let mut productions =
                vec![vec![Item::Slot, Item::Call(piece.level), Item::Call(round)]];
            if own().any(|it| goal.below.contains(&it.head)) {
                productions = own()
                    .map(|it| self.towards(&mut goal, after_corner(it.items), it.head))
                    .collect_vec();
            }
            self.form.nonterminals[round].productions.append(&mut productions);
        }
        let mut done = 1;
        while let Some(&(corner, tail)) = goal.tails.get(done) {
            done += 1;
            for user in self.users(corner) {
                let items = self.towards(&mut goal, after_corner(user.items), user.head);
                self.form.nonterminals[tail].productions.push(items);
            }
            if corner == id {
                self.form.nonterminals[tail].productions.push(vec![Item::Slot]);
            }
        }
    }

    /// The items of a `head`, and then a call that goes on from there to the goal.
    fn towards(
        &mut self,
        goal: &mut Goal,
        mut items: Vec<Item>,
        mut head: NonterminalId,
    ) -> Vec<Item> {
        if !goal.below.contains(&head) {
            (items, head) = (self.completed(items, head), self.scope.rule);
        }
        items.push(Item::Call(tail(self.form, &mut goal.tails, goal.id, head)));
        items
    }
}

/// `goal/corner`, which is added to the `known` ones if it is new.
fn tail(
    form: &mut Form,
    known: &mut Vec<(NonterminalId, NonterminalId)>,
    goal: NonterminalId,
    corner: NonterminalId,
) -> NonterminalId {
    if let Some(&(_, tail)) = known.iter().find(|it| it.0 == corner) {
        return tail;
    }
    let tail = form.add(goal, Origin::Corner { goal, corner }, Some(form.nonterminals[corner].ty));
    known.push((corner, tail));
    tail
}

/// The productions by which `tail` takes an operator of this rung or above, and comes round again.
fn rounds(pieces: &[Piece], rank: usize, tail: NonterminalId) -> Vec<Vec<Item>> {
    let taken = pieces.iter().filter(|it| it.rank >= rank);
    taken.map(|it| vec![Item::Slot, Item::Call(it.level), Item::Call(tail)]).collect_vec()
}
