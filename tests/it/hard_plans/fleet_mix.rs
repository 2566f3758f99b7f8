//! The right kind of vehicle, where changing to it pays only once several routes have moved.

use serde_json::{Value, json};

use super::{assert_rivals, delivery, distance, route, somewhere, van};
use crate::support::generate::{Dice, seeds};
use crate::support::{Json, at, problem};

const ORDERS: usize = 96;

fn fleet(kind: &str, count: usize, capacity: usize, cost: Value) -> Vec<Value> {
    (0..count).map(|number| van(format!("{kind} {number}"), capacity).set("/cost", cost.clone())).collect()
}

/// Reverses stretches of the round for as long as that shortens it.
fn untangle(round: &mut [Value]) {
    let depot = at(0, 0);
    let mut has_improved = true;
    while has_improved {
        has_improved = false;
        for first in 0..round.len() {
            for last in first + 1..round.len() {
                let before = if first == 0 { &depot } else { &round[first - 1]["location"] };
                let after = round.get(last + 1).map_or(&depot, |task| &task["location"]);
                let links = |head: usize, tail: usize| {
                    distance(before, &round[head]["location"]) + distance(&round[tail]["location"], after)
                };
                if links(last, first) < links(first, last) - 1e-9 {
                    round[first..=last].reverse();
                    has_improved = true;
                }
            }
        }
    }
}

/// The search does as well as filling the `right` vehicles with a sector each, whichever kind is listed first.
#[track_caller]
fn assert_prefers(right: &[Value], wrong: &[Value]) {
    for seed in seeds(2) {
        let mut dice = Dice::new(seed);
        let tasks: Vec<_> = (0..ORDERS).map(|number| delivery(number.to_string(), somewhere(&mut dice), 1)).collect();
        let bearing = |task: &Value| task["location"]["y"].number().atan2(task["location"]["x"].number());
        let mut by_bearing = tasks.clone();
        by_bearing.sort_by(|a, b| bearing(a).total_cmp(&bearing(b)));

        let mut routes = Vec::new();
        for (vehicle, sector) in right.iter().zip(by_bearing.chunks_mut(right[0]["capacity"].number() as usize)) {
            untangle(sector);
            routes.push(route(vehicle, sector));
        }
        let vehicles = if seed % 2 == 0 { [wrong, right].concat() } else { [right, wrong].concat() };
        assert_rivals(&problem(tasks, vehicles), &json!({"routes": routes}), 0.01, seed);
    }
}

#[test]
fn one_truck_takes_the_place_of_several_vans() {
    let vans = fleet("van", 14, 8, json!({"fixed": 900}));
    assert_prefers(&fleet("truck", 3, 48, json!({"fixed": 3500})), &vans);
}

#[test]
fn vans_stay_where_the_truck_is_too_dear() {
    let vans = fleet("van", 14, 8, json!({"fixed": 900}));
    assert_prefers(&vans, &fleet("truck", 3, 48, json!({"fixed": 7000})));
}

#[test]
fn own_vehicles_take_the_place_of_couriers() {
    let couriers = fleet("courier", 8, 16, json!({"per_distance": 6}));
    assert_prefers(&fleet("own", 2, 48, json!({"fixed": 1800})), &couriers);
}

#[test]
fn couriers_stay_where_own_vehicles_are_too_dear() {
    let couriers = fleet("courier", 8, 16, json!({"per_distance": 6}));
    assert_prefers(&couriers, &fleet("own", 2, 48, json!({"fixed": 4500})));
}
