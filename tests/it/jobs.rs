//! The life of a job over HTTP.

use std::io::{BufRead, BufReader};

use reqwest::Method;
use serde_json::{Value, json};

use crate::support::database::Database;
use crate::support::generate::{Dice, Recipe};
use crate::support::server::{Server, send};
use crate::support::{Json, assert_valid, at, eventually, problem, task, vehicle};

pub fn quick() -> Value {
    problem([task("a", "delivery", 5, 3), task("b", "pickup", 9, 3)], [vehicle("v", 5)])
        .set("/search", json!({"iterations": 50}))
}

/// A job that runs for `seconds` unless it is stopped.
pub fn lasting(seconds: f64) -> Value {
    Recipe { most_tasks: 30, most_vehicles: 20, largest: 30, rules: 0.0 }
        .problem(1)
        .set("/search", json!({"time_limit": seconds}))
}

/// 60 orders for three sizes of van, with two dimensions, pay by time and a longest duty.
fn mixed_fleet_day() -> Value {
    let mut dice = Dice::new(1);
    let order = |number: usize| {
        let opens = dice.roll(60, 500);
        json!({
            "id": format!("order {number}"),
            "kind": if number % 5 == 4 { "pickup" } else { "delivery" },
            "location": at(dice.roll(0, 60) as i32 - 30, dice.roll(0, 60) as i32 - 30),
            "quantity": {"kg": dice.roll(20, 200), "m3": dice.roll(1, 15) as f64 / 10.0},
            "service": 8,
            "windows": [{"earliest": opens, "latest": opens + 120}],
        })
    };
    let van = |number: usize| {
        let size = number % 3 + 1;
        vehicle(&format!("van {number}"), json!({"kg": 400 * size, "m3": 3 * size})).with(json!({
            "cost": {"fixed": 40 * size, "per_distance": 0.25 * size as f64, "per_time": 0.5},
            "max_duration": 300,
        }))
    };
    problem((0..60).map(order), (0..9).map(van)).set("/search", json!({"iterations": 3000}))
}

fn assert_a_mixed_fleet_serves_its_day(server: &Server) {
    let job = server.submit(&mixed_fleet_day());
    assert_eq!(server.ended(&job)["status"], "succeeded");
    let plan = server.plan(&job);
    assert_eq!(plan["unassigned"], json!([]));
    assert_eq!(plan["warnings"], json!([]));
    for route in plan["routes"].items() {
        assert!(route["duration"].number() <= 300.001, "{route}");
    }
}

on_both_databases!(
    a_day_of_mixed_vans_paid_by_time_is_served_in_full,
    a_job_is_queued_solved_read_and_removed,
    solve_answers_with_the_plan_in_each_format,
    a_running_job_shows_its_best_plan_and_cancel_keeps_it,
    cancel_wait_and_events_work_from_a_node_without_workers,
    nodes_share_the_queue_and_each_job_runs_once,
    jobs_are_listed_newest_first_and_a_full_queue_answers_429,
    ended_jobs_are_removed_after_the_retention,
    a_problem_past_a_limit_is_refused_with_all_its_faults_and_not_stored,
    check_reports_on_a_plan_made_elsewhere,
    logs_are_json_with_request_and_job_ids_and_metrics_count_both
);

fn a_day_of_mixed_vans_paid_by_time_is_served_in_full(database: &Database) {
    assert_a_mixed_fleet_serves_its_day(&Server::start(database, &[]));
}

fn a_job_is_queued_solved_read_and_removed(database: &Database) {
    let server = Server::start(database, &[]);
    let form = server.request(Method::POST, "/v1/jobs").header("content-type", "application/x-www-form-urlencoded");
    let accepted = send(form.body(quick().to_string()));
    let job = accepted.header("location");
    assert_eq!(
        (job, &accepted.expect(202)["status"]),
        (&*format!("/v1/jobs/{}", accepted.expect(202)["id"].text()), &json!("queued"))
    );

    let ended = server.ended(job);
    assert_eq!(
        (ended["status"].text(), ended["progress"]["fraction"].number(), &ended["attempts"]),
        ("succeeded", 1.0, &json!(1))
    );
    assert_eq!((&server.plan(job)["summary"], ended["summary"]["distance"].number()), (&ended["summary"], 18.0));
    assert_eq!(server.get(&format!("{job}/problem")).expect(200), quick());
    assert_eq!(server.post(&format!("{job}/cancel"), &Value::Null).expect(200), ended);
    server.delete(job).expect(204);
    for path in ["", "/plan", "/problem", "/events"] {
        server.get(&format!("{job}{path}")).expect_error(404, "not_found");
    }
    assert_eq!(database.query("SELECT count(*) FROM job_plans"), [0]);
}

