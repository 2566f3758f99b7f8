//! Fills in what a sheet leaves out: from the stored record that a row updates, and else by default.

use std::collections::HashMap;

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::fields::Field;
use super::import::Import;
use super::reading::Notice;
use super::vocabulary::words;
use super::{Sheet, Subject};
use crate::model::{Location, quoted, to_json};

/// Of the hash in a new id. With six, a million stored ids and a thousand new ones meet once in 280,000 uploads.
const ID_BYTES: usize = 6;

impl Import {
    pub fn lacks_ids(&self) -> bool {
        !self.sheet.has("/id")
    }

    /// For a problem by itself.
    pub fn name_by_row(&mut self) {
        for item in &mut self.items {
            item.json["id"] = format!("row-{}", item.rows[0]).into();
        }
        self.findings.notices.add(Notice::note("new_ids", "there is no id column, so each row is named by its number"));
    }

    /// For stored work. The same row, date and `salt` get the same id, so that a sheet can be sent twice.
    pub fn name_by_content(&mut self, salt: &str) {
        let mut occurrences = HashMap::<_, usize>::new();
        for item in &mut self.items {
            item.json["id"] = Value::Null;
            let content = to_json(&item.json);
            let occurrence = occurrences.entry(content.clone()).or_default();
            *occurrence += 1;
            let hash = Sha256::digest(to_json(&(content, *occurrence, &self.sheet.options.date, salt)));
            item.json["id"] = hash[..ID_BYTES].iter().map(|byte| format!("{byte:02x}")).collect::<String>().into();
        }
        let message = "there is no id column, so each row gets a new id; a row that is corrected later will be added \
                       beside this one, and not replace it";
        self.findings.notices.add(Notice::note("new_ids", message));
    }

    /// `stored` has the records that rows update, by id and as a caller would send them. With `is_depot_named`, the
    /// caller has chosen the `depot`, and stored tasks move to it.
    pub fn complete(&mut self, stored: &HashMap<String, Value>, depot: Option<Location>, is_depot_named: bool) {
        let mut has_new = self.items.is_empty();
        for position in 0..self.items.len() {
            let known = self.items[position].json["id"].as_str().and_then(|id| stored.get(id));
            has_new |= known.is_none();
            match (self.sheet.subject, known) {
                (Subject::Tasks, None) => self.default_task(position),
                (Subject::Tasks, Some(_)) => {}
                (Subject::Vehicles, _) => self.default_ends(position, known, depot),
            }
            if let Some(known) = known {
                let json = &mut self.items[position].json;
                let moves = is_depot_named && json.get("depot").is_none();
                *json = self.sheet.updated(known, json.take());
                if moves {
                    remove(json, "depot");
                }
            }
        }
        if has_new && let Some(message) = self.sheet.missing_column() {
            self.header_faults.push(message);
        }
    }

    fn default_task(&mut self, position: usize) {
        let task = &mut self.items[position].json;
        if !self.sheet.has("/kind") {
            task["kind"] = "delivery".into();
            self.findings.notices.add(Notice::note("default_kind", "there is no kind column, so all are deliveries"));
        }
        if !self.sheet.has("/quantity") {
            let (quantity, of) = match self.counted.as_str() {
                "" => (json!(1), String::new()),
                name => (json!({name: 1}), format!(" in {}", quoted(name))),
            };
            task["quantity"] = quantity;
            let message = format!("there is no quantity column, so each order is 1{of}");
            self.findings.notices.add(Notice::note("default_quantity", message));
        }
    }

