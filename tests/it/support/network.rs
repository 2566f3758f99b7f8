//! Adds depots and shipments to a random problem.

use serde_json::{Value, json};

use super::Json;
use super::generate::Dice;

const DEPOTS: [&str; 3] = ["north", "south", "east"];

/// Up to `most_depots`, and shipments in place of none, some or all of the tasks. New places and windows are drawn
/// from those that the problem has, so they are in its style and scale.
pub fn with_depots_and_shipments(mut problem: Value, most_depots: usize, seed: u64) -> Value {
    let mut dice = Dice::new(seed ^ 0x5419);
    let depot = problem["depot"].take();
    let mut sites = problem["tasks"].items().to_vec();
    sites.push(depot.clone());
    let origins = problem["vehicles"].items().iter().map(|vehicle| &vehicle["availability"][0]["origin"]);
    sites.extend(origins.map(|origin| json!({"location": origin})));

    let ids = &DEPOTS[..dice.roll(1, most_depots)];
    let shipments = *dice.pick(if ids.len() == 1 { &[0.4, 1.0] } else { &[0.0, 0.4] });
    let mut has_depot_goods = false;
    for task in problem["tasks"].as_array_mut().unwrap() {
        if dice.chance(shipments) {
            *task = as_shipment(task.take(), dice.pick(&sites));
        } else {
            has_depot_goods = true;
            task["depot"] = dice.maybe(0.6, |dice| *dice.pick(ids));
        }
    }
    if !has_depot_goods && dice.chance(0.5) {
        return problem;
    }
    let named = |id: &&str| depot.clone().with(json!({"id": id, "location": dice.pick(&sites)["location"]}));
    problem["depots"] = ids.iter().map(named).collect();
    for vehicle in problem["vehicles"].as_array_mut().unwrap() {
        vehicle["depots"] = dice.maybe(0.3, |dice| ids.iter().copied().filter(|_| dice.chance(0.6)).collect::<Value>());
    }
    problem
}

/// From the place of `source` to that of `task`.
fn as_shipment(mut task: Value, source: &Value) -> Value {
    let fields = ["location", "windows", "service", "setup"];
    let delivery: Value = fields.iter().map(|&field| (field, task[field].take())).collect();
    let mut pickup: Value = fields.iter().map(|&field| (field, source[field].clone())).collect();
    if !task["ready"].is_null() {
        pickup["windows"] = Value::Null;
    }
    task.with(json!({"kind": "shipment", "pickup": pickup, "delivery": delivery}))
}
