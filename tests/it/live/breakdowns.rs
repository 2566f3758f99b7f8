//! A vehicle breaks down with goods aboard.

use serde_json::{Value, json};

use super::{by, shipment, spare_van, stocked, stop_id, van};
use crate::support::database::Database;
use crate::support::server::{Reply, Server};
use crate::support::{Json, at, task};

on_both_databases!(
    a_mistyped_breakdown_is_moved_with_its_goods_and_their_calls,
    another_vehicle_fetches_all_that_was_aboard,
    goods_in_two_places_are_two_tasks_of_a_problem,
    goods_that_are_no_longer_wanted_get_a_pickup_of_their_own,
    goods_in_two_places_are_assigned_to_one_route_of_an_idle_vehicle,
    a_load_that_is_sent_for_splits_as_it_did,
    stranded_goods_keep_their_task,
    a_fetch_that_is_taken_back_after_a_cancellation_sends_for_the_goods,
    the_place_must_be_one_that_a_plan_can_reach,
);

/// `v` has a:4 for 30 aboard, p:2 for the depot and s:3 for 40. `w` is idle.
fn loaded_van(database: &Database) -> (Server, String) {
    let parcel = shipment("s", [10, 40], 3).set("/pickup/windows", json!([{"latest": 10}]));
    let tasks = [by(task("a", "delivery", 30, 4), 500), by(task("p", "pickup", 5, 2), 5), parcel];
    let server = stocked(database, &[], &tasks, &[van("v", 10), spare_van("w", 10)]);
    let route = server.go_live();
    assert_eq!(server.drive(&route, 1..=3)["stops"][3]["load"], 9);
    (server, route)
}

fn break_down(server: &Server, route: &str, x: i32) -> Reply {
    server.post(&format!("{route}/withdraw"), &json!({"goods_at": at(x, 0)}))
}

fn drive_to_the_end(server: &Server, vehicle: &str) -> Value {
    let route = server.route_of(vehicle);
    server.drive(&route, 1..=server.read(&route)["stops"].items().len() - 1)
}

fn another_vehicle_fetches_all_that_was_aboard(database: &Database) {
    let (server, route) = loaded_van(database);
    server.post(&format!("{route}/withdraw"), &Value::Null).expect_error(409, "goods_aboard");
    for x in [15, 16] {
        assert_eq!(break_down(&server, &route, x).expect(200)["status"], "withdrawn");
    }
    let goods = [("a", 4), ("p", 2), ("s", 3)];
    for (task, quantity) in goods {
        assert_eq!(server.ledger(task), json!(["open", quantity, 0, 0]));
        assert_eq!(server.waiting(task), json!([[quantity, 15, null]]));
    }

    server.replan(json!({"now": 12}));
    let driven = drive_to_the_end(&server, "w");
    let pickups = driven["stops"].items().iter().filter(|stop| stop["type"] == "pickup");
    assert_eq!(pickups.map(|stop| stop["location"]["x"].number()).collect::<Vec<_>>(), [15.0; 3]);
    let visits: Value = driven["stops"].items().iter().filter(|stop| stop["type"] == "depot").cloned().collect();
    assert_eq!(visits.each("loaded"), json!([[]]));
    assert_eq!(visits.each("unloaded"), json!([[{"task": "p", "quantity": 2}]]));
    for (task, quantity) in goods {
        assert_eq!((server.ledger(task), server.waiting(task)), (json!(["done", 0, 0, quantity]), json!([])));
    }
}

fn goods_in_two_places_are_two_tasks_of_a_problem(database: &Database) {
    let (server, route) = loaded_van(database);
    break_down(&server, &route, 15).expect(200);
    server.edit("/v1/tasks/a", "/quantity", 3).expect_error(409, "reserved");
    server.edit("/v1/tasks/a", "/quantity", 5).expect(200);
    let job = server.select(json!({"now": 12}));
    let tasks = server.read(&format!("{job}/problem"))["tasks"].clone();
    assert_eq!(tasks.each("id"), json!(["a", "a#2", "p", "s"]));
    assert_eq!(tasks.each("kind"), json!(["delivery", "shipment", "pickup", "shipment"]));
    assert_eq!(tasks.each("quantity"), json!([1, 4, 2, 3]));
    assert_eq!(server.dispatch(&job).expect(201)["adjusted"], json!([]));
    assert!(!drive_to_the_end(&server, "w").to_string().contains("a#2"));
    assert_eq!(server.ledger("a"), json!(["done", 0, 0, 5]));
}

fn goods_that_are_no_longer_wanted_get_a_pickup_of_their_own(database: &Database) {
    let (server, route) = loaded_van(database);
    server.cancel("a").expect(200);
    break_down(&server, &route, 15).expect(200);
    server.cancel("s").expect(200);
    let open = server.read("/v1/tasks?status=open")["items"].clone();
    assert_eq!(open.each("metadata"), json!([null, {"returns": "a"}, {"returns": "s"}]));
    assert_eq!(open.each("quantity"), json!([2, 4, 3]));
    assert_eq!([server.waiting("a"), server.waiting("s")], [json!([]), json!([])]);

    server.replan(json!({"now": 12}));
    assert_eq!(drive_to_the_end(&server, "w")["stops"][4]["unloaded"].items().len(), 3);
    assert_eq!(server.read("/v1/tasks?ended=false")["items"], json!([]));
}

