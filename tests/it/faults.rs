//! Real processes are killed, paused and cut off. Each job that got a 202 ends exactly once, with a valid plan.

use std::collections::HashSet;
use std::sync::Mutex;

use reqwest::Method;
use serde_json::{Value, json};

use crate::jobs::{lasting, quick};
use crate::support::database::Database;
use crate::support::mock::MockServer;
use crate::support::proxy::Proxy;
use crate::support::server::Server;
use crate::support::{Json, eventually};
use crate::webhooks::SECRET;

/// Each end of a job writes one webhook message, so the distinct messages count the ends.
struct Witness(MockServer);

impl Witness {
    fn new() -> Self {
        Self(MockServer::start(|_, _| Some((204, String::new()))))
    }

    fn node(&self, database: &Database) -> Server {
        self.node_at(&database.url)
    }

    fn node_at(&self, url: &str) -> Server {
        let flags =
            ["serve", "--database", url, "--lease", "3", "--webhook-url", &self.0.url, "--webhook-secret", SECRET];
        Server::launch(crate::support::sparehaul().args(flags))
    }

    #[track_caller]
    fn assert_ended_once(&self, server: &Server, job: &str, status: &str) -> Value {
        let ended = server.ended(job);
        let messages = || -> HashSet<_> {
            self.0
                .requests()
                .into_iter()
                .filter(|request| request.body.contains(ended["id"].text()))
                .map(|request| request.headers["webhook-id"].clone())
                .collect()
        };
        assert_eq!(
            (ended["status"].text(), eventually("the webhook", || Some(messages().len()).filter(|&count| count > 0))),
            (status, 1),
            "{ended}"
        );
        if status != "failed" {
            assert!(server.plan(job)["provisional"].is_null());
        }
        ended
    }
}

fn rank(summary: &Value) -> (f64, f64) {
    (summary["tasks_unassigned"].number(), summary["cost"].number())
}

on_both_databases!(
    a_job_killed_mid_solve_resumes_from_its_saved_plan,
    running_and_queued_jobs_go_on_after_a_restart,
    a_kill_amid_submissions_loses_none_that_were_accepted,
    a_job_that_keeps_killing_its_worker_fails_after_three_attempts,
    sigterm_hands_jobs_back_with_their_plans_however_often,
    a_node_paused_past_its_lease_cannot_overwrite_the_result
);

fn a_job_killed_mid_solve_resumes_from_its_saved_plan(database: &Database) {
    let witness = Witness::new();
    let mut first = witness.node(database);
    let job = first.submit(&lasting(600.0));
    let saved = eventually("some searching", || {
        Some(first.under_way(&job)).filter(|state| state["progress"]["seconds"].number() > 0.8)
    });
    first.stop_with("KILL");

    // Canceled before it is taken over, the job has no time to find that plan again.
    let front = Server::start(database, &["--workers", "0"]);
    database.query("UPDATE jobs SET cancel_requested = 1");
    let _second = witness.node(database);
    let ended = witness.assert_ended_once(&front, &job, "canceled");
    assert!(ended["attempts"] == 2 && rank(&ended["summary"]) <= rank(&saved["summary"]), "{ended}\n{saved}");
    assert!(ended["progress"]["iterations"].number() >= saved["progress"]["iterations"].number());
}

fn running_and_queued_jobs_go_on_after_a_restart(database: &Database) {
    let witness = Witness::new();
    let mut first = witness.node(database);
    let jobs = [lasting(2.0), lasting(2.0), quick(), quick()].map(|problem| first.submit(&problem));
    first.under_way(&jobs[0]);
    first.stop_with("KILL");
    let second = witness.node(database);
    jobs.iter().for_each(|job| _ = witness.assert_ended_once(&second, job, "succeeded"));
}

