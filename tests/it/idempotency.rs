//! `Idempotency-Key` on every creating request.

use reqwest::Method;
use serde_json::{Value, json};

use crate::jobs::quick;
use crate::support::database::Database;
use crate::support::server::{Reply, Server, send};
use crate::support::{Json, at, task};

fn keyed(server: &Server, path: &str, key: &str, body: &Value) -> Reply {
    send(server.request(Method::POST, path).header("idempotency-key", key).body(body.to_string()))
}

on_both_databases!(the_same_request_gets_the_same_answer_from_any_node_and_another_an_error);

fn the_same_request_gets_the_same_answer_from_any_node_and_another_an_error(database: &Database) {
    let nodes = [Server::start(database, &[]), Server::start(database, &[])];
    let repeat = |path: &str, body: &Value| {
        let replies = std::thread::scope(|scope| {
            [0, 1, 0, 1]
                .map(|node| {
                    let node = &nodes[node];
                    scope.spawn(move || keyed(node, path, path, body))
                })
                .map(|post| post.join().unwrap())
        });
        assert!(replies[0].status < 300, "{path}: {}", replies[0].text());
        assert!(
            replies.iter().all(|reply| (reply.status, reply.text(), reply.header("location"))
                == (replies[0].status, replies[0].text(), replies[0].header("location"))),
            "{path}"
        );
    };
    repeat("/v1/depots", &json!({"location": at(0, 0)}));
    repeat("/v1/tasks", &task("a", "pickup", 1, 1));
    repeat("/v1/vehicles", &json!({"id": "v", "capacity": 5}));
    repeat("/v1/vehicles/v/availability", &json!({"origin": at(0, 0)}));
    repeat("/v1/jobs", &quick());
    repeat("/v1/solve", &quick());
    repeat(&format!("{}/dispatch", nodes[0].select(json!({}))), &json!({}));
    assert_eq!(database.query("SELECT count(*) FROM jobs"), [3]);

    keyed(&nodes[0], "/v1/jobs", "/v1/jobs", &quick().set("/search/seed", 2))
        .expect_error(422, "idempotency_key_reused");
    keyed(&nodes[0], "/v1/tasks", "/v1/depots", &task("b", "pickup", 1, 1)).expect_error(422, "idempotency_key_reused");
    keyed(&nodes[0], "/v1/tasks", "retry", &task("a", "pickup", 1, 1)).expect_error(409, "already_exists");
    keyed(&nodes[0], "/v1/tasks", "retry", &task("b", "pickup", 1, 1)).expect(201);
}
