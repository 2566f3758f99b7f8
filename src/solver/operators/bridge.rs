//! Inserts two or three tasks in a row at once. Where roads are missing or detours are shortcuts, a task may be reachable
//! only by way of another, and neither would ever be inserted alone.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::{Workshop, recreate};
use crate::solver::instance::Units;
use crate::solver::route::Stop;
use crate::solver::solution::Solution;
use crate::solver::tidy::{drop_empty_legs, withdraw};
use crate::solver::units::{Cost, ShiftId, TaskId};

/// Strings are drawn blindly, and most break a rule.
const DRAWS: usize = 24;

pub(super) fn apply(solution: &mut Solution, shop: &mut Workshop, ceiling: Cost) -> Option<()> {
    let (instance, index) = (solution.instance, solution.committed());
    let seed =
        if shop.rng.random() { shop.choose(&index.unserved) } else { None }.or_else(|| shop.choose(&index.scope))?;
    let mut near = instance.neighbours(seed).skip(1);
    let mut tasks = [Some(seed), near.nth(shop.rng.random_range(0..2)), near.next()];
    tasks.iter().flatten().for_each(|&task| withdraw(solution, task));
    for _ in 0..DRAWS {
        if solution.progress(seed).open == 0 {
            break;
        }
        let shift = if shop.rng.random() { shop.any_idle(solution) } else { None }
            .or_else(|| shop.choose(&solution.committed().used))?;
        tasks.shuffle(&mut shop.rng);
        draw_string(solution, shop, shift, seed, &tasks);
        let (route, gap) = (solution.route(shift), shop.rng.random_range(0..solution.route(shift).gaps.len()));
        shop.trial
            .copy_from(route, instance, |stops| shop.stops.iter().rev().for_each(|&stop| stops.insert(gap, stop)));
        if shop.trial.is_feasible() && shop.stops.iter().any(|stop| stop.site() == seed) {
            solution.edit(shift, |route| {
                shop.stops.iter().rev().for_each(|&stop| route.insert(gap, stop));
                drop_empty_legs(route);
            });
        }
    }
    recreate(solution, shop, Some(seed), ceiling)
}

/// Leaves in the workshop a call at `seed` and at some of the other `tasks`, with depot visits here and there.
fn draw_string(solution: &Solution, shop: &mut Workshop, shift: ShiftId, seed: TaskId, tasks: &[Option<TaskId>]) {
    let (instance, rng) = (solution.instance, &mut shop.rng);
    shop.stops.clear();
    shop.stops.extend(rng.random::<bool>().then(|| Stop::depot(instance)));
    for &id in tasks.iter().flatten() {
        let (task, progress) = (&instance.tasks[id], solution.progress(id));
        let may_call = progress.visits < task.visit_limit
            && (instance.repeat_visits || solution.route(shift).position_of(id).is_none());
        let most = if rng.random() { Units::MAX } else { rng.random_range(0..=task.lots.units(progress.open)) };
        let share = task.lots.pick(
            progress.open,
            &mut [instance.shifts[shift].capacity[0]],
            most,
            rng.random::<u32>() as usize,
        );
        if may_call && share > 0 && (id == seed || rng.random_ratio(2, 3)) {
            shop.stops.push(Stop::call(instance, id, share));
            shop.stops.extend(rng.random::<bool>().then(|| Stop::depot(instance)));
        }
    }
}
