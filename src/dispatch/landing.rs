//! Dispatching a plan onto a day that may have moved on.

use std::collections::{HashMap, HashSet};

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::adjustments::adjustments;
use super::basis::outdated;
use super::consignments::Consignments;
use super::freeze::Extent;
use super::graft::{graft, shifts_of};
use super::reserve::Reservation;
use super::{Adjustment, Basis, LiveRoute, Planning, Refusal, RouteStatus, WayBack, Work};
use crate::model::{GivenRoute, Itinerary, Plan, PlanningOptions, Problem, Route, Time, quoted};
use crate::planner::repaired;

/// A plan keeps its `now` for so many seconds, since estimates follow the road and not the clock.
const FRESH: f64 = 300.0;

/// An ended job's plan, with all that it was made from.
pub(crate) struct Proposal {
    pub job: String,
    /// Seconds since 1970.
    pub submitted_at: f64,
    pub problem: Problem,
    pub plan: Plan,
    /// One for each route of the plan.
    pub ways_back: Vec<WayBack>,
    pub basis: Basis,
}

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

impl Proposal {
    /// When the plan was made for, if it says.
    pub fn now(&self) -> Option<Time> {
        self.problem.current.as_ref()?.now
    }

    /// The ids of the stored tasks that the plan calls at.
    pub(super) fn planned_tasks(&self) -> HashSet<&str> {
        let calls = self.plan.routes.iter().flat_map(|route| &route.stops).filter_map(|stop| stop.task.as_deref());
        calls.map(|id| self.basis.consignments.stored(id).0).collect()
    }

    /// Makes the plan live. What has happened since it was made wins, and the plan is fitted to that.
    pub fn land(&self, work: &mut Work, planning: &Planning) -> Result<Landing, Refusal> {
        self.require_not_overtaken(work)?;
        self.require_hours_left(work, planning.wall_clock)?;
        let (problem, consignments) = self.problem_now(work, planning.wall_clock)?;
        let unaffected = self.routes_if_unaffected(&problem).filter(|_| consignments == self.basis.consignments);
        let is_fitted = unaffected.is_none();
        let (routes, ways_back) = match unaffected {
            Some(routes) => (routes, self.ways_back.clone()),
            None => self.fitted_routes(&problem, &consignments, planning)?,
        };

        let mut landing = Landing::default();
        let reservation = Reservation::new(self.basis.depots(), &problem, &consignments);
        for (route, way_back) in routes.iter().zip(ways_back) {
            let live = reservation.reserve(work, route, way_back);
            live.job = Some(self.job.clone());
            live.is_revived = false;
            if is_fitted {
                reservation.draw_later(&live.id, route, planning);
            }
            landing.routes.push(live.id.clone());
        }
        let landed: HashSet<_> = landing.routes.iter().collect();
        let is_spare =
            |route: &&mut LiveRoute| route.is_live() && self.basis.covers(route) && !landed.contains(&route.id);
        for route in work.routes.values_mut().filter(is_spare) {
            route.status = RouteStatus::Canceled;
            route.canceled_by = Some(self.job.clone());
            landing.canceled.push(route.id.clone());
        }
        work.recount();
        landing.adjusted = adjustments(self, work);
        Ok(landing)
    }

    fn require_hours_left(&self, work: &Work, wall_clock: f64) -> Result<(), Refusal> {
        let road = work.live_routes_at(self.basis.depots()).filter_map(LiveRoute::last_seen);
        let known = Time::last_of(road.chain(self.now()).chain(self.closed_since(work))).map_or(0.0, Time::seconds);
        let now = if self.now().is_some_and(Time::is_date) { known.max(wall_clock) } else { known };

        let positions = self.problem.vehicle_positions();
        let mut ends = Vec::new();
        for route in &self.plan.routes {
            let planned = &self.problem.vehicles[positions[route.vehicle.as_str()]].availability[route.availability];
            let stored = work.vehicles.get(&route.vehicle).into_iter().flat_map(|vehicle| &vehicle.availability);
            let span = stored.into_iter().find(|span| span.id == planned.id).unwrap_or(planned);
            // A route that was over when the plan was made is in it for its locked stops only.
            if planned.span().closes() >= self.problem.now() {
                ends.push(span.span().closes());
            }
        }
        if !ends.is_empty() && ends.iter().all(|&end| end <= now) {
            return Err(outdated("the hours of all its routes are over", Vec::new()));
        }
        Ok(())
    }

