//! A dispatcher gives a task to a vehicle by hand.

use utoipa::ToSchema;

use super::freeze::Extent;
use super::reserve::Reservation;
use super::{LiveRoute, Planning, Refusal, StoredTask, TaskStatus, WayBack, Work};
use crate::check::{Report, Violation, check_itineraries, settled_routes};
use crate::model::read::{Id, Node, Read};
use crate::model::{Fault, Goods, Itinerary, Problem, Route, Step, StopKind, Time, Vehicle, quoted};
use crate::travel::Networks;

/// Not even force makes a route that breaks one of these.
const IMPOSSIBLE: [&str; 3] = ["locked", "depot", "no_road"];

#[derive(Clone, Debug, ToSchema)]
pub(crate) struct Assignment {
    /// The vehicle's id. Null lets re-plans move the task again.
    #[schema(required = true)]
    pub(super) vehicle: Option<String>,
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

/// The vehicle's route with the new call.
struct Placement {
    route: Route,
    position: usize,
    /// The rules that it breaks and the route did not.
    broken: Vec<Violation>,
    cost: f64,
}

impl Work {
    /// Moves all of a task that is neither aboard nor done to the vehicle's best position, and pins it there.
    pub fn assign(&mut self, id: &str, assignment: &Assignment, planning: &Planning) -> Result<(), Refusal> {
        let stored = self.require_unended(id)?;
        let Some(vehicle) = &assignment.vehicle else { return self.unpin(id) };
        if !self.vehicles.contains_key(vehicle) {
            return Err(Fault::new("/vehicle", format!("there is no vehicle {}", quoted(vehicle))).into());
        }
        let is_elsewhere = |route: &LiveRoute| route.vehicle != *vehicle && route.assigned(id).next().is_some();
        if stored.status() == TaskStatus::Open || self.live_routes().any(is_elsewhere) {
            self.unpin(id)?;
            self.take_off_routes(id, planning)?;
            self.place(id, vehicle, assignment, planning)?;
        }
        self.task_mut(id)?.pinned_to = Some(vehicle.clone());
        Ok(())
    }

    fn require_unended(&self, id: &str) -> Result<&StoredTask, Refusal> {
        let stored = self.task(id)?;
        let state = match stored.status() {
            TaskStatus::Open | TaskStatus::Assigned => return Ok(stored),
            TaskStatus::Done => "is done",
            TaskStatus::Canceled => "is canceled",
            TaskStatus::Expired => "has expired; give it a new window",
        };
        Err(Refusal::conflict("task_ended", format!("task {} {state}", quoted(id))))
    }

    fn unpin(&mut self, id: &str) -> Result<(), Refusal> {
        self.task_mut(id)?.pinned_to = None;
        for route in self.routes.values_mut().filter(|route| route.is_live()) {
            for live in route.stops.iter_mut().filter(|live| live.is_at(id)) {
                live.is_forced = false;
            }
        }
        Ok(())
    }

    /// Takes off the calls whose goods are not aboard.
    fn take_off_routes(&mut self, id: &str, planning: &Planning) -> Result<(), Refusal> {
        for route_id in self.task(id)?.routes.clone() {
            let Some(route) = self.routes.get_mut(&route_id).filter(|route| route.is_live()) else { continue };
            let length = route.stops.len();
            for position in (route.completed..length).rev() {
                if route.stops[position].is_at(id) && !route.is_aboard(position) {
                    route.cut_call(position, None);
                }
            }
            if route.stops.len() < length {
                self.follow_edit(&route_id, planning)?;
            }
        }
        self.recount();
        Ok(())
    }

    fn place(&mut self, id: &str, vehicle: &str, assignment: &Assignment, planning: &Planning) -> Result<(), Refusal> {
        let stored = self.task(id)?;
        if stored.status() != TaskStatus::Open {
            return Err(Refusal::conflict("goods_aboard", "all that is left of the task is aboard another vehicle"));
        }
        let goods = stored.open();
        let depot = stored.depot.clone();
        let problem = self.problem_of_one(stored, vehicle, assignment.now, planning)?;
        let task = problem.task_positions()[id];
        let networks = planning.planner.networks_of(&problem)?;
        let Some(mut placement) = best_placement(&problem, &networks, task, &goods) else {
            return Err(does_not_fit(
                vehicle,
                vec!["availability: it has no idle time left from which the task can be reached".into()],
            ));
        };
        let is_forced = !placement.broken.is_empty();
        if is_forced && !assignment.force {
            let described =
                placement.broken.iter().map(|violation| format!("{}: {}", violation.code, violation.message));
            return Err(does_not_fit(vehicle, described.collect()));
        }

        let routes = std::slice::from_mut(&mut placement.route);
        planning.planner.draw_missing_roads(&problem, routes);
        let way_back = WayBack::of_each(routes, &problem, &networks)[0];
        let route = Reservation::new(&depot, &problem).reserve(self, &placement.route, way_back);
        route.stops[placement.position].is_forced = is_forced;
        Ok(())
    }

