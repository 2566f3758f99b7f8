//! A table whose columns have been placed.

use std::collections::HashMap;

use super::column::Column;
use super::header::Title;
use super::settle;
use crate::formats::sheet::cells::Form;
use crate::formats::sheet::fields::{Field, Mapping, Subject};
use crate::formats::sheet::file::{Cell, Table};
use crate::formats::sheet::options::{SheetOptions, option_fault};
use crate::formats::sheet::reading::Notices;
use crate::model::read::Id;
use crate::model::{InputError, Kind, quoted};

pub(crate) struct Sheet {
    pub(in crate::formats::sheet) subject: Subject,
    pub(in crate::formats::sheet) options: SheetOptions,
    pub(super) mappings: Vec<Mapping>,
    /// Has only the rows that are items.
    pub(in crate::formats::sheet) table: Table,
    pub(in crate::formats::sheet) header_row: usize,
    pub(super) titles: Vec<Title>,
    pub(in crate::formats::sheet) columns: Vec<Column>,
    /// Whether columns may be for an end of a shipment.
    pub(in crate::formats::sheet) has_sides: bool,
    /// The title and field of the pickup's place, in a sheet that has both ends and is read as one of depot orders.
    pub(super) unread_pickup: Option<(String, &'static Field)>,
    /// Of the tasks that rows update, by id.
    pub(in crate::formats::sheet) stored_kinds: HashMap<String, Kind>,
    /// Of columns that mean the same.
    pub(in crate::formats::sheet) clashes: Vec<String>,
    pub(in crate::formats::sheet) notices: Notices,
}

impl Sheet {
    /// Those in its id column that a stored record could have.
    pub fn ids(&self) -> Vec<String> {
        let cells = self.column_within("/id").into_iter().flat_map(|column| self.table.cells_in(column.position));
        cells.map(Cell::text).filter(|id| Id::objection(id).is_none()).collect()
    }

    pub(super) fn place_columns(&mut self) {
        self.columns = self.unsettled_columns(self.has_sides);
        if self.options.timezone.is_none() {
            settle::set_doubtful_dates_aside(&mut self.columns);
        }
        self.clashes = settle::one_column_a_field(&mut self.columns, self.subject);
    }

    pub(super) fn unsettled_columns(&self, has_sides: bool) -> Vec<Column> {
        let column = |title| Column::new(title, &self.table, self.subject, &self.mappings, has_sides);
        self.titles.iter().map(column).collect()
    }

    pub fn is_on_plane(&self) -> bool {
        let abscissas = ["/location/x", "/pickup/location/x", "/delivery/location/x", "/availability/origin/x"];
        abscissas.iter().any(|x| self.has(x))
    }

    pub(in crate::formats::sheet) fn is_on_globe(&self) -> bool {
        self.columns.iter().filter_map(Column::form).any(Form::is_in_degrees)
    }

    pub(in crate::formats::sheet) fn has(&self, pointer: &str) -> bool {
        self.column_within(pointer).is_some()
    }

    pub(in crate::formats::sheet) fn column_within(&self, pointer: &str) -> Option<&Column> {
        self.columns.iter().find(|column| column.is_within(pointer))
    }
}

/// Refuses a `map` that none of the `sheets`, which were opened with it, has any use for.
pub(crate) fn require_maps_used(sheets: &[&Sheet]) -> Result<(), InputError> {
    for mapping in sheets.first().into_iter().flat_map(|sheet| &sheet.mappings) {
        let has_column = |sheet: &&&Sheet| sheet.columns.iter().any(|column| mapping.is_for(&column.title));
        let with_column: Vec<_> = sheets.iter().filter(has_column).collect();
        let message = match with_column.first() {
            _ if with_column.iter().any(|sheet| mapping.suits(sheet.subject)) => continue,
            Some(sheet) => {
                let names: Vec<_> = sheet.subject.all_fields().map(|field| field.name).collect();
                format!("{} is no field; these are: {}", quoted(&mapping.field), names.join(", "))
            }
            None => {
                let titles = sheets.iter().flat_map(|sheet| &sheet.columns).map(|column| quoted(&column.title));
                let titles = titles.collect::<Vec<_>>().join(", ");
                format!("there is no column {}, only {titles}", quoted(&mapping.header))
            }
        };
        return Err(option_fault("map", &message));
    }
    Ok(())
}
