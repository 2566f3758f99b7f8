//! One tenant cannot crowd another out.

use reqwest::Method;
use serde_json::{Value, json};

use super::{OPERATOR, guarded};
use crate::jobs::{lasting, quick};
use crate::live::van;
use crate::support::database::Database;
use crate::support::server::{Server, send};
use crate::support::{Json, at, eventually, task};

on_both_databases!(
    tasks_past_the_limit_are_refused_and_nothing_is_stored,
    uploads_that_race_keep_to_the_limit,
    a_full_queue_is_one_tenants_own,
    workers_take_tenants_in_turn,
    running_jobs_are_limited_on_all_nodes_together,
);

fn orders(ids: impl IntoIterator<Item = impl ToString>) -> Value {
    ids.into_iter().map(|id| task(&id.to_string(), "pickup", 5, 1)).collect()
}

fn tasks_past_the_limit_are_refused_and_nothing_is_stored(database: &Database) {
    let server = guarded(database, &[]);
    server.using(&server.add_tenant(json!({"id": "north", "limits": {"tasks": 3}})));
    server.post("/v1/tasks", &orders(["a", "b"])).expect(201);
    for query in ["", "?dry_run=true", "?mode=merge", "?mode=merge&dry_run=true"] {
        let refusal =
            server.post(&format!("/v1/tasks{query}"), &orders(["c", "d"])).expect_error(422, "limit_exceeded");
        let detail =
            "the tenant's limit on tasks is 3, and this would add 2 to 2 that have not ended; nothing was stored";
        assert_eq!(refusal["detail"], detail);
    }
    server.post("/v1/jobs", &quick().set("/tasks", orders(1..=4))).expect_error(422, "limit_exceeded");
    assert_eq!([server.ids("/v1/tasks"), server.ids("/v1/jobs")], [json!(["a", "b"]), json!([])]);

    server.post("/v1/tasks?mode=merge", &orders(["a", "b", "c"])).expect(201);
    server.cancel("a").expect(200);
    server.post("/v1/tasks", &orders(["d"])).expect(201);
    server.post("/v1/vehicles", &van("v", 1)).expect(201);
    server.patch("/v1/tasks/d", &json!({"quantity": 2})).expect(200);
}

fn uploads_that_race_keep_to_the_limit(database: &Database) {
    let nodes = [(); 2].map(|()| guarded(database, &["--workers", "0"]));
    let key = nodes[0].add_tenant(json!({"id": "north", "limits": {"tasks": 5}}));
    std::thread::scope(|scope| {
        for number in 0..16 {
            let node = nodes[number % 2].using(&key);
            let path = format!("/v1/tasks?depot=d{number}&mode={}", ["create", "merge"][number / 8]);
            scope.spawn(move || node.post(&path, &orders([number])));
        }
    });
    assert_eq!(nodes[0].ids("/v1/tasks").items().len(), 5);
}

fn a_full_queue_is_one_tenants_own(database: &Database) {
    let server = guarded(database, &["--workers", "0", "--max-queued-jobs", "1"]);
    let north = server.add_tenant(json!({"id": "north", "limits": {"queued_jobs": 2}}));
    let south = server.add_tenant(json!({"id": "south"}));
    for (key, room) in [(&*north, 2), (&south, 1), (OPERATOR, 1)] {
        (0..room).for_each(|_| _ = server.using(key).submit(&quick()));
        let refusal = server.post("/v1/jobs", &quick());
        assert!(refusal.expect_error(429, "queue_full")["detail"].text().contains("queued_jobs"));
        assert_eq!((refusal.header("retry-after"), server.ids("/v1/jobs").items().len()), ("5", room));
    }
}

