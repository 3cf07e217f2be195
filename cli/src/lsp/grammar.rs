//! Finds the grammars that a file is part of, and reads them.
//!
//! A file that another includes means nothing alone: its tokens may be declared in a Rust file.

use std::cell::RefCell;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use foretell_core::read::{self, Reading, Surroundings};
use foretell_core::{Location, Sources};
use lsp_types::Uri;

use super::files::{Files, is_rust};
use super::lines::Lines;
use super::uri;
use crate::document::{CALLS, package_folder};

/// Where a grammar begins: a grammar file, or one of the `grammar!` calls of a Rust file.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Root {
    pub path: PathBuf,
    call: usize,
}

/// Every file that a reading asked for, and its text if it had one.
pub(super) type Inputs = Vec<(PathBuf, Option<Arc<str>>)>;

/// One grammar, as it was read.
pub(super) struct Grammar {
    pub reading: Reading,
    pub map: Map,
    pub inputs: Inputs,
}

/// Turns the places of a reading into the protocol's.
pub(super) struct Map {
    /// Where `include` looks.
    pub folder: PathBuf,
    /// One for each file of the reading's sources, in their order.
    pub pages: Vec<Page>,
}

pub(super) struct Page {
    pub path: PathBuf,
    pub uri: Option<Uri>,
    pub lines: Lines,
    /// The part that is grammar.
    pub part: Range<usize>,
}

impl Map {
    pub fn bytes(&self, sources: &Sources, at: Location) -> Option<(&Page, Range<usize>)> {
        let (file, bytes) = sources.in_file(at)?;
        let index = sources.files().iter().position(|it| std::ptr::eq(it, file))?;
        Some((&self.pages[index], bytes))
    }

    pub fn locate(&self, sources: &Sources, at: Location) -> Option<lsp_types::Location> {
        let (page, bytes) = self.bytes(sources, at)?;
        Some(lsp_types::Location::new(page.uri.clone()?, page.lines.range(bytes)))
    }
}

impl Grammar {
    pub fn read(root: &Root, files: &Files) -> Option<Self> {
        Self::read_with(root, files, &|_, text| text.to_owned())
    }

    /// Reads each file as `alter` gives it back, which must be just as long.
    pub fn read_with(
        root: &Root,
        files: &Files,
        alter: &dyn Fn(&Path, &str) -> String,
    ) -> Option<Self> {
        let (text, is_rust) = (files.text(&root.path).ok()?, is_rust(&root.path));
        let near = root.path.parent().unwrap_or(&root.path);
        let folder = is_rust.then(|| package_folder(near)).flatten().unwrap_or(near.to_owned());
        let inputs = RefCell::new(vec![(root.path.clone(), Some(text.clone()))]);
        let load = |path: &Path| {
            let path = uri::resolved(path);
            let text = files.text(&path);
            inputs.borrow_mut().push((path.clone(), text.as_ref().ok().cloned()));
            text.map(|text| alter(&path, &text))
        };
        let around = Surroundings { folder: &folder, settings: &files.settings, load: &load };
        let name = root.path.strip_prefix(&folder).unwrap_or(&root.path).to_string_lossy();
        let (part, reading) = if is_rust {
            let part = read::macro_calls(&text).get(root.call)?.clone();
            (part.clone(), around.call(&name, &alter(&root.path, &text), part))
        } else {
            (0..text.len(), around.file(&name, &alter(&root.path, &text)))
        };
        let inputs = inputs.into_inner();
        let page = |(path, text): &(PathBuf, Option<Arc<str>>)| {
            let (lines, path) = (Lines::new(text.clone()?), path.clone());
            Some(Page { uri: files.uri(&path), path, part: 0..lines.text.len(), lines })
        };
        let mut pages: Vec<Page> = inputs.iter().filter_map(page).collect();
        pages[0].part = part;
        Some(Self { reading, map: Map { folder, pages }, inputs })
    }

    pub fn page(&self, path: &Path) -> Option<&Page> {
        self.map.pages.iter().find(|it| it.path == path)
    }

    pub fn bytes(&self, at: Location) -> Option<(&Page, Range<usize>)> {
        self.map.bytes(&self.reading.sources, at)
    }

    pub fn locate(&self, at: Location) -> Option<lsp_types::Location> {
        self.map.locate(&self.reading.sources, at)
    }
}

/// The outermost grammars that hold a file.
pub(super) fn roots(path: &Path, files: &Files) -> Vec<Root> {
    let candidates =
        files.likely_includers(path).into_iter().flat_map(|it| starting_in(&it, files));
    // A slip in the including file must not make this one a grammar of its own.
    let holds = |root: Root| {
        Some((Grammar::repaired(&root, files)?, root)).filter(|it| it.0.page(path).is_some())
    };
    let holders: Vec<(Grammar, Root)> = candidates.filter_map(holds).collect();
    let is_outermost = |root: &&Root| {
        !holders
            .iter()
            .any(|(other, start)| start.path != root.path && other.page(&root.path).is_some())
    };
    let outermost: Vec<Root> =
        holders.iter().map(|it| &it.1).filter(is_outermost).cloned().collect();
    if outermost.is_empty() { starting_in(path, files) } else { outermost }
}

fn starting_in(path: &Path, files: &Files) -> Vec<Root> {
    let calls = || files.text(path).map_or(0, |text| read::macro_calls(&text).len().min(CALLS));
    let count = if is_rust(path) { calls() } else { 1 };
    (0..count).map(|call| Root { path: path.to_owned(), call }).collect()
}
