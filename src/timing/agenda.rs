//! The best timing of a route in the caller's own numbers, also for one that cannot be on time.

use super::breaks::{Breaks, Outset};
use super::choices::{Choices, Pay};
use super::step::Step;
use super::ticks::{FOREVER, HORIZON, TICKS_PER_SECOND, Time, moment, seconds, ticks};
use super::windows::spans_of;
use crate::model::{Break, Pause, StopRules, TOLERANCE, Vehicle, whole_milliseconds};

/// Covers the solver's rounding, and stays within what the checker calls dust.
const SLACK: Time = 70;
/// The price of each second past a window that cannot be kept. It outweighs the caller's prices.
const MISSED_WINDOW: f64 = 1e9;

/// The stops that a route has still to make.
pub(crate) struct Agenda<'a> {
    pub outset: Outset,
    /// Each with the drive to it. The vehicle leaves none before its `ready`.
    pub stops: Vec<(f64, &'a StopRules)>,
    /// So many of the first are made however late they are.
    pub forced: usize,
    pub ends_by: f64,
    pub pay: Pay,
}

/// How far the rules are bent to find a timing.
#[derive(Clone, Copy)]
struct Leniency {
    slack: Time,
    /// So many of the first stops may miss their windows.
    may_be_late: usize,
    lifts_hours: bool,
}

impl Pay {
    pub const NONE: Self = Self { rates: [(0, 0.0); 2], longest: FOREVER, prefers_short: false };

    /// `unpaid` is the part of a duration that the rate by time does not count.
    pub fn of(vehicle: &Vehicle, unpaid: f64, prefers_short: bool) -> Self {
        let rate = |free: f64, per_time: f64| (ticks(free), per_time / TICKS_PER_SECOND);
        let overtime = vehicle.cost.overtime.map_or((0, 0.0), |overtime| rate(overtime.after, overtime.per_time));
        let longest = vehicle.max_duration.map_or(FOREVER, ticks);
        Self { rates: [rate(unpaid, vehicle.cost.per_time), overtime], longest, prefers_short }
    }
}

impl Agenda<'_> {
    /// The departure, and the times of the `owed` breaks, which come with their positions in the availability's. Where
    /// the route cannot be on time, it is as little late as it can be. None if the breaks are in each other's way.
    pub fn best_timing(&self, owed: &[(usize, Break)]) -> Option<(f64, Vec<Pause>)> {
        let strict = Leniency { slack: SLACK, may_be_late: 0, lifts_hours: false };
        let tolerant = Leniency { slack: ticks(TOLERANCE / 2.0), ..strict };
        let ladder = [
            strict,
            tolerant,
            Leniency { may_be_late: self.forced, ..strict },
            Leniency { may_be_late: self.forced, ..tolerant },
            Leniency { may_be_late: usize::MAX, lifts_hours: true, ..tolerant },
        ];
        ladder.into_iter().find_map(|leniency| self.timing_under(owed, leniency))
    }

    fn timing_under(&self, owed: &[(usize, Break)], leniency: Leniency) -> Option<(f64, Vec<Pause>)> {
        let breaks = Breaks::new(owed.iter().map(|(_, rest)| rest), leniency.slack);
        let longest = if leniency.lifts_hours { FOREVER } else { self.pay.longest + leniency.slack };
        let pay = Pay { longest, ..self.pay };
        let mut choices = self.choices(&breaks, self.outset, leniency);
        let mut best = choices.best(&pay)?;
        if matches!(self.outset, Outset::Between(..)) && !breaks.is_empty() {
            choices = self.choices(&breaks, Outset::Between(best.departure, best.departure), leniency);
            best = choices.best(&pay)?;
        }

        let mut pauses = Vec::new();
        for (position, start) in choices.rests_of(&best) {
            let (number, rest) = &owed[position];
            let start = whole_milliseconds(seconds(start));
            if !breaks.fits_after(position, best.departure + best.duration)
                && !rest.fits_before(seconds(best.departure))
            {
                pauses.push(Pause { number: *number, start, end: whole_milliseconds(start + rest.duration) });
            }
        }
        Some((whole_milliseconds(seconds(best.departure)), pauses))
    }

    fn choices<'b>(&self, breaks: &'b Breaks, outset: Outset, leniency: Leniency) -> Choices<'b> {
        let mut choices = Choices::new(breaks, outset);
        for (position, &(drive, rules)) in self.stops.iter().enumerate() {
            let mut windows = spans_of(&rules.windows, leniency.slack);
            let closes = &mut windows.last_mut().expect("no windows is one that is always open").1;
            let (due, late_cost) = match position < leniency.may_be_late && *closes < HORIZON {
                true => (std::mem::replace(closes, HORIZON), MISSED_WINDOW),
                false => (rules.due.map_or(0, |due| moment(due.seconds())), rules.late_cost),
            };
            let step = Step::among(ticks(drive + rules.setup), &windows, ticks(rules.service));
            choices.pass(&step, due, late_cost / TICKS_PER_SECOND);
            if let Some(ready) = rules.ready.map(|ready| ready.seconds()).filter(|&ready| ready > 0.0) {
                choices.pass(&Step::until(moment(ready)), 0, 0.0);
            }
        }
        let ends_by = if leniency.lifts_hours { HORIZON } else { moment(self.ends_by) + leniency.slack };
        choices.pass(&Step::home(0, ends_by), 0, 0.0);
        choices
    }
}