    fn closed_since(&self, work: &Work) -> Option<Time> {
        work.last_closing(self.basis.depots()).filter(|&time| Some(time) != self.basis.closed_until)
    }

    /// A `now` that is a date moves on as the plan lies, but not past the clock: a plan for tomorrow keeps.
    fn aged_now(&self, wall_clock: f64) -> Option<Time> {
        let now = self.now()?;
        let staleness = wall_clock - self.submitted_at.max(now.seconds()) - FRESH;
        Some(if now.is_date() && staleness > 0.0 { now.plus(staleness.floor()) } else { now })
    }

    /// The job's selection, frozen again.
    fn problem_now(&self, work: &Work, wall_clock: f64) -> Result<(Problem, Consignments), Refusal> {
        let now = Time::last_of(self.aged_now(wall_clock).into_iter().chain(self.closed_since(work)));
        let options = PlanningOptions::of(&self.problem);
        let takes_route = |route: &LiveRoute| self.basis.covers(route);
        let extent =
            Extent { takes_route: &takes_route, ..self.basis.selection.extent(self.basis.depots(), now, &options) };
        let frozen = extent
            .freeze(work)
            .map_err(|depot| outdated(&format!("its depot {} has been deleted", quoted(depot)), Vec::new()))?;
        frozen.into_problem(&options).map_err(|cause| outdated(&cause, Vec::new()))
    }

    /// The plan's own routes, as routes of `problem`, if that differs in nothing that they rely on.
    fn routes_if_unaffected(&self, problem: &Problem) -> Option<Vec<Route>> {
        let earlier = &self.problem;
        if earlier.depots != problem.depots || earlier.tasks != problem.tasks || progress(earlier) != progress(problem)
        {
            return None;
        }
        let positions = earlier.vehicle_positions();
        let mut routes = Vec::new();
        for (route, shift) in self.plan.routes.iter().zip(shifts_of(&self.plan, earlier, problem)) {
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
        &self,
        problem: &Problem,
        consignments: &Consignments,
        planning: &Planning,
    ) -> Result<(Vec<Route>, Vec<WayBack>), Refusal> {
        let networks = planning.networks_of(problem)?;
        let planned = self.planned_tasks();
        let is_planned = |task: usize| planned.contains(consignments.stored(&problem.tasks[task].id).0);
        let positions = problem.task_positions();
        let position_now = |id: &str| {
            let (task, source) = self.basis.consignments.stored(id);
            positions.get(consignments.id_of(task, source)?).copied()
        };
        let grafted = |current: &[Itinerary]| graft(&self.plan, &self.problem, problem, current, &position_now);
        let mut routes = repaired(problem, &networks, grafted, is_planned)?;
        self.copy_roads(&mut routes, problem);
        let ways_back = WayBack::of_each(&routes, problem, &networks);
        Ok((routes, ways_back))
    }

    /// Gives each drive that the plan has too, by the same profile, the road that was drawn for it there.
    fn copy_roads(&self, routes: &mut [Route], problem: &Problem) {
        let mut roads = HashMap::new();
        let profiles = self.problem.profiles_by_vehicle();
        for route in &self.plan.routes {
            for [from, to] in route.stops.array_windows() {
                roads.insert((profiles[route.vehicle.as_str()], from.location.key(), to.location.key()), &to.geometry);
            }
        }
        let profiles = problem.profiles_by_vehicle();
        for Route { vehicle, stops, .. } in routes {
            for position in 1..stops.len() {
                let drive =
                    (profiles[vehicle.as_str()], stops[position - 1].location.key(), stops[position].location.key());
                stops[position].geometry = roads.get(&drive).and_then(|&road| road.clone());
            }
        }
    }
}

/// How far the day has come in `problem`: its time, its routes, and the tasks that are closed.
fn progress(problem: &Problem) -> Option<(Option<Time>, &[GivenRoute], &[String])> {
    problem.current.as_ref().map(|current| (current.now, &current.routes[..], &current.closed[..]))
}
