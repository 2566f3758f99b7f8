//! Inserts two or three tasks at once. Where roads are missing or detours are shortcuts, a task may be reachable only
//! by way of another, and neither would ever be inserted alone.

use rand::RngExt;

use super::{Workshop, recreate};
use crate::solver::insert::place;
use crate::solver::instance::{Share, Units};
use crate::solver::route::Stop;
use crate::solver::score::Penalty;
use crate::solver::solution::Solution;
use crate::solver::tidy::{drop_empty_legs, withdraw};
use crate::solver::units::{Cost, ShiftId, TaskId};

const PARTNERS: usize = 6;

pub(super) fn apply(solution: &mut Solution, shop: &mut Workshop, ceiling: Cost) -> Option<()> {
    let (instance, index) = (solution.instance, solution.committed());
    let seed =
        if shop.rng.random() { shop.choose(&index.unserved) } else { None }.or_else(|| shop.choose(&index.scope))?;
    let shift = if shop.rng.random() { shop.any_idle(solution) } else { None }.or_else(|| shop.choose(&index.used))?;
    if shop.rng.random() && solution.route(shift).call_count() <= PARTNERS {
        solution.edit(shift, |route| route.clear());
    }
    let mut partners = instance.neighbours(seed).skip(1).take(PARTNERS);
    let partners = [(); 2].map(|()| partners.nth(shop.rng.random_range(0..2)));
    let blind = if shop.rng.random_ratio(1, 3) { [Some(seed), partners[1]] } else { [Some(seed), None] };
    for task in blind.into_iter().flatten() {
        let share = take(solution, shop, shift, task)?;
        let position = shop.rng.random_range(0..solution.route(shift).gaps.len());
        solution.edit(shift, |route| {
            let [before, after] = [(); 2].map(|()| shop.rng.random::<bool>().then(|| Stop::depot(instance)));
            [after, Some(Stop::call(instance, task, share)), before]
                .into_iter()
                .flatten()
                .for_each(|stop| route.insert(position, stop));
            drop_empty_legs(route);
        });
    }
    // The last one goes where it mends the route, if it can.
    let share = take(solution, shop, shift, partners[0]?)?;
    let penalty = shop.penalty;
    shop.penalty = penalty.times(1e6);
    let placed = place(solution, shop, shift, partners[0]?, share, Cost::MAX / 2 + Penalty::PROHIBITIVE);
    shop.penalty = penalty;
    (placed && solution.route(shift).is_feasible()).then_some(())?;
    recreate(solution, shop, Some(seed), ceiling)
}

/// Withdraws `task`, and draws a share of it that `shift` can hold.
fn take(solution: &mut Solution, shop: &mut Workshop, shift: ShiftId, task: TaskId) -> Option<Share> {
    withdraw(solution, task);
    let (lots, progress) = (&solution.instance.tasks[task].lots, solution.progress(task));
    let most = if shop.rng.random() { Units::MAX } else { shop.rng.random_range(0..=lots.units(progress.open)) };
    let share = lots.pick(
        progress.open,
        &mut [solution.instance.shifts[shift].capacity[0]],
        most,
        shop.rng.random::<u32>() as usize,
    );
    (share > 0 && progress.visits < solution.instance.tasks[task].visit_limit).then_some(share)
}
