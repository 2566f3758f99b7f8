//! What `current` means for an instance: shifts that are under way, and goods aboard.

use std::collections::BTreeMap;

use super::build::Builder;
use super::shift::UnderWay;
use super::{Instance, Leg, Shift};
use crate::model::{Amount, Goods, Itinerary, Problem, Step, StopKind, settled_goods};
use crate::solver::route::Stop;
use crate::solver::units::{FOREVER, ShiftId, Time, moment, nearest};

/// A tight plan that is fed back must not turn late through rounding. Half of what the checker calls dust.
const GRACE: Time = 50;

/// What a shift that is under way is bound to. Empty for any other.
#[derive(Clone, Debug, Default)]
pub(in crate::solver) struct Commitment {
    /// The steps that stay, from the origin on.
    pub kept: Vec<Step>,
    /// The stops that the goods aboard demand, in the order given.
    pub obligatory: Vec<Stop>,
}

/// What the current routes have settled.
pub(super) struct Past<'a> {
    problem: &'a Problem,
    routes: Vec<(ShiftId, &'a Itinerary)>,
    settled: BTreeMap<usize, Goods>,
    /// By task: the shifts with a locked call or goods aboard, and the vehicles with any call.
    callers: Vec<Vec<ShiftId>>,
    homes: Vec<Vec<usize>>,
}

impl<'a> Past<'a> {
    pub fn of(problem: &'a Problem, current: &'a [Itinerary]) -> Self {
        let mut first_shifts = vec![0];
        for vehicle in &problem.vehicles {
            first_shifts.push(first_shifts[first_shifts.len() - 1] + vehicle.availability.len());
        }
        let routes: Vec<_> =
            current.iter().map(|route| (first_shifts[route.vehicle] + route.availability, route)).collect();
        let (mut callers, mut homes) = (vec![Vec::new(); problem.tasks.len()], vec![Vec::new(); problem.tasks.len()]);
        for &(shift, route) in &routes {
            route.steps.iter().filter_map(|step| step.task).for_each(|task| homes[task].push(route.vehicle));
            let settled = (0..route.locked).chain(route.deliveries_aboard()).map(|position| &route.steps[position]);
            settled
                .filter(|step| step.shortfall.is_none())
                .filter_map(|step| step.task)
                .for_each(|task| callers[task].push(shift));
        }
        Self { problem, routes, settled: settled_goods(current), callers, homes }
    }

    pub fn shift_count(&self) -> usize {
        self.problem.vehicles.iter().map(|vehicle| vehicle.availability.len()).sum()
    }

    /// None if nothing of the task is left.
    pub fn unsettled_goods(&self, task: usize) -> Option<Goods> {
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
            let for_depot =
                route.bound_for_depot().map(|goods| goods.quantity.clone()).reduce(|sum, more| sum.plus(&more, 1.0));
            let sizes = |sum: Amount| {
                builder.dimensions.iter().enumerate().map(|(d, name)| builder.scales.size(d, sum.get(name))).collect()
            };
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

    pub fn bind(&self, instance: &mut Instance) {
        let mut tasks_aboard = 0..;
        for &(shift, route) in &self.routes {
            let deliveries =
                route.deliveries_aboard().zip(&mut tasks_aboard).map(|(_, task)| Stop::call(instance, task, 1));
            let obligatory =
                deliveries.chain(instance.shifts[shift].carried().map(|_| Stop::depot(instance))).collect();
            instance.commitments[shift] = Commitment { kept: route.steps[..route.locked].to_vec(), obligatory };
        }
    }
}

impl Instance {
    /// For a shift whose obligatory stops break a rule: they stay as given, and the search goes on from their end.
    /// If it has none, so that even its drive home breaks one, it is closed.
    pub fn give_in(&mut self, problem: &Problem, id: ShiftId) {
        let stops = std::mem::take(&mut self.commitments[id].obligatory);
        self.shifts[id].under_way.iter_mut().for_each(|under_way| under_way.closed = stops.is_empty());
        for stop in stops {
            let step = stop.as_step(self, problem, 0);
            self.commitments[id].kept.push(step);
            drive_to(self, id, &stop);
        }
    }
}

/// Moves a shift's origin on to `stop`, however late it gets there.
fn drive_to(instance: &mut Instance, id: ShiftId, stop: &Stop) {
    let (shift, windows) = (&mut instance.shifts[id], &instance.windows[stop.site()]);
    let Some(under_way) = &mut shift.under_way else { return };
    let leg = Some(instance.legs.get(shift.origin, stop.site())).filter(|&leg| leg != Leg::NO_ROAD).unwrap_or_default();
    let mut service = windows.service;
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
    shift.earliest = (windows.start(shift.earliest + leg.duration) + service).min(FOREVER);
}
