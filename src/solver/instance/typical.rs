//! The usual sizes of things, which no outlier moves.

use super::{Instance, Leg, Shift};

/// A value that is this many times the median is an outlier: a stand-in for "no road" or "only if you must".
const OUTLIER: f64 = 20.0;

/// The mean of the values above 0, without the outliers. None if there are none.
pub(in crate::solver) fn typical(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<_> = values.filter(|&value| value > 0.0).collect();
    let middle = values.len().checked_sub(1)? / 2;
    let median = *values.select_nth_unstable_by(middle, f64::total_cmp).1;
    values.retain(|&value| value <= OUTLIER * median);
    Some(values.iter().sum::<f64>() / values.len() as f64)
}

/// Temperatures and penalties are multiples of these. None is below 1.
#[derive(Clone, Copy, Debug)]
pub(in crate::solver) struct Typical {
    /// All three of the drive between a task and its base.
    pub distance: f64,
    pub cost: f64,
    pub duration: f64,
    /// Of the driving of a route that only passes a depot, or that goes straight home if no goods need one.
    pub activation_cost: f64,
}

impl Typical {
    pub fn of(instance: &Instance) -> Self {
        let road = |from, to| Some(instance.legs.usual(from, to)).filter(|&leg| leg != Leg::NO_ROAD);
        let legs = || instance.tasks.iter().enumerate().filter_map(|(id, task)| road(task.base, id));
        let leg = Leg {
            distance: typical(legs().map(|leg| leg.distance as f64)).unwrap_or(1.0) as i64,
            duration: typical(legs().map(|leg| leg.duration as f64)).unwrap_or(1.0) as i64,
        };

        let running_costs = instance.shifts.iter().map(|shift| shift.tariff.running_cost(leg));
        let lump_sums = instance.shifts.iter().map(|shift| (shift.tariff.least() / 100 + shift.tariff.per_call) as f64);
        let cost = typical(running_costs).or_else(|| typical(lump_sums)).unwrap_or(1.0).max(1.0);

        let needs_depot = instance.tasks.iter().any(|task| task.kind.is_depot_goods());
        let activation_cost = |shift: &Shift| {
            let by_way_of = |site| Some(road(shift.origin, site)? + road(site, shift.destination)?);
            let by_depots = shift.depots.iter().filter_map(|&depot| by_way_of(instance.depot_site(depot)));
            let drive =
                if needs_depot { by_depots.min_by_key(|drive| drive.distance) } else { by_way_of(shift.origin) }?;
            Some((shift.tariff.earned(drive.distance, drive.duration, 0) - shift.tariff.fixed) as f64)
        };
        // Here the shifts that cost nothing count too, and none for more than a few legs.
        let activation_costs = instance.shifts.iter().filter_map(activation_cost);
        let sum: f64 = activation_costs.map(|activation| activation.min(4.0 * cost)).sum();
        let activation_cost = sum / instance.shifts.len().max(1) as f64;
        Self {
            distance: leg.distance.max(1) as f64,
            cost,
            duration: leg.duration.max(1) as f64,
            activation_cost: activation_cost.max(1.0),
        }
    }
}
