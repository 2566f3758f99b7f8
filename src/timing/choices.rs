//! The cheapest timing of a route. Leaving later saves waiting and makes stops later, and so can moving a break.

use smallvec::SmallVec;

use super::breaks::{Breaks, Onward, Outset, Rests};
use super::lateness::{Kinks, Lateness, added_by};
use super::step::Step;
use super::stretch::Stretch;
use super::ticks::{FOREVER, Time};
use super::tiers::Tier;

/// Past so many choices, those that differ in lateness alone count as the cheaper. Being on time stays exact.
const MOST_CHOICES: usize = 64;
/// Past so many after a promised call, the middling ones are dropped: the cheapest stay, and the quickest.
const MOST_PROMISED_CHOICES: usize = 32;

/// The stops that are not served in their first tier: the position of each, and of its tier.
pub(super) type Breaches = SmallVec<[(usize, usize); 2]>;

/// What the duration of a route costs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pay {
    /// Each a rate for every tick beyond a duration.
    pub rates: [(Time, f64); 2],
    pub longest: Time,
    /// Whether the shorter of two equally dear timings is the better, and not the one that ends earlier.
    pub prefers_short: bool,
}

impl Pay {
    #[inline]
    pub fn wages(&self, duration: Time) -> f64 {
        self.rates.iter().map(|&(free, rate)| rate * (duration - free).max(0) as f64).sum()
    }

    /// The longest that a route could be kept waiting for these `wages`.
    pub fn most_time_for(&self, wages: f64) -> Time {
        let rate = self.least_rate();
        if wages == 0.0 {
            0
        } else if rate > 0.0 {
            FOREVER.min((wages / rate).ceil() as Time)
        } else {
            FOREVER
        }
    }

    /// The least that any tick of the duration costs.
    fn least_rate(&self) -> f64 {
        self.rates.iter().filter(|&&(free, _)| free == 0).map(|&(_, rate)| rate).sum()
    }

    /// The most that one does. Infinite under a limit, which any tick may break.
    fn greatest_rate(&self) -> f64 {
        if self.longest < FOREVER { f64::INFINITY } else { self.rates.iter().map(|&(_, rate)| rate).sum() }
    }

