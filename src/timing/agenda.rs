//! The best timing of a route in the caller's own numbers, also for one that cannot be on time.

use super::breaks::{Breaks, Outset};
use super::choices::{Choices, Pay};
use super::step::Step;
use super::ticks::{FOREVER, HORIZON, TICKS_PER_SECOND, Time, moment, seconds, ticks};
use super::windows::spans_of;
use crate::model::{Break, Pause, TOLERANCE, Vehicle, Window, whole_milliseconds};

/// Covers the solver's rounding, and stays within what the checker calls dust.
const SLACK: Time = 70;
/// The price of each second past a window that cannot be kept. It outweighs the caller's prices.
const MISSED_WINDOW: f64 = 1e9;

/// What time depends on at one stop.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Appointment<'a> {
    /// The drive from the stop before, and the set-up.
    pub approach: f64,
    pub windows: &'a [Window],
    pub service: f64,
    /// The vehicle leaves no earlier.
    pub ready: f64,
    pub due: f64,
    pub late_cost: f64,
}

/// The stops that a route has still to make.
pub(crate) struct Agenda<'a> {
    pub outset: Outset,
    pub appointments: Vec<Appointment<'a>>,
    /// So many of the first are made however late they are.
    pub forced: usize,
    pub ends_by: f64,
    /// Each with its position in the availability's.
    pub breaks: Vec<(usize, Break)>,
    pub pay: Pay,
}

/// How far the rules are bent to find a timing.
#[derive(Clone, Copy)]
struct Leniency {
    slack: Time,
    /// So many of the first appointments may miss their windows.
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
    /// The departure and the breaks. Where the route cannot be on time, it is as little late as it can be. None if the
    /// breaks are in each other's way.
    pub fn best_timing(&self) -> Option<(f64, Vec<Pause>)> {
        let strict = Leniency { slack: SLACK, may_be_late: 0, lifts_hours: false };
        let tolerant = Leniency { slack: ticks(TOLERANCE / 2.0), ..strict };
        let ladder = [
            strict,
            tolerant,
            Leniency { may_be_late: self.forced, ..strict },
            Leniency { may_be_late: self.forced, ..tolerant },
            Leniency { may_be_late: usize::MAX, lifts_hours: true, ..tolerant },
        ];
        ladder.into_iter().find_map(|leniency| self.timing_under(leniency))
    }

    fn timing_under(&self, leniency: Leniency) -> Option<(f64, Vec<Pause>)> {
        let breaks = Breaks::new(self.breaks.iter().map(|(_, rest)| rest), leniency.slack);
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
            let (number, rest) = &self.breaks[position];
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
        for (position, appointment) in self.appointments.iter().enumerate() {
            let mut windows = spans_of(appointment.windows, leniency.slack);
            let closes = &mut windows.last_mut().expect("no windows is one that is always open").1;
            let (due, late_cost) = match position < leniency.may_be_late && *closes < HORIZON {
                true => (std::mem::replace(closes, HORIZON), MISSED_WINDOW),
                false => (moment(appointment.due), appointment.late_cost),
            };
            let step = Step::among(ticks(appointment.approach), &windows, ticks(appointment.service));
            choices.pass(&step, due, late_cost / TICKS_PER_SECOND);
            if appointment.ready > 0.0 {
                choices.pass(&Step::until(moment(appointment.ready)), 0, 0.0);
            }
        }
        let ends_by = if leniency.lifts_hours { HORIZON } else { moment(self.ends_by) + leniency.slack };
        choices.pass(&Step::home(0, ends_by), 0, 0.0);
        choices
    }
}