fn goods_in_two_places_are_assigned_to_one_route_of_an_idle_vehicle(database: &Database) {
    let server = stocked(database, &[], &[shipment("s", [10, 40], 10)], &[van("v", 10), spare_van("w", 10)]);
    let route = server.go_live();
    server.complete(&route, 1, json!({"quantity": 6})).expect(200);
    break_down(&server, &route, 15).expect(200);
    server.assign_to("s", "w").expect(200);
    assert_eq!(server.outlines().len(), 1);
    assert_eq!(server.ledger("s"), json!(["assigned", 0, 10, 0]));
    drive_to_the_end(&server, "w");
    assert_eq!(server.ledger("s"), json!(["done", 0, 0, 10]));
}

fn a_load_that_is_sent_for_splits_as_it_did(database: &Database) {
    let crates = json!({"quantity": null, "parcels": [{"id": "crate", "size": 4, "count": 2}]});
    let tasks = [task("loose", "delivery", 30, 8), task("crated", "delivery", 30, 8).with(crates)];
    let server = stocked(database, &[], &tasks, &[van("v", 16), spare_van("w", 5)]);
    let route = server.go_live();
    server.drive(&route, 1..=1);
    break_down(&server, &route, 15).expect(200);
    for task in ["loose", "crated"] {
        server.cancel(task).expect(200);
    }
    server.post("/v1/vehicles", &json!([van("x", 5), van("y", 5)])).expect(201);
    server.replan(json!({}));
    let returns = &server.read("/v1/tasks?ended=false")["items"];
    assert_eq!(returns.each("assigned"), json!([8, 8]));
    assert_eq!(returns[1]["parcels"], tasks[1]["parcels"]);
}

fn a_fetch_that_is_taken_back_after_a_cancellation_sends_for_the_goods(database: &Database) {
    let server = stocked(database, &[], &[task("a", "delivery", 30, 4)], &[van("v", 10), spare_van("w", 10)]);
    let broken = server.go_live();
    server.drive(&broken, 1..=1);
    break_down(&server, &broken, 15).expect(200);
    server.replan(json!({}));
    let route = server.route_of("w");
    let fetch = stop_id(&server.read(&route), "a");
    server.complete(&route, &fetch, Value::Null).expect(200);
    server.cancel("a").expect(200);
    server.post(&format!("{route}/stops/{fetch}/reopen"), &Value::Null).expect(200);
    let open = server.read("/v1/tasks?status=open")["items"].clone();
    assert_eq!([open.each("metadata"), open.each("quantity")], [json!([{"returns": "a"}]), json!([4])]);
    assert_eq!(open[0]["location"]["x"].number(), 15.0);
}

fn stranded_goods_keep_their_task(database: &Database) {
    let (server, route) = loaded_van(database);
    break_down(&server, &route, 15).expect(200);
    server.delete("/v1/tasks/a").expect_error(409, "reserved");
    assert_eq!(server.post("/v1/depots/main/close-day", &json!({"now": 600})).expect(200)["expired"], json!([]));
    let plan = server.plan(&server.select(json!({})));
    assert_eq!(plan["unassigned"].each("task"), json!(["a"]), "its window has closed");

    server.edit("/v1/tasks/a", "/windows", json!([])).expect(200);
    server.replan(json!({}));
    assert_eq!(server.ledger("a"), json!(["assigned", 0, 4, 0]));
}

fn the_place_must_be_one_that_a_plan_can_reach(database: &Database) {
    let (server, route) = loaded_van(database);
    for body in [json!({"goods_at": {"lat": 1, "lon": 1}}), json!({"goods_at": at(1, 0), "goods_returned": true})] {
        let refusal = server.post(&format!("{route}/withdraw"), &body).expect_error(422, "invalid_input");
        assert_eq!(refusal["errors"].each("pointer"), json!(["/goods_at"]));
    }
    assert_eq!(server.read(&route)["status"], "under_way");
}

fn a_mistyped_breakdown_is_moved_with_its_goods_and_their_calls(database: &Database) {
    let server = super::day(database);
    server.edit("/v1/tasks/a", "/windows", Value::Null).expect(200);
    let route = server.go_live();
    let correct = |x: i32| server.post(&format!("{route}/goods-at"), &json!({"location": at(x, 0)}));
    correct(5).expect_error(409, "no_breakdown");
    server.drive(&route, 1..=1);
    server.cancel("b").expect(200);
    server.post(&format!("{route}/withdraw"), &json!({"goods_at": at(300, 0)})).expect(200);
    server.post("/v1/vehicles", &van("w", 10)).expect(201);
    let rescue = server.go_live();

    assert_eq!(correct(5).expect(200)["goods_at"]["x"].number(), 5.0);
    assert_eq!(server.waiting("a"), json!([[4, 5, null]]));
    let stops = server.read(&rescue)["stops"].clone();
    let pickups = stops.items().iter().filter(|stop| stop["type"] == "pickup");
    assert_eq!(pickups.map(|stop| stop["location"]["x"].number()).collect::<Vec<_>>(), [5.0, 5.0]);
}
