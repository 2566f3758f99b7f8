//! A row of a sheet that may hold shipments: its kind, and where and when it is called at.

use std::collections::HashMap;

use serde_json::{Map, Value, json};

use super::rows::RowReader;
use crate::formats::sheet::cells::{Form, moments, values};
use crate::formats::sheet::columns::Column;
use crate::formats::sheet::fields::{CALL_PARTS, Field, Side};
use crate::formats::sheet::file::Cell;
use crate::formats::sheet::reading::Notice;
use crate::model::{Kind, Window, quoted};

/// The parts of a call, by their keys.
type Call = Map<String, Value>;

impl<'a> RowReader<'a> {
    /// `kinds` are those of the stored tasks and of earlier rows, by id.
    pub fn task_with_sides(&mut self, kinds: &mut HashMap<String, Kind>) -> Value {
        let kind = self.kind(kinds);
        let mut task = json!({});
        for column in &self.sheet.columns {
            match column.field() {
                Some(field) if self.sheet.targets(field, Some(kind)).is_empty() => self.refuse_filled(column),
                _ => self.read_column(column, &mut task),
            }
        }
        if !self.sheet.has("/kind") {
            task["kind"] = json!(kind);
        }
        let Value::Object(mut task) = task else { return task };
        let plain: Call = CALL_PARTS.into_iter().filter_map(|part| task.shift_remove_entry(part)).collect();
        let mut hours = Vec::new();
        for &side in Side::all_of(kind) {
            let own = task.shift_remove(side.name());
            let takes_plain = kind != Kind::Shipment || self.sheet.plain_side() == Some(side);
            let mut call = self.call(side, own, &plain, takes_plain);
            let windows = self.windows_at(side, takes_plain);
            if !windows.is_empty() {
                call.insert("windows".into(), json!(windows));
            }
            hours.push(windows);
            if kind != Kind::Shipment {
                task.extend(call);
            } else if !call.is_empty() {
                task.insert(side.name().into(), call.into());
            }
        }
        if let [pickup, delivery] = &hours[..] {
            self.note_plain_columns();
            self.warn_of_early_delivery(pickup, delivery);
        }
        task.into()
    }

    /// Those for whose columns the row has a cell.
    pub fn sides_given(&self) -> Vec<Side> {
        let is_given = |side| self.filled_columns().any(|column| column.side() == Some(side));
        Side::BOTH.into_iter().filter(|&side| is_given(side)).collect()
    }

    fn filled_columns(&self) -> impl Iterator<Item = &'a Column> + use<'a> {
        let row = self.row;
        self.sheet.columns.iter().filter(move |column| row.cell(column.position).is_some_and(|c| !moments::is_open(c)))
    }

    /// As stated, else as known by its id, else by the places that it has.
    fn kind(&mut self, kinds: &mut HashMap<String, Kind>) -> Kind {
        let cell_within = |pointer| self.row.cell(self.sheet.column_within(pointer)?.position);
        let id = cell_within("/id").map(Cell::text);
        let stated = cell_within("/kind").and_then(values::kind_named);
        let known = id.as_ref().and_then(|id| kinds.get(id)).copied();
        let kind = stated.or(known).unwrap_or_else(|| self.kind_by_places());
        if let Some(id) = id {
            kinds.entry(id).or_insert(kind);
        }
        kind
    }

    fn kind_by_places(&mut self) -> Kind {
        if !self.sheet.has("/kind") {
            let message = "there is no kind column, so rows with the place of a pickup or a delivery are shipments if \
                           the sheet has columns for both, and any others are deliveries";
            self.findings.notices.add(Notice::note("default_kind", message));
        }
        let has_place = |side| self.sheet.place_column(Some(side)).is_some() || self.sheet.plain_side() == Some(side);
        let gives_an_end = self.filled_columns().any(|column| column.is_place() && column.side().is_some());
        let gives_pickup = self.filled_columns().any(|column| column.is_place() && column.side() == Some(Side::Pickup));
        if gives_pickup || gives_an_end && has_place(Side::Pickup) { Kind::Shipment } else { Kind::Delivery }
    }

