//! A plan for some tasks only leaves the vehicles alone that have nothing to do with them.

use std::collections::{HashMap, HashSet};

use super::Proposal;
use crate::dispatch::Work;
use crate::dispatch::route::Consignments;
use crate::model::Route;

/// The vehicles whose routes a plan for chosen tasks changes: those that have one of these, or get one by the `planned`
/// routes, and those that share a task with such a vehicle. None if all tasks are planned.
pub(super) fn vehicles_concerned(
    proposal: &Proposal,
    work: &Work,
    planned: &[Route],
    consignments: &Consignments,
) -> Option<HashSet<String>> {
    let chosen = proposal.basis.selection.tasks.as_ref()?;
    let mut calls = Vec::new();
    for route in work.live_routes().filter(|route| proposal.basis.covers(route)) {
        calls
            .extend(route.ahead().iter().filter_map(|live| Some((live.stop.task.as_deref()?, route.vehicle.as_str()))));
    }
    for route in planned {
        let tasks = route.stops[route.locked..].iter().filter_map(|stop| stop.task.as_deref());
        calls.extend(tasks.map(|id| (consignments.stored(id).0, route.vehicle.as_str())));
    }
    let mut callers = HashMap::<_, Vec<_>>::new();
    let mut tasks_of = HashMap::<_, Vec<_>>::new();
    for (task, vehicle) in calls {
        callers.entry(task).or_default().push(vehicle);
        tasks_of.entry(vehicle).or_default().push(task);
    }

    let mut concerned = HashSet::new();
    let mut tasks: Vec<_> = chosen.iter().map(String::as_str).collect();
    while let Some(task) = tasks.pop() {
        for vehicle in callers.remove(task).into_iter().flatten() {
            concerned.insert(vehicle.to_owned());
            tasks.extend(tasks_of.remove(vehicle).into_iter().flatten());
        }
    }
    Some(concerned)
}
