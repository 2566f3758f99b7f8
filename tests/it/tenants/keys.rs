//! A tenant's keys.

use reqwest::Method;
use serde_json::{Value, json};

use super::{OPERATOR, guarded};
use crate::live::phone::Phone;
use crate::support::database::Database;
use crate::support::server::{Server, send};
use crate::support::{Json, eventually};

on_both_databases!(
    a_key_is_shown_once_and_neither_stored_nor_logged,
    a_revoked_key_is_void_on_every_node_and_ends_its_waits,
    events_say_who_acted,
);

const KEYS: &str = "/v1/tenants/north/keys";

fn a_key_is_shown_once_and_neither_stored_nor_logged(database: &Database) {
    let server = guarded(database, &[]);
    let admin = server.add_tenant(json!({"id": "north", "name": "North"}));
    let made = server.using(&admin).post(KEYS, &json!({"name": "shop", "scopes": ["solve", "orders", "solve"]}));
    assert_eq!(made.header("cache-control"), "no-store");
    let mut shop = made.expect(201);
    let key = shop.as_object_mut().unwrap().shift_remove("key").unwrap();
    assert_eq!((&shop["scopes"], &shop["last_used_at"]), (&json!(["solve", "orders"]), &Value::Null));
    assert_eq!(server.read(KEYS)["items"][1], shop);

    let me = json!({"tenant": "north", "name": "North", "operator": false, "key": shop, "scopes": ["read", "orders", "solve"]});
    assert_eq!(server.using(key.text()).read("/v1/me"), me);
    eventually("its use to be noted", || {
        server.using(&admin).read(KEYS)["items"][1]["last_used_at"].as_str().map(drop)
    });

    let near_miss = format!("{}!", &key.text()[..key.text().len() - 1]);
    server.using(&near_miss).get("/v1/me").expect_error(401, "unauthorized");
    let everything = database.dump() + &server.log();
    assert!(everything.contains(shop["id"].text()));
    for part in [&admin, key.text()].map(|key| [&key[4..16], &key[key.len() - 12..]]).as_flattened() {
        assert!(!everything.contains(part));
    }

    for (faulty, pointer) in [
        (json!({"scopes": ["read"]}), "/name"),
        (json!({"name": "x"}), "/scopes"),
        (json!({"name": "x", "scopes": []}), "/scopes"),
        (json!({"name": "x", "scopes": ["read", "root"]}), "/scopes/1"),
        (json!({"name": "x", "scopes": ["read"], "key": "mine"}), "/key"),
    ] {
        assert_eq!(server.using(&admin).post(KEYS, &faulty).expect(422)["errors"][0]["pointer"], pointer);
    }
    assert_eq!(server.ids(KEYS).items().len(), 2);
}

fn a_revoked_key_is_void_on_every_node_and_ends_its_waits(database: &Database) {
    let [first, second] = [(); 2].map(|()| guarded(database, &["--workers", "0"]));
    first.add_tenant(json!({"id": "north"}));
    let key = first.add_key("north", "solve");
    let job = first.using(key["key"].text()).submit(&crate::jobs::quick());
    second.using(key["key"].text()).read("/v1/me");
    let mut stream = second.request(Method::GET, &format!("{job}/events")).send().unwrap();

    std::thread::scope(|scope| {
        let waits = [format!("{job}?wait=600"), "/v1/events?wait=600".into()];
        let waits = waits.map(|path| second.request(Method::GET, &path)).map(|request| scope.spawn(|| send(request)));
        let path = format!("{KEYS}/{}", key["id"].text());
        first.using(OPERATOR).delete(&path).expect(204);
        first.delete(&path).expect_error(404, "not_found");
        first.using(key["key"].text()).get("/v1/me").expect_error(401, "unauthorized");
        waits.into_iter().for_each(|wait| _ = wait.join().unwrap().expect_error(401, "unauthorized"));
    });
    assert!(stream.copy_to(&mut Vec::new()).unwrap() > 0);
    second.get("/v1/me").expect_error(401, "unauthorized");
}

fn events_say_who_acted(database: &Database) {
    let server = guarded(database, &[]);
    let dispatcher = server.add_key("default", "dispatch");
    let route = server.using(dispatcher["key"].text()).begin_day(1);
    Phone::linked_to(&server, &route).tap("1/complete", "tap", json!({})).expect(200);
    server.using(OPERATOR).cancel("b").expect(200);
    let actors = |kind: &str| server.read(&format!("/v1/events?type={kind}"))["items"].each("actor");
    let key = json!([{"type": "key", "id": dispatcher["id"], "name": "dispatch"}]);
    assert_eq!(["job.succeeded", "route.dispatched"].map(actors), [key.clone(), key]);
    assert_eq!(actors("stop.completed"), json!([{"type": "driver", "vehicle": "v"}]));
    assert_eq!(actors("task.canceled"), json!([{"type": "operator"}]));
}

#[test]
fn without_an_operators_key_a_tenants_key_still_acts_for_its_tenant() {
    let database = Database::sqlite();
    let server = Server::start(&database, &[]);
    assert_eq!(server.read("/v1/me")["tenant"], "default");
    let key = server.add_tenant(json!({"id": "north"}));
    assert_eq!(server.using(&key).read("/v1/me")["tenant"], "north");
    server.using("shk_revoked").get("/v1/me").expect_error(401, "unauthorized");
}
