//! Finds the files of a grammar: a parser's lexer, a lexer's parser, and what each imports.

use std::path::PathBuf;

use foretell::Tree;

use super::Node;
use super::reader::{self, Rule};
use crate::import::source::Source;
use crate::output::Outcome;

/// Files in one grammar.
const FILES: usize = 64;

pub(super) struct File {
    pub source: Source,
    /// Whether it is there by `import`, which does not bring its options along.
    pub is_imported: bool,
}

pub(super) fn parse(source: &Source) -> Outcome<Tree<'_, Rule>> {
    reader::parse_File(&source.text).map_err(|error| source.syntax_error(&error, 0, "ANTLR 4"))
}

/// The files, each before those whose rules it overrides.
pub(super) fn gather(source: Source) -> Outcome<Vec<File>> {
    let (mut files, mut seen) = (Vec::new(), Vec::new());
    let source = parser_of(&source)?.unwrap_or(source);
    add(File { source, is_imported: false }, &mut files, &mut seen)?;
    Ok(files)
}

/// The value of an option among the children of a node.
pub(super) fn option<'a>(node: Node<'a>, key: &str) -> Option<Node<'a>> {
    let settings = node
        .nodes()
        .filter(|it| matches!(it.rule(), Rule::Options | Rule::Settings))
        .flat_map(|it| it.nodes());
    settings.filter(|it| text_of(*it, "key") == key).find_map(|it| it.child("value")?.as_node())
}

/// The text of the child with this label, or nothing.
pub(super) fn text_of<'a>(node: Node<'a>, label: &str) -> &'a str {
    node.child(label).map_or("", |child| child.text())
}

fn heading(root: Node<'_>) -> (&str, &str) {
    root.nodes().next().map_or(("", ""), |it| (text_of(it, "kind"), text_of(it, "name")))
}

/// The name of a grammar's lexer, without the folder that Maven's plugin wants before it.
fn vocabulary(root: Node<'_>) -> Option<(&str, usize)> {
    let value = option(root, "tokenVocab")?;
    Some((value.text().trim_matches(['\'', '"']).rsplit('/').next()?, value.span().start))
}

/// If the file is a lexer, the one grammar beside it that takes its tokens.
fn parser_of(source: &Source) -> Outcome<Option<Source>> {
    let tree = parse(source)?;
    let ("lexer", name) = heading(tree.root()) else { return Ok(None) };
    let is_its_parser = |other: &Source| {
        parse(other).is_ok_and(|it| vocabulary(it.root()).is_some_and(|it| it.0 == name))
    };
    let entries = std::fs::read_dir(source.folder.join(".")).into_iter().flatten().flatten();
    let paths = entries
        .map(|it| source.folder.join(it.file_name()))
        .filter(|it| it.is_file() && it.extension().is_some_and(|it| it == "g4"));
    let mut parsers: Vec<Source> =
        paths.filter_map(|it| Source::open(&it).ok()).filter(is_its_parser).collect();
    if parsers.len() == 1 {
        return Ok(parsers.pop());
    }
    let message = format!(
        "`{name}` is only a lexer; import the parser grammar that has `tokenVocab = {name}`"
    );
    Err(source.place(tree.root().span().start).error(message))
}

fn add(file: File, files: &mut Vec<File>, seen: &mut Vec<String>) -> Outcome {
    let tree = parse(&file.source)?;
    let (root, (kind, own)) = (tree.root(), heading(tree.root()));
    seen.push(own.to_owned());
    let delegates = root.nodes().filter(|it| it.rule() == Rule::Import).flat_map(|it| it.nodes());
    let imports = delegates
        .filter_map(|it| it.tokens().last())
        .map(|it| (it.text().to_owned(), it.span().start, true));
    let mut wanted: Vec<_> = imports.collect();
    let by_custom = own.strip_suffix("Parser").map(|stem| format!("{stem}Lexer"));
    match vocabulary(root) {
        _ if file.is_imported => {}
        Some((name, at)) => wanted.push((name.to_owned(), at, false)),
        None if kind == "parser" => wanted.extend(
            by_custom.filter(|it| find(&file.source, it).is_some()).map(|it| (it, 0, false)),
        ),
        None => {}
    }
    let index = files.len();
    drop(tree);
    files.push(file);
    for (name, at, is_imported) in wanted {
        if seen.contains(&name) {
            continue;
        }
        let place = files[index].source.place(at);
        if files.len() >= FILES {
            return Err(
                place.error(format!("the grammar has more than the limit of {FILES} files"))
            );
        }
        let missing =
            || place.error(format!("cannot find {name}.g4; put it in the folder of this file"));
        let source = Source::open(&find(&files[index].source, &name).ok_or_else(missing)?)?;
        seen.push(name);
        add(File { source, is_imported }, files, seen)?;
    }
    Ok(())
}

/// Beside the file, or in the folder where Maven's plugin keeps imports.
fn find(source: &Source, name: &str) -> Option<PathBuf> {
    ["", "imports"]
        .iter()
        .map(|folder| source.folder.join(folder).join(format!("{name}.g4")))
        .find(|it| it.is_file())
}
