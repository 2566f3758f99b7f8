//! When a route reaches, serves and leaves each of its stops.

use super::departure::Departures;
use super::{DUST, TOLERANCE};
use crate::model::{Availability, Itinerary, Location, Problem, Step, StopKind, Window, whole_milliseconds};
use crate::travel::{Leg, Network};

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

/// What time depends on at one stop.
pub(super) struct Station<'a> {
    pub location: Location,
    /// From the stop before; None where there is no road.
    pub leg: Option<Leg>,
    windows: &'a [Window],
    service: f64,
    /// When the goods loaded here may leave.
    ready: f64,
}

pub(super) struct Timeline<'a> {
    problem: &'a Problem,
    route: &'a Itinerary,
    /// The vehicle leaves its last locked stop no earlier; or if it heads for the depot, it leaves that no earlier.
    now: f64,
    pub span: &'a Availability,
    pub stations: Vec<Station<'a>>,
}

impl<'a> Timeline<'a> {
    pub fn new(problem: &'a Problem, network: &Network, route: &'a Itinerary) -> Self {
        let span = &problem.vehicles[route.vehicle].availability[route.availability];
        let mut stations: Vec<Station> = Vec::with_capacity(route.steps.len());
        let mut last_depot = None;
        for step in &route.steps {
            let (windows, service) = match (step.task.map(|task| &problem.tasks[task]), step.kind) {
                (Some(task), _) => (&task.windows[..], task.service_for(&step.goods)),
                (None, StopKind::Depot) => (&problem.depot.windows[..], problem.depot.service),
                (None, _) => (&[][..], 0.0),
            };
            let location = problem.location_of(route, step);
            let leg = stations.last().map_or(Some(Leg::default()), |before| network.leg(&before.location, &location));
            last_depot = if step.kind == StopKind::Depot { Some(stations.len()) } else { last_depot };
            stations.push(Station { location, leg, windows, service, ready: 0.0 });
            if let (Some(depot), Some(ready)) = (last_depot, step.task.and_then(|task| problem.tasks[task].ready)) {
                stations[depot].ready = stations[depot].ready.max(ready.seconds());
            }
        }
        Self { problem, route, now: problem.now(), span, stations }
    }

    pub fn without_now(self) -> Self {
        Self { now: 0.0, ..self }
    }

    /// The times of every stop, from the stated departure or else from the best one.
    pub fn timings(&self) -> Vec<Timing> {
        self.leaving_at(self.route.steps[0].departure.unwrap_or_else(|| self.best_departure()))
    }

    pub fn earliest_departure(&self) -> f64 {
        let now = if self.route.locked == 0 { self.now } else { 0.0 };
        self.problem.start_of(self.span).max(now)
    }

    /// The departure that ends earliest, unless the vehicle's pay or `max_duration` calls for later windows.
    fn best_departure(&self) -> f64 {
        let usual = self.latest_without_ending_later();
        let vehicle = &self.problem.vehicles[self.route.vehicle];
        let is_paid_by_time = vehicle.cost.per_time > 0.0;
        let has_known_times = self.route.steps[..self.route.locked].iter().any(Step::has_times);
        if has_known_times || (!is_paid_by_time && vehicle.max_duration.is_none()) {
            return usual;
        }
        let usual_duration = duration(&self.leaving_at(usual));
        let chosen = match vehicle.max_duration {
            Some(limit) if !is_paid_by_time => {
                if usual_duration <= limit + TOLERANCE {
                    return usual;
                }
                let departures = self.departures_on_time();
                departures.first_within(limit).or_else(|| departures.shortest())
            }
            _ => self.departures_on_time().shortest(),
        };
        let Some(chosen) = chosen else { return usual };
        // Rounding down is safe: leaving earlier reaches no stop later.
        let chosen = whole_milliseconds(chosen).max(self.earliest_departure());
        if self.route.locked > 0 && self.problem.current_time().is_some_and(|now| chosen > now) {
            return usual;
        }
        let timings = self.leaving_at(chosen);
        // A plan that states times at its stops has picked its windows itself.
        if duration(&timings) < usual_duration && self.agrees_with_stated_times(&timings) { chosen } else { usual }
    }

