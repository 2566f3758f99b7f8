//! What a `select` job was made from.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Frozen, Selection};
use crate::dispatch::road::close_day;
use crate::dispatch::route::{Consignments, LiveRoute};
use crate::dispatch::state::{Work, default_now};
use crate::dispatch::{Planning, Refusal};
use crate::model::{Fault, GivenOptions, Location, Parts, PlanningOptions, Time, Warning, is_default, quoted, to_json};

/// All but the depot and the routes is missing in format 1.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Basis {
    /// The first, if there are several.
    pub depot_id: String,
    /// The revision of each live route that the plan replaces.
    pub routes: BTreeMap<String, u64>,
    /// The job that each of those followed.
    pub jobs: Option<BTreeMap<String, Option<String>>>,
    /// The same for the live routes that it leaves as they are, and that may share a task with it.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub beside: BTreeMap<String, Option<String>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub consignments: Consignments,
    #[serde(default)]
    pub selection: Selection,
    pub closed_until: Option<Time>,
    /// Of the records that were left out.
    #[serde(default)]
    pub warnings: Vec<Warning>,
    /// Whether `auto_replan` has asked for it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_automatic: bool,
}

impl Basis {
    /// Freezes the work that `selection` is about.
    pub fn freeze(
        selection: &Selection,
        work: &Work,
        given: &GivenOptions,
        planning: &Planning,
    ) -> Result<(Parts, Self), Refusal> {
        let unknown = selection.unknown_ids(work);
        if !unknown.is_empty() {
            return Err(Refusal::Invalid(unknown));
        }
        let depots = selection.all_depots();
        let defaults = work.settings_of(depots).map(|settings| &settings.options().stated);
        let options = &defaults.map_or_else(|| given.stated.clone(), |defaults| given.or(defaults));
        let now = selection.now.or_else(|| default_now(work, depots, planning.present.seconds));
        let no_depot = |missing: &str| {
            let position = selection.depots.iter().position(|depot| depot == missing);
            let pointer = position.map_or("/select/depot".into(), |position| format!("/select/depots/{position}"));
            Fault::new(pointer, format!("there is no depot {}; POST /v1/depots makes one", quoted(missing)))
        };
        let mut work = Cow::Borrowed(work);
        if selection.close_day {
            close_before_planning(work.to_mut(), depots, now, planning)?;
        }
        let extent = selection.extent(depots, now, options, planning);
        let Frozen { parts, consignments, mut warnings } = Frozen::of(&extent, &work).map_err(no_depot)?;
        if defaults.is_none_or(|defaults| defaults.travel.is_none()) {
            warnings.extend(travel_changed(&planning.options_of_first(depots), options, &parts.depots[0].location));
        }
        let routes = work.live_routes().filter(|route| extent.concerns(route, &work));
        let others = work.live_routes().filter(|route| !extent.concerns(route, &work));
        let basis = Self {
            depot_id: selection.depot.clone(),
            routes: routes.clone().map(|route| (route.id.clone(), route.revision)).collect(),
            jobs: Some(routes.map(|route| (route.id.clone(), route.job.clone())).collect()),
            beside: others.map(|route| (route.id.clone(), route.job.clone())).collect(),
            consignments,
            selection: selection.clone(),
            closed_until: work.last_closing(depots),
            warnings,
            is_automatic: false,
        };
        Ok((parts, basis))
    }

    pub fn depots(&self) -> &[String] {
        if self.selection.depots.is_empty() { std::slice::from_ref(&self.depot_id) } else { &self.selection.depots }
    }

    /// Whether the plan may change `route`: it took it along, or a dispatcher has begun or revived it since.
    pub fn covers(&self, route: &LiveRoute) -> bool {
        route.works_for_none_but(self.depots())
            && self.selection.vehicles.as_ref().is_none_or(|chosen| chosen.contains(&route.vehicle))
            && (self.routes.contains_key(&route.id) || route.job.is_none() || route.is_revived)
    }
}

/// Closes the day up to `now` at each of the `depots` that is not closed further already.
pub(in crate::dispatch) fn close_before_planning(
    work: &mut Work,
    depots: &[String],
    now: Option<Time>,
    planning: &Planning,
) -> Result<(), Refusal> {
    let Some(now) = now else { return Ok(()) };
    for depot in depots {
        let is_closed = work.last_closing(&[depot]).is_some_and(|until| until.seconds() > now.seconds());
        if work.depots.contains_key(depot) && !is_closed {
            close_day(work, depot, Some(now), planning)?;
        }
    }
    Ok(())
}

/// A re-plan that leaves its `travel` out gets the default one, and every time of the day moves.
fn travel_changed(last: &PlanningOptions, new: &PlanningOptions, depot: &Location) -> Option<Warning> {
    let is_same = to_json(last.travel.as_ref()?) == to_json(&new.travel_from(depot)?);
    let message = "the travel differs from that of the last dispatch; the depot's settings.travel would keep it";
    (!is_same).then(|| Warning::new("travel_changed", message))
}
