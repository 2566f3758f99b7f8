//! Which of the stored work goes into a problem.

use std::collections::HashSet;

use crate::dispatch::{LiveRoute, Present, Work};
use crate::model::{PlanningOptions, Time, Window};

/// Some ids, or by default all.
#[derive(Default)]
pub(crate) struct Choice<'a>(Option<HashSet<&'a str>>);

impl<'a> Choice<'a> {
    pub fn of(ids: Option<&'a [String]>) -> Self {
        ids.map_or_else(Self::default, |ids| Self::only(ids.iter().map(String::as_str)))
    }

    pub fn only(ids: impl IntoIterator<Item = &'a str>) -> Self {
        Self(Some(ids.into_iter().collect()))
    }

    pub fn has(&self, id: &str) -> bool {
        self.0.as_ref().is_none_or(|ids| ids.contains(id))
    }
}

pub(crate) struct Extent<'a> {
    /// At least one.
    pub depots: &'a [String],
    /// Whether the problem has `depots`, and not one `depot`.
    pub names_depots: bool,
    pub now: Option<Time>,
    pub options: &'a PlanningOptions,
    pub range: Window,
    pub change_cost: f64,
    /// A driver who is overdue at the start, both by this and by `now`, gets nothing. None waits for everyone.
    pub present: Option<Present>,
    pub vehicles: Choice<'a>,
    /// A live route that is not taken keeps its availability and its goods.
    pub takes_route: &'a dyn Fn(&LiveRoute) -> bool,
    /// Of the other tasks, only what is on the routes is taken, and it stays with its vehicles.
    pub tasks: Choice<'a>,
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
            present: None,
            vehicles: Choice::default(),
            takes_route: &|_| true,
            tasks: Choice::default(),
        }
    }

    /// What the problem says of the depot of a task that is stored at `depot`.
    pub fn binding(&self, work: &Work, depot: &str) -> Option<String> {
        (self.names_depots && !work.is_unbound(depot)).then(|| depot.to_owned())
    }

    pub(super) fn takes(&self, route: &LiveRoute, work: &Work) -> bool {
        self.concerns(route, work) && !self.has_lapsed(route) && !self.is_no_show(route)
    }

    pub fn is_no_show(&self, route: &LiveRoute) -> bool {
        let (Some(now), Some(present)) = (self.now, self.present) else { return false };
        let by_both = Present { seconds: present.seconds.min(now.seconds()), ..present };
        !self.has_lapsed(route) && route.is_overdue_at_start(by_both)
    }

    pub fn concerns(&self, route: &LiveRoute, work: &Work) -> bool {
        route.works_for_none_but(self.depots)
            && (self.takes_route)(route)
            && self.vehicles.has(&route.vehicle)
            && work.vehicles.contains_key(&route.vehicle)
            && work.is_whole(route)
    }

    /// Whether its hours went by without a word from its driver.
    fn has_lapsed(&self, route: &LiveRoute) -> bool {
        route.completed == 0 && route.is_over_at(self.now)
    }
}
