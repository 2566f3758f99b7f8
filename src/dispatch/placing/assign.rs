//! A dispatcher gives a task to a vehicle by hand.

use utoipa::ToSchema;

use super::placement::best_placement;
use crate::dispatch::freeze::{Extent, Frozen};
use crate::dispatch::route::{Consignments, LiveRoute, Reservation, RouteEdit, WayBack};
use crate::dispatch::state::{depots_that_suit, latest_known_time, require_time_style};
use crate::dispatch::{Planning, Refusal, StoredTask, TaskStatus, Work};
use crate::model::read::{Id, Node, Read};
use crate::model::{Fault, Problem, Time, Vehicle, quoted};

#[derive(Clone, Debug, ToSchema)]
pub(crate) struct Assignment {
    /// The vehicle's id. Null lets re-plans move the task again.
    #[schema(required = true)]
    pub vehicle: Option<String>,
    /// Assigns it even if that breaks a rule. Re-plans then leave the route as it is, up to this call.
    #[serde(default)]
    force: bool,
    /// By default as for `select`.
    pub now: Option<Time>,
}

impl Read for Assignment {
    fn read(node: &Node) -> Option<Self> {
        node.object(|object| {
            let vehicle =
                if object.has_null("vehicle") { object.optional("vehicle") } else { object.required("vehicle") };
            Some(Self {
                vehicle: vehicle.map(|Id(id)| id),
                force: object.optional("force").unwrap_or(false),
                now: object.optional("now"),
            })
        })
    }
}

/// Moves all of a task that is neither aboard nor done to the vehicle's best position, and pins it there.
/// `depots` are those whose routes may take it.
pub(crate) fn assign(
    work: &mut Work,
    id: &str,
    assignment: &Assignment,
    depots: &[String],
    planning: &Planning,
) -> Result<(), Refusal> {
    let stored = require_unended(work, id)?;
    let Some(vehicle) = &assignment.vehicle else { return unpin(work, id, planning) };
    if !work.vehicles.contains_key(vehicle) {
        return Err(Fault::new("/vehicle", format!("there is no vehicle {}", quoted(vehicle))).into());
    }
    let is_elsewhere = |route: &LiveRoute| route.vehicle != *vehicle && route.assigned(id).next().is_some();
    if stored.status() == TaskStatus::Open || work.live_routes().any(is_elsewhere) {
        let depots = depots_that_suit(work, &stored.task, depots);
        let sources = stored.sources().count();
        unpin(work, id, planning)?;
        take_off_routes(work, id, planning)?;
        // Goods that wait in several places are placed one lot after the other.
        let mut placed = 0;
        while placed < sources && place(work, id, vehicle, assignment, &depots, planning)? {
            placed += 1;
        }
        if placed == 0 {
            return Err(Refusal::conflict("goods_aboard", "all that is left of the task is aboard another vehicle"));
        }
    }
    work.change_task(id, |stored| stored.pinned_to = Some(vehicle.clone()))
}

fn require_unended<'a>(work: &'a Work, id: &str) -> Result<&'a StoredTask, Refusal> {
    let stored = work.task(id)?;
    let state = match stored.status() {
        TaskStatus::Open | TaskStatus::Assigned => return Ok(stored),
        TaskStatus::Done => "is done",
        TaskStatus::Canceled => "is canceled",
        TaskStatus::Expired => "has expired; give it a new window",
    };
    Err(Refusal::conflict("task_ended", format!("task {} {state}", quoted(id))))
}

fn unpin(work: &mut Work, id: &str, planning: &Planning) -> Result<(), Refusal> {
    work.change_task(id, |stored| stored.pinned_to = None)?;
    let mut edits = callers(work, id);
    for route in &mut edits {
        let calls: Vec<_> = (0..route.stops.len()).filter(|&position| route.stops[position].is_at(id)).collect();
        calls.into_iter().for_each(|position| route.force(position, false));
    }
    work.save(edits, planning)
}

