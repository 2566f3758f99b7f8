//! The tasks for which no room would be enough.

use rand::SeedableRng;

use crate::solver::Rng;
use crate::solver::budget::Budget;
use crate::solver::insert::{AT_ANY_COST, Inserter, InsertionOptions};
use crate::solver::solution::Solution;
use crate::solver::tidy::{drop_empty_trips, tidy_changes};
use crate::solver::units::TaskId;

/// By task: whether it is unserved, and would be if there were no others.
pub(in crate::solver) fn hopeless_tasks(solution: &Solution, budget: &Budget) -> Vec<bool> {
    let instance = solution.instance;
    let unserved = &solution.committed().unserved;
    let mut is_hopeless = vec![false; instance.tasks.len()];
    if unserved.is_empty() {
        return is_hopeless;
    }
    let Some(mut bare) = without(solution, |task| instance.tasks[task].keeper.is_none()) else { return is_hopeless };
    let mut inserter = Inserter::default();
    let mut rng = Rng::seed_from_u64(0);
    for &task in unserved.iter().take_while(|_| !budget.is_interrupted()) {
        inserter.serve(&mut bare, task, &InsertionOptions::THOROUGH, AT_ANY_COST, &mut rng);
        is_hopeless[task] = bare.fulfilment(task).visits == 0 && solution.fulfilment(task).visits == 0;
        bare.undo();
    }
    is_hopeless
}

/// None if other tasks cannot be served without the unwanted ones, as can happen where roads are missing.
pub(super) fn without<'a>(solution: &Solution<'a>, is_unwanted: impl Fn(TaskId) -> bool) -> Option<Solution<'a>> {
    let mut rest = solution.clone();
    for &shift in &solution.committed().used {
        rest.edit(shift, |route| {
            route.remove_where(|_, stop| stop.is_call() && is_unwanted(solution.instance.principal(stop.task())));
            drop_empty_trips(route);
        });
    }
    tidy_changes(&mut rest);
    rest.commit();
    rest.is_feasible().then_some(rest)
}
