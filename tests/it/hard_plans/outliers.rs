//! One huge number that no good plan pays does not spoil the search. The plan found without it is the yardstick.

use std::collections::HashSet;

use serde_json::{Value, json};

use super::{assert_rivals, delivery, distance, search, somewhere, van};
use crate::support::generate::{Dice, seeds};
use crate::support::{Json, at, problem};

const ORDERS: usize = 80;
/// Two searches of one problem can end this far apart.
const MARGIN: f64 = 0.02;

fn van_on_matrix(id: String) -> Value {
    van(id, 60).set("/availability", json!([{"origin": {"index": 0}, "destination": {"index": 0}}]))
}

fn ordinary_day(dice: &mut Dice) -> Value {
    let mut places = vec![at(0, 0)];
    places.extend((0..ORDERS).map(|_| somewhere(dice)));
    let row = |from: &Value| places.iter().map(|to| (30.0 * distance(from, to)).round()).collect::<Value>();
    let order = |index: usize| delivery(index.to_string(), json!({"index": index}), dice.roll(1, 10));
    problem((1..=ORDERS).map(order), (0..10).map(|number| van_on_matrix(format!("van {number}")))).with(json!({
        "depot": {"location": {"index": 0}},
        "travel": {"type": "matrix", "durations": places.iter().map(row).collect::<Value>()},
        "rules": {"split": false},
    }))
}

/// The matrix cells that `plan` drives.
fn legs_of(plan: &Value) -> HashSet<[usize; 2]> {
    let mut legs = HashSet::new();
    for route in plan["routes"].items() {
        for pair in route["stops"].items().windows(2) {
            legs.insert([0, 1].map(|end| pair[end]["location"]["index"].number() as usize));
        }
    }
    legs
}

#[test]
fn a_huge_leg_that_stands_for_no_road_changes_nothing() {
    for (seed, huge) in seeds(2).zip([f64::from(i32::MAX), 1e12].into_iter().cycle()) {
        let mut dice = Dice::new(seed);
        let mut day = ordinary_day(&mut dice);
        let planted = search(&day);
        let driven = legs_of(&planted);
        for from in 0..=ORDERS {
            for to in 1..=ORDERS {
                if from != to && !driven.contains(&[from, to]) && dice.chance(0.1) {
                    day["travel"]["durations"][from][to] = json!(huge);
                }
            }
        }
        assert_rivals(&day, &planted, MARGIN, seed);
    }
}

#[test]
fn a_spare_van_at_a_huge_price_changes_nothing() {
    let prices =
        [json!({"fixed": 5e8}), json!({"fixed": 1e12}), json!({"per_distance": 1e12}), json!({"per_time": 1e9})];
    for (seed, price) in seeds(4).zip(prices.iter().cycle()) {
        let mut day = ordinary_day(&mut Dice::new(seed));
        let planted = search(&day);
        let spare = van_on_matrix("spare".into()).set("/cost", price.clone());
        day["vehicles"].as_array_mut().unwrap().push(spare);
        assert_rivals(&day, &planted, MARGIN, seed);
    }
}

/// The solver counts such a leg as shorter than it is, which must not let a route past its limit.
#[test]
fn a_huge_leg_is_still_too_long_for_a_huge_limit() {
    let van = van_on_matrix("van".into()).set("/max_distance", 9e11);
    let order = |index: usize| delivery(index.to_string(), json!({"index": index}), 1);
    let distances = json!([[0, 1, 1, 1e12], [1, 0, 1, 1e12], [1, 1, 0, 1e12], [1, 1, 1, 0]]);
    let day = problem((1..=3).map(order), [van]).with(json!({
        "depot": {"location": {"index": 0}},
        "travel": {"type": "matrix", "durations": vec![[1; 4]; 4], "distances": distances},
    }));
    let plan = search(&day);
    assert_eq!(plan["unassigned"].each("task"), json!(["3"]));
    assert_eq!(plan["unassigned"][0]["reason"]["code"], "max_distance");
}
