//! Webhooks are signed, retried, and survive a restart.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use hmac::{Hmac, KeyInit, Mac};
use serde_json::Value;

use crate::jobs::quick;
use crate::support::database::Database;
use crate::support::mock::MockServer;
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
    eventually("the outbox to empty", || (database.query("SELECT count(*) FROM webhook_outbox") == [0]).then_some(()));
    let [refused, accepted] = &receiver.requests()[..] else { panic!("{:?}", receiver.requests()) };
    assert_eq!(
        (&refused.headers["webhook-id"], &refused.body, &*accepted.target),
        (&accepted.headers["webhook-id"], &accepted.body, "/hook")
    );
    let message: Value = serde_json::from_str(&accepted.body).unwrap();
    assert_eq!((message["type"].text(), &message["data"]), ("job.succeeded", &job));

    let signed =
        format!("{}.{}.{}", accepted.headers["webhook-id"], accepted.headers["webhook-timestamp"], accepted.body);
    let signature =
        Hmac::<sha2::Sha256>::new_from_slice(b"not a secret, only for tests").unwrap().chain_update(signed).finalize();
    assert_eq!(accepted.headers["webhook-signature"], format!("v1,{}", STANDARD.encode(signature.into_bytes())));
    assert!(!(first.log() + &second.log()).contains(&SECRET[6..]));
}
