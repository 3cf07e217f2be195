//! A generated parser takes short cuts: its fast path, its memory, and glances at its races. The table, with
//! the command's lexer, takes none. On overlapping tokens the two must agree.

use foretell::ParseError;
use foretell::engine::{Lexed, parse};
use foretell_cli::lexer::Lexer;
use foretell_cli::table::{self, Numbered};
use foretell_core::ids::{Id, RuleId};
use foretell_core::{Analysis, read};
use foretell_oracle::{Oracle, Rng, mutate};

use crate::overlapping::Overlapping;
use crate::{Outline, WITH_OVERLAPS};

pub type Parse = fn(&str) -> Result<Outline, ParseError>;

#[test]
fn short_cuts_change_no_tree_and_no_error() {
    let (mut texts, mut accepted) = (0, 0);
    for &(seed, generated) in WITH_OVERLAPS {
        let (Overlapping { grammar, text, samples }, rng) =
            (Overlapping::new(seed), &mut Rng::new(seed));
        let analysis = Analysis::new(read::text("grammar", &text, ".".as_ref()));
        let (table, oracle) = (table::load(&analysis).unwrap(), Oracle::new(&grammar));
        let lexer = Lexer::new(analysis.lexicon.as_ref().unwrap()).unwrap();
        let entry = analysis.ll.as_ref().unwrap().entries[RuleId::new(0)].unwrap().index() as u32;
        for round in 0..300 {
            let mut words = oracle.derive(rng, 1 + round % 10).unwrap().tokens;
            if rng.chance(30) {
                words = mutate(rng, &words, &grammar.terminals());
            }
            let mut source = String::new();
            for word in words {
                source += samples.iter().find(|it| it.0 == word).unwrap().1;
                source += *rng.pick(&["", " ", " ", " \n"]);
            }
            let expected = parse::<Numbered>(table, entry, &source, Lexed::new(&lexer, &source));
            let expected = expected.map(|tree| Outline::of(&tree));
            assert_eq!(generated(&source), expected, "{source:?} in\n{text}");
            (texts, accepted) = (texts + 1, accepted + usize::from(expected.is_ok()));
        }
    }
    assert!(accepted * 5 > texts && accepted < texts, "{accepted} of {texts} texts are accepted");
}
