//! The right order gets marked: ids, calls out of order, reopening, and versions.

use reqwest::Method;
use serde_json::{Value, json};

use super::{by, day, in_hours, stocked, stop_id, van};
use crate::support::database::Database;
use crate::support::server::{Reply, Server, send};
use crate::support::{Json, at, outline, task, vehicle};

on_both_databases!(
    no_estimate_lies_before_the_last_stop_completed,
    ids_last_through_replans_and_one_that_is_gone_says_so,
    by_id_a_call_may_come_before_its_turn_if_its_goods_are_aboard,
    reopening_leaves_the_route_as_it_was,
    reopening_a_failure_takes_its_retry_off,
    a_completion_well_ahead_of_the_clock_is_refused,
    a_failed_call_waits_for_its_retry,
    a_change_meant_for_an_earlier_version_is_refused,
);

fn reopen(server: &Server, route: &str, stop: impl std::fmt::Display) -> Reply {
    server.post(&format!("{route}/stops/{stop}/reopen"), &Value::Null)
}

fn ids_last_through_replans_and_one_that_is_gone_says_so(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    let before = server.read(&route);
    server.add(by(task("new", "delivery", 5, 1), 6));
    let after = &server.replan(json!({}))["routes"][0];
    assert_eq!(outline(after), "origin depot new:1 a:4 b:3 destination");
    let mut ids = after["stops"].each("id").items().to_vec();
    let new = ids.remove(2);
    assert_eq!(json!(ids), before["stops"].each("id"));
    assert!(!ids.contains(&new) && new.text().parse::<f64>().is_err());

    server.drive(&route, 1..=1);
    server.complete(&route, 2, json!({"task": "a"})).expect_error(409, "wrong_task");
    server.complete(&route, stop_id(&before, "a"), json!({"task": "a"})).expect(200);
    assert_eq!([&server.ledger("a")[0], &server.ledger("new")[0]], ["done", "assigned"]);
    server.cancel("b").expect(200);
    server.complete(&route, stop_id(&before, "b"), Value::Null).expect_error(409, "stop_gone");
    server.complete(&route, "s1-nonsense", Value::Null).expect_error(404, "not_found");
}

fn by_id_a_call_may_come_before_its_turn_if_its_goods_are_aboard(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    let planned = server.read(&route);
    let b = stop_id(&planned, "b");
    server.complete(&route, &b, Value::Null).expect_error(409, "stop_out_of_order");
    server.drive(&route, 1..=1);
    server.complete(&route, 3, Value::Null).expect_error(409, "stop_out_of_order");
    server.complete(&route, planned["stops"][4]["id"].text(), Value::Null).expect_error(409, "stop_out_of_order");

    let state = server.complete(&route, &b, json!({"time": 20})).expect(200);
    assert_eq!(outline(&state), "origin depot b:3 a:4 destination");
    assert_eq!(state["stops"].each("arrival"), json!([null, 0, 20, 30, 40]));
    assert_eq!(state["stops"].each("load"), json!([0, 7, 4, 0, 0]));
    assert_eq!(state["stops"].each("late"), json!([false, false, false, true, false]));
    assert_eq!(server.complete(&route, &b, json!({"time": 20})).expect(200), state);
}

fn reopening_leaves_the_route_as_it_was(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    let b = stop_id(&server.read(&route), "b");
    let news = [
        ("1", json!({})),
        (b.as_str(), json!({"time": 22, "quantity": 1})),
        ("3", json!({"failed": true})),
        ("4", json!({})),
        ("5", json!({})),
    ];
    let snapshot = || [server.read(&route).set("/revision", 0), server.read("/v1/tasks")];
    let mut snapshots = Vec::new();
    for (stop, body) in &news {
        snapshots.push(snapshot());
        server.complete(&route, stop, body.clone()).expect(200);
    }
    assert_eq!(server.read(&route)["status"], "completed");
    reopen(&server, &route, 4).expect_error(409, "stop_out_of_order");
    for (stop, _) in news.iter().rev() {
        assert_eq!(reopen(&server, &route, stop).expect(200), reopen(&server, &route, stop).expect(200));
        assert_eq!(snapshot(), snapshots.pop().unwrap(), "stop {stop}");
    }
}

fn reopening_a_failure_takes_its_retry_off(database: &Database) {
    let server = stocked(database, &[], &[task("a", "delivery", 10, 4)], &[van("v", 10)]);
    let route = server.go_live();
    server.drive(&route, 1..=1);
    server.complete(&route, 2, json!({"failed": true})).expect(200);
    server.replan(json!({}));
    assert_eq!(server.outlines(), ["v: origin depot a:0 depot a:4 destination"]);
    reopen(&server, &route, 2).expect(200);
    assert_eq!(server.outlines(), ["v: origin depot a:4 destination"]);
    assert_eq!(server.ledger("a"), json!(["assigned", 0, 4, 0]));
}

