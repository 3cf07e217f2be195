//! Random grammars through the real macro, held against the oracle and the table-driven parser.
//!
//! `FORETELL_GRAMMARS` sets how many grammars are compiled, and `FORETELL_FIRST_SEED` which ones.

mod actions;
mod case;
mod context;
mod overlapping;
mod recovery;
mod values;

use std::collections::BTreeSet;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use case::Case;
use foretell::engine::{self, Table, Token, Tokens};
use foretell::tree::{Element, Language};
use foretell::{ErrorKind, ParseError, Tree};
use foretell_cli::table::{self, Numbered};
use foretell_core::ids::{Id, RuleId};
use foretell_core::{Analysis, read};
use foretell_oracle::{Count, Oracle, Rng, mutate};
use values::{Log, Value};

include!(concat!(env!("OUT_DIR"), "/grammars.rs"));

/// More rounds than the limit on depth, and than fit the stack that a list may use before it loops.
const ROUNDS: usize = 1200;

/// The generated functions for one rule of one grammar.
struct Generated {
    seed: u64,
    rule: usize,
    tree: fn(&str) -> Result<Outline, ParseError>,
    typed: fn(&str, &mut Log) -> Result<Value, ParseError>,
    /// Recovers a tree of the first rule, and tells how many methods of its views it has called.
    views: fn(&str) -> usize,
    /// That of the first rule.
    recovered: fn(&str, &mut Log) -> Recovered,
}

type Recovered = (Option<Value>, Vec<ParseError>);

/// All that a tree says, whatever its type of rule.
#[derive(Debug, PartialEq)]
struct Outline {
    text: String,
    elements: Vec<(Range<usize>, Option<&'static str>)>,
}

impl Outline {
    fn of<R: Language>(tree: &Tree<R>) -> Self {
        let mut elements = vec![(tree.root().span(), None)];
        for element in tree.root().descendants() {
            elements.push((element.span(), element.label()));
        }
        Self { text: tree.to_string(), elements }
    }
}

/// An input, with uneven blanks round its tokens.
struct Input {
    source: String,
    tokens: Vec<Token>,
}

struct Stream<'a>(&'a [Token]);

impl Tokens for Stream<'_> {
    type Payload = ();

    fn next(&mut self) -> Token {
        let token = self.0[0];
        self.0 = &self.0[usize::from(token.terminal != Token::END)..];
        token
    }
}

struct Check<'a> {
    generated: &'a Generated,
    case: Case,
    oracle: Oracle,
    table: &'static Table,
    entry: u32,
    rng: Rng,
}

impl<'a> Check<'a> {
    fn new(generated: &'a Generated) -> Self {
        let case = Case::new(generated.seed);
        let analysis = Analysis::new(read::text("grammar", &case.tree_text(), ".".as_ref()));
        let entry = analysis.ll.as_ref().unwrap().entries[RuleId::new(generated.rule)].unwrap();
        let oracle = Oracle::starting_at(&case.grammar, generated.rule);
        let (table, entry) = (table::load(&analysis).unwrap(), entry.index() as u32);
        Self { generated, case, oracle, table, entry, rng: Rng::new(generated.seed) }
    }

    fn sentence(&mut self, size: usize) -> Vec<String> {
        self.oracle.derive(&mut self.rng, size).unwrap().tokens
    }

    fn input(&mut self, words: &[String]) -> Input {
        let (mut source, mut tokens) = ((*self.rng.pick(&["", " "])).to_owned(), Vec::new());
        for word in words {
            let name = format!("{word:?}");
            let terminal = self.table.terminals.iter().position(|it| *it == name).unwrap() as u16;
            tokens.push(Token { terminal, start: source.len(), end: source.len() + word.len() });
            let blank: &&str = self.rng.pick(&[" ", " ", "  ", "\n"]);
            source = source + word + blank;
        }
        tokens.push(Token { terminal: Token::END, start: source.len(), end: source.len() });
        Input { source, tokens }
    }

