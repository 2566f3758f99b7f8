//! One link is all that an outside driver needs, and it opens nothing of another's.

use reqwest::Method;
use serde_json::{Value, json};

use super::offers::{offered, standing};
use super::phone::{Phone, tap_at};
use super::{by, outsider, stocked, van};
use crate::support::database::Database;
use crate::support::{Json, at, task};

on_both_databases!(
    a_driver_goes_from_idle_time_to_earnings,
    with_several_routes_one_has_to_be_named,
    a_link_opens_nothing_of_another_vehicle,
    withdrawing_idle_time_declines_its_offer_but_ends_no_accepted_route,
    a_revoked_link_still_hands_its_taps_to_the_dispatcher,
    a_link_goes_with_its_vehicle,
);

const VAN: &str = "/v1/vehicles/v";

fn idle_time(id: &str, earliest: i32) -> Value {
    json!({"id": id, "origin": at(0, 0), "destination": at(30, 0), "earliest": earliest, "latest": earliest + 100})
}

fn a_driver_goes_from_idle_time_to_earnings(database: &Database) {
    let driver = outsider("v", 10).set("/availability", json!([]));
    let server = stocked(database, &[], &[task("a", "delivery", 10, 4)], &[driver]);
    let phone = Phone::linked_to(&server, VAN);
    phone.route().expect_error(410, "route_ended");
    phone.post("availability", &idle_time("noon", 0).set("/latest", -1)).expect(422);
    phone.post("availability", &idle_time("noon", 0)).expect(201);
    assert_eq!(phone.get("availability").expect(200)["items"].each("id"), json!(["noon"]));

    server.go_live();
    let offer = phone.get("routes").expect(200)["items"][0].clone();
    let chosen = format!("route={}", offer["id"].text());
    let accepted = phone.post(&format!("accept?{chosen}"), &json!({"revision": offer["revision"]})).expect(200);
    assert_eq!(standing(&accepted), ["planned", "accepted"]);
    let taps: Vec<_> = phone.route().expect(200)["stops"].items()[1..].iter().map(tap_at).collect();
    phone.post(&format!("completions?{chosen}"), &json!({"items": taps})).expect(200);

    assert_eq!(phone.get("routes").expect(200)["items"].each("status"), json!(["completed"]));
    let earned = phone.get("statement").expect(200);
    assert_eq!(json!([earned["cost"], earned["items"].each("route")]), json!([30.0, [offer["id"]]]));
}

fn with_several_routes_one_has_to_be_named(database: &Database) {
    let driver = outsider("v", 10).set("/availability", json!([idle_time("late", 200), idle_time("early", 0)]));
    let later = task("b", "delivery", 20, 1).set("/windows", json!([{"earliest": 200}]));
    let server = stocked(database, &[], &[by(task("a", "delivery", 10, 1), 50), later], &[driver]);
    server.go_live();
    let phone = Phone::linked_to(&server, VAN);
    let routes = phone.get("routes").expect(200)["items"].clone();
    assert!(routes[0]["start"].number() < routes[1]["start"].number());
    assert!(phone.post("decline", &Value::Null).expect(422)["detail"].text().contains("several"));
    phone.post(&format!("decline?route={}", routes[1]["id"].text()), &Value::Null).expect(200);
    assert_eq!(phone.route().expect(200)["id"], routes[0]["id"]);
}

fn a_link_opens_nothing_of_another_vehicle(database: &Database) {
    let (server, route) = offered(database, outsider("other", 10));
    server.post("/v1/vehicles", &van("v", 1).set("/availability", json!([]))).expect(201);
    let phone = Phone::linked_to(&server, VAN);
    let theirs = format!("route={}", server.read(&route)["id"].text());
    phone.get(&format!("route?{theirs}")).expect_error(404, "not_found");
    for deed in ["accept", "decline", "completions", "stops/1/complete", "stops/1/reopen"] {
        phone.post(&format!("{deed}?{theirs}"), &json!({"revision": 1})).expect_error(404, "not_found");
    }
    phone.send(Method::DELETE, "availability/day", &Value::Null).expect_error(404, "not_found");
    assert_eq!(phone.get("routes").expect(200)["items"], json!([]));

    let for_one_route = Phone::linked_to(&server, &route);
    for path in ["availability", "statement"] {
        for_one_route.get(path).expect_error(403, "forbidden");
    }
    assert_eq!(server.read(&route)["revision"], 1);
}

fn withdrawing_idle_time_declines_its_offer_but_ends_no_accepted_route(database: &Database) {
    let (server, route) = offered(database, outsider("v", 10));
    let phone = Phone::linked_to(&server, VAN);
    phone.send(Method::DELETE, "availability/day", &Value::Null).expect(204);
    assert_eq!(standing(&server.read(&route)), ["canceled", "declined"]);

    server.add(task("c", "delivery", 10, 1));
    phone.post("availability", &idle_time("noon", 0)).expect(201);
    let accepted = server.accept(&server.go_live());
    phone.send(Method::DELETE, "availability/noon", &Value::Null).expect(409);
    assert_eq!(phone.route().expect(200)["revision"], accepted["revision"]);
}

fn a_revoked_link_still_hands_its_taps_to_the_dispatcher(database: &Database) {
    let (server, route) = offered(database, van("v", 10));
    let phone = Phone::linked_to(&server, VAN);
    let seen = phone.route().expect(200);
    server.delete(&format!("{VAN}/link")).expect(204);
    for path in ["route", "routes", "availability", "statement"] {
        phone.get(path).expect_error(401, "link_invalid");
    }
    let taps = json!({"items": [tap_at(&seen["stops"][1])]});
    let answer = phone.post(&format!("completions?route={}", seen["id"].text()), &taps).expect(200);
    assert_eq!(answer["items"].each("status"), json!(["held"]));
    assert_eq!(server.read(&route)["status"], "planned");
}

fn a_link_goes_with_its_vehicle(database: &Database) {
    let server = stocked(database, &[], &[], &[outsider("v", 10)]);
    let phone = Phone::linked_to(&server, VAN);
    assert!(!database.dump().contains(&phone.token));
    server.delete(VAN).expect(204);
    server.post(&format!("{VAN}/link"), &Value::Null).expect_error(404, "not_found");
    server.post("/v1/vehicles", &outsider("v", 10)).expect(201);
    phone.get("routes").expect_error(401, "link_invalid");
}