fn dated_pickups(database: &Database) -> Server {
    let span = json!([{"origin": at(0, 0), "earliest": in_hours(-1), "latest": in_hours(9)}]);
    let tasks = [task("a", "pickup", 10, 1), task("b", "pickup", 20, 1)];
    stocked(database, &[], &tasks, &[vehicle("v", 5).set("/availability", span)])
}

fn a_completion_well_ahead_of_the_clock_is_refused(database: &Database) {
    let server = dated_pickups(database);
    let route = server.go_live();
    let refusal = server.complete(&route, 1, json!({"time": in_hours(1)})).expect_error(422, "invalid_input");
    assert_eq!(refusal["errors"].each("pointer"), json!(["/time"]));
    let soon = jiff::Timestamp::now() + jiff::SignedDuration::from_mins(2);
    server.complete(&route, 1, json!({"time": soon.to_string()})).expect(200);
}

fn a_failed_call_waits_for_its_retry(database: &Database) {
    let server = dated_pickups(database);
    let route = server.go_live();
    let planned = server.read(&route);
    let failed_at = in_hours(0);
    let retry_from = in_hours(3);
    server.complete(&route, 1, json!({"retry_from": retry_from})).expect_error(422, "invalid_input");
    server.complete(&route, stop_id(&planned, "a"), json!({"failed": true, "time": failed_at})).expect(200);
    server.complete(&route, stop_id(&planned, "b"), json!({"failed": true, "retry_from": retry_from})).expect(200);

    let replanned = server.replan(json!({}));
    let retry = |task: &str| -> jiff::Timestamp {
        let stops = replanned["routes"][0]["stops"].items();
        stops.iter().find(|stop| stop["task"] == task && stop["completed"] == false).unwrap()["start"]
            .text()
            .parse()
            .unwrap()
    };
    assert!(retry("a") >= failed_at.parse::<jiff::Timestamp>().unwrap() + jiff::SignedDuration::from_mins(30));
    assert!(retry("b") >= retry_from.parse().unwrap());
    assert_eq!(server.read("/v1/tasks/b")["retry_from"], retry_from);
    assert_eq!(server.edit("/v1/tasks/b", "/location", at(21, 0)).expect(200)["retry_from"], Value::Null);
}

fn a_change_meant_for_an_earlier_version_is_refused(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    let if_match = |method: Method, path: &str, tag: &str, body: &Value| {
        send(server.request(method, path).header("if-match", tag).body(body.to_string()))
    };
    for (path, field) in [
        ("/v1/tasks/a", "/priority"),
        ("/v1/vehicles/v", "/max_depot_visits"),
        ("/v1/vehicles/v/availability/day", "/earliest"),
        ("/v1/depots/main", "/service"),
    ] {
        let read = server.get(path);
        let tag = read.header("etag");
        assert_eq!(if_match(Method::PUT, path, tag, &read.expect(200)).header("etag"), tag);
        let changed = if_match(Method::PUT, path, &format!("\"other\", W/{tag}"), &read.expect(200).set(field, 1));
        assert_eq!((changed.status, changed.header("etag")), (200, server.get(path).header("etag")));
        if_match(Method::PUT, path, tag, &read.expect(200)).expect_error(412, "precondition_failed");
        if_match(Method::DELETE, path, tag, &json!({})).expect_error(412, "precondition_failed");
        assert_eq!(if_match(Method::PUT, path, "*", &changed.expect(200)).expect(200), changed.expect(200));
    }
    let read = server.get(&route);
    if_match(Method::POST, &format!("{route}/stops/1/complete"), read.header("etag"), &json!({})).expect(200);
    for path in ["stops/2/complete", "stops/1/reopen", "withdraw"].map(|action| format!("{route}/{action}")) {
        if_match(Method::POST, &path, read.header("etag"), &json!({})).expect_error(412, "precondition_failed");
    }
    if_match(Method::POST, "/v1/tasks/a/cancel", "\"other\"", &json!({})).expect_error(412, "precondition_failed");
}

fn no_estimate_lies_before_the_last_stop_completed(database: &Database) {
    let server = stocked(database, &[], &[task("a", "delivery", 10, 1), task("b", "delivery", 10, 1)], &[van("v", 5)]);
    let route = server.go_live();
    server.drive(&route, 1..=1);
    let next = &server.complete(&route, 2, json!({"time": 10.001})).expect(200)["stops"][3];
    assert_eq!([&next["arrival"], &next["departure"]], [10.001; 2]);
}
