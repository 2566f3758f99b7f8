//! Depots, tasks, vehicles and availabilities.

use serde_json::{Value, json};

use crate::support::database::Database;
use crate::support::server::Server;
use crate::support::{Json, at, task, vehicle};

on_both_databases!(
    each_resource_is_created_read_replaced_and_deleted,
    a_list_is_stored_whole_or_not_at_all,
    lists_are_filtered_and_paged,
    idle_time_gets_an_id_and_may_not_overlap,
    select_takes_one_depots_work_in_a_range_and_freezes_it
);

fn each_resource_is_created_read_replaced_and_deleted(database: &Database) {
    let server = Server::start(database, &[]);
    server.post("/v1/vehicles", &json!({"id": "host", "capacity": 1})).expect(201);
    let id = "a/b '; DROP TABLE tasks; -- é%";
    for (path, item, field, value) in [
        ("/v1/depots", json!({"id": id, "location": at(1, 2)}), "service", json!(4.5)),
        ("/v1/tasks", task(id, "pickup", 1, 5), "priority", json!(9)),
        ("/v1/vehicles", vehicle(id, 5), "skills", json!(["lift"])),
        ("/v1/vehicles/host/availability", json!({"id": id, "origin": at(1, 2)}), "latest", json!(70)),
    ] {
        let created = server.post(path, &item);
        let (stored, own) = (created.expect(201), created.header("location"));
        assert_eq!((server.get(own).expect(200), stored["id"].text()), (stored.clone(), id));
        assert!(server.get(path).expect(200)["items"].items().contains(&stored));

        let changed = stored.set(&format!("/{field}"), value);
        let mut replaced = server.put(own, &changed).expect(200);
        assert_eq!(replaced, server.get(own).expect(200));
        if let Some(version) = replaced.get_mut("version") {
            assert_ne!(std::mem::replace(version, changed["version"].clone()), changed["version"]);
        }
        assert_eq!(replaced, changed);
        server.put(own, &changed.set("/id", "other")).expect_error(422, "invalid_input");
        server.delete(own).expect(204);
        for reply in [server.get(own), server.delete(own), server.put(own, &item), server.get(&format!("{path}/%00"))] {
            reply.expect_error(404, "not_found");
        }
    }
}

fn a_list_is_stored_whole_or_not_at_all(database: &Database) {
    let server = Server::start(database, &[]);
    server.post("/v1/tasks", &task("taken", "pickup", 1, 1)).expect(201);
    let faulty = json!([task("a", "pickup", 1, 1), task("a", "pickup", 1, -1)]);
    assert_eq!(
        server.post("/v1/tasks", &faulty).expect_error(422, "invalid_input")["errors"].each("pointer"),
        json!(["/1/quantity", "/1/id"])
    );
    let clashing = json!([task("a", "pickup", 1, 1), task("taken", "pickup", 1, 1)]);
    assert_eq!(
        server.post("/v1/tasks", &clashing).expect_error(409, "already_exists")["errors"].each("pointer"),
        json!(["/1/id"])
    );
    assert_eq!(
        server.post("/v1/tasks?dry_run=true", &json!([task("a", "pickup", 1, 1)])).expect(200)["items"].each("id"),
        json!(["a"])
    );
    assert_eq!(server.get("/v1/tasks").expect(200)["items"].each("id"), json!(["taken"]));
}

