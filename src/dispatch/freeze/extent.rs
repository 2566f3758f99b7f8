//! Which of the stored work goes into a problem.

use std::collections::HashSet;

use crate::dispatch::{LiveRoute, Present, Settings, Work};
use crate::model::{Keep, PlanningOptions, Time, Window};

/// The seconds that a plan leaves for itself to be found, and for a driver to answer its offer.
const TIME_TO_ANSWER: f64 = 120.0;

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
    pub present: Present,
    /// A dispatcher's own choice waits for every driver, and minds no frozen route and no refusal.
    pub is_by_hand: bool,
    pub vehicles: Choice<'a>,
    /// A live route that is not taken keeps its availability and its goods.
    pub takes_route: &'a dyn Fn(&LiveRoute) -> bool,
    /// Of the other tasks, only what is on the routes is taken, and it stays with its vehicles.
    pub tasks: Choice<'a>,
}

impl<'a> Extent<'a> {
    /// All of their work.
    pub fn of(depots: &'a [String], now: Option<Time>, options: &'a PlanningOptions, present: Present) -> Self {
        Self {
            depots,
            names_depots: depots.len() > 1,
            now,
            options,
            range: Window::default(),
            change_cost: 0.0,
            present,
            is_by_hand: false,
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

    /// Whether its driver is overdue at the start, both by the clock and by `now`, and so gets nothing.
    pub fn is_no_show(&self, route: &LiveRoute) -> bool {
        route.keep().is_none() && !self.has_lapsed(route) && self.is_overdue_at_start(route)
    }

    fn is_overdue_at_start(&self, route: &LiveRoute) -> bool {
        let Some(now) = self.now.filter(|_| !self.is_by_hand) else { return false };
        route.is_overdue_at_start(Present { seconds: self.present.seconds.min(now.seconds()), ..self.present })
    }

    /// What the problem has `route` keep. A driver who has not shown up, or whose hours are over, is asked for no more.
    pub fn keep(&self, route: &LiveRoute) -> Option<Keep> {
        let takes_more = || !self.is_overdue_at_start(route) && !route.is_over_at(self.now);
        route.keep().filter(|_| !self.is_by_hand).map(|keep| if takes_more() { keep } else { Keep::All })
    }

    /// The earliest that a driver who has to be asked can set out, unless `now` itself leaves time for that.
    pub(super) fn after_answer(&self, work: &Work) -> Option<Time> {
        let time_to_answer = Settings::offer_timeout(work.settings_of(self.depots)).min(TIME_TO_ANSWER);
        let is_soon = |now: &Time| now.is_date() && now.seconds() < self.present.seconds + time_to_answer;
        self.now.filter(is_soon).map(|now| now.plus(time_to_answer))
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
        route.completed == 0 && route.is_over_at(self.now) && route.keep().is_none()
    }
}
