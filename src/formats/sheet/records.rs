//! A table's rows as JSON items, and the way back from a fault in an item to its cell.

use std::collections::HashMap;

use serde_json::{Map, Value, json};

use super::columns::{Column, Header, Subject};
use super::values::Dialect;
use super::{Reading, Row, SheetOptions, Table};
use crate::model::read::{self, MOST_FAULTS, Node};
use crate::model::{Fault, InputError, quoted, to_json};

pub(crate) struct Import {
    /// Not yet validated.
    items: Vec<Value>,
    pub reading: Reading,
    /// By item, its rows: one for a task, one for each availability of a vehicle.
    rows: Vec<Vec<usize>>,
    columns: Vec<Column>,
    /// In cells that could not be read.
    faults: Vec<Fault>,
}

impl Import {
    pub(super) fn of(table: Table, subject: Subject, options: &SheetOptions) -> Result<Self, InputError> {
        let Header { row, columns } = Header::find(&table.rows, subject)?;
        let (header, body) = (&table.rows[row], &table.rows[row + 1..]);
        let dialect = Dialect::of(body, &columns, table.delimiter, options)?;
        let extra_columns =
            columns.iter().filter(|column| column.field.is_none()).map(|column| column.title.clone()).collect();
        let mut import = Self {
            items: vec![],
            reading: Reading { extra_columns, ..table.reading },
            rows: vec![],
            columns,
            faults: vec![],
        };
        let mut vehicles = HashMap::new();
        // Printed or joined sheets repeat their header.
        for row in body.iter().filter(|row| row.cells != header.cells) {
            let item = import.item(row, &dialect, table.delimiter.is_some());
            match subject {
                Subject::Tasks => import.add(with_windows(item), row),
                Subject::Vehicles => import.add_availability(item, row, &mut vehicles),
            }
        }
        Ok(import)
    }

    fn item(&mut self, row: &Row, dialect: &Dialect, is_text: bool) -> Value {
        let mut item = json!({});
        for (position, cell) in &row.cells {
            match self.columns.iter().find(|column| column.position == *position) {
                Some(Column { field: Some((pointer, form)), title, .. }) => match dialect.value(cell, *form) {
                    Ok(value) => *pointer.split('/').skip(1).fold(&mut item, |parent, key| &mut parent[key]) = value,
                    Err(message) => self.faults.push(Fault::in_sheet(row.number, Some(title), "", &message)),
                },
                Some(column) => item["metadata"][&column.title] = cell.text().into(),
                // In a text file, this is how an unquoted delimiter shows, which has shifted the other cells too.
                None if is_text && self.columns.iter().all(|column| column.position < *position) => {
                    let message = format!(
                        "{} stands beyond the last header; quote any cell that holds the delimiter",
                        quoted(&cell.text())
                    );
                    self.faults.push(Fault::in_sheet(row.number, None, "", &message));
                }
                None => {
                    let title = format!("column {}", position + 1);
                    item["metadata"][&title] = cell.text().into();
                    if !self.reading.extra_columns.contains(&title) {
                        self.reading.extra_columns.push(title);
                    }
                }
            }
        }
        item
    }

    fn add(&mut self, item: Value, row: &Row) {
        self.items.push(item);
        self.rows.push(vec![row.number]);
    }

    /// Rows with one id make one vehicle. A later row may leave the vehicle's own cells empty, but not differ in them.
    fn add_availability(&mut self, mut item: Value, row: &Row, known: &mut HashMap<String, usize>) {
        let span =
            item.as_object_mut().and_then(|fields| fields.shift_remove("availability")).unwrap_or_else(|| json!({}));
        let index =
            item["id"].as_str().map_or(self.items.len(), |id| *known.entry(id.to_owned()).or_insert(self.items.len()));
        let Some(vehicle) = self.items.get_mut(index) else {
            item["availability"] = json!([span]);
            return self.add(item, row);
        };
        for (key, value) in item.as_object().into_iter().flatten() {
            if key == "metadata" {
                merge_metadata(&mut vehicle[key], value);
            } else if vehicle[key].is_null() {
                vehicle[key] = value.clone();
            } else if vehicle[key] != *value {
                let column = self
                    .columns
                    .iter()
                    .find(|column| column.pointer().is_some_and(|pointer| pointer[1..].starts_with(key.as_str())));
                let message = format!("differs from row {}, which is the same vehicle", self.rows[index][0]);
                self.faults.push(Fault::in_sheet(row.number, column.map(|column| &*column.title), "", &message));
            }
        }
        vehicle["availability"].as_array_mut().into_iter().for_each(|spans| spans.push(span.clone()));
        self.rows[index].push(row.number);
    }

