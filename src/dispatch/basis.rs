//! What a `select` job was made from, and whether another dispatch has overtaken it.

use std::collections::{BTreeMap, HashSet};

use serde::{Deserialize, Serialize};

use super::consignments::Consignments;
use super::{LiveRoute, Proposal, Refusal, Selection, Work};
use crate::model::{Fault, Time, Warning, is_default, quoted};

/// All but the depot and the routes is missing in format 1.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Basis {
    /// The first, if there are several.
    pub depot_id: String,
    /// The revision of each live route that the plan replaces.
    pub routes: BTreeMap<String, u64>,
    /// The job that each of those followed.
    jobs: Option<BTreeMap<String, Option<String>>>,
    /// The same for the live routes that it leaves as they are, and that may share a task with it.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    beside: BTreeMap<String, Option<String>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) consignments: Consignments,
    #[serde(default)]
    pub selection: Selection,
    pub(super) closed_until: Option<Time>,
    /// Of the records that were left out.
    #[serde(default)]
    pub warnings: Vec<Warning>,
}

impl Basis {
    pub(super) fn of(selection: &Selection, work: &Work, consignments: Consignments, warnings: Vec<Warning>) -> Self {
        let depots = selection.all_depots();
        let routes = work.live_routes().filter(|route| route.works_for_none_but(depots));
        let others = work.live_routes().filter(|route| !route.works_for_none_but(depots));
        Self {
            depot_id: selection.depot.clone(),
            routes: routes.clone().map(|route| (route.id.clone(), route.revision)).collect(),
            jobs: Some(routes.map(|route| (route.id.clone(), route.job.clone())).collect()),
            beside: others.map(|route| (route.id.clone(), route.job.clone())).collect(),
            consignments,
            selection: selection.clone(),
            closed_until: work.last_closing(depots),
            warnings,
        }
    }

    pub fn depots(&self) -> &[String] {
        if self.selection.depots.is_empty() { std::slice::from_ref(&self.depot_id) } else { &self.selection.depots }
    }

    /// Whether the plan may change `route`: it took it along, or a dispatcher has begun or revived it since.
    pub(super) fn covers(&self, route: &LiveRoute) -> bool {
        route.works_for_none_but(self.depots())
            && (self.routes.contains_key(&route.id) || route.job.is_none() || route.is_revived)
    }
}

impl Proposal {
    /// Refuses if another plan has been dispatched over any of this one's routes, tasks or availabilities.
    pub(super) fn require_not_overtaken(&self, work: &Work) -> Result<(), Refusal> {
        let mut faults = Vec::new();
        let mut changed =
            |pointer: String, what: String| faults.push(Fault::new(pointer, format!("{what} has changed")));
        let taken_along = self.basis.routes.keys().filter_map(|id| work.routes.get(id));
        for route in taken_along.filter(|route| self.is_replanned(route)) {
            changed("/current".into(), format!("route {}", route.id));
        }

        let rivals = work
            .live_routes()
            .filter(|route| !self.basis.covers(route) && self.basis.beside.get(&route.id) != Some(&route.job));
        let taken: HashSet<_> = rivals.flat_map(LiveRoute::tasks).collect();
        let planned = self.planned_tasks();
        for (position, task) in self.problem.tasks.iter().enumerate() {
            let (id, _) = self.basis.consignments.stored(&task.id);
            if planned.contains(id) && taken.contains(id) {
                changed(format!("/tasks/{position}"), format!("task {}", quoted(id)));
            }
        }

        let positions = self.problem.vehicle_positions();
        for route in &self.plan.routes {
            let position = positions[route.vehicle.as_str()];
            let span =
                self.problem.vehicles[position].availability[route.availability].id.as_deref().unwrap_or_default();
            let booking = work.booking(&route.vehicle, span).filter(|booking| booking.is_live);
            if booking
                .is_some_and(|booking| work.routes.get(&booking.route).is_none_or(|holder| !self.basis.covers(holder)))
            {
                let what = format!("availability {} of vehicle {}", quoted(span), quoted(&route.vehicle));
                changed(format!("/vehicles/{position}/availability/{}", route.availability), what);
            }
        }
        match faults.first() {
            Some(first) => {
                Err(outdated(&format!("another has been dispatched, and {}", first.message), faults.clone()))
            }
            None => Ok(()),
        }
    }

    fn is_replanned(&self, route: &LiveRoute) -> bool {
        let follows_another = match &self.basis.jobs {
            Some(jobs) => jobs.get(&route.id) != Some(&route.job),
            // Job ids sort by age.
            None => route.job.as_ref().is_some_and(|job| *job > self.job),
        };
        follows_another || route.canceled_by.is_some()
    }
}

pub(super) fn outdated(cause: &str, faults: Vec<Fault>) -> Refusal {
    let message = format!("the plan is out of date ({cause}); nothing was reserved, so plan again");
    Refusal::Conflict { code: "plan_outdated", message, faults }
}
