//! Which live routes a quote looks at first, where there are too many to read them all in good time.

use serde::{Deserialize, Serialize};

use crate::dispatch::LiveRoute;
use crate::model::{Location, Task, Time, Window};
use crate::travel::as_the_crow_flies;

/// Up to so many stops ahead, all routes are read.
const FEW_STOPS: usize = 1200;
/// Beyond that, the nearest routes are, until they have so many stops and are so many.
const NEAR_STOPS: usize = 250;
const NEAR_ROUTES: usize = 8;

/// The little of a live route that tells whether it is worth reading.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Sketch {
    /// Where it is and will be, but for depots, which all routes have in common.
    places: Vec<Location>,
    hours: Window,
    /// The latest time that it knows of. Without dates, the greatest of these is the time of day.
    known_time: f64,
}

impl Sketch {
    pub fn of(route: &LiveRoute) -> Self {
        let stops = route.stops[route.next() - 1..].iter().filter(|live| !live.is_depot());
        let known = Time::last_of(route.last_seen().into_iter().chain(route.planned_at));
        Self {
            places: stops.map(|live| live.stop.location).collect(),
            hours: route.hours,
            known_time: known.map_or(0.0, Time::seconds),
        }
    }

    /// None if places have no coordinates.
    fn distance_to(&self, task: &Task) -> Option<f64> {
        let is_on_duty = |windows: &[Window]| {
            windows.is_empty() || windows.iter().any(|window| window.within(&self.hours).is_some())
        };
        if !task.kind.stop_kinds().iter().all(|&kind| is_on_duty(task.windows_at(kind))) {
            return Some(f64::INFINITY);
        }
        let nearest = |to: &Location| {
            self.places.iter().try_fold(f64::INFINITY, |least, from| Some(least.min(as_the_crow_flies(from, to)?)))
        };
        task.places().map(nearest).sum()
    }
}

/// The ids of the `routes` that are nearest to `task`. None if all are to be read.
pub(super) fn nearest_routes(task: &Task, routes: &[(String, Sketch)]) -> Option<Vec<String>> {
    if routes.iter().map(|(_, sketch)| sketch.places.len()).sum::<usize>() <= FEW_STOPS {
        return None;
    }
    let ranked: Option<Vec<_>> = routes.iter().map(|route| Some((route.1.distance_to(task)?, route))).collect();
    let mut ranked = ranked?;
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));

    let (timekeeper, _) = routes.iter().max_by(|a, b| a.1.known_time.total_cmp(&b.1.known_time))?;
    let mut nearest = vec![timekeeper.clone()];
    let mut stops = 0;
    for (_, (id, sketch)) in ranked.into_iter().filter(|(_, (id, _))| id != timekeeper) {
        if stops >= NEAR_STOPS && nearest.len() > NEAR_ROUTES {
            break;
        }
        nearest.push(id.clone());
        stops += sketch.places.len();
    }
    Some(nearest)
}
