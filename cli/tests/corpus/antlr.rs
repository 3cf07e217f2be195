//! ANTLR grammars on their own examples, against the trees that ANTLR built.

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use crate::imported::{Imported, difference, folder, is_chosen};

/// One grammar of the corpus.
pub struct Entry {
    pub name: String,
    pub file: PathBuf,
    pub start: String,
    pub examples: PathBuf,
}

/// The grammars that are chosen.
pub fn entries() -> Vec<Entry> {
    let root = folder("FORETELL_ANTLR");
    let entry = |line: &str| {
        let row: Vec<_> = line.split('\t').collect();
        let (file, examples) = (root.join(row[0]).join(row[1]), root.join(row[0]).join("examples"));
        Entry { name: row[0].into(), file, start: row[2].into(), examples }
    };
    let index = fs::read_to_string(root.join("index.tsv")).unwrap();
    index.lines().skip(1).map(entry).filter(|it| is_chosen(&it.name)).collect()
}

#[test]
#[ignore = "needs FORETELL_ANTLR"]
fn antlr_grammars_parse_their_examples() {
    let entries = entries();
    let (mut count, mut parsing, mut alike, mut slowest) = (0, 0, 0, (Duration::ZERO, ""));
    for Entry { name, file, start, examples } in &entries {
        count += 1;
        let imported = match Imported::new(name, file, Some(start)) {
            Ok(imported) => imported,
            Err(error) => {
                println!("{name} does not compile: {error}");
                continue;
            }
        };
        slowest = slowest.max((imported.time, name));
        if imported.time.as_secs() > 0 {
            println!("{name} is checked in {:.1?}", imported.time);
        }
        let (mut refusal, mut other_tree) = (None, None);
        for number in 1.. {
            let read = |kind| fs::read_to_string(examples.join(format!("{number}.{kind}")));
            let (Ok(source), Ok(theirs)) = (read("txt"), read("groups")) else { break };
            match imported.groups(&source) {
                Ok(ours) if ours == theirs || Some(&*ours) == theirs.strip_suffix('\n') => {}
                Ok(ours) => {
                    other_tree = Some(format!(
                        "gives another tree for {number}: {}",
                        difference(&ours, &theirs)
                    ))
                }
                Err(error) => refusal = Some(format!("refuses {number}: {error:.200}")),
            }
        }
        parsing += usize::from(refusal.is_none());
        match refusal.or(other_tree) {
            Some(fault) => println!("{name} {fault}"),
            None => alike += 1,
        }
    }
    println!(
        "of {count} grammars, {parsing} parse all their examples and {alike} give ANTLR's trees; the slowest check is {slowest:.1?}"
    );
    assert!(count > 0 && parsing * 100 >= count * 95 && alike * 100 >= count * 90);
}