    fn departures_on_time(&self) -> Departures {
        let mut departures = Departures::starting_at(self.earliest_departure());
        for station in &self.stations[1..] {
            departures.spend(station.leg.unwrap_or_default().duration);
            departures.wait_for(station.windows);
            departures.spend(station.service);
            departures.wait_until(station.ready);
        }
        departures.finish_by(self.span.span().closes());
        departures
    }

    fn agrees_with_stated_times(&self, timings: &[Timing]) -> bool {
        let agrees = |stated: Option<f64>, time: f64| stated.is_none_or(|stated| (stated - time).abs() <= TOLERANCE);
        self.route.steps.iter().zip(timings).all(|(step, timing)| {
            agrees(step.arrival, timing.arrival)
                && agrees(step.start, timing.start)
                && agrees(step.departure, timing.departure)
        })
    }

    fn latest_without_ending_later(&self) -> f64 {
        let earliest = self.earliest_departure();
        let timings = self.leaving_at(earliest);
        let mut leave_by = timings[timings.len() - 1].departure;
        for (position, station) in self.stations.iter().enumerate().skip(1).rev() {
            let known = position < self.route.locked && self.route.steps[position].has_times();
            let bound = leave_by - station.service;
            let open = station.windows.iter().filter(|window| window.opens() <= bound + DUST);
            let start = if station.windows.is_empty() {
                Some(bound)
            } else {
                open.map(|w| bound.min(w.closes())).reduce(f64::max)
            };
            // The earliest start is always possible, also at a stop that is late whatever we do.
            let start = start.filter(|_| !known).unwrap_or(0.0).max(timings[position].start);
            leave_by = start - station.leg.unwrap_or_default().duration;
        }
        whole_milliseconds(leave_by).max(earliest)
    }

    fn leaving_at(&self, departure: f64) -> Vec<Timing> {
        let mut timings: Vec<Timing> = Vec::with_capacity(self.stations.len());
        for (position, (station, step)) in self.stations.iter().zip(&self.route.steps).enumerate() {
            let arrival = timings.last().map(|before| before.departure + station.leg.unwrap_or_default().duration);
            let mut timing = match arrival {
                None => Timing { arrival: departure, start: departure, departure, late: false },
                Some(arrival) if position < self.route.locked => station.as_it_happened(arrival, step),
                Some(arrival) => station.as_planned(arrival, step),
            };
            if position + 1 == self.route.locked && position + 1 < self.stations.len() {
                let next = &self.stations[position + 1];
                let head_start = next.leg.unwrap_or_default().duration + next.service;
                let not_before = if self.route.heads_for_depot { self.now - head_start } else { self.now };
                timing.departure = timing.departure.max(not_before);
            }
            timings.push(timing);
        }
        timings
    }
}

impl Station<'_> {
    /// The stated times of a locked stop are facts.
    fn as_it_happened(&self, arrival: f64, step: &Step) -> Timing {
        let no_later_than = |time: f64, fact: Option<f64>| fact.map_or(time, |fact| time.min(fact));
        let arrival = step.arrival.unwrap_or_else(|| no_later_than(arrival, step.start.or(step.departure)));
        let expected = || no_later_than(service_start(arrival, self.windows).unwrap_or(arrival), step.departure);
        let start = step.start.unwrap_or_else(expected);
        let departure = step.departure.unwrap_or((start + self.service).max(self.ready));
        Timing { arrival, start, departure, late: service_start(start, self.windows).is_none() }
    }

    /// A plan may wait longer than it must, if it says so.
    fn as_planned(&self, arrival: f64, step: &Step) -> Timing {
        let earliest = service_start(arrival, self.windows);
        let chosen = step.start.filter(|&stated| {
            earliest.is_some_and(|earliest| (stated - earliest).abs() > TOLERANCE)
                && stated >= arrival - TOLERANCE
                && is_open_at(stated, self.windows)
        });
        let start = chosen.or(earliest).unwrap_or(arrival);
        let done = (start + self.service).max(self.ready);
        let departure = step.departure.filter(|&stated| stated > done + TOLERANCE).unwrap_or(done);
        Timing { arrival, start, departure, late: earliest.is_none() }
    }
}
