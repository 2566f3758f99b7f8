//! A depot's settings are the defaults of all that happens there.

use serde_json::{Value, json};

use super::{stocked, van};
use crate::support::database::Database;
use crate::support::{Json, task};

on_both_databases!(
    plans_quotes_and_edits_travel_as_the_settings_say,
    without_settings_another_travel_is_warned_of,
    times_without_an_offset_are_in_the_depots_zone,
);

fn fast() -> Value {
    json!({"type": "euclidean", "speed": 2})
}

fn plans_quotes_and_edits_travel_as_the_settings_say(database: &Database) {
    let server = stocked(database, &[], &[task("a", "pickup", 10, 1)], &[van("v", 10)]);
    server.patch("/v1/depots/main", &json!({"settings": {"travel": fast()}})).expect(200);
    let quote = server.post("/v1/quotes", &json!({"task": task("q", "pickup", 30, 1)})).expect(200);
    assert_eq!(quote["options"][0]["calls"][0]["start"], 15);
    server.go_live();
    assert_eq!(server.read("/v1/tasks/a")["eta"], 5);
    assert_eq!(server.edit("/v1/tasks/a", "/location/x", 40).expect(200)["eta"], 20);

    let own = server.submit(&json!({"select": {}, "travel": {"type": "euclidean"}, "search": {"iterations": 9}}));
    server.ended(&own);
    assert_eq!(server.plan(&own)["routes"][0]["stops"][1]["start"], 40);
    let refusal = server.patch("/v1/depots/main", &json!({"settings": {"timezone": "Mars", "promise_within": -1}}));
    assert_eq!(refusal.expect(422)["errors"].items().len(), 2);
}

fn without_settings_another_travel_is_warned_of(database: &Database) {
    let server = stocked(database, &[], &[task("a", "pickup", 10, 1)], &[van("v", 10)]);
    let plan_fast = || {
        let job = server.submit(&json!({"select": {}, "travel": fast(), "search": {"iterations": 9}}));
        server.ended(&job);
        job
    };
    server.dispatch(&plan_fast()).expect(201);
    assert_eq!(server.warnings_of(&plan_fast()), json!([]));
    assert_eq!(server.warnings_of(&server.select(json!({}))), json!(["travel_changed"]));
}

fn times_without_an_offset_are_in_the_depots_zone(database: &Database) {
    let server = stocked(database, &[], &[], &[]);
    server.patch("/v1/depots/main", &json!({"settings": {"timezone": "Asia/Tokyo"}})).expect(200);
    server.add(task("a", "pickup", 10, 1).set("/windows", json!([{"earliest": "2100-01-02T06:00:00"}])));
    let edited = server.patch(
        "/v1/tasks/a",
        &json!({"windows": [{"earliest": "2100-01-02T07:00:00", "latest": "2100-01-02T08:00:00"}]}),
    );
    assert_eq!(edited.expect(200)["windows"][0]["latest"], "2100-01-02T08:00:00+09:00");
    assert_eq!(server.ids("/v1/tasks?depot=main&from=2100-01-02&to=2100-01-02"), json!(["a"]));
    assert_eq!(server.ids("/v1/tasks?from=2100-01-02"), json!([]));
}