fn lists_are_filtered_and_paged(database: &Database) {
    let server = Server::start(database, &[]);
    let tasks: Value = (0..450)
        .map(|n| {
            task(&format!("t{n:03}"), ["pickup", "delivery"][n % 2], 1, 1).set("/depot", (n < 10).then_some("main"))
        })
        .collect();
    assert_eq!(server.post("/v1/tasks?depot=north", &tasks).expect(201)["items"].items().len(), 450);
    let (mut seen, mut cursor) = (Vec::new(), Some(String::new()));
    while let Some(after) = cursor {
        let page = server.get(&format!("/v1/tasks?depot=north&kind=pickup&status=open{after}")).expect(200);
        seen.extend(page["items"].items().iter().map(|task| task["id"].text().to_owned()));
        cursor = page["next"].as_str().map(|next| format!("&cursor={next}"));
    }
    assert_eq!(seen, (10..450).step_by(2).map(|n| format!("t{n:03}")).collect::<Vec<_>>());
    for query in ["limit=0", "cursor=%21", "kind=parcel", "depto=x", "depot=%00"] {
        server.get(&format!("/v1/tasks?{query}")).expect_error(422, "invalid_input");
    }
}

fn idle_time_gets_an_id_and_may_not_overlap(database: &Database) {
    let server = Server::start(database, &[]);
    let first = server.post("/v1/vehicles", &vehicle("v", 5)).expect(201)["availability"][0]["id"].clone();
    let offer = |earliest, latest| json!({"origin": at(0, 0), "earliest": earliest, "latest": latest});
    server
        .post("/v1/vehicles/v/availability", &json!([offer(1000, 1100), offer(1050, 1200)]))
        .expect_error(422, "invalid_input");
    server.post("/v1/vehicles/nobody/availability", &offer(0, 1)).expect_error(404, "not_found");
    let second = server.post("/v1/vehicles/v/availability", &offer(1000, 1100)).expect(201)["id"].clone();
    assert_eq!(server.get("/v1/vehicles/v").expect(200)["availability"].each("id"), json!([first, second]));
    assert_eq!(server.put("/v1/vehicles/v", &vehicle("v", 6)).expect(200)["availability"].each("id"), json!([first]));
}

fn select_takes_one_depots_work_in_a_range_and_freezes_it(database: &Database) {
    let server = Server::start(database, &[]);
    server.post("/v1/jobs", &json!({"select": {}})).expect_error(422, "invalid_input");
    server.post("/v1/depots", &json!({"location": at(0, 0)})).expect(201);
    let tasks = [
        task("any", "pickup", 1, 1),
        task("late", "pickup", 1, 1).set("/windows", json!([{"earliest": 900}])),
        task("north", "pickup", 1, 1).set("/depot", "north"),
    ];
    server.post("/v1/tasks", &json!(tasks)).expect(201);
    server
        .post("/v1/vehicles", &json!([vehicle("v", 5), vehicle("gone", 5).set("/availability/0/latest", 50)]))
        .expect(201);
    let job = server.select(json!({"earliest": 100, "latest": 500}));
    server.delete("/v1/tasks/any").expect(204);
    let frozen = server.get(&format!("{job}/problem")).expect(200);
    assert_eq!((frozen["tasks"].each("id"), frozen["vehicles"].each("id")), (json!(["any"]), json!(["v"])));
    assert_eq!(server.plan(&job)["routes"][0]["stops"][0]["departure"], 100);
}

#[test]
fn an_id_that_no_url_could_name_is_refused() {
    let database = Database::sqlite();
    let server = Server::start(&database, &[]);
    server.post("/v1/vehicles", &json!({"id": "host", "capacity": 1})).expect(201);
    for (id, status) in [(".", 422), ("..", 422), ("...", 201), ("%2E", 201)] {
        for (path, item) in [
            ("/v1/depots", json!({"id": id, "location": at(1, 2)})),
            ("/v1/tasks", task(id, "pickup", 1, 5)),
            ("/v1/vehicles", vehicle(id, 5)),
            ("/v1/vehicles", vehicle(&format!("with {id}"), 5).set("/availability/0/id", id)),
            ("/v1/vehicles/host/availability", json!({"id": id, "origin": at(1, 2)})),
        ] {
            let created = server.post(path, &item);
            let stored = created.expect(status);
            if status == 201 {
                assert_eq!(server.get(created.header("location")).expect(200), stored);
                server.delete(created.header("location")).expect(204);
            }
        }
    }
}
