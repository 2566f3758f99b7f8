//! What kind of plan a problem has, as its first plan shows. The settings and the moves are chosen to suit.

use super::instance::{Instance, Leg, Shift, Typical, typical};
use super::operators::SHORTEST_RUN;
use super::route::Route;
use super::solution::Solution;
use super::units::{Distance, HORIZON};

/// Calls are at one address if they are nearer than this part of a typical drive from the depot.
const ADDRESS: f64 = 0.002;

#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub typical: Typical,
    /// Of a drive from one address to the next.
    pub leg_cost: f64,
    /// Whether all tasks are of one kind, and each route is one trip from the depot and back.
    pub single_trips: bool,
    pub has_windows: bool,
    /// From 0 for a fleet that waits at the depot, to 1 where getting there and home costs as much as a drive to a task.
    pub scattering: f64,
    /// The share of the pairs of a task and a route in which the vehicle may not serve the task.
    pub barred: f64,
    /// Whether vehicles differ in price, or in what a fixed cost buys.
    pub has_mixed_fleet: bool,
    /// The share of the places that are no end of a shipment.
    pub depot_goods: f64,
    /// The share of the tasks that cannot be split.
    pub indivisible: f64,
    /// The share of the tasks that have a `skip_cost`.
    pub optional: f64,
    /// The share of the calls that are in long runs which may be driven in any order.
    pub in_long_runs: f64,
    pub address_radius: Distance,
    pub calls_per_address: f64,
    pub calls_per_route: f64,
}

impl Shape {
    pub fn of(first_plan: &Solution) -> Self {
        let instance = first_plan.instance;
        let typical_sizes = Typical::of(instance);
        let routes = || first_plan.committed().used.iter().map(|&shift| first_plan.route(shift));
        let calls = routes().map(Route::call_count).sum::<usize>().max(1) as f64;

        let address_radius = (ADDRESS * typical_sizes.distance) as Distance;
        let addresses = routes().map(|route| route.addresses(address_radius).count()).sum::<usize>().max(1) as f64;
        let leg_costs = routes().flat_map(|route| {
            let tariff = &instance.shifts[route.shift].tariff;
            let drives = route.gaps.iter().filter(|gap| gap.distance > address_radius);
            drives.map(|gap| tariff.running_cost(Leg { distance: gap.distance, duration: gap.duration }))
        });
        let indivisible = instance.tasks.iter().filter(|task| !task.is_divisible()).count();
        let optional =
            (0..instance.tasks.len()).filter(|&task| instance.tasks[instance.principal(task)].is_optional()).count();
        let depot_goods = instance.tasks.iter().filter(|task| task.kind.is_depot_goods()).count();
        Self {
            typical: typical_sizes,
            leg_cost: typical(leg_costs).unwrap_or(typical_sizes.cost).max(1.0),
            single_trips: is_for_single_trips(instance) && routes().all(|route| route.depot_visits <= 1),
            has_windows: instance.windows.iter().any(|windows| windows.closes < HORIZON),
            scattering: (typical_sizes.activation_cost / typical_sizes.cost).min(1.0),
            barred: barred_share(first_plan),
            has_mixed_fleet: has_mixed_fleet(instance),
            depot_goods: depot_goods as f64 / instance.tasks.len().max(1) as f64,
            indivisible: indivisible as f64 / instance.tasks.len().max(1) as f64,
            optional: optional as f64 / instance.tasks.len().max(1) as f64,
            in_long_runs: routes().map(|route| calls_in_long_runs(instance, route)).sum::<usize>() as f64 / calls,
            address_radius,
            calls_per_address: calls / addresses,
            calls_per_route: calls / routes().count().max(1) as f64,
        }
    }
}

fn is_for_single_trips(instance: &Instance) -> bool {
    let is_one_trip = |shift: &Shift| {
        let is_depot_based = shift.origin == shift.destination
            && shift.depots.iter().any(|&depot| instance.depot_site(depot) == shift.origin);
        is_depot_based && (shift.gains_nothing_by_reloading || !shift.limits.allow_depot_visits(2))
    };
    let is_one_kind = instance.tasks.iter().all(|task| task.kind == instance.tasks[0].kind);
    is_one_kind
        && !instance.uses.through_goods
        && instance.shifts.iter().filter(|shift| !shift.is_closed()).all(is_one_trip)
}

/// From a sample that grows with the tasks alone.
fn barred_share(first_plan: &Solution) -> f64 {
    let instance = first_plan.instance;
    let pairs = instance.tasks.iter().zip(first_plan.committed().used.iter().cycle());
    let barred = pairs.filter(|&(task, &shift)| !instance.shifts[shift].skills.include(&task.requires));
    barred.count() as f64 / instance.tasks.len().max(1) as f64
}

fn has_mixed_fleet(instance: &Instance) -> bool {
    let prices = |&Shift { tariff, .. }: &Shift| {
        (tariff.fixed, tariff.per_call, tariff.minimum, tariff.per_distance, tariff.per_time, tariff.overtime)
    };
    let differ = |[one, other]: &[Shift; 2]| {
        prices(one) != prices(other) || (one.tariff.least() > 0 && one.capacity != other.capacity)
    };
    instance.shifts.array_windows().any(differ)
}

fn calls_in_long_runs(instance: &Instance, route: &Route) -> usize {
    let mut count = 0;
    let mut position = 0;
    while position < route.stops.len() {
        let run = route.interchangeable_calls(instance, position);
        if run.len() >= SHORTEST_RUN {
            count += run.len();
        }
        position = run.end.max(position + 1);
    }
    count
}
