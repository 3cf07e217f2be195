//! Between the protocol's addresses and paths.

use std::fmt::Write as _;
use std::path::{Path, PathBuf};

use lsp_types::Uri;

/// The path of a `file:` address. Any other, such as that of an unsaved buffer, is its own name.
pub(super) fn to_path(uri: &Uri) -> PathBuf {
    if !uri.scheme().is_some_and(|it| it.eq_lowercase("file")) {
        return uri.as_str().into();
    }
    let path = uri.path().as_estr().decode().into_string_lossy();
    let host = uri.authority().map_or("", |it| it.host().as_str());
    resolved(Path::new(&match host {
        // `/C:/folder` has a slash too many.
        "" | "localhost" if cfg!(windows) => path.trim_start_matches('/').to_owned(),
        "" | "localhost" => path.into_owned(),
        _ => format!("//{host}{path}"),
    }))
}

/// One spelling for each file, whether or not it has been saved yet.
pub(super) fn resolved(path: &Path) -> PathBuf {
    let unsaved = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(unsaved).unwrap_or_else(|| path.components().collect())
}

pub(super) fn from_path(path: &Path) -> Option<Uri> {
    let mut path = path.to_str()?.to_owned();
    if cfg!(windows) {
        path = format!("/{}", path.trim_start_matches(r"\\?\").replace('\\', "/"));
    }
    let mut uri = "file://".to_owned();
    for byte in path.bytes() {
        match byte.is_ascii_alphanumeric() || b"/-._~:".contains(&byte) {
            true => uri.push(byte.into()),
            false => write!(uri, "%{byte:02X}").ok()?,
        }
    }
    uri.parse().ok()
}
