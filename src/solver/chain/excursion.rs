//! A bold move, polished before it is judged. Changing vehicles leaves a plan so untidy that a cool chain would never
//! accept it as it is, however good the plan that it leads to.

use super::Chain;
use crate::solver::budget::Budget;
use crate::solver::operators::Operator;
use crate::solver::route::Stop;
use crate::solver::solution::Solution;
use crate::solver::units::{Cost, ShiftId};

/// How far a bold move may raise the cost, in units of the hottest temperature.
const BOLDEST: f64 = 3.0;
/// Polishing ends after this many tries without a gain.
const PATIENCE: u64 = 15;
/// Polishing runs at this part of the coldest temperature, and the result is judged at this part of the current one.
const POLISHING_HEAT: f64 = 0.67;
const JUDGING_HEAT: f64 = 0.5;
/// Tries at finding a bold move that is not hopeless.
const TRIES: u64 = 30;

/// The routes that an excursion has changed, as they were before it.
#[derive(Default)]
pub(super) struct SavedRoutes {
    shifts: Vec<ShiftId>,
    /// Side by side with `shifts`. Any beyond those are spare buffers.
    stops: Vec<Vec<Stop>>,
    /// Then there is no going back, whatever it has cost.
    has_served_more: bool,
}

impl Chain<'_> {
    /// Returns how many iterations it made, at most `most`.
    pub(super) fn excursion(&mut self, temperature: f64, most: u64, budget: &Budget) -> u64 {
        let (settings, home) = (self.settings, self.fitness());
        let (operator, limit) =
            (settings.bold_operators.draw(&mut self.context.rng), home + (BOLDEST * settings.hottest) as Cost);
        let verdict = self.ceiling(JUDGING_HEAT * temperature);
        self.saved.shifts.clear();
        self.context.focus.clear();
        let Some(mut count) =
            (1..=TRIES.min(most)).take_while(|_| !budget.is_interrupted()).find(|_| self.advance(operator, limit))
        else {
            return TRIES.min(most);
        };

        let (mut lowest, mut fruitless) = (self.fitness(), 0);
        while fruitless < PATIENCE && count < most && self.fitness() != home {
            let ceiling = self.ceiling(settings.coldest * POLISHING_HEAT);
            self.advance(Operator::Strings, ceiling);
            (count, fruitless) = (count + 1, if self.fitness() < lowest { 0 } else { fruitless + 1 });
            lowest = lowest.min(self.fitness());
            if budget.is_interrupted() {
                break;
            }
        }
        self.context.focus.clear();
        if self.fitness() >= verdict && !self.saved.has_served_more {
            self.saved.go_back(&mut self.solution);
            self.accept();
        }
        self.saved.has_served_more = false;
        count
    }

    /// Moves to a neighbour if it is acceptable. The first such move sets where the later ones look.
    fn advance(&mut self, operator: Operator, ceiling: Cost) -> bool {
        let Some(fitness) = self.propose(operator, ceiling) else {
            self.solution.undo();
            return false;
        };
        if self.context.focus.is_empty() {
            self.context.focus.extend(self.solution.changed_tasks());
        }
        self.saved.has_served_more |= fitness == Cost::MIN;
        self.saved.note(&self.solution);
        self.accept();
        true
    }
}

impl SavedRoutes {
    fn note(&mut self, solution: &Solution) {
        for old in solution.old_routes() {
            if !self.shifts.contains(&old.shift) {
                self.stops.resize_with(self.stops.len().max(self.shifts.len() + 1), Vec::new);
                self.stops[self.shifts.len()].clone_from(&old.stops);
                self.shifts.push(old.shift);
            }
        }
    }

    fn go_back(&self, solution: &mut Solution) {
        solution.replace_routes(self.shifts.iter().copied().zip(&self.stops));
    }
}