    /// Hands the items, as a JSON list, to `read`. Fails with every fault of the sheet.
    pub fn validate<T>(&mut self, read: impl FnOnce(&Node) -> Option<T>) -> Result<T, InputError> {
        match read::document(to_json(&std::mem::take(&mut self.items)).as_bytes(), read) {
            Ok(_) if !self.faults.is_empty() => Err(InputError::Invalid(self.locate(&[]))),
            Err(InputError::Invalid(faults)) => Err(InputError::Invalid(self.locate(&faults))),
            result => result,
        }
    }

    /// Joins the faults of unreadable cells with `found`, the faults of the items as a list.
    pub fn locate(&self, found: &[Fault]) -> Vec<Fault> {
        let mut faults: Vec<_> = self.faults.iter().take(MOST_FAULTS).cloned().collect();
        for fault in found {
            let Some((row, field)) = self.cell_of(&fault.pointer) else {
                faults.push(fault.clone());
                continue;
            };
            let columns = || {
                self.columns.iter().filter(|column| column.pointer().is_some_and(|pointer| pointer.starts_with(&field)))
            };
            // An unreadable cell is missing from its item, which is no second fault.
            let is_echo = |known: &Fault| {
                known.row == Some(row) && columns().any(|column| Some(&column.title) == known.column.as_ref())
            };
            if !self.faults.iter().take(MOST_FAULTS).any(is_echo) {
                let title = columns().next().map(|column| &*column.title);
                faults.push(Fault::in_sheet(row, title, &fault.pointer, &self.in_rows(&fault.message)));
            }
        }
        faults.sort_by_key(|fault| fault.row);
        faults
    }

    /// The row, and the pointer as columns have it, of a pointer such as `/3/availability/1/origin`.
    fn cell_of(&self, pointer: &str) -> Option<(usize, String)> {
        let steps: Vec<_> = pointer.strip_prefix('/')?.split('/').collect();
        let rows = self.rows.get(steps[0].parse::<usize>().ok()?)?;
        match steps[1..] {
            ["availability", span, ref rest @ ..] => {
                let field = if rest.is_empty() { "latest".to_owned() } else { rest.join("/") };
                Some((*rows.get(span.parse::<usize>().ok()?)?, format!("/availability/{field}")))
            }
            ["requires" | "skills", _] => Some((rows[0], format!("/{}", steps[1]))),
            _ => Some((rows[0], format!("/{}", steps[1..].join("/")))),
        }
    }

    /// Says "row 4" where a message points at another item.
    fn in_rows(&self, message: &str) -> String {
        let words = message.split(' ').map(|word| match self.cell_of(word) {
            Some((row, _)) => format!("row {row}"),
            None => word.to_owned(),
        });
        words.collect::<Vec<_>>().join(" ")
    }
}

/// The columns give `windows` as an object with the keys 0 and 1.
fn with_windows(mut task: Value) -> Value {
    if let Some(windows) = task.get_mut("windows") {
        *windows = ["0", "1"].into_iter().filter_map(|key| windows.get(key).cloned()).collect();
    }
    task
}

/// Where the rows of one vehicle differ in an extra column, all their values are kept, as a list.
fn merge_metadata(known: &mut Value, more: &Value) {
    for (key, value) in more.as_object().unwrap_or(&Map::new()) {
        match &mut known[key] {
            Value::Array(values) if values.contains(value) => {}
            Value::Array(values) => values.push(value.clone()),
            first if first.is_null() || first == value => *first = value.clone(),
            first => *first = json!([first, value]),
        }
    }
}
