//! Orders and hours change, and the routes follow at once.

use serde_json::{Value, json};

use super::{day, path_of, spare_van, stocked, van};
use crate::support::database::Database;
use crate::support::server::{Reply, Server};
use crate::support::{Json, at, outline, task};

on_both_databases!(
    a_canceled_order_leaves_its_route_and_an_empty_route_is_canceled,
    canceled_goods_aboard_ride_back,
    a_new_quantity_resizes_the_call_or_leaves_the_rest_open,
    fewer_parcels_send_the_others_back,
    a_new_window_or_place_moves_the_estimates_and_flags_what_is_late,
    a_place_without_a_road_reopens_the_call,
    a_live_shift_and_the_depots_hours_can_change,
    a_smaller_vehicle_sheds_what_it_has_not_loaded,
    a_driver_who_finishes_early_keeps_the_rest,
    an_order_moved_by_hand_stays_there,
    an_order_that_does_not_fit_names_the_rule_and_can_be_forced,
);

fn a_canceled_order_leaves_its_route_and_an_empty_route_is_canceled(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    let canceled = server.cancel("b").expect(200);
    assert_eq!((canceled["status"].text(), &canceled["routes"]), ("canceled", &json!([])));
    assert_eq!(server.cancel("b").expect(200), canceled);
    assert_eq!(server.read(&route)["stops"].each("arrival"), json!([null, 0, 10, 20]));
    assert_eq!(server.frozen(json!({}))["tasks"].each("id"), json!(["a"]));
    server.cancel("a").expect(200);
    assert_eq!(server.read(&route)["status"], "canceled");
    server.delete("/v1/vehicles/v").expect(204);
}

fn canceled_goods_aboard_ride_back(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    server.drive(&route, 1..=2);
    server.cancel("a").expect_error(409, "task_ended");
    server.cancel("b").expect(200);
    let state = server.read(&route);
    assert_eq!(outline(&state), "origin depot a:4 depot destination");
    assert_eq!(state["stops"].each("load"), json!([0, 7, 3, 0, 0]));
    assert_eq!(state["stops"][3]["unloaded"], json!([{"task": "b", "quantity": 3}]));
    server.post(&format!("{route}/withdraw"), &Value::Null).expect_error(409, "goods_aboard");

    server.delete("/v1/tasks/b").expect(204);
    server.add(task("c", "pickup", 11, 10));
    let replanned = &server.replan(json!({}))["routes"][0];
    assert_eq!(outline(replanned), "origin depot a:4 depot c:10 depot destination");
    assert_eq!(replanned["stops"][3], state["stops"][3]);
}

fn a_new_quantity_resizes_the_call_or_leaves_the_rest_open(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    let set_quantity = |quantity: i32| {
        server.edit("/v1/tasks/a", "/quantity", quantity).expect(200);
        (outline(&server.read(&route)), server.ledger("a"))
    };
    let call_of = |quantity: i32| format!("origin depot a:{quantity} b:3 destination");
    assert_eq!(set_quantity(2), (call_of(2), json!(["assigned", 0, 2, 0])));
    assert_eq!(set_quantity(7), (call_of(7), json!(["assigned", 0, 7, 0])));
    assert_eq!(set_quantity(9), (call_of(7), json!(["open", 2, 7, 0])));
    server.drive(&route, 1..=1);
    assert_eq!(set_quantity(5), ("origin depot a:5 b:3 depot destination".into(), json!(["assigned", 0, 5, 0])));
    assert_eq!(server.read(&route)["stops"].each("load"), json!([0, 10, 5, 2, 0, 0]));
    assert_eq!(set_quantity(6).1, json!(["open", 1, 5, 0]));
    server.select(json!({}));
}

fn fewer_parcels_send_the_others_back(database: &Database) {
    let parcels = json!([{"id": "box", "size": 1, "count": 3}, {"id": "crate", "size": 4}]);
    let order = task("a", "delivery", 10, Value::Null).set("/parcels", parcels);
    let server = stocked(database, &[], &[order], &[van("v", 10)]);
    let route = server.go_live();
    server.drive(&route, 1..=1);
    server.edit("/v1/tasks/a", "/parcels/0/size", 2).expect_error(409, "reserved");
    server.edit("/v1/tasks/a", "/parcels/0/count", 2).expect(200);
    server.complete(&route, 2, json!({"parcels": [{"id": "box", "count": 2}]})).expect(200);
    server.edit("/v1/tasks/a", "/parcels", json!([{"id": "box", "size": 1, "count": 2}])).expect(200);
    assert_eq!(server.ledger("a"), json!(["done", 0, 0, 2]));
    assert_eq!(server.replan(json!({}))["routes"][0]["stops"][3]["unloaded"][0]["quantity"], 5);
}

fn a_new_window_or_place_moves_the_estimates_and_flags_what_is_late(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    server.edit("/v1/tasks/a", "/windows", json!([{"earliest": 18}])).expect(200);
    let stops = server.read(&route)["stops"].clone();
    assert_eq!(stops.each("start"), json!([null, 0, 18, 28, null]));
    assert_eq!(stops.each("late"), json!([false, false, false, true, false]));
    server.edit("/v1/tasks/b", "/location", at(15, 0)).expect(200);
    let stops = server.read(&route)["stops"].clone();
    assert_eq!(stops.each("arrival"), json!([null, 0, 10, 23, 38]));
    assert_eq!((&stops[3]["location"]["x"], &stops[3]["late"]), (&json!(15.0), &json!(false)));
    server.edit("/v1/tasks/b", "/requires", json!(["lift"])).expect(200);
    assert_eq!(server.ledger("b"), json!(["open", 3, 0, 0]));
}

