//! Switches off the parts that `SPAREHAUL_WITHOUT` names, for a benchmark.

use clap::ValueEnum;

use super::settings::Settings;
use crate::solver::operators::Operator;
use crate::solver::score::Penalty;

/// # Panics
/// At a name that is no part's: a misspelt one would be measured as earning nothing.
pub(super) fn switch_off(mut settings: Settings) -> Settings {
    for part in std::env::var("SPAREHAUL_WITHOUT").unwrap_or_default().split_terminator(',') {
        match part {
            "tabu" => settings.tabu_length = 0,
            "penalties" => {
                settings.penalty = Penalty::STRICT;
                settings.moves.may_overload = false;
            }
            "restarts" => settings.restarts_from = f64::INFINITY,
            "excursions" => settings.excursion_chance = 0.0,
            "refit" => settings.moves.refits = false,
            "making_room" => settings.room_share = 0.0,
            _ => {
                let is_named = |operator: &Operator| format!("{operator:?}").to_lowercase() == part.replace('_', "");
                let unwanted = Operator::value_variants().iter().copied().find(is_named).expect("the part is known");
                settings.operators.remove(unwanted);
                settings.bold_operators.remove(unwanted);
            }
        }
    }
    settings
}
