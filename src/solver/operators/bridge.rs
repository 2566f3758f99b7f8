//! Inserts two or three tasks in a row at once. Where roads are missing or detours are shortcuts, a task may be reachable
//! only by way of another, and neither would ever be inserted alone.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::{MoveContext, recreate};
use crate::solver::instance::Units;
use crate::solver::route::Stop;
use crate::solver::solution::Solution;
use crate::solver::tidy::{drop_empty_trips, withdraw};
use crate::solver::units::{Cost, ShiftId, TaskId};

/// Strings are drawn blindly, and most break a rule.
const DRAWS: usize = 24;

pub(super) fn apply(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let (instance, index) = (solution.instance, solution.committed());
    let seed = if context.rng.random() { context.choose(&index.unserved) } else { None }
        .or_else(|| context.choose(&index.scope))?;
    let mut near = instance.neighbours(seed).skip(1);
    let mut tasks = [Some(seed), near.nth(context.rng.random_range(0..2)), near.next()];
    tasks.iter().flatten().for_each(|&task| withdraw(solution, task));
    for _ in 0..DRAWS {
        if solution.fulfilment(seed).unserved == 0 {
            break;
        }
        let shift = if context.rng.random() { context.any_idle(solution) } else { None }
            .or_else(|| context.choose(&solution.committed().used))?;
        tasks.shuffle(&mut context.rng);
        draw_string(solution, context, shift, seed, &tasks);
        let (route, gap) = (solution.route(shift), context.rng.random_range(0..solution.route(shift).gaps.len()));
        context.trial.replay(instance, route.shift, &route.stops, |stops| {
            context.stops.iter().rev().for_each(|&stop| stops.insert(gap, stop))
        });
        if context.trial.is_feasible() && context.stops.iter().any(|stop| stop.site() == seed) {
            solution.edit(shift, |route| {
                context.stops.iter().rev().for_each(|&stop| route.insert(gap, &[stop]));
                drop_empty_trips(route);
            });
        }
    }
    recreate(solution, context, Some(seed), ceiling)
}

/// Leaves in the context a call at `seed` and at some of the other `tasks`, with depot visits here and there.
fn draw_string(solution: &Solution, context: &mut MoveContext, shift: ShiftId, seed: TaskId, tasks: &[Option<TaskId>]) {
    let (instance, rng) = (solution.instance, &mut context.rng);
    context.stops.clear();
    context.stops.extend(rng.random::<bool>().then(|| Stop::depot(instance)));
    for &id in tasks.iter().flatten() {
        let (task, fulfilment) = (&instance.tasks[id], solution.fulfilment(id));
        let may_call = fulfilment.visits < task.visit_limit
            && (instance.repeat_visits || solution.route(shift).position_of(id).is_none());
        let most = if rng.random() { Units::MAX } else { rng.random_range(0..=task.lots.units(fulfilment.unserved)) };
        let share = task.lots.pick(
            fulfilment.unserved,
            &mut [instance.shifts[shift].capacity[0]],
            most,
            rng.random::<u32>() as usize,
        );
        if may_call && share > 0 && (id == seed || rng.random_ratio(2, 3)) {
            context.stops.push(Stop::call(instance, id, share));
            context.stops.extend(rng.random::<bool>().then(|| Stop::depot(instance)));
        }
    }
}
