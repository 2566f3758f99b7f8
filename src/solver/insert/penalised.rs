//! The paper's insertion: at the position of least fitness, whether or not that breaks a rule.

use super::offer::{Form, Offer};
use crate::solver::instance::{Instance, Share};
use crate::solver::operators::MoveContext;
use crate::solver::route::{Route, Stop};
use crate::solver::score::{Penalty, Violation};
use crate::solver::solution::Solution;
use crate::solver::tidy::drop_spare_depot_visits;
use crate::solver::units::{Cost, ShiftId, TaskId, Time};

/// Puts `share` of `task` into a route, with a depot visit where that helps. If the route calls there already, the two
/// calls merge at the better place. Fails if the solution's fitness would reach `ceiling`.
pub(in crate::solver) fn place(
    solution: &mut Solution,
    context: &mut MoveContext,
    shift: ShiftId,
    task: TaskId,
    mut share: Share,
    ceiling: Cost,
) -> bool {
    let instance = solution.instance;
    if let Some(position) = solution.route(shift).position_of(task) {
        share += solution.edit(shift, |route| route.remove(position)).share;
    }
    let (route, call) = (solution.route(shift), Stop::call(instance, task, share));
    let mut elsewhere = *solution.violation();
    elsewhere -= route.violation;
    let mut bar =
        (ceiling - (solution.score().cost - route.cost) - context.penalty.of(&elsewhere)).min(Penalty::PROHIBITIVE);

    context.placements.clear();
    let reloads = if solution.may_reload(route) { &Form::WITH_DEPOT[..] } else { &[] };
    for gap in 0..route.gaps.len() {
        for form in [Form::ALONE].iter().chain(reloads).copied().filter(|form| !form.doubles_depot(route, gap)) {
            match least_fitness(instance, route, gap, form, &call, &context.penalty, bar) {
                Some(least) => context.placements.push((least, gap, form)),
                None if form == Form::ALONE && is_too_far(instance, route, gap, &call, bar) => break,
                None => {}
            }
        }
    }
    // Only the few placements whose lower bound is under the best fitness so far need a full evaluation.
    let mut best = None;
    while let Some(next) = (0..context.placements.len()).min_by_key(|&next| context.placements[next].0) {
        let (least, position, form) = context.placements.swap_remove(next);
        if least >= bar {
            break;
        }
        let offer = Offer { shift, position, form: Some(form), cost: 0, share, pieces: 0 };
        offer.try_on(&mut context.trial, route, instance, task, share);
        let fitness = context.trial.cost + context.penalty.of(&context.trial.violation);
        if fitness < bar {
            (best, bar) = (Some(offer), fitness);
        }
    }
    let Some(offer) = best else { return false };
    offer.accept(solution, task, share);
    drop_spare_depot_visits(solution, shift);
    solution.fulfilment(task).visits <= instance.tasks[task].visit_limit
}

/// A lower bound on the fitness, a gap and a form.
pub(in crate::solver) type Placement = (Cost, usize, Form);

/// Whether the detour alone reaches `bar`, so that no depot visit can help.
fn is_too_far(instance: &Instance, route: &Route, gap: usize, call: &Stop, bar: Cost) -> bool {
    let gap = &route.gaps[gap];
    let through =
        instance.legs.get(gap.from(), call.site()).distance + instance.legs.get(call.site(), gap.to()).distance;
    !instance.has_shortcuts
        && instance.shifts[route.shift].tariff.cost(route.totals.distance + through - gap.distance, 0) >= bar
}

/// A lower bound on the route's fitness after the insertion, if that is under `bar`.
#[inline]
fn least_fitness(
    instance: &Instance,
    route: &Route,
    position: usize,
    form: Form,
    call: &Stop,
    penalty: &Penalty,
    bar: Cost,
) -> Option<Cost> {
    let (gap, shift, kind) = (&route.gaps[position], &instance.shifts[route.shift], instance.tasks[call.task()].kind);
    let sites =
        [form.depot_before.then(|| instance.depot()), Some(call.site()), form.depot_after.then(|| instance.depot())];
    let (mut here, mut distance, mut time, mut late) =
        (gap.from(), route.totals.distance - gap.distance, gap.depart, 0 as Time);
    for site in sites.into_iter().flatten() {
        let (leg, windows) = (instance.legs.get(here, site), &instance.windows[site]);
        let start = windows.start(time + leg.duration);
        late += (start - windows.closes).max(0);
        (here, distance, time) = (site, distance + leg.distance, start.min(windows.closes) + windows.service);
    }
    let leg = instance.legs.get(here, gap.to());
    late += (time + leg.duration - gap.latest).max(0);
    let excess = instance.scales.overload(0, call.handled - form.room(kind, route, position));
    let is_supplied = form.supplies(kind)
        || route.supplied_gaps(kind).contains(&position)
        || instance.tasks[call.task()].aboard.is_some();
    let violation =
        Violation::new(excess, late, if is_supplied { 0 } else { instance.scales.overload(0, call.handled) }, false);
    Some(shift.tariff.cost(distance + leg.distance, 0) + penalty.of(&violation)).filter(|&least| least < bar)
}
