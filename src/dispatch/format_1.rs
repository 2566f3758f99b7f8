//! Routes as format 1 stored them. They are read as they are, and written anew with their first change.

use serde::Deserialize;

use super::live_route::Drive;
use super::{LiveRoute, RouteStatus, WayBack};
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
    way_back: WayBack,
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

impl LiveRoute {
    pub fn from_any_format(json: &str) -> serde_json::Result<Self> {
        serde_json::from_str(json).or_else(|error| serde_json::from_str::<Route>(json).map(Self::from).or(Err(error)))
    }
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
            stops: Vec::new(),
            completed: old.completed,
            warnings: Vec::new(),
            hours: Window { earliest: None, latest: old.terms.last().and_then(|terms| terms.finish_by) },
            breaks: Vec::new(),
            break_rules: Vec::new(),
            driving: Default::default(),
            stop_ids_issued: 0,
            // It is not known how much earlier the route could have left.
            planned_at: old.stops.first().and_then(|origin| origin.departure),
            resumes: None,
            canceled_by: None,
            is_revived: false,
            depot_location: old.depot_location,
            depot_rules: old.depot_terms.rules,
            further_depots: Default::default(),
            spare_drives: old.way_back.drives(&old.stops, old.depot_location),
            timezone: old.timezone,
        };
        for (stop, terms) in old.stops.into_iter().zip(old.terms) {
            let from = route.stops.last().map(|before| before.stop.location);
            let mut live = route.new_stop(stop, terms.rules);
            live.drive = from.map(|from| Drive { from, to: live.stop.location, seconds: terms.drive });
            route.stops.push(live);
        }
        route
    }
}
