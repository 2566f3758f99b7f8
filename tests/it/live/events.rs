//! The events feed, and webhooks from it.

use serde_json::{Value, json};

use super::{by, day, stocked, stop_id, van};
use crate::support::database::Database;
use crate::support::mock::MockServer;
use crate::support::server::Server;
use crate::support::{Json, eventually, task};
use crate::webhooks::SECRET;

on_both_databases!(
    a_day_is_told_in_order,
    a_reader_misses_nothing_that_several_nodes_write,
    webhooks_carry_the_types_asked_for,
);

fn a_day_is_told_in_order(database: &Database) {
    let server = day(database);
    let mut cursor = server.read("/v1/events")["next"].text().to_owned();
    let mut news = || {
        let page = server.read(&format!("/v1/events?after={cursor}"));
        page["next"].text().clone_into(&mut cursor);
        page["items"].clone()
    };
    let route = server.go_live();
    let planned = server.read(&route);
    let dispatched = news();
    assert_eq!(dispatched.each("type"), json!(["job.succeeded", "task.assigned", "task.assigned", "route.dispatched"]));
    assert_eq!((&dispatched[3]["data"]["id"], &dispatched[3]["data"]["tasks"]), (&planned["id"], &json!(["a", "b"])));
    server.replan(json!({}));
    assert_eq!(news().each("type"), json!(["job.succeeded"]));

    server.complete(&route, 1, json!({"time": 5.005})).expect(200);
    server.complete(&route, 1, json!({"time": 5.005})).expect(200);
    assert_eq!(news().each("type"), json!(["stop.completed"]));
    server.complete(&route, 2, json!({"time": 15.5})).expect(200);
    let late = news();
    assert_eq!(late.each("type"), json!(["task.done", "stop.completed", "stop.late", "stop.late"]));
    assert_eq!(late[3]["data"]["id"], stop_id(&planned, "b"));
    server.cancel("b").expect(200);
    assert_eq!(news().each("type"), json!(["task.canceled", "route.changed"]));
    server.drive(&route, 3..=4);
    assert_eq!(news().each("type"), json!(["stop.completed", "stop.completed", "route.completed"]));

    server.add(by(task("c", "pickup", 1, 1), 500));
    server.post(&format!("{}/withdraw", server.go_live()), &Value::Null).expect(200);
    server.post("/v1/depots/main/close-day", &json!({"now": 1000})).expect(200);
    assert_eq!(
        news().each("type"),
        json!([
            "job.succeeded",
            "task.assigned",
            "route.dispatched",
            "task.reopened",
            "route.withdrawn",
            "task.expired"
        ])
    );
    assert_eq!(news(), json!([]));
    assert_eq!(server.read("/v1/events?after=now")["next"], cursor);
    for query in ["after=x", "after=-1", "after=9999", "limit=0", "wait=-1"] {
        server.get(&format!("/v1/events?{query}")).expect_error(422, "invalid_input");
    }
}

fn a_reader_misses_nothing_that_several_nodes_write(database: &Database) {
    let tasks: Vec<_> = (0..30).map(|number| task(&format!("t{number}"), "pickup", 1, 1)).collect();
    let nodes = [stocked(database, &[], &tasks, &[]), Server::start(database, &[])];
    let mut seen = Vec::new();
    std::thread::scope(|scope| {
        for (node, tasks) in nodes.iter().cycle().zip(tasks.chunks(10)) {
            scope.spawn(move || {
                for task in tasks {
                    node.submit(&crate::jobs::quick());
                    node.cancel(task["id"].text()).expect(200);
                }
            });
        }
        let mut cursor = String::new();
        while seen.len() < 60 {
            let page = nodes[0].read(&format!("/v1/events?after={cursor}&wait=60&limit=7"));
            assert!(!page["items"].items().is_empty());
            seen.extend_from_slice(page["items"].items());
            page["next"].text().clone_into(&mut cursor);
        }
    });
    assert_eq!(json!(seen), nodes[1].read("/v1/events")["items"]);
}

fn webhooks_carry_the_types_asked_for(database: &Database) {
    let receiver = MockServer::start(|_, _| Some((200, String::new())));
    let flags =
        ["--webhook-url", &receiver.url, "--webhook-secret", SECRET, "--webhook-events", "route.*,task.canceled"];
    let server = stocked(database, &flags, &[task("a", "pickup", 1, 1)], &[van("v", 5)]);
    server.go_live();
    server.cancel("a").expect(200);
    eventually("the outbox to empty", || (database.query("SELECT count(*) FROM webhook_outbox") == [0]).then_some(()));

    let mut messages: Vec<Value> =
        receiver.requests().iter().map(|request| serde_json::from_str(&request.body).unwrap()).collect();
    messages.sort_by_key(|message| message["id"].text().to_owned());
    let messages = json!(messages);
    assert_eq!(messages.each("type"), json!(["route.dispatched", "task.canceled", "route.canceled"]));
    assert_eq!(messages.each("data"), server.read("/v1/events?type=route.*&type=task.canceled")["items"].each("data"));
}
