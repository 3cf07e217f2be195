//! Finds the places in the table where a rule with `#[called]` can start.
//!
//! An error comes just after a token, or after a call that holds that token. From each such place this
//! follows every way on to the next token, and on from there for as long as a reduction can still
//! make a node that starts with it. The last named node on a way is the outermost.

use super::after_reduction;
use crate::base::ids::{Id, NonterminalId};
use crate::base::{CollectVec, Numbering, lists};
use crate::model::ll::tables::Tables;
use crate::model::ll::{self, Step};
use crate::model::{plain, written};

/// In `starts`: from here up, nonterminals that a parse begins with.
const FIRST_ENTRY: u32 = 1 << 31;

#[derive(Default)]
pub(super) struct Called {
    pub names: Vec<(String, Vec<u16>)>,
    pub starts: Vec<[u32; 2]>,
}

pub(super) fn find(
    written: &written::Grammar,
    plain: &plain::Grammar,
    ll: &ll::Grammar,
    tables: &Tables,
) -> Called {
    let mut called = Called::default();
    if written.rules.iter().all(|rule| rule.attributes.called.is_none()) {
        return called;
    }
    let (sets, mut name_of) = (plain.sets(), Vec::new());
    for rule in plain.rules.iter() {
        let name = written.rules[rule.written].attributes.called.as_ref();
        name_of.push(name.map(|_| called.names.len()));
        let first = sets.first[rule.nonterminal].to_vec();
        let first = first.iter().map(|id| id.index() as u16).collect_vec();
        if let Some(name) = name {
            called.names.push((name.text.clone(), first));
        }
    }
    let mut search = Search {
        plain,
        ll,
        name_of,
        questions: Vec::new(),
        keys: Numbering::default(),
        stale: Vec::new(),
    };
    let mut places = Vec::new();
    for id in ll.nonterminals.ids() {
        for (index, production) in ll.nonterminals[id].productions.iter().enumerate() {
            let mut position = tables.productions[id.index()][index];
            for (place, step) in production.steps.iter().enumerate() {
                if step.symbol().is_none() {
                    continue;
                }
                position += 1;
                let rest = vec![&production.steps[place + 1..]];
                places.push((position, search.ask(&[position as usize], rest, Way::START)));
            }
        }
    }
    for &entry in ll.entries.iter().flatten() {
        places.push((FIRST_ENTRY + entry.0, search.call(entry, Way::START)));
    }
    while let Some(question) = search.stale.pop() {
        search.answer(question);
    }
    for (place, question) in places {
        for end in &search.questions[question].ends {
            if let Some(name) = end.name {
                called.starts.push([place, name as u32]);
            }
        }
    }
    lists::sort(&mut called.starts);
    called
}

/// One way on from a place, part of the way.
#[derive(Clone, Copy, PartialEq)]
struct Way {
    /// How many values on top of the stack hold nothing from before the place.
    fresh: usize,
    /// How far down the value of the first token lies, once there is one.
    token: Option<usize>,
    /// The outermost named node so far that starts with that token.
    name: Option<usize>,
}

impl Way {
    const START: Self = Self { fresh: 0, token: None, name: None };

    /// Whether no further node can start with the token.
    fn is_settled(self) -> bool {
        self.token.is_some_and(|depth| depth >= self.fresh)
    }
}

/// How a way ends.
#[derive(Clone, Copy, PartialEq)]
struct End {
    has_token: bool,
    name: Option<usize>,
}

/// How the ways through any of some steps end.
struct Question<'a> {
    productions: Vec<&'a [Step]>,
    start: Way,
    /// It only grows.
    ends: Vec<End>,
    /// The questions whose answers depend on this one's.
    askers: Vec<usize>,
    is_stale: bool,
}

struct Search<'a> {
    plain: &'a plain::Grammar,
    ll: &'a ll::Grammar,
    /// By rule, its place among the names.
    name_of: Vec<Option<usize>>,
    questions: Vec<Question<'a>>,
    keys: Numbering,
    stale: Vec<usize>,
}

