//! The problem and the plan as callers see them, and their validation.

mod amount;
mod assembly;
mod breaks;
mod cost;
mod current;
mod depot;
mod fault;
mod given;
mod itinerary;
mod location;
mod metadata;
mod plan;
mod problem;
mod profiles;
pub(crate) mod read;
mod search;
mod shipment;
mod stop_rules;
mod stowage;
mod style;
mod task;
pub(crate) mod text;
mod time;
mod travel;
mod unassigned;
mod unit;
mod vehicle;
mod wording;

pub use amount::{Amount, Goods, ParcelCount};
pub(crate) use amount::{GivenGoods, MOST_DIMENSIONS};
pub(crate) use assembly::{Parts, PlanningOptions};
pub use breaks::TakenBreak;
pub(crate) use breaks::{Break, Pause, Resumption, owed_breaks};
pub(crate) use cost::Cost;
pub(crate) use current::{Current, settled_goods};
pub(crate) use depot::{ANY_DEPOT, Depot, Depots, MOST_DEPOTS, NamedDepot};
pub(crate) use fault::quoted;
pub use fault::{Fault, InputError};
pub use given::GivenPlan;
pub(crate) use given::{GivenRoute, GivenStop, Totals};
pub(crate) use itinerary::{Directory, Itinerary, Step};
pub use location::Location;
pub use metadata::Metadata;
pub use plan::*;
pub use problem::Problem;
pub(crate) use problem::{Limits, Rules, read_timezone};
pub(crate) use profiles::Profiles;
pub use search::{Preset, Search};
pub(crate) use shipment::ShipmentEnd;
pub(crate) use stop_rules::StopRules;
pub(crate) use stowage::{Handling, Stowage};
pub(crate) use style::{Styled, Styles};
pub(crate) use task::{Kind, Task};
pub use time::Time;
pub(crate) use time::{Clock, FIRST_DATE, TOLERANCE, Window, local_time, time_zone, wall_clock, whole_milliseconds};
pub(crate) use travel::{Matrix, Rounding, Travel};
pub use unassigned::{PatchStep, Reason, ReasonKind, Remedy, Unassigned};
pub(crate) use unit::LoadUnit;
pub(crate) use vehicle::{Availability, Vehicle};
pub(crate) use wording::Wording;

/// Rounds to `places` decimals, so that output shows no floating-point dust.
pub(crate) fn rounded(value: f64, places: i32) -> f64 {
    let scale = 10f64.powi(places);
    // Adding zero turns -0 into 0.
    if (value * scale).abs() < 1e15 { (value * scale).round() / scale + 0.0 } else { value }
}

/// Writes whole numbers without a fraction, for callers that read them into integers.
pub(crate) fn plain_number<S: serde::Serializer>(value: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    if value.fract() == 0.0 && value.abs() < 1e15 {
        serializer.serialize_i64(*value as i64)
    } else {
        serializer.serialize_f64(*value)
    }
}

pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// For the model's own types, whose serialisation cannot fail.
pub(crate) fn to_json(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("the model has only text keys")
}
