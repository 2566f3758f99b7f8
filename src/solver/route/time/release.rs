//! `ready`: a trip leaves the depot only when the goods of all its deliveries are there.

use super::summary::{Hours, Summary, TimeSummary, Visit};
use crate::solver::units::Time;

/// Keeps the trip that is still open apart, since a stop that joins it may hold up its departure.
#[derive(Clone, Debug)]
pub(super) struct Released<S> {
    /// Of a head: all up to the end of its last depot visit.
    until_trip: S,
    /// Of a head, what comes after that. Of a tail, all of it.
    from_trip: S,
    /// Of the open trip: the last of a head, or the first of a tail.
    ready: Time,
}

impl<S: Summary> Released<S> {
    /// This head, with its last trip held back until `ready`.
    #[inline(always)]
    fn leaving_at(&self, ready: Time) -> S {
        self.until_trip.join(0, &S::of(TimeSummary::not_before(ready))).join(0, &self.from_trip)
    }
}

impl<S: Summary> Summary for Released<S> {
    #[inline(always)]
    fn of(stretch: TimeSummary) -> Self {
        Self { until_trip: S::of(TimeSummary::NOTHING), from_trip: S::of(stretch), ready: 0 }
    }

    #[inline(always)]
    fn then(&self, drive: Time, visit: &Visit) -> Self {
        if visit.is_depot {
            let until_trip = self.leaving_at(self.ready).then(drive, visit);
            return Self { until_trip, from_trip: S::of(TimeSummary::NOTHING), ready: 0 };
        }
        Self {
            until_trip: self.until_trip.clone(),
            from_trip: self.from_trip.then(drive, visit),
            ready: self.ready.max(visit.windows.ready),
        }
    }

    #[inline(always)]
    fn after(&self, visit: &Visit, drive: Time) -> Self {
        let until_trip = S::of(TimeSummary::NOTHING);
        if visit.is_depot {
            let trip = S::of(TimeSummary::not_before(self.ready)).join(drive, &self.from_trip);
            return Self { until_trip, from_trip: trip.after(visit, 0), ready: 0 };
        }
        Self { until_trip, from_trip: self.from_trip.after(visit, drive), ready: self.ready.max(visit.windows.ready) }
    }

    #[inline(always)]
    fn join(&self, drive: Time, tail: &Self) -> Self {
        let head = self.leaving_at(self.ready.max(tail.ready));
        Self { until_trip: S::of(TimeSummary::NOTHING), from_trip: head.join(drive, &tail.from_trip), ready: 0 }
    }

    #[inline(always)]
    fn earliest_end(&self) -> Time {
        self.leaving_at(self.ready).earliest_end()
    }

    #[inline(always)]
    fn latest_start(&self) -> Time {
        self.from_trip.latest_start()
    }

    #[inline(always)]
    fn hours(&self) -> Hours {
        self.from_trip.hours()
    }
}
