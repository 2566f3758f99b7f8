//! A bold move, polished before it is judged. Changing vehicles leaves a plan so untidy that a cool chain would never
//! accept it as it is, however good the plan that it leads to.

use super::Chain;
use crate::solver::budget::Budget;
use crate::solver::instance::Stop;
use crate::solver::operators::Operator;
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

impl Chain<'_, '_> {
    /// Returns how many iterations it made, at most `most`.
    pub(super) fn excursion(&mut self, temperature: f64, most: u64, budget: &Budget) -> u64 {
        let home = self.fitness();
        let operator = self.settings.bold_operators.draw(&mut self.context.rng);
        let boldest = home + (BOLDEST * self.settings.hottest) as Cost;
        let verdict = self.ceiling(JUDGING_HEAT * temperature);
        self.saved.shifts.clear();
        self.saved.has_served_more = false;

        let tries = TRIES.min(most);
        let mut attempts = (1..=tries).take_while(|_| !budget.is_interrupted());
        let Some(tried) = attempts.find(|_| self.advance(operator, boldest)) else { return tries };
        let polished = self.polish(home, most - tried, budget);
        self.context.focus.clear();
        if self.fitness() >= verdict && !self.saved.has_served_more {
            self.saved.restore(&mut self.solution);
            self.accept();
        }
        tried + polished
    }

    /// Gives up once it is back at the fitness `home`. Returns how many iterations it made, at most `most`.
    fn polish(&mut self, home: Cost, most: u64, budget: &Budget) -> u64 {
        let mut lowest = self.fitness();
        let mut count = 0;
        let mut fruitless = 0;
        while fruitless < PATIENCE && count < most && self.fitness() != home && !budget.is_interrupted() {
            let ceiling = self.ceiling(self.settings.coldest * POLISHING_HEAT);
            self.advance(Operator::Strings, ceiling);
            count += 1;
            fruitless = if self.fitness() < lowest { 0 } else { fruitless + 1 };
            lowest = lowest.min(self.fitness());
        }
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
        self.saved.save_changed(&self.solution);
        self.accept();
        true
    }
}

impl SavedRoutes {
    fn save_changed(&mut self, solution: &Solution) {
        for old in solution.old_routes() {
            if self.shifts.contains(&old.shift) {
                continue;
            }
            if self.stops.len() == self.shifts.len() {
                self.stops.push(Vec::new());
            }
            self.stops[self.shifts.len()].clone_from(&old.stops);
            self.shifts.push(old.shift);
        }
    }

    fn restore(&self, solution: &mut Solution) {
        solution.replace_routes(self.shifts.iter().copied().zip(&self.stops));
    }
}
