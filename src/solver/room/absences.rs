//! Christiaens and Vanden Berghe's fleet minimisation: a task weighs as much as the time that it has spent unserved, so
//! the hard ones push their way in, and the easy ones that they push out soon find a place.

use crate::solver::Rng;
use crate::solver::budget::Budget;
use crate::solver::chain::leeway;
use crate::solver::operators::{MoveContext, displace};
use crate::solver::preset::Settings;
use crate::solver::snapshot::Record;
use crate::solver::solution::Solution;
use crate::solver::units::TaskId;

/// Among solutions that leave out as much, cost decides, at this part of the hottest temperature: short routes have room.
const HEAT: f64 = 0.3;

pub(super) struct AbsenceSearch<'a> {
    pub record: Record,
    /// How many tasks the best solution leaves out.
    pub fewest_out: usize,
    solution: Solution<'a>,
    context: MoveContext,
    temperature: f64,
    /// By task.
    absences: Vec<f64>,
}

impl<'a> AbsenceSearch<'a> {
    pub fn new(solution: Solution<'a>, settings: &Settings, rng: Rng) -> Self {
        Self {
            record: Record::of(&solution),
            fewest_out: solution.committed().unserved.len(),
            context: MoveContext::new(rng, settings.penalty, settings.moves),
            temperature: settings.hottest * HEAT,
            absences: vec![1.0; solution.instance.tasks.len()],
            solution,
        }
    }

    /// Stops early once all is served. Returns this thread's iterations, `done` included.
    pub fn run_until(&mut self, end: f64, budget: &Budget, mut done: u64) -> u64 {
        while self.fewest_out > 0 && budget.progress(done) < end {
            self.step();
            done += 1;
        }
        done
    }

    fn step(&mut self) {
        if displace(&mut self.solution, &mut self.context, &self.absences) && self.is_acceptable() {
            let is_record = self.solution.score().shortfall < self.record.best.score.shortfall;
            self.record.observe(&self.solution);
            self.solution.commit();
            if is_record {
                self.fewest_out = self.solution.committed().unserved.len();
            }
        } else {
            self.solution.undo();
        }
        for &task in &self.solution.committed().unserved {
            self.absences[task] += 1.0;
        }
    }

    fn is_acceptable(&mut self) -> bool {
        let solution = &self.solution;
        if !solution.is_feasible() {
            return false;
        }
        if solution.score().shortfall < solution.committed().score.shortfall {
            return true;
        }
        let weighted = |(task, change): (TaskId, i64)| change as f64 * self.absences[task];
        let added_weight: f64 = solution.shortfall_changes().map(weighted).sum();
        let added_cost = solution.score().cost - solution.committed().score.cost;
        added_weight < 0.0 || (added_weight == 0.0 && added_cost < leeway(self.temperature, &mut self.context.rng))
    }
}
