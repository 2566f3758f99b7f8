//! How a re-plan differs from the routes that it started from.

use std::collections::BTreeMap;

use super::broken_promises::BrokenPromises;
use crate::model::{Amount, Change, Changes, Itinerary, Problem, Route, VehicleChanges, rounded};

/// By task, then by vehicle.
type Work = BTreeMap<usize, BTreeMap<usize, Amount>>;

/// `timed` are the `new` routes as they were replayed.
pub(super) fn between(
    problem: &Problem,
    old: &[Itinerary],
    new: &[Itinerary],
    timed: &[Route],
    change_cost: f64,
) -> Changes {
    let (before, after) = (work(problem, old), work(problem, new));
    let (mut vehicles, mut tasks_moved, nobody) = (BTreeMap::<usize, VehicleChanges>::new(), 0, BTreeMap::new());
    for (index, task) in problem.tasks.iter().enumerate() {
        let (had, has) = (before.get(&index).unwrap_or(&nobody), after.get(&index).unwrap_or(&nobody));
        let (mut losses, mut gains) = (surplus(had, has), surplus(has, had));
        let whole = task.goods().quantity;
        let name = |vehicle: usize| problem.vehicles[vehicle].id.clone();
        let change = |quantity: &Amount| {
            let quantity = if whole.is_zero() { whole.clone() } else { quantity.clone() };
            Change { task: task.id.clone(), quantity, from: None, to: None }
        };
        let mut has_moved = false;
        for (loser, lost) in &mut losses {
            for (gainer, gained) in &mut gains {
                let moved = lost.least(gained);
                if !moved.is_zero() {
                    (*lost, *gained, has_moved) = (lost.plus(&moved, -1.0), gained.plus(&moved, -1.0), true);
                    let change = Change { from: Some(name(*loser)), to: Some(name(*gainer)), ..change(&moved) };
                    vehicles.entry(*loser).or_default().moved.push(change.clone());
                    vehicles.entry(*gainer).or_default().moved.push(change);
                }
            }
        }
        tasks_moved += usize::from(has_moved);
        for (vehicle, lost) in losses.iter().filter(|(_, lost)| !lost.is_zero()) {
            vehicles.entry(*vehicle).or_default().removed.push(change(lost));
        }
        for (vehicle, gained) in gains.iter().filter(|(_, gained)| !gained.is_zero()) {
            vehicles.entry(*vehicle).or_default().added.push(change(gained));
        }
    }
    let calls = new.iter().flat_map(|route| route.steps.iter().filter_map(|step| Some((step.task?, route.vehicle))));
    let charged =
        calls.filter(|(task, vehicle)| before.get(task).is_some_and(|had| !had.contains_key(vehicle))).count();
    let vehicles = vehicles
        .into_iter()
        .map(|(vehicle, changes)| VehicleChanges { vehicle: problem.vehicles[vehicle].id.clone(), ..changes });
    let broken = BrokenPromises::of(problem, new, timed);
    let promises_broken = broken.tasks.iter().map(|&task| problem.tasks[task].id.clone()).collect();
    let cost = rounded(change_cost * charged as f64 + broken.cost, 6);
    Changes { tasks_moved, promises_broken, cost, vehicles: vehicles.collect() }
}

/// A visit to a task of 0 counts as 1, so that it too can be seen to move.
fn work(problem: &Problem, routes: &[Itinerary]) -> Work {
    let mut work = Work::new();
    for route in routes {
        for step in route.steps.iter().filter(|step| !step.failed()) {
            let Some(task) = step.served_task() else { continue };
            let is_of_zero = problem.tasks[task].goods().quantity.is_zero();
            let sum = work.entry(task).or_default().entry(route.vehicle).or_default();
            *sum = sum.plus(if is_of_zero { &Amount::Plain(1.0) } else { &step.goods.quantity }, 1.0);
        }
    }
    work
}

/// By vehicle, what it has in `more` beyond what it has in `less`.
fn surplus(more: &BTreeMap<usize, Amount>, less: &BTreeMap<usize, Amount>) -> Vec<(usize, Amount)> {
    let beyond = |vehicle, amount: &Amount| {
        less.get(vehicle).map_or_else(|| amount.clone(), |other| amount.plus(&amount.least(other), -1.0))
    };
    more.iter().map(|(vehicle, amount)| (*vehicle, beyond(vehicle, amount))).collect()
}