    fn by_table<'src>(&self, input: &'src Input) -> Result<Tree<'src, Numbered>, ParseError> {
        engine::parse(self.table, self.entry, &input.source, Stream(&input.tokens))
    }

    fn against_the_oracle(&mut self, words: &[String]) {
        let input = self.input(words);
        let expected = match &self.case.operators {
            Some(table) => table.parse(words),
            None => match self.oracle.check(words).map(|()| self.only_or_first_tree(words)) {
                Ok(None) => return self.against_the_table(&input),
                verdict => verdict.map(Option::unwrap),
            },
        };
        let expected = expected
            .map_err(|it| (input.tokens[it.at].start..input.tokens[it.at].end, it.labels()));
        let outcome = (self.generated.tree)(&input.source).map(|it| it.text).map_err(|error| {
            (
                error.span(),
                error.expected().iter().map(|&it| it.to_owned()).collect::<BTreeSet<_>>(),
            )
        });
        assert_eq!(outcome, expected, "on {:?}", input.source);
        self.against_the_table(&input);
    }

    /// The tree of a sentence, if the grammar promises one.
    fn only_or_first_tree(&self, words: &[String]) -> Option<String> {
        match (self.oracle.count_derivations(words), self.case.lookahead) {
            (Count::Many, Some("#![ordered]")) => {
                self.case.grammar.first_tree(self.generated.rule, words).ok().flatten()
            }
            (Count::Many, Some(_)) => None,
            _ => Some(self.oracle.tree(words).unwrap()),
        }
    }

    fn against_the_table(&self, input: &Input) {
        let (source, mut log) = (&input.source, Log::default());
        let (outline, value) =
            ((self.generated.tree)(source), (self.generated.typed)(source, &mut log));
        match self.by_table(input) {
            Ok(tree) => {
                assert_eq!(outline.unwrap(), Outline::of(&tree), "on {source:?}");
                actions::check_order(&tree, &log);
                if input.tokens.len() < ROUNDS {
                    check_node_spans(&tree);
                }
                actions::check_values(&tree, &log, &value.unwrap());
            }
            // Types can change which calls nest, and the stack can run out before the count does.
            Err(error) if error.kind() == ErrorKind::TooDeep => {
                assert_eq!(outline.unwrap_err().kind(), ErrorKind::TooDeep);
            }
            Err(error) => {
                for other in [outline.unwrap_err(), value.err().unwrap()] {
                    assert_eq!(
                        (other.span(), other.to_string()),
                        (error.span(), error.to_string())
                    );
                }
            }
        }
    }

    /// The sentence with one recursion repeated many times, at the end of its node or at the start.
    fn pumped(&mut self, words: &[String], at_the_end: bool) -> Option<Vec<String>> {
        let input = self.input(words);
        let tree = self.by_table(&input).ok()?;
        let index = |offset| input.tokens.partition_point(|token| token.start < offset);
        let mut nodes =
            tree.root().descendants().filter_map(|it| it.as_node()).chain([tree.root()]);
        let round = nodes.find_map(|outer| {
            let mut inner = outer.descendants().filter(|it| it.rule() == Some(outer.rule()));
            let (start, end) = (index(outer.span().start), index(outer.span().end));
            inner.find_map(|inner| match (index(inner.span().start), index(inner.span().end)) {
                (from, to) if at_the_end && to == end && from > start => Some(start..from),
                (from, to) if !at_the_end && from == start && to < end => Some(to..end),
                _ => None,
            })
        })?;
        let rounds = words[round.clone()].iter().cycle().take(round.len() * ROUNDS);
        Some(
            words[..round.start]
                .iter()
                .chain(rounds)
                .chain(&words[round.start..])
                .cloned()
                .collect(),
        )
    }
}

/// A node reaches from its first token to its last.
fn check_node_spans(tree: &Tree<Numbered>) {
    for node in
        tree.root().descendants().filter_map(|it: Element<_>| it.as_node()).chain([tree.root()])
    {
        match (node.tokens().next(), node.tokens().next_back()) {
            (Some(first), Some(last)) => {
                assert_eq!(node.span(), first.span().start..last.span().end)
            }
            _ => assert!(node.span().is_empty()),
        }
    }
}

/// Runs the check on every generated parser, and shows each grammar that fails it.
fn for_each_parser(mut run: impl FnMut(&mut Check)) {
    let mut failed = String::new();
    for generated in GENERATED {
        let mut check = Check::new(generated);
        if catch_unwind(AssertUnwindSafe(|| run(&mut check))).is_err() {
            failed += &format!(
                "seed {}, rule {}:\n{}",
                generated.seed,
                generated.rule,
                check.case.typed_text()
            );
        }
    }
    assert!(failed.is_empty(), "{failed}");
}

#[test]
fn sentences_and_their_mutants() {
    for_each_parser(|check| {
        let terminals = check.case.grammar.terminals();
        for size in 1..16 {
            let sentence = check.sentence(size);
            let mutant = mutate(&mut check.rng, &sentence, &terminals);
            check.against_the_oracle(&sentence);
            check.against_the_oracle(&mutant);
        }
    });
}

#[test]
fn long_lists() {
    let mut lists = 0;
    for_each_parser(|check| {
        // Most of these are ambiguous in every round, and would only use up the budget of their races.
        if check.case.lookahead == Some("#![ordered]") {
            return;
        }
        for at_the_end in [true, false] {
            let long = (4..20).find_map(|size| {
                let sentence = check.sentence(size);
                check.pumped(&sentence, at_the_end)
            });
            let Some(mut words) = long.filter(|_| at_the_end || check.generated.rule == 0) else {
                continue;
            };
            let input = check.input(&words);
            lists += usize::from(at_the_end && check.by_table(&input).is_ok());
            check.against_the_table(&input);
            // An error at the far end has every pending value to drop.
            words.push(check.case.grammar.terminals()[0].clone());
            let input = check.input(&words);
            check.against_the_table(&input);
        }
    });
    assert!(lists >= GENERATED.len() / 10, "only {lists} right-recursive lists were tried");
}
