//! Dispatched work outranks new work, and a driver who never starts does not keep it.

use serde_json::{Value, json};

use super::{by, day, spare_van, stocked, van};
use crate::support::database::Database;
use crate::support::{Json, at, outline, task};

on_both_databases!(
    a_nearer_order_does_not_push_a_dispatched_one_out,
    a_promise_outlasts_its_driver,
    landing_keeps_a_promise_that_the_plan_meant_to_keep,
    a_driver_who_never_starts_loses_the_orders,
    what_boards_is_open_until_loading_is_reported,
    a_route_whose_hours_are_over_gets_no_more_work,
);

/// Two orders on the other side of the depot than `far`, which no van can serve beside it.
fn rivals() -> Value {
    json!([by(task("near", "pickup", -5, 1), 10), by(task("nearer", "pickup", -4, 1), 10)])
}

fn far() -> Value {
    by(task("far", "pickup", 30, 1), 30)
}

fn a_nearer_order_does_not_push_a_dispatched_one_out(database: &Database) {
    let server = stocked(database, &[], &[far()], &[van("v", 5)]);
    server.go_live();
    server.add(rivals());
    server.replan(json!({}));
    assert_eq!(server.outlines(), ["v: origin far:1 depot destination"]);
    server.edit("/v1/tasks/near", "/priority", 1).expect(200);
    server.replan(json!({}));
    assert_eq!([&server.ledger("near")[0], &server.ledger("far")[0]], ["assigned", "open"]);
}

fn a_promise_outlasts_its_driver(database: &Database) {
    let server = stocked(database, &[], &[far()], &[van("v", 5), spare_van("w", 5)]);
    server.post(&format!("{}/withdraw", server.go_live()), &Value::Null).expect(200);
    server.add(rivals());
    server.replan(json!({}));
    assert_eq!(server.outlines(), ["w: origin far:1 depot destination"]);
}

fn landing_keeps_a_promise_that_the_plan_meant_to_keep(database: &Database) {
    let server = stocked(database, &[], &[far()], &[van("v", 5).set("/skills", json!(["lift"]))]);
    server.go_live();
    server.post("/v1/vehicles", &van("w", 5)).expect(201);
    server.add(by(task("near", "pickup", -5, 1), 10).set("/requires", json!(["lift"])));
    let job = server.select(json!({}));
    assert_eq!(server.plan(&job)["unassigned"], json!([]));
    server.delete("/v1/vehicles/w").expect(204);
    server.dispatch(&job).expect(201);
    assert_eq!(server.outlines(), ["v: origin far:1 depot destination"]);
}

fn a_driver_who_never_starts_loses_the_orders(database: &Database) {
    let far_away = van("v", 5).set("/availability/0/origin", at(-50, 0)).set("/availability/0/latest", 200);
    let server = stocked(database, &[], &[by(task("a", "delivery", 10, 1), 120)], &[far_away]);
    let route = server.go_live();
    assert_eq!(server.frozen(json!({"now": 30}))["current"]["routes"][0]["heads_for_depot"], true);
    server.post("/v1/vehicles", &spare_van("w", 5)).expect(201);
    server.replan(json!({"now": 100}));
    assert_eq!(server.outlines(), ["w: origin depot a:1 destination"]);
    assert_eq!(server.read(&route)["status"], "canceled");
}

fn what_boards_is_open_until_loading_is_reported(database: &Database) {
    let server = day(database);
    server.edit("/v1/vehicles/v/availability/day", "/origin", at(-4, 0)).expect(200);
    let route = server.go_live();
    server.drive(&route, 0..=0);
    server.add(by(task("c", "delivery", 5, 1), 12));
    server.add(task("on the way", "pickup", -2, 0).set("/windows", json!([{"latest": 3}])));
    let replanned = &server.replan(json!({"now": 2}))["routes"][0];
    assert_eq!(outline(replanned), "origin depot c:1 a:4 b:3 destination");
    assert_eq!(replanned["stops"][1]["arrival"], 4);
}

fn a_route_whose_hours_are_over_gets_no_more_work(database: &Database) {
    let tasks = [task("a", "delivery", 10, 1), task("p", "pickup", 20, 1).set("/windows", json!([{"earliest": 20}]))];
    let server = stocked(database, &[], &tasks, &[van("v", 5).set("/availability/0/latest", 40)]);
    let route = server.go_live();
    server.drive(&route, 1..=1);
    server.add(task("new", "pickup", 10, 1));
    server.post("/v1/vehicles", &spare_van("w", 5)).expect(201);
    server.replan(json!({"now": 100}));
    assert_eq!(outline(&server.read(&route)), "origin depot a:1 destination");
    assert_eq!([&server.ledger("p")[0], &server.ledger("new")[0]], ["assigned"; 2]);
}
