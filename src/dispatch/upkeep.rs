//! Keeps a live route whole when its stops change: depot visits, loads, drives, estimates and status.

use std::cell::LazyCell;

use super::live_route::{Drive, LiveStop};
use super::waiting::less;
use super::{LiveRoute, Planning, RouteStatus};
use crate::model::{Cargo, Goods, Stop, StopKind, Time, Vehicle, Warning};
use crate::replay::{add_cargo, broken_limits, fill_loads};
use crate::travel::{Leg, Need};

impl LiveRoute {
    /// Gives the call at `position` a smaller share, or with None takes it off. What is aboard of the rest rides back.
    /// The other end of a shipment that is still to be picked up goes with it.
    pub(super) fn cut_call(&mut self, position: usize, share: Option<Goods>) {
        let stop = &self.stops[position].stop;
        let rest = less(stop.goods(), share.clone());
        let boarding = self.stowage().boarding(position).filter(|&on| on < self.completed);
        let other_end = self.other_end(position).filter(|&end| end >= self.completed);
        if let (Some(boarding), Some(rest)) = (boarding, rest)
            && (!rest.is_empty() || self.stops[boarding].picks_up_shipment())
        {
            let task = stop.task.clone().unwrap_or_default();
            self.recall(boarding, &task, &rest);
        }
        let later_first =
            [other_end.filter(|&end| end > position), Some(position), other_end.filter(|&end| end < position)];
        for position in later_first.into_iter().flatten() {
            match &share {
                Some(share) => self.stops[position].stop.set_goods(share.clone()),
                None => drop(self.stops.remove(position)),
            }
        }
    }

    /// Goods that got on at `boarding` ride back to a depot. A shipment may have passed its own since, where it then
    /// counts as unloaded and loaded again, since it is still aboard.
    fn recall(&mut self, boarding: usize, task: &str, goods: &Goods) {
        let mut loading = Some(boarding);
        while let Some(position) = loading {
            add_cargo(&mut self.stops[position].stop.recalled, task, goods);
            loading = self.stowage().unloading(position).filter(|&visit| visit < self.completed);
        }
    }

    /// Takes off each call ahead that `is_unwanted` selects by its position.
    pub(super) fn cut_calls(&mut self, is_unwanted: impl Fn(&Self, usize) -> bool) {
        while let Some(position) = (self.next()..self.stops.len()).rfind(|&position| is_unwanted(self, position)) {
            self.cut_call(position, None);
        }
    }

    /// Lets everything else follow from the stops and their goods.
    pub(super) fn refresh(&mut self, planning: &Planning) {
        if self.completed == 0 && self.tasks().is_empty() {
            self.status = RouteStatus::Canceled;
            return;
        }
        self.drop_idle_depot_visits();
        self.take_leftovers_back();
        self.measure_drives(planning);
        self.choose_departure(planning.wall_clock);
        self.estimate();
        self.update_status();
    }

    pub(super) fn update_status(&mut self) {
        self.status = match self.completed {
            0 => RouteStatus::Planned,
            completed if completed == self.stops.len() => RouteStatus::Completed,
            _ => RouteStatus::UnderWay,
        };
    }

    /// Returns the depots for which goods would be left aboard at the end, with None for any.
    pub(super) fn fill_loads(&mut self) -> Vec<Option<String>> {
        let no_load = self.stops[0].stop.load.times(0.0);
        let mut stops: Vec<_> = self.stops.iter().map(|live| live.stop.clone()).collect();
        let left_aboard = fill_loads(&mut stops, &self.stowage(), &no_load);
        let depots = left_aboard.iter().map(|left| left.depot.map(|(depot, _)| depot.to_owned())).collect();
        for (live, stop) in self.stops.iter_mut().zip(stops) {
            live.stop = stop;
        }
        depots
    }

    /// The position of the first stop ahead that `vehicle` leaves with too much aboard.
    pub(super) fn first_overload(&mut self, vehicle: &Vehicle) -> Option<usize> {
        self.fill_loads();
        (self.completed..self.stops.len()).find(|&position| !self.stops[position].stop.load.fits_in(&vehicle.capacity))
    }

