//! Runs grammar text through the analysis and the table-driven parser.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use foretell::Tree;
use foretell::engine::{self, Table, Token, Tokens};
use foretell_cli::table::{self, Numbered};
use foretell_core::diagnostic::{Conflict, Problem};
use foretell_core::ids::{Id, RuleId};
use foretell_core::{Analysis, read};
use foretell_oracle::{Grammar, Oracle, Rejection, Rng, mutate};

/// A usual number of seeds or of cases, times `FORETELL_SWEEP`.
pub fn scaled(count: usize) -> usize {
    let factor: f64 = std::env::var("FORETELL_SWEEP").map_or(1.0, |factor| factor.parse().unwrap());
    (count as f64 * factor) as usize
}

/// Runs the check for each seed, and names all those that fail.
pub fn for_seeds(count: usize, mut check: impl FnMut(&mut Rng)) {
    let fails =
        |&seed: &u64| catch_unwind(AssertUnwindSafe(|| check(&mut Rng::new(seed)))).is_err();
    let failed: Vec<u64> = (0..scaled(count) as u64).filter(fails).take(5).collect();
    assert!(failed.is_empty(), "failed for the seeds {failed:?}");
}

/// How many of some cases have a property.
#[derive(Default)]
pub struct Share {
    pub hits: usize,
    pub cases: usize,
}

impl Share {
    pub fn count(&mut self, is_hit: bool) {
        self.hits += usize::from(is_hit);
        self.cases += 1;
    }

    /// Prints the share and returns it.
    pub fn percent(&self, what: &str) -> f64 {
        let percent = 100.0 * self.hits as f64 / self.cases as f64;
        println!("{what}: {} of {} ({percent:.1}%)", self.hits, self.cases);
        percent
    }
}

pub fn analyse(text: &str) -> Analysis {
    Analysis::new(read::text("grammar", text, ".".as_ref()))
}

/// Every diagnostic, in words.
pub fn messages(analysis: &Analysis) -> String {
    analysis.diagnostics.iter().map(|it| format!("{}\n", it.message(&analysis.sources))).collect()
}

/// The conflicts of a grammar that has no other kind of error.
pub fn conflicts(analysis: &Analysis) -> Vec<&Conflict> {
    let errors = analysis.diagnostics.iter().filter(|it| it.is_error());
    errors
        .map(|error| match &error.problem {
            Problem::Conflict(conflict) => &**conflict,
            _ => panic!("not an explained conflict:\n{}", messages(analysis)),
        })
        .collect()
}

pub fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(str::to_owned).collect()
}

/// The grammar with a label on the items that `rng` picks, as a tree grammar and as a typed one.
pub fn labelled(grammar: &Grammar, rng: &mut Rng, percent: usize) -> [String; 2] {
    let (mut tree, mut typed) = (String::new(), String::new());
    for rule in &grammar.rules {
        let mut alternatives = Vec::new();
        for items in &rule.alternatives {
            let mut text = String::new();
            for (index, item) in items.iter().enumerate() {
                if rng.chance(percent) {
                    text += &format!("v{index}:");
                }
                text += &format!("{} ", grammar.item_text(item));
            }
            alternatives.push(text);
        }
        let name = &rule.name;
        tree += &format!("{name} = {};\n", alternatives.join("| "));
        typed +=
            &format!("{name}: Type{name} = {}{{ act() }};\n", alternatives.join("{ act() } | "));
    }
    [tree, typed]
}

/// A tree in its one-line form, or the index of the offending token and what could stand there.
pub type Outcome = Result<String, (usize, BTreeSet<String>)>;

pub fn refusal(rejection: Rejection) -> (usize, BTreeSet<String>) {
    (rejection.at, rejection.labels())
}

/// The table-driven parser of an accepted grammar.
pub struct Parser {
    pub text: String,
    pub analysis: Analysis,
    table: &'static Table,
}

impl Parser {
    pub fn new(text: &str) -> Option<Self> {
        let analysis = analyse(text);
        assert_eq!(analysis.ll.is_none(), analysis.has_errors(), "{text}{}", messages(&analysis));
        Some(Self { text: text.to_owned(), table: table::load(&analysis)?, analysis })
    }

    pub fn accepted(text: &str) -> Self {
        Self::new(text).unwrap_or_else(|| panic!("{text}\n{}", messages(&analyse(text))))
    }

    pub fn parse(&self, rule: usize, tokens: &[String]) -> Outcome {
        self.with_tree(rule, tokens, |tree| tree.to_string())
    }

    /// Parses the tokens, with one space after each, and hands the tree to `read`.
    pub fn with_tree<T>(
        &self,
        rule: usize,
        tokens: &[String],
        read: impl FnOnce(&Tree<Numbered>) -> T,
    ) -> Result<T, (usize, BTreeSet<String>)> {
        let terminals = &self.analysis.plain.as_ref().unwrap().terminals;
        let (mut source, mut stream) = (String::new(), Vec::new());
        for text in tokens {
            let terminal = terminals.iter().position(|it| it.text == *text).unwrap() as u16;
            stream.push(Token { terminal, start: source.len(), end: source.len() + text.len() });
            source += &format!("{text} ");
        }
        let end = Token { terminal: Token::END, start: source.len(), end: source.len() };
        let entry = self.analysis.ll.as_ref().unwrap().entries[RuleId::new(rule)].unwrap();
        let stream = Stream(stream.into_iter(), end);
        match engine::parse(self.table, entry.index() as u32, &source, stream) {
            Ok(tree) => Ok(read(&tree)),
            Err(error) => Err((
                source[..error.span().start].matches(' ').count(),
                error.expected().iter().map(|&name| name.to_owned()).collect(),
            )),
        }
    }

    /// Checks derivations and their mutants against the oracle, with each rule as the start.
    pub fn assert_agrees(&self, grammar: &Grammar, rng: &mut Rng) {
        let terminals = grammar.terminals();
        for rule in 0..grammar.rules.len() {
            let oracle = Oracle::starting_at(grammar, rule);
            for size in if rule == 0 { &[1, 3, 5, 7, 9, 12, 16, 24][..] } else { &[4, 10] } {
                let sentence = oracle.derive(rng, *size).unwrap();
                let tokens = &sentence.tokens;
                let case =
                    |tokens: &[String]| format!("rule {rule} on {tokens:?} in\n{}", self.text);
                assert_eq!(
                    self.parse(rule, tokens).as_ref(),
                    Ok(&sentence.tree),
                    "{}",
                    case(tokens)
                );
                assert_eq!(oracle.trees(tokens), [sentence.tree], "ambiguous: {}", case(tokens));
                for _ in 0..2 {
                    let mutant = mutate(rng, tokens, &terminals);
                    let verdict = oracle.check(&mutant).map_err(refusal);
                    let expected = verdict.map(|()| oracle.trees(&mutant).join(" or "));
                    assert_eq!(self.parse(rule, &mutant), expected, "{}", case(&mutant));
                }
            }
        }
    }
}

struct Stream(std::vec::IntoIter<Token>, Token);

impl Tokens for Stream {
    type Payload = ();

    fn next(&mut self) -> Token {
        self.0.next().unwrap_or(self.1)
    }
}
