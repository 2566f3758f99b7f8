//! Whether a task would fit into a plan as it stands.

use rand::SeedableRng;

use super::insert::{AT_ANY_COST, Inserter, InsertionOptions};
use super::instance::Purpose;
use super::{Rng, start};
use crate::model::{Itinerary, Problem};
use crate::travel::Networks;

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
        let is_worth_it = *solution.score() < solution.committed().score;
        solution.undo();
        let servers = shifts.into_iter().map(|id| (instance.shifts[id].vehicle, instance.shifts[id].availability));
        Trial { task, servers: fits.then(|| servers.collect()), is_worth_it }
    };
    tasks.iter().take_while(|_| has_time()).map(trial).collect()
}
