//! Tabu simulated annealing: one solution, and the loop that moves it.

use std::cmp::Ordering;
use std::ops::Range;

use rand::RngExt;

use super::Rng;
use super::budget::Budget;
use super::operators::Workshop;
use super::preset::{Settings, draw};
use super::score::Penalty;
use super::snapshot::Record;
use super::solution::Solution;
use super::tabu::TabuList;
use super::units::Cost;

/// Iterations between looks at the clock.
const BATCH: u64 = 16;

#[derive(Clone)]
pub(super) struct Chain<'a> {
    pub solution: Solution<'a>,
    pub record: Record,
    pub shop: Workshop,
    settings: &'a Settings,
    tabu: TabuList,
    pub mean: Cost,
}

/// A part of the search, and how the temperature falls in it.
#[derive(Clone)]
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
        Self { record: Record::of(&solution), solution, shop: Workshop::new(rng, settings.penalty), settings, tabu, mean: 0 }
    }

    /// Anneals to the end of `stretch`. `done` counts this thread's iterations.
    pub fn anneal(&mut self, stretch: &Stretch, budget: &Budget, done: &mut u64) {
        let Stretch { progress: span, cooling } = stretch;
        let (mut sum, mut n) = (0.0, 0.0);
        loop {
            sum += self.fitness() as f64; n += 1.0; self.mean = (sum / n) as Cost;
            let (progress, left) = (budget.progress(*done), budget.iterations_until(span.end, *done));
            if progress >= span.end || left == 0 {
                return;
            }
            let along = ((progress - span.start) / (span.end - span.start)).max(0.0);
            let temperature = self.settings.temperature(cooling.start + along * (cooling.end - cooling.start));
            let neighbours = self.settings.neighbours.min(left);
            for _ in 0..(BATCH.min(left) / neighbours).max(1) {
                self.step(temperature, neighbours, budget);
                *done += neighbours;
            }
            self.adapt_penalty();
        }
    }

    /// Draws `neighbours` neighbours, and moves to the fittest that is not tabu if the temperature allows.
    pub fn step(&mut self, temperature: f64, neighbours: u64, budget: &Budget) {
        // Drawing the threshold first is Metropolis's rule all the same, and lets hopeless moves give up early.
        let leeway = -temperature * (1.0 - self.shop.rng.random::<f64>()).ln();
        let mut ceiling = self.fitness().saturating_add(leeway as Cost + 1).min(Penalty::PROHIBITIVE);
        // A neighbour is not stored, but made again from its random state.
        let mut fittest = None;
        for number in 1..=neighbours {
            let recipe = (self.shop.rng.clone(), ceiling);
            if let Some(fitness) = self.propose(ceiling) {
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
        if let Some((rng, ceiling)) = fittest {
            let resumed = std::mem::replace(&mut self.shop.rng, rng);
            let remade = self.propose(ceiling);
            debug_assert!(remade.is_some(), "operators repeat themselves");
            self.shop.rng = resumed;
            self.accept();
        }
    }

    /// Makes a neighbour, and returns its fitness if it is acceptable. Serving more outranks any cost.
    fn propose(&mut self, ceiling: Cost) -> Option<Cost> {
        let operator = draw(&self.settings.operators, &mut self.shop.rng);
        operator.apply(&mut self.solution, &mut self.shop, ceiling).then_some(())?;
        match self.solution.score().shortfall.cmp(&self.solution.committed().score.shortfall) {
            Ordering::Less => self.solution.is_feasible().then_some(Cost::MIN),
            Ordering::Equal => Some(self.fitness()).filter(|&fitness| fitness < ceiling && !self.tabu.forbids(self.solution.hash())),
            Ordering::Greater => None,
        }
    }

    fn accept(&mut self) {
        self.record.observe(&self.solution);
        self.solution.commit();
        self.tabu.remember(self.solution.hash());
    }

    pub fn fitness(&self) -> Cost {
        self.solution.score().cost + self.shop.penalty.of(self.solution.violation())
    }

    /// Violations get dearer for as long as they last, so that the chain keeps finding feasible solutions.
    fn adapt_penalty(&mut self) {
        self.shop.penalty = match self.solution.is_feasible() {
            true => self.settings.penalty,
            false => self.shop.penalty.times(self.settings.penalty_growth),
        };
    }
}
