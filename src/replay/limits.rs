//! The limits that a vehicle sets for each of its routes.

use crate::model::{Stop, StopKind, TOLERANCE, Vehicle, Wording};
use crate::travel::Leg;

/// Each that a route with these `stops` breaks: its name, and what the route needs, in words.
pub(crate) fn broken_limits<'a>(
    vehicle: &Vehicle,
    stops: impl Iterator<Item = &'a Stop> + Clone,
    driven: Leg,
    wording: &Wording,
) -> Vec<(&'static str, String)> {
    let depot_visits = stops.clone().filter(|stop| stop.kind == StopKind::Depot).count();
    let calls = stops.filter(|stop| stop.kind.is_call()).count();
    let excess = |code, value: f64, limit: Option<f64>, in_words: fn(&Wording, f64) -> String| {
        let limit = limit.filter(|limit| value > limit * (1.0 + 1e-9) + TOLERANCE)?;
        Some((code, format!("needs {}; its {code} is {}", in_words(wording, value), in_words(wording, limit))))
    };
    let excess_count = |code, count: usize, limit: Option<u64>| {
        excess(code, count as f64, limit.map(|limit| limit as f64), |_, count| count.to_string())
    };
    let excesses = [
        excess("max_distance", driven.distance, vehicle.max_distance, Wording::distance),
        excess("max_duration", driven.duration, vehicle.max_duration, Wording::duration),
        excess_count("max_depot_visits", depot_visits, vehicle.max_depot_visits),
        excess_count("max_tasks", calls, vehicle.max_tasks),
    ];
    excesses.into_iter().flatten().collect()
}
