//! Runs rival repairs side by side, until the input ends or all have failed.

use alloc::vec::Vec;

use super::brackets::Brackets;
use super::cost::{REPLACE, is_punctuation};
use super::list::List;
use super::state::{Recogniser, State};
use super::trail::{BACK, Parent, Trail};
use super::{Edit, Place, Supply};
use crate::engine::{Halt, Token};
use crate::error::unclosed;

/// How many runners there may be.
const WIDTH: usize = 24;
/// How many tokens ahead runners are compared.
const SIGHT: usize = 24;
/// How many tokens a repair must let through to count as one.
pub(super) const PROOF: usize = 3;

/// The steps that any input may spend on searches that it could do without.
const ALLOWANCE: u64 = 1 << 20;
/// What each token adds to that.
const INCOME: u64 = 32;
/// What each token adds, for each terminal of the grammar, to the limit on all steps. Only input
/// that keeps a very deep stack busy reaches that limit, and is then skipped unseen.
const HARD_INCOME: u64 = 32;

/// With races, the steps for one token have no bound. Past so many in all, recovery gives up: a fixed
/// number, and a multiple of the limit on the search.
const MOST_STEPS: u64 = 1 << 24;
const MOST_TIMES: u64 = 4;

/// One way to have repaired the input so far.
#[derive(Clone)]
pub(super) struct Runner {
    pub state: State,
    /// How unlikely its edits are. It decides between runners that get equally far.
    pub cost: u64,
    /// Its place among the runners that set out from the latest error.
    pub rank: usize,
    edits: List<Edit>,
}

impl Runner {
    /// Whether its latest edit has supplied the same as this one.
    #[inline]
    pub fn has_just_supplied(&self, Edit { supply, .. }: Edit) -> bool {
        self.edits.top().is_some_and(|latest| latest.supply == supply)
    }

    /// This runner with one more edit, some way after which it is in `state`.
    #[inline]
    pub fn edited(&self, edit: Edit, cost: u64, state: State) -> Self {
        let mut edits = self.edits.clone();
        edits.push(edit);
        Self { state, cost: self.cost + cost, rank: 0, edits }
    }
}

/// What the searches for a repair share.
pub(super) struct Search<'a, 'src> {
    pub recogniser: &'a Recogniser<'src>,
    /// The states to build on, likeliest first.
    pub parents: Vec<Parent>,
    /// The terminals to try, commonest in this input first.
    pub terminals: Vec<u16>,
    /// For each terminal, whether it is a separator or a closer.
    pub punctuation: Vec<bool>,
    pub brackets: Brackets,
    /// The place of the token that no runner took.
    pub error: Place,
    /// The count of steps at which the search for this error stops widening.
    deadline: u64,
    /// The steps of all searches so far, as far as the allowance paid for them.
    spent: u64,
}

/// The edits that make the tokens a sentence, in order.
pub(super) struct Repairs {
    pub edits: Vec<Edit>,
    /// The place from which no more of the input was read.
    pub out_of_steps: Option<Place>,
}

#[inline]
pub(super) fn repairs(recogniser: &Recogniser) -> Repairs {
    let first = Runner { state: recogniser.start(), cost: 0, rank: 0, edits: List::EMPTY };
    let (mut runners, mut trail, mut search) = (alloc::vec![first], Trail::default(), None);
    let (mut keys, mut out_of_steps) = (Vec::new(), None);
    while let Some(place) = runners.iter().map(|runner| runner.state.next).min()
        && place <= recogniser.input.end()
    {
        if !recogniser.table.races.is_empty()
            && recogniser.work() > MOST_STEPS + MOST_TIMES * limit(recogniser, place)
        {
            runners.retain(|runner| runner.state.next == place);
            out_of_steps = Some(place);
            break;
        }
        trail.next_round();
        keys.clear();
        runners.retain_mut(|runner| {
            if runner.state.next > place {
                return true;
            }
            let key = runner.state.key();
            if keys.contains(&key) {
                return false;
            }
            keys.push(key);
            trail.visit(runner.clone());
            let taken = recogniser.take(runner.state.clone()).map(|it| runner.state = it);
            taken.ok_or_else(|| trail.fail(runner)).is_ok()
        });
        if runners.is_empty() {
            let search = search.get_or_insert_with(|| Search::new(recogniser));
            runners = search.repair(place, core::mem::take(&mut trail));
        }
    }
    let mut winner = runners.swap_remove(0);
    let mut edits: Vec<Edit> = core::iter::from_fn(|| winner.edits.pop()).collect();
    edits.reverse();
    Repairs { edits, out_of_steps }
}

/// How many steps may have been taken by a place, for the search to try anything but skipping.
#[inline]
fn limit(recogniser: &Recogniser, place: Place) -> u64 {
    let income = HARD_INCOME * (recogniser.table.terminals.len() - 1 + WIDTH) as u64;
    2 * ALLOWANCE + income * recogniser.input.count(place)
}

impl<'a, 'src> Search<'a, 'src> {
    #[inline]
    fn new(recogniser: &'a Recogniser<'src>) -> Self {
        let (table, tokens) = (recogniser.table, &recogniser.input.tokens);
        let mut counts = alloc::vec![0_usize; table.terminals.len()];
        for token in tokens {
            if let Some(count) = counts.get_mut(usize::from(token.terminal)) {
                *count += 1;
            }
        }
        let mut terminals: Vec<u16> = (1..counts.len() as u16).collect();
        terminals.sort_by_key(|&terminal| core::cmp::Reverse(counts[usize::from(terminal)]));
        Self {
            recogniser,
            parents: Vec::new(),
            terminals,
            punctuation: (0..counts.len() as u16).map(|it| is_punctuation(table, it)).collect(),
            brackets: Brackets::new(table, tokens),
            error: 0,
            deadline: 0,
            spent: 0,
        }
    }

