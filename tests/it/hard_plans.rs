//! Kinds of problem that mislead a search. Each has a planted plan or a known right value.

mod addresses;
mod fleet_mix;
mod later_windows;
mod outliers;
mod serving_all;

use serde_json::{Value, json};

use crate::support::generate::Dice;
use crate::support::{Json, at, check, solve};

const ITERATIONS: u64 = 30_000;

/// Within 50 of the depot along each axis.
fn somewhere(dice: &mut Dice) -> Value {
    at(dice.roll(0, 100) as i32 - 50, dice.roll(0, 100) as i32 - 50)
}

fn distance(from: &Value, to: &Value) -> f64 {
    (from["x"].number() - to["x"].number()).hypot(from["y"].number() - to["y"].number())
}

fn delivery(id: String, location: Value, quantity: impl Into<Value>) -> Value {
    json!({"id": id, "kind": "delivery", "location": location, "quantity": quantity.into()})
}

/// Loads once, and is free at any time.
fn van(id: String, capacity: impl Into<Value>) -> Value {
    let availability = json!([{"origin": at(0, 0), "destination": at(0, 0)}]);
    json!({"id": id, "capacity": capacity.into(), "availability": availability, "max_depot_visits": 1})
}

/// So that the order of a list gives nothing away.
fn shuffled(mut items: Vec<Value>, dice: &mut Dice) -> Vec<Value> {
    for last in (1..items.len()).rev() {
        items.swap(last, dice.roll(0, last));
    }
    items
}

/// `vehicle` loads `tasks` and delivers them in order.
fn route(vehicle: &Value, tasks: &[Value]) -> Value {
    let mut stops = vec![json!({"type": "depot"})];
    stops
        .extend(tasks.iter().map(|task| json!({"type": "delivery", "task": task["id"], "quantity": task["quantity"]})));
    json!({"vehicle": vehicle["id"], "stops": stops})
}

/// The cost of a planted plan, which must pass the checker.
#[track_caller]
fn planted_cost(problem: &Value, plan: &Value) -> f64 {
    let report = check(problem, plan);
    assert!(report.valid, "the planted plan is wrong: {:?}", report.violations);
    report.summary.cost
}

#[track_caller]
fn search(problem: &Value) -> Value {
    solve(&problem.clone().set("/search", json!({"iterations": ITERATIONS})))
}

/// The search serves every task, at no more than `margin` above the cost of `planted`.
#[track_caller]
fn assert_rivals(problem: &Value, planted: &Value, margin: f64, seed: u64) {
    let target = planted_cost(problem, planted);
    let plan = search(problem);
    assert_eq!(plan["unassigned"].each("task"), json!([]), "seed {seed}");
    let cost = plan["summary"]["cost"].number();
    assert!(cost <= target * (1.0 + margin), "seed {seed}: {cost}, planted {target}");
}
