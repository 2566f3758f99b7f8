//! Chooses what a plan leaves unsaid: when a route leaves, and when its driver rests.

use super::departure::Departures;
use super::pauses::Pauses;
use super::timeline::{Schedule, Station, Timeline, duration};
use super::{DUST, TOLERANCE, Timing};
use crate::model::{Break, Pause, Step, Time, Window, owed_breaks, whole_milliseconds};
use crate::timing::{Agenda, Outset, Pay, moment};

impl Timeline<'_> {
    pub fn schedule(&self) -> Schedule {
        let route = self.route;
        let stated_departure = route.steps[0].departure;
        let mut pauses = [&route.past_breaks[..], &route.breaks].concat();
        // A plan that states times at its stops has taken the breaks that it lists, and no others.
        let states_breaks = !route.breaks.is_empty() || route.steps[route.locked.max(1)..].iter().any(Step::has_times);
        let may_add_breaks = !states_breaks && !self.span.breaks.is_empty();
        let has_trade_offs =
            !self.span.breaks.is_empty() || self.stations.iter().any(|station| station.late_rate > 0.0);

        let mut departure = stated_departure;
        if self.has_known_times() {
            let departure = *departure.get_or_insert_with(|| self.latest_without_ending_later());
            if may_add_breaks {
                pauses.extend(self.agenda_under_way(departure).best_timing().into_iter().flat_map(|best| best.1));
            }
        } else if (may_add_breaks || (has_trade_offs && departure.is_none()))
            && let Some((best, taken)) = self.agenda(&pauses, may_add_breaks).best_timing()
        {
            departure.get_or_insert(best.max(self.earliest_departure()));
            let is_new = |pause: &Pause| pauses.iter().all(|stated| stated.number != pause.number);
            let added: Vec<_> = taken.into_iter().filter(is_new).collect();
            pauses.extend(added);
        }
        pauses.sort_by(|a, b| a.start.total_cmp(&b.start));
        let departure = departure.unwrap_or_else(|| self.best_departure());
        Schedule { timings: self.leaving_at(departure, Pauses(&pauses)), pauses }
    }

    fn has_known_times(&self) -> bool {
        self.route.steps[..self.route.locked].iter().any(Step::has_times)
    }

    fn prefers_short(&self) -> bool {
        self.problem.vehicles[self.route.vehicle].cost.per_time > 0.0 || self.problem.rules.balance > 0.0
    }

    /// Of the whole route. The `stated` breaks keep their times.
    fn agenda(&self, stated: &[Pause], may_add_breaks: bool) -> Agenda<'_> {
        let earliest = self.earliest_departure();
        let has_left_by = self.problem.current_time().filter(|_| self.route.locked > 0);
        let (first, last) = match self.route.steps[0].departure {
            Some(departure) => (departure, departure),
            None => (earliest, has_left_by.map_or(f64::INFINITY, |now| now.max(earliest))),
        };
        let as_stated = |pause: &Pause| {
            // A stated start has been rounded down to the millisecond.
            let [earliest, latest] = [pause.start, pause.start + 0.001].map(|time| Some(Time::number(time)));
            let windows = vec![Window { earliest, latest }];
            (
                pause.number,
                Break { duration: pause.end - pause.start, windows, ..self.span.breaks[pause.number].clone() },
            )
        };
        let mut breaks: Vec<_> = stated.iter().map(as_stated).collect();
        if may_add_breaks {
            let is_unstated = |&(number, _): &(usize, Break)| stated.iter().all(|pause| pause.number != number);
            breaks.extend(owed_breaks(&self.span.breaks, &[], first, 0.0).into_iter().filter(is_unstated));
        }
        self.agenda_from(1, Outset::Between(moment(first), moment(last)), breaks)
    }

    /// Of what follows the locked stops.
    fn agenda_under_way(&self, departure: f64) -> Agenda<'_> {
        let locked = self.route.locked;
        let free_from = self.replay(departure, Pauses(&self.route.past_breaks), false)[locked - 1].departure;
        let resumption = self.resumption([departure, free_from]);
        let outset = Outset::UnderWay {
            left_at: moment(departure),
            free_from: moment(free_from),
            resumes_at: moment(resumption.as_if_at),
        };
        self.agenda_from(locked, outset, resumption.owed_breaks)
    }

    fn agenda_from(&self, first: usize, outset: Outset, breaks: Vec<(usize, Break)>) -> Agenda<'_> {
        let vehicle = &self.problem.vehicles[self.route.vehicle];
        let unpaid = if vehicle.cost.detour_only { self.direct.duration } else { 0.0 };
        Agenda {
            outset,
            appointments: self.stations[first..].iter().map(Station::appointment).collect(),
            forced: self.end_of_forced_stops().saturating_sub(first),
            ends_by: self.span.span().closes(),
            breaks,
            pay: Pay::of(vehicle, unpaid, self.prefers_short()),
        }
    }

    /// The position after the locked stops, and after those right behind them that the goods aboard demand.
    fn end_of_forced_stops(&self) -> usize {
        let (demanded, _) = self.route.obligations();
        (self.route.locked..).find(|position| !demanded.contains(position)).unwrap_or_default()
    }

    /// The departure that ends earliest, unless what its duration costs or may be calls for later windows.
    fn best_departure(&self) -> f64 {
        let usual = self.latest_without_ending_later();
        let vehicle = &self.problem.vehicles[self.route.vehicle];
        let overtime = vehicle.cost.paid_overtime().map(|overtime| overtime.after);
        let limit = vehicle.max_duration.into_iter().chain(overtime).reduce(f64::min);
        if self.has_known_times() || (!self.prefers_short() && limit.is_none()) {
            return usual;
        }
        let usual_duration = duration(&self.leaving_at(usual, Pauses::default()));
        let chosen = match limit {
            Some(limit) if !self.prefers_short() => {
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
        let timings = self.leaving_at(chosen, Pauses::default());
        // A plan that states times at its stops has picked its windows itself.
        if duration(&timings) < usual_duration && self.agrees_with_stated_times(&timings) { chosen } else { usual }
    }

    fn departures_on_time(&self) -> Departures {
        let mut departures = Departures::starting_at(self.earliest_departure());
        for station in &self.stations[1..] {
            departures.spend(station.approach());
            departures.wait_for(&station.windows);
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
        let timings = self.leaving_at(earliest, Pauses::default());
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
            leave_by = start - station.approach();
        }
        whole_milliseconds(leave_by).max(earliest)
    }
}
