//! Joins lexer rules into *lexemes*: whole tokens, and whole stretches of skipped text.
//!
//! Most rules are a lexeme by themselves. One with `more` goes on into the next match, and one that
//! enters a *silent* mode, which has nothing for the parser, goes on until the lexer is out of it.
//! The other modes are *live*, and their part is played by `#![contextual]`.

use std::cmp::Reverse;

use foretell_core::{Analysis, read};

use super::characters::Set;
use super::lexer::{Gives, LexerRule, Move};
use super::pattern::Pattern;
use super::{longer, regex};
use crate::import::draft::Repeat;
use crate::import::layout;

/// The most modes on the stack within one lexeme.
const DEPTH: usize = 4;
/// The most parts in the pattern of a lexeme that is followed to that depth.
const SIZE: usize = 1500;
/// Rules tried for one lexeme at one depth.
const WORK: usize = 50_000;

/// A mode with so many hidden rules for each one that the parser hears is still silent.
const HIDDEN_PER_STRAY: usize = 16;

pub(super) struct Lexeme<'a, 'b> {
    /// The rule that it starts with.
    pub rule: &'b LexerRule<'a>,
    pub pattern: Pattern,
    /// Its type, unless it is skipped.
    pub token: Option<&'a str>,
    /// Whether it is more than that rule.
    pub is_joined: bool,
    /// Whether its modes can nest deeper than the pattern follows them.
    pub is_cut: bool,
}

/// The lexemes of the live modes, in the order of their rules.
pub(super) fn lexemes<'a, 'b>(
    rules: &'b [LexerRule<'a>],
    modes: usize,
    is_used: &dyn Fn(&str) -> bool,
) -> Vec<Lexeme<'a, 'b>> {
    // One stray token, such as a string within a directive, must not make all of a mode's skips global.
    let is_silent = |mode: usize| {
        let own = rules.iter().filter(|rule| rule.mode == mode);
        let heard = own
            .clone()
            .filter(|rule| matches!(rule.gives, Gives::Token(name) if is_used(name)))
            .count();
        let hidden = own.filter(|rule| rule.gives == Gives::Hidden).count();
        mode > 0 && heard * HIDDEN_PER_STRAY <= hidden
    };
    let is_silent = (0..modes).map(is_silent).collect();
    let mut joiner = Joiner {
        rules,
        is_silent,
        is_live: vec![false; modes],
        depth: 0,
        ends_with_its_line: false,
        work: 0,
        is_cut: false,
    };
    joiner.is_live[0] = true;
    let mut found: Vec<Option<Vec<Lexeme>>> = rules.iter().map(|_| None).collect();
    while let Some(next) =
        (0..rules.len()).find(|&it| found[it].is_none() && joiner.is_live[rules[it].mode])
    {
        found[next] = Some(joiner.starting_with(&rules[next]));
    }
    found.into_iter().flatten().flatten().collect()
}

/// The lexer within a lexeme.
#[derive(Clone, PartialEq)]
struct State<'a> {
    /// The modes, from the one in which the lexeme began.
    stack: Vec<usize>,
    gives: Gives<'a>,
}

/// Where a stretch of matches leads.
#[derive(Clone, PartialEq)]
enum Goal<'a> {
    /// To the end of the lexeme, with its type.
    End(Option<&'a str>),
    /// To a state that it has come through, by its place on the path.
    Back(usize),
}

type Ways<'a> = Vec<(Goal<'a>, Pattern)>;

struct Joiner<'a, 'b> {
    rules: &'b [LexerRule<'a>],
    is_silent: Vec<bool>,
    is_live: Vec<bool>,
    depth: usize,
    /// Whether a skipped lexeme is cut off at its first line end, as a directive's own text is.
    ends_with_its_line: bool,
    work: usize,
    is_cut: bool,
}

impl<'a, 'b> Joiner<'a, 'b> {
    fn starting_with(&mut self, rule: &'b LexerRule<'a>) -> Vec<Lexeme<'a, 'b>> {
        let state = State { stack: vec![rule.mode], gives: Gives::More }.after(rule);
        let attempts = (2..=DEPTH).rev().map(|depth| (depth, false)).chain([(DEPTH, true)]);
        let found = attempts.into_iter().find_map(|(depth, ends_with_its_line)| {
            (self.depth, self.ends_with_its_line, self.work, self.is_cut) =
                (depth, ends_with_its_line, 0, false);
            let ways = self.ways(&state, &mut Vec::new());
            let fits = |(_, rest): &(Goal, Pattern)| {
                *rest == Pattern::EMPTY
                    || rest.size() < SIZE
                        && fits_the_lexer(&Pattern::sequence([rule.pattern.clone(), rest.clone()]))
            };
            (self.work < WORK && ways.iter().all(fits)).then_some(ways)
        });
        self.is_cut |= found.is_none();
        let ways = found.unwrap_or_else(|| vec![(state.end(), rest_of_the_line())]);
        let lexeme = |(goal, rest): (Goal<'a>, Pattern)| {
            let Goal::End(token) = goal else { return None };
            let is_joined = rest != Pattern::EMPTY;
            let mut pattern = Pattern::sequence([rule.pattern.clone(), rest]);
            if is_joined {
                let exact = longer::less_its_rivals(pattern.clone(), rule, self.rules);
                if exact != pattern && exact.size() < SIZE && fits_the_lexer(&exact) {
                    pattern = exact;
                }
            }
            Some(Lexeme { rule, pattern, token, is_joined, is_cut: self.is_cut })
        };
        ways.into_iter().filter_map(lexeme).collect()
    }

