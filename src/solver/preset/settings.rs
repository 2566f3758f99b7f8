//! What a preset settles.

use std::ops::Range;

use crate::solver::operators::{MoveSettings, Operator};
use crate::solver::score::Penalty;
use crate::solver::weighted_choice::WeightedChoice;

/// The last part of a continuous cooling, and how much further it takes the temperature down.
pub(super) const QUENCH: f64 = 0.1;
const QUENCH_DEPTH: f64 = 0.2;
/// In seconds.
pub(super) const LONGEST_NATURAL_TIME: f64 = 50.0;

pub(in crate::solver) struct Settings {
    pub operators: WeightedChoice<Operator>,
    pub moves: MoveSettings,
    /// Drawn in each step: the paper's Nu.
    pub neighbours: u64,
    pub tabu_length: usize,
    pub penalty: Penalty,
    /// What the penalty is multiplied by after each batch that ends infeasible.
    pub penalty_growth: f64,
    /// Up to this part of the cooling, leaving an optional task out counts for more than it costs. No task pays for a new
    /// route, but a route that does not pay withers by itself.
    pub skip_premium_until: f64,
    pub hottest: f64,
    pub coldest: f64,
    /// How many temperatures there are. Without stages the fall is continuous, and ends in a quench.
    pub stages: Option<u64>,
    /// The cooling is cut into this many rounds.
    pub rounds: u64,
    /// From this part of the cooling on, each round starts from the best solution so far.
    pub restarts_from: f64,
    /// A longer search cools several times, for about this many iterations each.
    pub cycle_length: u64,
    /// The part of the cooling that has excursions, how often one takes the place of a batch, and what it starts with.
    pub excursions: Range<f64>,
    pub excursion_chance: f64,
    pub bold_operators: WeightedChoice<Operator>,
    /// The most of the budget that goes into making room for unserved tasks.
    pub room_share: f64,
    /// With this many tasks for each thread, the threads divide the solution among them.
    pub region_size: usize,
}

/// What a search starts from, besides its first plan.
#[derive(Clone, Copy, Default)]
pub(in crate::solver) struct Outset {
    /// Whether the first plan builds on given routes.
    pub is_warm: bool,
    pub has_several_threads: bool,
    /// Whether tasks are out that could be served in the place of others.
    pub is_crowded: bool,
}

impl Settings {
    pub fn cycles(&self, iterations: u64) -> u64 {
        (iterations / self.cycle_length).clamp(1, u32::MAX.into())
    }

    /// Falls from 1 to 0.
    pub fn skip_premium(&self, cooled: f64) -> f64 {
        if cooled < self.skip_premium_until { 1.0 - cooled / self.skip_premium_until } else { 0.0 }
    }

    /// `cooled` runs from 0 to 1.
    pub fn temperature(&self, cooled: f64) -> f64 {
        let falling = |along: f64| self.hottest * (self.coldest / self.hottest).powf(along);
        match self.stages {
            Some(stages) => falling((cooled * stages as f64 + 1e-9).floor() / stages as f64),
            None if cooled < 1.0 - QUENCH => falling(cooled / (1.0 - QUENCH)),
            None => self.coldest * QUENCH_DEPTH.powf(1.0 - (1.0 - cooled) / QUENCH),
        }
    }
}