#[test]
fn a_tenant_that_calls_too_often_is_told_how_long_to_wait() {
    let database = Database::sqlite();
    let server = guarded(&database, &[]);
    let key = server.add_tenant(json!({"id": "north"}));
    let route = server.using(&key).begin_day(1);
    let phone = crate::live::phone::Phone::linked_to(&server, &route);
    server.using(OPERATOR).patch("/v1/tenants/north", &json!({"limits": {"requests_per_second": 0.01}})).expect(200);

    server.using(&key).read("/v1/tasks");
    let refusal = server.post("/v1/tasks", &orders(["c"]));
    assert!(refusal.expect_error(429, "rate_limited")["detail"].text().contains("requests_per_second"));
    assert!((1..=100).contains(&refusal.header("retry-after").parse().unwrap()));
    phone.route().expect(200);
    server.using(OPERATOR).read("/v1/tasks");
    let lifting = server.request(Method::PATCH, "/v1/tenants/north").header("sparehaul-tenant", "north");
    send(lifting.json(&json!({"limits": null}))).expect(200);
    assert_eq!(server.using(&key).ids("/v1/tasks"), json!(["a", "b"]));
}

fn workers_take_tenants_in_turn(database: &Database) {
    let front = guarded(database, &["--workers", "0"]);
    let queues = [("north", 4), ("south", 2), ("west", 1)].map(|(id, count)| {
        let key = front.add_tenant(json!({"id": id}));
        (id, Vec::from_iter((0..count).map(|_| front.using(&key).submit(&quick()))), key)
    });
    let worker = guarded(database, &["--workers", "1"]);
    for (_, jobs, key) in &queues {
        for job in jobs {
            front.using(key).ended(job);
            front.plan(job);
        }
    }
    let tenant_of = |job: &str| queues.iter().find(|(_, jobs, _)| jobs.contains(&format!("/v1/jobs/{job}"))).unwrap().0;
    let starts = worker.events().into_iter().filter(|event| event["message"] == "job started");
    let order: Vec<_> = starts.map(|event| tenant_of(event["span"]["job_id"].text())).collect();
    assert_eq!(order, ["north", "south", "west", "north", "south", "north", "north"]);
}

fn running_jobs_are_limited_on_all_nodes_together(database: &Database) {
    let nodes = [(); 2].map(|()| guarded(database, &["--workers", "2"]));
    let server = &nodes[0];
    let key = server.add_tenant(json!({"id": "north", "limits": {"running_jobs": 1}}));
    let jobs = [(); 3].map(|()| server.using(&key).submit(&lasting(600.0)));
    let statuses = || jobs.each_ref().map(|job| server.using(&key).read(job)["status"].clone());
    server.under_way(&jobs[0]);
    let others = server.using(OPERATOR).submit(&quick());
    assert_eq!(server.ended(&others)["status"], "succeeded");
    assert_eq!(statuses(), ["running", "queued", "queued"]);
    server.post(&format!("{}/cancel", jobs[0]), &Value::Null).expect(200);
    server.under_way(&jobs[1]);
    assert_eq!(statuses(), ["canceled", "running", "queued"]);
}

/// SQLite has one writer, whoever it is.
#[test]
fn a_change_that_is_stuck_holds_up_neither_another_depot_nor_another_tenant() {
    let Some(database) = Database::postgres() else { return };
    let server = guarded(&database, &[]);
    let stuck = server.begin_day(1);
    server.post("/v1/depots", &json!({"id": "east", "location": at(100, 0)})).expect(201);
    server.add(task("c", "delivery", 110, 1).with(json!({"depot": "east", "vehicles": ["w"]})));
    server.post("/v1/vehicles", &van("w", 10)).expect(201);
    let east = crate::live::path_of(&server.replan(json!({"depot": "east"}))["routes"][0]);
    let key = server.add_tenant(json!({"id": "north"}));
    let north = server.using(&key).begin_day(1);

    let lock = format!("UPDATE routes SET id = id WHERE id = '{}'", stuck.rsplit('/').next().unwrap());
    let waiting =
        "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
    let complete = |server: &Server, route: &str| server.request(Method::POST, &format!("{route}/stops/1/complete"));
    let request = complete(server.using(OPERATOR), &stuck);
    let blocked = database.holding(&lock, || {
        let blocked = std::thread::spawn(|| send(request));
        eventually("the change to be stuck", || (database.query(waiting) == [1]).then_some(()));
        send(complete(&server, &east)).expect(200);
        send(complete(server.using(&key), &north)).expect(200);
        assert!(!blocked.is_finished());
        blocked
    });
    blocked.join().unwrap().expect(200);
}