    /// What can be matched from a state on, for each goal.
    fn ways(&mut self, state: &State<'a>, path: &mut Vec<State<'a>>) -> Ways<'a> {
        let is_open = |mode: &usize| state.gives == Gives::More || self.is_silent[*mode];
        let Some(mode) = state.stack.last().copied().filter(is_open) else {
            // A mode that is pushed and covered at once is come back to later.
            state
                .stack
                .iter()
                .filter(|&&it| !self.is_silent[it])
                .for_each(|&it| self.is_live[it] = true);
            return vec![(state.end(), Pattern::EMPTY)];
        };
        if let Some(place) = path.iter().position(|known| known == state) {
            return vec![(Goal::Back(place), Pattern::EMPTY)];
        }
        if state.stack.len() > self.depth || self.work >= WORK || path.len() > 4 * DEPTH {
            self.is_cut = true;
            return Vec::new();
        }
        path.push(state.clone());
        // Each step is a goal, what follows the rules that lead there, and those rules.
        let mut steps: Vec<(Goal, Pattern, Vec<Pattern>)> = Vec::new();
        for rule in self.rules.iter().filter(|rule| rule.mode == mode) {
            self.work += 1;
            let next = state.after(rule);
            let is_last = self.ends_with_its_line
                && next != *state
                && next.gives != Gives::More
                && rule.pattern.matches("\n");
            self.is_cut |= is_last;
            let ways =
                if is_last { vec![(next.end(), Pattern::EMPTY)] } else { self.ways(&next, path) };
            for (goal, rest) in ways {
                self.work += rest.size() / 20;
                match steps.iter_mut().find(|step| step.0 == goal && step.1 == rest) {
                    Some(step) => step.2.push(rule.pattern.clone()),
                    None => steps.push((goal, rest, vec![rule.pattern.clone()])),
                }
            }
        }
        path.pop();
        let mut ways: Vec<(Goal, Vec<Pattern>)> = Vec::new();
        for (goal, rest, rules) in steps {
            let pattern = Pattern::sequence([longest_first(rules), rest]);
            match ways.iter_mut().find(|way| way.0 == goal) {
                Some(way) => way.1.push(pattern),
                None => ways.push((goal, vec![pattern])),
            }
        }
        let stays =
            ways.iter().position(|way| way.0 == Goal::Back(path.len())).map(|it| ways.remove(it).1);
        let exits =
            ways.into_iter().map(|(goal, patterns)| (goal, longest_first(patterns))).collect();
        with_loop(state, longest_first(stays.unwrap_or_default()), exits)
    }
}

impl<'a> State<'a> {
    fn after(&self, rule: &LexerRule<'a>) -> Self {
        let mut stack = self.stack.clone();
        for step in &rule.moves {
            if !matches!(step, Move::Push(_)) {
                stack.pop();
            }
            if let Move::Push(mode) | Move::Set(mode) = step {
                stack.push(*mode);
            }
        }
        Self { stack, gives: if self.gives == Gives::More { rule.gives } else { self.gives } }
    }

    fn end(&self) -> Goal<'a> {
        Goal::End(if let Gives::Token(name) = self.gives { Some(name) } else { None })
    }
}

/// The lexer takes the longest match, and a lazy pattern the first.
fn longest_first(patterns: Vec<Pattern>) -> Pattern {
    let mut options: Vec<Pattern> = patterns.into_iter().flat_map(Pattern::into_options).collect();
    options.sort_by_key(|option| Reverse(option.shortest()));
    Pattern::choice(options)
}

/// Puts any number of matches that stay in a state before each way out of it.
fn with_loop<'a>(state: &State<'a>, mut stays: Pattern, exits: Ways<'a>) -> Ways<'a> {
    let mut closers = Set::empty();
    exits.iter().for_each(|(_, exit)| closers.add(&exit.first()));
    let is_silent = state.gives != Gives::More;
    // All that counts in a silent mode is where it ends, so only what can hide a closer is kept.
    if is_silent
        && stays != Pattern::NOTHING
        && !closers.letters().take(200).any(char::is_alphanumeric)
    {
        let hiders = stays.into_options().into_iter().filter(|it| it.alphabet().meets(&closers));
        stays = Pattern::choice(hiders.chain([Pattern::set(closers.clone().negated())]));
    }
    let is_lazy = !is_silent || stays.first().meets(&closers);
    let stays = stays.repeated(Repeat::Any, is_lazy);
    if exits.is_empty() && is_silent {
        return vec![(state.end(), stays)];
    }
    let way = |(goal, mut exit): (Goal<'a>, Pattern)| {
        // The last line of a file may lack its line end.
        if is_silent && goal == state.end() && exit.matches("\n") {
            exit = if is_lazy {
                Pattern::choice([exit, Pattern::End])
            } else {
                exit.repeated(Repeat::Optional, false)
            };
        }
        (goal, Pattern::sequence([stays.clone(), exit]))
    };
    exits.into_iter().map(way).collect()
}

/// Whether Foretell takes a token of this pattern.
fn fits_the_lexer(pattern: &Pattern) -> bool {
    regex::print(pattern).is_none_or(|pattern| {
        let text = format!("#![whitespace = \"\"] token t = {}; S = t;", layout::pattern(&pattern));
        !Analysis::new(read::text("", &text, "".as_ref())).has_errors()
    })
}

/// What stands for modes that no pattern can follow: a line, which a backslash may continue.
fn rest_of_the_line() -> Pattern {
    let [backslash, cr, lf] = ["\\", "\r", "\n"].map(|it| Pattern::Set(Set::of(it)));
    let continued = Pattern::sequence([backslash, cr.repeated(Repeat::Optional, false), lf]);
    Pattern::choice([continued, Pattern::Set(Set::of("\r\n").negated())])
        .repeated(Repeat::Any, false)
}