fn a_kill_amid_submissions_loses_none_that_were_accepted(database: &Database) {
    let (witness, accepted) = (Witness::new(), Mutex::new(Vec::new()));
    // It runs no jobs and sends no webhooks, so that the kill meets submissions and nothing else.
    let front = Server::start(database, &["--workers", "0"]);
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                let submit = |_| front.request(Method::POST, "/v1/jobs").body(quick().to_string()).send().ok();
                (0..2000).map_while(submit).for_each(|reply| {
                    accepted.lock().unwrap().push(reply.headers()["location"].to_str().unwrap().to_owned())
                });
            });
        }
        eventually("some submissions", || (accepted.lock().unwrap().len() > 25).then_some(()));
        front.signal("KILL");
    });
    let second = witness.node(database);
    accepted.lock().unwrap().iter().for_each(|job| _ = witness.assert_ended_once(&second, job, "succeeded"));
    assert_eq!(database.query("SELECT count(*) FROM jobs WHERE id NOT IN (SELECT job_id FROM job_problems)"), [0]);
}

fn a_job_that_keeps_killing_its_worker_fails_after_three_attempts(database: &Database) {
    let witness = Witness::new();
    let job = Server::start(database, &["--workers", "0"]).submit(&lasting(600.0));
    for attempt in 1..=3 {
        let mut node = witness.node(database);
        eventually("the next attempt", || (node.get(&job).expect(200)["attempts"] == attempt).then_some(()));
        node.stop_with("KILL");
    }
    let last = witness.node(database);
    assert_eq!(witness.assert_ended_once(&last, &job, "failed")["error"]["code"], "worker_lost");
    last.get(&format!("{job}/plan")).expect_error(409, "job_failed");
}

fn sigterm_hands_jobs_back_with_their_plans_however_often(database: &Database) {
    let witness = Witness::new();
    let job = Server::start(database, &["--workers", "0"]).submit(&lasting(600.0));
    for _ in 0..4 {
        let mut node = witness.node(database);
        node.under_way(&job);
        let follower = node.request(Method::GET, &format!("{job}/events")).send().unwrap();
        assert!(
            node.stop_with("TERM").success() && follower.text().is_ok() && !node.log().contains("did not end in time")
        );
        assert_eq!(
            database.query("SELECT lost_attempts FROM jobs WHERE status = 'queued' AND summary IS NOT NULL"),
            [0]
        );
    }
    let last = witness.node(database);
    last.post(&format!("{job}/cancel"), &Value::Null).expect(200);
    assert_eq!(witness.assert_ended_once(&last, &job, "canceled")["attempts"], 5);
}

fn a_node_paused_past_its_lease_cannot_overwrite_the_result(database: &Database) {
    let witness = Witness::new();
    let sleeper = witness.node(database);
    let job = sleeper.submit(&lasting(600.0));
    sleeper.under_way(&job);
    // On SQLite, a process paused in the middle of a write would hold the whole file's lock.
    eventually("a pause between writes", || {
        ["CONT", "STOP"].into_iter().for_each(|signal| sleeper.signal(signal));
        database.is_writable().then_some(())
    });
    let other = witness.node(database);
    eventually("the takeover", || (other.get(&job).expect(200)["attempts"] == 2).then_some(()));
    other.post(&format!("{job}/cancel"), &Value::Null).expect(200);
    let (ended, plan) = (witness.assert_ended_once(&other, &job, "canceled"), other.plan(&job));

    sleeper.signal("CONT");
    eventually("the sleeper to give up", || sleeper.log().contains("another attempt has the job").then_some(()));
    assert_eq!((witness.assert_ended_once(&sleeper, &job, "canceled"), sleeper.plan(&job)), (ended, plan));
}

#[test]
fn a_cut_database_connection_is_reported_and_outlasted() {
    let Some(database) = Database::postgres() else { return };
    let witness = Witness::new();
    let (proxy, url) = Proxy::before(&database.url);
    let node = witness.node_at(&url);
    let job = node.submit(&lasting(1.5));
    node.under_way(&job);

    proxy.cut();
    node.get("/readyz").expect_error(503, "database_unavailable");
    node.get("/healthz").expect(200);
    assert_eq!(node.post("/v1/jobs", &quick()).expect_error(503, "database_unavailable")["status"], json!(503));
    proxy.restore();
    eventually("readiness", || (node.get("/readyz").status == 200).then_some(()));
    for job in [job, node.submit(&quick())] {
        witness.assert_ended_once(&node, &job, "succeeded");
    }
}
