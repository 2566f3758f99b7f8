//! Weeks go by: closing days, forgetting them, and sharing the workers.

use serde_json::{Value, json};

use super::{by, day, in_hours, stocked, van};
use crate::jobs::{lasting, quick};
use crate::support::database::Database;
use crate::support::server::Server;
use crate::support::{Json, at, eventually, task};

on_both_databases!(
    closing_a_day_ends_what_is_over_and_the_next_starts_clean,
    with_dates_a_day_closes_by_itself_a_day_late,
    a_large_number_among_small_ones_is_no_date,
    retention_removes_what_has_ended_and_keeps_the_books,
    a_short_replan_does_not_wait_behind_long_jobs,
    a_job_takes_a_worker_for_each_thread,
);

fn closing_a_day_ends_what_is_over_and_the_next_starts_clean(database: &Database) {
    let server = day(database);
    server.add(task("any day", "delivery", 30, 1));
    let route = server.go_live();
    let overtaken = server.select(json!({}));
    let id = server.drive(&route, 1..=2)["id"].clone();
    let close = |body: Value| server.post("/v1/depots/main/close-day", &body);
    close(json!({"now": in_hours(0)})).expect_error(422, "invalid_input");
    assert_eq!(close(Value::Null).expect(200)["routes"], json!([]));

    let cargo = json!([{"task": "b", "quantity": 3}, {"task": "any day", "quantity": 1}]);
    assert_eq!(
        close(json!({"now": 1440})).expect(200),
        json!({"now": 1440, "routes": [id], "reopened": ["any day", "b"], "expired": ["b"],
            "goods_aboard": [{"route": id, "vehicle": "v", "cargo": cargo}]})
    );
    assert_eq!(close(json!({"now": 1440})).expect(200)["expired"], json!([]));
    server.dispatch(&overtaken).expect_error(409, "plan_outdated");
    assert_eq!([server.ledger("a"), server.ledger("b")], [json!(["done", 0, 0, 4]), json!(["expired", 3, 0, 0])]);

    server
        .post("/v1/vehicles/v/availability", &json!({"id": "next", "origin": at(0, 0), "earliest": 1440}))
        .expect(201);
    let frozen = server.frozen(json!({}));
    assert_eq!(frozen["tasks"].each("id"), json!(["any day"]));
    assert_eq!(frozen["vehicles"][0]["availability"].each("id"), json!(["next"]));
    assert_eq!(server.read("/v1/tasks?ended=false")["items"].each("id"), json!(["any day"]));
    assert_eq!(server.read("/v1/routes?ended=true")["items"].each("status"), json!(["withdrawn"]));
    assert_eq!(server.read("/v1/vehicles?from=1440")["items"][0]["availability"].each("id"), json!(["next"]));
    assert_eq!(server.read("/v1/vehicles/v/availability?from=1440")["items"].each("id"), json!(["next"]));
    server.get("/v1/vehicles?from=yesterday").expect_error(422, "invalid_input");
    assert_eq!(server.edit("/v1/tasks/b", "/windows", json!([{"latest": 2000}])).expect(200)["status"], "open");
}

fn with_dates_a_day_closes_by_itself_a_day_late(database: &Database) {
    let span = json!({"id": "day", "origin": at(0, 0), "earliest": in_hours(-40), "latest": in_hours(1)});
    // Only the last vehicle of a large fleet shows that the day runs on dates.
    let mut fleet: Vec<_> =
        (0..40).map(|number| van(&format!("off {number}"), 5).set("/availability", json!([]))).collect();
    fleet.push(van("v", 5).set("/availability/0", span));
    let server = stocked(database, &[], &[task("a", "pickup", 1, 1)], &fleet);
    let route = server.go_live();
    let closed = server.post("/v1/depots/main/close-day", &Value::Null).expect(200);
    assert_eq!((closed["now"].is_string(), &closed["routes"]), (true, &json!([])));
    server.edit("/v1/vehicles/v/availability/day", "/latest", in_hours(-25)).expect(200);
    for (id, hours) in [("forgotten", -25), ("recent", -23)] {
        server.add(task(id, "pickup", 1, 1).set("/windows", json!([{"latest": in_hours(hours)}])));
    }
    // A node keeps house when it starts.
    let _second = Server::start(database, &[]);
    eventually("the day to close", || (server.read(&route)["status"] == "canceled").then_some(()));
    assert_eq!(server.read("/v1/tasks")["items"].each("status"), json!(["open", "expired", "open"]));
}

fn a_large_number_among_small_ones_is_no_date(database: &Database) {
    let for_ever = 1_000_000_000;
    let tasks = [by(task("a", "pickup", 1, 1), for_ever), by(task("too large", "pickup", 1, 9), for_ever)];
    let server =
        stocked(database, &["--retention", "0.4"], &tasks, &[van("v", 5).set("/availability/0/latest", for_ever)]);
    let job = server.submit(&json!({"select": {"dispatch": true}, "search": {"iterations": 10}}));
    eventually("housekeeping", || (server.get(&job).status == 404).then_some(()));
    assert_eq!(server.read("/v1/tasks")["items"].each("status"), json!(["assigned", "open"]));
}

fn retention_removes_what_has_ended_and_keeps_the_books(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    server.drive(&route, 1..=2);
    server.complete(&route, 3, json!({"quantity": 1})).expect(200);
    server.add(task("off", "pickup", 1, 1));
    server.cancel("off").expect(200);

    let _sweeper = Server::start(database, &["--retention", "0.4"]);
    let is_gone = |path: &str| (server.get(path).status == 404).then_some(());
    eventually("the canceled task to go", || is_gone("/v1/tasks/off"));
    assert_eq!(server.ledger("a"), json!(["done", 0, 0, 4]));
    server.drive(&route, 4..=5);
    eventually("the route to go", || is_gone(&route).and(is_gone("/v1/tasks/a")));
    assert_eq!(server.ledger("b"), json!(["open", 2, 0, 1]));
    assert_eq!(server.read("/v1/vehicles/v/availability/day")["earliest"], 40);

    let emptied =
        eventually("the events to go", || Some(server.read("/v1/events")).filter(|page| page["items"] == json!([])));
    server.get("/v1/events?after=1").expect_error(410, "cursor_expired");
    server.read(&format!("/v1/events?after={}", emptied["next"].text()));
}

fn a_short_replan_does_not_wait_behind_long_jobs(database: &Database) {
    let server = stocked(database, &["--workers", "1"], &[task("a", "pickup", 1, 1)], &[van("v", 5)]);
    let running = server.submit(&lasting(300.0));
    let waiting = server.submit(&lasting(300.0));
    server.go_live();
    assert_eq!([&server.read(&running)["status"], &server.read(&waiting)["status"]], ["running", "queued"]);
}

fn a_job_takes_a_worker_for_each_thread(database: &Database) {
    let server = stocked(database, &["--workers", "2"], &[], &[]);
    let single = server.submit(&lasting(300.0));
    let double = server.submit(&lasting(300.0).set("/search/threads", 3));
    let next = server.submit(&quick());
    let statuses = || {
        // The pool has looked at the queue by the time that this has passed through the express lane.
        server.select(json!({}));
        [&double, &next].map(|job| server.read(job)["status"].clone())
    };
    assert_eq!(statuses(), ["queued", "queued"]);
    server.post(&format!("{single}/cancel"), &Value::Null).expect(200);
    server.under_way(&double);
    assert_eq!(statuses(), ["running", "queued"]);
    server.post(&format!("{double}/cancel"), &Value::Null).expect(200);
    assert_eq!(server.ended(&next)["status"], "succeeded");
}
