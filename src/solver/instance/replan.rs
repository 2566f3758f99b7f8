//! What `current` means for an instance: shifts that are under way, goods aboard, and routes to start from.

use std::collections::BTreeMap;

use super::build::Builder;
use super::shift::UnderWay;
use super::{Instance, Leg, Shift};
use crate::model::{Amount, Goods, Itinerary, Problem, Step, StopKind, settled_goods};
use crate::solver::route::{Route, Stop};
use crate::solver::units::{ShiftId, TaskId, Time, moment, nearest};

/// A tight plan that is fed back must not turn late through rounding. Half of what the checker calls dust.
const GRACE: Time = 50;

/// What `current` has one shift do.
#[derive(Clone, Debug, Default)]
pub(in crate::solver) struct Underlay {
    /// The steps that stay, from the origin on. Empty if the shift is not under way.
    pub kept: Vec<Step>,
    /// The stops after those, as given. They may break any rule.
    pub given: Vec<Stop>,
    /// The stops that the goods aboard demand.
    pub obligatory: Vec<Stop>,
}

pub(super) struct Commitments<'a> {
    problem: &'a Problem,
    routes: Vec<(ShiftId, &'a Itinerary)>,
    settled: BTreeMap<usize, Goods>,
    /// By task: the shifts with a locked call or goods aboard, and the vehicles with any call.
    callers: Vec<Vec<ShiftId>>,
    homes: Vec<Vec<usize>>,
}

impl<'a> Commitments<'a> {
    pub fn of(problem: &'a Problem, current: &'a [Itinerary]) -> Self {
        let mut first_shifts = vec![0];
        for vehicle in &problem.vehicles {
            first_shifts.push(first_shifts[first_shifts.len() - 1] + vehicle.availability.len());
        }
        let routes: Vec<_> = current.iter().map(|route| (first_shifts[route.vehicle] + route.availability, route)).collect();
        let (mut callers, mut homes) = (vec![Vec::new(); problem.tasks.len()], vec![Vec::new(); problem.tasks.len()]);
        for &(shift, route) in &routes {
            route.steps.iter().filter_map(|step| step.task).for_each(|task| homes[task].push(route.vehicle));
            let settled = (0..route.locked).chain(route.deliveries_aboard()).map(|position| &route.steps[position]);
            settled.filter(|step| step.shortfall.is_none()).filter_map(|step| step.task).for_each(|task| callers[task].push(shift));
        }
        Self { problem, routes, settled: settled_goods(current), callers, homes }
    }

    pub fn shift_count(&self) -> usize {
        self.problem.vehicles.iter().map(|vehicle| vehicle.availability.len()).sum()
    }

    /// None if nothing of the task is left.
    pub fn open_goods(&self, task: usize) -> Option<Goods> {
        let whole = self.problem.tasks[task].goods();
        match self.settled.get(&task) {
            Some(settled) => (!whole.fits_in(settled)).then(|| whole.minus(settled)),
            None => Some(whole),
        }
    }

    pub fn visits(&self, task: usize) -> u64 {
        self.callers[task].len() as u64
    }

    pub fn barred(&self, task: usize) -> Box<[ShiftId]> {
        if self.problem.rules.repeat_visits { Box::default() } else { self.callers[task].as_slice().into() }
    }

    pub fn homes(&self, task: usize) -> Box<[usize]> {
        self.homes[task].as_slice().into()
    }

    /// Each delivery aboard, with its shift and task. They become the instance's first tasks, in this order.
    pub fn aboard(&self) -> impl Iterator<Item = (ShiftId, usize, Goods)> {
        self.routes.iter().flat_map(|&(shift, route)| {
            let steps = route.deliveries_aboard().map(|position| &route.steps[position]);
            steps.filter_map(move |step| Some((shift, step.task?, step.goods.clone())))
        })
    }

