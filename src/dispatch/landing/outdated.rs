//! When a plan can no longer be dispatched.

use std::collections::HashSet;

use super::Proposal;
use crate::dispatch::{LiveRoute, Refusal, Work};
use crate::model::{Fault, Time, quoted};

/// Refuses if another plan has been dispatched over any of this one's routes, tasks or availabilities.
pub(super) fn require_not_overtaken(proposal: &Proposal, work: &Work) -> Result<(), Refusal> {
    let mut faults = Vec::new();
    let mut changed = |pointer: String, what: String| faults.push(Fault::new(pointer, format!("{what} has changed")));
    let taken_along = proposal.basis.routes.keys().filter_map(|id| work.routes.get(id));
    for route in taken_along.filter(|route| is_replanned(proposal, route)) {
        changed("/current".into(), format!("route {}", route.id));
    }

    let rivals = work
        .live_routes()
        .filter(|route| !proposal.basis.covers(route) && proposal.basis.beside.get(&route.id) != Some(&route.job));
    let taken: HashSet<_> = rivals.flat_map(LiveRoute::tasks).collect();
    let planned = proposal.planned_tasks();
    for (position, task) in proposal.problem.tasks.iter().enumerate() {
        let (id, _) = proposal.basis.consignments.stored(&task.id);
        if planned.contains(id) && taken.contains(id) {
            changed(format!("/tasks/{position}"), format!("task {}", quoted(id)));
        }
    }

    let positions = proposal.problem.vehicle_positions();
    for route in &proposal.plan.routes {
        let position = positions[route.vehicle.as_str()];
        let span =
            proposal.problem.vehicles[position].availability[route.availability].id.as_deref().unwrap_or_default();
        let booking = work.booking(&route.vehicle, span).filter(|booking| booking.is_live);
        if booking
            .is_some_and(|booking| work.routes.get(&booking.route).is_none_or(|holder| !proposal.basis.covers(holder)))
        {
            let what = format!("availability {} of vehicle {}", quoted(span), quoted(&route.vehicle));
            changed(format!("/vehicles/{position}/availability/{}", route.availability), what);
        }
    }
    match faults.first() {
        Some(first) => Err(outdated(&format!("another has been dispatched, and {}", first.message), faults.clone())),
        None => Ok(()),
    }
}

fn is_replanned(proposal: &Proposal, route: &LiveRoute) -> bool {
    let follows_another = match &proposal.basis.jobs {
        Some(jobs) => jobs.get(&route.id) != Some(&route.job),
        // Job ids sort by age.
        None => route.job.as_ref().is_some_and(|job| *job > proposal.job),
    };
    follows_another || route.canceled_by.is_some()
}

/// Refuses if the hours of all its routes are over.
pub(super) fn require_hours_left(proposal: &Proposal, work: &Work, wall_clock: f64) -> Result<(), Refusal> {
    let road = work.live_routes_at(proposal.basis.depots()).filter_map(LiveRoute::last_seen);
    let known = Time::last_of(road.chain(proposal.now()).chain(proposal.closed_since(work))).map_or(0.0, Time::seconds);
    let now = if proposal.now().is_some_and(Time::is_date) { known.max(wall_clock) } else { known };

    let positions = proposal.problem.vehicle_positions();
    let mut ends = Vec::new();
    for route in &proposal.plan.routes {
        let planned = &proposal.problem.vehicles[positions[route.vehicle.as_str()]].availability[route.availability];
        let stored = work.vehicles.get(&route.vehicle).into_iter().flat_map(|vehicle| &vehicle.availability);
        let span = stored.into_iter().find(|span| span.id == planned.id).unwrap_or(planned);
        // A route that was over when the plan was made is in it for its locked stops only.
        if planned.span().closes() >= proposal.problem.now() {
            ends.push(span.span().closes());
        }
    }
    if !ends.is_empty() && ends.iter().all(|&end| end <= now) {
        return Err(outdated("the hours of all its routes are over", Vec::new()));
    }
    Ok(())
}

pub(super) fn outdated(cause: &str, faults: Vec<Fault>) -> Refusal {
    let message = format!("the plan is out of date ({cause}); nothing was reserved, so plan again");
    Refusal::Conflict { code: "plan_outdated", message, faults }
}
