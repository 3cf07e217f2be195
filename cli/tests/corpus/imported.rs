//! Imports one grammar with the command, and parses with the result.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use foretell::engine::{self, Lexed, Table};
use foretell::tree::Node;
use foretell_cli::lexer::Lexer;
use foretell_cli::table::{self, Numbered};
use foretell_core::ids::{Id, RuleId};
use foretell_core::{Analysis, read};

pub struct Imported {
    table: &'static Table,
    lexer: Lexer,
    entry: u32,
    /// How long the analysis took, which is what `foretell check` does.
    pub time: Duration,
}

pub fn folder(variable: &str) -> PathBuf {
    std::env::var_os(variable).unwrap_or_else(|| panic!("set {variable}")).into()
}

pub fn is_chosen(name: &str) -> bool {
    std::env::var("FORETELL_ONLY").map_or(true, |only| only.split(',').any(|it| it == name))
}

/// Where a test keeps its files.
pub fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("corpus");
    std::fs::create_dir_all(&folder).unwrap();
    folder.join(name)
}

impl Imported {
    /// The parser, or the first error.
    pub fn new(name: &str, file: &Path, start: Option<&str>) -> Result<Self, String> {
        let result = scratch(&format!("{name}.grammar"));
        let mut command = Command::new(env!("CARGO_BIN_EXE_foretell"));
        command
            .arg("import")
            .arg(file)
            .arg("-o")
            .arg(&result)
            .args(start.iter().flat_map(|it| ["--rule", it]));
        let output = command.output().unwrap();
        if !output.status.success() {
            let said = String::from_utf8_lossy(&output.stderr);
            return Err(said
                .lines()
                .find(|it| !it.starts_with("note"))
                .unwrap_or("it crashed")
                .to_owned());
        }
        let (text, began) = (std::fs::read_to_string(result).unwrap(), Instant::now());
        let analysis = Analysis::new(read::text(name, &text, ".".as_ref()));
        let time = began.elapsed();
        Ok(Self {
            table: table::load(&analysis).unwrap(),
            lexer: Lexer::new(analysis.lexicon.as_ref().unwrap()).map_err(|it| it.to_string())?,
            entry: analysis.ll.as_ref().unwrap().entries[RuleId::new(0)].unwrap().index() as u32,
            time,
        })
    }

    /// The tree of an input, or its error, as text.
    pub fn answer(&self, source: &str) -> String {
        let tree = engine::parse::<Numbered>(
            self.table,
            self.entry,
            source,
            Lexed::new(&self.lexer, source),
        );
        tree.map_or_else(|error| error.to_string(), |tree| tree.to_string())
    }

    /// The tree of an input, with `[ ]` round each node that has several children which are not empty.
    pub fn groups(&self, source: &str) -> Result<String, String> {
        let tree = engine::parse(self.table, self.entry, source, Lexed::new(&self.lexer, source));
        let tree = tree.map_err(|error| error.to_string())?;
        let deep = std::thread::Builder::new().stack_size(256 << 20);
        Ok(std::thread::scope(|scope| {
            deep.spawn_scoped(scope, || groups(tree.root())).unwrap().join().unwrap()
        }))
    }
}

fn groups(node: Node<Numbered>) -> String {
    group(node.children().map(|it| it.as_node().map_or_else(|| it.text().to_owned(), groups)))
}

pub fn group(children: impl Iterator<Item = String>) -> String {
    let mut parts: Vec<_> = children.filter(|it| !it.is_empty()).collect();
    if parts.len() > 1 { format!("[{}]", parts.join(" ")) } else { parts.pop().unwrap_or_default() }
}

/// The stretch of two trees at which they first differ.
pub fn difference(ours: &str, theirs: &str) -> String {
    let same = ours.chars().zip(theirs.chars()).take_while(|(a, b)| a == b).count();
    let part =
        |tree: &str| tree.chars().skip(same.saturating_sub(30)).take(110).collect::<String>();
    format!("{:?} for {:?}", part(ours), part(theirs))
}
