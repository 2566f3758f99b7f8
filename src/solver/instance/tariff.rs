//! What a route costs.

use super::maps::Leg;
use crate::solver::score::Penalty;
use crate::solver::units::{Cost, Distance, LARGEST_TERM, Rate, Time};

/// The most that the driving of one route counts for, so that the sum over a fleet cannot overflow.
const DEAREST_DRIVING: f64 = 1000.0 * LARGEST_TERM;

/// What a route lacks of its minimum is charged less one part in this many. So of two routes that are both paid the
/// minimum the shorter wins, and keeps room for more calls.
const TIE_BREAK: Cost = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::solver) struct Tariff {
    /// With the pay for the calls that have been made.
    pub fixed: Cost,
    pub per_call: Cost,
    pub minimum: Cost,
    pub per_distance: Rate,
    pub per_time: Rate,
    /// What a driver who is paid for the detour only would drive anyway.
    pub free_distance: Distance,
    pub free_time: Time,
    /// For each tick.
    pub overtime: Surcharge,
    /// For each squared tick. It steers the search, and is no part of the plan's cost.
    pub balance: Surcharge,
}

/// For the duration beyond `after`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::solver) struct Surcharge {
    pub after: Time,
    pub rate: Rate,
}

impl Surcharge {
    pub const NONE: Self = Self { after: Time::MAX, rate: Rate(0.0) };

    fn excess(&self, duration: Time) -> f64 {
        duration.saturating_sub(self.after).max(0) as f64
    }
}

impl Tariff {
    /// What any route costs.
    pub fn least(&self) -> Cost {
        self.fixed.max(self.minimum)
    }

    /// Of a whole route.
    #[inline(always)]
    pub fn cost(&self, distance: Distance, duration: Time, calls: u32) -> Cost {
        let mut cost = self.earned(distance, duration, calls);
        if cost < self.minimum {
            cost = self.minimum - (self.minimum - cost) / TIE_BREAK;
        }
        if duration > self.balance.after {
            std::hint::cold_path();
            cost += self.balance_charge(duration).min(DEAREST_DRIVING) as Cost;
        }
        cost
    }

    /// By all terms but the minimum.
    #[inline(always)]
    pub fn earned(&self, distance: Distance, duration: Time, calls: u32) -> Cost {
        let paid =
            Leg { distance: (distance - self.free_distance).max(0), duration: (duration - self.free_time).max(0) };
        let mut cost = self.running_cost(paid);
        if duration > self.overtime.after {
            std::hint::cold_path();
            cost += self.overtime.rate.0 * self.overtime.excess(duration);
        }
        self.fixed + self.per_call * Cost::from(calls) + cost.min(DEAREST_DRIVING) as Cost
    }

    /// How much more such a route can do for no more than its minimum.
    #[inline(always)]
    pub fn unearned(&self, distance: Distance, duration: Time, calls: u32) -> Cost {
        if self.minimum == 0 { 0 } else { (self.minimum - self.earned(distance, duration, calls)).max(0) }
    }

    /// The part of its cost that only steers the search.
    pub fn steering(&self, distance: Distance, duration: Time, calls: u32) -> f64 {
        self.balance_charge(duration) - (self.unearned(distance, duration, calls) / TIE_BREAK) as f64
    }

    #[inline(always)]
    fn balance_charge(&self, duration: Time) -> f64 {
        self.balance.rate.0 * self.balance.excess(duration).powi(2)
    }

    /// No less is added to the cost of a route of this `duration` by more work than it has waiting.
    #[inline(always)]
    pub fn least_pay(&self, duration: Time, beyond_waiting: Time) -> Cost {
        let unpaid = (self.free_time - duration).max(0);
        (self.per_time.0 * (beyond_waiting - unpaid).max(0) as f64).min(DEAREST_DRIVING) as Cost
    }

    /// The most distance that `allowance` pays for, on top of `driven`.
    #[inline(always)]
    pub fn distance_worth(&self, allowance: Cost, driven: Distance) -> Distance {
        let paid = match self.per_distance {
            Rate(1.0) => allowance,
            Rate(rate) => (allowance as f64 / rate).min(Penalty::PROHIBITIVE as f64) as Distance,
        };
        paid.saturating_add((self.free_distance - driven).max(0))
    }

    #[inline(always)]
    pub fn running_cost(&self, leg: Leg) -> f64 {
        self.per_distance.0 * leg.distance as f64 + self.per_time.0 * leg.duration as f64
    }
}
