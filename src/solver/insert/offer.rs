//! What a route offers for a task: where a call would go, how much fits, and at what cost.

use std::ops::Range;

use crate::model::Kind;
use crate::solver::instance::{Instance, Share};
use crate::solver::route::{Route, Stop};
use crate::solver::solution::Solution;
use crate::solver::units::{Cost, ShiftId, TaskId};

/// How a call goes into a gap: with or without a new depot visit on either side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::solver) struct Form {
    pub depot_before: bool,
    pub depot_after: bool,
}

impl Form {
    pub const ALONE: Self = Self { depot_before: false, depot_after: false };
    pub const WITH_DEPOT: [Self; 3] = [
        Self { depot_before: true, depot_after: false },
        Self { depot_before: false, depot_after: true },
        Self { depot_before: true, depot_after: true },
    ];

    /// Whether it brings the depot visit that goods of `kind` need.
    #[inline]
    pub fn supplies(self, kind: Kind) -> bool {
        if kind == Kind::Delivery { self.depot_before } else { self.depot_after }
    }

    /// Whether it would put one depot visit right next to another.
    #[inline]
    pub fn doubles_depot(self, route: &Route, gap: usize) -> bool {
        self.depot_before && gap > 0 && route.stops[gap - 1].is_depot()
            || self.depot_after && route.stops.get(gap).is_some_and(Stop::is_depot)
    }

    /// Its part of `[depot, call, depot]`.
    #[inline(always)]
    pub fn part(self) -> Range<usize> {
        usize::from(!self.depot_before)..2 + usize::from(self.depot_after)
    }
}

/// Where in a route goods can go.
#[derive(Clone, Copy, Debug)]
pub(in crate::solver) enum Spot {
    /// A new call in the gap of this position.
    Gap(usize, Form),
    /// More for the call at this position.
    TopUp(usize),
}

impl Spot {
    /// Puts `share` of `task` here.
    #[inline]
    pub fn fill(self, solution: &mut Solution, shift: ShiftId, task: TaskId, share: Share) {
        let instance = solution.instance;
        solution.edit(shift, |route| match self {
            Self::TopUp(position) => route.add_share(position, share),
            Self::Gap(gap, form) => route.insert(gap, &between_depots(instance, task, share)[form.part()]),
        });
    }
}

#[inline(always)]
pub(super) fn between_depots(instance: &Instance, task: TaskId, share: Share) -> [Stop; 3] {
    let depot = Stop::depot(instance);
    [depot, Stop::call(instance, task, share), depot]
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
        matches!(self.spot, Spot::Gap(..)).into()
    }

    pub fn unit_cost(&self) -> f64 {
        self.cost as f64 / self.pieces as f64
    }
}
