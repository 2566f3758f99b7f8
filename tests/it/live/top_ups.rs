//! An accepted route may be offered more, and loses nothing.

use serde_json::{Value, json};

use super::offers::{offered, standing};
use super::phone::Phone;
use super::{outsider, van};
use crate::support::database::Database;
use crate::support::server::Server;
use crate::support::{Json, eventually, outline, task};

on_both_databases!(
    an_accepted_addition_is_part_of_the_route_and_its_pay,
    a_refused_addition_leaves_the_route_as_accepted,
    the_driver_goes_on_while_an_addition_is_pending,
    an_edit_takes_a_pending_addition_back,
    a_route_that_may_gain_loses_nothing_to_a_cheaper_driver,
);

const AS_ACCEPTED: &str = "origin depot a:4 b:3 destination";

/// The route as it was accepted, and its path. It has since been offered `c`, which is 10 beyond its last call.
fn topped_up(database: &Database, timeout: i32) -> (Server, String, Value) {
    let (server, route) = offered(database, outsider("v", 10).set("/top_ups", true));
    let accepted = server.accept(&route);
    server.patch("/v1/depots/main", &json!({"settings": {"offer_timeout": timeout}})).expect(200);
    server.add(task("c", "delivery", 30, 2));
    server.replan(json!({}));
    (server, route, accepted)
}

fn an_accepted_addition_is_part_of_the_route_and_its_pay(database: &Database) {
    let (server, route, _) = topped_up(database, 600);
    let pending = server.read(&route);
    assert_eq!(outline(&pending), "origin depot a:4 b:3 c:2 destination");
    assert_eq!(pending["stops"].each("offered"), json!([null, null, null, null, true, null]));
    assert_eq!(standing(&pending), ["planned", "pending"]);
    let phone = Phone::linked_to(&server, &route);
    let seen = phone.route().expect(200);
    assert_eq!(outline(&seen), "origin main a:4 b:3 destination");
    assert_eq!(seen["stops"][1]["loaded"].each("task"), json!(["a", "b"]));
    assert_eq!(json!([seen["offer"]["cost"], seen["offer"]["addition"]]), json!([60.0, {"calls": 1, "cost": 20.0}]));

    phone.post("accept", &json!({"revision": seen["revision"]})).expect(200);
    assert_eq!(phone.route().expect(200)["stops"].each("id"), pending["stops"].each("id"));
    assert_eq!(server.drive(&route, 1..=5)["cost"], 60.0);
    assert_eq!(server.told("offer.accepted").each("cost"), json!([40.0, 60.0]));
}

fn a_refused_addition_leaves_the_route_as_accepted(database: &Database) {
    let (server, route, accepted) = topped_up(database, 600);
    let declined = server.decline(&route).expect(200);
    assert_eq!(standing(&declined), ["planned", "accepted"]);
    assert_eq!([&declined["stops"], &declined["cost"]], [&accepted["stops"], &accepted["cost"]]);
    assert_eq!(server.read("/v1/tasks")["items"].each("declined_by"), json!([[], [], ["v"]]));

    server.patch("/v1/depots/main", &json!({"settings": {"offer_timeout": 1}})).expect(200);
    server.add(task("d", "pickup", 25, 2));
    server.replan(json!({}));
    eventually("the expiry", || server.told("offer.expired").items().first().cloned());
    assert_eq!(server.read(&route)["stops"], accepted["stops"]);
    assert_eq!([server.ledger("c"), server.ledger("d")], [json!(["open", 2, 0, 0]), json!(["open", 2, 0, 0])]);
}

fn the_driver_goes_on_while_an_addition_is_pending(database: &Database) {
    let (server, route, _) = topped_up(database, 600);
    server.complete(&route, 4, Value::Null).expect_error(409, "not_accepted");
    // The driver has left the depot without the goods that the addition needs.
    let left = server.drive(&route, 1..=1);
    assert_eq!((outline(&left).as_str(), standing(&left)), (AS_ACCEPTED, ["under_way", "accepted"]));
    assert_eq!(left["stops"][1]["loaded"].each("task"), json!(["a", "b"]));

    server.add(task("d", "pickup", 25, 2).set("/windows", json!([{"earliest": 25}])));
    server.replan(json!({"now": 0}));
    assert_eq!(standing(&server.drive(&route, 2..=2)), ["under_way", "pending"]);
    assert_eq!(outline(&server.accept(&route)), "origin depot a:4 b:3 d:2 depot destination");
}

fn an_edit_takes_a_pending_addition_back(database: &Database) {
    let (server, route, _) = topped_up(database, 600);
    let seen = server.read(&route)["revision"].clone();
    server.cancel("a").expect(200);
    server.post(&format!("{route}/accept"), &json!({"revision": seen})).expect_error(409, "offer_changed");
    assert_eq!(outline(&server.read(&route)), "origin depot b:3 destination");
    let added = server.read("/v1/tasks/c");
    assert_eq!(json!([added["status"], added["declined_by"]]), json!(["open", []]));
}

fn a_route_that_may_gain_loses_nothing_to_a_cheaper_driver(database: &Database) {
    let dear = outsider("v", 10).with(json!({"top_ups": true, "cost": {"per_distance": 9}}));
    let (server, route) = offered(database, dear);
    let accepted = server.accept(&route);
    server.post("/v1/vehicles", &van("cheap", 99)).expect(201);
    server.add(task("c", "delivery", 30, 2));
    server.replan(json!({}));
    assert_eq!(server.read(&route)["stops"], accepted["stops"]);
    assert_eq!(server.outlines()[0], "cheap: origin depot c:2 destination");

    let for_it_alone = json!({"task": task("d", "delivery", 15, 1).set("/vehicles", json!(["v"]))});
    let quote = || server.post("/v1/quotes", &for_it_alone).expect(200);
    assert_eq!(quote()["options"].each("cost"), json!([0.0]));
    server.post(&format!("{route}/freeze"), &Value::Null).expect(200);
    assert_eq!(quote()["reason"]["code"], "frozen");
}
