//! Makes a plan live.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Proposal;
use super::adjustments::{Adjustment, adjustments};
use super::chosen::vehicles_concerned;
use super::graft::{graft, shifts_of};
use super::outdated::{outdated, require_hours_left, require_not_overtaken};
use crate::dispatch::freeze::{Extent, Frozen, close_before_planning};
use crate::dispatch::route::{Consignments, LiveRoute, NewStops, Reservation, RouteEdit, Survey};
use crate::dispatch::{Planning, Refusal, StoredTask, TaskStatus, Work};
use crate::model::{GivenRoute, Itinerary, Keep, PlanningOptions, Problem, ReasonKind, Route, Time, quoted};
use crate::planner::repaired;
use crate::travel::Drawings;

/// What a dispatch did.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub(crate) struct Landing {
    /// The ids of the routes that follow the plan.
    pub routes: Vec<String>,
    /// The ids of the routes that it did without.
    pub canceled: Vec<String>,
    /// What had to change because the day moved on.
    pub adjusted: Vec<Adjustment>,
}

/// Makes the plan live. What has happened since it was made wins, and the plan is fitted to that.
pub(crate) fn land(proposal: &Proposal, work: &mut Work, planning: &Planning) -> Result<Landing, Refusal> {
    let basis = &proposal.basis;
    if basis.selection.close_day {
        close_before_planning(work, basis.depots(), proposal.now(), planning)?;
    }
    require_not_overtaken(proposal, work)?;
    require_hours_left(proposal, work, planning.present.seconds)?;
    let now = Time::last_of(proposal.aged_now(planning.present.seconds).into_iter().chain(proposal.closed_since(work)));
    let options = PlanningOptions::of(&proposal.problem);
    let takes_route = |route: &LiveRoute| basis.covers(route);
    let extent =
        Extent { takes_route: &takes_route, ..basis.selection.extent(basis.depots(), now, &options, planning) };
    let (problem, consignments) = problem_now(&extent, work)?;
    let unaffected = routes_if_unaffected(proposal, &problem).filter(|_| consignments == proposal.basis.consignments);
    let is_fitted = unaffected.is_none();
    let (routes, surveys) = match unaffected {
        Some(routes) => (routes, proposal.surveys.clone()),
        None => fitted_routes(proposal, &problem, &consignments, planning)?,
    };

    let reservation = Reservation::new(proposal.basis.depots(), &problem, &consignments);
    let concerned = vehicles_concerned(proposal, work, &routes, &consignments);
    let is_concerned = |vehicle: &str| concerned.as_ref().is_none_or(|vehicles| vehicles.contains(vehicle));
    let mut edits = Vec::new();
    let mut followers = Vec::new();
    for (planned, survey) in routes.iter().zip(&surveys).filter(|(planned, _)| is_concerned(&planned.vehicle)) {
        let mut route = work.route_for(&planned.vehicle, reservation.availability(planned));
        followers.push(route.id.clone());
        let Some(new_stops) = changes_allowed(extent.keep(&route), &route, planned) else { continue };
        reservation.reserve(&mut route, planned, survey, new_stops);
        route.follow_job(&proposal.job);
        if is_fitted {
            reservation.draw_later(&route.id, planned, planning);
        }
        edits.push(route);
    }
    let routes = followers;
    let landed: HashSet<_> = routes.iter().collect();
    let mut canceled = Vec::new();
    let is_replaced = |route: &&LiveRoute| extent.concerns(route, work) && is_concerned(&route.vehicle);
    for spare in work.live_routes().filter(is_replaced).filter(|route| !landed.contains(&route.id)) {
        let mut route = RouteEdit::of(spare);
        route.cancel_for(&proposal.job, extent.is_no_show(spare));
        canceled.push(route.id.clone());
        edits.push(route);
    }
    work.save(edits, planning)?;
    note_unplaced(proposal, work)?;
    Ok(Landing { routes, canceled, adjusted: adjustments(proposal, work) })
}

/// None if the live `route`, which has this to `keep`, stays just as it is.
fn changes_allowed(keep: Option<Keep>, route: &LiveRoute, planned: &Route) -> Option<NewStops> {
    let calls = planned.stops.iter().filter(|stop| stop.kind.is_call()).count();
    match keep {
        None => Some(NewStops::Firm),
        Some(Keep::Calls) if calls > route.usage().calls => Some(NewStops::Offered),
        Some(_) => None,
    }
}

