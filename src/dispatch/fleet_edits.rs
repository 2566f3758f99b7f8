//! Changing and deleting vehicles and depots, and what that does to their live routes.

use std::collections::{BTreeMap, HashSet};

use super::live_route::DrivingRules;
use super::{LiveRoute, Planning, Refusal, StoredTask, Work};
use crate::model::{Availability, Depot, Fault, Location, Stop, StopKind, StopRules, Styled, Styles, Vehicle, quoted};

/// Gives each availability without an id that of the first `known` one that it `is_meant` for, if that id is free.
fn adopt_ids(vehicle: &mut Vehicle, known: &[Availability], is_meant: impl Fn(&Availability, &Availability) -> bool) {
    let mut taken: HashSet<_> = vehicle.availability.iter().filter_map(|span| span.id.clone()).collect();
    for span in vehicle.availability.iter_mut().filter(|span| span.id.is_none()) {
        let meant = known.iter().find(|known| is_meant(span, known));
        span.id = meant.and_then(|known| known.id.clone()).filter(|id| taken.insert(id.clone()));
    }
}

/// Gives each availability without an id a new one.
pub(crate) fn name_availabilities(vehicle: &mut Vehicle) {
    for span in &mut vehicle.availability {
        span.id.get_or_insert_with(|| uuid::Uuid::now_v7().to_string());
    }
}

fn find<'a>(vehicle: &'a Vehicle, availability: &str) -> Option<&'a Availability> {
    vehicle.availability.iter().find(|span| span.id.as_deref() == Some(availability))
}

impl Work {
    /// The one way in which a caller changes a stored vehicle. An availability without an id keeps that of an equal
    /// one, or of a live one that it overlaps.
    pub fn replace_vehicle(&mut self, mut new: Vehicle, planning: &Planning) -> Result<(), Refusal> {
        let old = self.vehicle(&new.id)?.clone();
        let is_live = |span: &Availability| {
            self.booking(&old.id, span.id.as_deref().unwrap_or_default()).is_some_and(|booking| booking.is_live)
        };
        adopt_ids(&mut new, &old.availability, |span, known| *span == Availability { id: None, ..known.clone() });
        adopt_ids(&mut new, &old.availability, |span, known| span.span().overlaps(&known.span()) && is_live(known));
        name_availabilities(&mut new);

        let keeps_rules = old.has_rules_of(&new);
        for id in old.availability.iter().filter_map(|span| span.id.as_deref()) {
            let Some(booking) = self.booking(&old.id, id) else { continue };
            let keeps_span = find(&old, id) == find(&new, id);
            if !booking.is_live && !keeps_span {
                self.released.push(booking.route);
            } else if booking.is_live && !(keeps_span && keeps_rules) {
                let route =
                    self.routes.get_mut(&booking.route).ok_or_else(|| Refusal::not_found("route", &booking.route))?;
                route.follow_vehicle(&new, &self.tasks, planning)?;
            }
        }
        self.vehicles.insert(new.id.clone(), new);
        Ok(())
    }

    pub fn delete_vehicle(&mut self, id: &str, planning: &Planning) -> Result<(), Refusal> {
        let without_idle_time = self.vehicle(id)?.with_availability(Vec::new());
        self.replace_vehicle(without_idle_time, planning)?;
        self.vehicles.remove(id);
        Ok(())
    }

    pub fn replace_depot(&mut self, id: &str, new: &Depot, planning: &Planning) -> Result<(), Refusal> {
        let old = self.depot(id)?;
        if old == new {
            return Ok(());
        }
        if old.location != new.location {
            self.require_no_live_route(id)?;
        }
        self.depots.insert(id.to_owned(), new.clone());
        let routes: Vec<_> = self.live_routes_at(&[id]).map(|route| route.id.clone()).collect();
        for route_id in routes {
            let route = self.route_mut(&route_id)?;
            route.require_style("depot", new.styles())?;
            route.follow_depot(id, new);
            self.follow_edit(&route_id, planning)?;
        }
        Ok(())
    }

    pub fn delete_depot(&mut self, id: &str) -> Result<(), Refusal> {
        self.depot(id)?;
        self.require_no_live_route(id)?;
        self.depots.remove(id);
        self.closed_until.remove(id);
        Ok(())
    }

    fn require_no_live_route(&self, depot: &str) -> Result<(), Refusal> {
        match self.live_routes_at(&[depot]).next() {
            Some(route) => Err(Refusal::reserved(format!("route {} is live at this depot", route.id))),
            None => Ok(()),
        }
    }
}