impl<'a> Search<'a> {
    fn ask(&mut self, key: &[usize], productions: Vec<&'a [Step]>, start: Way) -> usize {
        let (number, is_new) = self.keys.add_list(key);
        if is_new {
            let (ends, askers) = (Vec::new(), Vec::new());
            self.questions.push(Question { productions, start, ends, askers, is_stale: true });
            self.stale.push(number);
        }
        number
    }

    /// The question of a call, which sees no more of the stack than its parameters.
    fn call(&mut self, callee: NonterminalId, way: Way) -> usize {
        let nonterminal = &self.ll.nonterminals[callee];
        let start = Way { fresh: way.fresh.min(nonterminal.parameters.len()), name: None, ..way };
        let key = [callee.index(), start.fresh, start.token.map_or(0, |depth| depth + 1)];
        self.keys.get_list(&key).unwrap_or_else(|| {
            self.ask(
                &key,
                nonterminal.productions.iter().map(|it| &it.steps[..]).collect_vec(),
                start,
            )
        })
    }

    fn answer(&mut self, question: usize) {
        self.questions[question].is_stale = false;
        let (start, mut ends) = (self.questions[question].start, Vec::new());
        for steps in self.questions[question].productions.clone() {
            let mut ways = vec![start];
            for &step in steps {
                let mut next = Vec::new();
                for &way in &ways {
                    self.step(question, way, step, &mut next);
                }
                ways.clear();
                for &way in &next {
                    if way.is_settled() { ends.push(way) } else { ways.push(way) }
                }
                if ways.is_empty() {
                    break;
                }
            }
            ends.append(&mut ways);
        }
        let known = &mut self.questions[question].ends;
        let count = known.len();
        for Way { token, name, .. } in ends {
            add(known, End { has_token: token.is_some(), name });
        }
        if known.len() > count {
            for asker in self.questions[question].askers.clone() {
                if !std::mem::replace(&mut self.questions[asker].is_stale, true) {
                    self.stale.push(asker);
                }
            }
        }
    }

    fn step(&mut self, asker: usize, way: Way, step: Step, next: &mut Vec<Way>) {
        let Way { fresh, token, name } = way;
        match step {
            Step::Match(_) => {
                add(next, Way { fresh: fresh + 1, token: Some(token.map_or(0, |it| it + 1)), name })
            }
            Step::Reduce { reduction, above } => {
                let plain::Reduction { arity, node, .. } = self.plain.reductions[reduction];
                let is_fresh = arity + above <= fresh;
                let after = token.map(|depth| after_reduction(depth, arity, above));
                let own = node.filter(|_| is_fresh && after.is_some_and(|(_, is_in)| is_in));
                let own = own.and_then(|id| self.name_of[self.plain.alternatives[id].rule.index()]);
                let fresh = if is_fresh { fresh + 1 - arity } else { fresh.min(above) };
                add(next, Way { fresh, token: after.map(|(depth, _)| depth), name: own.or(name) });
            }
            Step::Call { callee, .. } => {
                let parameters = self.ll.nonterminals[callee].parameters.len();
                let fresh = fresh.checked_sub(parameters).map_or(0, |rest| rest + 1);
                if let Some(below) = token.and_then(|depth| depth.checked_sub(parameters)) {
                    return add(next, Way { fresh, token: Some(below + 1), name });
                }
                let question = self.call(callee, way);
                let Question { ends, askers, .. } = &mut self.questions[question];
                add(askers, asker);
                for end in ends {
                    let token = end.has_token.then_some(0);
                    add(next, Way { fresh, token, name: end.name.or(name) });
                }
            }
        }
    }
}

fn add<T: PartialEq>(set: &mut Vec<T>, member: T) {
    if !set.contains(&member) {
        set.push(member);
    }
}
