//! When a route reaches, serves and leaves each of its stops.

use std::borrow::Cow;

use super::pauses::Pauses;
use super::{DUST, TOLERANCE};
use crate::model::{Availability, Itinerary, Location, Pause, Problem, Resumption, Step, Time, Window};
use crate::timing::Appointment;
use crate::travel::{Leg, Networks};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Timing {
    pub arrival: f64,
    pub start: f64,
    pub departure: f64,
    /// Whether service starts outside every window.
    pub late: bool,
}

/// From leaving the origin to the end of the last stop.
pub(super) fn duration(timings: &[Timing]) -> f64 {
    (timings[timings.len() - 1].departure - timings[0].departure).max(0.0)
}

/// The earliest start at or after `arrival`, or None when every window has closed.
pub(crate) fn service_start(arrival: f64, windows: &[Window]) -> Option<f64> {
    let within = |tolerance: f64| {
        let still_open = windows.iter().filter(|window| arrival <= window.closes() + tolerance);
        still_open.map(|window| arrival.max(window.opens())).reduce(f64::min)
    };
    if windows.is_empty() { Some(arrival) } else { within(DUST).or_else(|| within(TOLERANCE)) }
}

fn is_open_at(time: f64, windows: &[Window]) -> bool {
    windows.is_empty() || windows.iter().any(|w| w.opens() - TOLERANCE <= time && time <= w.closes() + TOLERANCE)
}

/// The times of a route's stops, and its breaks in order.
pub(super) struct Schedule {
    pub timings: Vec<Timing>,
    pub pauses: Vec<Pause>,
}

/// What time depends on at one stop.
pub(super) struct Station<'a> {
    pub location: Location,
    /// From the stop before; None where there is no road.
    pub leg: Option<Leg>,
    /// 0 after a stop at the same place.
    pub setup: f64,
    pub windows: Cow<'a, [Window]>,
    pub service: f64,
    /// When the goods loaded here may leave.
    pub ready: f64,
    due: f64,
    pub late_rate: f64,
}

pub(super) struct Timeline<'a> {
    pub problem: &'a Problem,
    pub route: &'a Itinerary,
    /// The vehicle leaves its last locked stop no earlier; or if it heads for the depot, it leaves that no earlier.
    now: f64,
    pub span: &'a Availability,
    /// From the origin to the destination.
    pub direct: Leg,
    pub stations: Vec<Station<'a>>,
}

impl<'a> Timeline<'a> {
    pub fn new(problem: &'a Problem, networks: &Networks, route: &'a Itinerary) -> Self {
        let span = problem.span_of(route);
        let leg = |from: &Location, to: &Location| networks.leg(route.vehicle, from, to);
        let mut stations: Vec<Station> = Vec::with_capacity(route.steps.len());
        let stowage = route.stowage();
        for (position, step) in route.steps.iter().enumerate() {
            let location = problem.location_of(route, step);
            let before = stations.last().map(|before| before.location);
            let mut station =
                Station::at(location, before.map_or(Some(Leg::default()), |before| leg(&before, &location)));
            if let Some(task) = step.task.map(|task| &problem.tasks[task]) {
                let call = task.rules_for(step.kind, &step.goods);
                station.setup = before.map_or(0.0, |before| location.setup_after(&before, call.setup));
                station.windows = Cow::Owned(call.windows);
                station.service = call.service;
                station.due = call.due.map_or(0.0, Time::seconds);
                station.late_rate = call.late_cost;
                if let (Some(loading), Some(ready)) = (stowage.boarding(position), call.ready) {
                    stations[loading].ready = stations[loading].ready.max(ready.seconds());
                }
            } else if let Some(depot) = step.depot.map(|depot| &problem.depots[depot]) {
                station.windows = Cow::Borrowed(&depot.windows);
                station.service = depot.service;
            }
            stations.push(station);
        }
        let direct = span.destination.and_then(|to| leg(&span.origin, &to)).unwrap_or_default();
        Self { problem, route, now: problem.now(), span, direct, stations }
    }

