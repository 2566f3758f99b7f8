//! A caller's choice of the stored work that is to be planned.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::freeze::Extent;
use super::{Basis, DEFAULT_DEPOT, LiveRoute, Refusal, Work};
use crate::model::read::{Id, Node, Read};
use crate::model::{Clock, Fault, MOST_DEPOTS, Parts, PlanningOptions, Styled, Time, Window, quoted};

/// The stored open work and live routes of one depot or several, frozen at submission.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
pub(crate) struct Selection {
    #[schema(required = false, default = "main")]
    pub depot: String,
    /// In place of `depot`: plans these together, with one fleet.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[schema(min_items = 1, max_items = 250)]
    pub depots: Vec<String>,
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
            let depot = object.optional("depot").map(|Id(id)| id);
            let depots = object.get("depots").and_then(|node| read_depots(&node)).unwrap_or_default();
            if object.has("depot") && object.has("depots") {
                object.report("depots", "give depot or depots, not both");
            }
            let depot = depot.or(depots.first().cloned()).unwrap_or_else(|| DEFAULT_DEPOT.into());
            let now = object.optional("now");
            let change_cost = object.optional("change_cost").unwrap_or_default();
            let dispatch = object.optional("dispatch").unwrap_or_default();
            let Window { earliest, latest } = Window::read_fields(object)?;
            Some(Self { depot, depots, earliest, latest, now, change_cost, dispatch })
        })
    }
}

fn read_depots(node: &Node) -> Option<Vec<String>> {
    if node.for_each(|_, _| {})? == 0 {
        return node.refuse("must list at least one depot");
    }
    let ids = Id::texts(node.list(MOST_DEPOTS, Node::read)?);
    match ids.iter().enumerate().find(|&(position, id)| ids[..position].contains(id)) {
        Some((_, id)) => node.refuse(format!("lists {} twice", quoted(id))),
        None => Some(ids),
    }
}

impl Selection {
    pub fn all_depots(&self) -> &[String] {
        if self.depots.is_empty() { std::slice::from_ref(&self.depot) } else { &self.depots }
    }

    /// `wall_clock` is in seconds since 1970.
    pub fn freeze(&self, work: &Work, options: &PlanningOptions, wall_clock: f64) -> Result<(Parts, Basis), Fault> {
        let depots = self.all_depots();
        let now = self.now.or_else(|| work.default_now(depots, wall_clock));
        let frozen = self.extent(depots, now, options).freeze(work).map_err(|missing| {
            let position = self.depots.iter().position(|depot| depot == missing);
            let pointer = position.map_or("/select/depot".into(), |position| format!("/select/depots/{position}"));
            Fault::new(pointer, format!("there is no depot {}; POST /v1/depots makes one", quoted(missing)))
        })?;
        Ok((frozen.parts, Basis::of(self, work, frozen.consignments, frozen.warnings)))
    }

    pub(super) fn extent<'a>(
        &self,
        depots: &'a [String],
        now: Option<Time>,
        options: &'a PlanningOptions,
    ) -> Extent<'a> {
        let range = Window { earliest: self.earliest, latest: self.latest };
        let names_depots = !self.depots.is_empty();
        Extent { range, change_cost: self.change_cost, names_depots, ..Extent::of(depots, now, options) }
    }
}

impl Work {
    /// When the last of `depots` had its day closed.
    pub(super) fn last_closing(&self, depots: &[impl AsRef<str>]) -> Option<Time> {
        Time::last_of(depots.iter().filter_map(|depot| self.closed_until.get(depot.as_ref()).copied()))
    }

    /// What time it is at `depots`, if nobody says.
    pub(super) fn default_now(&self, depots: &[impl AsRef<str>], wall_clock: f64) -> Option<Time> {
        let now = match self.sample_time(depots) {
            Some(sample) if sample.is_date() => Some(Clock::like(Some(sample), None).time(wall_clock.floor())),
            _ => Time::last_of(self.live_routes_at(depots).filter_map(LiveRoute::last_seen)),
        };
        // A depot may have gone over to another style since its last day was closed.
        let usual = self.usual_styles(depots);
        let closed_until = self.last_closing(depots).filter(|time| time.styles().clash_with(usual).is_none());
        Time::last_of(now.into_iter().chain(closed_until))
    }

    /// As [`Self::default_now`], but not before the live routes were planned.
    pub(super) fn latest_known_time(&self, depots: &[impl AsRef<str>], wall_clock: f64) -> Option<Time> {
        let planned = self.live_routes_at(depots).filter_map(|route| route.planned_at).filter(|time| !time.is_date());
        Time::last_of(planned.chain(self.default_now(depots, wall_clock)))
    }

    pub(super) fn require_time_style(&self, depots: &[impl AsRef<str>], now: Time) -> Result<(), Refusal> {
        match now.styles().clash_with(self.usual_styles(depots)) {
            Some(clash) => Err(Fault::new("/now", format!("this {clash}")).into()),
            None => Ok(()),
        }
    }

    /// A time of the work at `depots`, in its usual style.
    pub(super) fn sample_time(&self, depots: &[impl AsRef<str>]) -> Option<Time> {
        let usual = self.usual_styles(depots);
        let spans = self.vehicles.values().flat_map(|vehicle| &vehicle.availability);
        let of_tasks = self.tasks.values().flat_map(|stored| stored.task.times());
        let mut times = spans.flat_map(|span| span.times()).chain(of_tasks);
        times.find(|time| time.styles().clash_with(usual).is_none())
    }
}
