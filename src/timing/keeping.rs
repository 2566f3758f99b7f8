//! Which promises to keep, for stops in a given order. Waiting for one may cost wages, and make the route late for others.

use super::breaks::{Breaks, Outset};
use super::choices::{Breaches, Choices, Pay, Timing};
use super::ticks::FOREVER;

/// The cheapest timing. Its `late_cost` includes what its breaches cost beyond each stop's first tier.
pub(crate) struct Keeping {
    pub timing: Timing,
    pub(super) breaches: Breaches,
}

impl Keeping {
    /// Of the route that `walk` passes along, whose wages and lateness cost `floor` if promises are ignored. None if no
    /// timing was found that is on time.
    #[inline]
    pub fn best(breaks: &Breaks, outset: Outset, pay: &Pay, floor: f64, walk: impl Fn(&mut Choices)) -> Option<Self> {
        // A limit on the duration leaves far more choices to compare, and seldom decides between them.
        let unlimited = Self::cheapest(breaks, outset, &Pay { longest: FOREVER, ..*pay }, floor, &walk)?;
        if unlimited.timing.duration <= pay.longest {
            return Some(unlimited);
        }
        Self::cheapest(breaks, outset, pay, floor, &walk)
    }

    /// Most routes break few promises, and the ways to time one multiply with those that it may break. So it is walked
    /// with no allowance for breaches, then with a growing one until it is on time, and last with all that could pay.
    fn cheapest(breaks: &Breaks, outset: Outset, pay: &Pay, floor: f64, walk: impl Fn(&mut Choices)) -> Option<Self> {
        let mut best: Option<Self> = None;
        let mut allowance = 0.0;
        loop {
            let mut choices = Choices::new(breaks, outset);
            choices.allow(allowance, pay);
            walk(&mut choices);
            if let Some(timing) = choices.best(pay)
                && best.as_ref().is_none_or(|best| timing.cost < best.timing.cost)
            {
                best = Some(Self { breaches: choices.breaches_of(&timing), timing });
            }
            let to_gain = best.as_ref().map_or(f64::INFINITY, |best| best.timing.cost - floor);
            if choices.least_refused() >= to_gain {
                return best;
            }
            allowance = if best.is_some() { to_gain } else { choices.least_refused().max(2.0 * allowance) };
        }
    }
}
