//! The settings of the one engine. A preset is data, not a second solver.

use std::ops::Range;
use std::time::Duration;

use super::instance::{Instance, Typical};
use super::operators::Operator::{self, *};
use super::score::Penalty;
use super::shape::Shape;
use super::solution::Solution;
use super::units::{HORIZON, TICKS_PER_SECOND, TYPICAL_OVERLOAD};
use super::weighted_choice::WeightedChoice;
use crate::model::Preset;

pub(super) struct Settings {
    pub shape: Shape,
    pub operators: WeightedChoice<Operator>,
    /// Drawn in each step: the paper's Nu.
    pub neighbours: u64,
    pub tabu_length: usize,
    pub penalty: Penalty,
    /// What the penalty is multiplied by after each batch that ends infeasible.
    pub penalty_growth: f64,
    pub hottest: f64,
    pub coldest: f64,
    /// How many temperatures there are. Without stages the fall is continuous, and ends in a quench.
    pub stages: Option<u64>,
    /// The cooling is cut into this many rounds, each of which starts from the best solution so far.
    pub rounds: u64,
    /// A longer search cools several times, for about this many iterations each.
    pub cycle_length: u64,
    /// The part of the cooling that has excursions, how often one takes the place of a batch, and what it starts with.
    pub excursions: Range<f64>,
    pub excursion_chance: f64,
    pub bold_operators: WeightedChoice<Operator>,
    /// With this many tasks for each thread, the threads divide the solution among them.
    pub region_size: usize,
}

/// How long a search takes by itself.
pub(super) struct Length {
    /// How many iterations it makes if no limit is given, and how long it may then take.
    pub iterations: u64,
    pub time: Duration,
    /// Whether it makes no more iterations even if there is time left.
    pub is_fixed: bool,
    /// Iterations a second, roughly.
    pub speed: f64,
}

/// The published settings.
mod paper {
    pub const BETA: f64 = 4.0;
    pub const HOTTEST: f64 = 100.0;
    pub const COLDEST: f64 = 0.1;
    pub const COOLING_RATE: f64 = 0.93;
    pub const STEPS_PER_TEMPERATURE: u64 = 30;
    pub const TABU_LENGTH: usize = 8;

    pub fn stages() -> u64 {
        (COLDEST / HOTTEST).log(COOLING_RATE).ceil() as u64
    }

    pub fn neighbours(tasks: usize) -> u64 {
        2 * tasks as u64 + 150
    }
}

impl Length {
    pub fn of(preset: Preset, instance: &Instance) -> Self {
        let tasks = instance.tasks.len().max(1) as f64;
        match preset {
            Preset::Paper => Self {
                iterations: paper::stages() * paper::STEPS_PER_TEMPERATURE * paper::neighbours(instance.tasks.len()),
                time: Duration::from_secs_f64(LONGEST_NATURAL_TIME),
                is_fixed: true,
                speed: 500_000.0,
            },
            Preset::Default => {
                // 0.8 s for 25 tasks, 8 s for 100, and 50 s for 1,000.
                let seconds = 8.0 * (tasks / 100.0).powf(if tasks < 100.0 { 1.66 } else { 0.8 });
                Self {
                    iterations: (2000.0 + 200.0 * tasks * tasks) as u64,
                    time: Duration::from_secs_f64(seconds.clamp(0.8, LONGEST_NATURAL_TIME)),
                    is_fixed: false,
                    speed: 80_000.0,
                }
            }
        }
    }
}

/// The last part of the cooling, and how much further it takes the temperature down.
const QUENCH: f64 = 0.08;
const QUENCH_DEPTH: f64 = 0.15;
const LONGEST_NATURAL_TIME: f64 = 50.0;

impl Settings {
    pub fn of(preset: Preset, first_plan: &Solution) -> Self {
        let instance = first_plan.instance;
        let shape = Shape::of(first_plan);
        let settings = match preset {
            Preset::Default => Self::tuned(instance, shape),
            Preset::Paper => Self::published(instance, shape),
        };
        #[cfg(feature = "ablation")]
        let settings =
            std::env::var("SPAREHAUL_WITHOUT").unwrap_or_default().split_terminator(',').fold(settings, Self::without);
        settings
    }

