//! A problem as the search sees it: integers, and lists that say where to look.

mod build;
mod legs;
mod lots;
mod opening;
mod replan;
mod shift;
mod task;
mod vicinity;

pub(super) use build::Purpose;
pub(super) use legs::{Leg, Legs, Map, with_map};
pub(super) use lots::{Share, Units};
pub(super) use opening::Opening;
pub(super) use replan::Underlay;
pub(super) use shift::Shift;
pub(super) use task::Task;
pub(super) use vicinity::SHORTLIST;
use vicinity::Vicinity;

use super::units::{Cost, Scales, ShiftId, Site};

pub(super) struct Instance {
    pub tasks: Vec<Task>,
    /// By site, for the tasks and the depot.
    pub openings: Vec<Opening>,
    pub shifts: Vec<Shift>,
    /// The shifts of each class. Those that are under way are in none.
    pub classes: Vec<Vec<ShiftId>>,
    pub legs: Legs,
    pub scales: Scales,
    /// What `current` has each shift do.
    pub underlays: Vec<Option<Underlay>>,
    pub ranks: usize,
    pub repeat_visits: bool,
    pub change_cost: Cost,
    /// Whether no rule needs more than the constant-time insertion can see, and cost is distance.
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

    /// What a typical drive between the depot and a task costs. Temperatures and penalties are multiples of it.
    pub fn typical_leg(&self) -> (f64, Leg) {
        let legs = (0..self.tasks.len()).map(|task| self.legs.get(self.depot(), task));
        let legs: Vec<_> = legs.filter(|&leg| leg != Leg::NO_ROAD).collect();
        let mean = |of: fn(&Leg) -> i64| (legs.iter().map(|leg| of(leg) as f64).sum::<f64>() / legs.len().max(1) as f64) as i64;
        let leg = Leg { distance: mean(|leg| leg.distance).max(1), duration: mean(|leg| leg.duration).max(1) };
        let total: f64 = self.shifts.iter().map(|shift| shift.tariff.running_cost(leg) as f64).sum();
        ((total / self.shifts.len().max(1) as f64).max(1.0), leg)
    }
}
