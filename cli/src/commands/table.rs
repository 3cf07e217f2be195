//! `foretell table`.

use std::io::{self, Write};

use foretell_core::ids::TerminalId;
use serde_json::{Value, json};

use crate::arguments::View;
use crate::listing::Listing;
use crate::output::{Colour, Outcome, counted, padding, print, print_json, width};
use crate::prediction::{Cell, Prediction, Row, Status};

/// A table that is wider than this is cut into bands of columns.
const PAGE: usize = 100;

pub(super) fn show(listing: &Listing, prediction: &Prediction, arguments: &View) -> Outcome {
    if arguments.json {
        return print_json(&to_json(listing, prediction));
    }
    print(|out| {
        write_productions(out, listing, prediction)?;
        write_grid(out, listing, prediction)?;
        writeln!(out)?;
        for status in Status::MARKED {
            if prediction.count(status) > 0 {
                writeln!(out, "{}", status.legend())?;
            }
        }
        match prediction.count(Status::Conflict) {
            0 => writeln!(out, "no conflicts"),
            cells => writeln!(out, "{}", counted(cells, "conflicting cell")),
        }
    })
}

fn write_productions(out: &mut dyn Write, listing: &Listing, table: &Prediction) -> io::Result<()> {
    let digits = listing.bodies.iter().map(Vec::len).sum::<usize>().to_string().len();
    for row in &table.rows {
        for (number, body) in (row.first_number..).zip(&listing.bodies[row.nonterminal]) {
            writeln!(out, "{number:digits$}  {}", listing.production(row.nonterminal, body))?;
        }
    }
    Ok(())
}

fn text(cell: &Cell) -> String {
    cell.spell(|number| number.to_string(), ">")
}

fn write_grid(out: &mut dyn Write, listing: &Listing, table: &Prediction) -> io::Result<()> {
    let margin = table.rows.iter().map(|row| width(listing.name(row.nonterminal))).max();
    let margin = margin.unwrap_or(0);
    let (mut band, mut filled) = (Vec::new(), margin);
    for &terminal in &table.columns {
        let cells = table.rows.iter().filter_map(|row| row.cell(terminal));
        let columns =
            cells.map(|it| text(it).len()).fold(width(&listing.terminal(terminal)), usize::max);
        if filled + 2 + columns > PAGE && !band.is_empty() {
            write_band(out, listing, &table.rows, margin, &std::mem::take(&mut band))?;
            filled = margin;
        }
        band.push((terminal, columns));
        filled += 2 + columns;
    }
    write_band(out, listing, &table.rows, margin, &band)
}

/// Writes some columns, each with its width, and the rows that have something in them.
fn write_band(
    out: &mut dyn Write,
    listing: &Listing,
    rows: &[Row],
    margin: usize,
    band: &[(TerminalId, usize)],
) -> io::Result<()> {
    let colour = Colour::of(&io::stdout());
    let mut line = " ".repeat(margin);
    for &(terminal, columns) in band {
        let name = listing.terminal(terminal);
        line += &format!("  {name}{}", padding(&name, columns));
    }
    writeln!(out, "\n{}", line.trim_end())?;
    for row in rows.iter().filter(|row| band.iter().any(|it| row.cell(it.0).is_some())) {
        let name = listing.name(row.nonterminal);
        line = format!("{name}{}", padding(name, margin));
        for &(terminal, columns) in band {
            let cell = row.cell(terminal);
            let text = cell.map_or(".".to_owned(), text);
            let is_conflict = cell.is_some_and(|it| it.status == Status::Conflict);
            let shown = Colour(colour.0 && is_conflict).red(&text);
            line += &format!("  {shown}{}", padding(&text, columns));
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

fn to_json(listing: &Listing, table: &Prediction) -> Value {
    let terminal = |id: TerminalId| listing.plain.terminals[id].name();
    let (mut productions, mut cells) = (Vec::new(), Vec::new());
    for row in &table.rows {
        let name = listing.name(row.nonterminal);
        for (number, body) in (row.first_number..).zip(&listing.bodies[row.nonterminal]) {
            productions
                .push(json!({ "number": number, "head": name, "body": listing.symbols(body) }));
        }
        cells.extend(row.cells().map(|(id, cell)| {
            json!({
                "nonterminal": name,
                "terminal": terminal(id),
                "productions": cell.productions,
                "status": cell.status.name(),
            })
        }));
    }
    json!({
        "terminals": table.columns.iter().map(|&id| terminal(id)).collect::<Value>(),
        "nonterminals": listing.shown.iter().map(|&id| listing.name(id)).collect::<Value>(),
        "productions": productions,
        "cells": cells,
        "conflicts": table.count(Status::Conflict),
    })
}