    /// A visit that has lost its purpose goes. One that the plan made as a shortcut goes with it, until the next plan.
    fn drop_idle_depot_visits(&mut self) {
        self.fill_loads();
        let is_empty = |cargo: &Option<Vec<Cargo>>| cargo.as_ref().is_none_or(Vec::is_empty);
        for position in (self.next()..self.stops.len()).rev() {
            let LiveStop { stop, .. } = &self.stops[position];
            let is_repeat = position > self.completed
                && self.depot_visited(&self.stops[position - 1]) == self.depot_visited(&self.stops[position]);
            let is_idle = is_empty(&stop.loaded) && is_empty(&stop.unloaded);
            if stop.kind == StopKind::Depot && (is_repeat || is_idle) {
                self.stops.remove(position);
                self.fill_loads();
            }
        }
    }

    /// Adds a last visit to each depot for which goods would else be left aboard.
    pub(super) fn take_leftovers_back(&mut self) {
        // The visit to one depot in particular does for any.
        while let Some(depot) = self.fill_loads().into_iter().max() {
            let depot = depot.unwrap_or_else(|| self.depot.clone());
            let terms = self.depot_terms(&depot);
            let mut visit = self.new_stop(Stop::at(StopKind::Depot, terms.location), terms.rules);
            let names_depots =
                !self.further_depots.is_empty() || self.stops.iter().any(|live| live.stop.depot.is_some());
            visit.stop.depot = names_depots.then_some(depot);
            self.stops.insert(self.stops.len() - usize::from(self.destination().is_some()), visit);
        }
    }

    /// Asks for travel times only if a drive is new. One that cannot be had is taken to last as long as the old one.
    pub(super) fn measure_drives(&mut self, planning: &Planning) {
        let known = self.clone();
        let legs = LazyCell::new(|| planning.legs_of(&known, Need::Estimate));
        for position in self.completed.saturating_sub(1).max(1)..self.stops.len() {
            let from = self.stops[position - 1].stop.location;
            let live = &mut self.stops[position];
            let to = live.stop.location;
            let fits = |drive: &Drive| drive.from == from && drive.to == to;
            if live.drive.as_ref().is_some_and(fits) {
                continue;
            }
            let spare = known.spare_drives.iter().find(|drive| fits(drive)).map(|drive| drive.seconds);
            if let Some(seconds) = spare.or_else(|| Some(legs.between(&from, &to)?.duration)) {
                live.drive = Some(Drive { from, to, seconds });
            }
            live.stop.geometry = None;
        }
    }

    /// A route that has not begun leaves within its hours, and earlier than planned if that makes fewer stops late.
    fn choose_departure(&mut self, wall_clock: f64) {
        let Some(planned) = self.stops[0].stop.departure.filter(|_| self.completed == 0) else { return };
        let planned_at = self.planned_at.map_or(0.0, Time::seconds);
        let now = if planned.is_date() { wall_clock.max(planned_at) } else { planned_at };
        let as_planned = planned.seconds().max(self.hours.opens());
        let earliest = now.min(planned.seconds()).max(self.hours.opens());
        let late_if_early = self.leave_at(earliest);
        if self.leave_at(as_planned) > late_if_early {
            self.leave_at(earliest);
        }
    }

    /// Returns how many stops are late then.
    fn leave_at(&mut self, departure: f64) -> usize {
        self.stops[0].stop.departure = Some(self.clock().time(departure));
        self.estimate();
        (0..self.stops.len()).filter(|&position| self.is_late(position)).count()
    }

    /// Notes the limits of `vehicle` that the route breaks, which is `distance` long.
    pub(super) fn review(&mut self, vehicle: &Vehicle, distance: f64) {
        let driven = Leg { distance, duration: self.duration() };
        let stops = self.stops.iter().map(|live| &live.stop);
        self.warnings.clear();
        for (code, excess) in broken_limits(vehicle, stops, driven, &self.wording()) {
            self.warnings.push(Warning::new(code, format!("the route {excess}")));
        }
        if self.stops[self.next() - 1..].iter().any(|live| !live.stop.load.fits_in(&vehicle.capacity)) {
            self.warnings.push(Warning::new("capacity", format!("the route carries more than {}", vehicle.capacity)));
        }
    }

    /// After an edit: refreshes the route, and reviews it.
    pub(super) fn follow_edit(&mut self, vehicle: &Vehicle, planning: &Planning) {
        self.refresh(planning);
        let distance =
            if vehicle.max_distance.is_some() { self.distance(&planning.legs_of(self, Need::Estimate)) } else { 0.0 };
        self.review(vehicle, distance);
    }
}
