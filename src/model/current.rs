//! Re-planning: the routes that are under way.

use std::collections::{BTreeMap, HashSet};

use serde::Serialize;
use utoipa::ToSchema;

use super::read::{Node, Read};
use super::{Directory, Fault, GivenRoute, Goods, Itinerary, Problem, StopKind, Time, is_default, quoted};

/// The search starts from these routes. Their locked stops stay, and so do the goods aboard after them.
#[derive(Clone, Debug, Default, Serialize, ToSchema)]
pub(crate) struct Current {
    /// Nothing but the locked stops happens before this.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub now: Option<Time>,
    /// The price of each visit by a vehicle to a task that these routes give to other vehicles only.
    #[serde(default, skip_serializing_if = "is_default")]
    pub change_cost: f64,
    #[serde(default)]
    pub routes: Vec<GivenRoute>,
    /// Lets the tasks that these routes are still to call at outrank all others of their priority.
    #[serde(default, skip_serializing_if = "is_default")]
    pub keep_promises: bool,
    /// The ids of tasks that have lost their route. They outrank new tasks of their priority.
    #[serde(default, skip_serializing_if = "is_default")]
    pub promised: Vec<String>,
    /// The ids of tasks that are there for their locked calls and goods aboard only. No more of them is wanted.
    #[serde(default, skip_serializing_if = "is_default")]
    pub closed: Vec<String>,
}

impl Read for Current {
    fn read(node: &Node) -> Option<Self> {
        node.object(|object| {
            Some(Self {
                now: object.optional("now"),
                change_cost: object.optional("change_cost").unwrap_or_default(),
                routes: object.optional("routes").unwrap_or_default(),
                keep_promises: object.optional("keep_promises").unwrap_or_default(),
                promised: object.names("promised"),
                closed: object.names("closed"),
            })
        })
    }
}

impl Problem {
    /// The routes of `current`, or what is wrong with them. A valid problem has no such faults.
    pub(crate) fn current_routes(&self) -> Result<Vec<Itinerary>, Vec<Fault>> {
        let Some(current) = &self.current else { return Ok(Vec::new()) };
        let directory = Directory::of(self);
        let mut faults = Vec::new();
        for (key, ids) in [("promised", &current.promised), ("closed", &current.closed)] {
            for (position, id) in ids.iter().enumerate() {
                if let Err(message) = directory.task(id) {
                    faults.push(Fault::new(format!("/current/{key}/{position}"), message));
                }
            }
        }
        let mut routes = Vec::new();
        let mut taken = HashSet::new();
        for (position, given) in current.routes.iter().enumerate() {
            let pointer = format!("/current/routes/{position}");
            match directory.itinerary(given, &pointer).and_then(|route| with_locks(route, given, &pointer)) {
                Ok(route) if taken.insert((route.vehicle, route.availability)) => routes.push(route),
                Ok(_) => faults.push(Fault::new(pointer, "this availability has a route already")),
                Err(found) => faults.extend(found),
            }
        }
        for (task, goods) in settled_goods(&routes) {
            let task = &self.tasks[task];
            if !goods.fits_in(&task.goods()) {
                let message = format!("more of task {} is locked or aboard than the task has", quoted(&task.id));
                faults.push(Fault::new("/current/routes", message));
            }
        }
        if faults.is_empty() { Ok(routes) } else { Err(faults) }
    }

    /// By task: whether its id is in that list of `current`.
    pub(crate) fn tasks_listed(&self, list: impl Fn(&Current) -> &[String]) -> Vec<bool> {
        let listed: HashSet<_> = self.current.iter().flat_map(list).collect();
        self.tasks.iter().map(|task| listed.contains(&task.id)).collect()
    }
}

/// By task, the goods that no re-plan can take from their vehicle: handled at a locked stop, or aboard.
pub(crate) fn settled_goods(routes: &[Itinerary]) -> BTreeMap<usize, Goods> {
    let mut settled = BTreeMap::<usize, Goods>::new();
    for route in routes {
        for step in (0..route.locked).chain(route.deliveries_aboard()).map(|position| &route.steps[position]) {
            if let Some(task) = step.task.filter(|_| !step.failed()) {
                settled
                    .entry(task)
                    .and_modify(|sum| *sum = sum.plus(&step.goods))
                    .or_insert_with(|| step.goods.clone());
            }
        }
    }
    settled
}

fn with_locks(mut route: Itinerary, given: &GivenRoute, pointer: &str) -> Result<Itinerary, Vec<Fault>> {
    let fault = |key: &str, message: &str| Err(vec![Fault::new(format!("{pointer}/{key}"), message)]);
    if given.locked > given.stops.len() {
        return fault("locked", &format!("is more than the route's {} stops", given.stops.len()));
    }
    let first_depot = given.stops.iter().position(|stop| stop.kind == StopKind::Depot).unwrap_or(usize::MAX);
    for (position, stop) in given.stops.iter().enumerate() {
        if position >= given.locked && stop.shortfall.is_some() {
            return fault(&format!("stops/{position}/shortfall"), "only a locked stop can have fallen short");
        }
        if position >= given.locked && !stop.recalled.is_empty() {
            return fault(&format!("stops/{position}/recalled"), "only a locked depot visit has loaded any goods");
        }
        if position < given.locked.min(first_depot) && stop.kind == StopKind::Delivery {
            return fault(&format!("stops/{position}"), "a locked delivery needs a depot visit before it");
        }
    }
    let origin_supplied = given.locked > 0 && given.stops[0].kind != StopKind::Origin;
    route.locked = given.locked + usize::from(origin_supplied);
    let last_locked = route.steps[..route.locked].last().map(|step| step.kind);
    if last_locked == Some(StopKind::Destination) && route.bound_for_depot().next().is_some() {
        return fault("locked", "locks the destination while goods for the depot are aboard");
    }
    route.heads_for_depot = given.heads_for_depot;
    if route.heads_for_depot && matches!(last_locked, None | Some(StopKind::Destination)) {
        return fault("heads_for_depot", "needs a locked stop to set out from, other than the destination");
    }
    if route.heads_for_depot && route.deliveries_aboard().next().is_some() {
        return fault("heads_for_depot", "the deliveries aboard come before the next depot visit");
    }
    Ok(route)
}
