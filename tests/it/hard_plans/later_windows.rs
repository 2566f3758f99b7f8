//! A vehicle leaves later to use a later window, where its time is paid or limited.

use serde_json::{Value, json};

use super::{assert_rivals, delivery, distance, route, shuffled, van};
use crate::support::generate::{Dice, seeds};
use crate::support::{Json, at, problem, solve, task, vehicle};

fn windows(bounds: [[u32; 2]; 2]) -> Value {
    bounds.iter().map(|[earliest, latest]| json!({"earliest": earliest, "latest": latest})).collect()
}

/// The round takes 60 of driving. It has to wait 250 in the early windows, and 5 in the late ones.
fn two_calls(terms: Value) -> Value {
    let near = task("near", "delivery", 15, 1).set("/windows", windows([[15, 35], [600, 625]]));
    let far = task("far", "delivery", 30, 1).set("/windows", windows([[300, 310], [645, 660]]));
    problem([near, far], [vehicle("v", 9).with(terms)])
}

/// With the depot's early hours a call 30 away takes 220, and with its late ones 60.
fn short_depot_hours(places: &[i32], limit: u32) -> Value {
    let call = |&x: &i32| task(&format!("at {x}"), "delivery", x, 1).set("/windows", windows([[200, 210], [540, 550]]));
    problem(places.iter().map(call), [vehicle("v", 9).set("/max_duration", limit)])
        .set("/depot/windows", windows([[0, 10], [500, 510]]))
}

#[test]
fn later_windows_save_paid_waiting() {
    let plan = solve(&two_calls(json!({"cost": {"per_distance": 0, "per_time": 2}})));
    assert_eq!(plan["unassigned"], json!([]));
    assert_eq!(plan["summary"]["cost"].number(), 130.0);
    assert_eq!(plan["routes"][0]["stops"][0]["departure"], 610);
}

#[test]
fn later_windows_let_both_calls_fit_a_limit() {
    let plan = solve(&two_calls(json!({"max_duration": 65})));
    assert_eq!(plan["unassigned"], json!([]));
    assert_eq!(plan["summary"]["duration"].number(), 65.0);
}

#[test]
fn a_task_that_needs_a_later_window_is_not_impossible() {
    assert_eq!(solve(&short_depot_hours(&[30], 60))["unassigned"], json!([]));
    let rivals = solve(&short_depot_hours(&[30, -30], 60));
    assert_eq!(rivals["unassigned"].each("reason").each("kind"), json!(["crowded_out"]));
}

#[test]
fn the_remedy_for_a_limit_counts_on_the_later_window() {
    let entry = &solve(&short_depot_hours(&[30], 57))["unassigned"][0];
    assert_eq!(entry["reason"]["kind"], "impossible");
    assert_eq!(entry["reason"]["code"], "max_duration");
    assert_eq!(entry["remedy"]["message"], r#"raising the max_duration of "v" to 60 lets "v" serve it"#);
}

#[test]
fn a_fleet_finds_the_afternoon_in_which_nobody_waits() {
    const ROADS: [[i32; 2]; 8] = [[5, 0], [4, 3], [0, 5], [-3, 4], [-5, 0], [-4, -3], [0, -5], [3, -4]];
    for seed in seeds(2) {
        let mut dice = Dice::new(seed);
        let mut tasks = Vec::new();
        let mut vans = Vec::new();
        let mut routes = Vec::new();
        for (number, [east, north]) in ROADS.into_iter().enumerate() {
            let mut round = Vec::new();
            let mut steps = 0;
            for call in 1..=5 {
                steps += dice.roll(1, 3) as i32;
                let location = at(east * steps, north * steps);
                // The morning's windows can be kept too, but with a wait before each.
                let morning = 100 * call + dice.roll(0, 20) as u32;
                let afternoon = 2000 + distance(&at(0, 0), &location) as u32;
                let bounds = [[morning, morning + 5], [afternoon, afternoon + 5]];
                round.push(delivery(format!("{number}-{call}"), location, 1).set("/windows", windows(bounds)));
            }
            let van = van(format!("van {number}"), 5).set("/cost", json!({"per_distance": 0, "per_time": 1}));
            routes.push(route(&van, &round));
            vans.push(van);
            tasks.extend(round);
        }
        assert_rivals(&problem(shuffled(tasks, &mut dice), vans), &json!({"routes": routes}), 0.01, seed);
    }
}
