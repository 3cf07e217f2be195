//! The small pieces of markup. Every text that comes from a grammar passes through [`escape`].

use foretell_core::TerminalSet;
use foretell_core::ids::NonterminalId;
use foretell_core::sets::Symbol;

use crate::listing::Listing;
use crate::output::visible_except;

pub(super) fn escape(text: &str) -> String {
    let mut html = String::new();
    for letter in visible_except(text, &['\n']).chars() {
        match letter {
            '&' => html += "&amp;",
            '<' => html += "&lt;",
            '>' => html += "&gt;",
            '"' => html += "&quot;",
            _ => html.push(letter),
        }
    }
    html
}

/// A link to the element with the id `kind-name`.
pub(super) fn link(kind: &str, name: &str, text: &str) -> String {
    format!(r##"<a href="#{kind}-{}">{}</a>"##, escape(name), escape(text))
}

/// The attribute that [`link`] leads to.
pub(super) fn id(kind: &str, name: &str) -> String {
    format!(r#"id="{kind}-{}""#, escape(name))
}

pub(super) fn terminals(listing: &Listing, set: &TerminalSet) -> String {
    let members: Vec<String> = listing.terminals(set).iter().map(|it| terminal(it)).collect();
    if members.is_empty() { "∅".to_owned() } else { members.join(" ") }
}

pub(super) fn terminal(name: &str) -> String {
    format!("<kbd>{}</kbd>", escape(name))
}

/// A production whose nonterminals lead to their sets.
pub(super) fn production(listing: &Listing, head: NonterminalId, body: &[Symbol]) -> String {
    let symbol = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(id) => terminal(&listing.terminal(id)),
        Symbol::Nonterminal(id) => link("sets", listing.name(id), listing.name(id)),
    };
    let symbols: Vec<String> = body.iter().map(symbol).collect();
    let body = if body.is_empty() { "ε".to_owned() } else { symbols.join(" ") };
    format!("{} → {body}", escape(listing.name(head)))
}
