//! Passes over a whole solution, before and after the annealing. They commit only what is better.

use rand::{Rng as _, RngExt};

use super::recreate::Order;
use super::{MoveContext, Operator};
use crate::solver::budget::Budget;
use crate::solver::insert::{AT_ANY_COST, InsertionOptions};
use crate::solver::score::Penalty;
use crate::solver::solution::Solution;
use crate::solver::tidy::{tidy_changes, withdraw};
use crate::solver::units::TaskId;

/// Moves in a row that may fail to make room.
const PATIENCE: usize = 1000;

/// Gives each unserved task, the most important first, the best place that any route has. Commits what succeeds.
pub(in crate::solver) fn serve_all(solution: &mut Solution, context: &mut MoveContext, budget: &Budget) {
    let instance = solution.instance;
    let order = if context.rng.random() { Order::Farthest } else { Order::Random };
    let keyed =
        |&task: &TaskId| (instance.tasks[task].rank, order.key(instance, task, 0), context.rng.next_u32(), task);
    let mut tasks: Vec<_> = solution.committed().unserved.iter().map(keyed).collect();
    tasks.sort_unstable();
    for (.., task) in tasks.into_iter().take_while(|_| !budget.is_interrupted()) {
        context.inserter.serve(solution, task, &InsertionOptions::THOROUGH, AT_ANY_COST, &mut context.rng);
        tidy_changes(solution);
        if solution.is_feasible() && serves_more(solution) { solution.commit() } else { solution.undo() }
    }
}

/// Serves each split task anew, and keeps that if it is better: annealing cannot feel a split that costs nothing.
pub(in crate::solver) fn rejoin_splits(solution: &mut Solution, context: &mut MoveContext, budget: &Budget) {
    for task in (0..solution.instance.tasks.len()).take_while(|_| !budget.is_interrupted()) {
        if solution.fulfilment(task).visits > 1 {
            withdraw(solution, task);
            tidy_changes(solution);
            context.inserter.serve(solution, task, &InsertionOptions::THOROUGH, AT_ANY_COST, &mut context.rng);
            tidy_changes(solution);
            if solution.is_feasible() && *solution.score() < solution.committed().score {
                solution.commit()
            } else {
                solution.undo()
            }
        }
    }
}

/// The paper takes for granted that its first plan serves every task, and none of its operators can add one. Where the
/// greedy rule has used up the vehicles that a task needed, this ruins and recreates until it fits.
pub(in crate::solver) fn make_room(solution: &mut Solution, context: &mut MoveContext, budget: &Budget) {
    let mut failures = 0;
    while failures < PATIENCE && !solution.committed().unserved.is_empty() && !budget.is_interrupted() {
        let is_sound = Operator::Strings.apply(solution, context, Penalty::PROHIBITIVE) && solution.is_feasible();
        failures = if is_sound && serves_more(solution) { 0 } else { failures + 1 };
        // A shorter plan counts too: it frees vehicles and hours.
        if is_sound && *solution.score() < solution.committed().score { solution.commit() } else { solution.undo() }
    }
}

fn serves_more(solution: &Solution) -> bool {
    solution.score().shortfall < solution.committed().score.shortfall
}
