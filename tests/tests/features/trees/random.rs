//! Each way up and sideways, held against the way down, in recovered trees of random grammars.

use foretell::Tree;
use foretell::engine::{self, Lexed, Table};
use foretell::tree::Element;
use foretell_cli::lexer::Lexer;
use foretell_cli::table::{Numbered, load};
use foretell_core::ids::{Id, RuleId};
use foretell_core::{Analysis, read};
use foretell_oracle::{Grammar, Oracle, Rng, Shape, mutate};

/// A grammar on the table-driven parser.
pub struct Loaded {
    pub table: &'static Table,
    pub entry: u32,
    pub lexer: Lexer,
}

impl Loaded {
    pub fn new(grammar: &str) -> Option<Self> {
        let analysis = Analysis::new(read::text("test.grammar", grammar, ".".as_ref()));
        let entry = analysis.ll.as_ref()?.entries[RuleId::new(0)]?.index() as u32;
        let lexer = Lexer::new(analysis.lexicon.as_ref()?).ok()?;
        Some(Self { table: load(&analysis)?, entry, lexer })
    }
}

fn check(tree: &Tree<Numbered>) {
    let source = tree.source();
    for node in tree.root().descendants().filter_map(|it| it.as_node()).chain([tree.root()]) {
        let children: Vec<Element<Numbered>> = node.children().collect();
        for (place, child) in children.iter().enumerate() {
            assert_eq!(child.parent(), Some(node), "{tree}");
            assert_eq!(child.next_sibling(), children.get(place + 1).copied(), "{tree}");
            assert_eq!(child.previous_sibling(), children[..place].last().copied(), "{tree}");
            let lines: Vec<&str> = source[..child.span().start].split('\n').collect();
            assert_eq!(child.line_column(), (lines.len(), lines[lines.len() - 1].len() + 1));
        }
    }
    for offset in 0..=source.len() {
        let holder = tree.tokens().find(|token| token.span().contains(&offset));
        assert_eq!(tree.token_at(offset), holder, "{offset} in {source:?}: {tree}");
    }
}

#[test]
fn parents_siblings_lines_and_tokens_agree_with_the_children() {
    let (mut rng, mut elements) = (Rng::new(17), 0);
    for round in 0..400 {
        let grammar = Grammar::random(&mut rng, [Shape::Small, Shape::Ebnf][round % 2]);
        let loaded = grammar.is_lr1().then(|| Loaded::new(&grammar.to_text())).flatten();
        let Some(Loaded { table, entry, lexer }) = &loaded else { continue };
        let (oracle, terminals) = (Oracle::new(&grammar), grammar.terminals());
        for slips in [0, 0, 1, 2, 5] {
            let mut tokens = oracle.derive(&mut rng, 20).unwrap().tokens;
            (0..slips).for_each(|_| tokens = mutate(&mut rng, &tokens, &terminals));
            let source = format!(" {} ", tokens.join([" ", " \n "][round / 2 % 2]));
            let (tree, _) = engine::recover(table, *entry, &source, Lexed::new(lexer, &source));
            check(&tree);
            elements += tree.root().descendants().len();
        }
    }
    assert!(elements > 3000, "only {elements} elements");
}
