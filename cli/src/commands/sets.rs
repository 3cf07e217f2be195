//! `foretell sets`.

use std::io::{self, Write};

use foretell_core::TerminalSet;
use serde_json::{Value, json};

use crate::arguments::View;
use crate::listing::Listing;
use crate::output::{Colour, Outcome, padding, print, print_json, visible, width};
use crate::prediction::{Prediction, Row, Status};

/// Productions are lined up unless they are wider than this.
const ALIGNED: usize = 48;

pub(super) fn show(listing: &Listing, prediction: &Prediction, arguments: &View) -> Outcome {
    if arguments.json {
        return print_json(&to_json(listing, prediction));
    }
    print(|out| {
        for (index, row) in prediction.rows.iter().enumerate() {
            if index > 0 {
                writeln!(out)?;
            }
            write_block(out, listing, prediction, row)?;
        }
        Ok(())
    })
}

fn write_block(
    out: &mut dyn Write,
    listing: &Listing,
    Prediction { sets, .. }: &Prediction,
    row: &Row,
) -> io::Result<()> {
    let id = row.nonterminal;
    let braced = |set: &TerminalSet| match listing.terminals(set).join(" ") {
        members if members.is_empty() => "{ }".to_owned(),
        members => format!("{{ {members} }}"),
    };
    match &listing.nonterminals[id].written_as {
        Some(text) => writeln!(out, "{}, from {}", listing.name(id), visible(text))?,
        None => writeln!(out, "{}", listing.name(id))?,
    }
    writeln!(out, "  nullable  {}", if sets.nullable[id] { "yes" } else { "no" })?;
    writeln!(out, "  FIRST     {}", braced(&sets.first[id]))?;
    writeln!(out, "  FOLLOW    {}", braced(&sets.follow[id]))?;
    let bodies = &listing.bodies[id];
    let productions: Vec<String> = bodies.iter().map(|it| listing.production(id, it)).collect();
    let columns = productions.iter().map(|it| width(it)).filter(|&it| it <= ALIGNED).max();
    for (production, body) in productions.iter().zip(bodies) {
        let gap = padding(production, columns.unwrap_or(0));
        writeln!(out, "  SELECT    {production}{gap}  {}", braced(&sets.select(id, body)))?;
    }
    for (status, terminals) in row.remarks(listing) {
        let colour = Colour(status == Status::Conflict && Colour::of(&io::stdout()).0);
        let (name, gap) = (colour.red(status.name()), padding(status.name(), 9));
        writeln!(out, "  {name}{gap} {{ {terminals} }}")?;
    }
    Ok(())
}

fn to_json(listing: &Listing, Prediction { sets, rows, .. }: &Prediction) -> Value {
    let plain = listing.plain;
    let nonterminal = |row: &Row| {
        let id = row.nonterminal;
        let productions = listing.bodies[id].iter().map(|body| {
            json!({ "body": listing.symbols(body), "select": plain.names(&sets.select(id, body)) })
        });
        json!({
            "name": listing.name(id),
            "rule": listing.rule_name(id),
            "nullable": sets.nullable[id],
            "first": plain.names(&sets.first[id]),
            "follow": plain.names(&sets.follow[id]),
            "lookahead": plain.names(&row.terminals(Status::Raced)),
            "productions": productions.collect::<Value>(),
        })
    };
    json!({
        "starts": listing.starts.iter().map(|&id| listing.name(id)).collect::<Value>(),
        "nonterminals": rows.iter().map(nonterminal).collect::<Value>(),
    })
}
