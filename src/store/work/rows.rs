//! The records that one change concerns. They stay text at first, which is quick to read and to compare.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::records::parsed;
use super::{Record, StoredDepot, StoredOptions};
use crate::dispatch::{Booking, News, Records, Settings, Work, differing};
use crate::model::{PlanningOptions, Time, Vehicle};
use crate::store::{Cache, Result};

/// Each with its document, which grows by every day's idle time.
pub(in crate::store) type VehicleCache = Cache<(String, Vehicle)>;

/// JSON by id.
pub(super) type Documents = BTreeMap<String, String>;

/// A [`Work`] as it is stored.
pub(crate) struct WorkRows {
    pub(super) depots: Documents,
    pub(super) settings: BTreeMap<String, Settings>,
    pub(super) closed_until: BTreeMap<String, Time>,
    pub(super) options: BTreeMap<String, Arc<StoredOptions>>,
    pub(super) tasks: Documents,
    pub(super) routes: Documents,
    pub(super) vehicles: Documents,
    pub(super) bookings: HashMap<(String, String), Booking>,
    parsed_vehicles: Arc<VehicleCache>,
}

impl WorkRows {
    pub(super) fn none(parsed_vehicles: Arc<VehicleCache>) -> Self {
        let (depots, settings, closed_until, options, tasks, routes, vehicles, bookings) = Default::default();
        Self { depots, settings, closed_until, options, tasks, routes, vehicles, bookings, parsed_vehicles }
    }

    pub fn parse(&self) -> Result<Work> {
        let depots = parse_all::<StoredDepot>(&self.depots)?;
        let with_vehicle = |(id, json): (&String, &String)| Ok((id.clone(), vehicle(&self.parsed_vehicles, id, json)?));
        Ok(Work::open(Records {
            depots: depots.into_iter().map(|(id, stored)| (id, stored.depot)).collect(),
            settings: self.settings.clone(),
            closed_until: self.closed_until.clone(),
            tasks: parse_all(&self.tasks)?,
            vehicles: self.vehicles.iter().map(with_vehicle).collect::<Result<_>>()?,
            routes: parse_all(&self.routes)?,
            bookings: self.bookings.clone(),
            released: Vec::new(),
        }))
    }

    /// By depot.
    pub fn options(&self) -> HashMap<String, Arc<PlanningOptions>> {
        let mut options: HashMap<_, _> =
            self.options.iter().map(|(depot, last)| (depot.clone(), last.parsed())).collect();
        for (depot, settings) in &self.settings {
            let last = options.entry(depot.clone()).or_default();
            *last = Arc::new(settings.options().or(last));
        }
        options
    }

    /// None if a depot has changed since `earlier`, which concerns all the rest.
    pub fn news_since(&self, earlier: &Self) -> Result<Option<News>> {
        if (&self.depots, &self.settings) != (&earlier.depots, &earlier.settings)
            || (&self.closed_until, &self.options) != (&earlier.closed_until, &earlier.options)
        {
            return Ok(None);
        }
        let mut vehicles = differing(&earlier.vehicles, &self.vehicles);
        let held = self.bookings.keys().chain(earlier.bookings.keys());
        let held_otherwise = held.filter(|key| self.bookings.get(key) != earlier.bookings.get(key));
        vehicles.extend(held_otherwise.map(|(vehicle, _)| vehicle.clone()));
        let routes = parse_changed(&earlier.routes, &self.routes)?;
        Ok(Some(News { routes, tasks: parse_changed(&earlier.tasks, &self.tasks)?, vehicles }))
    }
}

fn parse_all<R: Record>(documents: &Documents) -> Result<BTreeMap<String, R>> {
    documents.iter().map(|(id, json)| Ok((id.clone(), parsed(json)?))).collect()
}

fn parse_changed<R: Record>(old: &Documents, new: &Documents) -> Result<BTreeMap<String, Option<R>>> {
    let with_record = |id: String| Ok((id.clone(), new.get(&id).map(|json| parsed(json)).transpose()?));
    differing(old, new).into_iter().map(with_record).collect()
}

fn vehicle(cache: &VehicleCache, id: &str, json: &str) -> Result<Vehicle> {
    if let Some(known) = cache.get(id).filter(|known| known.0 == json) {
        return Ok(known.1.clone());
    }
    let vehicle: Vehicle = parsed(json)?;
    cache.insert(id, Arc::new((json.to_owned(), vehicle.clone())), 1);
    Ok(vehicle)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_changed_document_is_parsed_again() {
        let cache = Cache::new(1);
        let most_tasks = |limit: u64| {
            let json = format!(r#"{{"id": "van", "capacity": 1, "availability": [], "max_tasks": {limit}}}"#);
            vehicle(&cache, "van", &json).unwrap().max_tasks
        };
        assert_eq!([3, 3, 4, 3].map(most_tasks), [3, 3, 4, 3].map(Some));
    }
}
