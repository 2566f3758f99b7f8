//! The routes of `current`, with what their locked stops bind them to.

use std::collections::{BTreeMap, HashSet};

use crate::model::{Current, Directory, Fault, GivenRoute, Goods, Itinerary, Keep, Problem, Step, StopKind, quoted};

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
            let bound = |route| with_keep(self, with_locks(self, route, given, &pointer)?, given, &pointer);
            let locked = |route| bound(route).map_err(|fault| vec![fault]);
            match directory.itinerary(given, &pointer).and_then(locked) {
                Ok(route) if taken.insert((route.vehicle, route.availability)) => routes.push(route),
                Ok(_) => faults.push(Fault::new(pointer, "this availability has a route already")),
                Err(found) => faults.extend(found),
            }
        }
        for (task, goods) in settled_goods(&routes) {
            let task = &self.tasks[task];
            if !goods.fits_in(&task.goods()) {
                let message = format!("more of task {} is locked, kept or aboard than the task has", quoted(&task.id));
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

/// By task, the goods that no re-plan can take from their vehicle: handled at a locked stop, aboard, or kept.
pub(crate) fn settled_goods(routes: &[Itinerary]) -> BTreeMap<usize, Goods> {
    let mut settled = BTreeMap::<usize, Goods>::new();
    for route in routes {
        for step in route.settled_steps() {
            if let Some(task) = step.served_task().filter(|_| !step.failed()) {
                let sum = settled.get(&task).map_or_else(|| step.goods.clone(), |sum| sum.plus(&step.goods));
                settled.insert(task, sum);
            }
        }
    }
    settled
}

fn with_locks(problem: &Problem, mut route: Itinerary, given: &GivenRoute, pointer: &str) -> Result<Itinerary, Fault> {
    let fault = |key: &str, message: &str| Err(Fault::new(format!("{pointer}/{key}"), message));
    if given.locked > given.stops.len() {
        return fault("locked", &format!("is more than the route's {} stops", given.stops.len()));
    }
    let origin_supplied = usize::from(given.stops.first().is_some_and(|stop| stop.kind != StopKind::Origin));
    let stowage = route.stowage();
    for (position, stop) in given.stops.iter().enumerate() {
        if position >= given.locked && stop.shortfall.is_some() {
            return fault(&format!("stops/{position}/shortfall"), "only a locked stop can have fallen short");
        }
        if position >= given.locked && !stop.recalled.is_empty() {
            return fault(&format!("stops/{position}/recalled"), "only a locked stop has loaded any goods");
        }
        let step = position + origin_supplied;
        if position < given.locked && stop.kind == StopKind::Delivery && stowage.boarding(step).is_none() {
            let source = if route.steps[step].is_shipment { "its pickup" } else { "a visit to its depot" };
            return fault(&format!("stops/{position}"), &format!("a locked delivery needs {source} before it"));
        }
    }
    route.locked = if given.locked > 0 { given.locked + origin_supplied } else { 0 };
    let shipments = match shipments_aboard(problem, &route) {
        Ok(shipments) => shipments,
        Err(message) => return fault("locked", &message),
    };
    let last_locked = route.steps[..route.locked].last().map(|step| step.kind);
    let must_return = !route.bound_for_depots().is_empty() && !problem.depots.is_empty();
    if last_locked == Some(StopKind::Destination) && (must_return || !shipments.is_empty()) {
        return fault("locked", "locks the destination while goods are aboard");
    }
    if given.heads_for_depot {
        if matches!(last_locked, None | Some(StopKind::Destination)) {
            return fault("heads_for_depot", "needs a locked stop to set out from, other than the destination");
        }
        let next_visit = route.steps[route.locked..].iter().find(|step| step.is_depot());
        let only = (problem.depots.len() == 1).then_some(0);
        let Some(depot) = next_visit.and_then(|visit| visit.depot).or(only) else {
            return fault("heads_for_depot", "needs that depot visit among the stops");
        };
        let visit = Step::visit(depot).handling();
        let is_of_depot =
            |position: usize| !route.steps[position].is_shipment && visit.serves(route.steps[position].depot);
        if route.deliveries_aboard().any(is_of_depot) {
            return fault("heads_for_depot", "the deliveries aboard come before the next depot visit");
        }
        route.heads_for_depot = Some(depot);
        let listed = route.steps.iter().skip(route.locked).position(Step::is_depot);
        let visit = listed.map_or_else(|| Step::visit(depot), |offset| route.steps.remove(route.locked + offset));
        route.steps.insert(route.locked, visit);
    }
    deliver_exactly(problem, &mut route, shipments);
    Ok(route)
}

/// Any other route is mended by the search, which may not touch one that is kept. So that has to be whole.
fn with_keep(problem: &Problem, mut route: Itinerary, given: &GivenRoute, pointer: &str) -> Result<Itinerary, Fault> {
    let open = route.locked..route.steps.len();
    let has_calls = route.steps[open.clone()].iter().any(|step| step.kind.is_call());
    route.keep = given.keep.filter(|&keep| keep == Keep::All || has_calls);
    if route.keep.is_none() {
        return Ok(route);
    }
    let fault =
        |cause: String| Err(Fault::new(format!("{pointer}/keep"), format!("the route cannot be kept: {cause}")));
    let stowage = route.stowage();
    for position in open {
        let step = &route.steps[position];
        let Some(task) = step.task else { continue };
        let is_delivered_by = |pickup: usize| pickup < route.locked || route.delivery_of(pickup) == Some(position);
        let lack = match (step.kind, stowage.boarding(position)) {
            (StopKind::Pickup, _) if step.is_shipment && route.delivery_of(position).is_none() => "its delivery",
            (StopKind::Delivery, pickup) if step.is_shipment && !pickup.is_some_and(is_delivered_by) => "its pickup",
            (StopKind::Delivery, None) => "a visit to its depot before it",
            _ => continue,
        };
        return fault(format!("the {} of task {} lacks {lack}", step.kind.name(), quoted(&problem.tasks[task].id)));
    }
    let driven = Itinerary { locked: route.steps.len(), ..route.clone() };
    if !driven.bound_for_depots().is_empty() && !problem.depots.is_empty() {
        return fault("it ends with goods for a depot aboard".into());
    }
    Ok(route)
}

/// By task: what the locked steps have picked up, and neither delivered nor given up on.
fn shipments_aboard(problem: &Problem, route: &Itinerary) -> Result<BTreeMap<usize, Goods>, String> {
    let mut aboard = BTreeMap::<usize, Goods>::new();
    for step in route.steps[..route.locked].iter().filter(|step| step.is_shipment) {
        let Some(task) = step.task else { continue };
        let mut left = aboard.remove(&task).unwrap_or_default();
        let taken_off = if step.kind == StopKind::Pickup {
            left = left.plus(&step.goods);
            Goods::sum(step.recalled.iter().map(|cargo| cargo.goods.clone()))
        } else {
            Goods::sum(step.shortfall.iter().chain([&step.goods]).cloned())
        };
        if let Some(goods) = &taken_off {
            if !goods.fits_in(&left) {
                return Err(format!("more of task {} is delivered than picked up", quoted(&problem.tasks[task].id)));
            }
            left = left.minus(goods);
        }
        // A shipment of 0 is aboard from its pickup to its delivery.
        if !left.is_empty() || (taken_off.is_none() && !step.failed()) {
            aboard.insert(task, left);
        }
    }
    Ok(aboard)
}

/// Gives each shipment `aboard` one delivery of just those goods. The route may list another quantity, or none.
fn deliver_exactly(problem: &Problem, route: &mut Itinerary, mut aboard: BTreeMap<usize, Goods>) {
    let mut surplus = Vec::new();
    for position in route.deliveries_aboard() {
        let step = &mut route.steps[position];
        let Some(task) = step.task.filter(|_| step.is_shipment) else { continue };
        match aboard.remove(&task) {
            Some(goods) => step.goods = goods,
            None => surplus.push(position),
        }
    }
    for position in surplus.into_iter().rev() {
        route.steps.remove(position);
    }
    let first_free = route.locked + usize::from(route.heads_for_depot.is_some());
    let unlisted = aboard.into_iter().map(|(task, goods)| Step::call(problem, task, StopKind::Delivery, goods));
    route.steps.splice(first_free..first_free, unlisted);
}
