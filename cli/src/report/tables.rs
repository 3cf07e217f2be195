//! The sections of the report that show the rewritten grammar: its sets and its table.

use foretell_core::ids::TerminalId;

use super::Page;
use super::html::{self, escape, id, link};
use crate::prediction::{Row, Status};

/// A table with more columns than this is cut into bands.
const BAND: usize = 100;

impl Page<'_> {
    pub(super) fn sets(&self) -> String {
        let mut html = String::from(
            "<p>These are the sets of the rewritten grammar. Each production is listed with its \
             number and its SELECT set. <kbd>$</kbd> is the end of the input.</p>\n",
        );
        html.extend(self.table.rows.iter().map(|row| self.sets_of(row)));
        html
    }

    fn sets_of(&self, row: &Row) -> String {
        let (listing, sets, head) = (&self.listing, &self.table.sets, row.nonterminal);
        let (name, rule) = (listing.name(head), self.written_name(listing.nonterminals[head].rule));
        let mut html = format!(
            "<article {}><h3>{}{}<span class=links>{} {}</span></h3>\n<table class=sets>\
             <tr><th>FIRST<td colspan=2>{}<tr><th>FOLLOW<td colspan=2>{}\n",
            id("sets", name),
            escape(name),
            if sets.nullable[head] { " <span class=tag>nullable</span>" } else { "" },
            link("rule", rule, &format!("rule {rule}")),
            link("row", name, "table row"),
            html::terminals(listing, &sets.first[head]),
            html::terminals(listing, &sets.follow[head]),
        );
        for (number, body) in (row.first_number..).zip(&listing.bodies[head]) {
            html += &format!(
                "<tr id=production-{number} class=production><th>{number}<td>{}<td class=select>{}\n",
                html::production(listing, head, body),
                html::terminals(listing, &sets.select(head, body)),
            );
        }
        for (status, _) in row.remarks(listing) {
            let (name, terminals) = (status.name(), row.terminals(status));
            let terminals = html::terminals(listing, &terminals);
            html += &format!("<tr class={name}><th>{name}<td colspan=2>{terminals}\n");
        }
        html + "</table></article>\n"
    }

    pub(super) fn grid(&self) -> String {
        let mut html = String::from("<ul class=legend>");
        for status in [Status::Single].into_iter().chain(Status::MARKED) {
            if let Some((mark, meaning)) = status.legend().split_once(' ')
                && self.table.count(status) > 0
            {
                let (class, mark) = (status.name(), escape(mark));
                html += &format!("<li><span class={class}>{mark}</span> {}", escape(meaning));
            }
        }
        html += "</ul>\n";
        let mut has_anchor = vec![false; self.table.rows.len()];
        html.extend(self.table.columns.chunks(BAND).map(|band| self.band(band, &mut has_anchor)));
        html
    }

    fn band(&self, band: &[TerminalId], has_anchor: &mut [bool]) -> String {
        let mut html =
            String::from("<div class=scroll tabindex=0><table class=grid><thead><tr><td>");
        for &terminal in band {
            html += &format!("<th scope=col>{}", escape(&self.listing.terminal(terminal)));
        }
        html += "<tbody>\n";
        for (row, has_anchor) in self.table.rows.iter().zip(has_anchor) {
            if band.iter().all(|&terminal| row.cell(terminal).is_none()) {
                continue;
            }
            let name = self.listing.name(row.nonterminal);
            let anchor =
                if std::mem::replace(has_anchor, true) { String::new() } else { id("row", name) };
            html += &format!("<tr {anchor}><th scope=row>{}", link("sets", name, name));
            let number = |number: usize| {
                let body = &self.listing.bodies[row.nonterminal][number - row.first_number];
                let title: String =
                    self.listing.production(row.nonterminal, body).chars().take(120).collect();
                format!(
                    r##"<a href="#production-{number}" title="{}">{number}</a>"##,
                    escape(&title)
                )
            };
            for &terminal in band {
                html += &match row.cell(terminal) {
                    Some(cell) => {
                        format!("<td class={}>{}", cell.status.name(), cell.spell(number, "&gt;"))
                    }
                    None => "<td>".to_owned(),
                };
            }
            html.push('\n');
        }
        html + "</table></div>\n"
    }
}
