//! The checker finds each broken rule, and works out what a plan leaves unsaid.

use serde_json::{Value, json};

use crate::support::{Json, check, problem, solve, task, vehicle};

fn base() -> Value {
    problem([task("d", "delivery", 10, 6), task("p", "pickup", 20, 4)], [vehicle("v", 6), vehicle("w", 6)])
}

/// From words such as `depot d:6`, one text for each of the vehicles v and w.
pub fn routes(outlines: &[&str]) -> Value {
    let stop = |word: &str| match word.split_once(':') {
        Some((task, quantity)) => {
            json!({"type": if task.starts_with('d') { "delivery" } else { "pickup" }, "task": task, "quantity": quantity.parse::<f64>().unwrap()})
        }
        None => json!({"type": word}),
    };
    outlines
        .iter()
        .zip(["v", "w"])
        .map(|(words, vehicle)| json!({"vehicle": vehicle, "stops": words.split(' ').map(stop).collect::<Value>()}))
        .collect()
}

pub fn codes(problem: &Value, plan: &Value) -> Vec<&'static str> {
    check(problem, plan).violations.iter().map(|violation| violation.code).collect()
}

const GOOD: &str = "depot d:6 p:4 depot";

#[test]
fn a_bare_order_of_stops_gets_its_times_and_totals() {
    let report = json!(check(&base(), &json!({"routes": routes(&[GOOD])})));
    assert_eq!((&report["valid"], report["summary"]["distance"].number()), (&json!(true), 40.0));
    assert_eq!(report["routes"][0]["stops"].each("arrival"), json!([null, 0, 10, 20, 40, 40]));
}

#[test]
fn each_wrong_route_is_found() {
    let cases: [(&[&str], &[&str]); 8] = [
        (&["d:6 p:4 depot"], &["depot"]),
        (&["depot d:6 p:4"], &["depot"]),
        (&["depot p:4 d:6 depot"], &["capacity"]),
        (&["depot d:3 p:4 depot d:3"], &["repeat_visits"]),
        (&["depot d:6"], &["unassigned"]),
        (&["depot d:5 p:4 depot"], &["unassigned", "quantity"]),
        (&["depot d:2.5 p:4 depot", "depot d:3.5"], &["quantity", "quantity"]),
        (&[GOOD, "depot dx:1"], &["reference"]),
    ];
    for (outlines, expected) in cases {
        assert_eq!(codes(&base(), &json!({"routes": routes(outlines)})), expected, "{outlines:?}");
    }
    let twice = routes(&["depot d:6", "p:4 depot"]).set("/1/vehicle", "v");
    assert_eq!(codes(&base(), &json!({"routes": twice})), ["availability"]);
}

#[test]
fn each_rule_of_the_problem_is_held_against_the_plan() {
    let split = json!({"routes": routes(&["depot d:4 p:4 depot", "depot d:2"])});
    assert_eq!(codes(&base(), &split), [""; 0]);
    for (place, value, code) in [
        ("/tasks/1/windows", json!([{"latest": 19}]), "window"),
        ("/depot/windows", json!([{"latest": 39}]), "window"),
        ("/vehicles/0/availability/0/latest", json!(39), "availability"),
        ("/tasks/1/requires", json!(["lift"]), "skills"),
        ("/tasks/0/split", json!(false), "split"),
        ("/tasks/0/max_visits", json!(1), "max_visits"),
        ("/tasks/0/min_share", json!(3), "min_share"),
        ("/tasks/0/ready", json!(970), "availability"),
        ("/tasks/1/service_per_unit", json!(241), "availability"),
        ("/vehicles/0/max_distance", json!(39), "max_distance"),
        ("/vehicles/0/max_duration", json!(39), "max_duration"),
        ("/vehicles/0/max_depot_visits", json!(1), "max_depot_visits"),
        ("/current", json!({"now": 961}), "availability"),
        ("/current", json!({"routes": routes(&["p:4 depot"]).set("/0/locked", 1)}), "locked"),
    ] {
        assert_eq!(codes(&base().set(place, value), &split), [code], "{place}");
    }
}

#[test]
fn whatever_a_plan_states_is_compared() {
    let problem = base().set("/vehicles", json!([vehicle("v", 6)]));
    let plan = solve(&problem);
    for place in [
        "/summary/distance",
        "/summary/cost",
        "/routes/0/duration",
        "/routes/0/stops/2/arrival",
        "/routes/0/stops/2/load",
        "/routes/0/stops/1/loaded/0/quantity",
    ] {
        let report = check(&problem, &plan.clone().set(place, 77));
        assert!(
            matches!(&report.violations[..], [only] if only.code == "mismatch" && place.starts_with(&only.pointer)),
            "{place}: {report:?}"
        );
    }
}
