//! The rules of real orders and fleets, applied to one route. Plain instances never come here.

use super::{Route, Stop};
use crate::model::Kind;
use crate::solver::instance::{Instance, Shift};
use crate::solver::score::Violation;
use crate::solver::units::{Cost, Load, Time, VISIT_COST};

pub(super) fn handling(instance: &Instance, stop: &Stop) -> Time {
    instance.tasks.get(stop.site()).map_or(0, |task| task.handling(stop.share))
}

/// When the first of `stops` can be left, if its fixed service is `done` by then.
pub(super) fn departure(instance: &Instance, stops: &[Stop], done: Time) -> Time {
    if stops[0].is_call() {
        return done + handling(instance, &stops[0]);
    }
    let loaded = stops[1..].iter().take_while(|stop| stop.is_call());
    loaded.map(|stop| instance.windows[stop.site()].ready).fold(done, Time::max)
}

impl Route {
    pub(super) fn apply_rules(&mut self, instance: &Instance) {
        let shift = &instance.shifts[self.shift];
        let (driven, earlier_visits) = (shift.distance_driven(), shift.depot_visits_made());
        (self.distance, self.busy) = (self.distance + driven, 0);
        let duration =
            if shift.is_timed() && self.violation.late == 0 { self.measure_time(instance, shift) } else { 0 };
        let changes = self.calls().filter(|stop| instance.tasks[stop.task()].is_change_for(shift)).count();
        self.change_charges = instance.change_cost * changes as Cost;
        self.cost =
            shift.tariff.cost(self.distance, duration) + VISIT_COST * self.call_count() as Cost + self.change_charges;

        let is_aboard = |stop: &Stop| instance.tasks[stop.task()].aboard.is_some();
        self.aboard_until = self.stops[..self.stocked_from - 1].iter().rposition(is_aboard).map_or(0, |last| last + 1);

        let limits = &shift.limits;
        let forbidden = limits.distance.is_some_and(|most| self.distance > most)
            || limits.duration.is_some_and(|most| duration > most)
            || !limits.allow_depot_visits(earlier_visits + self.depot_visits as u32)
            || (shift.carried().is_some() && self.depot_visits == 0)
            || self.first_inadmissible(instance).is_some();
        let excess =
            (1..instance.dimensions()).filter_map(|d| self.first_overload(instance, d)).map(|(_, excess)| excess).sum();
        self.violation += Violation::new(excess, 0, 0, forbidden);
    }

    /// Sets `busy`, and returns the duration when the origin is left as late as it can be without ending later.
    fn measure_time(&mut self, instance: &Instance, shift: &Shift) -> Time {
        let service = |stop: &Stop| instance.windows[stop.site()].service + handling(instance, stop);
        let last = &self.gaps[self.stops.len()];
        let (end, mut leave_by, mut busy) = (last.depart + last.duration, last.depart, last.duration);
        for (stop, gap) in self.stops.iter().zip(&self.gaps).rev() {
            leave_by = instance.windows[stop.site()].latest_start(leave_by - service(stop)) - gap.duration;
            busy += service(stop) + gap.duration;
        }
        self.busy = busy + shift.under_way.as_ref().map_or(0, |under_way| shift.earliest - under_way.left_at);
        end - shift.under_way.as_ref().map_or(leave_by, |under_way| under_way.left_at)
    }

    /// The first call that this shift may not make: for lack of a skill, as too small a share, or with goods that
    /// stayed aboard past the depot.
    pub fn first_inadmissible(&self, instance: &Instance) -> Option<usize> {
        let shift = &instance.shifts[self.shift];
        self.stops.iter().enumerate().position(|(position, stop)| {
            instance.tasks.get(stop.site()).is_some_and(|task| {
                !task.admits(self.shift, shift)
                    || task.is_too_small(stop.share)
                    || (task.aboard.is_some() && position >= self.stocked_from)
            })
        })
    }

    /// The first gap of the first trip that carries too much of `dimension`, and by how much.
    pub fn first_overload(&self, instance: &Instance, dimension: usize) -> Option<(usize, Load)> {
        let (capacity, mut start) = (instance.shifts[self.shift].capacity[dimension], 0);
        self.stops.split(Stop::is_depot).find_map(|leg| {
            let first = start;
            start += leg.len() + 1;
            let peak = self.loads(instance, first, leg, dimension).max()?;
            (peak > capacity).then_some((first, peak - capacity))
        })
    }

    /// The highest load of `dimension` while the goods of the call at `position` are aboard.
    pub fn peak_with(&self, instance: &Instance, position: usize, dimension: usize) -> Load {
        let leg = self.trip_around(position);
        let (loads, before) =
            (self.loads(instance, leg.start, &self.stops[leg.clone()], dimension), position - leg.start + 1);
        let peak = if self.stops[position].kind == Some(Kind::Delivery) {
            loads.take(before).max()
        } else {
            loads.skip(before).max()
        };
        peak.unwrap_or_default()
    }

    /// The load in each gap of the trip that has the calls `trip`, from gap `first` on.
    fn loads(&self, instance: &Instance, first: usize, leg: &[Stop], dimension: usize) -> impl Iterator<Item = Load> {
        let size = move |stop: &Stop| instance.tasks[stop.task()].lots.load(stop.share, dimension);
        let is_delivery = |stop: &Stop| stop.kind == Some(Kind::Delivery);
        let carried = instance.shifts[self.shift].carried().filter(|_| first == 0).map_or(0, |load| load[dimension]);
        let loaded = carried + leg.iter().filter(|stop| is_delivery(stop)).map(size).sum::<Load>();
        let after_each = leg.iter().scan(loaded, move |load, stop| {
            *load += if is_delivery(stop) { -size(stop) } else { size(stop) };
            Some(*load)
        });
        std::iter::once(loaded).chain(after_each)
    }
}
