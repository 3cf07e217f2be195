//! The rules of all the files of a grammar, less those that an importing file overrides.

use std::collections::HashMap;

use foretell::Tree;

use super::Node;
use super::files::{File, option, text_of};
use super::reader::Rule;
use crate::import::source::{Place, Source};
use crate::output::Outcome;

pub(super) const DEFAULT_MODE: &str = "DEFAULT_MODE";

pub(super) struct Index<'a> {
    pub files: Vec<(&'a Source, &'a Tree<'a, Rule>)>,
    /// In the order in which the lexer breaks ties.
    pub definitions: Vec<Definition<'a>>,
    by_name: HashMap<&'a str, usize>,
    pub modes: Vec<&'a str>,
    pub ignores_case: bool,
}

/// A parser rule, a lexer rule or a fragment.
pub(super) struct Definition<'a> {
    pub name: &'a str,
    pub node: Node<'a>,
    pub source: &'a Source,
    pub mode: usize,
}

impl<'a> Index<'a> {
    pub fn new(files: &'a [File], trees: &'a [Tree<'a, Rule>]) -> Outcome<Self> {
        let is_set = |tree: &Tree<Rule>| {
            option(tree.root(), "caseInsensitive").is_some_and(|it| it.text() == "true")
        };
        let mut index = Self {
            files: files.iter().map(|it| &it.source).zip(trees).collect(),
            definitions: Vec::new(),
            by_name: HashMap::new(),
            modes: vec![DEFAULT_MODE],
            ignores_case: files
                .iter()
                .zip(trees)
                .any(|(file, tree)| !file.is_imported && !is_parser(tree) && is_set(tree)),
        };
        for (file, tree) in files.iter().zip(trees) {
            index.add(&file.source, tree.root())?;
        }
        if index.definitions.iter().all(Definition::is_lexer_rule) {
            return Err(files[0]
                .source
                .place(trees[0].root().span().start)
                .error("the grammar has no parser rules"));
        }
        Ok(index)
    }

    fn add(&mut self, source: &'a Source, root: Node<'a>) -> Outcome {
        let mut mode = 0;
        for node in root.nodes() {
            let name = bare_name(text_of(node, "name"));
            if node.rule() == Rule::Mode {
                mode = self.modes.iter().position(|it| *it == name).unwrap_or(self.modes.len());
                self.modes.extend((mode == self.modes.len()).then_some(name));
            } else if node.rule() == Rule::Definition {
                let definition = Definition { name, node, source, mode };
                match self.get(name) {
                    Some(first) if std::ptr::eq(first.source, source) => {
                        let line = first.place().line;
                        return Err(definition
                            .place()
                            .error(format!("`{name}` is already defined, on line {line}")));
                    }
                    Some(_) => {}
                    None => {
                        self.by_name.insert(name, self.definitions.len());
                        self.definitions.push(definition);
                    }
                }
            }
        }
        Ok(())
    }

    pub fn get(&self, name: &str) -> Option<&Definition<'a>> {
        self.by_name.get(name).map(|&place| &self.definitions[place])
    }
}

fn is_parser(tree: &Tree<Rule>) -> bool {
    tree.root().nodes().next().is_some_and(|heading| text_of(heading, "kind") == "parser")
}

/// A name without the arguments after it.
pub(super) fn bare_name(text: &str) -> &str {
    text.split('[').next().unwrap_or(text).trim_end()
}

pub(super) fn is_token_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

impl<'a> Definition<'a> {
    pub fn is_lexer_rule(&self) -> bool {
        is_token_name(self.name)
    }

    pub fn is_fragment(&self) -> bool {
        self.node.nodes().any(|it| it.rule() == Rule::Modifier && it.text() == "fragment")
    }

    pub fn body(&self) -> Node<'a> {
        self.node.nodes().find(|it| it.rule() == Rule::Choice).unwrap_or(self.node)
    }

    /// The nodes of one kind, at any depth.
    pub fn all(&self, rule: Rule) -> impl Iterator<Item = Node<'a>> + use<'a> {
        self.node.descendants().filter_map(|it| it.as_node()).filter(move |it| it.rule() == rule)
    }

    pub fn place(&self) -> Place {
        self.place_of(self.node)
    }

    pub fn place_of(&self, node: Node) -> Place {
        self.source.place(node.span().start)
    }
}
