//! The paper's dynamic greedy start.

use crate::solver::budget::Budget;
use crate::solver::instance::{Instance, Kind, Share, Shift, Stop, Units};
use crate::solver::route::{Route, Unchanged};
use crate::solver::solution::Solution;
use crate::solver::tidy::mend_changes;
use crate::solver::units::{Load, PAPERS_DEPOT, ShiftId, Site, Time};

/// Gives the idle vehicles, the longest available first, a greedy route each through the open tasks.
pub(in crate::solver) fn dynamic_greedy(solution: &mut Solution, budget: &Budget) {
    let instance = solution.instance;
    if !instance.has_one_depot_only() {
        return;
    }
    let route = &mut Route::default();
    let mut shifts: Vec<_> = solution.committed().idle.iter().flatten().copied().collect();
    shifts.sort_by_key(|&id| (instance.shifts[id].earliest - instance.shifts[id].latest, id));
    let mut tasks = solution.committed().unserved.clone();
    for shift in shifts.into_iter().take_while(|_| !budget.is_interrupted()) {
        tasks.retain(|&task| {
            solution.fulfilment(task).unserved > 0
                && solution.fulfilment(task).visits < instance.tasks[task].visit_limit
        });
        let mut pool: Vec<_> =
            tasks.iter().map(|&task| Stop::call(instance, task, solution.fulfilment(task).unserved)).collect();
        build(instance, shift, &mut pool, route, || budget.is_interrupted());
        solution.edit(shift, |empty| empty.extend(&route.stops));
    }
    mend_changes(solution);
    if solution.is_feasible() { solution.commit() } else { solution.undo() }
}

/// Makes `route` a feasible route for `shift` from the calls in `pool`, and leaves there what it did not take.
pub(in crate::solver) fn greedy_route(instance: &Instance, shift: ShiftId, pool: &mut [Stop], route: &mut Route) {
    build(instance, shift, pool, route, || false);
}

/// The end of the route so far.
#[derive(Clone, Copy)]
struct End {
    site: Site,
    time: Time,
    stocked: bool,
    /// In this trip: the highest load so far, what has been picked up, and whether anything has.
    peak: Load,
    picked: Load,
    has_pickups: bool,
}

fn build(instance: &Instance, id: ShiftId, pool: &mut [Stop], route: &mut Route, is_interrupted: impl Fn() -> bool) {
    let shift = &instance.shifts[id];
    let depot = Stop::depot(instance, PAPERS_DEPOT);
    let mut end =
        End { site: shift.origin, time: shift.earliest, stocked: false, peak: 0, picked: 0, has_pickups: false };
    route.shift = id;
    route.stops.clear();
    loop {
        // A task that cannot be appended now cannot be later in the same trip, so the nearest that can is the next.
        while !is_interrupted() {
            let options = pool.iter().enumerate().filter(|(_, call)| call.share > 0);
            let options = options.filter_map(|(place, call)| Some((place, append(instance, route, &end, call)?)));
            let Some((place, (_, share, next))) = options.min_by_key(|&(_, (start, ..))| start) else { break };
            route.stops.push(Stop::call(instance, pool[place].task(), share));
            if !closes_within_rules(instance, route, &next) {
                route.stops.pop();
                break;
            }
            pool[place].share -= share;
            end = next;
        }
        match end.visiting(instance, shift, depot.site()).filter(|next| next.reaches_destination(instance, shift)) {
            Some(next) if route.stops.last() != Some(&depot) => {
                end = End { stocked: true, peak: 0, picked: 0, has_pickups: false, ..next }
            }
            _ => break,
        }
        route.stops.push(depot);
    }
    let mut last_trip = route.stops.iter().rev().skip(1).take_while(|stop| stop.is_call());
    if route.stops.last() == Some(&depot) && last_trip.all(|stop| stop.kind == Some(Kind::Delivery)) {
        route.stops.pop();
    }
}

/// The start of service, the share that fits and the new end, if the call can be appended.
fn append(instance: &Instance, route: &Route, end: &End, call: &Stop) -> Option<(Time, Share, End)> {
    let task = &instance.tasks[call.task()];
    let shift = &instance.shifts[route.shift];
    let is_pickup = task.kind == Kind::Pickup;
    let room = shift.capacity[0] - if is_pickup { end.picked } else { end.peak };
    if room < task.lots.least_loads()[0] || !(is_pickup || end.stocked) {
        return None;
    }
    let mut next = end.visiting(instance, shift, call.site())?;
    next.has_pickups |= is_pickup;
    let last = if next.has_pickups { next.visiting(instance, shift, instance.depot_site(PAPERS_DEPOT))? } else { next };
    let may_call = last.reaches_destination(instance, shift)
        && task.admits(route.shift, shift)
        && (call.share == task.lots.whole || route.position_of(call.task()).is_none());
    let share = if may_call { task.lots.pick(call.share, &mut [room], Units::MAX, 0) } else { 0 };
    if share == 0 {
        return None;
    }
    let load = task.lots.load(share, 0);
    next.picked += if is_pickup { load } else { 0 };
    next.peak = if is_pickup { next.peak.max(next.picked) } else { next.peak + load };
    Some((next.time - instance.windows[call.site()].service, share, next))
}

/// Whether the route, ended here, keeps the rules that [`append`] does not see.
fn closes_within_rules(instance: &Instance, route: &mut Route, end: &End) -> bool {
    let length = route.stops.len();
    if end.has_pickups {
        route.stops.push(Stop::depot(instance, PAPERS_DEPOT));
    }
    route.evaluate(instance, Unchanged::NOTHING);
    route.stops.truncate(length);
    route.is_feasible()
}

impl End {
    fn visiting(&self, instance: &Instance, shift: &Shift, site: Site) -> Option<Self> {
        let time = instance.windows[site].departure(self.time + instance.leg(shift, self.site, site).duration)?;
        Some(Self { site, time, ..*self })
    }

    fn reaches_destination(&self, instance: &Instance, shift: &Shift) -> bool {
        self.time + instance.leg(shift, self.site, shift.destination).duration <= shift.latest
    }
}
