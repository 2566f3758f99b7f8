//! Routes as format 1 stored them. They are read as they are, and written anew with their first change.

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::stop::Drive;
use super::{LiveRoute, RouteStatus, Survey};
use crate::model::{Location, Stop, StopRules, Time, Window};

#[derive(Deserialize)]
struct Route {
    id: String,
    depot: String,
    vehicle: String,
    availability: String,
    job: String,
    status: RouteStatus,
    revision: u64,
    stops: Vec<Stop>,
    /// Side by side with `stops`.
    terms: Vec<Terms>,
    completed: usize,
    way_back: Survey,
    depot_terms: Terms,
    depot_location: Location,
    timezone: Option<String>,
}

#[derive(Deserialize)]
struct Terms {
    drive: f64,
    #[serde(flatten)]
    rules: StopRules,
    finish_by: Option<Time>,
}

/// What tells the formats apart. The documents that have been released do not state theirs.
#[derive(Deserialize)]
struct Marks {
    /// Only format 1 keeps the terms beside the stops.
    terms: Option<IgnoredAny>,
}

/// From a document of any format.
pub(crate) fn read_route(json: &str) -> serde_json::Result<LiveRoute> {
    let route = match serde_json::from_str::<Marks>(json)?.terms {
        Some(_) => serde_json::from_str::<Route>(json)?.into(),
        None => serde_json::from_str::<LiveRoute>(json)?,
    };
    let is_sound = !route.stops.is_empty() && route.completed <= route.stops.len();
    if is_sound { Ok(route) } else { Err(serde::de::Error::custom("it lacks stops")) }
}

impl From<Route> for LiveRoute {
    fn from(old: Route) -> Self {
        let mut route = Self {
            id: old.id,
            depot: old.depot,
            vehicle: old.vehicle,
            availability: old.availability,
            job: Some(old.job),
            status: old.status,
            revision: old.revision,
            completed: old.completed,
            hours: Window { earliest: None, latest: old.terms.last().and_then(|terms| terms.finish_by) },
            // It is not known how much earlier the route could have left.
            planned_at: old.stops.first().and_then(|origin| origin.departure),
            depot_location: old.depot_location,
            depot_rules: old.depot_terms.rules,
            spare_drives: old.way_back.way_back(&old.stops, old.depot_location),
            timezone: old.timezone,
            ..Self::default()
        };
        for (stop, terms) in old.stops.into_iter().zip(old.terms) {
            let from = route.stops.last().map(|before| before.stop.location);
            let mut live = route.new_stop(stop, terms.rules);
            live.drive = from.map(|from| Drive { from, to: live.stop.location, seconds: terms.drive, distance: None });
            route.stops.push(live);
        }
        route
    }
}
