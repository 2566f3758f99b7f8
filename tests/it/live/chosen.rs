//! Planning some tasks or some vehicles only.

use serde_json::json;

use super::{spare_van, stocked, van};
use crate::support::database::Database;
use crate::support::server::Server;
use crate::support::{Json, task};

on_both_databases!(
    only_the_chosen_tasks_are_planned_and_other_routes_stay,
    only_the_chosen_vehicles_are_planned,
    an_id_that_is_not_there_is_refused,
);

/// `a` and `b` are on two vans, which any plan for both would join. `c` and `d` are open.
fn wasteful_day(database: &Database) -> Server {
    let tasks = [("a", 10), ("b", 11), ("c", 12), ("d", 13)].map(|(id, x)| task(id, "pickup", x, 1));
    let server = stocked(database, &[], &tasks, &[van("v", 10), spare_van("w", 10)]);
    for (task, vehicle) in [("a", "v"), ("b", "w")] {
        server.assign_to(task, vehicle).expect(200);
        server.post(&format!("/v1/tasks/{task}/assign"), &json!({"vehicle": null})).expect(200);
    }
    server
}

fn only_the_chosen_tasks_are_planned_and_other_routes_stay(database: &Database) {
    let server = wasteful_day(database);
    let untouched = server.read(&server.route_of("v"));
    let dispatched = server.replan(json!({"tasks": ["c"], "now": 1}));
    assert_eq!(["routes", "canceled", "adjusted"].map(|key| dispatched[key].items().len()), [1, 0, 0]);
    assert_eq!(server.read(&server.route_of("v")), untouched);
    assert_eq!(server.read("/v1/tasks/c")["routes"], server.read("/v1/tasks/b")["routes"]);
    assert_eq!(server.ledger("d"), json!(["open", 1, 0, 0]));

    server.replan(json!({"tasks": ["b", "c"], "now": 0}));
    assert_eq!(server.read("/v1/routes?ended=false")["items"].each("vehicle"), json!(["v"]));
}

fn only_the_chosen_vehicles_are_planned(database: &Database) {
    let server = wasteful_day(database);
    let untouched = server.read(&server.route_of("v"));
    assert_eq!(server.frozen(json!({"vehicles": ["w"]}))["tasks"].each("id"), json!(["b", "c", "d"]));
    server.replan(json!({"vehicles": ["w"]}));
    assert_eq!(server.read(&server.route_of("v")), untouched);
    assert_eq!(server.ids("/v1/tasks?status=open"), json!([]));
}

fn an_id_that_is_not_there_is_refused(database: &Database) {
    let server = wasteful_day(database);
    server.post("/v1/tasks?depot=north", &task("e", "pickup", 1, 1)).expect(201);
    let refusal = server.post("/v1/jobs", &json!({"select": {"tasks": ["a", "typo", "e"], "vehicles": ["x"]}}));
    let pointers = refusal.expect_error(422, "invalid_input")["errors"].each("pointer");
    assert_eq!(pointers, json!(["/select/tasks/1", "/select/tasks/2", "/select/vehicles/0"]));
}
