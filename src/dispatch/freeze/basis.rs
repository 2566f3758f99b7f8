//! What a `select` job was made from.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Frozen, Selection};
use crate::dispatch::route::{Consignments, LiveRoute};
use crate::dispatch::state::{Work, default_now};
use crate::model::{Fault, Parts, PlanningOptions, Time, Warning, is_default, quoted};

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
}

impl Basis {
    /// Freezes the work that `selection` is about. `wall_clock` is in seconds since 1970.
    pub fn freeze(
        selection: &Selection,
        work: &Work,
        options: &PlanningOptions,
        wall_clock: f64,
    ) -> Result<(Parts, Self), Fault> {
        let depots = selection.all_depots();
        let now = selection.now.or_else(|| default_now(work, depots, wall_clock));
        let no_depot = |missing: &str| {
            let position = selection.depots.iter().position(|depot| depot == missing);
            let pointer = position.map_or("/select/depot".into(), |position| format!("/select/depots/{position}"));
            Fault::new(pointer, format!("there is no depot {}; POST /v1/depots makes one", quoted(missing)))
        };
        let Frozen { parts, consignments, warnings } =
            Frozen::of(&selection.extent(depots, now, options), work).map_err(no_depot)?;
        let routes = work.live_routes().filter(|route| route.works_for_none_but(depots));
        let others = work.live_routes().filter(|route| !route.works_for_none_but(depots));
        let basis = Self {
            depot_id: selection.depot.clone(),
            routes: routes.clone().map(|route| (route.id.clone(), route.revision)).collect(),
            jobs: Some(routes.map(|route| (route.id.clone(), route.job.clone())).collect()),
            beside: others.map(|route| (route.id.clone(), route.job.clone())).collect(),
            consignments,
            selection: selection.clone(),
            closed_until: work.last_closing(depots),
            warnings,
        };
        Ok((parts, basis))
    }

    pub fn depots(&self) -> &[String] {
        if self.selection.depots.is_empty() { std::slice::from_ref(&self.depot_id) } else { &self.selection.depots }
    }

    /// Whether the plan may change `route`: it took it along, or a dispatcher has begun or revived it since.
    pub fn covers(&self, route: &LiveRoute) -> bool {
        route.works_for_none_but(self.depots())
            && (self.routes.contains_key(&route.id) || route.job.is_none() || route.is_revived)
    }
}