    /// The vehicle with its live routes at the task's depot, and the task.
    fn problem_of_one(
        &self,
        stored: &StoredTask,
        vehicle: &str,
        now: Option<Time>,
        planning: &Planning,
    ) -> Result<Problem, Refusal> {
        let depot = &stored.depot;
        if let Some(now) = now {
            self.require_time_style(depot, now)?;
        }
        let now = now.or_else(|| self.latest_known_time(depot, planning.wall_clock));
        let options = planning.options_of(depot);
        let takes_vehicle = |other: &Vehicle| other.id == vehicle;
        let takes_open = |other: &StoredTask| other.task.id == stored.task.id;
        let extent =
            Extent { takes_vehicle: &takes_vehicle, takes_open: &takes_open, ..Extent::of(depot, now, &options) };
        let no_depot = || does_not_fit(vehicle, vec![format!("depot: there is no depot {}", quoted(depot))]);
        let frozen = extent.freeze(self).ok_or_else(no_depot)?;
        let is_closed = frozen.parts.current.as_ref().is_some_and(|current| current.closed.contains(&stored.task.id));
        if is_closed || !frozen.parts.tasks.iter().any(|task| task.id == stored.task.id) {
            return Err(does_not_fit(vehicle, frozen.warnings.into_iter().map(|warning| warning.message).collect()));
        }
        frozen.into_problem(&options).map_err(|cause| does_not_fit(vehicle, vec![cause]))
    }
}

fn does_not_fit(vehicle: &str, causes: Vec<String>) -> Refusal {
    let message = format!("the task does not fit vehicle {} ({})", quoted(vehicle), causes.join("; "));
    let faults = causes.into_iter().map(|cause| Fault::new("/vehicle", cause)).collect();
    Refusal::Conflict { code: "does_not_fit", message, faults }
}

/// Tries every gap of every availability, with and without new depot visits, and lets the checker judge. The solver
/// would first drop whatever is late already, which is not the dispatcher's wish.
fn best_placement(problem: &Problem, networks: &Networks, task: usize, goods: &Goods) -> Option<Placement> {
    let current = settled_routes(problem, networks);
    let (baseline, _) = check_itineraries(problem, networks, &current);
    let call = Step { task: Some(task), goods: goods.clone(), ..Step::bare(problem.tasks[task].kind.into()) };
    let between_depots = [Step::bare(StopKind::Depot), call, Step::bare(StopKind::Depot)];
    let mut best: Option<Placement> = None;
    for (availability, span) in problem.vehicles.first()?.availability.iter().enumerate() {
        if span.span().closes() < problem.now() {
            continue;
        }
        let mut routes = current.clone();
        let host = match routes.iter().position(|route| route.availability == availability) {
            Some(position) => routes.remove(position),
            None => {
                let ends = [Some(StopKind::Origin), span.destination.map(|_| StopKind::Destination)];
                Itinerary::new(0, availability, ends.into_iter().flatten().map(Step::bare).collect())
            }
        };
        for gap in host.locked.max(1)..=host.steps.len() - usize::from(span.destination.is_some()) {
            for form in [1..2, 0..2, 1..3, 0..3] {
                let position = gap + 1 - form.start;
                let mut trial = host.clone();
                trial.steps.splice(gap..gap, between_depots[form].iter().cloned());
                routes.push(trial);
                let placement = judged(check_itineraries(problem, networks, &routes).0, &baseline, position);
                routes.pop();
                best = best.into_iter().chain(placement).reduce(|a, b| if b.is_better_than(&a) { b } else { a });
            }
        }
    }
    best
}

/// The new call is at `position` in the last route of `report`.
fn judged(mut report: Report, baseline: &Report, position: usize) -> Option<Placement> {
    let count =
        |report: &Report, code: &str| report.violations.iter().filter(|violation| violation.code == code).count();
    let is_new = |violation: &&Violation| count(&report, violation.code) > count(baseline, violation.code);
    let broken: Vec<_> = report.violations.iter().filter(is_new).cloned().collect();
    if broken.iter().any(|violation| IMPOSSIBLE.contains(&violation.code)) {
        return None;
    }
    Some(Placement { route: report.routes.pop()?, position, broken, cost: report.summary.cost })
}

impl Placement {
    /// Of two that cost the same, that with fewer depot visits is.
    fn is_better_than(&self, other: &Self) -> bool {
        let rank = |placement: &Self| (placement.broken.len(), placement.cost, placement.route.stops.len());
        rank(self) < rank(other)
    }
}
