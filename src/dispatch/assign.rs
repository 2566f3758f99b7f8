//! A dispatcher gives a task to a vehicle by hand.

use utoipa::ToSchema;

use super::consignments::Consignments;
use super::freeze::Extent;
use super::placement::best_placement;
use super::reserve::Reservation;
use super::{LiveRoute, Planning, Refusal, StoredTask, TaskStatus, WayBack, Work};
use crate::model::read::{Id, Node, Read};
use crate::model::{Fault, Problem, Time, Vehicle, quoted};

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

impl Work {
    /// Moves all of a task that is neither aboard nor done to the vehicle's best position, and pins it there.
    /// `depots` are those whose routes may take it.
    pub fn assign(
        &mut self,
        id: &str,
        assignment: &Assignment,
        depots: &[String],
        planning: &Planning,
    ) -> Result<(), Refusal> {
        let stored = self.require_unended(id)?;
        let Some(vehicle) = &assignment.vehicle else { return self.unpin(id) };
        if !self.vehicles.contains_key(vehicle) {
            return Err(Fault::new("/vehicle", format!("there is no vehicle {}", quoted(vehicle))).into());
        }
        let is_elsewhere = |route: &LiveRoute| route.vehicle != *vehicle && route.assigned(id).next().is_some();
        if stored.status() == TaskStatus::Open || self.live_routes().any(is_elsewhere) {
            let depots = self.depots_that_suit(&stored.task, depots);
            let sources = stored.sources().count();
            self.unpin(id)?;
            self.take_off_routes(id, planning)?;
            // Goods that wait in several places are placed one lot after the other.
            let mut placed = 0;
            while placed < sources && self.place(id, vehicle, assignment, &depots, planning)? {
                placed += 1;
            }
            if placed == 0 {
                return Err(Refusal::conflict(
                    "goods_aboard",
                    "all that is left of the task is aboard another vehicle",
                ));
            }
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
            route.cut_calls(|route, position| route.stops[position].is_at(id) && !route.is_aboard(position));
            if route.stops.len() < length {
                self.follow_edit(&route_id, planning)?;
            }
        }
        self.recount();
        Ok(())
    }

    /// Returns whether there was anything to place.
    fn place(
        &mut self,
        id: &str,
        vehicle: &str,
        assignment: &Assignment,
        depots: &[String],
        planning: &Planning,
    ) -> Result<bool, Refusal> {
        let stored = self.task(id)?;
        let has_stock = stored.sources().any(|source| stored.stock(source, self.live_routes()).is_some());
        if stored.status() != TaskStatus::Open || !has_stock {
            return Ok(false);
        }
        let (problem, consignments) = self.problem_of_one(stored, vehicle, assignment.now, depots, planning)?;
        let networks = planning.networks_of(&problem)?;
        let is_meant = |task: usize| consignments.stored(&problem.tasks[task].id).0 == id;
        let Some(found) = best_placement(&problem, &networks, is_meant) else { return Ok(false) };
        let placement = found.map_err(|cause| does_not_fit(vehicle, vec![cause.into()]))?;
        let is_forced = !placement.broken.is_empty();
        if is_forced && !assignment.force {
            let described =
                placement.broken.iter().map(|violation| format!("{}: {}", violation.code, violation.message));
            return Err(does_not_fit(vehicle, described.collect()));
        }

        let way_back = WayBack::of_each(std::slice::from_ref(&placement.route), &problem, &networks)[0];
        let reservation = Reservation::new(depots, &problem, &consignments);
        let route = reservation.reserve(self, &placement.route, way_back);
        reservation.draw_later(&route.id, &placement.route, planning);
        for position in placement.calls {
            route.stops[position].is_forced = is_forced;
        }
        self.recount();
        Ok(true)
    }

    /// The vehicle with its live routes at `depots`, and the task.
    fn problem_of_one(
        &self,
        stored: &StoredTask,
        vehicle: &str,
        now: Option<Time>,
        depots: &[String],
        planning: &Planning,
    ) -> Result<(Problem, Consignments), Refusal> {
        if let Some(now) = now {
            self.require_time_style(depots, now)?;
        }
        if self.vehicle(vehicle)?.is_stranger_to(depots) {
            return Err(does_not_fit(vehicle, vec!["depots: it may not visit the task's depot".into()]));
        }
        let now = now.or_else(|| self.latest_known_time(depots, planning.wall_clock));
        let options = planning.options_of_first(depots);
        let takes_vehicle = |other: &Vehicle| other.id == vehicle;
        let takes_open = |other: &StoredTask| other.task.id == stored.task.id;
        let extent =
            Extent { takes_vehicle: &takes_vehicle, takes_open: &takes_open, ..Extent::of(depots, now, &options) };
        let no_depot = |depot| does_not_fit(vehicle, vec![format!("depot: there is no depot {}", quoted(depot))]);
        let frozen = extent.freeze(self).map_err(no_depot)?;
        let closed = frozen.parts.current.as_ref().map_or(&[][..], |current| &current.closed);
        let is_wanted = |id: &String| frozen.consignments.stored(id).0 == stored.task.id && !closed.contains(id);
        if !frozen.parts.tasks.iter().any(|task| is_wanted(&task.id)) {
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
