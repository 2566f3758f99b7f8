//! A plan's routes, made live.

use std::collections::HashMap;

use super::live_route::Terms;
use super::{Basis, LiveRoute, RouteStatus, WayBack, Work};
use crate::model::{Plan, Problem, Route, StopKind, Time};

/// The routes to store: those of the plan first, then those that it cancels. `basis` must have been confirmed.
pub(crate) fn reserve(
    job: &str,
    problem: &Problem,
    plan: &Plan,
    ways_back: &[WayBack],
    basis: &Basis,
    work: &Work,
) -> Vec<LiveRoute> {
    let replaced = work.routes.iter().filter(|route| basis.routes.contains_key(&route.id));
    let mut replaced: HashMap<_, _> = replaced.map(|route| ((&*route.vehicle, &*route.availability), route)).collect();
    let (vehicles, tasks) = (problem.vehicle_positions(), problem.task_positions());
    let depot_terms =
        Terms { windows: problem.depot.windows.clone(), service: problem.depot.service, ..Terms::default() };
    let mut routes = Vec::new();
    for (route, &way_back) in plan.routes.iter().zip(ways_back) {
        let span = &problem.vehicles[vehicles[route.vehicle.as_str()]].availability[route.availability];
        let availability = span.id.as_deref().unwrap_or_default();
        let old = replaced.remove(&(&*route.vehicle, availability));
        let mut live = LiveRoute {
            id: old.map_or_else(|| uuid::Uuid::now_v7().to_string(), |old| old.id.clone()),
            depot: basis.depot_id.clone(),
            vehicle: route.vehicle.clone(),
            availability: availability.to_owned(),
            job: job.to_owned(),
            status: old.map_or(RouteStatus::Planned, |old| old.status),
            revision: old.map_or(1, |old| old.revision + 1),
            stops: route.stops.clone(),
            terms: terms(route, span.latest, &depot_terms, problem, &tasks),
            completed: old.map_or(0, |old| old.completed),
            way_back,
            depot_terms: depot_terms.clone(),
            depot_location: problem.depot.location,
            timezone: problem.timezone.clone(),
        };
        if let Some(old) = old {
            live.stops[..old.completed].clone_from_slice(&old.stops[..old.completed]);
        }
        routes.push(live);
    }
    let canceled = replaced.into_values().map(|old| LiveRoute {
        status: RouteStatus::Canceled,
        revision: old.revision + 1,
        ..old.clone()
    });
    routes.extend(canceled);
    routes
}

fn terms(
    route: &Route,
    latest: Option<Time>,
    at_depot: &Terms,
    problem: &Problem,
    tasks: &HashMap<&str, usize>,
) -> Vec<Terms> {
    let mut all: Vec<Terms> = Vec::new();
    let (mut left_at, mut last_depot) = (None, None);
    for stop in &route.stops {
        let task = stop.task.as_ref().map(|id| &problem.tasks[tasks[id.as_str()]]);
        let mut terms = match task.zip(stop.goods()) {
            Some((task, goods)) => Terms {
                windows: task.windows.clone(),
                service: task.service + task.service_per_unit * task.units(&goods),
                ..Terms::default()
            },
            None if stop.kind == StopKind::Depot => at_depot.clone(),
            None => Terms::default(),
        };
        terms.drive =
            stop.arrival.zip(left_at).map_or(0.0, |(arrives, left): (Time, Time)| arrives.seconds() - left.seconds());
        (left_at, last_depot) =
            (stop.departure, if stop.kind == StopKind::Depot { Some(all.len()) } else { last_depot });
        all.push(terms);
        if let Some((depot, ready)) = last_depot.zip(task.and_then(|task| task.ready)) {
            all[depot].ready = all[depot].ready.filter(|known| known.seconds() > ready.seconds()).or(Some(ready));
        }
    }
    all.last_mut().into_iter().for_each(|last| last.finish_by = latest);
    all
}
