//! Passes over a whole solution, before and after the annealing. They commit only what is better.

use rand::{Rng as _, RngExt};

use super::context::Queued;
use super::recreate::Order;
use crate::solver::Rng;
use crate::solver::budget::Budget;
use crate::solver::insert::{AT_ANY_COST, Inserter, InsertionOptions};
use crate::solver::solution::Solution;
use crate::solver::tidy::{tidy_changes, withdraw};

/// Gives each unserved task, the most important first, the best place that any route has.
pub(in crate::solver) fn serve_all(solution: &mut Solution, rng: &mut Rng, budget: &Budget) {
    let instance = solution.instance;
    let order = if rng.random() { Order::Farthest } else { Order::Random };
    let mut queue = Vec::new();
    for &task in &solution.committed().unserved {
        let key = order.key(instance, task, 0) + i64::from(rng.next_u32() >> 16);
        queue.push(Queued { rank: instance.tasks[task].rank, key, task });
    }
    queue.sort_unstable();

    let mut inserter = Inserter::default();
    for queued in queue.into_iter().take_while(|_| !budget.is_interrupted()) {
        inserter.serve(solution, queued.task, &InsertionOptions::THOROUGH, AT_ANY_COST, rng);
        tidy_changes(solution);
        commit_if(solution, solution.is_feasible() && serves_more(solution));
    }
}

/// Serves each split task anew, and keeps that if it is better: annealing cannot feel a split that costs nothing.
pub(in crate::solver) fn rejoin_splits(solution: &mut Solution, rng: &mut Rng, budget: &Budget) {
    let mut inserter = Inserter::default();
    for task in (0..solution.instance.tasks.len()).take_while(|_| !budget.is_interrupted()) {
        if solution.fulfilment(task).visits > 1 {
            withdraw(solution, task);
            tidy_changes(solution);
            inserter.serve(solution, task, &InsertionOptions::THOROUGH, AT_ANY_COST, rng);
            tidy_changes(solution);
            commit_if(solution, solution.is_feasible() && *solution.score() < solution.committed().score);
        }
    }
}

fn serves_more(solution: &Solution) -> bool {
    solution.score().shortfall < solution.committed().score.shortfall
}

fn commit_if(solution: &mut Solution, is_better: bool) {
    if is_better { solution.commit() } else { solution.undo() }
}
