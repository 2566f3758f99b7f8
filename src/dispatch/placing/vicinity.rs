//! Which live routes a quote looks at first, where there are too many to read them all in good time.

use serde::{Deserialize, Serialize};

use crate::dispatch::LiveRoute;
use crate::model::{Amount, Keep, Location, StopKind, Task, Time};
use crate::replay::service_start;
use crate::travel::as_the_crow_flies;

/// Up to so many stops ahead, all routes are read.
const FEW_STOPS: usize = 1200;
/// Beyond that, those with the least detour are, until they have so many stops and are so many.
const NEAR_STOPS: usize = 200;
const NEAR_ROUTES: usize = 8;

/// The little of a live route that tells whether it is worth reading.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Sketch {
    /// From the last stop that it has made.
    points: Vec<Point>,
    capacity: Option<Amount>,
    /// Seconds of driving for each unit of a straight line.
    pace: f64,
    /// The latest time that it knows of. Without dates, the greatest of these is the time of day.
    known_time: f64,
    #[serde(default)]
    is_frozen: bool,
}

/// A stop: its place, the earliest second at which it can be left, the latest at which it may be reached, the load on
/// leaving, and whether goods can board there. It is a list, since a quote reads thousands.
#[derive(Debug, Serialize, Deserialize)]
struct Point(Location, i64, i64, Amount, bool);

impl Sketch {
    pub fn of(route: &LiveRoute) -> Self {
        let stops = &route.stops[route.next() - 1..];
        let drive_to =
            |position: usize| stops[position].drive.filter(|_| position > 0).map_or(0.0, |drive| drive.seconds);
        let hull = |position: usize| {
            stops[position].rules.windows.iter().copied().reduce(|a, b| a.hull(&b)).unwrap_or_default()
        };
        let known_time =
            Time::last_of(route.last_seen().into_iter().chain(route.planned_at)).map_or(0.0, Time::seconds);

        let mut points = Vec::new();
        let mut leaves = route.last_seen().map_or(route.hours.opens().max(known_time), Time::seconds);
        for (position, live) in stops.iter().enumerate() {
            if position > 0 {
                leaves = (leaves + drive_to(position)).max(hull(position).opens()) + live.rules.service;
            }
            points.push(Point(
                live.stop.location,
                leaves as i64,
                0,
                live.stop.load.clone(),
                position > 0 && live.is_depot(),
            ));
        }
        let mut left_by = route.hours.closes();
        for (position, live) in stops.iter().enumerate().rev() {
            let reached_by = hull(position).closes().min(left_by - live.rules.service);
            points[position].2 = reached_by.ceil() as i64;
            left_by = reached_by - drive_to(position);
        }
        let straight: f64 = points.array_windows().filter_map(|[from, to]| as_the_crow_flies(&from.0, &to.0)).sum();
        let pace = (0..stops.len()).map(drive_to).sum::<f64>() / straight;
        let pace = if pace.is_finite() { pace } else { 0.0 };
        Self { points, capacity: route.capacity.clone(), pace, known_time, is_frozen: route.keep() == Some(Keep::All) }
    }

    /// By straight lines, and with each end of a shipment by itself. None if places have no coordinates.
    fn detour_for(&self, task: &Task, quantity: &Amount) -> Option<f64> {
        task.kind.stop_kinds().iter().map(|&kind| self.detour_for_call(task, kind, quantity)).sum()
    }

    /// A gap that seems to lack time or room is not ruled out, but comes after all that have both.
    fn detour_for_call(&self, task: &Task, kind: StopKind, quantity: &Amount) -> Option<f64> {
        const SEEMS_NOT_TO_FIT: f64 = 1e12;
        let place = task.location_at(kind);
        let rules = task.rules_at(kind);
        let mut least = f64::INFINITY;
        for (gap, Point(from, leaves, ..)) in self.points.iter().enumerate() {
            let there = as_the_crow_flies(from, &place)?;
            let (onward, direct, reached_by) = match self.points.get(gap + 1) {
                Some(Point(to, _, reached_by, ..)) => {
                    (as_the_crow_flies(&place, to)?, as_the_crow_flies(from, to)?, *reached_by)
                }
                None => (0.0, 0.0, self.points[gap].2),
            };
            let start = service_start(*leaves as f64 + self.pace * there, &rules.windows);
            let has_time = start.is_some_and(|start| start + rules.service + self.pace * onward <= reached_by as f64);
            let has_room = has_time && (task.is_shipment() || self.has_room(gap, kind, quantity));
            let obstacles = f64::from(u8::from(!has_time) + u8::from(!has_room));
            least = least.min(there + onward - direct + obstacles * SEEMS_NOT_TO_FIT);
        }
        Some(least)
    }

    /// Whether depot goods can ride between the `gap` and a depot visit that the route makes anyway.
    fn has_room(&self, gap: usize, kind: StopKind, quantity: &Amount) -> bool {
        let is_visit = |&position: &usize| self.points[position].4;
        let ride = match kind {
            StopKind::Delivery => (0..=gap).rfind(is_visit).map(|visit| visit..gap + 1),
            _ => (gap + 1..self.points.len()).find(is_visit).map(|visit| gap..visit),
        };
        let fits = |Point(.., load, _): &Point| {
            self.capacity.as_ref().is_none_or(|limit| load.plus(quantity, 1.0).fits_in(limit))
        };
        ride.is_some_and(|ride| self.points[ride].iter().all(fits))
    }
}

/// The ids of the `routes` that seem to need the least detour for `task`. None if all are to be read.
pub(super) fn nearest_routes(task: &Task, routes: &[(String, Sketch)]) -> Option<Vec<String>> {
    if routes.iter().map(|(_, sketch)| sketch.points.len()).sum::<usize>() <= FEW_STOPS {
        return None;
    }
    let quantity = task.goods().quantity;
    let open = routes.iter().filter(|(_, sketch)| !sketch.is_frozen);
    let ranked: Option<Vec<_>> = open.map(|route| Some((route.1.detour_for(task, &quantity)?, route))).collect();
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
        stops += sketch.points.len();
    }
    Some(nearest)
}