    /// The runners that get past an error, cheapest first. There is always one.
    #[inline]
    fn repair(&mut self, error: Place, trail: Trail) -> Vec<Runner> {
        let (recogniser, before) = (self.recogniser, self.recogniser.work());
        // One error gets half of what is left, so that the next has some too.
        let earned = ALLOWANCE + INCOME * recogniser.input.count(error);
        let share = (earned - self.spent).min(ALLOWANCE) / 2;
        (self.error, self.parents, self.deadline) = (error, trail.into_parents(), before + share);
        let mut found = self.candidates();
        self.spent += share.min(recogniser.work() - before);

        found.sort_by_key(|runner| runner.cost);
        self.choose(found, share)
    }

    /// The runners that go on, of some that are sorted by cost. Twenty operators may fit in one place, and
    /// must not crowd out the rest. So those that are soon alike count once, and those that soon fail last.
    #[inline]
    fn choose(&self, found: Vec<Runner>, share: u64) -> Vec<Runner> {
        let meeting = found.iter().map(|runner| runner.state.next).max().unwrap_or(0);
        let (mut kept, mut keys, mut lasting) = (Vec::new(), Vec::new(), 0);
        for runner in found {
            let sight = if self.can_widen() { SIGHT } else { PROOF - 1 };
            let later =
                self.recogniser.run_to(runner.state.clone(), meeting.min(self.error + BACK));
            let later = later.map(|state| self.recogniser.run(state, sight));
            let key = later.as_ref().map(|(state, _)| state.key());
            if key.is_none_or(|key| !keys.contains(&key)) {
                let lasts = later.is_some_and(|(_, taken)| taken == sight);
                keys.extend(key);
                kept.push((runner, lasts));
                lasting += usize::from(lasts);
            }
            let enough = if share < ALLOWANCE / 64 { 2 } else { WIDTH };
            if lasting == WIDTH || kept.len() >= enough && !self.can_widen() {
                break;
            }
        }
        let (mut chosen, mut room) = (Vec::new(), WIDTH - lasting);
        for (runner, lasts) in kept {
            if lasts || room > 0 {
                room -= usize::from(!lasts);
                chosen.push(Runner { rank: chosen.len(), ..runner });
            }
        }
        chosen
    }

    #[inline]
    fn candidates(&self) -> Vec<Runner> {
        let (failed, end) = (self.failed(), self.recogniser.input.end());
        let halt = self.recogniser.read(failed.state.clone(), |_, _| ()).err();
        let mut found = if matches!(halt, Some((_, Halt::TooDeep))) {
            // No small edit helps, and what lies deeper would only give the same error again.
            let closer = self.brackets.enclosing(self.error, usize::MAX);
            self.skips(failed, closer.unwrap_or(end)..=end)
        } else if halt.is_some_and(|(token, _)| self.opens_a_comment(token)) {
            Vec::new()
        } else if self.can_afford(self.error) {
            self.repairs()
        } else {
            self.skips(failed, self.error..=end)
        };
        if found.is_empty() {
            let edit = Edit { at: self.error, resume: end, supply: Supply::Ending };
            found.push(failed.edited(edit, 0, failed.state.at(end + 1)));
        }
        found
    }

    /// Whether a token is a piece of a `/*` that is never closed, so that all the rest is a comment.
    #[inline]
    fn opens_a_comment(&self, token: Token) -> bool {
        let Recogniser { table, input, .. } = self.recogniser;
        let is_invalid = token.terminal == Token::INVALID;
        unclosed::token(table, input.source, token, None).is_some_and(|it| {
            it.pattern >= Token::FIRST_SKIP && (!is_invalid || it.opener.end >= token.end)
        })
    }

    /// The smallest kind of repair that works, unless a chain of small edits is likelier.
    #[inline]
    fn repairs(&self) -> Vec<Runner> {
        let lowest = |found: &[Runner]| found.iter().map(|it| it.cost).min().unwrap_or(u64::MAX);
        let mut found = self.single_edits();
        let is_one_enough = !found.is_empty();
        if !is_one_enough {
            found = self.longer_edits();
        }
        // One slip, however far back, is likelier than two, unless the same mark is left out twice.
        let most = if is_one_enough { REPLACE } else { u64::MAX };
        let mut chains = self.chains(lowest(&found).min(most));
        chains.retain(|chain| !is_one_enough || chain.repeats_itself);
        if found.is_empty() {
            // Skipping may run to the end of the input, which must not happen at each of many slips.
            let last = chains.iter().map(|it| it.runner.state.next).max();
            let last = last.unwrap_or(self.recogniser.input.end());
            found = self.skips(self.failed(), self.error..=last);
        }
        match chains.first() {
            Some(chain) if chain.cost < lowest(&found) => {
                chains.into_iter().map(|it| it.runner).collect()
            }
            _ => found,
        }
    }

    /// The cheapest of the runners that have failed at the error.
    #[inline]
    pub fn failed(&self) -> &Runner {
        let mut runners = self.parents.iter().map(|parent| &parent.runner);
        runners.find(|it| it.state.next == self.error).expect("a runner has just failed here")
    }

    /// Whether the search for this error may try more than the least.
    #[inline]
    pub fn can_widen(&self) -> bool {
        self.recogniser.work() < self.deadline
    }

    /// Whether all the steps so far are few enough for the input up to this token.
    #[inline]
    pub fn can_afford(&self, place: Place) -> bool {
        self.recogniser.work() < limit(self.recogniser, place)
    }
}