    fn published(instance: &Instance, shape: Shape) -> Self {
        let scales = &instance.scales;
        let beta = paper::BETA * scales.cost;
        Self {
            shape,
            operators: WeightedChoice::new(
                [Relocate, RelocateSplit, Exchange, Repair, ChangeVehicle].map(|operator| (operator, 1.0)),
            ),
            neighbours: paper::neighbours(instance.tasks.len()),
            tabu_length: paper::TABU_LENGTH,
            penalty: Penalty {
                per_load: beta / (scales.load[0] * scales.overload[0]),
                per_time: beta / TICKS_PER_SECOND,
            },
            penalty_growth: 1.0,
            hottest: paper::HOTTEST * scales.cost,
            coldest: paper::HOTTEST * paper::COOLING_RATE.powf(paper::stages() as f64) * scales.cost,
            stages: Some(paper::stages()),
            rounds: 1,
            cycle_length: u64::MAX,
            excursions: 0.0..0.0,
            excursion_chance: 0.0,
            bold_operators: WeightedChoice::new([]),
            region_size: u32::MAX as usize,
        }
    }

    fn tuned(instance: &Instance, shape: Shape) -> Self {
        let tasks = instance.tasks.len().max(1) as f64;
        let typical = Typical::of(instance);
        // From 0 for a fleet that waits at the depot, to 1 where using a vehicle at all costs as much as a leg.
        let scattered = (typical.activation_cost / typical.cost).min(1.0);
        let blend = |based: f64, outside: f64| based * (outside / based).powf(scattered);
        // Among more tasks the next one is nearer, and good moves gain less.
        let heat = typical.cost * (100.0 / tasks).min(1.0).powf(0.4);
        // Single trips without windows have few barriers: one long, cool run does better than several hot ones.
        let is_smooth = shape.single_trips && instance.windows.iter().all(|windows| windows.closes == HORIZON);
        let heat = if is_smooth { heat * 0.55 } else { heat };
        let beta = 4.0 * typical.cost;
        let bold = [
            (Trade, blend(8.0, 30.0)),
            (MoveTrip, if shape.single_trips { 0.0 } else { 40.0 }),
            (Activate, blend(3.0, 30.0)),
            (EmptyRoute, blend(1.0, 8.0)),
            (Force, blend(5.0, 30.0)),
        ];
        let others = [
            (Strings, 100.0),
            (Bridge, if instance.has_shortcuts { 500.0 / tasks } else { 0.0 }),
            (Relocate, 1.0),
            (RelocateSplit, 1.0),
            (Exchange, 1.0),
            (Repair, 1.0),
            (ChangeVehicle, if shape.single_trips { 0.0 } else { 1.0 }),
        ];
        Self {
            shape,
            operators: WeightedChoice::new(others.into_iter().chain(bold)),
            neighbours: 1,
            tabu_length: 2,
            penalty: Penalty { per_load: beta / TYPICAL_OVERLOAD, per_time: beta / typical.duration },
            penalty_growth: 1.2,
            hottest: blend(0.45, 1.0) * heat,
            coldest: blend(0.04, 0.12) * heat,
            stages: None,
            rounds: 16,
            cycle_length: (5000.0 + if is_smooth { 500.0 } else { 15.0 } * tasks * tasks) as u64,
            excursions: 0.3..1.0 - QUENCH / 2.0,
            excursion_chance: 0.5 * scattered,
            bold_operators: WeightedChoice::new(bold),
            region_size: 150,
        }
    }

    /// Switches one part off, for a benchmark.
    #[cfg(feature = "ablation")]
    fn without(mut self, part: &str) -> Self {
        let is_named = |operator: Operator| format!("{operator:?}").to_lowercase() == part.replace('_', "");
        match part {
            "tabu" => self.tabu_length = 0,
            "penalties" => self.penalty = self.penalty.times(1e18),
            "restarts" => self.rounds = 1,
            "excursions" => self.excursion_chance = 0.0,
            _ => {
                (self.operators, self.bold_operators) =
                    (self.operators.without(is_named), self.bold_operators.without(is_named))
            }
        }
        self
    }

    pub fn cycles(&self, iterations: u64) -> u64 {
        (iterations / self.cycle_length).clamp(1, u32::MAX.into())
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
