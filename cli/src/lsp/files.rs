//! The texts that the server sees: the editor's buffers first, and then the disk.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use foretell_core::limits;
use foretell_core::read::{self, FileError};
use lsp_types::Uri;

use super::uri;
use crate::document::{RUST_BYTES, package_folder};

/// A search for the files that include others looks at this many names.
const SEARCHED: usize = 20_000;

#[derive(Clone)]
pub(super) struct Buffer {
    pub uri: Uri,
    pub version: i32,
    pub text: Arc<str>,
}

/// A copy is cheap, and is what a check works on.
#[derive(Clone, Default)]
pub(super) struct Files {
    pub open: BTreeMap<PathBuf, Buffer>,
    /// The editor's workspace.
    pub folders: Vec<PathBuf>,
    /// What holds for `#[cfg]`.
    pub settings: Vec<String>,
    /// The files on disk that may have an `include`.
    includers: BTreeSet<PathBuf>,
}

pub(super) fn is_rust(path: &Path) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case("rs"))
}

impl Files {
    pub fn text(&self, path: &Path) -> Result<Arc<str>, FileError> {
        if let Some(buffer) = self.open.get(path) {
            return Ok(buffer.text.clone());
        }
        // Opening a pipe could wait for ever.
        if !path.metadata().map_err(FileError::Io)?.is_file() {
            return Err(FileError::Io(io::Error::other("it is not a regular file")));
        }
        let limit = if is_rust(path) { RUST_BYTES } else { limits::FILE_BYTES };
        Ok(read::read_text(&mut fs::File::open(path).map_err(FileError::Io)?, limit)?.into())
    }

    /// The editor's own address for an open file, which may lead through a link.
    pub fn uri(&self, path: &Path) -> Option<Uri> {
        self.open.get(path).map(|it| it.uri.clone()).or_else(|| uri::from_path(path))
    }

    /// The files that seem to include this one, directly or not, going by its name alone.
    pub fn likely_includers(&self, path: &Path) -> Vec<PathBuf> {
        let all: BTreeSet<_> = self.includers.iter().chain(self.open.keys()).collect();
        let mut rest: Vec<_> =
            all.into_iter().filter_map(|it| Some((it, self.text(it).ok()?))).collect();
        rest.retain(|(other, text)| *other != path && text.contains("include"));
        let (mut found, mut next) = (vec![path.to_owned()], 0);
        while let Some(name) = found.get(next).and_then(|it| it.file_name()) {
            let name = name.to_string_lossy().into_owned();
            found.extend(
                rest.extract_if(.., |(_, text)| text.contains(&name)).map(|it| it.0.clone()),
            );
            next += 1;
        }
        found.split_off(1)
    }

    /// Looks for files with an `include`: around this one first, then in its package and workspace.
    pub fn search_around(&mut self, path: &Path) {
        let Some(near) = path.parent().filter(|_| path.is_absolute()) else { return };
        let workspace = self.folders.iter().filter(|it| path.starts_with(it)).cloned();
        let starts: Vec<_> =
            [near.to_owned()].into_iter().chain(package_folder(near)).chain(workspace).collect();
        let (mut seen, mut budget) = (BTreeSet::new(), SEARCHED);
        for start in starts {
            let mut folders = VecDeque::from([start]);
            while let Some(folder) = folders.pop_front().filter(|_| budget > 0) {
                let entries = seen.insert(folder.clone()).then(|| folder.read_dir().ok()).flatten();
                for entry in entries.into_iter().flatten().flatten().take(budget) {
                    budget -= 1;
                    let name = entry.file_name().to_string_lossy().into_owned();
                    if !entry.file_type().is_ok_and(|it| it.is_dir()) {
                        self.note(&entry.path());
                    } else if !name.starts_with('.') && name != "target" && name != "node_modules" {
                        folders.push_back(entry.path());
                    }
                }
            }
        }
    }

    /// Remembers a file if it may include another.
    pub fn note(&mut self, path: &Path) {
        let is_grammar = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("grammar"));
        let includes =
            |text: Arc<str>| text.contains("include") && (is_grammar || text.contains("grammar!"));
        if (is_grammar || is_rust(path)) && self.text(path).is_ok_and(includes) {
            self.includers.insert(uri::resolved(path));
        }
    }
}
