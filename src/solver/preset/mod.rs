//! The settings of the one engine. A preset is data, not a second solver.

#[cfg(feature = "ablation")]
mod ablation;
mod paper;
mod settings;
mod tuned;

pub(super) use settings::{Outset, Settings};

use super::budget::Length;
use super::instance::Instance;
use super::solution::Solution;
use crate::model::Preset;

impl Settings {
    pub fn of(preset: Preset, first_plan: &Solution, outset: Outset) -> Self {
        let settings = match preset {
            Preset::Default => tuned::settings(first_plan, outset),
            Preset::Paper => paper::settings(first_plan.instance),
        };
        #[cfg(feature = "ablation")]
        let settings = ablation::switch_off(settings);
        settings
    }
}

impl Length {
    pub fn of(preset: Preset, instance: &Instance) -> Self {
        match preset {
            Preset::Default => tuned::length(instance),
            Preset::Paper => paper::length(instance),
        }
    }
}
