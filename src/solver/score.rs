//! How good a solution is.

use std::ops::{AddAssign, SubAssign};

use super::units::{Cost, Load, Time};

/// Violations are capped for each route, so that their sum over a fleet cannot overflow.
const WORST: i64 = 50_000_000_000_000;

/// The three violations that the search may pass through at a price, and those that it may not.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Violation {
    /// Load above capacity, summed over the stops.
    pub excess: Load,
    pub late: Time,
    /// Goods with no depot visit to come from or go to.
    pub stranded: Load,
    /// How many other rules are broken.
    pub forbidden: i64,
}

impl Violation {
    #[inline]
    pub fn new(excess: Load, late: Time, stranded: Load, forbidden: bool) -> Self {
        Self {
            excess: excess.min(WORST),
            late: late.min(WORST),
            stranded: stranded.min(WORST),
            forbidden: forbidden.into(),
        }
    }
}

impl AddAssign for Violation {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.excess += other.excess;
        self.late += other.late;
        self.stranded += other.stranded;
        self.forbidden += other.forbidden;
    }
}

impl SubAssign for Violation {
    #[inline]
    fn sub_assign(&mut self, other: Self) {
        self.excess -= other.excess;
        self.late -= other.late;
        self.stranded -= other.stranded;
        self.forbidden -= other.forbidden;
    }
}

/// The price of violations: the paper's β, in the solver's units.
#[derive(Clone, Copy, Debug)]
pub(super) struct Penalty {
    pub per_load: f64,
    pub per_time: f64,
}

impl Penalty {
    /// Dearer than any plan, and small enough to add up.
    pub const PROHIBITIVE: Cost = 1 << 60;

    #[inline]
    pub fn of(&self, violation: &Violation) -> Cost {
        if *violation == Violation::default() {
            return 0;
        }
        let price =
            (violation.excess + violation.stranded) as f64 * self.per_load + violation.late as f64 * self.per_time;
        if violation.forbidden > 0 {
            Self::PROHIBITIVE
        } else {
            (price as Cost).saturating_add(1).min(Self::PROHIBITIVE)
        }
    }

    pub fn times(self, factor: f64) -> Self {
        Self { per_load: self.per_load * factor, per_time: self.per_time * factor }
    }
}

/// Ranks feasible solutions: less is better.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    /// The unserved work of each rank of tasks.
    pub shortfall: Vec<i64>,
    pub cost: Cost,
}

impl Clone for Score {
    fn clone(&self) -> Self {
        Self { shortfall: self.shortfall.clone(), cost: self.cost }
    }

    /// Unlike the derived one, this allocates nothing.
    fn clone_from(&mut self, source: &Self) {
        self.shortfall.clone_from(&source.shortfall);
        self.cost = source.cost;
    }
}
