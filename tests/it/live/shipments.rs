//! Stored shipments: quotes, assignments, and what becomes of one that is not delivered.

use serde_json::{Value, json};

use super::{by, shipment, spare_van, stocked, van};
use crate::support::database::Database;
use crate::support::server::Server;
use crate::support::{Json, outline, task};

on_both_databases!(
    a_shipment_is_done_once_it_is_delivered,
    a_quote_has_both_ends_of_each_share,
    assigning_moves_both_ends_until_the_goods_are_aboard,
    a_short_or_failed_pickup_takes_its_delivery_along,
    what_is_not_delivered_waits_at_the_depot_and_cannot_go_back_once_fetched,
    a_canceled_shipment_rides_to_its_depot,
    a_shipment_that_is_canceled_after_passing_its_depot_is_still_aboard,
    a_second_route_whose_hours_are_cut_to_before_its_start_is_planned_away,
);

/// The route of `v`: origin, s:4 on at 10, s:4 off at 20, destination.
fn courier_day(database: &Database) -> (Server, String) {
    let server = stocked(database, &[], &[shipment("s", [10, 20], 4)], &[van("v", 5), spare_van("w", 5)]);
    let route = server.go_live();
    (server, route)
}

fn a_shipment_is_done_once_it_is_delivered(database: &Database) {
    let (server, route) = courier_day(database);
    let stops = server.read(&route)["stops"].clone();
    assert_eq!(stops.each("type"), json!(["origin", "pickup", "delivery", "destination"]));
    server.complete(&route, stops[2]["id"].text(), Value::Null).expect_error(409, "stop_out_of_order");
    server.drive(&route, 1..=1);
    assert_eq!(server.ledger("s"), json!(["assigned", 0, 4, 0]));
    server.edit("/v1/tasks/s", "/quantity", 3).expect_error(409, "reserved");
    server.edit("/v1/tasks/s", "/delivery/location/x", 25).expect(200);
    assert_eq!(server.drive(&route, 2..=2)["stops"][2]["arrival"], 25);
    assert_eq!(server.ledger("s"), json!(["done", 0, 0, 4]));
}

fn a_quote_has_both_ends_of_each_share(database: &Database) {
    let (server, _) = courier_day(database);
    let quote = |order: Value| server.post("/v1/quotes", &json!({"task": order})).expect(200);
    let windows = json!([{"latest": 3}, {"latest": 30}]);
    let call = |kind: &str, start: i32| json!({"type": kind, "vehicle": "v", "availability": "day", "quantity": 1, "start": start});
    assert_eq!(
        quote(shipment("q", [5, 25], 1).set("/delivery/windows", windows)),
        json!({"options": [{"cost": 10.0, "window": 1, "availability": "day", "calls": [call("pickup", 5), call("delivery", 25)]}]})
    );

    let split = quote(shipment("q", [20, 5], 8));
    for kind in ["pickup", "delivery"] {
        let calls = split["options"][0]["calls"].items().iter().filter(|call| call["type"] == kind);
        let shares: Vec<_> = calls.map(|call| call["quantity"].number()).collect();
        assert_eq!((shares.len(), shares.iter().sum()), (2, 8.0), "{split}");
    }
    assert_eq!(quote(shipment("q", [20, 5], 8).set("/split", false))["reason"]["code"], "capacity");
}

fn assigning_moves_both_ends_until_the_goods_are_aboard(database: &Database) {
    let (server, _) = courier_day(database);
    let quote = server.post("/v1/tasks/s/quote", &json!({"vehicle": "w"})).expect(200);
    assert_eq!(quote, json!({"cost": 5.0, "start": 10, "availability": "day"}));
    server.assign_to("s", "w").expect(200);
    server.replan(json!({}));
    assert_eq!(server.outlines(), ["w: origin s:4 s:4 destination"]);

    server.add(shipment("t", [12, 18], 1));
    server.assign_to("t", "w").expect(200);
    assert_eq!(server.read(&server.route_of("w"))["stops"].items().last().unwrap()["arrival"], 40);
    server.add(shipment("large", [12, 18], 6));
    server.assign_to("large", "w").expect_error(409, "does_not_fit");
    server.drive(&server.route_of("w"), 1..=1);
    server.assign_to("s", "v").expect_error(409, "goods_aboard");
}