    pub fn without_now(self) -> Self {
        Self { now: 0.0, ..self }
    }

    pub fn earliest_departure(&self) -> f64 {
        let now = if self.route.locked == 0 { self.now } else { 0.0 };
        self.problem.start_of(self.span).max(now)
    }

    /// `departures` are those from the origin and from the last locked stop.
    pub fn resumption(&self, departures: [f64; 2]) -> Resumption {
        let next_drive = self.stations.get(self.route.locked).map_or(0.0, Station::drive);
        self.route.resumption(self.problem, departures, self.now, next_drive)
    }

    pub fn leaving_at(&self, departure: f64, pauses: Pauses) -> Vec<Timing> {
        self.replay(departure, pauses, true)
    }

    pub fn replay(&self, departure: f64, pauses: Pauses, waits_for_now: bool) -> Vec<Timing> {
        let mut timings: Vec<Timing> = Vec::with_capacity(self.stations.len());
        for (position, (station, step)) in self.stations.iter().zip(&self.route.steps).enumerate() {
            let arrival = timings.last().map(|before| pauses.after_work(before.departure, station.drive()));
            let mut timing = match arrival {
                None => Timing { arrival: departure, start: departure, departure, late: false },
                Some(arrival) if position < self.route.locked => station.as_it_happened(arrival, step, pauses),
                Some(arrival) => station.as_planned(arrival, step, pauses),
            };
            if waits_for_now && position + 1 == self.route.locked && position + 1 < self.stations.len() {
                timing.departure = self.resumption([departure, timing.departure]).leaves;
            }
            timings.push(timing);
        }
        timings
    }
}

impl Station<'_> {
    /// One that asks for nothing.
    fn at(location: Location, leg: Option<Leg>) -> Self {
        let windows = Cow::Borrowed(&[][..]);
        Self { location, leg, setup: 0.0, windows, service: 0.0, ready: 0.0, due: 0.0, late_rate: 0.0 }
    }

    fn drive(&self) -> f64 {
        self.leg.unwrap_or_default().duration
    }

    /// The time from leaving the stop before until service could start.
    pub fn approach(&self) -> f64 {
        self.drive() + self.setup
    }

    pub fn late_cost(&self, timing: &Timing) -> f64 {
        self.late_rate * (timing.start - self.due).max(0.0)
    }

    pub fn appointment(&self) -> Appointment<'_> {
        let &Self { ref windows, service, ready, due, late_rate, .. } = self;
        Appointment { approach: self.approach(), windows, service, ready, due, late_cost: late_rate }
    }

    /// The stated times of a locked stop are facts.
    fn as_it_happened(&self, arrival: f64, step: &Step, pauses: Pauses) -> Timing {
        let no_later_than = |time: f64, fact: Option<f64>| fact.map_or(time, |fact| time.min(fact));
        let arrival = step.arrival.unwrap_or_else(|| no_later_than(arrival, step.start.or(step.departure)));
        let (expected, _) = pauses.service_start(pauses.after_work(arrival, self.setup), &self.windows, self.service);
        let start = step.start.unwrap_or_else(|| no_later_than(expected, step.departure));
        let departure = step.departure.unwrap_or((start + self.service).max(self.ready));
        Timing { arrival, start, departure, late: service_start(start, &self.windows).is_none() }
    }

    /// A plan may wait longer than it must, if it says so.
    fn as_planned(&self, arrival: f64, step: &Step, pauses: Pauses) -> Timing {
        let set_up = pauses.after_work(arrival, self.setup);
        let (earliest, late) = pauses.service_start(set_up, &self.windows, self.service);
        let chosen = step.start.filter(|&stated| {
            !late
                && (stated - earliest).abs() > TOLERANCE
                && stated >= set_up - TOLERANCE
                && is_open_at(stated, &self.windows)
        });
        let start = chosen.unwrap_or(earliest);
        let done = (start + self.service).max(self.ready);
        let departure = step.departure.filter(|&stated| stated > done + TOLERANCE).unwrap_or(done);
        Timing { arrival, start, departure, late }
    }
}
