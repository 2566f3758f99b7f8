//! A driver's link, and the taps that come by it.

use reqwest::Method;
use serde_json::{Value, json};

use super::phone::Phone;
use super::{day, in_hours, path_of, stocked, stop_id, van};
use crate::support::database::Database;
use crate::support::server::{Server, send};
use crate::support::{Json, outline, task};

on_both_databases!(
    a_link_opens_its_own_route_and_nothing_else,
    a_link_follows_its_route_until_that_ends_or_it_is_revoked,
    a_tap_counts_once_however_often_it_is_sent,
    a_late_tap_has_the_time_at_which_it_was_made,
);

fn a_link_opens_its_own_route_and_nothing_else(database: &Database) {
    let only_for = |id: &str, vehicle: &str| task(id, "pickup", 10, 1).set("/vehicles", json!([vehicle]));
    let open = stocked(database, &[], &[only_for("a", "v"), only_for("b", "w")], &[van("v", 10), van("w", 10)]);
    let routes = open.replan(json!({}))["routes"].clone();
    let tokens = [0, 1].map(|position| Phone::linked_to(&open, &path_of(&routes[position])).token);
    assert!(tokens[0] != tokens[1] && tokens[0].len() == 32);

    let server = Server::start(database, &["--api-key", "sesame", "--public-url", "https://haul.example"]);
    let [phone, other] = tokens.map(|token| Phone { server: &server, token });
    assert_eq!(phone.route().expect(200)["stops"].each("id"), routes[0]["stops"].each("id"));
    let foreign = format!("{}/complete", routes[1]["stops"][1]["id"].text());
    phone.tap(&foreign, "first", json!({})).expect_error(404, "not_found");
    phone.tap("1/complete", "first", json!({})).expect(200);
    other.tap(&foreign, "first", json!({})).expect(200);

    let route = path_of(&routes[0]);
    send(server.request(Method::GET, &route).bearer_auth(&phone.token)).expect_error(401, "unauthorized");
    for token in ["sesame", "", &phone.token[1..]] {
        Phone { server: &server, token: token.into() }.route().expect_error(401, "link_invalid");
    }
    let link = send(server.request(Method::POST, &format!("{route}/link")).bearer_auth("sesame")).expect(201);
    assert!(link["url"].text().starts_with("https://haul.example/driver#"));

    assert_eq!(server.get("/driver").header("referrer-policy"), "no-referrer");
    assert!(!(open.log() + &server.log()).contains(&phone.token));
    assert_eq!(database.query(&format!("SELECT count(*) FROM route_links WHERE token_print = '{}'", phone.token)), [0]);
}

fn a_link_follows_its_route_until_that_ends_or_it_is_revoked(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    let revoked = [(); 2].map(|()| Phone::linked_to(&server, &route));
    revoked[0].route().expect(200);
    server.delete(&format!("{route}/link")).expect(204);
    for phone in revoked {
        phone.route().expect_error(401, "link_invalid");
        phone.tap("1/complete", "key", json!({})).expect_error(401, "link_invalid");
    }

    let phone = Phone::linked_to(&server, &route);
    server.add(task("c", "delivery", 30, 1));
    server.replan(json!({}));
    let seen = phone.route().expect(200);
    assert_eq!(outline(&seen), outline(&server.read(&route)).replace("depot", "main"));
    assert_eq!(seen["stops"][2]["windows"], json!([{"latest": 15}]));
    assert_eq!(seen["stops"][4]["planned"], json!({"quantity": 1}));

    server.post(&format!("{route}/withdraw"), &Value::Null).expect(200);
    phone.route().expect_error(410, "route_ended");
    phone.tap("1/complete", "key", json!({})).expect_error(410, "route_ended");
    server.post(&format!("{route}/link"), &Value::Null).expect_error(409, "route_ended");
    server.post("/v1/routes/none/link", &Value::Null).expect_error(404, "not_found");
}

fn a_tap_counts_once_however_often_it_is_sent(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    let phone = Phone::linked_to(&server, &route);
    let at_a = stop_id(&server.drive(&route, 1..=1), "a");

    phone.tap(&format!("{at_a}/complete?age=0"), "partly", json!({"quantity": 3})).expect(200);
    assert_eq!(server.ledger("a"), json!(["open", 1, 0, 3]));
    phone.tap(&format!("{at_a}/reopen"), "undo", json!({})).expect(200);
    phone.tap(&format!("{at_a}/complete?age=9"), "partly", json!({"quantity": 3})).expect(200);
    assert_eq!(server.ledger("a"), json!(["assigned", 0, 4, 0]));

    server.drive(&route, 2..=3);
    for _ in 0..2 {
        assert_eq!(phone.tap("4/complete", "last", json!({})).expect(200), json!({"status": "completed"}));
    }
    phone.route().expect_error(410, "route_completed");
    phone.tap("4/reopen", "too late", json!({})).expect_error(410, "route_completed");
}

fn a_late_tap_has_the_time_at_which_it_was_made(database: &Database) {
    let hours = van("v", 10).set("/availability/0/earliest", in_hours(-3)).set("/availability/0/latest", in_hours(3));
    let server = stocked(database, &[], &[task("a", "delivery", 10, 1)], &[hours]);
    let route = server.go_live();
    let phone = Phone::linked_to(&server, &route);
    let done_at = |position: usize| -> jiff::Timestamp {
        server.read(&route)["stops"][position]["departure"].text().parse().unwrap()
    };

    let hour = jiff::SignedDuration::from_hours(1);
    let before = jiff::Timestamp::now() - jiff::SignedDuration::from_secs(1);
    phone.tap("1/complete?age=3600", "first", json!({})).expect(200);
    assert!((before..jiff::Timestamp::now()).contains(&(done_at(1) + hour)));
    phone.tap("2/complete?age=999999999999", "from a clock that jumped", json!({})).expect(200);
    assert_eq!(done_at(2), done_at(1));
}
