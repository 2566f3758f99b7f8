//! Turns a problem with one depot into the work of several, with shipments among it.

use serde_json::{Value, json};

use crate::support::Json;
use crate::support::generate::Dice;

pub const DEPOTS: [&str; 3] = ["main", "north", "south"];
pub const DEPOTS_OF_TASKS: [&str; 6] = ["main", "main", "north", "south", "*", "*"];

/// Off the grid of the tasks, so that a place tells where goods come from.
pub fn place_of_depot(dice: &mut Dice, number: usize) -> Value {
    json!({"x": dice.roll(0, 40) as f64 + 0.25, "y": 10 + 10 * number})
}

pub fn depots_of_vehicle(dice: &mut Dice) -> Value {
    dice.maybe(0.3, |dice| *dice.pick(&[&DEPOTS[..1], &DEPOTS[..2], &DEPOTS[1..]]))
}

pub fn mixed(mut problem: Value, dice: &mut Dice) -> Value {
    problem["depot"]["location"] = place_of_depot(dice, 0);
    for vehicle in problem["vehicles"].as_array_mut().unwrap() {
        vehicle["depots"] = depots_of_vehicle(dice);
    }
    for task in problem["tasks"].as_array_mut().unwrap() {
        task["depot"] = json!(dice.pick(&DEPOTS_OF_TASKS));
        // Goods that were left somewhere need time to be fetched.
        if dice.chance(0.5) {
            task["windows"] = Value::Null;
        }
        if dice.chance(0.45) {
            make_shipment(task, dice);
        }
    }
    problem
}

pub fn make_shipment(task: &mut Value, dice: &mut Dice) {
    let fields = task.as_object_mut().unwrap();
    let own_keys = ["location", "windows", "service", "setup"];
    let delivery: Value = own_keys.iter().filter_map(|key| fields.remove_entry(*key)).collect();
    let pickup = json!({"location": {"x": dice.roll(0, 40), "y": dice.roll(0, 40)}, "service": dice.roll(0, 5)});
    *task = task.take().with(json!({"kind": "shipment", "pickup": pickup, "delivery": delivery}));
}
