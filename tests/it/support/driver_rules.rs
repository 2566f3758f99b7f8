//! Adds what drivers and customers ask for to a random problem.

use serde_json::{Value, json};

use super::Json;
use super::generate::Dice;

/// `problem` with each rule on each task and vehicle by this `chance`.
pub fn with_driver_rules(problem: Value, chance: f64, seed: u64) -> Value {
    Sprinkler { dice: Dice::new(seed ^ 0xD21), chance, hour: 40, is_whole: false }.sprinkle(problem)
}

/// The same on a short day, in which everything takes a whole number of ticks. All its timings can then be listed.
pub fn with_driver_rules_in_ticks(problem: &Value, chance: f64, seed: u64) -> Value {
    let mut problem = shrunk(problem, false);
    if problem["travel"]["type"] == "euclidean" {
        problem["travel"] = json!({"type": "euclidean", "speed": 1, "rounding": "nearest"});
    }
    Sprinkler { dice: Dice::new(seed ^ 0xD21), chance, hour: 10, is_whole: true }.sprinkle(problem)
}

/// With each time and distance cut to a whole quarter.
fn shrunk(value: &Value, is_measure: bool) -> Value {
    const MEASURES: [&str; 11] = [
        "x",
        "y",
        "earliest",
        "latest",
        "ready",
        "service",
        "service_per_unit",
        "max_distance",
        "max_duration",
        "durations",
        "distances",
    ];
    match value {
        Value::Number(number) if is_measure => json!((number.as_f64().unwrap() / 4.0) as u64),
        Value::Array(items) => items.iter().map(|item| shrunk(item, is_measure)).collect(),
        Value::Object(fields) => {
            fields.iter().map(|(key, field)| (key.clone(), shrunk(field, MEASURES.contains(&key.as_str())))).collect()
        }
        other => other.clone(),
    }
}

struct Sprinkler {
    dice: Dice,
    chance: f64,
    /// About the longest drive.
    hour: usize,
    is_whole: bool,
}

impl Sprinkler {
    fn sprinkle(mut self, mut problem: Value) -> Value {
        problem["profiles"] = json!({"bike": self.other_travel(&problem["travel"])});
        problem["rules"]["balance"] = self.dice.maybe(self.chance / 2.0, |dice| *dice.pick(&[0.3, 1.0]));
        let mut last_place = problem["depot"]["location"].clone();
        for task in problem["tasks"].as_array_mut().unwrap() {
            if self.dice.chance(self.chance) {
                task["location"] = last_place;
            }
            last_place = task["location"].clone();
            self.add_to_task(task);
        }
        for vehicle in problem["vehicles"].as_array_mut().unwrap() {
            self.add_to_vehicle(vehicle);
        }
        for vehicle in problem["vehicles"].as_array_mut().unwrap() {
            vehicle["cost"]["per_stop"] = self.dice.maybe(self.chance, |dice| dice.roll(1, self.hour / 2));
            vehicle["cost"]["minimum"] = self.dice.maybe(self.chance, |dice| dice.roll(1, 5 * self.hour));
        }
        problem
    }

    fn other_travel(&mut self, usual: &Value) -> Value {
        let Some(rows) = usual["durations"].as_array() else {
            return json!({"type": "euclidean", "speed": 0.5, "rounding": "nearest"});
        };
        let mut cell =
            |row, column| if row == column { 0.into() } else { self.dice.maybe(0.9, |dice| dice.roll(0, self.hour)) };
        let durations = (0..rows.len()).map(|row| (0..rows.len()).map(|column| cell(row, column)).collect::<Value>());
        json!({"type": "matrix", "durations": durations.collect::<Value>()})
    }

    fn add_to_task(&mut self, task: &mut Value) {
        let Self { dice, chance, hour, is_whole } = self;
        if dice.chance(*chance) {
            task["due"] = dice.roll(0, 5 * *hour).into();
            // No sum of these equals one of a vehicle's rates, so two timings never tie by chance.
            task["late_cost"] = json!(dice.pick(&[0.17, 0.71, 4.3]));
        }
        task["setup"] = dice.maybe(*chance, |dice| dice.roll(1, *hour / 2));
        task["skip_cost"] = dice.maybe(*chance, |dice| dice.roll(0, 3 * *hour));
        let steps: &[f64] = if *is_whole { &[2.0] } else { &[0.25, 2.0, 7.0] };
        task["share_step"] =
            dice.maybe(if task["quantity"].is_number() { *chance } else { 0.0 }, |dice| *dice.pick(steps));
    }

    fn add_to_vehicle(&mut self, vehicle: &mut Value) {
        let (chance, hour) = (self.chance, self.hour);
        let factors: &[f64] = if self.is_whole { &[0.5] } else { &[0.5, 1.3, 3.0] };
        vehicle["max_tasks"] = self.dice.maybe(chance, |dice| dice.roll(0, 3));
        vehicle["speed_factor"] = self.dice.maybe(chance / 2.0, |dice| *dice.pick(factors));
        vehicle["profile"] = self.dice.maybe(chance / 2.0, |_| "bike");
        if self.dice.chance(chance) {
            let overtime = json!({"after": self.dice.roll(0, 4 * hour), "per_time": self.dice.pick(&[0.5, 2.0])});
            vehicle["cost"]["overtime"] = overtime;
        }
        for span in vehicle["availability"].as_array_mut().unwrap() {
            if self.dice.chance(2.0 * chance) {
                let opens = span["earliest"].as_u64().unwrap_or(0) as usize;
                let count = *self.dice.pick(if self.is_whole { &[1, 1, 2][..] } else { &[1, 1, 2, 3] });
                span["breaks"] = (0..count).map(|number| self.rest(opens).set("/id", format!("b{number}"))).collect();
            }
        }
    }

    fn rest(&mut self, shift_opens: usize) -> Value {
        let count = *self.dice.pick(&[1, 1, 1, 2]);
        let mut window = |_| {
            let opens = shift_opens + self.dice.roll(0, 4 * self.hour);
            json!({"earliest": opens, "latest": opens + self.dice.roll(0, self.hour / 2)})
        };
        let windows: Value = (0..count).map(&mut window).collect();
        json!({"duration": self.dice.roll(1, self.hour), "windows": windows})
    }
}