    /// Lets each shift with locked stops begin where and when those end.
    pub fn resume(&self, builder: &mut Builder, shifts: &mut [Shift]) {
        let problem = self.problem;
        for &(id, route) in self.routes.iter().filter(|(_, route)| route.locked > 0) {
            let (shift, locked) = (&mut shifts[id], &route.steps[..route.locked]);
            let locations: Vec<_> = locked.iter().map(|step| problem.location_of(route, step)).collect();
            let legs = locations.windows(2).filter_map(|pair| builder.network.leg(&pair[0], &pair[1]));
            let for_depot = route.bound_for_depot().map(|goods| goods.quantity.clone()).reduce(|sum, more| sum.plus(&more, 1.0));
            let sizes = |sum: Amount| builder.dimensions.iter().enumerate().map(|(d, name)| builder.scales.size(d, sum.get(name))).collect();
            let departure = |step: &Step| step.departure.unwrap_or_default();
            shift.under_way = Some(UnderWay {
                left_at: moment(departure(&locked[0])),
                distance: nearest(legs.map(|leg| leg.distance).sum::<f64>() * builder.scales.distance),
                depot_visits: locked.iter().filter(|step| step.kind == StopKind::Depot).count(),
                for_depot: for_depot.map(sizes),
                closed: locked[locked.len() - 1].kind == StopKind::Destination,
            });
            shift.origin = builder.site(&locations[locked.len() - 1]);
            shift.earliest = moment(departure(&locked[locked.len() - 1]).max(problem.now())) - GRACE;
        }
    }

    /// Translates the current routes into stops.
    pub fn lay_under(&self, instance: &mut Instance) {
        let open_tasks = instance.tasks.iter().enumerate().filter(|(_, task)| task.aboard.is_none());
        let open_tasks: BTreeMap<usize, TaskId> = open_tasks.map(|(id, task)| (task.source, id)).collect();
        let mut unclaimed: Vec<_> = instance.tasks.iter().map(|task| task.lots.whole).collect();
        let mut next_aboard = 0..;
        for &(shift, route) in &self.routes {
            let mut underlay = Underlay { kept: route.steps[..route.locked].to_vec(), ..Underlay::default() };
            let aboard: Vec<_> = route.deliveries_aboard().collect();
            for (position, step) in route.steps.iter().enumerate().skip(route.locked) {
                let id = if aboard.contains(&position) { next_aboard.next() } else { step.task.and_then(|t| open_tasks.get(&t).copied()) };
                let call = id.map(|id| Stop::call(instance, id, instance.tasks[id].lots.share_of(&step.goods, unclaimed[id])));
                if let Some(call) = call.filter(|call| call.share > 0) {
                    unclaimed[call.task()] -= call.share;
                    underlay.given.push(call);
                    underlay.obligatory.extend(Some(call).filter(|_| aboard.contains(&position)));
                } else if step.kind == StopKind::Depot {
                    underlay.given.push(Stop::depot(instance));
                }
            }
            underlay.obligatory.extend(instance.shifts[shift].carried().map(|_| Stop::depot(instance)));
            if route.locked > 0 {
                self.keep_what_cannot_be_mended(instance, shift, &mut underlay);
            }
            instance.underlays[shift] = Some(underlay);
        }
    }

    /// If even the obligatory stops break a rule, they stay as given, and the search goes on from their end.
    fn keep_what_cannot_be_mended(&self, instance: &mut Instance, id: ShiftId, underlay: &mut Underlay) {
        let is_feasible = |instance: &Instance, stops: &[Stop]| Route::of(instance, id, stops).is_feasible();
        if is_feasible(instance, &underlay.obligatory) {
            return;
        }
        for stop in std::mem::take(&mut underlay.obligatory) {
            underlay.kept.push(stop.as_step(instance, self.problem, 0));
            drive_to(instance, id, &stop);
        }
        // What remains of the given route starts with the depot visit that its deliveries need.
        let first_depot = underlay.given.iter().position(Stop::is_depot).unwrap_or(underlay.given.len());
        let at_depot = underlay.kept.last().is_some_and(|step| step.kind == StopKind::Depot);
        underlay.given.drain(..if at_depot { underlay.given.len() } else { first_depot });
        let closed = !is_feasible(instance, &[]);
        instance.shifts[id].under_way.iter_mut().for_each(|under_way| under_way.closed |= closed);
    }
}

/// Moves a shift's origin on to `stop`, however late it gets there.
fn drive_to(instance: &mut Instance, id: ShiftId, stop: &Stop) {
    let (shift, opening) = (&mut instance.shifts[id], &instance.openings[stop.site()]);
    let Some(under_way) = &mut shift.under_way else { return };
    let leg = Some(instance.legs.get(shift.origin, stop.site())).filter(|&leg| leg != Leg::NO_ROAD).unwrap_or_default();
    let mut service = opening.service;
    if stop.is_depot() {
        under_way.depot_visits += 1;
        under_way.for_depot = None;
    } else {
        let task = &mut instance.tasks[stop.task()];
        service += task.handling(stop.share);
        task.lots.whole = 0;
    }
    under_way.distance += leg.distance;
    shift.origin = stop.site();
    shift.earliest = (opening.start(shift.earliest + leg.duration) + service).min(crate::solver::units::FOREVER);
}
