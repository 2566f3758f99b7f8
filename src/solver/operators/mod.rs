//! The moves that lead from a solution to a neighbour.
//!
//! An operator changes the solution in place and returns whether the result is worth judging. The chain commits or
//! undoes it. Given the same solution and random state, an operator makes the same move.

mod bridge;
mod change_vehicle;
mod empty_route;
mod exchange;
mod force;
mod move_trip;
mod recreate;
mod relocate;
mod relocate_split;
mod repair;
mod strings;
mod sweeps;
mod trade;

use rand::RngExt;

use recreate::recreate;
pub(super) use sweeps::{make_room, rejoin_splits, serve_all};

use super::Rng;
use super::insert::{Inserter, Placer};
use super::route::{Route, Stop};
use super::score::Penalty;
use super::solution::Solution;
use super::tidy::drop_spare_depot_visits;
use super::units::{Cost, ShiftId, TaskId};

/// Moving whole routes or trips takes time by the square of their length. Longer ones would hold up the stop signal.
const LONGEST_MOVED: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operator {
    Relocate,
    RelocateSplit,
    Exchange,
    Repair,
    ChangeVehicle,
    Strings,
    Trade,
    MoveTrip,
    Force,
    Activate,
    EmptyRoute,
    Bridge,
}

impl Operator {
    /// A move may give up as soon as the solution's fitness cannot end under `ceiling`.
    #[inline]
    pub fn apply(self, solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> bool {
        let made = match self {
            Self::Relocate => relocate::apply(solution, context, ceiling),
            Self::RelocateSplit => relocate_split::apply(solution, context, ceiling),
            Self::Exchange => exchange::apply(solution, context, ceiling),
            Self::Repair => repair::apply(solution, context, ceiling),
            Self::ChangeVehicle => change_vehicle::apply(solution, context),
            Self::Strings => strings::apply(solution, context, ceiling),
            Self::Trade => trade::apply(solution, context, ceiling),
            Self::MoveTrip => move_trip::apply(solution, context, ceiling),
            Self::Force => force::apply(solution, context, ceiling),
            Self::Bridge => bridge::apply(solution, context, ceiling),
            Self::Activate => force::activate(solution, context, ceiling),
            Self::EmptyRoute => empty_route::apply(solution, context, ceiling),
        };
        made.is_some()
    }
}

/// What operators work with besides the solution: chance, prices, and buffers that spare them allocating.
#[derive(Clone)]
pub(super) struct MoveContext {
    pub rng: Rng,
    pub penalty: Penalty,
    pub inserter: Inserter,
    pub trial: Route,
    pub placer: Placer,
    pub stops: Vec<Stop>,
    /// During an excursion, the only tasks around which strings are removed.
    pub focus: Vec<TaskId>,
    /// Tasks to insert, each behind the key that orders it.
    pub queue: Vec<(usize, i64, TaskId)>,
    /// The trips that have lost a string, by shift and number.
    pub ruined: Vec<(ShiftId, usize)>,
}

impl MoveContext {
    pub fn new(rng: Rng, penalty: Penalty) -> Self {
        let (inserter, trial) = Default::default();
        Self {
            rng,
            penalty,
            inserter,
            trial,
            placer: Placer::default(),
            stops: vec![],
            focus: vec![],
            queue: vec![],
            ruined: vec![],
        }
    }

    #[inline]
    pub fn choose<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        (!items.is_empty()).then(|| items[self.rng.random_range(0..items.len() as u32) as usize])
    }

    /// One of the items that `items` yields, each as likely as any other.
    pub fn choose_among<I: Iterator + Clone>(&mut self, mut items: I) -> Option<I::Item> {
        let count = items.clone().count();
        (count > 0).then(|| items.nth(self.rng.random_range(0..count))).flatten()
    }

    /// A random call, by shift and position. Only for a solution without uncommitted changes.
    pub fn any_call(&mut self, solution: &Solution) -> Option<(ShiftId, usize)> {
        let task = self.choose(&solution.committed().scope)?;
        self.call_at(solution, task)
    }

    pub fn call_at(&mut self, solution: &Solution, task: TaskId) -> Option<(ShiftId, usize)> {
        let shift = self.choose(&solution.committed().routes_of[task])? as ShiftId;
        Some((shift, solution.route(shift).position_of(task)?))
    }

    /// The position of a random call.
    pub fn call_in(&mut self, route: &Route) -> Option<usize> {
        self.choose_among((0..route.stops.len()).filter(|&position| route.stops[position].is_call()))
    }

    /// A random driven route other than `shift`.
    pub fn other_route(&mut self, solution: &Solution, shift: ShiftId) -> Option<ShiftId> {
        let (&last, others) = solution.committed().used.split_last()?;
        self.choose(others).map(|other| if other == shift { last } else { other })
    }

    pub fn any_idle(&mut self, solution: &Solution) -> Option<ShiftId> {
        let classes = solution.instance.classes.len();
        (0..4).find_map(|_| solution.idle_shift(self.rng.random_range(0..classes)))
    }

    /// The paper's insertion. Fails if the solution's fitness would reach `ceiling`.
    pub fn place(&mut self, solution: &mut Solution, shift: ShiftId, task: TaskId, share: i64, ceiling: Cost) -> bool {
        self.placer.place(solution, shift, Stop::call(solution.instance, task, share), &self.penalty, ceiling)
    }

    /// Takes `share` off the call at `position`, and drops the depot visits that this leaves spare.
    pub fn lighten(&mut self, solution: &mut Solution, shift: ShiftId, position: usize, share: i64) {
        solution.edit(shift, |route| route.add_share(position, -share));
        drop_spare_depot_visits(solution, shift);
    }
}
