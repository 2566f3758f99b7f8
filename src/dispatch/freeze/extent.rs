//! Which of the stored work goes into a problem.

use crate::dispatch::{LiveRoute, StoredTask, Work};
use crate::model::{PlanningOptions, Time, Vehicle, Window};

pub(crate) struct Extent<'a> {
    /// At least one.
    pub depots: &'a [String],
    /// Whether the problem has `depots`, and not one `depot`.
    pub names_depots: bool,
    pub now: Option<Time>,
    pub options: &'a PlanningOptions,
    pub range: Window,
    pub change_cost: f64,
    pub takes_vehicle: &'a dyn Fn(&Vehicle) -> bool,
    /// A live route that is not taken keeps its availability and its goods.
    pub takes_route: &'a dyn Fn(&LiveRoute) -> bool,
    /// Whether the open part of a task is taken. What is on the routes always is.
    pub takes_open: &'a dyn Fn(&StoredTask) -> bool,
}

impl<'a> Extent<'a> {
    /// All of their work.
    pub fn of(depots: &'a [String], now: Option<Time>, options: &'a PlanningOptions) -> Self {
        Self {
            depots,
            names_depots: depots.len() > 1,
            now,
            options,
            range: Window::default(),
            change_cost: 0.0,
            takes_vehicle: &|_| true,
            takes_route: &|_| true,
            takes_open: &|_| true,
        }
    }

    /// What the problem says of the depot of a task that is stored at `depot`.
    pub fn binding(&self, work: &Work, depot: &str) -> Option<String> {
        (self.names_depots && !work.is_unbound(depot)).then(|| depot.to_owned())
    }

    pub(super) fn takes(&self, route: &LiveRoute, work: &Work) -> bool {
        self.concerns(route, work) && !self.has_lapsed(route)
    }

    pub(super) fn concerns(&self, route: &LiveRoute, work: &Work) -> bool {
        route.works_for_none_but(self.depots)
            && (self.takes_route)(route)
            && work.vehicles.get(&route.vehicle).is_some_and(self.takes_vehicle)
    }

    /// Whether its hours went by without a word from its driver.
    fn has_lapsed(&self, route: &LiveRoute) -> bool {
        route.completed == 0 && route.is_over_at(self.now)
    }
}