    /// A shift without an origin has the ends of the vehicle's last one, or else goes from the depot and back.
    fn default_ends(&mut self, position: usize, known: Option<&Value>, depot: Option<Location>) {
        let item = &mut self.items[position];
        if known.is_some() && !self.sheet.has("/availability") {
            item.json["availability"] = json!([]);
        }
        let last = known.and_then(|known| known["availability"].as_array()?.last());
        let last = last.filter(|_| !self.sheet.has("/availability/origin"));
        let mut lacks_depot = false;
        let spans = item.json["availability"].as_array_mut().into_iter().flatten().zip(&item.rows);
        for (span, &row) in spans.filter(|(span, _)| span.get("origin").is_none()) {
            let (origin, destination, message) = match (last, depot) {
                (Some(last), _) => {
                    (last["origin"].clone(), last["destination"].clone(), "it starts and ends where it last did")
                }
                (None, Some(depot)) => (json!(depot), json!(depot), "it goes from the depot and back"),
                (None, None) => {
                    lacks_depot = true;
                    continue;
                }
            };
            span["origin"] = origin;
            if span.get("destination").is_none() {
                span["destination"] = destination;
            }
            self.findings.notices.add_for_row(row, Notice::note("default_origin", format!("no origin, so {message}")));
        }
        if lacks_depot && self.header_faults.is_empty() {
            self.header_faults.push(format!(
                "a vehicle without an origin starts at the depot, but there is none; create it, name it with the \
                 option depot, or give origins: {}",
                self.sheet.names_for(&["origin_lat", "origin_lon", "origin"])
            ));
        }
    }
}

impl Sheet {
    /// The stored record, with what the sheet has a column for taken from its `row`. An empty cell clears its field.
    fn updated(&self, stored: &Value, row: Value) -> Value {
        let mut record = stored.clone();
        for column in &self.columns {
            let pointer = column.field().map_or("/metadata", |field| field.pointer);
            let steps: Vec<_> = pointer.split('/').skip(1).collect();
            match steps[..] {
                ["metadata"] => remove(&mut record["metadata"], &column.title),
                ["cost", part, ..] => remove(&mut record["cost"], part),
                ["quantity" | "capacity"] => {
                    for key in [steps[0], "parcels", "unit"] {
                        remove(&mut record, key);
                    }
                }
                _ => remove(&mut record, steps[0]),
            }
        }
        let Value::Object(stated) = row else { return record };
        for (key, value) in stated {
            match (&mut record[&key], value) {
                (Value::Object(kept), Value::Object(parts)) => kept.extend(parts),
                (field, value) => *field = value,
            }
        }
        if record["metadata"] == json!({}) && stored["metadata"] != json!({}) {
            remove(&mut record, "metadata");
        }
        record
    }

    /// Says what is needed, if the sheet lacks a column that a new item cannot do without.
    fn missing_column(&self) -> Option<String> {
        let (what, fields): (_, &[_]) = match self.subject {
            Subject::Vehicles if !self.has("/capacity") => ("the capacity", &["capacity", "weight", "volume"]),
            Subject::Tasks if self.has("/location/lat") && !self.has("/location/lon") => ("lon", &["lon"]),
            Subject::Tasks if self.has("/location/lon") && !self.has("/location/lat") => ("lat", &["lat"]),
            Subject::Tasks if !self.has("/location") => ("the position", &["lat", "lon", "position", "x", "y"]),
            _ => return None,
        };
        let has_addresses = self.columns.iter().any(|column| words("about addresses").occur_in(&column.title));
        let advice = if has_addresses && what == "the position" {
            "addresses need coordinates first, which a geocoder finds; "
        } else {
            ""
        };
        Some(format!(
            "no column for {what}; {advice}these headers would do: {}; or name yours with the option map, as in {}",
            self.names_for(fields),
            quoted(&format!("Header:{}", fields[0]))
        ))
    }

    fn names_for(&self, fields: &[&str]) -> String {
        let names = |field: &Field| {
            let others: Vec<_> = field.headers().filter(|&header| header != field.name).collect();
            if others.is_empty() { field.name.to_owned() } else { format!("{} (or {})", field.name, others.join(", ")) }
        };
        let wanted = self.subject.fields().iter().filter(|field| fields.contains(&field.name));
        wanted.map(names).collect::<Vec<_>>().join("; ")
    }
}

fn remove(object: &mut Value, key: &str) {
    if let Some(fields) = object.as_object_mut() {
        fields.shift_remove(key);
    }
}
