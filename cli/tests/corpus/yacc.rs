//! Bison grammars on seeded random sentences, against Bison's own tables.

use foretell_oracle::Rng;

use crate::bison::{Bison, text};
use crate::imported::{Imported, difference, folder, is_chosen};

const SENTENCES: usize = 1000;

#[test]
#[ignore = "needs FORETELL_YACC, and bison"]
fn yacc_grammars_parse_as_bison_does() {
    let mut files: Vec<_> =
        folder("FORETELL_YACC").read_dir().unwrap().map(|it| it.unwrap().path()).collect();
    files.retain(|it| is_chosen(it.file_name().unwrap().to_str().unwrap()));
    files.sort();
    let (mut whole, mut alike) = (0, 0);
    for file in &files {
        let name = file.file_name().unwrap().to_str().unwrap();
        let imported = match Imported::new(name, file, None) {
            Ok(imported) => imported,
            Err(error) => {
                println!("{name} does not compile: {error}");
                continue;
            }
        };
        let (bison, rng) = (Bison::new(name, file), &mut Rng::new(1));
        let (mut accepted, mut refusals, mut other_trees) = (0, Vec::new(), Vec::new());
        for size in 0..SENTENCES {
            let sentence = bison.sentence(rng, 4 + size / 12);
            let Some(theirs) = bison.groups(&sentence) else { continue };
            let source = sentence.iter().map(|it| text(it)).collect::<Vec<_>>().join(" ");
            accepted += 1;
            match imported.groups(&source) {
                Ok(ours) if ours == theirs => {}
                Ok(ours) => other_trees.push((
                    source.len(),
                    format!("{source:?} gives {}", difference(&ours, &theirs)),
                )),
                Err(error) => {
                    refusals.push((source.len(), format!("{source:?} is refused: {error:.200}")))
                }
            }
        }
        println!(
            "{name} is checked in {:.1?}; of {accepted} sentences it refuses {}, and gives another tree for {}",
            imported.time,
            refusals.len(),
            other_trees.len()
        );
        for (_, fault) in [refusals.iter().min(), other_trees.iter().min()].into_iter().flatten() {
            println!("  {fault:.700}");
        }
        assert!(accepted > SENTENCES / 10);
        whole += usize::from(refusals.is_empty());
        alike += usize::from(refusals.is_empty() && other_trees.is_empty());
    }
    println!("of {} grammars, {whole} refuse nothing and {alike} give Bison's trees", files.len());
    assert!(whole > 0 && whole == files.len() && alike >= files.len() * 9 / 10);
}
