//! A depot that plans and dispatches by itself.

use serde_json::{Value, json};

use super::{outsider, path_of, stocked, van};
use crate::support::database::Database;
use crate::support::server::Server;
use crate::support::{Json, eventually, task};

on_both_databases!(
    refused_work_goes_to_the_next_best_driver_until_nobody_is_left,
    causes_that_come_while_a_job_waits_make_at_most_one_more,
    the_work_of_a_withdrawn_route_is_planned_again,
);

fn planning_by_itself(database: &Database, flags: &[&str], vehicles: &[Value]) -> Server {
    let server = stocked(database, flags, &[], vehicles);
    server.patch("/v1/depots/main", &json!({"settings": {"auto_replan": {"time_limit": 0.05}}})).expect(200);
    server
}

fn only_route(server: &Server) -> Value {
    eventually("a route", || server.read("/v1/routes?ended=false")["items"].items().first().cloned())
}

/// Waits until no cause and no job is left, checks every plan, and returns the number of jobs.
fn settled(server: &Server, database: &Database) -> usize {
    let busy = "SELECT (SELECT count(*) FROM replan_causes) + (SELECT count(*) FROM jobs WHERE ended_at IS NULL)";
    eventually("the planning to end", || (database.query(busy) == [0]).then_some(()));
    let jobs = server.read("/v1/jobs")["items"].clone();
    for job in jobs.items() {
        server.plan(&format!("/v1/jobs/{}", job["id"].text()));
        assert_eq!(job["automatic"], true);
    }
    jobs.items().len()
}

fn refused_work_goes_to_the_next_best_driver_until_nobody_is_left(database: &Database) {
    let at_a_price = |id, fixed| outsider(id, 10).set("/cost", json!({"fixed": fixed}));
    let server = planning_by_itself(database, &[], &[at_a_price("second", 2), at_a_price("first", 1)]);
    server.add(task("a", "delivery", 10, 4));
    for vehicle in ["first", "second"] {
        let offer = only_route(&server);
        assert_eq!(offer["vehicle"], vehicle);
        server.decline(&path_of(&offer)).expect(200);
    }
    assert_eq!(settled(&server, database), 3);
    let left = server.read("/v1/tasks/a");
    assert_eq!(json!([left["declined_by"], left["unplaced"]["code"]]), json!([["first", "second"], "declined"]));

    server.post("/v1/vehicles", &at_a_price("third", 3)).expect(201);
    assert_eq!(server.accept(&path_of(&only_route(&server)))["vehicle"], "third");
    assert_eq!(settled(&server, database), 4);
    assert_eq!(server.read("/v1/tasks/a")["unplaced"], Value::Null);
}

fn causes_that_come_while_a_job_waits_make_at_most_one_more(database: &Database) {
    let nodes = [
        planning_by_itself(database, &["--workers", "0"], &[van("v", 99)]),
        Server::start(database, &["--workers", "0"]),
    ];
    nodes[0].add(task("first", "delivery", 1, 1));
    eventually("a job", || nodes[0].ids("/v1/jobs").items().first().cloned());
    for number in 0..20 {
        nodes[number % 2].add(task(&format!("t{number}"), "delivery", 2, 1));
    }
    assert_eq!(nodes[0].ids("/v1/jobs").items().len(), 1);

    let worker = Server::start(database, &[]);
    // The dispatch of the first job adds what has come since, which can leave nothing for another.
    assert!(settled(&worker, database) <= 2);
    assert_eq!(worker.ids("/v1/tasks?status=open"), json!([]));
}

fn the_work_of_a_withdrawn_route_is_planned_again(database: &Database) {
    let server = planning_by_itself(database, &[], &[van("v", 10), van("w", 10)]);
    server.add(task("a", "delivery", 10, 4));
    let first = only_route(&server);
    server.post(&format!("{}/withdraw", path_of(&first)), &Value::Null).expect(200);
    assert_ne!(only_route(&server)["vehicle"], first["vehicle"]);

    server.patch("/v1/depots/main", &json!({"settings": {"auto_replan": null}})).expect(200);
    server.add(task("b", "delivery", 10, 4));
    assert_eq!(settled(&server, database), 2);
}