fn solve_answers_with_the_plan_in_each_format(database: &Database) {
    let server = Server::start(database, &[]);
    let problem = quick().set("/tasks/0/id", "=1+1").set("/tasks/1/quantity", 50);
    let solved = server.post("/v1/solve", &problem);
    assert_valid(&problem, &solved.expect(200));

    let map = server.get(&format!("{}/plan?format=geojson", solved.header("location")));
    let features = map.expect(200)["features"].clone();
    assert_eq!(
        (map.header("content-type"), map.expect(200)["type"].text()),
        ("application/geo+json", "FeatureCollection")
    );
    assert_eq!(
        features.each("properties").each("feature"),
        json!(["route", "stop", "stop", "stop", "stop", "unassigned"])
    );
    assert_eq!(
        features[0]["geometry"],
        json!({"type": "LineString", "coordinates": [[0.0, 0.0], [5.0, 0.0], [0.0, 0.0]]})
    );

    let sheet = server.post("/v1/solve?format=csv", &problem);
    let rows: Vec<_> = sheet.text().lines().collect();
    assert_eq!(
        (rows.len(), rows[2], rows[3]),
        (6, "v,0,1,depot,,,,0,0,0,3,'=1+1: 3,,0,0,,", "v,0,2,delivery,'=1+1,3,,5,5,5,0,,,5,0,,")
    );
}

fn a_running_job_shows_its_best_plan_and_cancel_keeps_it(database: &Database) {
    let server = Server::start(database, &["--workers", "1"]);
    let (running, waiting) = (server.submit(&lasting(600.0)), server.submit(&quick()));
    server.under_way(&running);
    let provisional = server.plan(&running);
    assert_eq!(provisional["provisional"], true);
    server.delete(&running).expect_error(409, "job_not_ended");

    assert_eq!(server.get(&format!("{waiting}?wait=0.1")).expect(200)["status"], "queued");
    server.get(&format!("{waiting}/plan")).expect_error(409, "plan_not_ready");
    assert_eq!(server.post(&format!("{waiting}/cancel"), &Value::Null).expect(200)["status"], "canceled");
    server.get(&format!("{waiting}/plan")).expect_error(409, "no_plan");

    server.post(&format!("{running}/cancel"), &Value::Null).expect(200);
    assert_eq!(server.ended(&running)["status"], "canceled");
    let kept = server.plan(&running);
    let rank = |plan: &Value| (plan["summary"]["tasks_unassigned"].number(), plan["summary"]["cost"].number());
    assert!(kept["provisional"].is_null() && rank(&kept) <= rank(&provisional));
}

