//! Breaks, set-up times, lateness and speeds on a live day.

use serde_json::{Value, json};

use super::{by, stocked, van};
use crate::breaks::lunch;
use crate::support::database::Database;
use crate::support::server::Server;
use crate::support::{Json, at, task};

on_both_databases!(
    a_break_is_in_the_estimates_and_once_taken_is_never_planned_again,
    a_break_that_the_driver_worked_through_is_still_owed,
    estimates_count_set_up_lateness_and_speed,
    a_vehicle_whose_profile_the_job_lacks_is_left_out,
    a_carrier_gets_what_is_not_worth_it_and_a_quote_prices_it_all_the_same,
);

/// a at 50, lunch, b at 90, and a long way home.
fn day(database: &Database) -> (Server, String) {
    let b = task("b", "delivery", 60, 1).set("/windows", json!([{"earliest": 90, "latest": 400}]));
    let span = json!({"origin": at(0, 0), "destination": at(400, 0), "latest": 1000, "breaks": [lunch(50, 300)]});
    let server = stocked(
        database,
        &[],
        &[by(task("a", "delivery", 50, 1), 50), b],
        &[van("v", 9).set("/availability", json!([span]))],
    );
    let route = server.go_live();
    (server, route)
}

fn lunch_at(start: i32) -> Value {
    json!([{"id": "lunch", "start": start, "end": start + 30}])
}

fn a_break_is_in_the_estimates_and_once_taken_is_never_planned_again(database: &Database) {
    let (server, route) = day(database);
    assert_eq!(server.read(&route)["breaks"], lunch_at(50));
    let state = server.drive(&route, 1..=3);
    assert_eq!((&state["breaks"], &state["stops"][4]["arrival"]), (&lunch_at(50), &json!(430)));

    server.add(task("late", "pickup", 70, 1));
    server.replan(json!({"now": 100}));
    assert_eq!(server.read(&route)["breaks"], lunch_at(50));
    server.post(&format!("{route}/stops/3/reopen"), &Value::Null).expect(200);
    assert_eq!(server.read(&route)["breaks"], lunch_at(50));
}

fn a_break_that_the_driver_worked_through_is_still_owed(database: &Database) {
    let (server, route) = day(database);
    server.drive(&route, 1..=2);
    let state = server.complete(&route, 3, json!({"time": 60})).expect(200);
    assert_eq!((&state["breaks"], &state["stops"][4]["arrival"]), (&lunch_at(60), &json!(430)));

    let shift = format!("/v1/vehicles/v/availability/{}", state["availability"].text());
    server.edit(&shift, "/breaks", json!([])).expect(200);
    let state = server.read(&route);
    assert_eq!((state.get("breaks"), &state["stops"][4]["arrival"]), (None, &json!(400)));
}

fn estimates_count_set_up_lateness_and_speed(database: &Database) {
    let parcel = |id| task(id, "delivery", 40, 1).with(json!({"setup": 5, "due": 30, "late_cost": 1}));
    let server = stocked(database, &[], &[parcel("a"), parcel("b")], &[van("v", 9).set("/speed_factor", 2)]);
    let route = server.go_live();
    let stops = server.complete(&route, 1, json!({"time": 10})).expect(200)["stops"].clone();
    assert_eq!(stops.each("start"), json!([null, 10, 35, 35, null]));
    assert_eq!(stops.each("lateness"), json!([null, null, 5.0, 5.0, null]));
    assert_eq!(stops.each("late"), json!(vec![false; 5]));

    server.edit("/v1/vehicles/v", "/speed_factor", 4).expect(200);
    assert_eq!(server.read(&route)["stops"].each("lateness"), json!([null, null, 0.0, 0.0, null]));
    server.edit("/v1/vehicles/v", "/max_tasks", 1).expect(200);
    assert_eq!(server.read(&route)["warnings"].each("code"), json!(["max_tasks"]));
}

fn a_vehicle_whose_profile_the_job_lacks_is_left_out(database: &Database) {
    let server = stocked(database, &[], &[task("a", "delivery", 10, 1)], &[van("v", 9).set("/profile", "bike")]);
    let warning = &server.plan(&server.select(json!({})))["warnings"][0];
    assert!(warning["code"] == "left_out" && warning["message"].text().contains(r#"profile "bike""#), "{warning}");

    let profiles = json!({"bike": {"type": "euclidean", "speed": 0.5}});
    let job = server.submit(&json!({"select": {}, "profiles": profiles, "search": {"iterations": 50}}));
    server.ended(&job);
    let route = super::path_of(&server.dispatch(&job).expect(201)["routes"][0]);
    server.edit("/v1/tasks/a", "/location/x", 20).expect(200);
    assert_eq!(server.read(&route)["stops"].each("arrival"), json!([null, 0, 40, 80]));
    let quote = server.post("/v1/quotes", &json!({"task": task("q", "delivery", 30, 1)})).expect(200);
    assert_eq!(quote["options"][0]["cost"], 20.0);
}

fn a_carrier_gets_what_is_not_worth_it_and_a_quote_prices_it_all_the_same(database: &Database) {
    let far = task("far", "delivery", 50, 1).set("/skip_cost", 5);
    let server = stocked(database, &[], &[task("a", "delivery", 10, 1), far.clone()], &[van("v", 9)]);
    let job = server.select(json!({}));
    server.add(task("b", "delivery", 5, 1));
    server.dispatch(&job).expect(201);
    assert_eq!([&server.ledger("b")[0], &server.ledger("far")[0]], ["assigned", "open"]);
    assert_eq!(server.post("/v1/quotes", &json!({"task": far})).expect(200)["options"][0]["cost"], 80.0);

    server.post("/v1/tasks/far/assign", &json!({"vehicle": "v"})).expect(200);
    server.replan(json!({}));
    assert_eq!(server.ledger("far")[0], "assigned");
}
