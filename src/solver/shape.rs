//! What kind of plan a problem has, as its first plan shows. The settings and the moves are chosen to suit.

use super::instance::Shift;
use super::solution::Solution;

#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// Whether all tasks are of one kind, and each route is one trip from the depot and back.
    pub single_trips: bool,
}

impl Shape {
    pub fn of(first_plan: &Solution) -> Self {
        let instance = first_plan.instance;
        let routes = || first_plan.committed().used.iter().map(|&shift| first_plan.route(shift));
        let is_one_kind = instance.tasks.iter().all(|task| task.kind == instance.tasks[0].kind);
        let is_one_trip = |shift: &Shift| {
            let is_depot_based = shift.origin == instance.depot() && shift.destination == instance.depot();
            is_depot_based && (shift.gains_nothing_by_reloading || !shift.limits.allow_depot_visits(2))
        };
        let reloads = routes().any(|route| route.depot_visits > 1);
        Self { single_trips: is_one_kind && !reloads && instance.shifts.iter().all(is_one_trip) }
    }
}
