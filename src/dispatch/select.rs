//! A caller's choice of the stored work that is to be planned.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::freeze::{Extent, Frozen};
use super::{Basis, DEFAULT_DEPOT, LiveRoute, Refusal, Work};
use crate::model::read::{Id, Node, Read};
use crate::model::{Clock, Fault, Parts, PlanningOptions, Styled, Time, Window, quoted};

/// The stored open work and live routes of one depot, frozen at submission.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
pub(crate) struct Selection {
    #[schema(required = false, default = "main")]
    pub depot: String,
    /// Leaves out tasks and idle time that end before this, and starts no new route before it.
    earliest: Option<Time>,
    /// Leaves out tasks and idle time that begin after this, and ends no new route after it.
    latest: Option<Time>,
    /// By default the clock's time; or, if the stored times are not dates, that of the last stop completed. It is then
    /// never before the end of the last day closed.
    pub now: Option<Time>,
    /// The price of each visit that moves to another vehicle.
    #[serde(default)]
    pub change_cost: f64,
    /// Dispatches the plan as soon as it is found. The job's `dispatch` tells how that went.
    #[serde(default)]
    pub dispatch: bool,
}

impl Read for Selection {
    fn read(node: &Node) -> Option<Self> {
        node.object(|object| {
            let depot = object.optional("depot").map_or_else(|| DEFAULT_DEPOT.into(), |Id(id)| id);
            let now = object.optional("now");
            let change_cost = object.optional("change_cost").unwrap_or_default();
            let dispatch = object.optional("dispatch").unwrap_or_default();
            let Window { earliest, latest } = Window::read_fields(object)?;
            Some(Self { depot, earliest, latest, now, change_cost, dispatch })
        })
    }
}

impl Selection {
    /// `wall_clock` is in seconds since 1970.
    pub fn freeze(&self, work: &Work, options: &PlanningOptions, wall_clock: f64) -> Result<(Parts, Basis), Fault> {
        let now = self.now.or_else(|| work.default_now(&self.depot, wall_clock));
        let Some(Frozen { parts, warnings }) = self.extent(&self.depot, now, options).freeze(work) else {
            let message = format!("there is no depot {}; POST /v1/depots makes one", quoted(&self.depot));
            return Err(Fault::new("/select/depot", message));
        };
        Ok((parts, Basis::of(self, work, warnings)))
    }

    pub(super) fn extent<'a>(&self, depot: &'a str, now: Option<Time>, options: &'a PlanningOptions) -> Extent<'a> {
        let range = Window { earliest: self.earliest, latest: self.latest };
        Extent { range, change_cost: self.change_cost, ..Extent::of(depot, now, options) }
    }
}

impl Work {
    /// What time it is at `depot`, if nobody says.
    pub(super) fn default_now(&self, depot: &str, wall_clock: f64) -> Option<Time> {
        let now = match self.sample_time(depot) {
            Some(sample) if sample.is_date() => Some(Clock::like(Some(sample), None).time(wall_clock.floor())),
            _ => Time::last_of(self.live_routes_at(depot).filter_map(LiveRoute::last_seen)),
        };
        // A depot may have gone over to another style since its last day was closed.
        let usual = self.usual_styles(depot);
        let closed_until = self.closed_until.get(depot).filter(|time| time.styles().clash_with(usual).is_none());
        Time::last_of(now.into_iter().chain(closed_until.copied()))
    }

    /// As [`Self::default_now`], but not before the live routes were planned.
    pub(super) fn latest_known_time(&self, depot: &str, wall_clock: f64) -> Option<Time> {
        let planned = self.live_routes_at(depot).filter_map(|route| route.planned_at).filter(|time| !time.is_date());
        Time::last_of(planned.chain(self.default_now(depot, wall_clock)))
    }

    pub(super) fn require_time_style(&self, depot: &str, now: Time) -> Result<(), Refusal> {
        match now.styles().clash_with(self.usual_styles(depot)) {
            Some(clash) => Err(Fault::new("/now", format!("this {clash}")).into()),
            None => Ok(()),
        }
    }

    /// A time of the depot's work, in its usual style.
    pub(super) fn sample_time(&self, depot: &str) -> Option<Time> {
        let usual = self.usual_styles(depot);
        let spans = self.vehicles.values().flat_map(|vehicle| &vehicle.availability);
        let of_tasks = self.tasks.values().flat_map(|stored| stored.task.times());
        let mut times = spans.flat_map(|span| span.times()).chain(of_tasks);
        times.find(|time| time.styles().clash_with(usual).is_none())
    }
}
