//! Definitions, references and the outline.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use foretell_core::outline::{Declaration, Declares};
use foretell_core::written::Word;
use lsp_types::{
    DocumentSymbol, Location, Position, Range, SymbolInformation, SymbolKind,
    TextDocumentPositionParams,
};

use super::files::Files;
use super::grammar::{Grammar, Root, roots};
use super::uri;

/// A name under the cursor.
pub(super) struct Target {
    pub root: Root,
    pub grammar: Grammar,
    pub word: Word,
    /// The place in the outline of the item that it stands in.
    item: usize,
}

/// One place where a name stands.
pub(super) struct Mention {
    pub path: PathBuf,
    pub at: Location,
    pub declares: bool,
}

/// Each grammar that holds the file.
pub(super) fn grammars(path: &Path, files: &Files) -> impl Iterator<Item = (Root, Grammar)> {
    let read = |root: Root| Grammar::repaired(&root, files).map(|grammar| (root, grammar));
    roots(path, files).into_iter().filter_map(read)
}

fn words(item: &Declaration) -> impl Iterator<Item = &Word> {
    [&item.name].into_iter().chain(&item.parameters).chain(&item.uses).chain(&item.operators)
}

impl Target {
    pub fn at(place: &TextDocumentPositionParams, files: &Files) -> Option<Self> {
        let path = uri::to_path(&place.text_document.uri);
        grammars(&path, files).find_map(|(root, grammar)| {
            let offset = grammar.page(&path)?.lines.offset(place.position);
            // The cursor may stand just after a name.
            let is_here = |word: &&Word| {
                let (page, bytes) = grammar.bytes(word.at).unzip();
                page.is_some_and(|it| it.path == path)
                    && bytes.is_some_and(|it| (it.start..=it.end).contains(&offset))
            };
            let mut items = grammar.reading.grammar.outline.iter().enumerate();
            let (item, word) =
                items.find_map(|(index, it)| Some((index, words(it).find(is_here)?.clone())))?;
            Some(Self { root, grammar, word, item })
        })
    }

    pub fn item(&self) -> &Declaration {
        &self.grammar.reading.grammar.outline[self.item]
    }

    /// Whether it is a path, a literal or a skip, which no rule uses by name.
    pub fn is_no_symbol(&self) -> bool {
        !self.item().is_symbol()
    }

    pub fn is_parameter(&self) -> bool {
        self.item().has_parameter(&self.word.text) && self.word.at != self.item().name.at
    }

    /// Every place where it stands, and the grammars that those are part of.
    pub fn mentions(&self, files: &Files) -> (Vec<Mention>, Vec<Root>) {
        let name = &self.word.text;
        if self.is_no_symbol() || self.is_parameter() {
            let item = self.item();
            let declared = if item.is_symbol() {
                &item.parameters[..]
            } else {
                std::slice::from_ref(&item.name)
            };
            let words =
                declared.iter().map(|it| (it, true)).chain(item.uses.iter().map(|it| (it, false)));
            return (mentions_among(&self.grammar, words, name), vec![self.root.clone()]);
        }
        // A file may be part of several grammars, and then the name is shared by them all.
        let mut found = symbol_mentions(&self.grammar, name);
        let (mut known, mut searched) = (vec![self.root.clone()], BTreeSet::new());
        while let Some(path) =
            found.iter().map(|it| it.path.clone()).find(|it| !searched.contains(it))
        {
            for root in roots(&path, files) {
                if !known.contains(&root) {
                    found.extend(
                        Grammar::repaired(&root, files)
                            .iter()
                            .flat_map(|it| symbol_mentions(it, name)),
                    );
                    known.push(root);
                }
            }
            searched.insert(path);
        }
        found.sort_by(|one, other| {
            (&one.path, one.at.range.start).cmp(&(&other.path, other.at.range.start))
        });
        found.dedup_by(|one, other| one.at == other.at);
        (found, known)
    }

    pub fn definitions(&self, files: &Files) -> Vec<Location> {
        if self.item().kind == Declares::Include {
            let path = uri::resolved(&self.grammar.map.folder.join(&self.word.text));
            let start = Range::new(Position::new(0, 0), Position::new(0, 0));
            let uri = self.grammar.page(&path).and_then(|it| it.uri.clone());
            return Vec::from_iter(uri.map(|uri| Location::new(uri, start)));
        }
        self.mentions(files).0.into_iter().filter(|it| it.declares).map(|it| it.at).collect()
    }
}

