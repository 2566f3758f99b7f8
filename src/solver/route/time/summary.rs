//! What time needs to know of a stretch of route, in four numbers that join in constant time (Vidal et al., 2013).

use crate::solver::instance::{Shift, Windows};
use crate::solver::units::{Cost, FOREVER, HORIZON, Time};

/// What the clock says of a whole route.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::solver) struct Hours {
    /// From the best departure to the end. 0 in a problem where it does not count.
    pub duration: Time,
    /// The part of that which is spent waiting for a window or for goods, and any wait that a breach may have spared.
    pub waiting: Time,
    /// Past the windows, which breaks a rule.
    pub late: Time,
    /// Of starting after `due` or outside a promise, which does not.
    pub late_cost: Cost,
}

impl Hours {
    #[inline(always)]
    pub(super) fn are_on_time(&self, shift: &Shift) -> bool {
        self.late == 0 && shift.limits.duration.is_none_or(|most| self.duration <= most)
    }
}

/// What a stop asks of the clock.
#[derive(Clone, Copy)]
pub(super) struct Visit<'a> {
    pub windows: &'a Windows,
    pub service: Time,
    pub is_depot: bool,
}

/// Sums up a stretch of route. A *head* runs from the origin, and a *tail* to the destination.
///
/// A rule about time is one implementation of this. A problem gets the simplest that sees all of its rules.
pub(super) trait Summary: Clone {
    fn of(stretch: TimeSummary) -> Self;
    /// This head, a drive, and a visit.
    fn then(&self, drive: Time, visit: &Visit) -> Self;
    /// A visit, a drive, and this tail.
    fn after(&self, visit: &Visit, drive: Time) -> Self;
    /// This head, a drive, and a tail.
    fn join(&self, drive: Time, tail: &Self) -> Self;
    /// Of a head.
    fn earliest_end(&self) -> Time;
    /// Of a tail.
    fn latest_start(&self) -> Time;
    /// Of a whole route.
    fn hours(&self) -> Hours;
}

/// Begun at `t`, no later than `latest_start`, the stretch ends at `max(t + busy, earliest_end)`.
///
/// A vehicle that is late has its clock set back to the end of the window, so that lateness counts once.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct TimeSummary {
    /// Driving and service, less `late`.
    pub busy: Time,
    pub earliest_end: Time,
    pub latest_start: Time,
    pub late: Time,
}

impl TimeSummary {
    pub const NOTHING: Self = Self::not_before(0);

    pub const fn not_before(time: Time) -> Self {
        Self { busy: 0, earliest_end: time, latest_start: HORIZON, late: 0 }
    }

    #[inline(always)]
    pub fn visit((opens, closes): (Time, Time), service: Time) -> Self {
        Self { busy: service, earliest_end: opens + service, latest_start: closes, late: 0 }
    }
}

/// Of several windows, a head takes the first that it can and a tail the last. That tells exactly whether a route is
/// on time, though not how short it could be.
impl Summary for TimeSummary {
    #[inline(always)]
    fn of(stretch: Self) -> Self {
        stretch
    }

    #[inline(always)]
    fn then(&self, drive: Time, visit: &Visit) -> Self {
        let window = visit.windows.first_open_from(self.earliest_end + drive);
        self.join(drive, &Self::visit(window, visit.service))
    }

    #[inline(always)]
    fn after(&self, visit: &Visit, drive: Time) -> Self {
        let window = visit.windows.last_open_by(self.latest_start - drive - visit.service);
        Self::visit(window, visit.service).join(drive, self)
    }

    #[inline(always)]
    fn join(&self, drive: Time, tail: &Self) -> Self {
        let arrival = self.earliest_end + drive;
        let late = (arrival - tail.latest_start).max(0);
        let until_tail = self.busy + drive - late;
        Self {
            // The bounds keep a run of missing roads from overflowing.
            busy: (until_tail + tail.busy).max(-FOREVER),
            earliest_end: tail.earliest_end.max(arrival - late + tail.busy),
            latest_start: self.latest_start.min(tail.latest_start - until_tail),
            late: (self.late + late + tail.late).min(FOREVER),
        }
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
        let waiting = (self.earliest_end - self.latest_start - self.busy).max(0);
        Hours { duration: self.busy + self.late + waiting, waiting, late: self.late, late_cost: 0 }
    }
}
