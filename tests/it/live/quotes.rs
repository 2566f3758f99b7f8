//! Can we take this order, when, and at what extra cost?

use serde_json::{Value, json};

use super::{by, day, spare_van, stocked, van};
use crate::support::database::Database;
use crate::support::server::Server;
use crate::support::{Json, task};

on_both_databases!(
    each_window_that_can_be_met_has_its_price_and_nothing_is_stored,
    an_order_too_large_for_any_van_is_split,
    a_refusal_names_its_reason,
);

fn quote(server: &Server, task: Value) -> Value {
    server.post("/v1/quotes", &json!({"task": task})).expect(200)
}

fn each_window_that_can_be_met_has_its_price_and_nothing_is_stored(database: &Database) {
    let server = day(database);
    server.add(by(task("hopeless", "pickup", 90, 1), 1));
    server.go_live();
    let before = ["/v1/routes", "/v1/tasks", "/v1/jobs"].map(|path| server.read(path));
    let windows = json!([{"latest": 2}, {"earliest": 4, "latest": 4}, {"earliest": 100, "latest": 200}]);
    let order = task("a", "delivery", -2, 1).set("/windows", windows);
    let option = |window: i32, start: i32| {
        let call = json!({"vehicle": "v", "availability": "day", "quantity": 1, "start": start});
        json!({"cost": 4.0, "window": window, "availability": "day", "calls": [call]})
    };
    assert_eq!(
        quote(&server, order.clone().set("/id", Value::Null)),
        json!({"options": [option(0, 2), option(2, 100)]})
    );
    assert_eq!(["/v1/routes", "/v1/tasks", "/v1/jobs"].map(|path| server.read(path)), before);

    let later = server.post("/v1/quotes", &json!({"task": order, "now": 1})).expect(200);
    assert_eq!(later["options"], json!([option(2, 100)]), "too late for the first");
    server
        .post("/v1/quotes", &json!({"task": order.clone().set("/depot", "north")}))
        .expect_error(422, "invalid_input");
    server
        .post("/v1/quotes", &json!({"task": order.set("/quantity", json!({"kg": 1}))}))
        .expect_error(422, "invalid_input");
}

fn an_order_too_large_for_any_van_is_split(database: &Database) {
    let server = stocked(database, &[], &[], &[van("v", 5), spare_van("w", 5)]);
    let option = &quote(&server, task("q", "delivery", 10, 8))["options"][0];
    assert_eq!(option["cost"], 45.0);
    assert_eq!(option["calls"].items().iter().map(|call| call["quantity"].number()).sum::<f64>(), 8.0);
}

fn a_refusal_names_its_reason(database: &Database) {
    let server = day(database);
    server.go_live();
    for (order, code, kind) in [
        (by(task("q", "pickup", -9, 1), 9), "window", "crowded_out"),
        (task("q", "pickup", 1, 1).set("/requires", json!(["lift"])), "skills", "impossible"),
        (task("q", "pickup", 1, 1).set("/vehicles", json!(["w"])), "vehicles", "impossible"),
    ] {
        let answer = quote(&server, order);
        assert_eq!(answer["options"], json!([]));
        assert_eq!([&answer["reason"]["code"], &answer["reason"]["kind"]], [code, kind]);
    }
}
