//! A problem as the search sees it: integers, and lists that say where to look.

mod build;
mod builder;
mod legs;
mod lots;
mod mixed;
mod past;
mod scales;
mod shift;
mod skills;
mod tariff;
mod task;
mod typical;
mod under_way;
mod vicinity;

pub(super) use build::Purpose;
pub(super) use legs::{Leg, Legs, Map, with_map};
pub(super) use lots::{Share, Units};
pub(super) use shift::Shift;
pub(super) use tariff::Surcharge;
pub(super) use task::Task;
pub(super) use typical::{Typical, typical};
pub(super) use under_way::Commitment;
pub(super) use vicinity::SHORTLIST;
use vicinity::Vicinities;

use super::units::{Cost, Scales, ShiftId, Site, TaskId};
use crate::model::Itinerary;
pub(super) use crate::schedule::Windows;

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
    pub uses: RulesInUse,
    /// The paper's measure, in place of each trip's peak.
    pub counts_overload_at_each_stop: bool,
    /// Whether going by way of a third site may be clearly shorter than going directly.
    pub has_shortcuts: bool,
    vicinities: Vicinities,
}

/// Spares routes the summaries of rules that the problem does not have.
pub(super) struct RulesInUse {
    pub pickups: bool,
    /// Anything that a route could be late for. A missing road makes it late for all.
    pub deadlines: bool,
    pub several_windows: bool,
    pub release_times: bool,
    /// Pay by the hour, overtime, balance, or a longest duration.
    pub durations: bool,
    pub breaks: bool,
    pub dues: bool,
    pub optional_tasks: bool,
    /// Handling that takes time, where time gets dearer as it goes on: a split may then pay although all would fit.
    pub dear_handling: bool,
    /// Skills, least shares, `max_tasks`, and what the current routes demand.
    pub call_rules: bool,
}

impl Instance {
    #[inline]
    pub fn depot(&self) -> Site {
        self.tasks.len()
    }

    /// For all but the hot loops.
    #[inline]
    pub fn leg(&self, shift: &Shift, from: Site, to: Site) -> Leg {
        self.legs.leg(shift.driving, from, to)
    }

    pub fn dimensions(&self) -> usize {
        self.scales.load.len()
    }

    /// Whether a call can make the rest of a route cheaper: by a shortcut, or by changing when it leaves and rests.
    pub fn has_savings(&self) -> bool {
        self.has_shortcuts || self.has_timing_trade_offs()
    }

    pub fn has_timing_trade_offs(&self) -> bool {
        self.uses.durations && (self.uses.breaks || self.uses.dues)
    }

    /// The unsettled part of the problem's task `source`, if it has one.
    pub fn task_of(&self, source: usize) -> Option<TaskId> {
        // Goods aboard come first, then the other tasks in the problem's order.
        self.tasks.binary_search_by_key(&(true, source), |task| (task.aboard.is_none(), task.source)).ok()
    }

    pub fn shift_of(&self, route: &Itinerary) -> ShiftId {
        self.shifts.partition_point(|shift| (shift.vehicle, shift.availability) < (route.vehicle, route.availability))
    }
}
