//! What the operator does with tenants.

use reqwest::Method;
use serde_json::{Value, json};

use super::{OPERATOR, guarded};
use crate::jobs::lasting;
use crate::live::phone::Phone;
use crate::support::database::Database;
use crate::support::server::send;
use crate::support::{Json, eventually, task};
use crate::webhooks::SECRET;

on_both_databases!(a_tenant_is_created_read_and_changed, a_deleted_tenant_leaves_no_row);

fn a_tenant_is_created_read_and_changed(database: &Database) {
    let server = guarded(database, &[]);
    let webhook = json!({"url": "http://127.0.0.1:9/hook", "events": ["stop.*"]});
    let shown = json!({"id": "north", "name": "North", "limits": {"tasks": 5}, "webhook": webhook});
    let given = shown.clone().set("/webhook/secret", SECRET);
    let created = server.post("/v1/tenants", &given);
    assert_eq!((created.expect(201), created.header("location")), (shown.clone(), "/v1/tenants/north"));
    server.post("/v1/tenants", &given).expect_error(409, "already_exists");
    assert_eq!(server.read("/v1/tenants")["items"], json!([{"id": "default", "limits": {}}, shown]));

    let same = server.put("/v1/tenants/north", &server.read("/v1/tenants/north"));
    assert_eq!(same.header("etag"), created.header("etag"));
    let patched =
        server.patch("/v1/tenants/north", &json!({"limits": {"tasks": null, "running_jobs": 2}, "webhook": null}));
    assert_eq!(patched.expect(200), json!({"id": "north", "name": "North", "limits": {"running_jobs": 2}}));
    let stale = server.request(Method::DELETE, "/v1/tenants/north").header("if-match", created.header("etag"));
    send(stale).expect_error(412, "precondition_failed");
    server.delete("/v1/tenants/default").expect_error(409, "default_tenant");

    for (pointer, value) in [
        ("/id", json!("no spaces")),
        ("/id", json!("..")),
        ("/limits/tasks", json!(-1)),
        ("/limits/requests_per_second", json!(0)),
        ("/limits/jobs", json!(1)),
        ("/webhook/url", json!("ftp://127.0.0.1/")),
        ("/webhook/secret", json!("whsec_short")),
        ("/webhook/secret", Value::Null),
        ("/webhook/events/0", json!("stops.*")),
    ] {
        let refusal = server.post("/v1/tenants", &given.clone().set("/id", "south").set(pointer, value));
        assert_eq!(refusal.expect(422)["errors"][0]["pointer"], pointer);
    }
    assert_eq!(server.ids("/v1/tenants"), json!(["default", "north"]));
    assert!(!server.log().contains(&SECRET[6..]));
}

fn a_deleted_tenant_leaves_no_row(database: &Database) {
    let server = guarded(database, &["--workers", "1"]);
    let kept = server.begin_day(2);
    let webhook = json!({"url": "http://127.0.0.1:9/hook", "secret": SECRET, "events": ["*"]});
    let key = server.add_tenant(json!({"id": "north", "webhook": webhook}));
    let route = server.using(&key).begin_day(1);
    let phone = Phone::linked_to(&server, &route);
    phone.hand_in(&[json!({"key": "stray", "stop": "none"})]).expect(200);
    let many: Value = (0..450).map(|number| task(&number.to_string(), "pickup", 5, 1)).collect();
    send(server.request(Method::POST, "/v1/tasks").header("idempotency-key", "many").json(&many)).expect(201);
    server.under_way(&server.submit(&lasting(600.0)));
    server.submit(&lasting(600.0));

    server.using(OPERATOR).delete("/v1/tenants/north").expect(204);
    for table in database.tables().iter().filter(|table| *table != "tenants") {
        assert_eq!(database.query(&format!("SELECT count(*) FROM {table} WHERE tenant <> 0")), [0], "{table}");
    }
    assert_eq!(database.query("SELECT count(*) FROM tenants WHERE document <> '' OR webhook_secret IS NOT NULL"), [1]);
    server.using(&key).get("/v1/tasks").expect_error(401, "unauthorized");
    phone.route().expect_error(401, "link_invalid");
    eventually("its job to stop", || server.log().contains("its tenant has been deleted").then_some(()));

    server.using(&server.add_tenant(json!({"id": "north"})));
    assert_eq!([server.ids("/v1/tasks"), server.ids("/v1/events")], [json!([]), json!([])]);
    assert_eq!(server.using(OPERATOR).read(&kept)["status"], "planned");
}