impl LiveRoute {
    fn require_style(&self, what: &str, styles: Styles) -> Result<(), Refusal> {
        match styles.clash_with(self.stops[0].stop.styles()) {
            Some(clash) => Err(Fault::new("", format!("the {what} has a live route, and {clash}")).into()),
            None => Ok(()),
        }
    }

    fn follow_depot(&mut self, id: &str, depot: &Depot) {
        let rules = depot.rules();
        for position in self.completed..self.stops.len() {
            if self.depot_visited(&self.stops[position]) == Some(id) {
                let visit = &mut self.stops[position];
                visit.rules = StopRules { ready: visit.rules.ready, ..rules.clone() };
            }
        }
        *self.further_depots.get_mut(id).map_or(&mut self.depot_rules, |terms| &mut terms.rules) = rules;
    }

    /// Whether the goods of the call at `position` get on or off at a depot that `vehicle` may not visit.
    fn needs_barred_depot(&self, position: usize, vehicle: &Vehicle) -> bool {
        let stowage = self.stowage();
        let visit = match self.stops[position].stop.kind {
            StopKind::Pickup if !self.stops[position].haul.is_shipment => stowage.unloading(position),
            _ => stowage.boarding(position),
        };
        visit.and_then(|visit| self.depot_visited(&self.stops[visit])).is_some_and(|depot| !vehicle.may_visit(depot))
    }

    fn follow_vehicle(
        &mut self,
        vehicle: &Vehicle,
        tasks: &BTreeMap<String, StoredTask>,
        planning: &Planning,
    ) -> Result<(), Refusal> {
        let Some(span) = find(vehicle, &self.availability) else {
            let span = quoted(&self.availability);
            return Err(Refusal::reserved(format!(
                "availability {span} is booked by route {}; withdraw the route first",
                self.id
            )));
        };
        self.require_style("vehicle", span.styles().or(vehicle.styles()))?;
        self.follow_span(&self.resumes.map_or_else(|| span.clone(), |rest| rest.of(span)));
        self.follow_driving(DrivingRules::of(vehicle));
        self.cut_calls(|route, position| {
            let live = &route.stops[position];
            let Some(stored) = live.stop.task.as_ref().and_then(|id| tasks.get(id)) else { return false };
            let is_unfit = !vehicle.may_serve(&stored.task) || route.needs_barred_depot(position, vehicle);
            is_unfit && !live.is_forced && !route.is_aboard(position)
        });
        self.shed_overload(vehicle);
        self.follow_edit(vehicle, planning);
        Ok(())
    }

    fn follow_driving(&mut self, driving: DrivingRules) {
        if self.driving == driving {
            return;
        }
        self.driving = driving;
        self.spare_drives.clear();
        // A drive from nowhere is measured again, and keeps its old time only if that cannot be done.
        for drive in self.stops[self.completed..].iter_mut().filter_map(|live| live.drive.as_mut()) {
            drive.from = Location::default();
        }
    }

    fn follow_span(&mut self, span: &Availability) {
        self.hours = span.span();
        self.break_rules.clone_from(&span.breaks);
        if self.completed == 0 {
            self.stops[0].stop.location = span.origin;
        }
        let old_end = self.stops.pop_if(|last| last.stop.kind == StopKind::Destination);
        if let Some(location) = span.destination {
            let mut end = old_end
                .unwrap_or_else(|| self.new_stop(Stop::at(StopKind::Destination, location), StopRules::default()));
            end.stop.location = location;
            self.stops.push(end);
        }
    }

    /// Takes calls off, the last of a trip first, until the loads fit or only the goods aboard are too much.
    fn shed_overload(&mut self, vehicle: &Vehicle) {
        loop {
            self.fill_loads();
            let mut overloaded = (self.completed..self.stops.len())
                .filter(|&position| !self.stops[position].stop.load.fits_in(&vehicle.capacity));
            let Some(culprit) = overloaded.find_map(|position| self.last_avoidable_load(position)) else { return };
            self.cut_call(culprit, None);
        }
    }

    /// The last call whose goods will be aboard after the stop at `position`, and are not yet.
    fn last_avoidable_load(&self, position: usize) -> Option<usize> {
        let stowage = self.stowage();
        (self.completed..self.stops.len()).rfind(|&call| {
            let live = &self.stops[call];
            let is_carried = match live.stop.kind {
                StopKind::Delivery => {
                    call > position
                        && stowage.boarding(call).is_some_and(|on| (self.completed..=position).contains(&on))
                }
                StopKind::Pickup if !live.haul.is_shipment => {
                    call <= position && stowage.unloading(call).is_none_or(|off| off > position)
                }
                _ => false,
            };
            is_carried && !live.is_forced
        })
    }
}
