//! From a file to a sheet.

use std::collections::HashMap;

use super::header::HeaderSearch;
use super::sheet::Sheet;
use crate::formats::sheet::fields::{Mapping, Subject};
use crate::formats::sheet::file::{SheetError, SheetLimits, Table, delimited, is_workbook, workbook};
use crate::formats::sheet::options::{HiddenRows, SheetOptions};
use crate::formats::sheet::reading::{Notice, Notices};
use crate::model::{Fault, InputError};

impl Sheet {
    /// Reads a workbook or delimited text, told apart by content: browsers and curl often send the wrong type.
    pub fn open(
        bytes: &[u8],
        subject: Subject,
        options: &SheetOptions,
        limits: SheetLimits,
    ) -> Result<Self, SheetError> {
        let mappings = Mapping::all_of(options)?;
        let search = HeaderSearch { subject, mappings: &mappings };
        let mut table = if is_workbook(bytes) {
            let wanted = options.sheet.as_deref().filter(|name| !name.is_empty());
            workbook::read(bytes, wanted, limits, |top| search.fitness(&top.rows))?
        } else {
            delimited::read(bytes, options.encoding.as_deref(), limits, |top| search.best_row(top))?
        };
        let header = search.find(&table.rows, table.delimiter.is_some());
        let header = header.ok_or_else(|| InputError::from(Fault::new("", "the sheet is empty")))?;
        limits.admit(0, header.titles.len())?;

        let mut notices = Notices::default();
        let mut body = table.rows.split_off(header.row + 1);
        let titles = table.rows.swap_remove(header.row);
        if header.has_units_row {
            notices.add_for_row(body.remove(0).number, Notice::note("units_row", "is read as the columns' units"));
        }
        // Printed or joined sheets repeat their header.
        body.retain(|row| row.cells != titles.cells);
        table.rows = body;
        treat_hidden_rows(&mut table, options.hidden_rows, &mut notices);

        let mut sheet = Self {
            subject,
            options: options.clone(),
            mappings,
            table,
            header_row: titles.number,
            titles: header.titles,
            columns: Vec::new(),
            has_sides: false,
            unread_pickup: None,
            stored_kinds: HashMap::new(),
            clashes: Vec::new(),
            notices,
        };
        sheet.place_columns();
        sheet.look_for_shipments();
        sheet.pass_over_totals();
        Ok(sheet)
    }
}

fn treat_hidden_rows(table: &mut Table, choice: Option<HiddenRows>, notices: &mut Notices) {
    let notice = match choice {
        None => Notice::warning("hidden_rows", "hidden, but read; the option hidden_rows=skip leaves such rows out"),
        Some(HiddenRows::Read) => Notice::note("hidden_rows", "hidden, but read"),
        Some(HiddenRows::Skip) => Notice::note("hidden_rows", "hidden, and left out"),
    };
    for row in table.rows.iter().filter(|row| row.is_hidden) {
        notices.add_for_row(row.number, notice.clone());
    }
    table.rows.retain(|row| !row.is_hidden || choice != Some(HiddenRows::Skip));
}