/// Nobody reads an automatic plan, and work that has been refused may have nobody left. So the task itself says so.
fn note_unplaced(proposal: &Proposal, work: &mut Work) -> Result<(), Refusal> {
    for entry in &proposal.plan.unassigned {
        let (id, _) = proposal.basis.consignments.stored(&entry.task);
        let is_news = |stored: &StoredTask| {
            (proposal.basis.is_automatic || !stored.declined_by.is_empty())
                && stored.status() == TaskStatus::Open
                && stored
                    .unplaced
                    .as_ref()
                    .is_none_or(|known| known.code != entry.reason.code && entry.reason.kind != ReasonKind::Unknown)
        };
        if work.tasks.get(id).is_some_and(is_news) {
            work.change_task(id, |stored| stored.unplaced = Some(entry.reason.clone()))?;
        }
    }
    Ok(())
}

/// The job's selection, frozen again.
fn problem_now(extent: &Extent, work: &Work) -> Result<(Problem, Consignments), Refusal> {
    let frozen = Frozen::of(extent, work)
        .map_err(|depot| outdated(&format!("its depot {} has been deleted", quoted(depot)), Vec::new()))?;
    frozen.into_problem(extent.options).map_err(|cause| outdated(&cause, Vec::new()))
}

/// The plan's own routes, as routes of `problem`, if that differs in nothing that they rely on.
fn routes_if_unaffected(proposal: &Proposal, problem: &Problem) -> Option<Vec<Route>> {
    let earlier = &proposal.problem;
    if earlier.depots != problem.depots || earlier.tasks != problem.tasks || progress(earlier) != progress(problem) {
        return None;
    }
    let positions = earlier.vehicle_positions();
    let mut routes = Vec::new();
    for (route, shift) in proposal.plan.routes.iter().zip(shifts_of(&proposal.plan, earlier, problem)) {
        let (vehicle, availability) = shift?;
        let old = &earlier.vehicles[positions[route.vehicle.as_str()]];
        let new = &problem.vehicles[vehicle];
        if !old.has_rules_of(new) || old.availability[route.availability] != new.availability[availability] {
            return None;
        }
        routes.push(Route { availability, ..route.clone() });
    }
    Some(routes)
}

fn fitted_routes(
    proposal: &Proposal,
    problem: &Problem,
    consignments: &Consignments,
    planning: &Planning,
) -> Result<(Vec<Route>, Vec<Survey>), Refusal> {
    let networks = planning.networks_of(problem)?;
    let planned = proposal.planned_tasks();
    let is_planned = |task: usize| planned.contains(consignments.stored(&problem.tasks[task].id).0);
    let positions = problem.task_positions();
    let position_now = |id: &str| {
        let (task, source) = proposal.basis.consignments.stored(id);
        positions.get(consignments.id_of(task, source)?).copied()
    };
    let grafted = |current: &[Itinerary]| graft(&proposal.plan, &proposal.problem, problem, current, &position_now);
    let mut routes = repaired(problem, &networks, grafted, is_planned)?;
    copy_roads(proposal, &mut routes, problem);
    let surveys = Survey::of_each(&routes, problem, &networks);
    Ok((routes, surveys))
}

/// Gives each drive that the plan has too, by the same profile, the road that was drawn for it there.
fn copy_roads(proposal: &Proposal, routes: &mut [Route], problem: &Problem) {
    let mut drawings = Drawings::default();
    let profiles = proposal.problem.profiles_by_vehicle();
    proposal.plan.routes.iter().for_each(|route| drawings.keep(profiles[route.vehicle.as_str()], &route.stops));
    let profiles = problem.profiles_by_vehicle();
    routes.iter_mut().for_each(|route| drawings.apply(profiles[route.vehicle.as_str()], &mut route.stops));
}

/// How far the day has come in `problem`: its time, its routes, and the tasks that are closed.
fn progress(problem: &Problem) -> Option<(Option<Time>, &[GivenRoute], &[String])> {
    problem.current.as_ref().map(|current| (current.now, &current.routes[..], &current.closed[..]))
}
