//! Webhooks are signed, retried, and survive a restart.

use std::time::Duration;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use hmac::{Hmac, KeyInit, Mac};
use serde_json::Value;

use crate::jobs::quick;
use crate::support::database::Database;
use crate::support::mock::{MockServer, Request};
use crate::support::server::Server;
use crate::support::{Json, eventually};

/// The bytes of "not a secret, only for tests".
pub const SECRET: &str = "whsec_bm90IGEgc2VjcmV0LCBvbmx5IGZvciB0ZXN0cw==";

on_both_databases!(a_refused_message_is_sent_again_after_a_restart);

fn a_refused_message_is_sent_again_after_a_restart(database: &Database) {
    let receiver = MockServer::start(|number, _| Some((if number == 0 { 500 } else { 200 }, String::new())));
    let flags = ["--webhook-url", &format!("{}/hook", receiver.url), "--webhook-secret", SECRET];
    let mut first = Server::start(database, &flags);
    let job = first.ended(&first.submit(&quick()));
    eventually("a first attempt", || first.log().contains("a webhook was not accepted").then_some(()));
    assert!(first.stop_with("TERM").success());

    let second = Server::start(database, &flags);
    await_empty_outbox(database);
    let [refused, accepted] = &receiver.requests()[..] else { panic!("{:?}", receiver.requests()) };
    assert_eq!(
        (&refused.headers["webhook-id"], &refused.body, &*accepted.target),
        (&accepted.headers["webhook-id"], &accepted.body, "/hook")
    );
    let message: Value = serde_json::from_str(&accepted.body).unwrap();
    assert_eq!((message["type"].text(), &message["data"]), ("job.succeeded", &job));

    assert_eq!(accepted.headers["webhook-signature"], signature_of(accepted));
    assert!(!(first.log() + &second.log()).contains(&SECRET[6..]));
}

/// What it has to be under [`SECRET`].
pub fn signature_of(Request { headers, body, .. }: &Request) -> String {
    let signed = format!("{}.{}.{body}", headers["webhook-id"], headers["webhook-timestamp"]);
    let signature =
        Hmac::<sha2::Sha256>::new_from_slice(b"not a secret, only for tests").unwrap().chain_update(signed).finalize();
    format!("v1,{}", STANDARD.encode(signature.into_bytes()))
}

fn node_for(database: &Database, url: &str) -> Server {
    Server::start(database, &["--webhook-url", url, "--webhook-secret", SECRET])
}

fn await_empty_outbox(database: &Database) {
    eventually("the outbox to empty", || (database.query("SELECT count(*) FROM webhook_outbox") == [0]).then_some(()));
}

#[test]
fn a_receiver_may_take_15_seconds() {
    let receiver = MockServer::start(|_, _| {
        std::thread::sleep(Duration::from_secs(15));
        Some((200, String::new()))
    });
    let database = Database::sqlite();
    let server = node_for(&database, &receiver.url);
    server.ended(&server.submit(&quick()));
    await_empty_outbox(&database);
    let [only] = &receiver.requests()[..] else { panic!("{:?}", receiver.requests()) };
    assert!(only.headers["user-agent"].starts_with("Sparehaul/"));
}

#[test]
fn a_receiver_that_is_gone_gets_nothing_more() {
    let receiver = MockServer::start(|_, _| Some((410, String::new())));
    let database = Database::sqlite();
    let server = node_for(&database, &receiver.url);
    for _ in 0..2 {
        server.ended(&server.submit(&quick()));
        await_empty_outbox(&database);
    }
    assert_eq!(receiver.requests().len(), 1);
    assert!(server.get("/metrics").text().contains(r#"sparehaul_webhooks_total{outcome="gone"} 2"#));
}

#[test]
fn retry_after_is_heeded_in_seconds_and_as_a_date() {
    let tomorrow = jiff::Timestamp::now() + jiff::SignedDuration::from_hours(20);
    for asked in ["72000".to_owned(), tomorrow.strftime("%a, %d %b %Y %T GMT").to_string()] {
        let receiver =
            MockServer::start_with_headers(move |_, _| Some((429, format!("retry-after: {asked}\r\n"), String::new())));
        let database = Database::sqlite();
        let server = node_for(&database, &receiver.url);
        server.ended(&server.submit(&quick()));
        let is_put_off = || database.query("SELECT due_at FROM webhook_outbox")[0] >= tomorrow.as_millisecond() - 1000;
        eventually("the message to be put off", || is_put_off().then_some(()));
    }
}

#[test]
fn the_log_has_the_cause_of_a_failure_and_not_the_url() {
    let receiver = MockServer::start(|_, _| None);
    let database = Database::sqlite();
    let server = node_for(&database, &format!("{}/?token=hunter2", receiver.url));
    server.submit(&quick());
    let failure = eventually("a failure", || server.events().into_iter().find(|event| event["failure"].is_string()));
    assert_eq!(failure["failure"], "connection closed before message completed");
    assert!(!server.log().contains("hunter2"));
}
