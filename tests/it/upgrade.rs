//! What format 1 stored opens, whole. Neither the fixture nor a released migration may ever be edited.

use serde_json::{Value, json};

use crate::support::Json;
use crate::support::database::Database;
use crate::support::server::Server;

on_both_databases!(a_day_stored_in_format_1_goes_on);

fn a_day_stored_in_format_1_goes_on(database: &Database) {
    // The tables as format 1 made them, with its record of the migration, and a day in progress.
    database.migrate_to(1);
    database.query(include_str!("../fixtures/format-1.sql"));
    let server = Server::start(database, &[]);
    let answers: Value = serde_json::from_str(include_str!("../fixtures/format-1.json")).unwrap();
    for (path, expected) in answers.as_object().unwrap() {
        assert_contains(&server.get(path).expect(200), expected);
    }

    let jobs = server.get("/v1/jobs").expect(200)["items"].each("id");
    let [queued, replan, _] = [0, 1, 2].map(|newest| format!("/v1/jobs/{}", jobs[newest].text()));
    assert!(server.ended(&queued)["status"] == "succeeded" && server.plan(&queued).is_object());
    let route = &server.post(&format!("{replan}/dispatch"), &Value::Null).expect(201)["routes"][0];
    let next = route["stops"].items().iter().position(|stop| stop["completed"] == false).unwrap();
    server
        .post(
            &format!("/v1/routes/{}/stops/{next}/complete", route["id"].text()),
            &json!({"time": "2027-01-15T11:00:00+01:00"}),
        )
        .expect(200);
}

/// A later version may add fields, but not change or drop one.
fn assert_contains(found: &Value, expected: &Value) {
    match expected {
        Value::Object(fields) => fields.iter().for_each(|(key, value)| assert_contains(&found[key], value)),
        Value::Array(items) if found.items().len() == items.len() => {
            found.items().iter().zip(items).for_each(|(a, b)| assert_contains(a, b))
        }
        _ => assert_eq!(found, expected),
    }
}
