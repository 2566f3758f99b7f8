//! Freezes stored work into the parts of a problem.

mod current;
mod tasks;

use std::collections::HashSet;

use current::{Names, Placed};

use super::consignments::Consignments;
use super::odd_records::Admission;
use super::{LiveRoute, StoredTask, Work};
use crate::model::{
    Availability, Current, Depots, NamedDepot, Parts, PlanningOptions, Problem, Time, Vehicle, Warning, Window, quoted,
};

/// What goes into the problem.
pub(super) struct Extent<'a> {
    /// At least one.
    pub depots: &'a [String],
    /// Whether the problem has `depots`, and not one `depot`.
    pub names_depots: bool,
    pub now: Option<Time>,
    pub options: &'a PlanningOptions,
    pub range: Window,
    pub change_cost: f64,
    pub takes_vehicle: &'a dyn Fn(&Vehicle) -> bool,
    /// A live route that is not taken keeps its availability and its goods.
    pub takes_route: &'a dyn Fn(&LiveRoute) -> bool,
    /// Whether the open part of a task is taken. What is on the routes always is.
    pub takes_open: &'a dyn Fn(&StoredTask) -> bool,
}

pub(super) struct Frozen {
    pub parts: Parts,
    pub consignments: Consignments,
    /// Of the records that are left out.
    pub warnings: Vec<Warning>,
}

impl<'a> Extent<'a> {
    /// All of their work.
    pub fn of(depots: &'a [String], now: Option<Time>, options: &'a PlanningOptions) -> Self {
        Self {
            depots,
            names_depots: depots.len() > 1,
            now,
            options,
            range: Window::default(),
            change_cost: 0.0,
            takes_vehicle: &|_| true,
            takes_route: &|_| true,
            takes_open: &|_| true,
        }
    }

    /// Fails with the id of a depot that does not exist.
    pub fn freeze(&self, work: &Work) -> Result<Frozen, &'a str> {
        let depots = self.stored_depots(work)?;
        let mut admission = Admission::new(work.usual_styles(self.depots), self.options, depots[0].location);
        let (vehicles, placed) = self.fleet(work, &mut admission);

        let mut current = Current { now: self.now, change_cost: self.change_cost, ..Current::default() };
        let (mut tasks, consignments) = self.tasks(work, &placed, &mut admission, &mut current);
        let fleet: HashSet<_> = vehicles.iter().map(|vehicle| &vehicle.id).collect();
        for allowed in tasks.iter_mut().filter_map(|task| task.vehicles.as_mut()) {
            allowed.retain(|vehicle| fleet.contains(vehicle));
        }