fn symbol_mentions(grammar: &Grammar, name: &str) -> Vec<Mention> {
    let (outline, mut words) = (&grammar.reading.grammar.outline, Vec::new());
    // In a level, a name that is no token's belongs to an alternative.
    let is_rule = outline.iter().any(|it| it.kind == Declares::Rule && it.name.text == name);
    for item in outline {
        words.extend(item.is_symbol().then_some((&item.name, true)));
        let uses = if item.has_parameter(name) { &[] } else { &item.uses[..] };
        let operators = if is_rule { &[] } else { &item.operators[..] };
        words.extend(uses.iter().chain(operators).map(|it| (it, false)));
    }
    mentions_among(grammar, words.into_iter(), name)
}

fn mentions_among<'a>(
    grammar: &Grammar,
    words: impl Iterator<Item = (&'a Word, bool)>,
    name: &str,
) -> Vec<Mention> {
    let mention = |(word, declares): (&Word, bool)| {
        let path = grammar.bytes(word.at)?.0.path.clone();
        Some(Mention { path, at: grammar.locate(word.at)?, declares })
    };
    words.filter(|it| it.0.text == name).filter_map(mention).collect()
}

/// The items of one file, in order.
pub(super) fn outline(path: &Path, files: &Files) -> Vec<DocumentSymbol> {
    let mut symbols = Vec::new();
    for (_, grammar) in grammars(path, files) {
        let is_here =
            |item: &&Declaration| grammar.bytes(item.name.at).is_some_and(|it| it.0.path == path);
        let items = grammar.reading.grammar.outline.iter().filter(is_here);
        symbols.extend(items.filter_map(|item| symbol(&grammar, item)));
    }
    symbols.sort_by_key(|it| it.range.start);
    symbols.dedup_by_key(|it| it.range);
    symbols
}

/// The rules and tokens of every open file's grammar whose names hold the query, in any case.
pub(super) fn search(query: &str, files: &Files) -> Vec<SymbolInformation> {
    let roots: BTreeSet<Root> = files.open.keys().flat_map(|path| roots(path, files)).collect();
    let (query, mut found) = (query.to_lowercase(), Vec::new());
    for grammar in roots.iter().filter_map(|root| Grammar::repaired(root, files)) {
        let items = grammar.reading.grammar.outline.iter();
        for item in
            items.filter(|it| it.is_symbol() && it.name.text.to_lowercase().contains(&query))
        {
            let place = symbol(&grammar, item).zip(grammar.locate(item.name.at));
            found.extend(place.map(|(symbol, at)| flat(symbol, at.uri)));
        }
    }
    found.sort_by(|one, other| {
        (&one.location.uri, one.location.range.start)
            .cmp(&(&other.location.uri, other.location.range.start))
    });
    found.dedup();
    found
}

#[expect(deprecated, reason = "the type has a deprecated field, and no constructor")]
fn symbol(grammar: &Grammar, item: &Declaration) -> Option<DocumentSymbol> {
    let (kind, detail) = match item.kind {
        Declares::Rule => (SymbolKind::FUNCTION, None),
        Declares::Include => (SymbolKind::FILE, Some("include")),
        Declares::Skip => (SymbolKind::STRING, Some("skip")),
        _ => (SymbolKind::CONSTANT, Some("token")),
    };
    // A pattern or a literal may be blank, which no name may be.
    let (page, bytes) = grammar.bytes(item.name.at)?;
    let is_a_name = item.is_symbol();
    Some(DocumentSymbol {
        name: if is_a_name {
            item.name.text.clone()
        } else {
            page.lines.text[bytes].lines().next()?.to_owned()
        },
        detail: detail.map(str::to_owned),
        kind,
        tags: None,
        deprecated: None,
        range: grammar.locate(item.at)?.range,
        selection_range: grammar.locate(item.name.at)?.range,
        children: None,
    })
}

/// The older form of a symbol.
#[expect(deprecated, reason = "the type has a deprecated field, and no constructor")]
pub(super) fn flat(symbol: DocumentSymbol, uri: lsp_types::Uri) -> SymbolInformation {
    let (DocumentSymbol { name, kind, range, .. }, container_name) = (symbol, None);
    let location = Location::new(uri, range);
    SymbolInformation { name, kind, tags: None, deprecated: None, location, container_name }
}
