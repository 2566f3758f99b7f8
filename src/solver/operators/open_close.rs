//! Opening and closing a vehicle. Greedy insertion does neither: no single task pays for an idle vehicle's trip.

use rand::RngExt;

use super::strings::ruin_near;
use super::{Workshop, recreate};
use crate::solver::insert::place;
use crate::solver::preset::tune;
use crate::solver::score::Penalty;
use crate::solver::solution::Solution;
use crate::solver::tidy::withdraw;
use crate::solver::units::Cost;

/// Gives one task to an idle vehicle that suits it, then lets the tasks around it choose again.
pub(super) fn open(solution: &mut Solution, shop: &mut Workshop, ceiling: Cost) -> Option<()> {
    let instance = solution.instance;
    let seed = shop.choose(&solution.committed().scope)?;
    let shortlist = instance.shortlist(seed);
    let skipped = (shop.rng.random::<f64>().powi(2) * tune!(open_top, 12.0)) as usize;
    let shift = shortlist.iter().filter_map(|&(_, class)| solution.idle_shift(class)).take(skipped + 1).last()?;
    ruin_near(solution, shop, seed, tune!(open_removed, 10.0));
    withdraw(solution, seed);
    let (lots, open) = (&instance.tasks[seed].lots, solution.progress(seed).open);
    let share = lots.pick(open, &mut [instance.shifts[shift].capacity[0]], i64::MAX, 0);
    (share > 0 && place(solution, shop, shift, seed, share, Penalty::PROHIBITIVE) && solution.route(shift).is_feasible()).then_some(())?;
    recreate(solution, shop, Some(seed), ceiling)
}

/// Empties the shorter of two random routes.
pub(super) fn close(solution: &mut Solution, shop: &mut Workshop, ceiling: Cost) -> Option<()> {
    let used = &solution.committed().used;
    let shift = [shop.choose(used)?, shop.choose(used)?].into_iter().min_by_key(|&shift| solution.route(shift).call_count())?;
    let route = solution.route(shift);
    (route.call_count() <= tune!(close_most, 15.0) as usize).then_some(())?;
    let seed = shop.choose(&route.stops).filter(|stop| stop.is_call()).or(route.calls().next().copied())?.task();
    solution.edit(shift, |route| route.clear());
    ruin_near(solution, shop, seed, tune!(close_removed, 5.0));
    recreate(solution, shop, Some(seed), ceiling)
}
