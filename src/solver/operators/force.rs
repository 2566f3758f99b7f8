//! Puts one task where greedy insertion would not, and lets the tasks around it choose again. No single task pays for
//! an idle vehicle's trip or for a new leg; once one has, others follow.

use rand::RngExt;

use super::strings::{remove_string, ruin_near};
use super::{Workshop, recreate};
use crate::solver::solution::Solution;
use crate::solver::tidy::withdraw;
use crate::solver::units::{Cost, ShiftId, TaskId};

/// An idle vehicle is drawn from this many that suit the task best, the better ones more often.
const CANDIDATES: f64 = 12.0;
const REMOVED: f64 = 10.0;
const LONGEST_CLEARING: usize = 6;

/// Opens an idle vehicle.
pub(super) fn open(solution: &mut Solution, shop: &mut Workshop, ceiling: Cost) -> Option<()> {
    let seed = shop.choose(&solution.committed().scope)?;
    let skipped = (shop.rng.random::<f64>().powi(2) * CANDIDATES) as usize;
    let idle = solution.instance.shortlist(seed).iter().filter_map(|&(_, class)| solution.idle_shift(class));
    let shift = idle.take(skipped + 1).last()?;
    force(solution, shop, seed, shift, ceiling)
}

/// Takes a random route, in which half of the time a string is removed to make room.
pub(super) fn apply(solution: &mut Solution, shop: &mut Workshop, ceiling: Cost) -> Option<()> {
    let (seed, shift) = (shop.choose(&solution.committed().scope)?, shop.choose(&solution.committed().used)?);
    if shop.rng.random() {
        let position = shop.call_in(solution.route(shift))?;
        remove_string(solution, shop, shift, position, LONGEST_CLEARING);
    }
    force(solution, shop, seed, shift, ceiling)
}

fn force(solution: &mut Solution, shop: &mut Workshop, seed: TaskId, shift: ShiftId, ceiling: Cost) -> Option<()> {
    ruin_near(solution, shop, seed, REMOVED);
    withdraw(solution, seed);
    shop.inserter.serve_on(solution, seed, shift, &mut shop.rng)?;
    recreate(solution, shop, Some(seed), ceiling)
}
