//! Closing a day, without surprises.

use reqwest::Method;
use serde_json::{Value, json};

use super::{day, van};
use crate::support::Json;
use crate::support::database::Database;
use crate::support::server::send;

on_both_databases!(
    goods_that_were_aboard_are_listed_until_they_are_confirmed,
    a_closing_does_what_its_dry_run_showed_or_nothing,
    a_plan_closes_the_day_only_when_it_is_dispatched,
);

fn goods_that_were_aboard_are_listed_until_they_are_confirmed(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    server.drive(&route, 1..=2);
    server.post(&format!("{route}/confirm-return"), &Value::Null).expect_error(409, "route_live");
    server.cancel("b").expect(200);
    server.post("/v1/depots/main/close-day", &json!({"now": 2000})).expect(200);
    let owed = server.read("/v1/depots/main/day")["unconfirmed"].clone();
    assert_eq!(owed.each("cargo"), json!([[{"task": "b", "quantity": 3}]]));
    assert_eq!(server.ids("/v1/routes?unconfirmed=true"), owed.each("route"));
    assert_eq!(server.warnings_of(&server.select(json!({}))), json!(["goods_unconfirmed"]));

    // The route lets go of its hours, and must not take them back.
    server.edit("/v1/vehicles/v", "/availability/0/latest", 5000).expect(200);
    server.add(crate::support::task("c", "pickup", 1, 1));
    server.go_live();
    assert_eq!(server.post(&format!("{route}/confirm-return"), &Value::Null).expect(200)["unconfirmed"], Value::Null);
    assert_eq!(server.read("/v1/depots/main/day")["unconfirmed"], json!([]));
    assert_eq!(server.told("route.completed").items().len(), 1);
}

fn a_closing_does_what_its_dry_run_showed_or_nothing(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    let try_out = || server.post("/v1/depots/main/close-day?dry_run=true", &json!({"now": 2000}));
    let close = |version: &str| {
        send(
            server
                .request(Method::POST, "/v1/depots/main/close-day")
                .header("if-match", version)
                .json(&json!({"now": 2000})),
        )
    };
    let first = try_out();
    assert_eq!(
        (&first.expect(200)["expired"], &server.read(&route)["status"]),
        (&json!(["a", "b"]), &json!("planned"))
    );
    server.drive(&route, 1..=2);
    close(first.header("etag")).expect_error(412, "precondition_failed");
    let second = try_out();
    assert_eq!(close(second.header("etag")).expect(200), second.expect(200));
    assert_eq!(server.read("/v1/depots/main/day")["closed_until"], 2000);
}

fn a_plan_closes_the_day_only_when_it_is_dispatched(database: &Database) {
    let server = day(database);
    server.edit("/v1/tasks/b", "/windows", Value::Null).expect(200);
    let route = server.go_live();
    server.drive(&route, 1..=1);
    server.post("/v1/vehicles", &van("w", 10).set("/availability/0/latest", 5000)).expect(201);
    let job = server.select(json!({"now": 2000, "close_day": true}));
    assert_eq!(server.plan(&job)["routes"].each("vehicle"), json!(["w"]));
    assert_eq!(server.ledger("a"), json!(["assigned", 0, 4, 0]));

    assert_eq!(server.dispatch(&job).expect(201)["adjusted"], json!([]));
    assert_eq!(server.outlines(), ["w: origin depot b:3 destination"]);
    assert_eq!((&server.ledger("a")[0], &server.read(&route)["status"]), (&json!("expired"), &json!("withdrawn")));
}
