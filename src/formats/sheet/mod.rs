//! Tasks and vehicles from CSV and workbooks, as firms really export them.
//!
//! A [`Sheet`] is a table whose columns have been placed. Its [`Import`] is the JSON that a caller could have sent,
//! which is validated like any other; faults are then traced back to their rows and columns. Whatever is assumed on the
//! way becomes a [`Notice`].

mod breaks;
mod calendar;
mod clock;
mod columns;
mod completion;
mod dates;
mod delimited;
mod dialect;
mod dimension;
mod encoding;
mod fields;
mod form;
mod grouping;
mod header;
mod homes;
mod hours;
mod import;
mod loads;
mod mapping;
mod meaning;
mod moments;
mod numbers;
mod options;
mod plausibility;
mod reading;
mod rows;
mod shipments;
mod side;
mod sides;
mod suspects;
mod table;
mod totals;
mod units;
mod value_reader;
mod values;
mod vocabulary;
mod workbook;

pub(crate) use fields::Subject;
pub(crate) use homes::Homes;
pub(crate) use import::{Counterpart, Import};
pub(crate) use loads::Loads;
pub(crate) use options::SheetOptions;
pub(crate) use reading::{Level, Notice, Reading};
pub(crate) use workbook::is_workbook;

use std::collections::HashMap;

use crate::model::read::Id;
use crate::model::{Fault, InputError, Kind, quoted};
use columns::Column;
use fields::Field;
use form::Form;
use header::{HeaderSearch, Title};
use mapping::Mapping;
use options::HiddenRows;
use reading::Notices;
use table::{Cell, Table};

/// The most that one sheet may hold.
#[derive(Clone, Copy)]
pub(crate) struct SheetLimits {
    pub rows: usize,
    /// Of a workbook once unpacked, and of all cells' text.
    pub bytes: usize,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum SheetError {
    #[error("{0}")]
    TooLarge(String),
    #[error(transparent)]
    Input(#[from] InputError),
}

pub(crate) struct Sheet {
    subject: Subject,
    options: SheetOptions,
    mappings: Vec<Mapping>,
    /// Has only the rows that are items.
    table: Table,
    header_row: usize,
    titles: Vec<Title>,
    columns: Vec<Column>,
    /// Whether columns may be for an end of a shipment.
    has_sides: bool,
    /// The title and field of the pickup's place, in a sheet that has both ends and is read as one of depot orders.
    unread_pickup: Option<(String, &'static Field)>,
    /// Of the tasks that rows update, by id.
    stored_kinds: HashMap<String, Kind>,
    /// Of columns that mean the same.
    clashes: Vec<String>,
    notices: Notices,
}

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
            delimited::read(bytes, search, options.encoding.as_deref(), limits)?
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

    /// Those in its id column that a stored record could have.
    pub fn ids(&self) -> Vec<String> {
        let column = self.column_within("/id");
        let cells = self.table.rows.iter().filter_map(|row| row.cell(column?.position));
        cells.map(Cell::text).filter(|id| Id::objection(id).is_none()).collect()
    }

    fn place_columns(&mut self) {
        self.columns = self.unsettled_columns(self.has_sides);
        if self.options.timezone.is_none() {
            columns::set_doubtful_dates_aside(&mut self.columns);
        }
        self.clashes = columns::settle(&mut self.columns, self.subject);
    }

    fn unsettled_columns(&self, has_sides: bool) -> Vec<Column> {
        let column = |title| Column::new(title, &self.table.rows, self.subject, &self.mappings, has_sides);
        self.titles.iter().map(column).collect()
    }

    fn pass_over_totals(&mut self) {
        let totals = self.totals_rows();
        self.table.rows.retain(|row| totals.binary_search(&row.number).is_err());
        for row in totals {
            self.notices.add_for_row(row, Notice::note("totals_row", "is a total, and is passed over"));
        }
    }

    pub fn is_on_plane(&self) -> bool {
        ["/location/x", "/pickup/location/x", "/delivery/location/x", "/availability/origin/x"]
            .iter()
            .any(|x| self.has(x))
    }

    fn is_on_globe(&self) -> bool {
        self.columns.iter().filter_map(Column::form).any(Form::is_in_degrees)
    }

    fn has(&self, pointer: &str) -> bool {
        self.column_within(pointer).is_some()
    }

    fn column_within(&self, pointer: &str) -> Option<&Column> {
        self.columns.iter().find(|column| column.is_within(pointer))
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

fn malformed(message: impl Into<String>) -> SheetError {
    InputError::Malformed(message.into()).into()
}

fn option_fault(option: &str, message: &str) -> InputError {
    Fault::new("", format!("the option {option}: {message}")).into()
}

/// Refuses a `map` that none of the `sheets`, which were opened with it, has any use for.
pub(crate) fn require_maps_used(sheets: &[&Sheet]) -> Result<(), InputError> {
    for mapping in sheets.first().into_iter().flat_map(|sheet| &sheet.mappings) {
        let has_column = |sheet: &&&Sheet| sheet.columns.iter().any(|column| mapping.is_for(&column.title));
        let with_column: Vec<_> = sheets.iter().filter(has_column).collect();
        let message = match with_column.first() {
            _ if with_column.iter().any(|sheet| mapping.suits(sheet.subject)) => continue,
            Some(sheet) => {
                format!("{} is no field; these are: {}", quoted(&mapping.field), sheet.subject.field_names().join(", "))
            }
            None => {
                let titles = sheets.iter().flat_map(|sheet| &sheet.columns).map(|column| quoted(&column.title));
                format!(
                    "there is no column {}, only {}",
                    quoted(&mapping.header),
                    titles.collect::<Vec<_>>().join(", ")
                )
            }
        };
        return Err(option_fault("map", &message));
    }
    Ok(())
}