fn a_short_or_failed_pickup_takes_its_delivery_along(database: &Database) {
    let (server, route) = courier_day(database);
    for (news, stops, ledger) in [
        (json!({"quantity": 3}), "origin s:3 s:3 destination", json!(["open", 1, 3, 0])),
        (json!({"failed": true}), "origin s:0 destination", json!(["open", 4, 0, 0])),
    ] {
        assert_eq!(outline(&server.complete(&route, 1, news).expect(200)), stops);
        assert_eq!(server.ledger("s"), ledger);
        let reopened = server.post(&format!("{route}/stops/1/reopen"), &Value::Null).expect(200);
        assert_eq!(outline(&reopened), "origin s:4 s:4 destination");
    }
}

fn what_is_not_delivered_waits_at_the_depot_and_cannot_go_back_once_fetched(database: &Database) {
    let (server, route) = courier_day(database);
    server.drive(&route, 1..=1);
    let short = server.complete(&route, 2, json!({"quantity": 1})).expect(200);
    assert_eq!(outline(&short), "origin s:4 s:1 depot destination");
    server.assign_to("s", "w").expect_error(409, "goods_aboard");

    let reopen = || server.post(&format!("{route}/stops/3/reopen"), &Value::Null);
    server.drive(&route, 3..=3);
    assert_eq!(server.waiting("s"), json!([[3, 0, "main"]]));
    server.assign_to("s", "w").expect(200);
    reopen().expect(200);
    assert_eq!((server.waiting("s"), server.outlines().len()), (json!([]), 1), "the goods are back on the first van");

    server.drive(&route, 3..=3);
    server.assign_to("s", "w").expect(200);
    let second = server.route_of("w");
    assert_eq!(server.drive(&second, 1..=1)["stops"][1]["start"], 40);
    reopen().expect_error(409, "goods_moved_on");
    server.drive(&second, 2..=2);
    assert_eq!((server.ledger("s"), server.waiting("s")), (json!(["done", 0, 0, 4]), json!([])));
}

fn a_second_route_whose_hours_are_cut_to_before_its_start_is_planned_away(database: &Database) {
    let (server, route) = courier_day(database);
    server.drive(&route, 1..=3);
    server.add(shipment("t", [10, 20], 1));
    server.replan(json!({"now": 0}));
    assert_eq!(server.read(&server.route_of("v"))["stops"][0]["departure"], 40);
    server.edit("/v1/vehicles/v/availability/day", "/latest", 30).expect(200);
    server.replan(json!({"now": 0}));
    assert_eq!(server.outlines(), ["w: origin t:1 t:1 destination"]);
}

fn a_canceled_shipment_rides_to_its_depot(database: &Database) {
    let (server, route) = courier_day(database);
    server.drive(&route, 1..=1);
    server.cancel("s").expect(200);
    server.replan(json!({}));
    assert_eq!(server.outlines(), ["v: origin s:4 depot destination"]);
    assert_eq!(server.drive(&route, 2..=2)["stops"][2]["unloaded"], json!([{"task": "s", "quantity": 4}]));
    assert_eq!(server.waiting("s"), json!([[4, 0, "main"]]));
}

fn a_shipment_that_is_canceled_after_passing_its_depot_is_still_aboard(database: &Database) {
    let parcel = shipment("s", [-5, 20], 4).set("/pickup/windows", json!([{"latest": 5}]));
    let vehicle = van("v", 5).set("/availability/0/origin/x", -10);
    let server = stocked(database, &[], &[parcel, by(task("a", "delivery", 10, 1), 20)], &[vehicle]);
    let route = server.go_live();
    assert_eq!(outline(&server.drive(&route, 1..=2)), "origin s:4 depot a:1 s:4 destination");
    server.cancel("s").expect(200);
    server.replan(json!({}));
    let state = server.read(&route);
    assert_eq!(outline(&state), "origin s:4 depot a:1 depot destination");
    assert_eq!(state["stops"].each("load"), json!([0, 4, 5, 4, 0, 0]));
    server.drive(&route, 3..=4);
    assert_eq!(server.waiting("s"), json!([[4, 0, "main"]]));
}
