//! Inserts two or three tasks in a row at once. Where roads are missing or detours are shortcuts, a task may be reachable
//! only by way of another, and neither would ever be inserted alone.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use crate::solver::Rng;
use crate::solver::instance::{Kind, Stop, Units};
use crate::solver::operators::MoveContext;
use crate::solver::operators::rebuild::recreate;
use crate::solver::solution::Solution;
use crate::solver::tidy::{drop_empty_trips, withdraw};
use crate::solver::units::{Cost, ShiftId, TaskId};

/// Strings are drawn blindly, and most break a rule.
const DRAWS: usize = 24;

pub(crate) fn apply(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let instance = solution.instance;
    let index = solution.committed();
    let pool = if !index.unserved.is_empty() && context.rng.random() { &index.unserved } else { &index.scope };
    let seed = instance.principal(context.choose(pool)?);
    let mut near = instance.neighbours(seed).skip(1).filter(|&task| instance.principal(task) == task);
    let mut tasks = [Some(seed), near.nth(context.rng.random_range(0..2)), near.next()];
    for &task in tasks.iter().flatten() {
        withdraw(solution, task);
    }
    for _ in 0..DRAWS {
        if solution.fulfilment(seed).unserved == 0 {
            break;
        }
        let idle = if context.rng.random() { context.any_idle(solution) } else { None };
        let shift = idle.or_else(|| context.choose(&solution.committed().used))?;
        tasks.shuffle(&mut context.rng);
        draw_string(solution, context, shift, seed, &tasks);
        if context.stops.iter().any(|stop| stop.site() == seed) {
            insert_anywhere(solution, context, shift);
        }
    }
    recreate(solution, context, seed, ceiling)
}

/// Leaves in the context a call at `seed` and at some of the other `tasks`, with depot visits here and there.
fn draw_string(solution: &Solution, context: &mut MoveContext, shift: ShiftId, seed: TaskId, tasks: &[Option<TaskId>]) {
    let instance = solution.instance;
    let rng = &mut context.rng;
    context.stops.clear();
    let depots = &instance.shifts[shift].depots;
    let visit = |rng: &mut Rng| depots.choose(rng).filter(|_| rng.random()).map(|&depot| Stop::depot(instance, depot));
    context.stops.extend(visit(rng));
    // What the string's trip has left for deliveries, and for pickups.
    let empty = [[instance.shifts[shift].capacity[0]]; 2];
    let mut rooms = empty;
    for &id in tasks.iter().flatten() {
        let task = &instance.tasks[id];
        let fulfilment = solution.fulfilment(id);
        let may_call = fulfilment.visits < task.visit_limit
            && (instance.repeat_visits || solution.route(shift).position_of(id).is_none());
        let most = match rng.random_range(0..3) {
            // A task on the way may have to let several vehicles pass, with a piece for each.
            0 if id != seed => task.lots.least_units(),
            1 => rng.random_range(0..=task.lots.units(fulfilment.unserved)),
            _ => Units::MAX,
        };
        let first_lot = rng.random::<u32>() as usize;
        if !may_call || (id != seed && rng.random_ratio(1, 3)) {
            continue;
        }
        let room = &mut rooms[usize::from(task.kind != Kind::Delivery)];
        let share = task.lots.pick(fulfilment.unserved, room, most, first_lot);
        if share == 0 {
            continue;
        }
        context.stops.push(Stop::call(instance, id, share));
        let reload = visit(rng);
        context.stops.extend(reload);
        // A shipment may be delivered before the next call.
        if reload.is_some() || !task.kind.is_depot_goods() {
            rooms = empty;
        }
    }
    for position in (0..context.stops.len()).rev() {
        let pickup = context.stops[position];
        if pickup.kind == Some(Kind::ShipmentPickup) {
            let gap = rng.random_range(position + 1..=context.stops.len());
            context.stops.insert(gap, Stop::call(instance, pickup.task() + 1, pickup.share));
        }
    }
}

/// Puts the context's string into a random gap, if that breaks no rule.
fn insert_anywhere(solution: &mut Solution, context: &mut MoveContext, shift: ShiftId) {
    let route = solution.route(shift);
    let gap = context.rng.random_range(0..route.gaps.len());
    context.replay.replay(solution.instance, shift, &route.stops, |stops| {
        stops.splice(gap..gap, context.stops.iter().copied());
    });
    if context.replay.is_feasible() {
        solution.edit(shift, |route| {
            route.insert(gap, &context.stops);
            drop_empty_trips(route);
        });
    }
}
