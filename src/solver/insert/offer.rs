//! What a route offers for a task: where a call would go, how much fits, and at what cost.

use crate::solver::instance::{Instance, Kind, Share, Stop, Task};
use crate::solver::route::Route;
use crate::solver::solution::Solution;
use crate::solver::units::{Cost, DepotId, ShiftId, TaskId};

/// How a call goes into a gap: with or without a new depot visit on either side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::solver) struct Form {
    pub depot_before: Option<DepotId>,
    pub depot_after: Option<DepotId>,
}

/// A call with the depot visits of its form.
pub(super) struct FormedStops {
    all: [Stop; 3],
    form: Form,
}

impl Form {
    pub const ALONE: Self = Self { depot_before: None, depot_after: None };

    #[inline(always)]
    pub fn all_with(depot: DepotId) -> [Self; 3] {
        let depot = Some(depot);
        [
            Self { depot_before: depot, depot_after: None },
            Self { depot_before: None, depot_after: depot },
            Self { depot_before: depot, depot_after: depot },
        ]
    }

    /// Whether it brings the depot visit that the goods of `task` need.
    #[inline]
    pub fn supplies(self, task: &Task) -> bool {
        let visit = if task.kind == Kind::Delivery { self.depot_before } else { self.depot_after };
        visit.is_some_and(|depot| task.goes_through(depot))
    }

    /// Whether it would put a depot visit right next to one at the same depot.
    #[inline]
    pub fn doubles_depot(self, instance: &Instance, route: &Route, gap: usize) -> bool {
        let is_at = |depot: Option<DepotId>, position: usize| {
            depot.is_some_and(|depot| {
                route.stops.get(position).is_some_and(|stop| stop.site() == instance.depot_site(depot))
            })
        };
        is_at(self.depot_before, gap.wrapping_sub(1)) || is_at(self.depot_after, gap)
    }

    #[inline(always)]
    pub(super) fn around(self, instance: &Instance, call: Stop) -> FormedStops {
        let visit = |depot: Option<DepotId>| depot.map_or(Stop::BLANK, |depot| Stop::depot(instance, depot));
        FormedStops { all: [visit(self.depot_before), call, visit(self.depot_after)], form: self }
    }
}

impl FormedStops {
    #[inline(always)]
    pub fn stops(&self) -> &[Stop] {
        &self.all[usize::from(self.form.depot_before.is_none())..2 + usize::from(self.form.depot_after.is_some())]
    }
}

/// Two stops in gaps of their own, or one after the other in the same: goods get on at the first, and off at the second.
#[derive(Clone, Copy, Debug)]
pub(in crate::solver) struct Pair {
    pub on: u32,
    pub off: u32,
    /// For depot goods, one of the two is a new visit to this.
    pub depot: Option<DepotId>,
}

impl Pair {
    #[inline]
    pub fn stops(self, instance: &Instance, task: TaskId, share: Share) -> [Stop; 2] {
        let call = Stop::call(instance, task, share);
        match self.depot {
            None => [call, Stop::call(instance, task + 1, share)],
            Some(depot) if call.kind == Some(Kind::Delivery) => [Stop::depot(instance, depot), call],
            Some(depot) => [call, Stop::depot(instance, depot)],
        }
    }
}

/// Where in a route goods can go.
#[derive(Clone, Copy, Debug)]
pub(in crate::solver) enum Spot {
    /// A new call in the gap of this position.
    Gap(usize, Form),
    /// More for the call at this position.
    TopUp(usize),
    Pair(Pair),
    /// More for the share of a shipment that is picked up and delivered at these positions.
    TopUpPair(u32, u32),
}

impl Spot {
    /// Puts `share` of `task` here.
    #[inline]
    pub fn fill(self, solution: &mut Solution, shift: ShiftId, task: TaskId, share: Share) {
        let instance = solution.instance;
        solution.edit(shift, |route| match self {
            Self::TopUp(position) => route.add_share(position, share),
            Self::Gap(gap, Form::ALONE) => route.insert(gap, &[Stop::call(instance, task, share)]),
            Self::Gap(gap, form) => route.insert(gap, form.around(instance, Stop::call(instance, task, share)).stops()),
            Self::Pair(pair) => {
                let [on, off] = pair.stops(instance, task, share);
                route.insert(pair.off as usize, &[off]);
                route.insert(pair.on as usize, &[on]);
            }
            Self::TopUpPair(on, off) => {
                route.add_share(on as usize, share);
                route.add_share(off as usize, share);
            }
        });
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Offer {
    pub shift: ShiftId,
    pub spot: Spot,
    /// With the penalty for any violation that it adds.
    pub cost: Cost,
    /// The most that fits.
    pub share: Share,
    pub pieces: i64,
}

impl Offer {
    /// The visits that it adds to the task's.
    pub fn visits(&self) -> u32 {
        matches!(self.spot, Spot::Gap(..) | Spot::Pair(_)).into()
    }

    pub fn unit_cost(&self) -> f64 {
        self.cost as f64 / self.pieces as f64
    }
}
