//! Changes to given routes by insertion alone: quick, and the same every time.

use std::collections::BTreeSet;

use rand::SeedableRng;

use super::budget::Budget;
use super::insert::{AT_ANY_COST, Inserter, InsertionOptions};
use super::instance::{Instance, Purpose};
use super::operators::serve_all;
use super::snapshot::Snapshot;
use super::solution::Solution;
use super::tidy::tidy_changes;
use super::units::{ShiftId, TaskId};
use super::{Rng, start};
use crate::model::{Itinerary, Problem};
use crate::travel::Networks;

/// `wanted`, less what breaks a rule, and with whatever else fits.
///
/// A task that `current` serves and that `is_meant` to stay is not lost on the way: where it would be, the routes that
/// it is on stay as they are in `current`.
pub(crate) fn repair(
    problem: &Problem,
    networks: &Networks,
    current: &[Itinerary],
    wanted: &[Itinerary],
    is_meant: impl Fn(usize) -> bool,
) -> Vec<Itinerary> {
    let instance = start::prepare(problem, networks, current, Purpose::Trial);
    let unchanged = start::from_routes(&instance, current, current);
    let is_promised =
        |&task: &TaskId| unchanged.fulfilment(task).unserved == 0 && is_meant(instance.tasks[task].source);

    let mut kept = BTreeSet::new();
    loop {
        let solution = filled(&instance, current, wanted, &kept);
        let lost = solution.committed().unserved.iter().copied().filter(is_promised);
        let homes = lost.flat_map(|task| &unchanged.committed().routes_of[task]);
        let kept_before = kept.len();
        kept.extend(homes.map(|&shift| shift as ShiftId));
        if kept.len() == kept_before {
            return Snapshot::of(&solution).itineraries(&instance, problem);
        }
    }
}

/// The routes of `current` for the `kept` shifts and the `wanted` ones for the others, with all that fits beside them.
fn filled<'a>(
    instance: &'a Instance,
    current: &[Itinerary],
    wanted: &[Itinerary],
    kept: &BTreeSet<ShiftId>,
) -> Solution<'a> {
    let is_kept = |route: &&Itinerary| kept.contains(&instance.shift_of(route));
    // Of two routes with the same goods, the first gets them.
    let routes = current.iter().filter(is_kept).chain(wanted.iter().filter(|route| !is_kept(route)));
    let mut solution = start::from_routes(instance, &routes.cloned().collect::<Vec<_>>(), current);
    serve_all(&mut solution, &mut Rng::seed_from_u64(0), &Budget::unlimited());
    solution
}

/// The routes of `current`, mended; and for each of `tasks` those routes with it alone added, if all of it fits.
pub(crate) fn insertions(
    problem: &Problem,
    networks: &Networks,
    current: &[Itinerary],
    tasks: &[usize],
) -> (Vec<Itinerary>, Vec<Option<Vec<Itinerary>>>) {
    let instance = start::prepare(problem, networks, current, Purpose::Trial);
    let mut solution = start::from_routes(&instance, current, current);
    let mut inserter = Inserter::asking_all();
    let mut rng = Rng::seed_from_u64(0);
    let mut serve = |solution: &mut Solution, task: TaskId| {
        let fits = inserter.serve(solution, task, &InsertionOptions::THOROUGH, AT_ANY_COST, &mut rng);
        tidy_changes(solution);
        fits && solution.is_feasible()
    };
    let routes = |solution: &Solution| Snapshot::of(solution).itineraries(&instance, problem);

    // What a late route has lost has the first claim on any room.
    for task in solution.committed().unserved.clone() {
        if !instance.tasks[task].homes.is_empty() {
            if serve(&mut solution, task) { solution.commit() } else { solution.undo() }
        }
    }
    let mut with_each = Vec::new();
    for &task in tasks {
        let fits = instance.task_of(task).is_some_and(|task| serve(&mut solution, task));
        with_each.push(fits.then(|| routes(&solution)));
        solution.undo();
    }
    (routes(&solution), with_each)
}

/// Whether a task would fit into a plan as it stands.
pub(crate) struct Trial {
    /// A position in the problem's tasks.
    pub task: usize,
    /// The vehicles and availabilities that took it, if all of it fitted.
    pub servers: Option<Vec<(usize, usize)>>,
    /// False for an optional task that costs more than leaving it out.
    pub is_worth_it: bool,
}

/// Tries each of `tasks` by itself beside `routes`, for as long as there is time.
pub(crate) fn trials(
    problem: &Problem,
    networks: &Networks,
    current: &[Itinerary],
    routes: &[Itinerary],
    tasks: &[usize],
    has_time: &dyn Fn() -> bool,
) -> Vec<Trial> {
    let instance = start::prepare(problem, networks, current, Purpose::Trial);
    let mut solution = start::from_routes(&instance, routes, current);
    let mut inserter = Inserter::default();
    let mut rng = Rng::seed_from_u64(0);
    let trial = |&task: &usize| {
        let serve = |id| inserter.serve(&mut solution, id, &InsertionOptions::THOROUGH, AT_ANY_COST, &mut rng);
        let fits = instance.task_of(task).is_some_and(serve);
        let mut shifts = solution.changed_routes().to_vec();
        shifts.sort_unstable();
        let is_worth_it = solution.is_better();
        solution.undo();
        let servers = shifts.into_iter().map(|id| (instance.shifts[id].vehicle, instance.shifts[id].availability));
        Trial { task, servers: fits.then(|| servers.collect()), is_worth_it }
    };
    tasks.iter().take_while(|_| has_time()).map(trial).collect()
}
