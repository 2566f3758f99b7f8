//! Keeps the price of violations where the chain keeps finding feasible solutions.

use super::Chain;

/// Where recreating may overload, its price rises by this after each batch that ends overloaded, and falls by it after
/// any other. So about half of them do.
const STEP: f64 = 1.02;
/// It stays within this factor of its first value.
const RANGE: f64 = 1e4;

impl Chain<'_, '_> {
    pub(super) fn adapt_penalty(&mut self) {
        let settings = self.settings;
        let first = settings.penalty;
        let violation = self.solution.violation();
        let is_overloaded = violation.overload + violation.stranded > 0;
        let penalty = &mut self.context.penalty;
        let growing = |price: f64, first: f64, lasts: bool| if lasts { price * settings.penalty_growth } else { first };
        penalty.per_time = growing(penalty.per_time, first.per_time, violation.late > 0);
        penalty.per_load = if settings.moves.may_overload {
            let balanced = if is_overloaded { penalty.per_load * STEP } else { penalty.per_load / STEP };
            balanced.clamp(first.per_load / RANGE, first.per_load * RANGE)
        } else {
            growing(penalty.per_load, first.per_load, is_overloaded)
        };
    }
}
