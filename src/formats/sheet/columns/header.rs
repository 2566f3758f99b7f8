//! Finds the header among the top rows, and the titles and units of the columns.

use std::collections::{BTreeSet, HashSet};

use crate::formats::sheet::cells::Unit;
use crate::formats::sheet::fields::{Claim, Mapping, Meaning, Subject};
use crate::formats::sheet::file::{Cell, HEADER_SEARCH, Row};
use crate::formats::sheet::vocabulary::{simplified, words};

pub(super) struct Header {
    /// A position among the table's rows.
    pub row: usize,
    /// Whether the row below it holds units, and no item.
    pub has_units_row: bool,
    pub titles: Vec<Title>,
}

pub(super) struct Title {
    pub position: usize,
    pub text: String,
    /// From the row of units.
    pub unit: Option<String>,
}

/// Knows which titles mean something.
pub(super) struct HeaderSearch<'a> {
    pub subject: Subject,
    pub mappings: &'a [Mapping],
}

impl HeaderSearch<'_> {
    /// The pointers of the fields that `row` could name.
    fn pointers(&self, row: &Row) -> HashSet<&'static str> {
        let meaning = |title: &str| {
            let mapped = self.mappings.iter().find(|mapping| mapping.is_for(title));
            let mapped = mapped.and_then(|mapping| mapping.meaning(self.subject));
            let plain = || Meaning::all_of(title, self.subject).into_iter().min_by_key(|meaning| meaning.claim);
            // "Pickup" by itself is more often a kind than a title.
            let at_side = || Meaning::all_at_sides(title, self.subject).into_iter().find(|at| at.claim <= Claim::Sure);
            mapped.or_else(plain).or_else(at_side)
        };
        let meanings = row.cells.iter().filter_map(|(_, cell)| meaning(cell.as_text()?));
        meanings.map(|meaning| meaning.field.plain_pointer()).collect()
    }

    /// The position of the first of the top rows that names the most fields, and how many. Else that of the widest.
    pub fn best_row(&self, rows: &[Row]) -> Option<(usize, usize)> {
        let rank = |row: &Row| match self.pointers(row) {
            pointers if pointers.is_empty() => (0, row.cells.len()),
            pointers => (pointers.len(), usize::from(has(&pointers, self.essential()))),
        };
        let ranks = rows.iter().take(HEADER_SEARCH).map(rank).enumerate();
        ranks.rev().max_by_key(|&(_, rank)| rank).map(|(position, (known, _))| (position, known))
    }

    /// 0 for a table that lacks what cannot be done without, and then more for each other main column.
    pub fn fitness(&self, rows: &[Row]) -> usize {
        let pointers = self.best_row(rows).map(|(position, _)| self.pointers(&rows[position])).unwrap_or_default();
        let main = ["/id", "/kind", "/location", "/quantity", "/capacity", "/availability/origin"];
        if has(&pointers, self.essential()) { main.iter().filter(|prefix| has(&pointers, prefix)).count() } else { 0 }
    }

    fn essential(&self) -> &'static str {
        if self.subject == Subject::Tasks { "/location" } else { "/capacity" }
    }

    /// With `has_fixed_width`, a cell beyond the last title gets no column. None if there are no rows.
    pub fn find(&self, rows: &[Row], has_fixed_width: bool) -> Option<Header> {
        let (mut position, _) = self.best_row(rows)?;
        // A title that is merged with the cell below it makes a header of two rows, of which the lower is the finer.
        if rows.get(position + 1).is_some_and(|below| !below.merged.is_empty() && !holds_units(below)) {
            position += 1;
        }
        let row = &rows[position];
        let units = rows.get(position + 1).filter(|below| holds_units(below));
        let last_titled = row.cells.last().map_or(0, |&(column, _)| column);
        let used: BTreeSet<_> = rows[position..].iter().flat_map(|row| &row.cells).map(|&(column, _)| column).collect();
        let unit_of = |column| units.filter(|units| !units.merged.contains(&column))?.cell(column).map(Cell::text);
        let title = |column: usize| Title {
            position: column,
            text: match row.cell(column) {
                Some(_) => full_title(column, row, rows[..position].last()),
                None => format!("column {}", column + 1),
            },
            unit: unit_of(column),
        };
        let titles = used.into_iter().filter(|&column| !has_fixed_width || column <= last_titled).map(title).collect();
        Some(Header { row: position, has_units_row: units.is_some(), titles })
    }
}

fn has(pointers: &HashSet<&str>, prefix: &str) -> bool {
    pointers.iter().any(|pointer| pointer.starts_with(prefix))
}

/// A title that occurs twice, as "Lat" may under "Start" and under "End", takes that of its group along.
fn full_title(column: usize, header: &Row, above: Option<&Row>) -> String {
    let cell = header.cell(column);
    let text = cell.map(Cell::text).unwrap_or_default();
    let is_repeated = header.cells.iter().any(|(other, same)| *other != column && Some(same) == cell);
    let group = above.and_then(|above| above.cells.iter().rfind(|&&(start, _)| start <= column));
    match group {
        Some((_, group)) if is_repeated => format!("{} {text}", group.text()),
        _ => text,
    }
}

/// Every item has a number somewhere, and a row of units has none.
fn holds_units(row: &Row) -> bool {
    let is_unit = |text: &str| {
        Unit::all_named(&simplified(text)).next().is_some() || words("unit of a position").contain(text) || text == "°"
    };
    let texts: Option<Vec<_>> = row.cells.iter().map(|(_, cell)| cell.as_text()).collect();
    texts.is_some_and(|texts| {
        texts.iter().any(|text| is_unit(text))
            && texts.iter().all(|text| is_unit(text) || !text.contains(|c: char| c.is_ascii_digit()))
    })
}
