//! A problem as the search sees it: integers, and lists that say where to look.

mod build;
mod legs;
mod lots;
mod replan;
mod shift;
mod task;
mod vicinity;
mod windows;

pub(super) use build::Purpose;
pub(super) use legs::{Leg, Legs, Map, with_map};
pub(super) use lots::{Share, Units};
pub(super) use replan::Commitment;
pub(super) use shift::Shift;
pub(super) use task::Task;
pub(super) use vicinity::SHORTLIST;
use vicinity::Vicinity;
pub(super) use windows::Windows;

use super::units::{Cost, Scales, ShiftId, Site, TaskId};
use crate::model::Itinerary;

pub(super) struct Instance {
    pub tasks: Vec<Task>,
    /// By site, for the tasks and the depot.
    pub windows: Vec<Windows>,
    pub shifts: Vec<Shift>,
    /// The shifts of each class. Those that are under way are in none.
    pub classes: Vec<Vec<ShiftId>>,
    pub legs: Legs,
    pub scales: Scales,
    /// By shift.
    pub commitments: Vec<Commitment>,
    pub ranks: usize,
    pub repeat_visits: bool,
    pub change_cost: Cost,
    /// Whether the constant-time insertion sees every rule in use, so that no offer has to be tried out.
    pub predictable: bool,
    /// Whether, besides, any vehicle may serve any task, none is under way, and cost is distance.
    pub plain: bool,
    /// Whether going by way of a third site can be clearly shorter than going directly.
    pub has_shortcuts: bool,
    /// Whether a second trip is never better than a first trip of an equal, idle vehicle.
    pub single_trips: bool,
    /// By task.
    vicinities: Vec<Vicinity>,
}

impl Instance {
    #[inline]
    pub fn depot(&self) -> Site {
        self.tasks.len()
    }

    pub fn dimensions(&self) -> usize {
        self.scales.load.len()
    }

    /// The open part of the problem's task `source`, if it has one.
    pub fn task_of(&self, source: usize) -> Option<TaskId> {
        // Goods aboard come first, then the open tasks in the problem's order.
        self.tasks.binary_search_by_key(&(true, source), |task| (task.aboard.is_none(), task.source)).ok()
    }

    pub fn shift_of(&self, route: &Itinerary) -> ShiftId {
        self.shifts.partition_point(|shift| (shift.vehicle, shift.availability) < (route.vehicle, route.availability))
    }

    pub fn typical(&self) -> Typical {
        fn mean(values: impl Iterator<Item = i64>) -> f64 {
            let (sum, count) = values.fold((0.0, 0.0f64), |(sum, count), value| (sum + value as f64, count + 1.0));
            (sum / count.max(1.0)).max(1.0)
        }
        let road = |from, to| Some(self.legs.get(from, to)).filter(|&leg| leg != Leg::NO_ROAD);
        let legs = || (0..self.tasks.len()).filter_map(|task| road(self.depot(), task));
        let leg = Leg {
            distance: mean(legs().map(|leg| leg.distance)) as i64,
            duration: mean(legs().map(|leg| leg.duration)) as i64,
        };
        let activation_cost = |shift: &Shift| {
            let (there, on) = (road(shift.origin, self.depot())?, road(self.depot(), shift.destination)?);
            Some(shift.tariff.cost(there.distance + on.distance, there.duration + on.duration))
        };
        Typical {
            cost: mean(self.shifts.iter().map(|shift| shift.tariff.running_cost(leg).max(shift.tariff.fixed / 100))),
            duration: leg.duration as f64,
            load: mean(self.tasks.iter().map(|task| task.lots.load(task.lots.whole, 0))),
            activation_cost: mean(self.shifts.iter().filter_map(activation_cost)),
        }
    }
}

/// The sizes of things in one instance. Temperatures and penalties are multiples of them. None is below 1.
pub(super) struct Typical {
    /// Of a drive from the depot to a task.
    pub cost: f64,
    pub duration: f64,
    /// Of a task.
    pub load: f64,
    /// Of a route that only passes the depot.
    pub activation_cost: f64,
}
