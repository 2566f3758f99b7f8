//! `due`: lateness that is allowed, at a price. No summary holds that, so a splice is followed along the route.

use super::Form;
use super::draft::Draft;
use super::summary::Hours;
use crate::solver::instance::{Instance, Shift, Stop, Windows};
use crate::solver::route::gap::{Gap, Revision};
use crate::solver::units::{Cost, LARGEST_TERM, Time};
use crate::timing::{Choices, Step};

#[derive(Clone, Debug)]
pub(super) struct Dues {
    /// For the other rules of time.
    form: Form,
    /// By the number of stops in a head: what their lateness costs if each is as early as it can be.
    paid: Vec<Cost>,
}

impl Dues {
    pub fn beside(form: Form) -> Self {
        Self { form, paid: vec![0] }
    }

    #[inline(never)]
    pub fn update(&mut self, instance: &Instance, revision: Revision, gaps: &mut [Gap]) -> Hours {
        let Revision { shift, stops, unchanged } = revision;
        let hours = self.form.update(instance, revision, gaps);
        let kept = if has_trade_offs(instance, shift) { 0 } else { unchanged.head };
        self.paid.truncate(kept + 1);
        let mut sum = self.paid[kept];
        self.paid.extend(stops[kept..].iter().zip(&gaps[kept + 1..]).map(|(stop, next)| {
            sum += late_cost(&instance.windows[stop.site()], next.depart - stop.service);
            sum
        }));
        if has_trade_offs(instance, shift) && hours.are_on_time(shift) {
            return at_best_timing(instance, shift, &Draft::unchanged(stops, gaps), hours);
        }
        Hours { late_cost: sum, ..hours }
    }

    #[inline(never)]
    pub fn hours_with(&self, instance: &Instance, shift: &Shift, draft: &Draft) -> Hours {
        let hours = self.form.hours_along(instance, shift, draft);
        if !hours.are_on_time(shift) {
            Hours { late_cost: self.paid[draft.stops.len()], ..hours }
        } else if has_trade_offs(instance, shift) {
            at_best_timing(instance, shift, draft, hours)
        } else {
            Hours { late_cost: self.paid_with(instance, draft), ..hours }
        }
    }

    /// Follows the delay until a wait has taken it up.
    #[inline(always)]
    fn paid_with(&self, instance: &Instance, draft: &Draft) -> Cost {
        let replaced = &draft.replaced;
        let mut sum = self.paid[replaced.start];
        let mut serve = |arrival: Time, stop: &Stop| {
            let windows = &instance.windows[stop.site()];
            let start = windows.start(arrival);
            sum += late_cost(windows, start);
            start + stop.service
        };
        let mut arrival = draft.gaps[replaced.start].depart + draft.drives[0];
        for (stop, drive) in draft.splice().stops.iter().zip(&draft.drives[1..]) {
            arrival = serve(arrival, stop) + drive;
        }
        let count = draft.stops.len();
        for (position, (stop, next)) in draft.stops.iter().zip(&draft.gaps[1..]).enumerate().skip(replaced.end) {
            let departure = serve(arrival, stop);
            if departure == next.depart {
                return sum + self.paid[count] - self.paid[position + 1];
            }
            arrival = departure + next.duration;
        }
        sum
    }
}

/// Whether more is to it than to leave as early as possible.
#[inline(always)]
fn has_trade_offs(instance: &Instance, shift: &Shift) -> bool {
    shift.is_timed || !shift.breaks.is_empty() || instance.uses.release_times
}

#[inline(always)]
pub(in crate::solver) fn late_cost(windows: &Windows, start: Time) -> Cost {
    if start <= windows.due { 0 } else { (windows.late_rate * (start - windows.due) as f64).min(LARGEST_TERM) as Cost }
}

/// `shortest` are the route's hours if lateness is free.
fn at_best_timing(instance: &Instance, shift: &Shift, route: &Draft, shortest: Hours) -> Hours {
    let count = route.stop_count();
    if (0..count).all(|position| instance.windows[route.stop(position).site()].late_rate == 0.0) {
        return shortest;
    }
    let mut choices = Choices::new(&shift.breaks, shift.outset());
    for position in 0..count {
        let stop = route.stop(position);
        let windows = &instance.windows[stop.site()];
        choices.pass(&windows.step(route.drive(position), stop.service), windows.due, windows.late_rate);
        if let Some(ready) = route.release_at(instance, position) {
            choices.pass(&Step::until(ready), 0, 0.0);
        }
    }
    choices.pass(&Step::home(route.drive(count), shift.latest), 0, 0.0);
    let best = choices.best(&shift.pay()).expect("the summaries have found the route on time");
    let late_cost = best.late_cost.min(LARGEST_TERM * count as f64) as Cost;
    if shift.is_timed {
        Hours { duration: best.duration, waiting: best.waiting, late: 0, late_cost }
    } else {
        Hours { late_cost, ..shortest }
    }
}
