//! The least that windows need, for problems in which the duration of a route does not count.

use super::summary::{Hours, Summary, TimeSummary, Visit};
use crate::solver::units::{FOREVER, Time};

/// A [`TimeSummary`] without its duration, which is half the work. A head keeps only its end current, and a tail its
/// start.
#[derive(Clone, Copy, Debug)]
pub(super) struct Punctuality {
    earliest_end: Time,
    latest_start: Time,
    late: Time,
}

impl Summary for Punctuality {
    #[inline(always)]
    fn of(stretch: TimeSummary) -> Self {
        Self { earliest_end: stretch.earliest_end, latest_start: stretch.latest_start, late: stretch.late }
    }

    #[inline(always)]
    fn then(&self, drive: Time, visit: &Visit) -> Self {
        let arrival = self.earliest_end + drive;
        let (opens, closes) = visit.windows.first_open_from(arrival);
        let start = arrival.min(closes);
        let late = (self.late + arrival - start).min(FOREVER);
        Self { earliest_end: start.max(opens) + visit.service, late, ..*self }
    }

    #[inline(always)]
    fn after(&self, visit: &Visit, drive: Time) -> Self {
        let start_by = self.latest_start - drive - visit.service;
        let (opens, closes) = visit.windows.last_open_by(start_by);
        let start = start_by.max(opens);
        let late = (self.late + start - start_by).min(FOREVER);
        Self { latest_start: start.min(closes), late, ..*self }
    }

    #[inline(always)]
    fn join(&self, drive: Time, tail: &Self) -> Self {
        let late = self.late + tail.late + (self.earliest_end + drive - tail.latest_start).max(0);
        Self { late: late.min(FOREVER), ..*self }
    }

    #[inline(always)]
    fn earliest_end(&self) -> Time {
        self.earliest_end
    }

    #[inline(always)]
    fn latest_start(&self) -> Time {
        self.latest_start
    }

    #[inline(always)]
    fn hours(&self) -> Hours {
        Hours { late: self.late, ..Hours::default() }
    }
}