/// Takes off the calls whose goods are not aboard.
fn take_off_routes(work: &mut Work, id: &str, planning: &Planning) -> Result<(), Refusal> {
    let mut edits = callers(work, id);
    for route in &mut edits {
        route.cut_calls(|route, position| route.stops[position].is_at(id) && !route.is_aboard(position));
    }
    work.save(edits, planning)
}

fn callers(work: &Work, task: &str) -> Vec<RouteEdit> {
    work.live_routes().filter(|route| route.calls_at(task)).map(RouteEdit::of).collect()
}

/// Returns whether there was anything to place.
fn place(
    work: &mut Work,
    id: &str,
    vehicle: &str,
    assignment: &Assignment,
    depots: &[String],
    planning: &Planning,
) -> Result<bool, Refusal> {
    let stored = work.task(id)?;
    let has_stock = stored.sources().any(|source| stored.stock(source, work.live_routes()).is_some());
    if stored.status() != TaskStatus::Open || !has_stock {
        return Ok(false);
    }
    let (problem, consignments) = problem_of_one(work, stored, vehicle, assignment.now, depots, planning)?;
    let networks = planning.networks_of(&problem)?;
    let is_meant = |task: usize| consignments.stored(&problem.tasks[task].id).0 == id;
    let Some(found) = best_placement(&problem, &networks, is_meant) else { return Ok(false) };
    let placement = found.map_err(|cause| does_not_fit(vehicle, vec![cause.into()]))?;
    let is_forced = !placement.broken.is_empty();
    if is_forced && !assignment.force {
        let described = placement.broken.iter().map(|violation| format!("{}: {}", violation.code, violation.message));
        return Err(does_not_fit(vehicle, described.collect()));
    }

    let way_back = WayBack::of_each(std::slice::from_ref(&placement.route), &problem, &networks)[0];
    let reservation = Reservation::new(depots, &problem, &consignments);
    let mut route = work.route_for(vehicle, reservation.availability(&placement.route));
    reservation.reserve(&mut route, &placement.route, way_back);
    reservation.draw_later(&route.id, &placement.route, planning);
    for position in placement.calls {
        route.force(position, is_forced);
    }
    work.save([route], planning)?;
    Ok(true)
}

/// The vehicle with its live routes at `depots`, and the task.
fn problem_of_one(
    work: &Work,
    stored: &StoredTask,
    vehicle: &str,
    now: Option<Time>,
    depots: &[String],
    planning: &Planning,
) -> Result<(Problem, Consignments), Refusal> {
    if let Some(now) = now {
        require_time_style(work, depots, now)?;
    }
    if work.vehicle(vehicle)?.is_stranger_to(depots) {
        return Err(does_not_fit(vehicle, vec!["depots: it may not visit the task's depot".into()]));
    }
    let now = now.or_else(|| latest_known_time(work, depots, planning.wall_clock));
    let options = planning.options_of_first(depots);
    let takes_vehicle = |other: &Vehicle| other.id == vehicle;
    let takes_open = |other: &StoredTask| other.task.id == stored.task.id;
    let extent = Extent { takes_vehicle: &takes_vehicle, takes_open: &takes_open, ..Extent::of(depots, now, &options) };
    let no_depot = |depot| does_not_fit(vehicle, vec![format!("depot: there is no depot {}", quoted(depot))]);
    let frozen = Frozen::of(&extent, work).map_err(no_depot)?;
    let closed = frozen.parts.current.as_ref().map_or(&[][..], |current| &current.closed);
    let is_wanted = |id: &String| frozen.consignments.stored(id).0 == stored.task.id && !closed.contains(id);
    if !frozen.parts.tasks.iter().any(|task| is_wanted(&task.id)) {
        return Err(does_not_fit(vehicle, frozen.warnings.into_iter().map(|warning| warning.message).collect()));
    }
    frozen.into_problem(&options).map_err(|cause| does_not_fit(vehicle, vec![cause]))
}

fn does_not_fit(vehicle: &str, causes: Vec<String>) -> Refusal {
    let message = format!("the task does not fit vehicle {} ({})", quoted(vehicle), causes.join("; "));
    let faults = causes.into_iter().map(|cause| Fault::new("/vehicle", cause)).collect();
    Refusal::Conflict { code: "does_not_fit", message, faults }
}
