//! Tabu simulated annealing: one solution, and the loop that moves it.

mod excursion;

use std::cmp::Ordering;
use std::ops::Range;

use rand::RngExt;

use super::Rng;
use super::budget::Budget;
use super::operators::{MoveContext, Operator};
use super::preset::Settings;
use super::score::Penalty;
use super::snapshot::{Record, Snapshot};
use super::solution::Solution;
use super::tabu::TabuList;
use super::units::Cost;
use excursion::SavedRoutes;

/// Iterations at one temperature and penalty.
const BATCH: u64 = 16;

pub(super) struct Chain<'a> {
    pub solution: Solution<'a>,
    pub record: Record,
    context: MoveContext,
    settings: &'a Settings,
    tabu: TabuList,
    saved: SavedRoutes,
}

/// A part of the search, and how the temperature falls in it.
pub(super) struct Stretch {
    /// As fractions of the whole budget.
    pub progress: Range<f64>,
    /// As fractions of the cooling schedule.
    pub cooling: Range<f64>,
}

impl<'a> Chain<'a> {
    /// `solution` must be feasible.
    pub fn new(solution: Solution<'a>, settings: &'a Settings, rng: Rng) -> Self {
        let mut tabu = TabuList::new(settings.tabu_length);
        tabu.remember(solution.hash());
        Self {
            record: Record::of(&solution),
            solution,
            context: MoveContext::new(rng, settings.penalty, settings.shape),
            settings,
            tabu,
            saved: SavedRoutes::default(),
        }
    }

    /// Anneals to the end of `stretch`. `done` counts this thread's iterations. After each batch, `report` gets the
    /// best solution, the progress and the iterations.
    pub fn anneal(
        &mut self,
        stretch: &Stretch,
        budget: &Budget,
        done: &mut u64,
        mut report: impl FnMut(&Snapshot, f64, u64),
    ) {
        let (Stretch { progress: span, cooling }, settings) = (stretch, self.settings);
        // Threads must not share the counter's cache line while they run.
        let mut count = *done;
        loop {
            let (progress, left) = (budget.progress(count), budget.iterations_until(span.end, count));
            if progress >= span.end || left == 0 {
                return *done = count;
            }
            let along = ((progress - span.start) / (span.end - span.start)).max(0.0);
            let cooled = cooling.start + along * (cooling.end - cooling.start);
            let (temperature, neighbours) = (settings.temperature(cooled), settings.neighbours.min(left));
            if settings.excursions.contains(&cooled)
                && self.solution.is_feasible()
                && self.context.rng.random_bool(settings.excursion_chance)
            {
                count += self.excursion(temperature, left, budget);
            } else {
                for _ in (0..(BATCH.min(left) / neighbours).max(1)).take_while(|_| !budget.is_interrupted()) {
                    self.step(temperature, neighbours, budget);
                    count += neighbours;
                }
            }
            self.adapt_penalty();
            report(&self.record.best, progress, count);
        }
    }

    /// Draws `neighbours` neighbours, and moves to the fittest that is not tabu if the temperature allows.
    pub fn step(&mut self, temperature: f64, neighbours: u64, budget: &Budget) {
        let mut ceiling = self.ceiling(temperature);
        // A neighbour is not stored, but made again from its random state.
        let mut fittest = None;
        for number in 1..=neighbours {
            let operator = self.settings.operators.draw(&mut self.context.rng);
            let recipe = (operator, self.context.rng.clone(), ceiling);
            if let Some(fitness) = self.propose(operator, ceiling) {
                if number == neighbours || fitness == Cost::MIN {
                    return self.accept();
                }
                (fittest, ceiling) = (Some(recipe), fitness);
            }
            self.solution.undo();
            if number % BATCH == 0 && budget.is_interrupted() {
                break;
            }
        }
        if let Some((operator, rng, ceiling)) = fittest {
            let resumed = std::mem::replace(&mut self.context.rng, rng);
            let remade = self.propose(operator, ceiling);
            debug_assert!(remade.is_some(), "operators repeat themselves");
            self.context.rng = resumed;
            self.accept();
        }
    }

    /// The fitness that a neighbour must stay under. Drawing it first is Metropolis's rule all the same, and lets
    /// hopeless moves give up early.
    fn ceiling(&mut self, temperature: f64) -> Cost {
        let leeway = -temperature * (1.0 - self.context.rng.random::<f64>()).ln();
        self.fitness().saturating_add(leeway as Cost + 1).min(Penalty::PROHIBITIVE)
    }

    /// Makes a neighbour, and returns its fitness if it is acceptable. Serving more outranks any cost.
    fn propose(&mut self, operator: Operator, ceiling: Cost) -> Option<Cost> {
        operator.apply(&mut self.solution, &mut self.context, ceiling).then_some(())?;
        match self.solution.score().shortfall.cmp(&self.solution.committed().score.shortfall) {
            Ordering::Less => self.solution.is_feasible().then_some(Cost::MIN),
            Ordering::Equal => {
                Some(self.fitness()).filter(|&fitness| fitness < ceiling && !self.tabu.forbids(self.solution.hash()))
            }
            Ordering::Greater => None,
        }
    }

    fn accept(&mut self) {
        self.record.observe(&self.solution);
        self.solution.commit();
        self.tabu.remember(self.solution.hash());
    }

    fn fitness(&self) -> Cost {
        self.solution.fitness(&self.context.penalty)
    }

    /// Violations get dearer for as long as they last, so that the chain keeps finding feasible solutions.
    fn adapt_penalty(&mut self) {
        self.context.penalty = match self.solution.is_feasible() {
            true => self.settings.penalty,
            false => self.context.penalty.times(self.settings.penalty_growth),
        };
    }

    pub fn restart_from(&mut self, best: &Snapshot) {
        best.restore(&mut self.solution);
        self.record = Record::of(&self.solution);
    }

    /// Lets a new cycle find a best solution of its own.
    pub fn forget_best(&mut self) {
        if self.solution.is_feasible() {
            self.record = Record::of(&self.solution);
        }
    }
}
