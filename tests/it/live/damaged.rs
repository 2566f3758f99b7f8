//! A record that cannot be read stops nothing else, and can be replaced.

use serde_json::{Value, json};

use super::{day, spare_van, van};
use crate::support::database::Database;
use crate::support::server::Server;
use crate::support::{Json, task};

on_both_databases!(a_damaged_task_or_vehicle_is_left_out_until_it_is_posted_again, a_damaged_route_lets_go_of_its_work,);

/// Also as an older format has left it, so that a node meets it as it starts.
fn damage(database: &Database, table: &str, condition: &str) -> Server {
    database.query(&format!("UPDATE {table} SET document = '{{\"cut\": ', format = NULL WHERE {condition}"));
    Server::start(database, &[])
}

fn a_damaged_task_or_vehicle_is_left_out_until_it_is_posted_again(database: &Database) {
    let first = day(database);
    let route = first.go_live();
    first.add(task("c", "pickup", 5, 1));
    first.post("/v1/vehicles", &json!([spare_van("w", 10), van("x", 10)])).expect(201);
    damage(database, "vehicles", "id = 'x'");
    let server = damage(database, "tasks", "id = 'a'");

    server.get("/v1/tasks/a").expect_error(409, "unreadable");
    assert_eq!([server.ids("/v1/tasks"), server.ids("/v1/vehicles")], [json!(["b", "c"]), json!(["v", "w"])]);
    server.read("/v1/depots/main/day");
    let job = server.select(json!({}));
    assert_eq!(server.warnings_of(&job), json!(["left_out", "left_out", "left_out"]));
    server.dispatch(&job).expect(201);
    assert_eq!(server.outlines(), ["v: origin depot a:4 b:3 destination", "w: origin c:1 depot destination"]);
    server.drive(&route, 1..=1);

    server.add(task("a", "delivery", 10, 4));
    server.post("/v1/vehicles", &van("x", 10)).expect(201);
    server.drive(&route, 2..=2);
    assert_eq!(server.ledger("a"), json!(["done", 0, 0, 4]));
    assert_eq!(server.warnings_of(&server.select(json!({}))), json!([]));
}

fn a_damaged_route_lets_go_of_its_work(database: &Database) {
    let route = day(database).go_live();
    let server = damage(database, "routes", "1 = 1");
    server.get(&route).expect_error(409, "unreadable");
    server.complete(&route, 1, Value::Null).expect_error(409, "unreadable");
    assert_eq!(server.read("/v1/depots/main/day")["tasks"].each("status"), json!(["open", "open"]));
    let anew = server.go_live();
    assert_eq!(server.outlines(), ["v: origin depot a:4 b:3 destination"]);
    server.drive(&anew, 1..=4);
    assert_eq!(server.ledger("b"), json!(["done", 0, 0, 3]));
}