    /// Whether the duration has neither a price nor a limit.
    pub fn is_indifferent(&self) -> bool {
        self.longest >= FOREVER && !self.prefers_short && self.rates.iter().all(|&(_, rate)| rate == 0.0)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Timing {
    pub departure: Time,
    pub duration: Time,
    pub waiting: Time,
    pub late_cost: f64,
    /// With the pay.
    pub(super) cost: f64,
    last_rest: Option<u32>,
    last_breach: Option<u32>,
}

#[derive(Clone, Copy)]
struct Choice {
    stretch: Stretch,
    /// With the price of its breaches.
    lateness: Lateness,
    last_rest: Option<u32>,
    last_breach: Option<u32>,
}

#[derive(Clone, Copy)]
struct BreachLink {
    /// The stop's position, and its tier's.
    breach: (usize, usize),
    /// Of this one and all earlier.
    price: f64,
    earlier: Option<u32>,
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
    /// The chains of their breaches, the most that one may cost, and the least that one was refused for.
    breaches: SmallVec<[BreachLink; 8]>,
    allowance: f64,
    least_refused: f64,
    /// The least that leaving a tick later saves, and the most that leaving a tick earlier costs.
    wage_rates: [f64; 2],
}

impl<'a> Choices<'a> {
    pub fn new(breaks: &'a Breaks, outset: Outset) -> Self {
        let mut choices = Self {
            breaks,
            list: SmallVec::new(),
            kinks: Kinks::default(),
            rests: SmallVec::new(),
            breaches: SmallVec::new(),
            allowance: 0.0,
            least_refused: f64::INFINITY,
            wage_rates: [0.0, f64::INFINITY],
        };
        breaks.begin(outset, &mut |stretch, rests| {
            let last_rest = choices.link(rests, None);
            choices.list.push(Choice { stretch, lateness: Lateness::default(), last_rest, last_breach: None });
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

    /// As [`Self::pass`], for the stop at `position`, which is served in any of its `tiers` that the allowance pays for.
    #[inline(always)]
    pub fn pass_within(&mut self, tiers: &[Tier], position: usize, step: &Step, due: Time, rate: f64) {
        let [first, second, ..] = tiers else { return self.pass(step, due, rate) };
        let price = second.price - first.price;
        if price > self.allowance {
            self.least_refused = self.least_refused.min(price);
            self.pass(&Step::among(step.drive, &first.windows, step.service), due, rate);
        } else {
            self.branch_by_tier(tiers, position, step, due, rate);
        }
    }

    #[inline(never)]
    fn branch_by_tier(&mut self, tiers: &[Tier], position: usize, step: &Step, due: Time, rate: f64) {
        let breaks = self.breaks;
        for before in &std::mem::take(&mut self.list) {
            let paid = before.last_breach.map_or(0.0, |link| self.breaches[link as usize].price);
            for (number, tier) in tiers.iter().enumerate() {
                let extra = tier.price - tiers[0].price;
                let price = paid + extra;
                if price > self.allowance {
                    self.least_refused = self.least_refused.min(price);
                    break;
                }
                let mut charged = *before;
                if number > 0 {
                    self.breaches.push(BreachLink { breach: (position, number), price, earlier: before.last_breach });
                    charged.last_breach = Some(self.breaches.len() as u32 - 1);
                    charged.lateness.least += extra;
                }
                let mut add = |stretch: Stretch, rests: &Rests| {
                    let lateness = self.kinks.add(charged.lateness, &stretch, due + step.service, rate);
                    let choice = Choice { stretch, lateness, last_rest: self.link(rests, before.last_rest), ..charged };
                    let choice = self.absorb_into(choice, false);
                    self.list.push(choice);
                };
                let step = Step::among(step.drive, &tier.windows, step.service);
                match breaks.onward(&before.stretch, &step) {
                    Onward::TooLate => {}
                    Onward::Branching => breaks.advance(&before.stretch, &step, &mut add),
                    Onward::Straight(stretch) => {
                        add(stretch, &Rests::new());
                        if stretch.is_as_free_as(&before.stretch) {
                            break;
                        }
                    }
                }
            }
        }
        if self.list.len() > MOST_PROMISED_CHOICES {
            self.thin_out();
        }
    }

    #[cold]
    fn thin_out(&mut self) {
        self.list.sort_by(|a, b| a.lateness.least.total_cmp(&b.lateness.least));
        self.list[MOST_PROMISED_CHOICES / 2..].sort_by_key(|choice| choice.stretch.earliest_end);
        self.list.truncate(MOST_PROMISED_CHOICES * 3 / 4);
    }

    /// Lets each choice spend so much on breaches, which are weighed against `pay`.
    pub(super) fn allow(&mut self, allowance: f64, pay: &Pay) {
        self.allowance = allowance;
        self.wage_rates = [pay.least_rate(), pay.greatest_rate()];
    }

    /// No choice that was beyond the allowance has spent less. Infinite if none was.
    pub(super) fn least_refused(&self) -> f64 {
        self.least_refused
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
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
        if one.last_breach != other.last_breach {
            return if self.outweighs(one, other) { Some(*one) } else { self.outweighs(other, one).then_some(*other) };
        }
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

    /// Whether `one` can end whenever `other` does, and then costs no more, wages included. Without those, each promise
    /// that holds the departure back would leave one more choice.
    #[inline(always)]
    fn outweighs(&self, one: &Choice, other: &Choice) -> bool {
        let Some(leeway) = one.stretch.leeway_over(&other.stretch) else { return false };
        let [least_rate, greatest_rate] = self.wage_rates;
        let extra_wages = -leeway as f64 * if leeway < 0 { greatest_rate } else { least_rate };
        if one.lateness.is_flat() {
            return one.lateness.least + extra_wages <= other.lateness.least;
        }
        // Leaving later would make its stops later, so that saves nothing for certain.
        let mut with_wages = one.lateness;
        with_wages.least += extra_wages.max(0.0);
        self.kinks.is_at_most(with_wages, other.lateness, one.stretch.latest_start.min(other.stretch.latest_start))
    }

    /// The cheapest timing, if any is on time. Of equal ones it ends earliest, and then leaves latest.
    pub fn best(&self, pay: &Pay) -> Option<Timing> {
        let rank = |timing: &Timing| {
            let duration = if pay.prefers_short { timing.duration } else { 0 };
            (timing.cost, duration, timing.departure + timing.duration, -timing.departure)
        };
        let mut best: Option<Timing> = None;
        for &Choice { stretch, lateness, last_rest, last_breach } in &self.list {
            let end = stretch.earliest_end;
            // Leaving later than this only makes the route end later.
            let latest = end - stretch.duration();
            let kinks = self.kinks.before(lateness, latest);
            let bends = [pay.rates[0].0, pay.rates[1].0, pay.longest].map(|duration| end - duration);
            let earlier = kinks.iter().map(|kink| kink.time).chain(bends.into_iter().filter(|_| !kinks.is_empty()));
            for departure in [latest].into_iter().chain(earlier.filter(|&time| time < latest)) {
                let duration = end - departure;
                let late_cost = lateness.least + added_by(&kinks, departure);
                let cost = pay.wages(duration) + late_cost;
                let waiting = duration - stretch.busy;
                let timing = Timing { departure, duration, waiting, late_cost, cost, last_rest, last_breach };
                if duration <= pay.longest && best.is_none_or(|best| rank(&timing) < rank(&best)) {
                    best = Some(timing);
                }
            }
        }
        best
    }

    pub(super) fn breaches_of(&self, timing: &Timing) -> Breaches {
        let at = |link: Option<u32>| link.map(|position| self.breaches[position as usize]);
        std::iter::successors(at(timing.last_breach), |link| at(link.earlier)).map(|link| link.breach).collect()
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
