//! Where a vehicle starts and ends if its row does not say.

use std::collections::HashMap;

use serde_json::{Value, json};

use super::import::Import;
use crate::formats::sheet::reading::Notice;
use crate::model::read::Id;
use crate::model::{Location, quoted};

/// The depots that vehicles may start from.
#[derive(Default)]
pub(crate) struct Homes {
    /// For a vehicle without `depots`.
    pub usual: Option<Location>,
    /// None where depots have no ids, so that a vehicle's `depots` say nothing.
    pub by_id: Option<HashMap<String, Location>>,
}

impl Import {
    /// The ids of the depots that its vehicles may start from, with the `stored` ones that rows update.
    pub fn home_ids(&self, stored: &HashMap<String, Value>) -> Vec<String> {
        let vehicles = self.items.iter().map(|item| &item.json).chain(stored.values());
        let mut ids: Vec<_> = vehicles.filter_map(first_depot).map(str::to_owned).collect();
        ids.retain(|id| Id::objection(id).is_none());
        ids.sort();
        ids.dedup();
        ids
    }

    /// A shift without an origin has the ends of the vehicle's last one, or else goes from its depot and back.
    pub(super) fn default_ends(&mut self, position: usize, known: Option<&Value>, homes: &Homes) {
        let item = &mut self.items[position];
        if known.is_some() && !self.sheet.has("/availability") {
            item.json["availability"] = json!([]);
        }
        let last = known.and_then(|known| known["availability"].as_array()?.last());
        let last = last.filter(|_| !self.sheet.has("/availability/origin"));
        let with_depots = known.filter(|_| !self.sheet.has("/depots")).unwrap_or(&item.json);
        let own = first_depot(with_depots).map(str::to_owned).zip(homes.by_id.as_ref());
        let (depot, from_depot) = match &own {
            Some((id, by_id)) => (by_id.get(id).copied(), "it goes from the first of its depots and back"),
            None => (homes.usual, "it goes from the depot and back"),
        };
        let mut homeless = None;
        let spans = item.json["availability"].as_array_mut().into_iter().flatten().zip(&item.rows);
        for (span, &row) in spans.filter(|(span, _)| span.get("origin").is_none()) {
            let (origin, destination, message) = match (last, depot) {
                (Some(last), _) => {
                    (last["origin"].clone(), last["destination"].clone(), "it starts and ends where it last did")
                }
                (None, Some(depot)) => (json!(depot), json!(depot), from_depot),
                (None, None) => {
                    homeless.get_or_insert(row);
                    continue;
                }
            };
            span["origin"] = origin;
            if span.get("destination").is_none() {
                span["destination"] = destination;
            }
            self.findings.notices.add_for_row(row, Notice::note("default_origin", format!("no origin, so {message}")));
        }
        if let Some(row) = homeless.filter(|_| self.header_faults.is_empty()) {
            let cause = match own {
                Some((id, _)) => format!(
                    "the vehicle in row {row} has no origin and starts at its depot, but there is no depot {}; add it,",
                    quoted(&id)
                ),
                None if homes.by_id.as_ref().is_some_and(|by_id| by_id.len() > 1) => {
                    format!("the vehicle in row {row} has no origin, and there are several depots; list its depots,")
                }
                None => "a vehicle without an origin starts at the depot, but there is none; create it, name it with \
                         the option depot,"
                    .into(),
            };
            let names = self.sheet.names_for(&["origin_lat", "origin_lon", "origin"]);
            self.header_faults.push(format!("{cause} or give origins: {names}"));
        }
    }
}

fn first_depot(vehicle: &Value) -> Option<&str> {
    vehicle["depots"][0].as_str()
}
