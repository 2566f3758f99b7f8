//! The settings of the one engine. A preset is data, not a second solver.

use rand::RngExt;

use super::Rng;
use super::instance::Instance;
use super::operators::Operator;
use super::score::Penalty;
use super::units::TICKS_PER_SECOND;
use crate::model::Preset;

macro_rules! tune {
    ($name:ident, $default:expr) => {{
        static VALUE: std::sync::LazyLock<Option<f64>> =
            std::sync::LazyLock::new(|| std::env::var(concat!("T_", stringify!($name))).ok().map(|v| v.parse().unwrap()));
        VALUE.unwrap_or($default)
    }};
}
pub(super) use tune;

pub(super) struct Settings {
    /// Whether the first plan is the paper's dynamic greedy one, or made by cheapest insertion.
    pub greedy_start: bool,
    /// Each with its weight.
    pub operators: Vec<(Operator, f64)>,
    /// Drawn in each step: the paper's Nu.
    pub neighbours: u64,
    pub tabu_length: usize,
    pub penalty: Penalty,
    /// What the penalty is multiplied by after each batch that ends infeasible.
    pub penalty_growth: f64,
    pub hottest: f64,
    pub coldest: f64,
    /// How many temperatures there are, if the fall is not continuous.
    pub stages: Option<u64>,
    /// How many iterations the search makes if no limit is given.
    pub natural_length: u64,
}

impl Settings {
    pub fn of(preset: Preset, instance: &Instance) -> Self {
        match preset {
            Preset::Default => Self::tuned(instance),
            Preset::Paper => Self::published(instance),
        }
    }

    fn published(instance: &Instance) -> Self {
        use Operator::{ChangeVehicle, Exchange, Relocate, RelocateSplit, Repair};
        const BETA: f64 = 4.0;
        const COOLING_RATE: f64 = 0.93;
        const STEPS_PER_TEMPERATURE: u64 = 30;
        let (hottest, coldest, scales) = (100.0f64, 0.1, &instance.scales);
        let stages = (coldest / hottest).log(COOLING_RATE).ceil();
        let neighbours = 2 * instance.tasks.len() as u64 + 150;
        Self {
            greedy_start: true,
            operators: [Relocate, RelocateSplit, Exchange, Repair, ChangeVehicle].map(|operator| (operator, 1.0)).into(),
            neighbours,
            tabu_length: 8,
            penalty: Penalty { per_load: BETA * scales.cost / scales.load[0], per_time: BETA * scales.cost / TICKS_PER_SECOND },
            penalty_growth: 1.0,
            hottest: hottest * scales.cost,
            coldest: hottest * COOLING_RATE.powf(stages) * scales.cost,
            stages: Some(stages as u64),
            natural_length: stages as u64 * STEPS_PER_TEMPERATURE * neighbours,
        }
    }

    fn tuned(instance: &Instance) -> Self {
        let tasks = instance.tasks.len() as f64;
        let (typical_cost, typical_leg) = instance.typical_leg();
        let typical_load = instance.tasks.iter().map(|task| task.lots.load(task.lots.whole, 0) as f64).sum::<f64>() / tasks.max(1.0);
        let beta = tune!(beta, 4.0) * typical_cost;
        Self {
            greedy_start: false,
            operators: vec![
                (Operator::Strings, tune!(w_strings, 100.0)),
                (Operator::Trade, tune!(w_trade, 10.0)),
                (Operator::Open, tune!(w_open, 3.0)),
                (Operator::Close, tune!(w_close, 1.0)),
                (Operator::Relocate, tune!(w_relocate, 1.0)),
                (Operator::RelocateSplit, tune!(w_split, 1.0)),
                (Operator::Exchange, tune!(w_exchange, 1.0)),
                (Operator::Repair, tune!(w_repair, 1.0)),
                (Operator::ChangeVehicle, if instance.single_trips { 0.0 } else { tune!(w_change, 1.0) }),
            ],
            neighbours: 1,
            tabu_length: tune!(tabu, 8.0) as usize,
            penalty: Penalty { per_load: beta / typical_load.max(1.0), per_time: beta / typical_leg.duration as f64 },
            penalty_growth: tune!(growth, 1.2),
            hottest: tune!(hot, 1.0) * typical_cost,
            coldest: tune!(cold, 0.03) * typical_cost,
            stages: None,
            natural_length: (2000.0 + 200.0 * tasks * tasks) as u64,
        }
    }

    /// `along` runs from 0 to 1.
    pub fn temperature(&self, along: f64) -> f64 {
        let along = self.stages.map_or(along, |stages| (along * stages as f64 + 1e-9).floor() / stages as f64);
        self.hottest * (self.coldest / self.hottest).powf(along)
    }
}

/// Draws by weight.
#[inline]
pub(super) fn draw<T: Copy>(choices: &[(T, f64)], rng: &mut Rng) -> T {
    let mut lot = rng.random::<f64>() * choices.iter().map(|(_, weight)| weight).sum::<f64>();
    let drawn = choices.iter().find(|(_, weight)| {
        lot -= weight;
        lot < 0.0
    });
    drawn.unwrap_or(&choices[0]).0
}