fn cancel_wait_and_events_work_from_a_node_without_workers(database: &Database) {
    let (front, _worker) = (Server::start(database, &["--workers", "0"]), Server::start(database, &[]));
    assert_valid(&quick(), &front.post("/v1/solve", &quick()).expect(200));

    let job = front.submit(&lasting(600.0));
    let stream = front.request(Method::GET, &format!("{job}/events")).send().unwrap();
    assert_eq!(stream.headers()["content-type"], "text/event-stream");
    assert_eq!(stream.headers()["x-accel-buffering"], "no");
    let mut lines = BufReader::new(stream).lines().map(Result::unwrap).filter(|line| !line.is_empty());
    lines.find(|line| line.contains(r#""iterations""#)).unwrap();
    front.post(&format!("{job}/cancel"), &Value::Null).expect(200);
    let rest: Vec<_> = lines.collect();
    assert!(
        rest[rest.len() - 2] == "event: end" && rest[rest.len() - 1].contains(r#""status":"canceled""#),
        "{rest:?}"
    );
    let last_id = rest[rest.len() - 3].strip_prefix("id: ").unwrap();
    let again = front.request(Method::GET, &format!("{job}/events")).header("last-event-id", last_id);
    assert_eq!(again.send().unwrap().status(), 204);
}

fn nodes_share_the_queue_and_each_job_runs_once(database: &Database) {
    let nodes = std::thread::scope(|scope| {
        [(); 3].map(|()| scope.spawn(|| Server::start(database, &[]))).map(|start| start.join().unwrap())
    });
    let jobs: Vec<_> = nodes.iter().cycle().take(45).map(|node| node.submit(&quick())).collect();
    assert!(jobs.iter().all(|job| nodes[0].ended(job)["attempts"] == 1 && nodes[1].plan(job).is_object()));
}

fn jobs_are_listed_newest_first_and_a_full_queue_answers_429(database: &Database) {
    let server = Server::start(database, &["--workers", "0", "--max-queued-jobs", "5"]);
    let replies = std::thread::scope(|scope| {
        [(); 9].map(|()| scope.spawn(|| server.post("/v1/jobs", &quick()))).map(|post| post.join().unwrap())
    });
    let (accepted, refused): (Vec<_>, Vec<_>) = replies.iter().partition(|reply| reply.status == 202);
    assert_eq!(accepted.len(), 5);
    assert!(
        refused
            .iter()
            .all(|reply| reply.expect_error(429, "queue_full").is_object() && reply.header("retry-after") == "5")
    );

    server.post(&format!("{}/cancel", accepted[0].header("location")), &Value::Null).expect(200);
    let newest = server.post("/v1/solve?wait=0", &quick()).expect(202);
    let first = server.get("/v1/jobs?status=queued&limit=3").expect(200);
    let second = server.get(&format!("/v1/jobs?status=queued&limit=3&cursor={}", first["next"].text())).expect(200);
    assert_eq!(
        (&first["items"][0]["id"], second["items"].items().len(), &second["next"]),
        (&newest["id"], 2, &Value::Null)
    );
    assert!(server.get("/metrics").text().contains("sparehaul_queue_depth 5"));
}

fn ended_jobs_are_removed_after_the_retention(database: &Database) {
    let server = Server::start(database, &["--retention", "0.3"]);
    let (short, long) = (server.submit(&quick()), server.submit(&lasting(600.0)));
    eventually("the job to be removed", || (server.get(&short).status == 404).then_some(()));
    assert_eq!(server.get(&long).expect(200)["status"], "running");
}

fn a_problem_past_a_limit_is_refused_with_all_its_faults_and_not_stored(database: &Database) {
    let server = Server::start(database, &["--max-tasks", "1", "--max-search-seconds", "0.3"]);
    let greedy = quick().set("/search", json!({"time_limit": 1, "threads": 17}));
    assert_eq!(
        server.post("/v1/jobs", &greedy).expect_error(422, "invalid_input")["errors"].each("pointer"),
        json!(["/tasks", "/search/time_limit", "/search/threads"])
    );
    assert_eq!(server.get("/v1/jobs").expect(200), json!({"items": [], "next": null}));

    let endless =
        problem([task("a", "pickup", 1, 1)], [vehicle("v", 1)]).set("/search", json!({"iterations": u64::MAX}));
    assert_valid(&endless, &server.post("/v1/solve", &endless).expect(200));
}

fn check_reports_on_a_plan_made_elsewhere(database: &Database) {
    let server = Server::start(database, &[]);
    let plan = json!({"routes": [{"vehicle": "v", "stops": [{"type": "delivery", "task": "a"}]}], "unassigned": [{"task": "b"}]});
    let report = server.post("/v1/check", &json!({"problem": quick(), "plan": plan})).expect(200);
    assert_eq!(
        (&report["valid"], report["violations"].each("code"), report["summary"]["distance"].number()),
        (&json!(false), json!(["depot"]), 10.0)
    );
    let faults = server
        .post("/v1/check", &json!({"problem": quick().set("/tasks/0/service", -1)}))
        .expect_error(422, "invalid_input");
    assert_eq!(faults["errors"].each("pointer"), json!(["/problem/tasks/0/service", "/plan"]));
}

fn logs_are_json_with_request_and_job_ids_and_metrics_count_both(database: &Database) {
    let server = Server::start(database, &[]);
    let solved =
        send(server.request(Method::POST, "/v1/solve").header("x-request-id", "trace-7").body(quick().to_string()));
    let job = solved.header("location").rsplit('/').next().unwrap();
    let has = |message: &str, key: &str, id: &str| {
        server.events().iter().any(|event| event["message"] == message && event["span"][key] == id)
    };
    eventually("both log lines", || {
        (has("job queued", "request_id", "trace-7") && has("job left the worker", "job_id", job)).then_some(())
    });
    assert_eq!((solved.header("x-request-id"), server.events().len()), ("trace-7", server.log().lines().count()));

    for line in [
        r#"sparehaul_http_requests_total{method="POST",route="/v1/solve",status="200"} 1"#,
        r#"sparehaul_jobs_total{outcome="succeeded"} 1"#,
        "sparehaul_solve_duration_seconds_count 1",
        "sparehaul_queue_oldest_age_seconds 0",
    ] {
        eventually(line, || server.get("/metrics").text().contains(line).then_some(()));
    }
}
