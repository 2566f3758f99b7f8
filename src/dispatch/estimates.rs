//! The times of a live route: when its stops are expected, and when its driver rests.

use super::LiveRoute;
use super::live_route::LiveStop;
use crate::check::{Pauses, TOLERANCE};
use crate::model::{Break, Pause, StopKind, Time, owed_breaks};
use crate::timing::{Agenda, Appointment, Outset, Pay, moment};

impl LiveRoute {
    /// Lets the times of the stops and breaks ahead follow from the last stop completed, or from the departure.
    pub(super) fn estimate(&mut self) {
        let clock = self.clock();
        let mut now = self.stops[self.next() - 1].stop.end().map_or(0.0, Time::seconds);
        let last_seen = self.last_seen().map_or(0.0, Time::seconds);
        let mut pauses = self.past_breaks();
        pauses.extend(self.breaks_ahead(&pauses, now));
        self.note_breaks(&pauses);
        let pauses = Pauses(&pauses);
        for position in self.next()..self.stops.len() {
            let goods_ready = self.goods_ready(position);
            let setup = self.setup_at(position);
            let LiveStop { stop, rules, drive, .. } = &mut self.stops[position];
            let arrival = pauses.after_work(now, drive.map_or(0.0, |drive| drive.seconds));
            let (start, _) = pauses.service_start(pauses.after_work(arrival, setup), &rules.windows, rules.service);
            now = (start + rules.service).max(goods_ready);
            // Times are kept to the millisecond, and an estimate must not move by its rounding alone,
            // unless it would then lie before the last stop completed.
            let update = |time: &mut Option<Time>, seconds: f64| {
                if time.is_none_or(|time| (time.seconds() - seconds).abs() > TOLERANCE || time.seconds() < last_seen) {
                    *time = Some(clock.time(seconds));
                }
            };
            update(&mut stop.arrival, arrival);
            if stop.kind != StopKind::Destination {
                update(&mut stop.start, start);
                update(&mut stop.departure, now);
            }
            stop.setup = Some(setup).filter(|&setup| setup > 0.0);
            stop.note_lateness(rules.due);
        }
    }

    pub(super) fn setup_at(&self, position: usize) -> f64 {
        let LiveStop { stop, rules, .. } = &self.stops[position];
        position
            .checked_sub(1)
            .map_or(0.0, |before| stop.location.setup_after(&self.stops[before].stop.location, rules.setup))
    }

    /// The drive to the stop at `position`, and its set-up.
    pub(super) fn approach(&self, position: usize) -> f64 {
        self.stops[position].drive.map_or(0.0, |drive| drive.seconds) + self.setup_at(position)
    }

    /// For a depot visit: when the last of the goods that board there are ready.
    fn goods_ready(&self, position: usize) -> f64 {
        if !self.stops[position].is_depot() || self.stops.iter().all(|live| live.rules.ready.is_none()) {
            return 0.0;
        }
        let stowage = self.stowage();
        let loaded =
            (position..self.stops.len()).filter(|&call| call == position || stowage.boarding(call) == Some(position));
        let times = loaded.filter_map(|call| self.stops[call].rules.ready);
        Time::last_of(times).map_or(0.0, Time::seconds)
    }

    /// Those that began before the last stop was completed.
    fn past_breaks(&self) -> Vec<Pause> {
        let last_seen = self.last_seen().map_or(0.0, Time::seconds);
        let pauses = self.breaks.iter().filter_map(|taken| taken.among(&self.break_rules));
        pauses.filter(|pause| pause.start < last_seen - TOLERANCE).collect()
    }

    fn owed_breaks(&self, past: &[Pause], free_from: f64) -> Vec<(usize, Break)> {
        owed_breaks(&self.break_rules, past, self.stops[0].stop.end().map_or(0.0, Time::seconds), free_from)
    }

    /// Where those that are still owed make the route least late, and then let it end earliest.
    fn breaks_ahead(&self, past: &[Pause], free_from: f64) -> Vec<Pause> {
        let breaks = self.owed_breaks(past, free_from);
        if breaks.is_empty() {
            return Vec::new();
        }
        let appointment = |position: usize| {
            let rules = &self.stops[position].rules;
            Appointment {
                approach: self.approach(position),
                windows: &rules.windows,
                service: rules.service,
                ready: self.goods_ready(position),
                due: rules.due.map_or(0.0, Time::seconds),
                late_cost: rules.late_cost,
            }
        };
        let now = moment(free_from);
        let agenda = Agenda {
            outset: Outset::UnderWay { left_at: now, free_from: now, resumes_at: now },
            appointments: (self.next()..self.stops.len()).map(appointment).collect(),
            forced: 0,
            ends_by: self.hours.closes(),
            breaks,
            pay: Pay::NONE,
        };
        agenda.best_timing().map(|(_, pauses)| pauses).unwrap_or_default()
    }

    /// Drivers report stops and not breaks. On the way to the stop at `position`, which began at `start`, a break counts
    /// as taken if there was time to spare for it, or for half of it where it was planned.
    pub(super) fn infer_breaks(&mut self, position: usize, start: f64) {
        let Some(before) = position.checked_sub(1) else { return };
        let mut free_from = self.stops[before].stop.end().map_or(0.0, Time::seconds);
        let mut spare = start - free_from - self.approach(position);
        let expected = self.stops[position].stop.end().map_or(0.0, Time::seconds);
        let mut pauses = self.past_breaks();
        let mut owed = self.owed_breaks(&pauses, free_from);
        let planned_start = |rest: &Break| {
            let planned = self.breaks.iter().find(|taken| taken.id == rest.id);
            planned.map_or(f64::INFINITY, |taken| taken.start.seconds())
        };
        owed.sort_by(|a, b| planned_start(&a.1).total_cmp(&planned_start(&b.1)));
        for (number, rest) in owed {
            let planned = planned_start(&rest);
            let needed = if planned < expected { rest.duration / 2.0 } else { rest.duration };
            let length = rest.duration.min(spare + TOLERANCE);
            let as_planned = rest.start_between(planned.max(free_from), start - length);
            let begun = as_planned.or_else(|| rest.start_between(free_from, start - length));
            if let Some(begun) = begun.filter(|_| length >= needed) {
                free_from = begun + length;
                spare -= length;
                pauses.push(Pause { number, start: begun, end: free_from });
            }
        }
        self.note_breaks(&pauses);
    }

    fn note_breaks(&mut self, pauses: &[Pause]) {
        let clock = self.clock();
        let written = |pause: &Pause| {
            let is_same =
                |known: Pause| (known.start - pause.start).abs().max((known.end - pause.end).abs()) <= TOLERANCE;
            let known = self.breaks.iter().find(|taken| taken.among(&self.break_rules).is_some_and(is_same));
            known.cloned().unwrap_or_else(|| pause.written(&self.break_rules, &clock))
        };
        self.breaks = pauses.iter().map(written).collect();
    }
}
