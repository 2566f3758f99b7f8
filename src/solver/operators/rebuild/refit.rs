//! Gives a route to the idle vehicle that would drive it cheapest: a van once it has shrunk, a truck once it has grown.

use rand::RngExt;

use crate::solver::instance::Instance;
use crate::solver::operators::MoveContext;
use crate::solver::route::{Route, Totals};
use crate::solver::score::Penalty;
use crate::solver::solution::Solution;
use crate::solver::units::{Cost, Load, ShiftId};

/// Of more classes than this, a random run is compared.
const MOST_CLASSES: usize = 16;

pub(super) fn refit_changes(solution: &mut Solution, context: &mut MoveContext, penalty: &Penalty) {
    let fitness = |route: &Route| route.cost + penalty.of(&route.violation);
    for change in 0..solution.changed_routes().len() {
        let shift = solution.changed_routes()[change];
        let route = solution.route(shift);
        if route.stops.is_empty() || solution.instance.shifts[shift].is_committed() {
            continue;
        }
        let Some(idle) = cheapest_idle(solution, context, route, penalty) else { continue };
        context.replay.replay(solution.instance, idle, &route.stops, |_| {});
        if fitness(&context.replay) < fitness(route) {
            solution.edit(shift, |route| route.clear());
            solution.edit(idle, |route| route.extend(&context.replay.stops));
        }
    }
}

/// The one that promises most, if that is less than the route's own vehicle asks.
fn cheapest_idle(solution: &Solution, context: &mut MoveContext, route: &Route, penalty: &Penalty) -> Option<ShiftId> {
    let instance = solution.instance;
    let own = &instance.shifts[route.shift];
    // The charges for lateness and changes are left out on both sides.
    let Totals { distance, hours, calls, .. } = route.totals;
    let mut bar = own.tariff.cost(distance, hours.duration, calls) + penalty.of(&route.violation);
    context.peaks.clear();
    context.peaks.extend(route.peaks(instance));

    let classes = instance.classes.len();
    let first = context.rng.random_range(0..=classes.saturating_sub(MOST_CLASSES));
    let long_idle = (first..classes.min(first + MOST_CLASSES)).filter_map(|class| solution.idle_shift(class));
    let just_emptied = solution.changed_routes().iter().copied().filter(|&id| solution.route(id).is_idle(instance));
    let mut cheapest = None;
    for idle in long_idle.chain(just_emptied).filter(|&id| instance.shifts[id].class != own.class) {
        let estimate = estimate(instance, route, &context.peaks, idle, penalty);
        if estimate < bar {
            cheapest = Some(idle);
            bar = estimate;
        }
    }
    cheapest
}

/// Sees the tariff, the two ends and the capacity, and takes the other rules on trust.
fn estimate(instance: &Instance, route: &Route, peaks: &[Load], idle: ShiftId, penalty: &Penalty) -> Cost {
    let shift = &instance.shifts[idle];
    let excesses = peaks.iter().zip(&shift.capacity).map(|(peak, capacity)| peak - capacity);
    let overload = excesses.enumerate().map(|(dimension, excess)| instance.scales.overload(dimension, excess)).sum();
    let first = &route.gaps[0];
    let last = &route.gaps[route.stops.len()];
    let ends = instance.leg(shift, shift.origin, first.to()) + instance.leg(shift, last.from(), shift.destination);
    let distance = route.totals.distance - first.distance - last.distance + ends.distance;
    let duration = route.totals.hours.duration - first.duration - last.duration + ends.duration;
    shift.tariff.cost(distance, duration, route.totals.calls) + penalty.for_load(overload)
}