        let by_id = tasks.iter().map(|task| (task.id.as_str(), task)).collect();
        let names = Names { tasks: by_id, consignments: &consignments, names_depots: self.names_depots };
        current.routes = placed.iter().map(|placed| placed.as_current(self.now, &names)).collect();
        current.keep_promises = !current.routes.is_empty();
        let says_something = self.now.is_some() || !current.routes.is_empty() || !current.promised.is_empty();
        let mut parts = Parts { depots, tasks, vehicles, current: says_something.then_some(current) };
        let warnings = admission.finish(&mut parts);
        Ok(Frozen { parts, consignments, warnings })
    }

    /// What the problem says of the depot of a task that is stored at `depot`.
    pub fn binding(&self, work: &Work, depot: &str) -> Option<String> {
        (self.names_depots && !work.is_unbound(depot)).then(|| depot.to_owned())
    }

    fn stored_depots(&self, work: &Work) -> Result<Depots, &'a str> {
        let mut named = Vec::new();
        for id in self.depots {
            named.push(NamedDepot { id: id.clone(), depot: work.depots.get(id).ok_or(id.as_str())?.clone() });
        }
        Ok(if self.names_depots { Depots::named(named) } else { Depots::only(named.swap_remove(0).depot) })
    }

    /// Those of the problem that `vehicle` may visit. None for all.
    fn depots_of(&self, vehicle: &Vehicle) -> Option<Vec<String>> {
        let allowed: Vec<_> = self.depots.iter().filter(|depot| vehicle.may_visit(depot)).cloned().collect();
        (allowed.len() < self.depots.len()).then_some(allowed)
    }

    fn fleet<'w>(&self, work: &'w Work, admission: &mut Admission) -> (Vec<Vehicle>, Vec<Placed<'w>>) {
        for route in work.live_routes_at(self.depots) {
            if self.takes(route, work) {
                admission.take_vehicle(&work.vehicles[&route.vehicle]);
            } else if let Some(other) = route.depots().find(|own| !self.depots.iter().any(|depot| depot == own)) {
                let objection =
                    format!("also works for depot {}, and select.depots plans the two together", quoted(other));
                admission.leave_out(format!("the live route of vehicle {}", quoted(&route.vehicle)), objection);
            }
        }
        let mut vehicles = Vec::new();
        let mut placed = Vec::new();
        for vehicle in work.vehicles.values().filter(|vehicle| (self.takes_vehicle)(vehicle)) {
            let mut availability = Vec::new();
            for span in &vehicle.availability {
                let booking = work.booking(&vehicle.id, span.id.as_deref().unwrap_or_default());
                let free = match &booking {
                    None => self.clip(span),
                    Some(booking) => booking.rest.and_then(|rest| self.clip(&rest.of(span))),
                };
                let route = booking.and_then(|booking| work.routes.get(&booking.route));
                if let Some(route) = route.filter(|route| route.is_live() && self.takes(route, work)) {
                    placed.push(Placed { route, availability: availability.len() });
                    availability.push(route.part_of(span));
                } else if !vehicle.is_stranger_to(self.depots) {
                    availability.extend(free.filter(|span| admission.admits_span(vehicle, span)));
                }
            }
            if !availability.is_empty() {
                vehicles.push(Vehicle { depots: self.depots_of(vehicle), ..vehicle.with_availability(availability) });
            }
        }
        (vehicles, placed)
    }

    fn takes(&self, route: &LiveRoute, work: &Work) -> bool {
        self.concerns(route, work) && !self.has_lapsed(route)
    }

    fn concerns(&self, route: &LiveRoute, work: &Work) -> bool {
        route.works_for_none_but(self.depots)
            && (self.takes_route)(route)
            && work.vehicles.get(&route.vehicle).is_some_and(self.takes_vehicle)
    }

    /// Whether its hours went by without a word from its driver.
    fn has_lapsed(&self, route: &LiveRoute) -> bool {
        route.completed == 0 && route.is_over_at(self.now)
    }

    /// The part of a free availability that lies in the range, unless it is over.
    fn clip(&self, span: &Availability) -> Option<Availability> {
        let hours = span.span().within(&self.range)?;
        let is_left = hours.closes() >= self.now.map_or(0.0, Time::seconds);
        is_left.then(|| Availability { earliest: hours.earliest, latest: hours.latest, ..span.clone() })
    }
}

impl Frozen {
    /// Fails, with the reason, if the parts and the options do not go together.
    pub fn into_problem(self, options: &PlanningOptions) -> Result<(Problem, Consignments), String> {
        let parts = self.parts;
        let travel = options
            .travel_from(&parts.depots[0].location)
            .ok_or("locations with an index need travel of type matrix")?;
        if !parts.places().all(|place| travel.reaches(place)) {
            return Err("a live route has a place that the travel times do not cover".into());
        }
        let lacks_travel =
            |vehicle: &&Vehicle| options.travel_for(vehicle.profile.as_deref(), &parts.depots[0].location).is_none();
        if let Some(vehicle) = parts.vehicles.iter().find(lacks_travel) {
            return Err(format!("vehicle {} has a live route, and profiles lacks its profile", quoted(&vehicle.id)));
        }
        let problem = parts.into_problem(travel, options);
        match problem.current_routes() {
            Ok(_) => Ok((problem, self.consignments)),
            Err(faults) => Err(faults.iter().map(ToString::to_string).collect::<Vec<_>>().join("; ")),
        }
    }
}
