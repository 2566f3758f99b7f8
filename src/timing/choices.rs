//! The cheapest timing of a route. Leaving later saves waiting and makes stops later, and so can moving a break.

use smallvec::SmallVec;

use super::breaks::{Breaks, Onward, Outset, Rests};
use super::lateness::{Kinks, Lateness, added_by};
use super::step::Step;
use super::stretch::Stretch;
use super::ticks::Time;

/// Past so many choices, those that differ in lateness alone count as the cheaper. Being on time stays exact.
const MOST_CHOICES: usize = 64;

/// What the duration of a route costs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pay {
    /// Each a rate for every tick beyond a duration.
    pub rates: [(Time, f64); 2],
    pub longest: Time,
    /// Whether the shorter of two equally dear timings is the better, and not the one that ends earlier.
    pub prefers_short: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Timing {
    pub departure: Time,
    pub duration: Time,
    pub waiting: Time,
    pub late_cost: f64,
    /// With the pay.
    cost: f64,
    last_rest: Option<u32>,
}

#[derive(Clone, Copy)]
struct Choice {
    stretch: Stretch,
    lateness: Lateness,
    last_rest: Option<u32>,
}

#[derive(Clone, Copy)]
struct RestLink {
    /// The break's position, and its start.
    rest: (usize, Time),
    earlier: Option<u32>,
}

/// The ways to drive a route so far that could still be the cheapest.
pub(crate) struct Choices<'a> {
    breaks: &'a Breaks,
    list: SmallVec<[Choice; 3]>,
    kinks: Kinks,
    /// The chains of the choices' breaks.
    rests: SmallVec<[RestLink; 8]>,
}

impl<'a> Choices<'a> {
    pub fn new(breaks: &'a Breaks, outset: Outset) -> Self {
        let mut choices = Self { breaks, list: SmallVec::new(), kinks: Kinks::default(), rests: SmallVec::new() };
        breaks.begin(outset, &mut |stretch, rests| {
            let last_rest = choices.link(rests, None);
            choices.list.push(Choice { stretch, lateness: Lateness::default(), last_rest });
        });
        choices
    }

    /// Goes on by `step`, whose service costs `rate` for each tick that it starts after `due`.
    #[inline(always)]
    pub fn pass(&mut self, step: &Step, due: Time, rate: f64) {
        if let [only] = &mut self.list[..]
            && let Onward::Straight(stretch) = self.breaks.onward(&only.stretch, step)
        {
            only.stretch = stretch;
            only.lateness = self.kinks.add(only.lateness, &stretch, due + step.service, rate);
        } else {
            self.branch(step, due, rate);
        }
    }

    #[inline(never)]
    fn branch(&mut self, step: &Step, due: Time, rate: f64) {
        let breaks = self.breaks;
        let earlier = std::mem::take(&mut self.list);
        let is_crowded = earlier.len() > MOST_CHOICES;
        for before in &earlier {
            breaks.advance(&before.stretch, step, &mut |stretch, rests| {
                let mut choice = Choice { stretch, last_rest: self.link(rests, before.last_rest), ..*before };
                choice.lateness = self.kinks.add(before.lateness, &stretch, due + step.service, rate);
                if is_crowded || stretch.is_worth_comparing(self.list.len(), &before.stretch) {
                    choice = self.absorb_into(choice, is_crowded);
                }
                self.list.push(choice);
            });
        }
    }

    #[inline(always)]
    fn link(&mut self, rests: &Rests, mut last: Option<u32>) -> Option<u32> {
        for &rest in rests {
            self.rests.push(RestLink { rest, earlier: last });
            last = Some(self.rests.len() as u32 - 1);
        }
        last
    }

    /// Takes out the choices that one can stand for together with `choice`, and returns that one.
    fn absorb_into(&mut self, mut choice: Choice, ignores_lateness: bool) -> Choice {
        for position in (0..self.list.len()).rev() {
            if let Some(united) = self.united(&self.list[position], &choice, ignores_lateness) {
                choice = united;
                self.list.remove(position);
            }
        }
        choice
    }

    fn united(&self, one: &Choice, other: &Choice, ignores_lateness: bool) -> Option<Choice> {
        let stretch = one.stretch.united_with(&other.stretch)?;
        let beats = |a: &Choice, b: &Choice| {
            a.stretch.beats(&b.stretch)
                && (ignores_lateness || self.kinks.is_at_most(a.lateness, b.lateness, b.stretch.latest_start))
        };
        if beats(one, other) {
            Some(*one)
        } else if beats(other, one) {
            Some(*other)
        } else if ignores_lateness || one.lateness == other.lateness {
            // Its breaks are those of neither. That needs several departures, so a run from a single one has them right.
            let cheaper = if one.lateness.least <= other.lateness.least { one } else { other };
            Some(Choice { stretch, ..*cheaper })
        } else {
            None
        }
    }

    /// The cheapest timing, if any is on time. Of equal ones it ends earliest, and then leaves latest.
    pub fn best(&self, pay: &Pay) -> Option<Timing> {
        let rank = |timing: &Timing| {
            let duration = if pay.prefers_short { timing.duration } else { 0 };
            (timing.cost, duration, timing.departure + timing.duration, -timing.departure)
        };
        let mut best: Option<Timing> = None;
        for &Choice { stretch, lateness, last_rest } in &self.list {
            let end = stretch.earliest_end;
            // Leaving later than this only makes the route end later.
            let latest = end - stretch.duration();
            let kinks = self.kinks.before(lateness, latest);
            let bends = [pay.rates[0].0, pay.rates[1].0, pay.longest].map(|duration| end - duration);
            let earlier = kinks.iter().map(|kink| kink.time).chain(bends.into_iter().filter(|_| !kinks.is_empty()));
            for departure in [latest].into_iter().chain(earlier.filter(|&time| time < latest)) {
                let duration = end - departure;
                let late_cost = lateness.least + added_by(&kinks, departure);
                let wages: f64 = pay.rates.iter().map(|&(free, rate)| rate * (duration - free).max(0) as f64).sum();
                let waiting = duration - stretch.busy;
                let timing = Timing { departure, duration, waiting, late_cost, cost: wages + late_cost, last_rest };
                if duration <= pay.longest && best.is_none_or(|best| rank(&timing) < rank(&best)) {
                    best = Some(timing);
                }
            }
        }
        best
    }

    /// The positions and starts of its breaks, in order. They hold only if there was a single departure to choose from.
    pub(super) fn rests_of(&self, timing: &Timing) -> Vec<(usize, Time)> {
        let at = |link: Option<u32>| link.map(|position| self.rests[position as usize]);
        let mut rests: Vec<_> =
            std::iter::successors(at(timing.last_rest), |link| at(link.earlier)).map(|link| link.rest).collect();
        rests.reverse();
        rests
    }
}
