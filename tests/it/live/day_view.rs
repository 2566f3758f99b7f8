//! What a dispatcher's screen asks for: the day, the price of a move, and which plan holds.

use serde_json::{Value, json};

use super::{by, day, spare_van, stocked, van};
use crate::support::database::Database;
use crate::support::{Json, task};

on_both_databases!(
    a_day_has_what_is_live_or_was_driven_until_it_is_closed,
    a_move_is_priced_without_being_made,
    a_plan_names_its_day_and_the_plan_that_replaced_it,
);

const DAY: &str = "/v1/depots/main/day";

fn a_day_has_what_is_live_or_was_driven_until_it_is_closed(database: &Database) {
    let server = day(database);
    server.edit("/v1/vehicles/v", "/availability/0/latest", 100).expect(200);
    server.post("/v1/depots", &json!({"id": "other", "location": {"x": 5, "y": 5}})).expect(201);
    server.add(task("elsewhere", "pickup", 1, 1).set("/depot", "other"));
    server.add(task("unwanted", "pickup", 1, 1));
    server.cancel("unwanted").expect(200);
    let route = server.go_live();
    server.add(task("c", "pickup", 1, 1));

    let state = server.read(DAY);
    assert_eq!(state["routes"], json!([server.read(&route)]));
    assert_eq!(state["tasks"], json!(["a", "b", "c"].map(|id| server.read(&format!("/v1/tasks/{id}")))));
    assert_eq!(state["job"], state["routes"][0]["job"]);
    server.drive(&route, 1..=4);
    let news = server.read(&format!("/v1/events?after={}", state["cursor"].text()));
    assert_eq!(news["items"][0]["type"], "stop.completed");

    let state = server.read(DAY);
    assert_eq!(state["routes"].each("status"), json!(["completed"]));
    assert_eq!(state["tasks"].each("status"), json!(["done", "done", "open"]));
    assert_eq!(server.read("/v1/depots/other/day")["routes"], json!([]));

    server.post("/v1/depots/main/close-day", &json!({"now": 200})).expect(200);
    let state = server.read(DAY);
    assert_eq!(
        json!([state["now"], state["routes"], state["tasks"].each("id"), state["vehicles"]]),
        json!([200, [], ["c"], []])
    );
    server.get("/v1/depots/none/day").expect_error(404, "not_found");
}

fn a_move_is_priced_without_being_made(database: &Database) {
    let tasks = [by(task("a", "delivery", 10, 4), 15), task("far", "delivery", 50, 3)];
    let server = stocked(database, &[], &tasks, &[van("v", 10), spare_van("w", 10), spare_van("small", 1)]);
    server.go_live();
    let before = server.read(DAY);
    let quote =
        |task: &str, vehicle: &str| server.post(&format!("/v1/tasks/{task}/quote"), &json!({"vehicle": vehicle}));

    // The spare van costs 5 and drives 100, and the first then drives 20 in place of 100.
    assert_eq!(quote("far", "w").expect(200), json!({"cost": 25.0, "start": 50, "availability": "day"}));
    assert_eq!(quote("far", "v").expect(200), json!({"cost": 0.0, "start": 50, "availability": "day"}));
    let refusal = quote("far", "small").expect_error(409, "does_not_fit");
    assert!(refusal["errors"][0]["message"].text().starts_with("capacity"));
    quote("none", "v").expect_error(404, "not_found");
    assert_eq!(server.read(DAY), before);

    // With its last task goes the whole of a route.
    server.post("/v1/tasks/far/assign", &json!({"vehicle": "w"})).expect(200);
    assert_eq!(quote("far", "v").expect(200)["cost"], -25.0);
}

fn a_plan_names_its_day_and_the_plan_that_replaced_it(database: &Database) {
    let night = van("v", 10).set("/availability/0/earliest", "2099-01-15T00:30:00+01:00");
    let night = night.set("/availability/0/latest", "2099-01-15T06:00:00+01:00");
    let server = stocked(database, &[], &[task("a", "delivery", 10, 4)], &[night]);
    let dispatched = || {
        let job = server.select(json!({}));
        server.dispatch(&job).expect(201);
        job
    };
    let first = dispatched();
    let never_dispatched = server.select(json!({}));
    assert_eq!(server.read(&first)["day"], "2099-01-15");
    assert_eq!(
        [&first, &never_dispatched].map(|job| server.read(job)["replaced_by"].clone()),
        [Value::Null, Value::Null]
    );

    dispatched();
    let last = server.read(&dispatched());
    assert!(last["replaced_by"].is_null());
    for job in [first, never_dispatched] {
        assert_eq!(server.read(&job)["replaced_by"], last["id"]);
    }
}
