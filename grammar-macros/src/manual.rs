//! Turns the pages under `docs/` into modules, so that rustdoc and editors show the manual.
//!
//! `include_str!` alone would not do: the pages link to each other by file name, which leads
//! nowhere in rustdoc.

use std::fs;
use std::path::Path;

/// The source of one documented module for each page in `folder`.
///
/// Documentation is no reason to fail a build. If the pages are not there, as in a checkout without
/// symbolic links, there are no modules.
pub(crate) fn modules(folder: &Path) -> String {
    let Ok(entries) = fs::read_dir(folder) else { return String::new() };
    let mut pages: Vec<String> = Vec::new();
    for entry in entries.flatten() {
        let file = entry.file_name();
        if let Some(name) = file.to_str().and_then(page_name)
            && let Ok(text) = fs::read_to_string(entry.path())
        {
            let page = format!("#[doc = {:?}] pub mod r#{name} {{}}", with_module_links(&text));
            // The order of a folder's entries differs from one machine to the next. `sort` would double
            // the code of this crate, which every build waits for.
            let place = pages.iter().position(|other| *other > page).unwrap_or(pages.len());
            pages.insert(place, page);
        }
    }
    pages.concat()
}

/// `errors` for `errors.md`. Only a file whose stem can name a module is a page.
fn page_name(file: &str) -> Option<&str> {
    let name = file.strip_suffix(".md")?;
    (!name.is_empty() && name.bytes().all(|byte| byte.is_ascii_lowercase())).then_some(name)
}

/// Points each link to a page at that page's module.
fn with_module_links(text: &str) -> String {
    let mut pieces = text.split("](");
    let mut result = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let (file, rest) = piece.split_at(piece.find(['#', ')']).unwrap_or(0));
        result += &match page_name(file) {
            Some(name) => format!("](crate::manual::{name}{rest}"),
            None => format!("]({piece}"),
        };
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn links_to_pages_lead_to_modules_and_keep_their_anchors() {
        assert_eq!(
            with_module_links("[a](errors.md), [b](language.md#depth)."),
            "[a](crate::manual::errors), [b](crate::manual::language#depth)."
        );
    }

    #[test]
    fn other_links_and_code_stay() {
        let text = "[a](#depth) [b](https://example.org/errors.md) `table[i](x)` ](";
        assert_eq!(with_module_links(text), text);
    }

    #[test]
    fn a_missing_folder_gives_no_modules() {
        assert_eq!(modules(Path::new("no such folder")), "");
    }
}