fn a_place_without_a_road_reopens_the_call(database: &Database) {
    let server = Server::start(database, &[]);
    let place = |index: usize| json!({"index": index});
    server.post("/v1/depots", &json!({"location": place(0)})).expect(201);
    server.post("/v1/vehicles", &json!({"id": "v", "capacity": 5, "availability": [{"origin": place(0)}]})).expect(201);
    server.add(task("a", "delivery", 0, 1).set("/location", place(1)));
    let travel = json!({"type": "matrix", "durations": [[0, 7, 9], [7, 0, 1], [9, 1, 0]]});
    let job = server.submit(&json!({"select": {}, "travel": travel, "search": {"iterations": 10}}));
    server.ended(&job);
    server.plan(&job);
    let route = path_of(&server.dispatch(&job).expect(201)["routes"][0]);
    server.delete(&job).expect(204);

    server.edit("/v1/tasks/a", "/location", place(2)).expect(200);
    assert_eq!(server.read(&route)["stops"][2]["arrival"], 9);
    assert_eq!(server.edit("/v1/tasks/a", "/location", place(3)).expect(200)["status"], "open");
}

fn a_live_shift_and_the_depots_hours_can_change(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    let shift = "/v1/vehicles/v/availability/day";
    let last_stop = || server.read(&route)["stops"].items().last().unwrap().clone();
    server.edit(shift, "/latest", 39).expect(200);
    assert_eq!(last_stop()["late"], true);
    // Sent without its id, the longer shift is still the live one.
    server.put("/v1/vehicles/v", &van("v", 10).set("/availability/0/id", Value::Null)).expect(200);
    assert_eq!(last_stop()["late"], false);
    server.edit(shift, "/earliest", 2).expect(200);
    server.edit(shift, "/destination", at(50, 0)).expect(200);
    assert_eq!(last_stop()["arrival"], 52);

    server.edit("/v1/depots/main", "/windows", json!([{"earliest": 7}])).expect(200);
    let stops = server.read(&route)["stops"].clone();
    assert_eq!(stops.each("start"), json!([null, 7, 17, 27, null]));
    assert_eq!(stops.each("late"), json!([false, false, true, true, false]));
}

fn a_smaller_vehicle_sheds_what_it_has_not_loaded(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    server.edit("/v1/vehicles/v", "/capacity", 5).expect(200);
    assert_eq!(server.outlines(), ["v: origin depot a:4 destination"]);
    assert_eq!(server.ledger("b"), json!(["open", 3, 0, 0]));
    server.drive(&route, 1..=1);
    server.put("/v1/vehicles/v", &van("v", 3).set("/max_distance", 15)).expect(200);
    assert_eq!(server.read(&route)["warnings"].each("code"), json!(["max_distance", "capacity"]));
    assert_eq!(server.ledger("a"), json!(["assigned", 0, 4, 0]));
}

fn a_driver_who_finishes_early_keeps_the_rest(database: &Database) {
    let server = day(database);
    server.edit("/v1/vehicles/v/availability/day", "/destination", Value::Null).expect(200);
    let first = server.go_live();
    assert_eq!(server.drive(&first, 1..=3)["status"], "completed");
    for id in ["called off", "c"] {
        server.add(task(id, "pickup", 25, 1));
        let second = server.read(&server.go_live());
        assert_eq!(second["stops"].each("departure"), json!([20, 25, 50]));
        assert_ne!(path_of(&second), first);
        server.cancel(id).expect(200);
    }
    server.post(&format!("{first}/stops/3/reopen"), &Value::Null).expect_error(409, "route_ended");
}

fn assign(server: &Server, task: &str, body: Value) -> Reply {
    server.post(&format!("/v1/tasks/{task}/assign"), &body)
}

fn an_order_moved_by_hand_stays_there(database: &Database) {
    let server = day(database);
    server.post("/v1/vehicles", &spare_van("w", 10)).expect(201);
    let route = server.go_live();
    assign(&server, "a", json!({"vehicle": "nobody"})).expect_error(422, "invalid_input");
    assign(&server, "a", json!({})).expect_error(422, "invalid_input");
    assert_eq!(assign(&server, "a", json!({"vehicle": "w"})).expect(200)["pinned_to"], "w");
    let moved = ["v: origin depot b:3 destination", "w: origin depot a:4 destination"];
    assert_eq!(server.outlines(), moved);
    server.replan(json!({}));
    assert!(server.outlines().iter().any(|route| route.starts_with("w: origin depot a:4")), "{:?}", server.outlines());

    assign(&server, "a", json!({"vehicle": null})).expect(200);
    let replanned = server.replan(json!({}));
    assert_eq!(server.outlines(), ["v: origin depot a:4 b:3 destination"]);
    let route = if server.read(&route)["status"] == "planned" { route } else { path_of(&replanned["routes"][0]) };
    server.drive(&route, 1..=1);
    assign(&server, "b", json!({"vehicle": "w"})).expect_error(409, "goods_aboard");
}

fn an_order_that_does_not_fit_names_the_rule_and_can_be_forced(database: &Database) {
    let server = day(database);
    server.post("/v1/vehicles", &spare_van("w", 2)).expect(201);
    server.go_live();
    let before = server.read("/v1/routes");
    let refusal = assign(&server, "a", json!({"vehicle": "w"})).expect_error(409, "does_not_fit");
    assert!(refusal["errors"][0]["message"].text().starts_with("capacity: "), "{refusal}");
    assert_eq!(server.read("/v1/routes"), before);

    assign(&server, "a", json!({"vehicle": "w", "force": true})).expect(200);
    let forced = &server.replan(json!({}))["routes"][1];
    assert_eq!(outline(forced), "origin depot a:4 destination");
    assert_eq!(forced["warnings"].each("code"), json!(["capacity"]));
}