    /// For a `column` that the row's kind has no use for.
    fn refuse_filled(&mut self, column: &Column) {
        let Some(field) = column.field() else { return };
        if self.row.cell(column.position).is_none_or(moments::is_open) {
            return;
        }
        let message = match field.side {
            Some(side) => format!(
                "a {} has no {}, as its other end is the depot; empty the cell, or give the row the kind shipment",
                side.other().name(),
                side.name()
            ),
            None => format!(
                "a shipment has two ends, and this column names neither; empty the cell, or say which with the option \
                 map, as in {}",
                quoted(&format!("{}:delivery_{}", column.title, field.name))
            ),
        };
        self.findings.fault(self.row.number, Some(&column.title), &message);
    }

    /// The place, service and setup at one end: its `own`, and else the `plain` ones.
    fn call(&mut self, side: Side, own: Option<Value>, plain: &Call, takes_plain: bool) -> Call {
        let mut call = if let Some(Value::Object(own)) = own { own } else { Map::new() };
        for (part, value) in plain.iter().filter(|(part, _)| takes_plain || *part != "location") {
            let held = call.entry(part).or_insert_with(|| value.clone());
            if part == "location" && held != value {
                self.refuse_contradiction(side, "location");
            }
        }
        call
    }

    fn windows_at(&mut self, side: Side, takes_plain: bool) -> Vec<Window> {
        let own_day = self.day(Some(side)).or_else(|| self.day(None));
        let day = self.day_at(side);
        let own = self.stated_windows(Some(side), day);
        let plain = if takes_plain { self.stated_windows(None, day) } else { Vec::new() };
        if !own.is_empty() && !plain.is_empty() && own != plain {
            self.refuse_contradiction(side, "windows");
        }
        [own, plain].into_iter().find(|windows| !windows.is_empty()).unwrap_or_else(|| self.whole_day(own_day))
    }

    /// Where the plain columns and those of an end give one `part` differently.
    fn refuse_contradiction(&mut self, side: Side, part: &str) {
        let title = |side: Option<Side>| {
            let mut fields = self.filled_columns().filter_map(|column| Some((column, column.field()?)));
            let found = fields
                .find(|(_, field)| field.side == side && field.call_part() == Some(part) && field.form != Form::Day);
            found.map(|(column, _)| &*column.title)
        };
        let message = format!("differs from column {}; empty one of the two", quoted(title(None).unwrap_or_default()));
        let own = title(Some(side));
        self.findings.fault(self.row.number, own, &message);
    }

    /// Tells what a shipment has made of the columns that name no end.
    fn note_plain_columns(&mut self) {
        for column in self.filled_columns().filter(|column| column.side().is_none()) {
            let notice = match (column.field().and_then(Field::call_part), self.sheet.plain_side()) {
                (Some("service" | "setup"), _) => {
                    Notice::note("both_ends", "holds at each end of a shipment that has none of its own")
                }
                (Some(_), Some(side)) if column.form() != Some(Form::Day) => {
                    Notice::note("plain_end", format!("is taken for the {} of a shipment", side.name()))
                }
                _ => continue,
            };
            self.notice(notice.about(&column.title));
        }
    }

    fn warn_of_early_delivery(&mut self, pickup: &[Window], delivery: &[Window]) {
        let opens = pickup.iter().map(Window::opens).reduce(f64::min);
        let closes = delivery.iter().map(Window::closes).reduce(f64::max);
        if opens.zip(closes).is_some_and(|(opens, closes)| closes < opens) {
            let message = "the delivery closes before the pickup opens; one on the next day needs its own date";
            self.notice(Notice::warning("delivery_first", message));
        }
    }
}
