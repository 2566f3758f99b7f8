//! What the rules know besides the stored work: the time, how each depot travels, and the roads at hand.

use std::collections::HashMap;
use std::sync::Arc;

use super::Refusal;
use crate::model::{PlanningOptions, Problem, wall_clock};
use crate::travel::{Atlas, Networks};

/// The clock, and the operator's patience with silent drivers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Present {
    /// Since 1970.
    pub seconds: f64,
    /// Seconds past a stop's estimate.
    pub overdue_after: f64,
}

impl Present {
    pub fn now(overdue_after: f64) -> Self {
        Self { seconds: wall_clock(), overdue_after }
    }
}

pub(crate) struct Planning {
    /// By depot: its settings, and where they say nothing those of its last dispatched job.
    pub options: HashMap<String, Arc<PlanningOptions>>,
    pub present: Present,
    pub atlas: Atlas,
}

impl Planning {
    pub(super) fn options_of(&self, depot: &str) -> Arc<PlanningOptions> {
        self.options.get(depot).cloned().unwrap_or_default()
    }

    /// Those of the first of `depots` that has any.
    pub(super) fn options_of_first(&self, depots: &[String]) -> Arc<PlanningOptions> {
        depots.iter().find_map(|depot| self.options.get(depot)).cloned().unwrap_or_default()
    }

    pub(super) fn networks_of(&self, problem: &Problem) -> Result<Networks, Refusal> {
        self.atlas.networks_of(problem).ok_or(Refusal::RoadsLacking)
    }
}
